//! Engines with one planted fault each, to show what a harness can find.

mod catalogue;
mod fault;
mod liel;
mod sat;

use std::fmt;

use crate::{Answer, Budget, Engine, Evidence, Logic, Query, Stop};

/// Every mutant.
pub fn all() -> Vec<Mutant> {
    let mut all = catalogue::printed();
    all.extend(catalogue::rules());
    all.extend(catalogue::models());
    all.extend(catalogue::derivations());
    all.extend(liel::mutants());
    all.extend(sat::mutants());
    all
}

/// An engine that is wrong on purpose.
pub struct Mutant {
    name: &'static str,
    fault: &'static str,
    logic: Logic,
    engine: Box<dyn Engine>,
}

impl Mutant {
    fn new(
        name: &'static str,
        fault: &'static str,
        logic: Logic,
        engine: impl Engine + 'static,
    ) -> Self {
        Mutant {
            name,
            fault,
            logic,
            engine: Box::new(engine),
        }
    }

    /// What is wrong with it, in one line.
    pub fn fault(&self) -> &'static str {
        self.fault
    }

    /// A logic in which the fault shows.
    pub fn logic(&self) -> Logic {
        self.logic
    }
}

impl Engine for Mutant {
    fn name(&self) -> &str {
        self.name
    }

    fn decide(&self, query: &Query<'_>, budget: &mut Budget) -> Result<Answer, Stop> {
        self.engine.decide(query, budget)
    }

    fn depth_bound(&self, size: u64) -> Option<u64> {
        self.engine.depth_bound(size)
    }

    fn promises(&self) -> &[Evidence] {
        self.engine.promises()
    }
}

impl fmt::Debug for Mutant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}
