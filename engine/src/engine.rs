//! The one interface between a decision procedure and the runner.

use crate::{Answer, Budget, Query, Stop, Verdict};

/// A decision procedure.
pub trait Engine: Send + Sync {
    /// The name in `--engines`, and the prefix of its CSV columns.
    fn name(&self) -> &str;

    /// Decides the query, counting its work on `budget`.
    fn decide(&self, query: &Query<'_>, budget: &mut Budget) -> Result<Answer, Stop>;

    /// The greatest depth that a derivation may have for a formula of `size` connectives, if the
    /// calculus has such a bound. An answer that exceeds it is a disagreement.
    fn depth_bound(&self, _size: u64) -> Option<u64> {
        None
    }

    /// The evidence that comes with every verdict that it can show, where the query asks for
    /// evidence. An answer that lacks a promised piece is a disagreement.
    fn promises(&self) -> &[Evidence] {
        &[]
    }
}

/// A piece of evidence in an [`Answer`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Evidence {
    /// [`Answer::proof`], for `valid`.
    Proof,
    /// [`Answer::clauses`], for `valid`.
    Clauses,
    /// [`Answer::refutation`], for `invalid`.
    Refutation,
    /// [`Answer::model`], for `invalid`.
    Model,
    /// [`Answer::minimality`], for `invalid` where [`Answer::minimal`] is claimed.
    Minimality,
    /// [`Answer::own_derivation`], for this verdict.
    Own(Verdict),
}
