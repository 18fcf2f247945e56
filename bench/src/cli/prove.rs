//! `liel prove`: one formula, with its proof or countermodel.

use std::path::{Path, PathBuf};

use liel_engine::check::Stopped;
use liel_engine::{Answer, Budget, Engine, Query, Stop, Verdict};

use super::exit::Exit;
use super::flags::{LimitArgs, OracleArg};
use super::formula::FormulaArgs;
use super::logic::LogicArg;
use super::{report, terminal};
use crate::error::{Error, Result};
use crate::judge::evidence::{Checked, Rejection};
use crate::judge::registry::Registry;
use crate::judge::{certificate, evidence};
use crate::report::show::{self, Finding, Wrapping};

const AFTER_HELP: &str = "\
Examples:
  liel prove 'K p -> ~~p'
  liel prove --logic iel- --out model.svg 'K p -> ~~p'
  liel prove --engine riel --standalone --out refutation.tex 'K p -> p'
  liel prove --bare --out figure.tex 'K (p -> q), K p |- K q'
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
    #[arg(long, value_name = "NAME", default_value = "liel")]
    #[arg(help_heading = "Engines")]
    engine: String,

    #[command(flatten)]
    oracle: OracleArg,

    /// Accept any countermodel, not only one of minimal depth
    #[arg(long, help_heading = "Engines")]
    any_model: bool,

    /// How to write the evidence [default: by the extension of --out, else text]
    #[arg(long, value_enum, ignore_case = true)]
    format: Option<Format>,

    /// Write to this file, and not to standard output
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,

    /// Show only this piece, where the engine gives both
    #[arg(long, value_name = "PIECE", value_enum, ignore_case = true)]
    only: Option<Piece>,

    /// Refuse to show more sequents or worlds [default: 500, and 50 worlds in a picture]
    #[arg(long, value_name = "N")]
    max_nodes: Option<usize>,

    /// Write a whole document, and not a file for \input
    #[arg(long, help_heading = "LaTeX")]
    standalone: bool,

    /// Write the tree or picture alone, as one box for your own figure
    #[arg(long, conflicts_with = "standalone", help_heading = "LaTeX")]
    bare: bool,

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

const EXTENSIONS: [(&str, Format); 7] = [
    ("txt", Format::Text),
    ("json", Format::Json),
    ("tex", Format::Latex),
    ("tikz", Format::Latex),
    ("dot", Format::Dot),
    ("gv", Format::Dot),
    ("svg", Format::Svg),
];

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Piece {
    /// The proof or refutation
    #[value(alias = "tree")]
    Derivation,
    /// The countermodel
    Model,
}

impl Args {
    fn out(&self) -> Option<&Path> {
        self.out.as_deref().filter(|&out| out != Path::new("-"))
    }

    /// The format on which `--format` and `--out` agree.
    fn format(&self) -> Result<Format> {
        let Some((out, extension)) = self.out().and_then(|out| Some((out, out.extension()?)))
        else {
            return Ok(self.format.unwrap_or(Format::Text));
        };
        let known = EXTENSIONS
            .iter()
            .find(|it| extension.eq_ignore_ascii_case(it.0));
        let (out, extension) = (out.display(), extension.display());
        match known {
            Some(&(_, format)) if self.format.is_none_or(|it| it == format) => Ok(format),
            Some(_) => Err(Error::usage(format!(
                "{out}: .{extension} stands for another format than --format names"
            ))),
            None => Err(Error::usage(format!(
                "{out}: cannot write .{extension}; use one of .{}",
                EXTENSIONS.map(|it| it.0).join(", .")
            ))),
        }
    }

    fn wrapping(&self) -> Wrapping {
        match (self.bare, self.standalone) {
            (true, _) => Wrapping::Bare,
            (_, true) => Wrapping::Document,
            _ => Wrapping::Headings,
        }
    }
}

pub(super) fn run(args: Args, registry: &Registry) -> Result<Exit> {
    let format = args.format()?;
    if args.wrapping() != Wrapping::Headings && format != Format::Latex {
        let flag = if args.bare { "--bare" } else { "--standalone" };
        return Err(Error::usage(format!("{flag} needs --format latex")));
    }
    if args.only.is_some() && format == Format::Json {
        return Err(Error::usage(
            "a certificate holds all the evidence: leave out --only",
        ));
    }
    if let Some(out) = args.out() {
        report::refuse_to_overwrite_a_run(out)?;
    }
    let logic = args.logic.logic;
    let formula = args.formula.read(logic)?;
    let engine = registry.get(&args.engine, &args.oracle.settings())?;

    let mut query = Query::formula(logic, &formula);
    query.minimal = !args.any_model;
    let mut budget = Budget::new(args.limits.limits());
    let answer = decide(&*engine, &query, &mut budget)?;
    let verdict = answer.verdict;
    let (mut answer, unchecked) = match checked_part(answer, &query, &mut budget) {
        Ok((_, Some(Stopped::Interrupted))) => return Err(Error::Interrupted),
        Ok(checked) => checked,
        Err(flaw) => {
            let engine = engine.name();
            terminal::note(format_args!(
                "rejected: {engine} says {verdict}, but: {flaw}"
            ));
            return Ok(Exit::Found);
        }
    };
    if let Some(why) = unchecked {
        terminal::note(format_args!(
            "{} says {verdict}, but {why}: raise it, or try --any-model or another --engine",
            engine.name()
        ));
    }
    let evidence = evidence::describe(&answer);
    answer.model = answer.model.as_ref().map(show::renumber);
    match args.only {
        Some(Piece::Derivation) if answer.refutation.is_some() => answer.model = None,
        Some(Piece::Model) if answer.model.is_some() => answer.refutation = None,
        _ => {}
    }

    let finding = Finding {
        query: &query,
        formula: formula.root(),
        answer: &answer,
        evidence: &evidence,
        unchecked,
        most_nodes: args.max_nodes,
    };
    if let Some(remark) = finding.without_picture().filter(|_| args.bare) {
        return Err(Error::usage(format!(
            "{}\n{remark} So there is no tree or picture for --bare.",
            finding.headline()
        )));
    }
    let shown = match format {
        Format::Text => finding.text(),
        Format::Latex => finding.latex(args.wrapping()),
        Format::Dot => finding.dot(),
        Format::Svg => finding.svg(),
        Format::Json => {
            if evidence.is_empty() {
                terminal::note(
                    "there is no checked evidence, so `liel check` will not accept this",
                );
            }
            let json = certificate::write(logic, &formula, engine.name(), &answer);
            Ok(json.map_err(Error::other)?)
        }
    };
    // The verdict is seen even if the evidence goes to a file, or nowhere.
    if args.out().is_some() || (shown.is_err() && format == Format::Text) {
        terminal::print(finding.headline() + "\n")?;
    }
    let shown = shown.map_err(|too_large| {
        Error::usage(format!(
            "the formula is {verdict}, but the evidence is too large to read: {too_large}, \
             or use --format json and `liel check`"
        ))
    })?;
    match args.out() {
        Some(out) => report::write(out, &shown)?,
        None => terminal::print(shown)?,
    }
    Ok(Exit::Done)
}

/// The engine's answer, which at a limit is `unknown`.
fn decide(engine: &dyn Engine, query: &Query<'_>, budget: &mut Budget) -> Result<Answer> {
    match engine.decide(query, budget) {
        Ok(answer) => Ok(answer),
        Err(stop @ (Stop::Timeout | Stop::Steps | Stop::Memory)) => {
            terminal::note(format_args!(
                "{stop}: raise it, or try --any-model or another --engine"
            ));
            Ok(Answer::new(Verdict::Unknown))
        }
        Err(Stop::Interrupted) => Err(Error::Interrupted),
        Err(failure) => Err(Error::other(failure)),
    }
}

/// What the checkers accept of an answer. If they give up, that is the bare verdict, with the cause.
fn checked_part(
    mut answer: Answer,
    query: &Query<'_>,
    budget: &mut Budget,
) -> Result<(Answer, Option<Stopped>), Rejection> {
    let Checked {
        minimal, stopped, ..
    } = evidence::verify(query, &answer, budget)?;
    answer.minimal = minimal;
    if stopped.is_some() {
        answer = Answer::new(answer.verdict);
    }
    Ok((answer, stopped))
}
