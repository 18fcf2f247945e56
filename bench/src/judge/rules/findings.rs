//! What the test of a calculus in one logic has shown.

use std::collections::BTreeMap;

use liel_engine::rules::Stuck;
use liel_engine::{Formula, Logic, Model, Sequent, Terms};

/// What one instance can show of its rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Defect {
    /// The premises deserve derivations, and the conclusion does not.
    Unsound,
    /// The conclusion deserves a derivation, and a premise does not.
    NotInvertible,
    /// A premise holds a formula, other than ⊥, that is no subformula of the conclusion.
    NewFormula,
}

/// A small instance with a defect.
#[derive(Debug)]
pub(crate) struct Example {
    pub(crate) defect: Defect,
    pub(crate) rule: usize,
    /// Whether the defect contradicts what the file claims.
    pub(crate) is_fault: bool,
    pub(crate) terms: Terms,
    pub(crate) premises: Vec<Sequent>,
    pub(crate) conclusion: Sequent,
    /// The first premise that has the defect, unless the rule is unsound.
    pub(crate) culprit: Option<usize>,
    /// The countermodel of the sequent that is invalid though the rest says that it is not.
    pub(crate) model: Option<Model>,
}

/// A formula that deserves a derivation and has none.
#[derive(Debug)]
pub(crate) struct Gap {
    pub(crate) formula: Formula,
    /// Missing only if the walk to it has reached a limit.
    pub(crate) stuck: Option<Stuck>,
}

/// A branch whose last sequent stands on it twice.
#[derive(Debug)]
pub(crate) struct Loop {
    pub(crate) formula: Formula,
    pub(crate) terms: Terms,
    pub(crate) sequent: Sequent,
    /// The rules that lead from that sequent back to it.
    pub(crate) rules: Vec<usize>,
}

#[derive(Debug)]
pub(crate) struct Findings {
    pub(crate) logic: Logic,
    /// The formulas that were searched to the end.
    pub(crate) formulas: u64,
    /// Those that were not, and so show nothing.
    pub(crate) at_limit: u64,
    /// Whether the time ran out before all the formulas that were asked for.
    pub(crate) out_of_time: bool,
    /// For each rule of the logic, the instances that were tested.
    pub(crate) instances: BTreeMap<usize, u64>,
    /// At most one for each defect and rule, in that order.
    pub(crate) examples: Vec<Example>,
    pub(crate) gap: Option<Gap>,
    /// A formula whose derivation the search misses by trusting the `invertible` notes.
    pub(crate) hidden: Option<Formula>,
    pub(crate) unused: Vec<usize>,
    pub(crate) repeat: Option<Loop>,
    /// The formulas whose branches were all searched for a loop.
    pub(crate) loop_trials: u64,
    /// For each size of formula, the greatest depth of a derivation that was found.
    pub(crate) depths: BTreeMap<u64, u64>,
}

impl Findings {
    pub(crate) fn faulty_examples(&self) -> impl Iterator<Item = &Example> {
        self.examples.iter().filter(|example| example.is_fault)
    }

    pub(crate) fn faults(&self) -> usize {
        self.faulty_examples().count() + usize::from(self.gap.is_some())
    }
}
