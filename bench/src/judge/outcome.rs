//! How one engine, and all of them together, fared on a formula.

use liel_engine::{ModelSize, Verdict};

/// The `status` column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Status {
    Agree,
    Disagree,
    Undecided,
}

impl Status {
    pub(crate) const ALL: [Status; 3] = [Status::Agree, Status::Disagree, Status::Undecided];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Status::Agree => "agree",
            Status::Disagree => "disagree",
            Status::Undecided => "undecided",
        }
    }

    pub(crate) fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|status| status.name() == name)
    }
}

/// What a result rests on: the columns `evidence` and `minimal_evidence`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Support {
    /// A checker of the kernel accepted evidence for it.
    Checked,
    /// None did, but two engines, or one and the expected verdict, say the same.
    Agreed,
    /// One engine's word.
    Claimed,
}

impl Support {
    pub(crate) const ALL: [Support; 3] = [Support::Checked, Support::Agreed, Support::Claimed];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Support::Checked => "checked",
            Support::Agreed => "agreed",
            Support::Claimed => "claimed",
        }
    }

    pub(crate) fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|support| support.name() == name)
    }
}

/// An engine's `_verdict` column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Outcome {
    Valid,
    Invalid,
    Unknown,
    Timeout,
    /// Out of steps or memory.
    Limit,
    /// It panicked, or could not do its work.
    Error,
}

impl Outcome {
    pub(crate) const ALL: [Outcome; 6] = [
        Outcome::Valid,
        Outcome::Invalid,
        Outcome::Unknown,
        Outcome::Timeout,
        Outcome::Limit,
        Outcome::Error,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Outcome::Valid => "valid",
            Outcome::Invalid => "invalid",
            Outcome::Unknown => "unknown",
            Outcome::Timeout => "timeout",
            Outcome::Limit => "limit",
            Outcome::Error => "error",
        }
    }

    /// Whether this is `valid` or `invalid`.
    pub(crate) fn is_decided(self) -> bool {
        matches!(self, Outcome::Valid | Outcome::Invalid)
    }

    pub(crate) fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|outcome| outcome.name() == name)
    }
}

impl From<Verdict> for Outcome {
    fn from(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Valid => Outcome::Valid,
            Verdict::Invalid => Outcome::Invalid,
            Verdict::Unknown => Outcome::Unknown,
        }
    }
}

/// One engine's columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Attempt {
    pub(crate) outcome: Outcome,
    pub(crate) ns: u64,
    pub(crate) steps: u64,
    pub(crate) depth: Option<u64>,
    pub(crate) model_size: Option<ModelSize>,
}
