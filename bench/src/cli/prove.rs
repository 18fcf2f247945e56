//! `liel prove`: one formula, with its proof or countermodel.

use liel_engine::{Budget, Formula, Query, Stop, Verdict};

use super::flags::{LimitArgs, LogicArg};
use crate::certificate;
use crate::error::{Error, Exit, Result};
use crate::registry::{EngineSettings, Registry};
use crate::terminal;

/// Decide one formula, and show the evidence
#[derive(clap::Args)]
pub(super) struct Args {
    /// The formula
    formula: String,

    #[command(flatten)]
    logic: LogicArg,

    /// The engine
    #[arg(long, value_name = "NAME", default_value = "liel")]
    engine: String,

    #[arg(long, default_value = "json", value_parser = ["json"])]
    format: String,

    #[command(flatten)]
    limits: LimitArgs,
}

pub(super) fn run(args: Args, registry: &Registry) -> Result<Exit> {
    let logic = args.logic.logic;
    let formula: Formula = args.formula.parse().map_err(Error::other)?;
    let engine = registry.get(&args.engine, &EngineSettings::default())?;
    let query = Query::formula(logic, &formula);
    let answer = match engine.decide(&query, &mut Budget::new(args.limits.limits())) {
        Ok(answer) => answer,
        Err(Stop::Timeout) => liel_engine::Answer::new(Verdict::Unknown),
        Err(stop) => return Err(Error::other(stop)),
    };
    certificate::verify(&query, &answer).map_err(Error::other)?;
    let json = certificate::write(logic, &formula, engine.name(), &answer).map_err(Error::other)?;
    terminal::print(json)?;
    Ok(Exit::Done)
}
