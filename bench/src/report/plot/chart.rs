//! Draws one chart as SVG. Series differ in the shape of their marks, and not in colour alone.

use std::collections::BTreeMap;
use std::io;

use plotters::prelude::*;

use super::axis::Axis;
use crate::text::shorten;

pub(super) type Error = DrawingAreaErrorKind<io::Error>;

type Point = (f64, f64);

/// Plotters divides the size of a font by 1.24, so this gives 13 pixels.
const FONT: (&str, f64) = ("sans-serif", 16.1);

/// Points are merged until there are no more than this, which keeps the file small.
const MOST_DOTS: usize = 1200;

/// Okabe and Ito's colours, in an order in which neighbours also differ in grey.
const COLOURS: [RGBColor; 6] = [
    RGBColor(0, 0, 0),
    RGBColor(213, 94, 0),
    RGBColor(0, 114, 178),
    RGBColor(230, 159, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
];

const SHAPES: [&[(i32, i32)]; 5] = [
    &[(-3, -3), (3, -3), (3, 3), (-3, 3)],
    &[(0, -5), (5, 3), (-5, 3)],
    &[(0, -5), (5, 0), (0, 5), (-5, 0)],
    &[(0, 5), (5, -3), (-5, -3)],
    &[(-4, -4), (4, 4), (4, -4), (-4, 4)],
];

pub(super) struct Series {
    pub(super) label: String,
    /// Picks the shape and the colour. An engine has one style in all plots.
    pub(super) style: usize,
    pub(super) filled: bool,
    /// Whether a line joins the points.
    pub(super) joined: bool,
    pub(super) points: Vec<Point>,
}

pub(super) struct Chart {
    x: Axis,
    y: Axis,
    pub(super) size: (u32, u32),
    pub(super) series: Vec<Series>,
    /// Points, each with the number of formulas that it stands for.
    pub(super) dots: Vec<(Point, u64)>,
    /// Whether the line y = x is drawn, and its name in the legend.
    pub(super) diagonal: Option<&'static str>,
    pub(super) legend: SeriesLabelPosition,
}

impl Chart {
    pub(super) fn new(x: Axis, y: Axis) -> Chart {
        Chart {
            x,
            y,
            size: (540, 400),
            series: Vec::new(),
            dots: Vec::new(),
            diagonal: None,
            legend: SeriesLabelPosition::UpperLeft,
        }
    }

    pub(super) fn svg(&self) -> Result<String, Error> {
        let mut svg = String::new();
        self.draw(&SVGBackend::with_string(&mut svg, self.size).into_drawing_area())?;
        Ok(svg)
    }

    fn draw(&self, area: &DrawingArea<SVGBackend, plotters::coord::Shift>) -> Result<(), Error> {
        area.fill(&WHITE)?;
        let mut chart = ChartBuilder::on(area)
            .margin(10)
            .margin_right(10 + 3 * self.x.longest_label())
            .x_label_area_size(46)
            .y_label_area_size(34 + 8 * self.y.longest_label())
            .build_cartesian_2d(self.x.clone(), self.y.clone())?;
        (chart.configure_mesh())
            .bold_line_style(RGBColor(226, 226, 226))
            .label_style(FONT)
            .x_desc(shorten(&self.x.title, 50))
            .y_desc(shorten(&self.y.title, 40))
            .draw()?;

        if let Some(name) = self.diagonal {
            let ends = [self.x.low.max(self.y.low), self.x.high.min(self.y.high)];
            let line = chart.draw_series([PathElement::new(ends.map(|v| (v, v)), BLACK)])?;
            if !name.is_empty() {
                line.label(name)
                    .legend(|(x, y)| PathElement::new([(x, y), (x + 20, y)], BLACK));
            }
        }
        let coarser = (0..).map(|n| self.merged(&self.dots, 0.004 * 1.2f64.powi(n)));
        let dots = { coarser }
            .find(|dots| dots.len() <= MOST_DOTS)
            .unwrap_or_default();
        let heaviest = dots.iter().map(|dot| dot.1).fold(10, u64::max) as f64;
        chart.draw_series(dots.into_iter().map(|(point, count)| {
            let weight = (count as f64).log(heaviest);
            let shade = BLACK.mix(((0.35 + 0.6 * weight) * 100.0).round() / 100.0);
            Circle::new(point, 2 + (2.0 * weight).round() as i32, shade.filled())
        }))?;

        for series in &self.series {
            let colour = COLOURS[series.style % COLOURS.len()];
            let shape = SHAPES[series.style % SHAPES.len()];
            let fill = if series.filled {
                colour.filled()
            } else {
                TRANSPARENT.filled()
            };
            let outline = [shape, &shape[..2]].concat();
            let mut spacing = 0.008;
            if series.joined {
                let line = self.thinned(&series.points, 0.004);
                chart.draw_series([PathElement::new(line, colour.stroke_width(2))])?;
                spacing = if series.points.len() > 20 { 0.07 } else { 0.0 };
            }
            let marks = self
                .thinned(&series.points, spacing)
                .into_iter()
                .map(|point| {
                    EmptyElement::at(point)
                        + Polygon::new(shape, fill)
                        + PathElement::new(outline.clone(), colour)
                });
            (chart.draw_series(marks)?.label(shorten(&series.label, 30))).legend(move |(x, y)| {
                EmptyElement::at((x + 10, y))
                    + Polygon::new(shape, fill)
                    + PathElement::new(outline.clone(), colour)
            });
        }
        if !self.series.is_empty() {
            (chart.configure_series_labels())
                .position(self.legend.clone())
                .label_font(FONT)
                .draw()?;
        }
        area.present()
    }

    /// The first and the last point, and those between that are `spacing` from the one before.
    fn thinned(&self, points: &[Point], spacing: f64) -> Vec<Point> {
        let place = |(x, y): Point| (self.x.fraction(x), self.y.fraction(y));
        let mut kept = points.to_vec();
        let last = kept.pop();
        kept.dedup_by(|&mut next, &mut before| {
            let (a, b) = (place(next), place(before));
            (a.0 - b.0).hypot(a.1 - b.1) < spacing
        });
        kept.extend(last);
        kept
    }

    /// One dot for each square of this side, at the heaviest point in it.
    fn merged(&self, dots: &[(Point, u64)], side: f64) -> Vec<(Point, u64)> {
        let mut squares: BTreeMap<[u32; 2], (Point, u64, u64)> = BTreeMap::new();
        for &(point, count) in dots {
            let square =
                [self.x.fraction(point.0), self.y.fraction(point.1)].map(|f| (f / side) as u32);
            let (at, heaviest, sum) = squares.entry(square).or_insert((point, 0, 0));
            if count > *heaviest {
                (*at, *heaviest) = (point, count);
            }
            *sum += count;
        }
        squares
            .into_values()
            .map(|(point, _, sum)| (point, sum))
            .collect()
    }
}
