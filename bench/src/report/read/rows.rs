//! The rows of a run's CSV, held against its manifest if it has one.

use std::fs;
use std::path::{Path, PathBuf};

use csv::StringRecord;
use liel_engine::{Logic, Verdict};

use super::Fault;
use super::cells::Columns;
use crate::error::{Error, Result};
use crate::input::Table;
use crate::markup::shorten;
use crate::record::{Keep, Manifest, Outcome, Row, Shard, Status};

/// The columns without which a file is not the CSV of a run.
const REQUIRED: [&str; 6] = ["formula", "verdict", "status", "index", "logic", "size"];

/// More of a formula than any table shows.
const EXCERPT: usize = 500;

/// One row.
#[derive(Clone)]
pub(in crate::report) struct Record {
    pub(in crate::report) row: Row,
    pub(in crate::report) name: String,
    pub(in crate::report) logic: Logic,
    pub(in crate::report) formula: String,
    pub(in crate::report) expected: Option<Verdict>,
    pub(in crate::report) problem: String,
}

/// Whether this is a verdict.
pub(in crate::report) fn decided(outcome: Outcome) -> bool {
    matches!(outcome, Outcome::Valid | Outcome::Invalid)
}

impl Record {
    /// The formula, or only its beginning where a name tells which problem this is.
    pub(in crate::report) fn formula_in_brief(&self) -> String {
        shorten(
            &self.formula,
            if self.name.is_empty() { EXCERPT } else { 36 },
        )
    }

    /// A copy whose size is bounded, however long the formula.
    pub(in crate::report) fn excerpt(&self) -> Record {
        let cut = |text: &str| text.chars().take(EXCERPT).collect();
        Record {
            row: self.row.clone(),
            name: cut(&self.name),
            formula: cut(&self.formula),
            problem: cut(&self.problem),
            ..*self
        }
    }
}

pub(in crate::report) struct Rows {
    path: PathBuf,
    table: Table,
    columns: Columns,
    cells: StringRecord,
    record: Record,
    count: u64,
    /// Whether the writer leaves out empty cells at the end of a row, as some spreadsheets do.
    ragged: bool,
    pub(in crate::report) engines: Vec<String>,
    pub(in crate::report) manifest: Option<Manifest>,
    pub(in crate::report) warnings: Vec<String>,
}

impl Rows {
    pub(in crate::report) fn open(path: &Path) -> Result<Rows> {
        if fs::metadata(path).is_ok_and(|file| file.is_file() && file.len() == 0) {
            return Err(Fault::Empty.in_file(path));
        }
        let table = Table::open(path, &REQUIRED).map_err(|error| match path.is_file() {
            true => Error::usage(format!("{error}; expected the CSV that `liel run` writes")),
            false => error.into(),
        })?;
        let (columns, engines) = Columns::find(&table).map_err(|fault| fault.in_file(path))?;
        let mut rows = Rows {
            path: path.to_owned(),
            table,
            columns,
            cells: StringRecord::new(),
            record: Record {
                row: Row {
                    index: 0,
                    size: 0,
                    verdict: Verdict::Unknown,
                    status: Status::Undecided,
                    attempts: Vec::new(),
                    minimal_depth: None,
                },
                name: String::new(),
                logic: Logic::Iel,
                formula: String::new(),
                expected: None,
                problem: String::new(),
            },
            count: 0,
            ragged: false,
            engines,
            manifest: None,
            warnings: Vec::new(),
        };
        rows.find_manifest();
        Ok(rows)
    }

    fn find_manifest(&mut self) {
        let path = Manifest::path_of(&self.path);
        if !path.exists() {
            return;
        }
        let manifest = match Manifest::read(&path) {
            Ok(manifest) => manifest,
            Err(error) => return self.warn(&format!("is read without a manifest ({error})")),
        };
        let names = manifest
            .settings
            .engines
            .iter()
            .map(|name| name.to_lowercase());
        if !names.eq(self.engines.clone()) || manifest.totals.engines.len() != self.engines.len() {
            return self.warn("is read without its manifest, which names other engines");
        }
        if !manifest.finished {
            self.warn("is of a run that has not finished");
        }
        if manifest.settings.shard != Shard::WHOLE {
            self.warn(&format!("holds only shard {}", manifest.settings.shard));
        }
        // The header's names have lost their capitals.
        self.engines.clone_from(&manifest.settings.engines);
        self.manifest = Some(manifest);
    }

    fn warn(&mut self, what: &str) {
        self.warnings
            .push(format!("{} {what}.", self.path.display()));
    }

    /// Whether there is a row for every formula of the run.
    pub(in crate::report) fn keeps_all(&self) -> bool {
        self.manifest
            .as_ref()
            .is_none_or(|m| m.settings.keep == Keep::All)
    }

    /// The next row. At the end, it is an error if rows are missing.
    pub(in crate::report) fn next(&mut self) -> Result<Option<&Record>> {
        let (cells, columns) = (self.cells.len(), self.table.header().len());
        let (short, line) = (self.count > 0 && cells < columns, self.table.line());
        if !self.table.read(&mut self.cells)? {
            if short && !self.ragged {
                return Err(Fault::ShortRow { cells, columns }.on_line(&self.path, line));
            }
            return self
                .finish()
                .map(|()| None)
                .map_err(|f| f.in_file(&self.path));
        }
        self.ragged |= short;
        self.count += 1;
        let read = self
            .columns
            .read(&self.cells, self.table.header(), &mut self.record);
        read.map_err(|fault| {
            let cells = self.cells.len();
            let fault = if cells < columns {
                Fault::ShortRow { cells, columns }
            } else {
                fault
            };
            fault.on_line(&self.path, self.table.line())
        })?;
        Ok(Some(&self.record))
    }

    fn finish(&mut self) -> Result<(), Fault> {
        let rows = self.count;
        if let Some(manifest) = &self.manifest {
            let counted_rows = manifest.rows();
            if rows < counted_rows {
                return Err(Fault::MissingRows { rows, counted_rows });
            }
            if rows > counted_rows && manifest.finished {
                self.warn("has more rows than its manifest counts");
            }
        }
        match rows == 0 && self.keeps_all() {
            true => Err(Fault::NoRows),
            false => Ok(()),
        }
    }
}
