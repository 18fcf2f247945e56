//! A number or a range of them, as `--size` and `--n` take.

use std::fmt;
use std::num::IntErrorKind;
use std::ops::RangeInclusive;
use std::str::FromStr;

/// `N` or `A..B`, with both ends. It is never empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Span {
    pub(crate) first: u32,
    pub(crate) last: u32,
}

impl Span {
    pub(crate) fn range(self) -> RangeInclusive<u32> {
        self.first..=self.last
    }
}

impl FromStr for Span {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let number = |text: &str| {
            text.trim()
                .parse::<u32>()
                .map_err(|error| match error.kind() {
                    IntErrorKind::PosOverflow => "the number is far too large",
                    _ => "expected a whole number, or a range such as 5..20",
                })
        };
        let ends = text.split_once("..=").or_else(|| text.split_once(".."));
        let (first, last) = ends.unwrap_or((text, text));
        let (first, last) = (number(first)?, number(last)?);
        if first > last {
            return Err("the range is empty: put the smaller end first");
        }
        Ok(Span { first, last })
    }
}

impl fmt::Display for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.first == self.last {
            write!(f, "{}", self.first)
        } else {
            write!(f, "{}..{}", self.first, self.last)
        }
    }
}
