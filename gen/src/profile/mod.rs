//! The kinds of formula that a generator can draw.

mod exhaustive;
mod hard;
mod uniform;

use std::fmt;
use std::ops::RangeInclusive;

pub(crate) use exhaustive::Exhaustive;
pub(crate) use hard::Hard;
pub(crate) use uniform::Uniform;

/// A kind of formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Profile {
    /// Random trees.
    Uniform,
    /// Random trees that have no countermodel of one world.
    Hard,
    /// Every formula over `false` and the variables with `K & | ->`, smallest first.
    Exhaustive,
}

impl Profile {
    /// Every profile.
    pub const ALL: &[Profile] = &[Profile::Uniform, Profile::Hard, Profile::Exhaustive];

    /// The name in flags and files.
    pub fn name(self) -> &'static str {
        match self {
            Profile::Uniform => "uniform",
            Profile::Hard => "hard",
            Profile::Exhaustive => "exhaustive",
        }
    }

    /// The profile with this [`name`](Self::name).
    pub fn from_name(name: &str) -> Option<Profile> {
        Self::ALL.iter().copied().find(|p| p.name() == name)
    }

    /// What it draws, in a line.
    pub fn about(self) -> &'static str {
        match self {
            Profile::Uniform => "random trees",
            Profile::Hard => "random trees with no countermodel of one world",
            Profile::Exhaustive => "every formula over false and the variables, with K & | ->",
        }
    }

    /// Its default sizes and number of variables.
    pub(crate) fn defaults(self) -> (RangeInclusive<u32>, u32) {
        match self {
            Profile::Exhaustive => (0..=3, 2),
            _ => (5..=20, 4),
        }
    }
}

impl fmt::Display for Profile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
