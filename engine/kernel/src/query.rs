//! A goal in a logic.

use crate::{Formula, Logic, Sequent, Terms};

/// A goal to decide, and what is wanted of the answer.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Query<'a> {
    /// The logic. For [`Logic::Ipc`] the goal must hold no K and be no E-sequent.
    pub logic: Logic,
    /// The table that the goal's ids refer to.
    pub terms: &'a Terms,
    /// The goal.
    pub goal: Sequent,
    /// Whether to return derivations and models, and not only their measures. True at first.
    pub evidence: bool,
    /// Whether an engine that can find a countermodel of minimal depth should. True at first.
    pub minimal: bool,
}

impl<'a> Query<'a> {
    /// Asks whether a formula is valid.
    pub fn formula(logic: Logic, formula: &'a Formula) -> Self {
        Self::sequent(logic, formula.terms(), Sequent::goal(formula.root()))
    }

    /// Asks whether a sequent is valid.
    pub fn sequent(logic: Logic, terms: &'a Terms, goal: Sequent) -> Self {
        Query {
            logic,
            terms,
            goal,
            evidence: true,
            minimal: true,
        }
    }
}
