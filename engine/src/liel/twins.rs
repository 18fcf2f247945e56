//! Twins: subformulas that differ only in the order of the operands of ∧ and ∨.
//!
//! A sequent with one twin in Γ and another in Δ is as good as an axiom.

use rustc_hash::FxHashMap;

use super::proofs::StepId;
use super::sequent::Seq;
use crate::bits::Bits;
use crate::{Id, Node, Terms};

/// The last step of a proof, and its depth.
pub(super) type Derived = (StepId, u32);

#[derive(Default)]
pub(super) struct Twins<S> {
    /// For each subformula, the least of its twins, which may be itself.
    least: Vec<Id>,
    /// The subformulas that have another twin.
    paired: S,
    /// The proofs of A ⇒ B so far, by A, B and the kind of sequent.
    pub proofs: FxHashMap<(Id, Id, bool), Derived>,
}

impl<S: Bits> Twins<S> {
    pub fn of(terms: &Terms) -> Self {
        let (mut twins, mut by_shape) = (Self::default(), FxHashMap::default());
        by_shape.reserve(terms.nodes().len());
        for id in terms.ids() {
            let shape = match terms[id].map(|part| twins.least[part.index()]) {
                Node::And(a, b) if b < a => Node::And(b, a),
                Node::Or(a, b) if b < a => Node::Or(b, a),
                shape => shape,
            };
            let least = *by_shape.entry(shape).or_insert(id);
            twins.least.push(least);
            if least != id {
                twins.paired.insert(least);
                twins.paired.insert(id);
            }
        }
        twins
    }

    pub fn are_twins(&self, a: Id, b: Id) -> bool {
        self.least[a.index()] == self.least[b.index()]
    }

    /// A formula of Γ and its twin in Δ.
    #[inline(always)]
    pub fn in_sequent(&self, s: &Seq<S>) -> Option<(Id, Id)> {
        s.delta.meet(&self.paired).ascending().find_map(|b| {
            let mut left = s.gamma.meet(&self.paired).ascending();
            Some((left.find(|&a| self.are_twins(a, b))?, b))
        })
    }
}
