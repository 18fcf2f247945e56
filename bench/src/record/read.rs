//! Reads back a CSV exactly as a run wrote it, for `--resume` and `merge`.
//!
//! Unlike the reader of reports it forgives nothing, as what it accepts is written on.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Take};
use std::path::{Path, PathBuf};

use csv::{ByteRecord, Reader, ReaderBuilder, Terminator};
use liel_engine::{ModelSize, Verdict};

use super::{Attempt, Keep, Outcome, Row, RunSettings, Status, columns};
use crate::error::{Error, Result};

#[derive(Debug, thiserror::Error)]
#[error("{0}:{1}: this is not what the run wrote here; the file has been changed")]
struct Changed(PathBuf, u64);

/// The whole rows of a CSV. A torn last row is passed over.
pub(super) struct Rows<'a> {
    path: &'a Path,
    settings: &'a RunSettings,
    reader: Reader<Take<&'a File>>,
    record: ByteRecord,
    length: u64,
    ends_a_line: bool,
    /// The length of the header and the rows read so far.
    whole: u64,
    /// The least position in the shard that the next row may have.
    position: u64,
}

impl<'a> Rows<'a> {
    /// Reads the header, and will read no further than `length`, which the file must reach.
    pub(super) fn new(
        file: &'a File,
        path: &'a Path,
        length: u64,
        settings: &'a RunSettings,
    ) -> Result<Self> {
        let ends_a_line = last_byte(file, length).map_err(Error::at(path))? == b'\n';
        let mut rows = Rows {
            path,
            settings,
            reader: ReaderBuilder::new()
                .has_headers(false)
                .flexible(true)
                .terminator(Terminator::Any(b'\n'))
                .from_reader(file.take(length)),
            record: ByteRecord::new(),
            length,
            ends_a_line,
            whole: 0,
            position: 0,
        };
        if rows.advance()? {
            let header = columns::header(&settings.engines);
            let names = header.trim_end().split(',').map(str::as_bytes);
            if !rows.record.iter().eq(names) {
                return Err(rows.changed());
            }
            rows.whole = rows.reader.position().byte();
        }
        Ok(rows)
    }

    /// The next row.
    pub(super) fn next(&mut self) -> Result<Option<Row>> {
        if !self.advance()? {
            return Ok(None);
        }
        let Some(row) = parse(&self.record, self.settings.engines.len()) else {
            // A row can also be torn just after a line end inside quotes.
            return if self.at_end() {
                Ok(None)
            } else {
                Err(self.changed())
            };
        };
        let position = row.index / self.settings.shard.of;
        let in_place = match self.settings.keep {
            Keep::All => position == self.position,
            Keep::Problems => position >= self.position,
        };
        let ours = self.settings.shard.formula(position) == row.index;
        if !in_place || !ours || position >= self.settings.share() {
            return Err(self.changed());
        }
        self.position = position + 1;
        self.whole = self.reader.position().byte();
        Ok(Some(row))
    }

    /// The cells of the row last read.
    pub(super) fn cells(&self) -> &ByteRecord {
        &self.record
    }

    /// The `problem` cell of the row last read.
    pub(super) fn problem(&self) -> &str {
        let cell = &self.record[columns::PROBLEM.len() - 1];
        columns::unescape(str::from_utf8(cell).unwrap_or_default())
    }

    /// The number of bytes up to the end of the row last read.
    pub(super) fn whole_bytes(&self) -> u64 {
        self.whole
    }

    /// The error for a file that departs from its manifest at the current line.
    pub(super) fn changed(&self) -> Error {
        let line = self.record.position().map_or(1, |at| at.line());
        Error::other(Changed(self.path.into(), line))
    }

    /// Whether there is another record that ends in a line end.
    fn advance(&mut self) -> Result<bool> {
        let read = self.reader.read_byte_record(&mut self.record);
        let any = read.map_err(|error| Error::at(self.path)(error.into()))?;
        Ok(any && (self.ends_a_line || !self.at_end()))
    }

    fn at_end(&self) -> bool {
        self.reader.position().byte() == self.length
    }
}

/// The byte before `length`, or 0. The file is left at its start.
fn last_byte(mut file: &File, length: u64) -> io::Result<u8> {
    let mut byte = [0];
    if let Some(last) = length.checked_sub(1) {
        file.seek(SeekFrom::Start(last))?;
        file.read_exact(&mut byte)?;
    }
    file.rewind()?;
    Ok(byte[0])
}

fn parse(record: &ByteRecord, engines: usize) -> Option<Row> {
    let (first, each) = (columns::PROBLEM.len(), columns::ENGINE.len());
    if record.len() != first + engines * each + 1 {
        return None;
    }
    let text = |column: usize| str::from_utf8(&record[column]).ok();
    let number = |column: usize| text(column)?.parse::<u64>().ok();
    let optional = |column: usize| match &record[column] {
        [] => Some(None),
        _ => number(column).map(Some),
    };
    let attempt = |engine: usize| {
        let [verdict, ns, steps, depth, model_depth, worlds] =
            std::array::from_fn(|i| first + engine * each + i);
        let model = optional(model_depth)?.zip(optional(worlds)?);
        Some(Attempt {
            outcome: Outcome::from_name(text(verdict)?)?,
            ns: number(ns)?,
            steps: number(steps)?,
            depth: optional(depth)?,
            model_size: model.map(|(depth, worlds)| ModelSize { depth, worlds }),
        })
    };
    let [
        index,
        _name,
        _logic,
        _formula,
        size,
        _vars,
        _expected,
        verdict,
        status,
    ] = std::array::from_fn(|i| i);
    let verdicts = [Verdict::Valid, Verdict::Invalid, Verdict::Unknown];
    Some(Row {
        index: number(index)?,
        size: number(size)?,
        verdict: verdicts
            .into_iter()
            .find(|v| text(verdict) == Some(v.name()))?,
        status: Status::from_name(text(status)?)?,
        attempts: (0..engines).map(attempt).collect::<Option<_>>()?,
        minimal_depth: optional(record.len() - 1)?,
    })
}
