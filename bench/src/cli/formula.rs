//! The one formula of `prove` and `shrink`.

use std::path::Path;

use liel_engine::{Formula, Logic};

use super::input::ReadingArgs;
use super::terminal;
use crate::error::Result;
use crate::problems::input;

#[derive(clap::Args)]
pub(super) struct FormulaArgs {
    /// The formula or sequent, a file with one problem, or - for standard input
    formula: String,

    #[command(flatten)]
    reading: ReadingArgs,
}

impl FormulaArgs {
    pub(super) fn read(&self, logic: Logic) -> Result<Formula> {
        let (reading, notes) = (self.reading.reading()?, terminal::notes());
        Ok(input::read_single(&self.formula, logic, &reading, &notes)?)
    }

    /// The problem file, if the argument names one.
    pub(super) fn file(&self) -> Option<&Path> {
        input::named_file(&self.formula)
    }
}
