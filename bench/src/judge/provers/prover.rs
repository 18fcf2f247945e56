//! An external prover as an [`Engine`]. It only reads an answer; the judge weighs it.

use std::path::{Path, PathBuf};

use liel_engine::{Answer, Budget, Engine, Id, Logic, Query, Sequent, Stop, Verdict};
use regex_lite::Regex;

use super::entry::{Entry, EntryError, FORMULA};
use super::pool::{Pool, failed};
use super::supervisor::{Job, MAX_OUTPUT, Report};
use crate::problems::export;

pub struct Prover {
    entry: Entry,
    logic: Logic,
    command: Vec<String>,
    folder: PathBuf,
    valid: Regex,
    invalid: Regex,
    supervisors: Pool,
}

/// Why a call gave no verdict.
#[derive(Debug, thiserror::Error)]
enum Failure {
    #[error("an external prover takes a formula, not a sequent")]
    Sequent,
    #[error("it could not be run: {0}")]
    NotRun(String),
    #[error("it wrote more than {} MiB", MAX_OUTPUT >> 20)]
    Flood,
    #[error("its output matches {matches} ({status}) and ends {tail:?}")]
    Unclear {
        matches: &'static str,
        status: String,
        tail: String,
    },
}

impl Prover {
    /// The prover of an entry whose file lies in `folder`.
    pub fn new(entry: Entry, folder: &Path) -> Result<Self, EntryError> {
        entry.check_input()?;
        let [valid, invalid] = entry.patterns()?;
        Ok(Prover {
            logic: entry.own_logic()?,
            command: entry.command(folder)?,
            folder: folder.to_owned(),
            valid,
            invalid,
            supervisors: Pool::default(),
            entry,
        })
    }

    /// The formula to ask, in the prover's syntax.
    fn question(&self, query: &Query<'_>) -> Result<String, Stop> {
        let goal = query.goal.delta.iter().next();
        let goal = goal.filter(|&goal| query.goal == Sequent::goal(goal));
        let mut goal = goal.ok_or_else(|| failed(Failure::Sequent))?;
        let mut terms = query.terms.clone();
        if (self.logic, query.logic) == (Logic::IelMinus, Logic::Iel) {
            let known_falsehood = terms.k(Id::FALSE);
            let seriality = terms.not(known_falsehood);
            goal = terms.imp(seriality, goal);
        }
        export::capped(&terms, goal, &self.entry.notation(&terms)).map_err(failed)
    }

    fn verdict(&self, output: &str, status: String) -> Result<Verdict, Failure> {
        let matches = match (self.valid.is_match(output), self.invalid.is_match(output)) {
            (true, false) => return Ok(Verdict::Valid),
            (false, true) => return Ok(Verdict::Invalid),
            (true, true) => "both patterns",
            (false, false) => "neither pattern",
        };
        let output = output.trim_end();
        let start = output.char_indices().nth_back(200).map_or(0, |(i, _)| i);
        Err(Failure::Unclear {
            matches,
            status,
            tail: output[start..].to_owned(),
        })
    }
}

impl Engine for Prover {
    fn name(&self) -> &str {
        &self.entry.name
    }

    fn decide(&self, query: &Query<'_>, budget: &mut Budget) -> Result<Answer, Stop> {
        let formula = self.question(query)?;
        let syntax = self.entry.syntax;
        let job = Job {
            command: self
                .command
                .iter()
                .map(|word| word.replace(FORMULA, &formula))
                .collect(),
            folder: self.folder.clone(),
            file_name: format!("problem.{}", syntax.extension()),
            problem: match &self.entry.template {
                Some(template) => template.replace(FORMULA, &formula),
                None => syntax.file(&formula, "problem", self.logic, None),
            },
            memory: budget.limits().memory,
        };
        match self.supervisors.run(&job, budget)? {
            Report::Ended { output, status } => self.verdict(&output, status).map(Answer::new),
            Report::Memory => return Err(Stop::Memory),
            Report::Flood => Err(Failure::Flood),
            Report::NotRun(reason) => Err(Failure::NotRun(reason)),
        }
        .map_err(failed)
    }
}
