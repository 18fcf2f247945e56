//! A notation for goals and their evidence.

use liel_kernel::check::{self, ClauseError, ClausesError};
use liel_kernel::{Clause, ClauseRule, Clauses, Hint, Id, Logic, Query, Sequent, Terms};

use crate::common::sequent;

/// A goal and clauses, written out, and then open to damage.
pub struct Case {
    pub terms: Terms,
    goal: Sequent,
    pub clauses: Clauses,
}

impl Case {
    pub fn new(goal: &str) -> Self {
        let mut terms = Terms::new();
        Case {
            goal: sequent(&mut terms, goal),
            terms,
            clauses: Clauses::default(),
        }
    }

    pub fn by(mut self, rule: ClauseRule, clause: &str) -> Self {
        let Sequent {
            gamma, delta, e, ..
        } = sequent(&mut self.terms, &format!(";{clause}"));
        let mut clause = Clause::new(rule, gamma, delta);
        clause.e = e;
        self.clauses.learned.push(clause);
        self
    }

    pub fn on(mut self, rule: fn(Id) -> ClauseRule, principal: &str, clause: &str) -> Self {
        let principal = self.terms.parse(principal).unwrap();
        self.by(rule(principal), clause)
    }

    /// The image of the first clause under a new renaming.
    pub fn renamed(mut self, pairs: &[(&str, &str)], clause: &str) -> Self {
        let mut id = |text| self.terms.parse(text).unwrap();
        let pairs = pairs.iter().map(|&(a, b)| (id(a), id(b))).collect();
        let renaming = self.clauses.renamings.len();
        self.clauses.renamings.push(pairs);
        self.by(ClauseRule::Symmetry { of: 0, renaming }, clause)
    }

    /// Hints for the latest clause: formulas, and the positions of clauses.
    pub fn hinted(mut self, hints: &[&str]) -> Self {
        let hint = |text: &&str| match text.parse() {
            Ok(position) => Hint::Clause(position),
            Err(_) => Hint::Formula(self.terms.parse(text).unwrap()),
        };
        self.clauses.learned.last_mut().unwrap().hints = hints.iter().map(hint).collect();
        self
    }

    pub fn query(&self, logic: Logic) -> Query<'_> {
        Query::sequent(logic, &self.terms, self.goal.clone())
    }

    pub fn check(&self, logic: Logic) -> Result<(), ClausesError> {
        check::clauses(&self.query(logic), &self.clauses)
    }
}

pub const OPEN: Result<(), ClausesError> = Err(ClausesError::Open);

pub fn fault(position: usize, error: ClauseError) -> Result<(), ClausesError> {
    Err(ClausesError::Clause(position, error))
}
