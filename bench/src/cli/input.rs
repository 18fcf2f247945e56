//! The flags that name problem files, and say how to read them.

use std::path::PathBuf;

use liel_engine::Logic;

use super::terminal;
use crate::error::Result;
use crate::problems::input::{Input, Options};

#[derive(Clone, Debug, Default, clap::Args)]
pub(crate) struct InputArgs {
    /// Read problems from files, folders or `-` (standard input): lists, CSV, TPTP, JTabWb
    #[arg(long, value_name = "PATH", num_args = 1.., help_heading = "Files")]
    pub input: Vec<PathBuf>,

    /// Count the formulas and files that cannot be read, and go on without them
    #[arg(long, requires = "input", help_heading = "Files")]
    pub skip_bad: bool,
}

impl InputArgs {
    pub fn is_given(&self) -> bool {
        !self.input.is_empty()
    }

    pub fn read(&self, logic: Logic) -> Result<Input> {
        let options = Options {
            skip_bad: self.skip_bad,
        };
        Ok(Input::read(
            &self.input,
            logic,
            &options,
            &terminal::notes(),
        )?)
    }
}
