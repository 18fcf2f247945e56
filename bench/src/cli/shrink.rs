//! `liel shrink`, and the shrinking with which a run ends.

use std::collections::HashSet;
use std::path::Path;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::parser::ValueSource;
use clap::{Args as _, CommandFactory};
use liel_engine::{Formula, Verdict};
use rayon::prelude::*;

use super::flags::{EngineArgs, LogicArg};
use super::{Cli, values};
use crate::error::{Error, Exit, Result};
use crate::record::Finding;
use crate::registry::Registry;
use crate::runner::Runner;
use crate::shrink::{Reduction, Replay, Witness, shrink};
use crate::{input, interrupt, terminal};

/// The time that a run gives to each disagreement that it shrinks.
const TIME_IN_A_RUN: Duration = Duration::from_secs(10);

const AFTER_HELP: &str = "\
Examples:
  liel shrink --engines liel,oracle 'K (p | q) -> K p | K q'
  liel shrink --logic ipc --provers provers.toml --engines liel,mine - < formula.txt

The shrunk formula goes to standard output. Exit status: 1 if the engines disagree, 0 if not.";

/// Reduce a formula on which engines disagree to a locally minimal one
#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub(super) struct Args {
    /// The formula, or - to read it from standard input
    formula: String,

    #[command(flatten)]
    logic: LogicArg,

    /// The verdict that the formula should have
    #[arg(long, value_name = "VERDICT", value_parser = verdict())]
    expected: Option<Verdict>,

    /// Stop shrinking after this long, and give the smallest formula so far
    #[arg(long, value_name = "TIME", default_value = "5m", value_parser = values::duration)]
    duration: Duration,

    #[command(flatten)]
    engines: EngineArgs,
}

fn verdict() -> impl TypedValueParser<Value = Verdict> {
    PossibleValuesParser::new(["valid", "invalid"]).map(|name| match name.as_str() {
        "valid" => Verdict::Valid,
        _ => Verdict::Invalid,
    })
}

pub(super) fn run(args: Args, registry: &Registry) -> Result<Exit> {
    let logic = args.logic.logic;
    let panel = args.engines.panel(logic, registry)?;
    let text = match args.formula.as_str() {
        "-" => input::read_text(Path::new("-"))?,
        _ => args.formula,
    };
    let formula = input::parse_argument(text.trim_end(), logic)?;
    interrupt::catch();
    let judgement = panel.examine(&formula, args.expected)?;
    let Some(witness) = shrink(&panel, &formula, args.expected, &judgement, args.duration)? else {
        let answers = panel.engines.iter().zip(&judgement.attempts);
        let answers =
            answers.map(|(engine, it)| format!("{}: {}", engine.name(), it.outcome.name()));
        let answers = answers.collect::<Vec<_>>().join(", ");
        terminal::note(format_args!(
            "No disagreement, so nothing to shrink ({answers})."
        ));
        for (engine, reason) in &judgement.failures {
            terminal::note(format_args!(
                "The error of {}: {reason}",
                panel.engines[*engine].name()
            ));
        }
        return Ok(Exit::Done);
    };
    terminal::note(describe("The formula", &formula, &witness, &replay()));
    match terminal::print(format_args!("{}\n", witness.formula)) {
        Err(error) if !error.is_closed_pipe() => Err(error),
        _ if interrupt::raised() => Err(Error::Interrupted),
        _ => Ok(Exit::Found),
    }
}

/// Shrinks the disagreements that a run has kept, and shows each distinct result. One that cannot
/// be shrunk now, as after Ctrl-C, gets the command that will do it.
pub(super) fn findings(runner: &Runner, findings: &[Finding]) -> Result<()> {
    if findings.is_empty() {
        return Ok(());
    }
    let (panel, replay) = (&runner.panel, replay());
    let report = |finding: &Finding| {
        let problem = runner.source.problem(finding.index)?;
        let (formula, expected) = (&problem.formula, problem.expected);
        let subject = format!("Formula {}", finding.index);
        let judged = (!interrupt::raised()).then(|| panel.examine(formula, expected));
        let witness = judged.and_then(|judgement| {
            shrink(panel, formula, expected, &judgement.ok()?, TIME_IN_A_RUN).ok()?
        });
        Ok(match witness {
            Some(witness) => (
                describe(&subject, formula, &witness, &replay),
                witness.formula,
            ),
            None => {
                let command = replay.command(panel, formula, expected);
                let why = if interrupt::raised() {
                    "was not shrunk"
                } else {
                    "showed no disagreement a second time"
                };
                (
                    format!("{subject} {why}. To replay:\n  {command}"),
                    problem.formula,
                )
            }
        })
    };
    let reports: Result<Vec<_>> = runner
        .pool
        .install(|| findings.par_iter().map(report).collect());
    let mut shown = HashSet::new();
    for (report, formula) in reports? {
        if shown.insert(formula) {
            terminal::note(format_args!("\n{report}"));
        }
    }
    Ok(())
}

fn describe(subject: &str, original: &Formula, witness: &Witness, replay: &Replay) -> String {
    let (before, after) = (original.size(), witness.formula.size());
    let (result, expected) = match witness.reduction {
        Reduction::Minimal if before == after => (format!("is locally minimal, at size {after}"), None),
        Reduction::Minimal => (format!("shrinks from size {before} to {after}"), None),
        Reduction::Partial => (format!("shrinks from size {before} to {after}, and perhaps further"), None),
        Reduction::Expected(verdict) => (
            "cannot be shrunk: the engines contradict only the expected verdict, which may be wrong".into(),
            Some(verdict),
        ),
    };
    let command = replay.command(&witness.panel, &witness.formula, expected);
    format!(
        "{subject} {result}.\n  {}\nTo replay:\n  {command}",
        witness.disagreement
    )
}

/// Copies the engines' flags from this process's arguments, so that a replay has all of them.
fn replay() -> Replay {
    let matches = Cli::command().get_matches();
    let (_, given) = matches.subcommand().expect("a subcommand is running");
    let mut flags = Vec::new();
    for arg in EngineArgs::augment_args(clap::Command::default()).get_arguments() {
        let id = arg.get_id().as_str();
        if id == "engines" || given.value_source(id) != Some(ValueSource::CommandLine) {
            continue;
        }
        for value in given.get_raw(id).into_iter().flatten() {
            flags.extend(arg.get_long().map(|long| format!("--{long}")));
            if arg.get_action().takes_values() {
                flags.push(value.to_string_lossy().into_owned());
            }
        }
    }
    let program = std::env::args_os().next().unwrap_or_else(|| "liel".into());
    Replay {
        program: program.to_string_lossy().into_owned(),
        flags,
    }
}
