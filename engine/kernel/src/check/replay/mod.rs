//! The replay of learned clauses. It uses no SAT solver.
//!
//! Suppose that a model's root satisfies the goal. Read a formula as the statement that a world
//! forces it: then every clause that the replay holds is true at every world, and so is whatever
//! unit propagation draws from them. If that contradicts the goal's Δ, there is no such model.

mod propagation;
mod renaming;

use propagation::{Fact, Known};
use renaming::Renamer;

use super::goal::{GoalError, goal};
use super::meter::{Meter, Stopped, Unlimited};
use crate::{Clause, ClauseRule, Clauses, Id, Node, Query, Sequent, Terms};

/// Checks that each clause follows by its rule and that they leave the goal no countermodel.
pub fn clauses(query: &Query<'_>, clauses: &Clauses) -> Result<(), ClausesError> {
    clauses_within(query, clauses, &mut Unlimited)
}

/// [`clauses`], for as long as the meter allows.
pub fn clauses_within(
    query: &Query<'_>,
    clauses: &Clauses,
    meter: &mut dyn Meter,
) -> Result<(), ClausesError> {
    goal(query)?;
    let goal = curried(query);
    let mut replay = Replay {
        query,
        goal: &goal,
        clauses,
        known: axioms(query.terms, &goal),
        renamer: Renamer::new(query.terms, &clauses.renamings),
    };
    for (position, clause) in clauses.learned.iter().enumerate() {
        meter.work(16)?;
        replay
            .admit(position, clause)
            .map_err(|error| ClausesError::Clause(position, error))?;
    }
    let root = goal.delta.iter().map(Fact::refutes);
    let root = root.chain(goal.e.then_some(Fact::REFLEXIVE));
    replay.known.advance(clauses.learned.len());
    require(replay.known.excludes(root), ClausesError::Open)
}

/// Why learned clauses are rejected.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ClausesError {
    /// The goal is at fault.
    #[error(transparent)]
    Goal(#[from] GoalError),
    /// The clause at this position is at fault.
    #[error("clause {0}: {1}")]
    Clause(usize, ClauseError),
    /// The clauses hold, but do not settle the goal.
    #[error("the clauses do not contradict the goal by unit propagation")]
    Open,
    /// The meter has stopped the check, which says nothing against the evidence.
    #[error(transparent)]
    Stopped(#[from] Stopped),
}

/// Why one learned clause is rejected.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ClauseError {
    /// An id comes from another table.
    #[error("it holds a formula that is not in the goal's table")]
    UnknownFormula,
    /// The principal formula is not in Δ, or has another connective than the rule's.
    #[error("the principal formula is not in Δ, or does not fit the rule")]
    Principal,
    /// KL is used where E need not be serial.
    #[error("KL is a rule of iel only")]
    KLeft,
    /// The premise does not follow.
    #[error("the premise does not follow by unit propagation")]
    Premise,
    /// A symmetry names no earlier clause, or no renaming.
    #[error("the symmetry names no earlier clause, or no renaming")]
    Reference,
    /// The renaming is not a function from variables to variables.
    #[error("the renaming is not a function from variables to variables")]
    Renaming,
    /// The renaming changes the goal's Θ or Γ.
    #[error("the renaming does not keep the goal's hypotheses")]
    Hypotheses,
    /// The renaming takes the earlier clause elsewhere.
    #[error("it is not the image of the earlier clause")]
    Image,
}

fn require<E>(holds: bool, error: E) -> Result<(), E> {
    if holds { Ok(()) } else { Err(error) }
}

/// The goal, with ∅; Γ ⇒ A → B turned into ∅; Γ, A ⇒ B for as long as it has that form.
fn curried(query: &Query<'_>) -> Sequent {
    let mut goal = query.goal.clone();
    if let Some(mut last) = query.goal.delta.iter().next()
        && goal.delta.len() == 1
        && goal.theta.is_empty()
        && !goal.e
    {
        let mut antecedents = Vec::new();
        while let Node::Imp(a, b) = query.terms[last] {
            antecedents.push(a);
            last = b;
        }
        goal.delta = [last].into();
        goal.gamma = goal.gamma.iter().chain(antecedents).collect();
    }
    goal
}

/// What the definition of forcing says of a single world, and the goal's Γ, which persists.
fn axioms(terms: &Terms, goal: &Sequent) -> Known {
    let mut known = Known::new(terms);
    if goal.e {
        for id in terms.ids() {
            if let Node::K(a) = terms[id] {
                known.exclude([Fact::REFLEXIVE, Fact::forces(id), Fact::refutes(a)], None);
            }
        }
    }
    let mut axiom = |gamma: &[Id], delta: &[Id]| {
        let gamma = gamma.iter().copied().map(Fact::forces);
        known.exclude(gamma.chain(delta.iter().copied().map(Fact::refutes)), None);
    };
    for id in terms.ids() {
        match terms[id] {
            Node::False => axiom(&[id], &[]),
            Node::Var(_) => {}
            Node::And(a, b) => {
                axiom(&[id], &[a]);
                axiom(&[id], &[b]);
                axiom(&[a, b], &[id]);
            }
            Node::Or(a, b) => {
                axiom(&[id], &[a, b]);
                axiom(&[a], &[id]);
                axiom(&[b], &[id]);
            }
            Node::Imp(a, b) => {
                axiom(&[id, a], &[b]);
                axiom(&[b], &[id]);
            }
            Node::K(a) => axiom(&[a], &[id]),
        }
    }
    goal.gamma.iter().for_each(|id| axiom(&[], &[id]));
    known
}

struct Replay<'a> {
    query: &'a Query<'a>,
    goal: &'a Sequent,
    clauses: &'a Clauses,
    known: Known,
    renamer: Renamer<'a>,
}

impl Replay<'_> {
    fn admit(&mut self, position: usize, clause: &Clause) -> Result<(), ClauseError> {
        let terms = self.query.terms;
        let mut formulas = clause.gamma.iter().chain(clause.delta.iter());
        let in_table = formulas.all(|id| id.index() < terms.nodes().len());
        require(in_table, ClauseError::UnknownFormula)?;

        let counterexample = (clause.gamma.iter().map(Fact::forces))
            .chain(clause.delta.iter().map(Fact::refutes))
            .chain(clause.e.then_some(Fact::REFLEXIVE));
        let principal = |id| clause.delta.contains(id).then(|| terms[id]);
        let sigma = clause.gamma.iter().filter_map(|id| match terms[id] {
            Node::K(body) => Some(body),
            _ => None,
        });
        self.known.advance(position);
        match clause.rule {
            ClauseRule::Propagation => {
                let follows = self.known.derive(counterexample, clause.until);
                return require(follows, ClauseError::Premise);
            }
            ClauseRule::ImpRight(id) => match principal(id) {
                Some(Node::Imp(a, b)) => self.no_witness(clause, [a].into_iter(), b)?,
                _ => return Err(ClauseError::Principal),
            },
            ClauseRule::KRight(id) => match principal(id) {
                Some(Node::K(a)) => self.no_witness(clause, sigma, a)?,
                _ => return Err(ClauseError::Principal),
            },
            ClauseRule::KLeft => {
                require(self.query.logic.is_serial(), ClauseError::KLeft)?;
                self.no_witness(clause, sigma, Id::FALSE)?;
            }
            ClauseRule::Symmetry { of, renaming } => {
                let earlier = self.clauses.learned[..position].get(of);
                let earlier = earlier.ok_or(ClauseError::Reference)?;
                self.renamer.check(renaming, self.goal, earlier, clause)?;
            }
        }
        self.known.exclude(counterexample, clause.until);
        Ok(())
    }

    /// Checks that above a counterexample to `clause` no world forces `forced` and not `refuted`.
    fn no_witness(
        &mut self,
        clause: &Clause,
        forced: impl Iterator<Item = Id> + Clone,
        refuted: Id,
    ) -> Result<(), ClauseError> {
        // If it forces something in Δ, the witness is strictly later, and so is not the root.
        let strictly_later = forced.clone().any(|id| clause.delta.contains(id));
        let theta = self.goal.theta.iter().filter(|_| strictly_later);
        let forced = clause.gamma.iter().chain(forced).chain(theta);
        let witness = forced.map(Fact::forces).chain([Fact::refutes(refuted)]);
        require(self.known.excludes(witness), ClauseError::Premise)
    }
}
