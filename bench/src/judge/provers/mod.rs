//! Other people's programs as engines. `docs/provers.md` describes the file that defines them.

mod entry;
mod group;
mod pool;
mod prover;
pub(crate) mod supervisor;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use liel_engine::Logic;
use serde::Deserialize;

use self::entry::{Entry, EntryError};
use self::prover::Prover;
use crate::error::{Error, Result};
use crate::judge::registry::Registry;
use crate::notes::Notes;
use crate::problems::Settings;
use crate::problems::input;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    prover: Vec<Entry>,
}

#[derive(Debug, thiserror::Error)]
enum ProversError {
    #[error("{0}: {1}")]
    Toml(PathBuf, Box<toml::de::Error>),
    #[error("{0}: prover `{1}`: {2}")]
    Entry(PathBuf, String, EntryError),
}

/// Those engines of a panel that are external provers.
#[derive(Clone, Default)]
pub(crate) struct Provers {
    /// For the manifest.
    pub(crate) definitions: Settings,
}

/// Registers the provers of these files that `chosen` names, or, with no names, all that can serve
/// for `logic`.
pub(crate) fn register(
    files: &[PathBuf],
    chosen: &[String],
    logic: Logic,
    registry: &mut Registry,
    notes: &Notes,
) -> Result<Provers> {
    let mut definitions = Settings::new();
    for path in files {
        for entry in entries(path, notes)? {
            let name = entry.name.clone();
            let fail = |error| Error::other(ProversError::Entry(path.clone(), name.clone(), error));
            // An entry that is not used need not be installed.
            if !chosen.is_empty() && !chosen.contains(&name) {
                continue;
            }
            if !entry.serves(logic).map_err(fail)? {
                let error = fail(EntryError::Unfit(entry.logic, logic));
                if !chosen.is_empty() {
                    return Err(error);
                }
                notes.add(format_args!("leaving out {error}"));
                continue;
            }
            let definition = serde_json::to_value(&entry).map_err(Error::other)?;
            let folder = std::path::absolute(path).map_err(Error::at(path))?;
            let prover = Prover::new(entry, folder.parent().unwrap_or(&folder)).map_err(fail)?;
            registry.add(Arc::new(prover))?;
            definitions.insert(name, definition);
        }
    }
    if definitions.is_empty() && chosen.is_empty() && !files.is_empty() {
        return Err(Error::usage(format!(
            "no prover of --provers can serve for {logic}"
        )));
    }
    Ok(Provers { definitions })
}

fn entries(path: &Path, notes: &Notes) -> Result<Vec<Entry>> {
    let file = toml::from_str::<File>(&input::read_text(path, notes)?);
    let file = file.map_err(|e| Error::other(ProversError::Toml(path.into(), Box::new(e))))?;
    Ok(file.prover)
}
