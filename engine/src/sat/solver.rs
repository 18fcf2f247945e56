//! The classical solver, under the engine's budget.

use batsat::{Callbacks, ClauseKind, SolverInterface, SolverOpts, lbool};

use super::goal::Goal;
use super::journal::Journal;
use super::literal::Lit;
use crate::{Budget, ClauseRule, Id, Stop};

/// What batsat holds for a variable: its watch lists, activity, reason and place in the heap.
const VARIABLE_BYTES: usize = 96;

/// What batsat holds for a clause: a header, the literals and two watches.
fn clause_bytes(clause: &[Lit]) -> usize {
    32 + size_of_val(clause)
}

/// The result of a call.
pub(super) enum Outcome {
    /// [`Solver::value`] gives an assignment.
    Satisfied,
    /// The clauses imply this one, which is made of negated assumptions.
    Refuted(Vec<Lit>),
}

pub(super) struct Solver<'a> {
    inner: batsat::Solver<Account<'a>>,
    reflexive: Lit,
    buffer: Vec<Lit>,
}

impl<'a> Solver<'a> {
    pub(super) fn new(goal: &Goal<'_>, budget: &'a mut Budget) -> Result<Self, Stop> {
        budget.hold(goal.roles.len() * VARIABLE_BYTES)?;
        let options = SolverOpts {
            // The default, a third of the given clauses, is next to none for a small goal.
            min_learnts_lim: 2000,
            ..SolverOpts::default()
        };
        let account = Account {
            budget,
            journal: goal.evidence.then(Journal::default),
            conflicts_left: 0,
            stop: None,
        };
        let mut inner = batsat::Solver::new(options, account);
        for id in goal.terms.ids() {
            // The more a world forces, the fewer witnesses it lacks: always try true first.
            inner.new_var(lbool::TRUE, goal.is_named(id));
        }
        Ok(Solver {
            reflexive: Lit::new(inner.new_var(lbool::FALSE, goal.e), true),
            inner,
            buffer: Vec::new(),
        })
    }

    /// The world E-reaches itself. Only the root of an E-sequent is assumed to.
    pub(super) fn reflexive(&self) -> Lit {
        self.reflexive
    }

    pub(super) fn budget(&mut self) -> &mut Budget {
        self.inner.cb_mut().budget
    }

    /// The record of the learned clauses, if evidence is wanted.
    pub(super) fn journal(&mut self) -> Option<&mut Journal> {
        self.inner.cb_mut().journal.as_mut()
    }

    /// Adds a clause that the checker knows by itself.
    pub(super) fn axiom(&mut self, clause: impl IntoIterator<Item = Lit>) -> Result<(), Stop> {
        self.add(None, clause)
    }

    /// Adds a clause that follows by `rule`.
    pub(super) fn learn(
        &mut self,
        rule: ClauseRule,
        clause: impl IntoIterator<Item = Lit>,
    ) -> Result<(), Stop> {
        self.add(Some(rule), clause)
    }

    fn add(
        &mut self,
        rule: Option<ClauseRule>,
        clause: impl IntoIterator<Item = Lit>,
    ) -> Result<(), Stop> {
        self.buffer.clear();
        self.buffer.extend(clause);
        self.inner.cb_mut().note(rule, &self.buffer)?;
        self.inner.add_clause_reuse(&mut self.buffer);
        Ok(())
    }

    /// Whether unit propagation gives `lit` with no assumption.
    pub(super) fn is_fixed(&mut self, lit: Lit) -> bool {
        // batsat's way to propagate may also rebuild its heap, so it is asked only if need be.
        if self.inner.value_lvl_0(lit) == lbool::UNDEF {
            self.inner.simplify();
        }
        self.inner.value_lvl_0(lit) == lbool::TRUE
    }

    /// Solves under `assumptions`, or gives up after so many conflicts.
    pub(super) fn solve(
        &mut self,
        assumptions: &[Lit],
        conflicts: u64,
    ) -> Result<Option<Outcome>, Stop> {
        tick(self.budget())?;
        self.inner.cb_mut().conflicts_left = conflicts;
        let result = self.inner.solve_limited(assumptions);
        if let Some(stop) = self.inner.cb_mut().stop.take() {
            return Err(stop);
        }
        Ok(if result == lbool::TRUE {
            Some(Outcome::Satisfied)
        } else if result == lbool::FALSE {
            let core = self.inner.unsat_core().to_vec();
            // batsat reports a core as a learned clause, but does not keep it.
            if !core.is_empty() {
                self.inner.cb_mut().retract(&core);
            }
            Some(Outcome::Refuted(core))
        } else {
            None
        })
    }

    /// The value of a named formula in the latest assignment.
    #[inline]
    pub(super) fn value(&self, id: Id) -> bool {
        self.inner.get_model()[id.index()] == lbool::TRUE
    }
}

/// Counts a step. On a large goal one is long, so the clock is read at each.
pub(super) fn tick(budget: &mut Budget) -> Result<(), Stop> {
    budget.step()?;
    budget.poll()
}

/// Charges the solver's work to the budget, and writes its clauses into the journal.
struct Account<'a> {
    budget: &'a mut Budget,
    journal: Option<Journal>,
    conflicts_left: u64,
    stop: Option<Stop>,
}

impl Account<'_> {
    fn note(&mut self, rule: Option<ClauseRule>, clause: &[Lit]) -> Result<(), Stop> {
        if let (Some(journal), Some(rule)) = (&mut self.journal, rule) {
            journal.push(rule, clause);
            self.budget.hold(Journal::bytes(clause))?;
        }
        self.budget.hold(clause_bytes(clause))
    }

    fn retract(&mut self, clause: &[Lit]) {
        if let Some(journal) = &mut self.journal {
            journal.pop();
            self.budget.release(Journal::bytes(clause));
        }
        self.budget.release(clause_bytes(clause));
    }
}

impl Callbacks for Account<'_> {
    fn on_new_clause(&mut self, clause: &[Lit], _: ClauseKind) {
        self.conflicts_left = self.conflicts_left.saturating_sub(1);
        let noted = self.note(Some(ClauseRule::Propagation), clause);
        if let Err(stop) = noted.and_then(|()| tick(self.budget)) {
            self.stop.get_or_insert(stop);
        }
    }

    fn on_delete_clause(&mut self, clause: &[Lit]) {
        self.budget.release(clause_bytes(clause));
        if let Some(journal) = &mut self.journal {
            journal.forget(clause);
        }
    }

    fn stop(&self) -> bool {
        self.conflicts_left == 0 || self.stop.is_some()
    }
}
