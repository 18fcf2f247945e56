//! Reads a run in one pass, and keeps only what the tables and plots need.

mod error;
mod members;
mod pairs;
mod rows;
mod times;
mod verdicts;

use std::path::Path;

use liel_engine::Logic;

pub(super) use self::error::Fault;
pub(super) use self::members::{Member, Members};
pub(super) use self::pairs::{Pair, Point};
pub(super) use self::rows::Rows;
pub(super) use self::times::Times;
pub(super) use self::verdicts::{Crossing, Verdicts};
use super::Options;
use crate::error::Result;
use crate::judge::{Outcome, Status};
pub(super) use crate::run::record::Record;
use crate::run::record::{Keep, Manifest, Totals};
use crate::text::logic_title;

/// What is kept of one CSV and its manifest.
pub(super) struct Run {
    pub(super) label: String,
    pub(super) logics: Vec<Logic>,
    pub(super) engines: Vec<String>,
    pub(super) manifest: Option<Manifest>,
    pub(super) warnings: Vec<String>,
    pub(super) totals: Totals,
    /// None for a run that has not kept all its rows.
    pub(super) detail: Option<Detail>,
    pub(super) timeout: Option<Timeout>,
    /// The first rows of each status that is not `agree`.
    pub(super) disagreements: Vec<Record>,
    pub(super) undecided: Vec<Record>,
}

/// What only the rows can tell.
pub(super) struct Detail {
    /// For each engine, its times on the formulas that it decided.
    pub(super) times: Vec<Times>,
    pub(super) pairs: Vec<Pair>,
    pub(super) members: Members,
}

/// The time limit in nanoseconds.
#[derive(Clone, Copy)]
pub(super) enum Timeout {
    Known(u64),
    /// The shortest time after which an engine was stopped.
    Seen(u64),
}

impl Run {
    pub(super) fn read(
        path: &Path,
        label: String,
        options: &Options,
        mut verdicts: Option<&mut Verdicts>,
    ) -> Result<Run> {
        let mut rows = Rows::open(path)?;
        let engines = rows.engines.len();
        let mut detail = rows.keeps_all().then(|| Detail {
            times: vec![Times::default(); engines],
            pairs: Pair::all(engines),
            members: Members::default(),
        });
        let mut totals = Totals::new(engines);
        let (mut logics, mut disagreements, mut undecided) = (Vec::new(), Vec::new(), Vec::new());
        let mut shortest_timeout = None;

        while let Some(record) = rows.next()? {
            totals.add(&record.row);
            if !logics.contains(&record.logic) {
                logics.push(record.logic);
            }
            let list = match record.row.status {
                Status::Agree => None,
                Status::Disagree => Some(&mut disagreements),
                Status::Undecided => Some(&mut undecided),
            };
            if let Some(list) = list.filter(|list| list.len() < options.most_rows) {
                list.push(record.excerpt());
            }
            let stopped = (record.row.attempts.iter()).filter(|a| a.outcome == Outcome::Timeout);
            let times = stopped.map(|attempt| attempt.ns).filter(|&ns| ns > 0);
            shortest_timeout = times.chain(shortest_timeout).min();
            if let Some(detail) = &mut detail {
                detail.add(record);
                verdicts
                    .iter_mut()
                    .for_each(|verdicts| verdicts.add(record));
            }
        }

        if let Some(manifest) = &rows.manifest {
            if manifest.settings.keep == Keep::Problems {
                totals = manifest.totals.clone();
            }
            if logics.is_empty() {
                logics.extend(Logic::from_name(&manifest.settings.logic));
            }
        }
        let recorded = rows.manifest.as_ref().and_then(|m| m.settings.timeout_ns);
        let known = options.timeout.or(recorded).map(Timeout::Known);
        Ok(Run {
            label,
            logics,
            engines: rows.engines,
            manifest: rows.manifest,
            warnings: rows.warnings,
            totals,
            detail,
            timeout: known.or(shortest_timeout.map(Timeout::Seen)),
            disagreements,
            undecided,
        })
    }

    /// The logic, as the paper writes it.
    pub(super) fn logic(&self) -> String {
        let titles = self.logics.iter().map(|logic| logic_title(logic.name()));
        titles.collect::<Vec<_>>().join(", ")
    }

    /// A caption that names the run.
    pub(super) fn caption(&self, what: &str) -> String {
        format!("{what} ({}, {})", self.label, self.logic())
    }
}

impl Detail {
    fn add(&mut self, record: &Record) {
        for (times, attempt) in self.times.iter_mut().zip(&record.row.attempts) {
            if attempt.outcome.is_decided() {
                times.add(attempt.ns);
            }
        }
        self.pairs.iter_mut().for_each(|pair| pair.add(record));
        self.members.add(record);
    }
}
