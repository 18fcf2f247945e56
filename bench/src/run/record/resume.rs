//! Takes up a run where it stopped.

use std::path::PathBuf;

use super::read::Rows;
use super::{Files, Keep, Manifest, Recorder, Tally, difference};
use crate::error::{Error, Result};

#[derive(Debug, thiserror::Error)]
enum Refusal {
    #[error("its manifest {0} is missing")]
    NoManifest(PathBuf),
    #[error("the settings or the input have changed:{0}")]
    Settings(String),
    #[error("it was begun by version {0} of liel, and this is version {1}")]
    Version(String, String),
    #[error("it was merged from shards that have no count; resume those")]
    Merged,
    #[error("it has been cut off, and with --keep problems the totals cannot be counted again")]
    CutOff,
}

#[derive(Debug, thiserror::Error)]
#[error("cannot resume {0}: {1}")]
struct CannotResume(PathBuf, Refusal);

/// Goes on with the run in `files`, which must be the one that `now` describes, or starts it.
pub(crate) fn resume(files: Files, now: Manifest) -> Result<Recorder<'static>> {
    let refuse = |why| Err(Error::other(CannotResume(files.csv.clone(), why)));
    let length = files.length()?;
    if !files.manifest.exists() {
        return match length {
            0 => Recorder::to_files(files, now),
            _ => refuse(Refusal::NoManifest(files.manifest.clone())),
        };
    }
    let before = Manifest::read(&files.manifest)?;
    if let Some(lines) = difference::between((&before.settings, "before"), (&now.settings, "now")) {
        return refuse(Refusal::Settings(lines));
    }
    if before.merged_shards.is_some() && before.settings.count.is_none() {
        return refuse(Refusal::Merged);
    }

    // With all rows kept, they are the record. Otherwise only the manifest knows how far the run
    // got, and the rows written after it are dropped, to be found again.
    let trusted = match before.settings.keep {
        Keep::All => length,
        Keep::Problems if length < before.csv_bytes => return refuse(Refusal::CutOff),
        Keep::Problems => before.csv_bytes,
    };
    let mut rows = Rows::new(&files.file, &files.csv, trusted, &before)?;
    let mut tally = Tally::new(before.settings.engines.len());
    while let Some(row) = rows.next()? {
        tally.add(&row, rows.problem());
    }
    if before.settings.keep == Keep::Problems {
        if tally.totals.formulas != before.rows() {
            return Err(rows.changed());
        }
        tally.totals = before.totals.clone();
    }

    let finished = tally.totals.formulas >= before.settings.share();
    let csv_bytes = rows.whole_bytes();
    let manifest = if finished {
        Manifest {
            finished,
            csv_bytes,
            ..before
        }
    } else if before.program_version == now.program_version {
        Manifest {
            elapsed_ns: before.elapsed_ns,
            csv_bytes,
            ..now
        }
    } else {
        return refuse(Refusal::Version(
            before.program_version,
            now.program_version,
        ));
    };
    Recorder::continuing(files, manifest, tally)
}
