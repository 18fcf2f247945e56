//! `liel gen`

use std::fmt::Write;

use rayon::prelude::*;

use super::run::DEFAULT_COUNT;
use crate::error::{Exit, Result};
use crate::select::SelectArgs;
use crate::source::Source;
use crate::terminal;

/// Formulas are made in parallel in rounds of at most so many, and of about so many bytes.
const ROUND: u64 = 1 << 14;
const ROUND_BYTES: u64 = 4 << 20;

const EXAMPLES: &str = "\
Examples:
  liel gen --count 10
  liel gen --profile hard --size 20 --vars 4 --count 5000 > hard.txt
  liel gen --profile exhaustive --size 0..2 --vars 2";

/// Print the formulas that `run` would decide, one a line
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    #[command(flatten)]
    select: SelectArgs,
}

pub(super) fn run(args: Args) -> Result<Exit> {
    let source = args.select.open(DEFAULT_COUNT)?;
    print_lines(&*source)?;
    Ok(Exit::Done)
}

fn print_lines(source: &dyn Source) -> Result<()> {
    let (mut start, mut round) = (0, 1);
    while start < source.count() {
        round = round.min(source.count() - start);
        let pieces: Vec<String> = (start..start + round)
            .into_par_iter()
            .try_fold(String::new, |mut lines, index| {
                let formula = source.problem(index)?.formula;
                writeln!(lines, "{formula}").expect("a string takes any text");
                Ok(lines)
            })
            .collect::<Result<_>>()?;
        pieces.iter().try_for_each(terminal::print)?;
        start += round;
        let bytes: usize = pieces.iter().map(String::len).sum();
        round = (round * ROUND_BYTES / bytes as u64).clamp(1, ROUND.min(2 * round));
    }
    Ok(())
}
