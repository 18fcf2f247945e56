//! The goal, and how each subformula occurs in it.

use std::mem::discriminant;

use smallvec::SmallVec;

use crate::{Id, IdSet, Logic, Node, Query, Terms};

/// A short list of formulas.
pub(super) type Ids = SmallVec<[Id; 8]>;

/// How a formula occurs in the goal.
#[derive(Clone, Copy, Default)]
pub(super) struct Role {
    /// A world may have to force it.
    pub(super) left: bool,
    /// A world may have to refute it.
    pub(super) right: bool,
    pub(super) place: Place,
}

/// Where a formula stands in the clauses.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Place {
    /// It does not occur in the goal.
    #[default]
    Absent,
    /// The solver has a variable for it.
    Named,
    /// It is an inner ∧ of a nest of ∧, or an inner ∨ of a nest of ∨.
    Nested,
    /// It is a ∨ in a named ∧ on the left, or a ∧ in a named ∨ on the right: one clause of these.
    Clause,
}

pub(super) struct Goal<'a> {
    pub(super) logic: Logic,
    pub(super) terms: &'a Terms,
    pub(super) evidence: bool,
    pub(super) theta: &'a IdSet,
    /// What every world forces: Γ, and the antecedents of a lone formula in Δ.
    pub(super) gamma: Ids,
    pub(super) delta: Ids,
    pub(super) e: bool,
    pub(super) roles: Vec<Role>,
}

impl<'a> Goal<'a> {
    pub(super) fn new(query: &'a Query<'_>) -> Self {
        let (terms, sequent) = (query.terms, &query.goal);
        let mut gamma: Ids = sequent.gamma.iter().collect();
        let mut delta: Ids = sequent.delta.iter().collect();
        // The witness of a lone implication may as well be the root, unless the root is special.
        if let ([conclusion], true) = (&mut delta[..], sequent.theta.is_empty() && !sequent.e) {
            while let Node::Imp(a, b) = terms[*conclusion] {
                gamma.push(a);
                *conclusion = b;
            }
        }
        let left = gamma.iter().copied().chain(sequent.theta.iter());
        Goal {
            logic: query.logic,
            terms,
            evidence: query.evidence,
            theta: &sequent.theta,
            roles: roles(terms, left, &delta),
            gamma,
            delta,
            e: sequent.e,
        }
    }

    #[inline]
    pub(super) fn role(&self, id: Id) -> Role {
        self.roles[id.index()]
    }

    #[inline]
    pub(super) fn is_named(&self, id: Id) -> bool {
        self.role(id).place == Place::Named
    }

    /// The formulas that have a variable in the solver, parts before wholes.
    pub(super) fn named(&self) -> impl Iterator<Item = Id> {
        self.terms.ids().filter(|&id| self.is_named(id))
    }

    /// The parts of a formula, with a nest of ∧ or of ∨ taken as one connective.
    pub(super) fn operands(&self, id: Id) -> Ids {
        let mut operands = Ids::new();
        let mut open: Ids = self.terms[id].parts().rev().collect();
        while let Some(part) = open.pop() {
            match self.role(part).place {
                Place::Nested => open.extend(self.terms[part].parts().rev()),
                _ => operands.push(part),
            }
        }
        operands
    }
}

/// One pass from wholes to parts, so that a formula's role is final before it is handed down.
fn roles(terms: &Terms, left: impl Iterator<Item = Id>, right: &[Id]) -> Vec<Role> {
    let mut roles = vec![Role::default(); terms.nodes().len()];
    // For a nested formula, whether its nest is a `Place::Clause`.
    let mut in_clause = vec![false; roles.len()];
    let mut name = |id: Id, left: bool| {
        let role = &mut roles[id.index()];
        role.place = Place::Named;
        *if left {
            &mut role.left
        } else {
            &mut role.right
        } = true;
    };
    name(Id::FALSE, true);
    left.for_each(|id| name(id, true));
    right.iter().for_each(|&id| name(id, false));

    for whole in terms.ids().rev() {
        let (node, role) = (terms[whole], roles[whole.index()]);
        if role.place == Place::Absent {
            continue;
        }
        let clause = match role.place {
            Place::Nested => in_clause[whole.index()],
            place => place == Place::Clause,
        };
        for (position, id) in node.parts().enumerate() {
            let part = &mut roles[id.index()];
            let flips = position == 0 && matches!(node, Node::Imp(..));
            part.left |= if flips { role.right } else { role.left };
            part.right |= if flips { role.left } else { role.right };
            in_clause[id.index()] = clause;
            part.place = match (node, terms[id]) {
                _ if part.place != Place::Absent => Place::Named,
                (Node::And(..) | Node::Or(..), inner)
                    if discriminant(&inner) == discriminant(&node) =>
                {
                    Place::Nested
                }
                (Node::And(..), Node::Or(..)) if !clause && !role.right => Place::Clause,
                (Node::Or(..), Node::And(..)) if !clause && !role.left => Place::Clause,
                _ => Place::Named,
            };
        }
    }
    roles
}
