//! `liel merge`

use std::path::PathBuf;

use super::exit::Exit;
use super::run;
use super::summary::Summary;
use super::terminal;
use crate::error::{Error, Result};
use crate::notes::Notes;
use crate::run::record::{self, Existing};

const EXAMPLES: &str = "\
Example:
  liel run --shard 0/2 --out part-0.csv
  liel run --shard 1/2 --out part-1.csv
  liel merge part-*.csv --out whole.csv";

/// Join the shards of a run into one CSV and manifest
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Every shard's CSV, in any order, each with its manifest beside it
    #[arg(value_name = "CSV", required = true)]
    shards: Vec<PathBuf>,

    /// The CSV to write
    #[arg(long, value_name = "FILE")]
    out: PathBuf,

    /// Overwrite the CSV and its manifest
    #[arg(long)]
    force: bool,

    /// Exit with 1 unless every row is `agree`, no engine had an error, and every verdict was checked
    #[arg(long)]
    strict: bool,
}

pub(super) fn run(args: Args) -> Result<Exit> {
    if run::is_stream(&args.out) {
        return Err(Error::usage(
            "merge writes a manifest too, so --out must be a file",
        ));
    }
    let existing = if args.force {
        Existing::Replace
    } else {
        Existing::Refuse
    };
    let warnings = Notes::to(|text| terminal::note(format_args!("warning: {text}")));
    let recorder = record::merge(&args.shards, &args.out, existing, &warnings)?;
    terminal::note(Summary::new(&recorder, None));
    run::name_files(&recorder);
    Ok(run::exit(&recorder, args.strict))
}
