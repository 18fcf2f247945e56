//! What an engine returns.

use std::any::Any;
use std::fmt::Debug;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use crate::{
    BoundedProof, Budget, Clauses, Model, ModelSize, Proof, Query, Refutation, Stop, Verdict,
};

/// A derivation in a calculus that the kernel does not know, with its checker.
///
/// The calculus may be unsound, so such a derivation does not establish a verdict by itself.
pub trait OwnDerivation: Any + Debug + Send + Sync + RefUnwindSafe {
    /// Checks that this derives the query's goal, and returns its depth.
    ///
    /// [`Stop::Failed`] rejects the derivation. Any other error leaves it unchecked.
    fn check(&self, query: &Query<'_>, budget: &mut Budget) -> Result<u64, Stop>;
}

/// A verdict with its measures and evidence. Every field is a claim that the judge tests.
///
/// The measures are the same whether or not the [`Query`] asks for evidence.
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
    /// Evidence that no countermodel is shallower than `model`. For depth 1 it needs no steps.
    pub minimality: Option<BoundedProof>,
    /// A derivation of the verdict in the engine's own calculus.
    pub own_derivation: Option<Arc<dyn OwnDerivation>>,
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
            minimality: None,
            own_derivation: None,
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
