//! Test and measure decision procedures for intuitionistic epistemic logic.
//!
//! This crate is the `liel` command. [`main_with`] runs it with engines of your own, and
//! [`check_certificate`] verifies what `liel prove --format json` wrote. Formulas, engines and
//! checkers are in [`liel_engine`], and the generator is in [`liel_gen`].
//!
//! A cross-validation in small, which is what `liel run` does on every core:
//!
//! ```
//! use liel_engine::{Budget, Engine, Liel, Logic, Query, Riel, check};
//! use liel_gen::{Generator, Profile, Settings};
//!
//! let generator = Generator::new(Settings::new(Logic::Iel, Profile::Mixed))?;
//! for sample in generator.iter().take(1000) {
//!     let query = Query::formula(Logic::Iel, &sample.formula);
//!     let liel = Liel.decide(&query, &mut Budget::unlimited())?;
//!     let riel = Riel.decide(&query, &mut Budget::unlimited())?;
//!     assert_eq!(liel.verdict, riel.verdict);
//!     match (liel.proof, riel.refutation) {
//!         (Some(proof), None) => check::proof(&query, &proof)?,
//!         (None, Some(refutation)) => check::refutation(&query, &refutation)?,
//!         _ => unreachable!("a formula has a proof or a refutation"),
//!     }
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// These macros panic on a closed pipe or a full disk; `terminal` does not.
#![deny(clippy::print_stdout, clippy::print_stderr)]

mod certificate;
mod cli;
mod error;
mod export;
mod input;
mod interrupt;
mod judge;
mod markup;
mod provers;
mod record;
mod registry;
mod report;
mod runner;
mod select;
mod show;
mod shrink;
mod source;
mod terminal;

use std::process::ExitCode;
use std::sync::Arc;

use liel_engine::Engine;

pub use certificate::{CertificateError, Certified, check_certificate};
#[doc(hidden)]
pub use input::fuzz::read_as_every_kind;

/// Runs the `liel` command line on this process's arguments.
pub fn main() -> ExitCode {
    main_with([])
}

/// Runs the `liel` command line with more engines.
///
/// Each can be chosen by its name, and without `--engines` they run beside the default ones.
pub fn main_with(engines: impl IntoIterator<Item = Arc<dyn Engine>>) -> ExitCode {
    error::exit_code(cli::main(engines))
}

/// For the benchmarks, and not part of the stable API: `liel run` with these flags, with the CSV
/// going to `sink` and nothing shown. Returns the number of formulas.
#[doc(hidden)]
pub fn run_into(
    flags: &[&str],
    sink: &mut dyn std::io::Write,
) -> Result<u64, Box<dyn std::error::Error>> {
    Ok(cli::run_into(flags, sink)?)
}
