//! `liel prove`: one formula, with its proof or countermodel.

use liel_engine::{Answer, Budget, Query, Stop, Verdict};

use super::exit::Exit;
use super::flags::{LimitArgs, OracleArg};
use super::formula::FormulaArgs;
use super::logic::LogicArg;
use super::terminal;
use crate::error::{Error, Result};
use crate::judge::evidence::Checked;
use crate::judge::registry::Registry;
use crate::judge::{certificate, evidence};
use crate::report::show::{self, Finding};

const AFTER_HELP: &str = "\
Examples:
  liel prove 'K p -> ~~p'
  liel prove --logic iel- --format svg 'K p -> ~~p' > model.svg
  liel prove --engine riel --format latex --standalone 'K p -> p' > refutation.tex
  liel prove --format json 'K K p -> K p' | liel check -";

/// Decide one formula, and show its checked proof or countermodel
#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub(super) struct Args {
    #[command(flatten)]
    formula: FormulaArgs,

    #[command(flatten)]
    logic: LogicArg,

    /// One of liel, riel, sat, oracle, piel and pr
    #[arg(
        long,
        value_name = "NAME",
        default_value = "liel",
        help_heading = "Engines"
    )]
    engine: String,

    #[command(flatten)]
    oracle: OracleArg,

    /// Accept any countermodel, not only one of minimal depth
    #[arg(long, help_heading = "Engines")]
    any_model: bool,

    /// How to write the evidence
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,

    /// Write LaTeX as a whole document, and not for \input
    #[arg(long)]
    standalone: bool,

    /// Refuse to show more sequents or worlds [default: 500, and 50 worlds in a picture]
    #[arg(long, value_name = "N")]
    max_nodes: Option<usize>,

    #[command(flatten)]
    limits: LimitArgs,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    /// An indented tree, or a table of worlds
    Text,
    /// A certificate for `liel check`
    Json,
    /// The paper's notation, and TikZ
    #[value(alias = "tex", alias = "tikz")]
    Latex,
    /// For Graphviz
    Dot,
    /// A picture
    Svg,
}

pub(super) fn run(args: Args, registry: &Registry) -> Result<Exit> {
    if args.standalone && args.format != Format::Latex {
        return Err(Error::usage("--standalone needs --format latex"));
    }
    let logic = args.logic.logic;
    let formula = args.formula.read(logic)?;
    let engine = registry.get(&args.engine, &args.oracle.settings())?;

    let mut query = Query::formula(logic, &formula);
    query.minimal = !args.any_model;
    let mut budget = Budget::new(args.limits.limits());
    let mut answer = match engine.decide(&query, &mut budget) {
        Ok(answer) => answer,
        Err(stop @ (Stop::Timeout | Stop::Steps | Stop::Memory)) => {
            terminal::note(format_args!(
                "{stop}: raise it, or try --any-model or another --engine"
            ));
            Answer::new(Verdict::Unknown)
        }
        Err(Stop::Interrupted) => return Err(Error::Interrupted),
        Err(failure) => return Err(Error::other(failure)),
    };
    let evidence = match evidence::verify(&query, &answer, &mut budget) {
        Ok(Checked {
            stopped: Some(why), ..
        }) => {
            terminal::note(format_args!(
                "{} says {}, but {why}",
                engine.name(),
                answer.verdict
            ));
            answer = Answer::new(answer.verdict);
            Vec::new()
        }
        Ok(_) => evidence::describe(&answer),
        Err(flaw) => {
            let (engine, verdict) = (engine.name(), answer.verdict);
            terminal::note(format_args!(
                "rejected: {engine} says {verdict}, but: {flaw}"
            ));
            return Ok(Exit::Found);
        }
    };
    answer.model = answer.model.as_ref().map(show::renumber);

    let finding = Finding {
        query: &query,
        formula: formula.root(),
        answer: &answer,
        evidence: &evidence,
        most_nodes: args.max_nodes,
    };
    let shown = match args.format {
        Format::Text => finding.text(),
        Format::Latex => finding.latex(args.standalone),
        Format::Dot => finding.dot(),
        Format::Svg => finding.svg(),
        Format::Json => {
            if evidence.is_empty() {
                terminal::note(
                    "the engine gives no evidence, so `liel check` will not accept this",
                );
            }
            let json = certificate::write(logic, &formula, engine.name(), &answer);
            Ok(json.map_err(Error::other)?)
        }
    };
    match shown {
        Ok(shown) => terminal::print(shown).map(|()| Exit::Done),
        Err(too_large) => {
            if args.format == Format::Text {
                terminal::print(finding.headline() + "\n")?;
            }
            Err(Error::usage(format!(
                "the formula is {}, but the evidence is too large to read: {too_large}, \
                 or use --format json and `liel check`",
                answer.verdict
            )))
        }
    }
}
