//! The notation in which the figures are written down.

use crate::{Id, IdSet, Node, Sequent, Terms};

/// Θ; Γ ⇒ Δ, an E-sequent if `e`.
#[inline(always)]
pub(super) fn seq(theta: IdSet, gamma: IdSet, e: bool, delta: IdSet) -> Sequent {
    Sequent {
        theta,
        gamma,
        delta,
        e,
    }
}

/// {A}
#[inline(always)]
pub(super) fn only(a: Id) -> IdSet {
    IdSet::new().with(a)
}

/// Γ with A in the place of each K A.
pub(super) fn unboxed(terms: &Terms, gamma: &IdSet) -> IdSet {
    let body = |id| match terms[id] {
        Node::K(a) => a,
        _ => id,
    };
    gamma.iter().map(body).collect()
}

/// The connective of the principal formula and the rest of `compartment`, if that holds it.
#[inline(always)]
pub(super) fn take(
    terms: &Terms,
    compartment: &IdSet,
    principal: Option<Id>,
) -> Option<(Node, IdSet)> {
    let id = principal.filter(|&id| compartment.contains(id))?;
    Some((terms[id], compartment.without(id)))
}
