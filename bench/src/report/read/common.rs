//! The formulas that all engines decided, on which their times can be compared.

use crate::judge::Attempt;

/// An engine that decided nothing is left out, as it would leave no formula.
pub(in crate::report) struct Common {
    pub(in crate::report) formulas: u64,
    /// Each engine's time on them, or none if it decided nothing.
    pub(in crate::report) ns: Vec<Option<u64>>,
}

impl Common {
    pub(super) fn new(engines: usize) -> Common {
        Common {
            formulas: 0,
            ns: vec![None; engines],
        }
    }

    pub(super) fn add(&mut self, attempts: &[Attempt]) {
        let decided = || attempts.iter().map(|it| it.outcome.is_decided());
        if decided().zip(&self.ns).any(|(now, ns)| now && ns.is_none()) {
            // An engine has its first verdict, so it decided none of the formulas counted so far.
            self.formulas = 0;
            for (now, ns) in decided().zip(&mut self.ns) {
                *ns = (now || ns.is_some()).then_some(0);
            }
        }
        if decided().any(|now| now) && decided().eq(self.ns.iter().map(Option::is_some)) {
            self.formulas += 1;
            for (attempt, ns) in attempts.iter().zip(&mut self.ns) {
                *ns = ns.map(|ns| ns.saturating_add(attempt.ns));
            }
        }
    }
}
