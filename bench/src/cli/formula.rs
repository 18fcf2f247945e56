//! The one formula of `prove` and `shrink`.

use std::path::Path;

use liel_engine::{Formula, Logic};

use super::terminal;
use crate::error::Result;
use crate::problems::input;

#[derive(clap::Args)]
pub(super) struct FormulaArgs {
    /// The formula, or - to read it from standard input
    formula: String,
}

impl FormulaArgs {
    pub(super) fn read(&self, logic: Logic) -> Result<Formula> {
        let text = match self.formula.as_str() {
            "-" => &input::read_text(Path::new("-"), &terminal::notes())?,
            text => text,
        };
        Ok(input::parse_argument(text.trim_end(), logic)?)
    }
}
