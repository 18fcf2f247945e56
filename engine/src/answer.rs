//! What an engine returns.

use std::fmt;

use crate::{Clauses, Model, Proof, Refutation};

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

/// The measures of a countermodel. They order by depth, then by worlds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ModelSize {
    /// The number of worlds on its longest chain.
    pub depth: u64,
    /// The number of worlds.
    pub worlds: u64,
}

/// A verdict with its measures and evidence. Every field is a claim that the judge tests.
///
/// The measures are the same whether or not the [`Query`](crate::Query) asks for evidence.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Answer {
    /// The verdict.
    pub verdict: Verdict,
    /// The depth of the derivation that was found.
    pub depth: Option<u64>,
    /// The size of the countermodel that was found.
    pub model_size: Option<ModelSize>,
    /// Whether the engine claims that no countermodel is shallower.
    pub minimal: bool,
    /// The engine claims that no countermodel of at most so many worlds is smaller than
    /// `model_size`, or, if it found none, that there is none.
    pub searched_worlds: Option<u64>,
    /// Evidence for a valid goal.
    pub proof: Option<Proof>,
    /// Evidence for a valid goal.
    pub clauses: Option<Clauses>,
    /// Evidence for an invalid goal.
    pub refutation: Option<Refutation>,
    /// Evidence for an invalid goal.
    pub model: Option<Model>,
}

impl Answer {
    /// A bare verdict.
    pub fn new(verdict: Verdict) -> Self {
        Answer {
            verdict,
            depth: None,
            model_size: None,
            minimal: false,
            searched_worlds: None,
            proof: None,
            clauses: None,
            refutation: None,
            model: None,
        }
    }

    /// `valid`, with this proof and its depth.
    pub fn proved(proof: Proof) -> Self {
        Answer {
            depth: Some(proof.depth()),
            proof: Some(proof),
            ..Answer::new(Verdict::Valid)
        }
    }

    /// `invalid`, with this countermodel and its size.
    pub fn countermodel(model: Model) -> Self {
        Answer {
            model_size: Some(model.size()),
            model: Some(model),
            ..Answer::new(Verdict::Invalid)
        }
    }
}
