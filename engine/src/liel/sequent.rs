//! Sequents as bit sets.

use crate::bits::Bits;
use crate::{Id, Sequent};

/// Θ; Γ ⇒ Δ. ⊥ says nothing in Δ, and is left out of it.
#[derive(Clone, Default)]
pub(super) struct Seq<S> {
    pub theta: S,
    pub gamma: S,
    pub delta: S,
    pub e: bool,
}

impl<S: Bits> Seq<S> {
    #[inline(always)]
    pub fn of<const T: usize, const G: usize, const D: usize>(
        theta: [Id; T],
        gamma: [Id; G],
        delta: [Id; D],
    ) -> Self {
        let mut delta = S::of(delta);
        delta.remove(Id::FALSE);
        Seq {
            theta: S::of(theta),
            gamma: S::of(gamma),
            delta,
            e: false,
        }
    }

    #[inline(always)]
    pub fn union(&self, other: &Self) -> Self {
        Seq {
            theta: self.theta.union(&other.theta),
            gamma: self.gamma.union(&other.gamma),
            delta: self.delta.union(&other.delta),
            e: self.e | other.e,
        }
    }

    /// Whether each compartment is within that of `other`.
    #[inline(always)]
    pub fn is_subsequent(&self, other: &Self) -> bool {
        let gamma = self.gamma.is_subset(&other.gamma);
        // For single words, a branch costs more than the tests that it saves.
        (S::IS_WORD || gamma)
            && gamma & self.delta.is_subset(&other.delta) & self.theta.is_subset(&other.theta)
    }

    pub fn bytes(&self) -> usize {
        self.theta.bytes() + self.gamma.bytes() + self.delta.bytes()
    }

    pub fn to_sequent(&self, e: bool) -> Sequent {
        Sequent {
            theta: self.theta.to_ids(),
            gamma: self.gamma.to_ids(),
            delta: self.delta.to_ids(),
            e,
        }
    }
}

impl<S: Bits> From<&Sequent> for Seq<S> {
    fn from(sequent: &Sequent) -> Self {
        Seq {
            theta: S::of(sequent.theta.iter()),
            gamma: S::of(sequent.gamma.iter()),
            delta: S::of(sequent.delta.iter().filter(|&id| id != Id::FALSE)),
            e: sequent.e,
        }
    }
}
