//! The three answers to a goal.

use std::fmt;
use std::str::FromStr;

/// Whether the goal is valid.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Verdict {
    /// No world of any model satisfies the goal sequent.
    Valid,
    /// There is a countermodel.
    Invalid,
    /// The engine is incomplete, and cannot tell.
    Unknown,
}

impl Verdict {
    /// `valid`, `invalid` or `unknown`.
    pub fn name(self) -> &'static str {
        match self {
            Verdict::Valid => "valid",
            Verdict::Invalid => "invalid",
            Verdict::Unknown => "unknown",
        }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// The text is not the [`name`](Verdict::name) of a verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("expected valid, invalid or unknown")]
#[non_exhaustive]
pub struct VerdictError;

impl FromStr for Verdict {
    type Err = VerdictError;

    fn from_str(text: &str) -> Result<Self, VerdictError> {
        let mut all = [Verdict::Valid, Verdict::Invalid, Verdict::Unknown].into_iter();
        all.find(|verdict| verdict.name() == text)
            .ok_or(VerdictError)
    }
}
