//! The value `FILE|NAME`: a rule file, or a calculus that ships with liel.

use std::path::{Path, PathBuf};

use liel_engine::rules::{Calculus, ReadError};
use liel_engine::{Engine, Logic};

use super::terminal;
use crate::error::{Error, Result};
use crate::judge::registry::Registry;
use crate::problems::input;

#[derive(Debug, thiserror::Error)]
enum CalculusError {
    #[error("{path}:{}:{}: {}", .error.line(), .error.column(), .error.cause())]
    Read { path: PathBuf, error: ReadError },
    #[error(
        "`{0}` is neither a file nor a calculus that ships with liel; those are {names}",
        names = Vec::from_iter(Calculus::shipped_names()).join(", ")
    )]
    Missing(PathBuf),
    #[error("{0} is a calculus for {1}, not for {2}; give --logic {3}")]
    Logic(PathBuf, String, Logic, Logic),
}

/// Reads a calculus, which is named after its file. A text file wins over a shipped calculus;
/// the program `liel` in the working folder does not.
pub(super) fn read(source: &Path) -> Result<Calculus> {
    let shipped = source.to_str().and_then(Calculus::shipped);
    let is_missing = source != Path::new("-") && matches!(source.try_exists(), Ok(false));
    let text = match (input::read_text(source, &terminal::notes()), shipped) {
        (Ok(text), _) => text,
        (Err(_), Some(shipped)) => {
            if source.is_file() {
                terminal::note(format_args!(
                    "The file {} cannot be read as text, so this is the shipped calculus.",
                    source.display()
                ));
            }
            return Ok(shipped);
        }
        (Err(_), None) if is_missing => {
            return Err(Error::other(CalculusError::Missing(source.into())));
        }
        (Err(error), None) => return Err(error.into()),
    };
    let stem = source.file_stem().filter(|&stem| stem != "-");
    let name = stem.map_or("rules".into(), |stem| stem.to_string_lossy());
    Calculus::parse(&name, &text).map_err(|error| {
        let path = source.into();
        Error::other(CalculusError::Read { path, error })
    })
}

/// Refuses a logic that the header lacks.
pub(super) fn require(calculus: &Calculus, source: &Path, logic: Logic) -> Result<()> {
    let logics = calculus.logics();
    if logics.contains(&logic) {
        return Ok(());
    }
    let names = Vec::from_iter(logics.iter().map(|it| it.name())).join(" and ");
    let error = CalculusError::Logic(source.into(), names, logic, logics[0]);
    Err(Error::other(error))
}

/// Reads a calculus for `logic`, under a name that no engine of the registry has.
pub(super) fn load(source: &Path, logic: Logic, registry: &Registry) -> Result<Calculus> {
    let calculus = read(source)?;
    require(&calculus, source, logic)?;
    Ok(calculus.named(&registry.free_name(calculus.name())))
}
