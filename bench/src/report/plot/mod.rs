//! The plots of a report. Their size does not grow with the number of rows.

mod axis;
mod chart;

use std::collections::BTreeMap;

use plotters::chart::SeriesLabelPosition;

use self::axis::Axis;
use self::chart::{Chart, Error, Series};
use super::read::{Pair, Point, Run};
use crate::run::record::Spread;
use crate::text::shorten;

/// Beyond this size or depth, an axis is logarithmic.
const MOST_LINEAR: u64 = 200;

pub(crate) struct Plot {
    /// A name for its file, without the extension. No other plot of the report has it.
    pub(crate) name: String,
    pub(super) caption: String,
    pub(crate) svg: String,
}

pub(super) fn all(runs: &[Run]) -> Result<Vec<Plot>, Error> {
    let mut plots: Vec<Plot> = Vec::new();
    for run in runs {
        let mut add = |name: &str, what: &str, more: &str, chart: Option<Chart>| {
            let prefix = if runs.len() > 1 {
                format!("{}-", run.label)
            } else {
                String::new()
            };
            let plain = |c: char| c.is_ascii_alphanumeric() || "-_".contains(c);
            let mut name = shorten(&(prefix + name), 120).replace(|c| !plain(c), "_");
            while plots
                .iter()
                .any(|plot| plot.name.eq_ignore_ascii_case(&name))
            {
                name.push('_');
            }
            let caption = shorten(&format!("{}. {more}", run.caption(what)), 500);
            let svg = chart.map(|chart| chart.svg()).transpose()?;
            plots.extend(svg.map(|svg| Plot { name, caption, svg }));
            Ok::<_, Error>(())
        };
        let more = "A line that ends further right has decided more.";
        add(
            "cactus",
            "Formulas decided within each time",
            more,
            cactus(run),
        )?;
        for pair in run.detail.iter().flat_map(|detail| &detail.pairs) {
            let Some(second) = pair.second else { continue };
            let (x, y) = (&run.engines[pair.first], &run.engines[second]);
            let more =
                format!("Above the line {x} is faster. A larger, darker dot is more formulas.");
            let (name, what) = (format!("scatter-{x}-{y}"), format!("{x} against {y}"));
            add(&name, &what, &more, scatter(pair, x, y))?;
        }
        let more = "The paper's bound is the size.";
        add("depth", "Derivation depth against size", more, depth(run))?;
        let more = "Each engine counts the models that it found.";
        add(
            "model-depth",
            "Countermodels by depth",
            more,
            model_depth(run),
        )?;
    }
    Ok(plots)
}

/// A line for each engine that has points.
fn lines(run: &Run, points: impl Fn(usize) -> Vec<(u64, u64)>) -> Vec<Series> {
    let series = |(engine, label): (usize, &String)| Series {
        label: label.clone(),
        style: engine,
        // Open marks leave those under them to be seen.
        filled: engine == 0,
        joined: true,
        points: points(engine)
            .into_iter()
            .map(|(x, y)| (x as f64, y as f64))
            .collect(),
    };
    let all = run.engines.iter().enumerate().map(series);
    all.filter(|series| !series.points.is_empty()).collect()
}

fn cactus(run: &Run) -> Option<Chart> {
    let times = &run.detail.as_ref()?.times;
    let all = || {
        times
            .iter()
            .flat_map(|times| times.ranks())
            .map(|(ns, _)| ns)
    };
    let y = Axis::time("Time for one formula", all().min()?, all().max()?);
    let mut chart = Chart::new(Axis::linear("Formulas decided", run.totals.formulas), y);
    chart.series = lines(run, |engine| {
        times[engine].ranks().map(|(ns, rank)| (rank, ns)).collect()
    });
    Some(chart)
}

fn scatter(pair: &Pair, x: &str, y: &str) -> Option<Chart> {
    let points = pair.points();
    let all = || points.iter().flat_map(|(point, _)| *point);
    let mut axis = Axis::time("", all().flatten().min()?, all().flatten().max()?);
    if all().any(|ns| ns.is_none()) {
        axis = axis.with_undecided();
    }
    let place =
        |point: Point| point.map(|ns| ns.map(|ns| ns as f64).or(axis.undecided).unwrap_or(0.0));
    let [x, y] = [x, y].map(|engine| {
        let mut axis = axis.clone();
        axis.title = format!("Time of {engine}");
        axis
    });
    let mut chart = Chart::new(x, y);
    chart.size = (540, 470);
    chart.diagonal = Some("");
    chart.dots = points
        .iter()
        .map(|&(point, count)| (place(point).into(), count))
        .collect();
    Some(chart)
}

fn depth(run: &Run) -> Option<Chart> {
    let all = || run.totals.engines.iter().flat_map(|engine| &engine.depths);
    let largest = *all().map(|(size, _)| size).max()?;
    let deepest = all().map(|(_, depths)| depths.max).fold(largest, u64::max);
    let axis = |title, most| match deepest > MOST_LINEAR {
        true => Axis::logarithmic(title, 1, most),
        false => Axis::linear(title, most),
    };
    let mut chart = Chart::new(
        axis("Size of the formula", largest),
        axis("Depth of the derivation", deepest),
    );
    chart.diagonal = Some("bound");
    for (style, (name, engine)) in run.engines.iter().zip(&run.totals.engines).enumerate() {
        let series = |what, filled, depth: fn(&Spread) -> f64| Series {
            label: format!("{name}, {what}"),
            style,
            filled,
            joined: false,
            points: engine
                .depths
                .iter()
                .map(|(&size, d)| (size as f64, depth(d)))
                .collect(),
        };
        if !engine.depths.is_empty() {
            chart
                .series
                .push(series("greatest", true, |d| d.max as f64));
            chart.series.push(series("mean", false, |d| {
                d.sum as f64 / d.count.max(1) as f64
            }));
        }
    }
    Some(chart)
}

fn model_depth(run: &Run) -> Option<Chart> {
    let counts =
        |engine: usize| -> &BTreeMap<u64, u64> { &run.totals.engines[engine].model_depths };
    let all = || (0..run.engines.len()).flat_map(counts);
    let (deepest, most) = (*all().map(|c| c.0).max()?, *all().map(|c| c.1).max()?);
    let y = match most > 20 {
        true => Axis::logarithmic("Countermodels", 1, most),
        // The room above is for the legend.
        false => Axis::linear("Countermodels", most + most.div_ceil(2)),
    };
    let mut chart = Chart::new(Axis::linear("Depth of the countermodel", deepest), y);
    chart.legend = SeriesLabelPosition::UpperRight;
    chart.series = lines(run, |engine| {
        counts(engine).iter().map(|(&d, &n)| (d, n)).collect()
    });
    Some(chart)
}
