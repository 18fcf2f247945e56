//! Sequents Θ; Γ ⇒ Δ, as they cross the library's boundary. The tuned searches have their own.

use crate::{Id, IdSet};

/// The sequent Θ; Γ ⇒ Δ. It is valid when no world of any model satisfies it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Sequent {
    /// Θ: a satisfying world has these forced at every strictly later world.
    pub theta: IdSet,
    /// Γ: it forces these.
    pub gamma: IdSet,
    /// Δ: it forces none of these.
    pub delta: IdSet,
    /// Whether this is an E-sequent: the world also E-reaches itself.
    pub e: bool,
}

impl Sequent {
    /// ∅; ∅ ⇒ `formula`, which is valid when the formula is.
    #[inline]
    pub fn goal(formula: Id) -> Self {
        Sequent {
            delta: IdSet::new().with(formula),
            ..Sequent::default()
        }
    }

    /// The formulas of all three compartments.
    #[inline]
    pub fn formulas(&self) -> impl Iterator<Item = Id> {
        self.theta
            .iter()
            .chain(self.gamma.iter())
            .chain(self.delta.iter())
    }
}
