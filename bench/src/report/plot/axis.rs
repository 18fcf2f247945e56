//! Axes with round marks: powers of ten, or steps of 1, 2 or 5 times one.

use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};

use crate::text::grouped;

/// The most steps between the marks of a logarithmic axis.
const MOST_STEPS: f64 = 6.0;

#[derive(Clone)]
pub(super) struct Axis {
    pub(super) title: String,
    logarithmic: bool,
    /// Whether its values are nanoseconds.
    time: bool,
    marks: Vec<f64>,
    /// A mark beyond the others, for what was not decided.
    pub(super) undecided: Option<f64>,
    pub(super) low: f64,
    pub(super) high: f64,
}

impl Axis {
    /// Whole numbers from 0 to `most`.
    pub(super) fn linear(title: &str, most: u64) -> Axis {
        let most = most.max(1) as f64;
        let steps = (0..).flat_map(|power| [1.0, 2.0, 5.0].map(|step| step * 10f64.powi(power)));
        // The longer the labels, the fewer.
        let marks = (36.0 / (most.log10().floor() + 2.5)).max(2.5);
        let step = { steps }.find(|step| most / step <= marks).unwrap_or(most);
        let high = most * 1.03;
        Axis {
            title: title.to_owned(),
            logarithmic: false,
            time: false,
            marks: (0..)
                .map(|i| f64::from(i) * step)
                .take_while(|&mark| mark <= high)
                .collect(),
            undecided: None,
            low: 0.0,
            high,
        }
    }

    /// The powers of ten that hold `least` and `most` between them. Zero is drawn as one.
    pub(super) fn logarithmic(title: &str, least: u64, most: u64) -> Axis {
        let first = least.max(1).ilog10() as i32;
        let last = ((most.max(1) as f64).log10().ceil() as i32).max(first + 1);
        let step = (f64::from(last - first) / MOST_STEPS).ceil() as usize;
        let margin = 10f64.powf(0.02 * f64::from(last - first));
        Axis {
            logarithmic: true,
            marks: (first..=last)
                .step_by(step)
                .map(|power| 10f64.powi(power))
                .collect(),
            low: 10f64.powi(first) / margin,
            high: 10f64.powi(last) * margin,
            ..Axis::linear(title, 1)
        }
    }

    pub(super) fn time(title: &str, least: u64, most: u64) -> Axis {
        Axis {
            time: true,
            ..Axis::logarithmic(title, least, most)
        }
    }

    /// Makes room at the far end for what was not decided.
    pub(super) fn with_undecided(mut self) -> Axis {
        let span = self.high / self.low;
        let mark = self.high * span.powf(0.2);
        self.marks.push(mark);
        (self.undecided, self.high) = (Some(mark), mark * span.powf(0.03));
        self
    }

    /// How far along the axis a value lies, from 0 to 1.
    pub(super) fn fraction(&self, value: f64) -> f64 {
        let scale = |value: f64| if self.logarithmic { value.ln() } else { value };
        let value = if self.logarithmic && value == 0.0 {
            1.0
        } else {
            value
        };
        let value = scale(value.clamp(self.low, self.high));
        (value - scale(self.low)) / (scale(self.high) - scale(self.low))
    }

    /// The number of characters in the longest label.
    pub(super) fn longest_label(&self) -> u32 {
        let lengths = self
            .marks
            .iter()
            .map(|mark| self.format_ext(mark).chars().count());
        lengths.max().unwrap_or(0) as u32
    }
}

impl Ranged for Axis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, &value: &f64, (start, end): (i32, i32)) -> i32 {
        start + (self.fraction(value) * f64::from(end - start)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        let bold = !hint.weight().allow_light_points();
        if bold { self.marks.clone() } else { Vec::new() }
    }

    fn range(&self) -> Range<f64> {
        self.low..self.high
    }
}

impl ValueFormatter<f64> for Axis {
    fn format_ext(&self, &mark: &f64) -> String {
        let units = [(1e9, "s"), (1e6, "ms"), (1e3, "µs"), (0.0, "ns")];
        match units
            .into_iter()
            .find(|&(unit, _)| self.time && mark >= unit)
        {
            _ if self.undecided == Some(mark) => "undecided".into(),
            Some((unit, name)) => format!("{} {name}", mark / unit.max(1.0)),
            None if self.logarithmic && self.high > 2e5 => {
                let raised = |digit: u8| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(usize::from(digit - b'0'));
                let power = format!("{:.0}", mark.log10());
                "10".chars()
                    .chain(power.bytes().filter_map(raised))
                    .collect()
            }
            None => grouped(mark as u64),
        }
    }
}
