//! The walk from the goal to the axioms, which is the same for proofs and refutations.
//!
//! Every sequent is computed from the goal by the figures, or is a lemma contained in one so
//! computed. So none can leave the goal's subformulas (⊥ aside), nor hold an id out of range.

use smallvec::SmallVec;

use super::goal::{GoalError, goal};
use super::meter::{Account, Meter, Stopped, Unlimited};
use crate::{Derivation, Id, Proof, Query, Refutation, Sequent};

/// Checks that `proof` derives the goal in Liel, Liel⁻ or LSJ, so that the goal is valid.
pub fn proof(query: &Query<'_>, proof: &Proof) -> Result<(), DerivationError> {
    proof_within(query, proof, &mut Unlimited)
}

/// [`proof`], for as long as the meter allows.
pub fn proof_within(
    query: &Query<'_>,
    proof: &Proof,
    meter: &mut dyn Meter,
) -> Result<(), DerivationError> {
    walk(query, proof, meter, is_weakened_to, |_| false)
}

/// Whether every world that satisfies `premise` satisfies `lemma`, since that asks for less.
#[inline]
pub(super) fn is_weakened_to(lemma: &Sequent, premise: &Sequent) -> bool {
    lemma.e == premise.e
        && lemma.theta.is_subset(&premise.theta)
        && lemma.gamma.is_subset(&premise.gamma)
        && lemma.delta.is_subset(&premise.delta)
}

/// Checks that `refutation` derives the goal in Riel or Riel⁻, so that the goal is invalid.
pub fn refutation(query: &Query<'_>, refutation: &Refutation) -> Result<(), DerivationError> {
    refutation_within(query, refutation, &mut Unlimited)
}

/// [`refutation`], for as long as the meter allows.
pub fn refutation_within(
    query: &Query<'_>,
    refutation: &Refutation,
    meter: &mut dyn Meter,
) -> Result<(), DerivationError> {
    walk(query, refutation, meter, Sequent::eq, |_| false)
}

/// A figure of the paper: [`Rule`](crate::Rule) or [`RielRule`](crate::RielRule).
pub trait Calculus: Copy {
    /// The rule's name in the paper. `e` tells whether its conclusion is an E-sequent.
    fn name(self, e: bool) -> &'static str;

    /// Appends to `premises`, from left to right, the result of instantiating the rule with
    /// `conclusion`, whose ids must be in the query's table.
    fn instantiate(
        self,
        query: &Query<'_>,
        conclusion: &Sequent,
        principal: Option<Id>,
        premises: &mut Vec<Sequent>,
    ) -> Result<(), StepError>;
}

/// Why a proof or refutation is rejected.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DerivationError {
    /// The goal is at fault.
    #[error(transparent)]
    Goal(#[from] GoalError),
    /// There is no step.
    #[error("the derivation has no steps")]
    Empty,
    /// The step at this position is at fault.
    #[error("step {0}: {1}")]
    Step(usize, StepError),
    /// The steps of a bounded proof are right, but leave room for a countermodel within the bound.
    #[error("the derivation rules out countermodels up to depth {shown}, and not of depth {bound}")]
    Bound {
        /// The greatest bound at which it derives the goal.
        shown: u64,
        /// The bound that was asked for.
        bound: u64,
    },
    /// The meter has stopped the check, which says nothing against the evidence.
    #[error(transparent)]
    Stopped(#[from] Stopped),
}

/// What is wrong with one step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum StepError {
    /// The calculus of this logic lacks the rule.
    #[error("the calculus of this logic has no such rule")]
    NotInLogic,
    /// The principal formula is missing, superfluous, of another shape or not in its compartment,
    /// or the rule is for the other kind of sequent.
    #[error("the sequent and the principal formula do not match the rule's conclusion")]
    NoMatch,
    /// Riel's proviso fails.
    #[error("Γ holds ⊥ or shares a formula with Δ")]
    Proviso,
    /// The condition of Sat, kSat, KL₂ or Glue fails.
    #[error("the rule's side condition fails")]
    SideCondition,
    /// The step has too many or too few premises.
    #[error("the rule has {expected} premises, but the step has {found}")]
    Premises {
        /// How many the rule has.
        expected: usize,
        /// How many the step has.
        found: usize,
    },
    /// The premise at this position does not come before the step.
    #[error("its premise {0} is not an earlier step")]
    NotEarlier(usize),
    /// The step is shared, but no lemma.
    #[error("it serves as a premise twice, but states no sequent")]
    Unstated,
    /// The step is a lemma, and does not fit a place where it is used.
    #[error("the sequent that it states does not fit where it is used")]
    Lemma,
    /// Nothing uses the step.
    #[error("the goal does not depend on it")]
    Unreached,
}

/// `fits` tells whether a lemma serves a premise, and `may_lack_last` whether a rule may go without
/// a step for its last premise.
pub(super) fn walk<R: Calculus>(
    query: &Query<'_>,
    derivation: &Derivation<R>,
    meter: &mut dyn Meter,
    fits: impl Fn(&Sequent, &Sequent) -> bool,
    may_lack_last: impl Fn(R) -> bool,
) -> Result<(), DerivationError> {
    goal(query)?;
    let steps = &derivation.steps;
    let last = steps.len().checked_sub(1).ok_or(DerivationError::Empty)?;
    let mut reached: SmallVec<[bool; 64]> = SmallVec::from_elem(false, steps.len());
    let reached = &mut reached[..];
    // What is still to be checked: the step `open[i].0` must derive the sequent `wanted[i]`. The
    // sets made on the way there take at most `open[i].1` bytes.
    let (mut open, mut wanted) = (Vec::with_capacity(16), Vec::with_capacity(16));
    open.push((last, 0));
    wanted.push(query.goal.clone());
    let mut account = Account::new(meter);
    let sets_are_words = query.terms.nodes().len() <= 64;

    while let (Some((at, mut bytes)), Some(sequent)) = (open.pop(), wanted.pop()) {
        let words = if sets_are_words { 0 } else { words(&sequent) };
        let stacks = wanted.capacity() * size_of::<(Sequent, (usize, usize))>();
        account.charge(1 + words, reached.len() + stacks + bytes)?;

        let step = &steps[at];
        let reject = |error| DerivationError::Step(at, error);
        let again = std::mem::replace(&mut reached[at], true);
        let conclusion = match step.lemma.as_deref() {
            Some(lemma) if !fits(lemma, &sequent) => return Err(reject(StepError::Lemma)),
            Some(_) if again => continue,
            Some(lemma) => lemma,
            None if again => return Err(reject(StepError::Unstated)),
            None => &sequent,
        };
        step.rule
            .instantiate(query, conclusion, step.principal, &mut wanted)
            .map_err(reject)?;
        let (expected, found) = (wanted.len() - open.len(), step.premises().len());
        if expected == found + 1 && may_lack_last(step.rule) {
            wanted.pop();
        } else if expected != found {
            return Err(reject(StepError::Premises { expected, found }));
        }
        if !sets_are_words {
            bytes += wanted[open.len()..].iter().map(own_bytes).sum::<usize>();
        }
        for &premise in step.premises() {
            if premise >= at {
                return Err(reject(StepError::NotEarlier(premise)));
            }
            open.push((premise, bytes));
        }
    }
    match reached.iter().position(|&reached| !reached) {
        Some(at) => Err(DerivationError::Step(at, StepError::Unreached)),
        None => Ok(()),
    }
}

/// The words that the members would fill. No rule takes much longer than to read them.
fn words(sequent: &Sequent) -> usize {
    (sequent.theta.len() + sequent.gamma.len() + sequent.delta.len()) / 64
}

fn own_bytes(sequent: &Sequent) -> usize {
    sequent.theta.own_bytes() + sequent.gamma.own_bytes() + sequent.delta.own_bytes()
}
