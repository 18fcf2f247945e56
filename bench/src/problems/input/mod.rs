//! Problems from the user's files: lists, CSV, TPTP and JTabWb. `docs/input.md` has the formats.
//!
//! Every formula is checked before any work starts, and kept as text, which is far smaller than
//! its table of subformulas. The workers parse it again when its turn comes.

mod collection;
mod error;
mod folder;
pub(crate) mod fuzz;
mod header;
mod jtabwb;
mod kind;
mod list;
mod sheet;
mod table;
mod text;
mod tptp;
mod tptp_fault;

use std::path::{Path, PathBuf};

use liel_engine::{Formula, Logic};

use crate::error::{Error, Result};
use crate::notes::Notes;
use crate::problems::{Problem, Settings, Source};
use collection::Collection;
pub(crate) use error::InputError;
use error::{Fault, Passage};
use kind::Kind;
pub(crate) use table::Table;
use text::Text;

/// How files are read.
#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    /// Whether what cannot be read is counted and left out, and is no error.
    pub skip_bad: bool,
}

/// Checked problems, in the order of their files.
pub(crate) struct Input {
    problems: Collection,
    settings: Settings,
}

impl Input {
    /// Reads and checks everything.
    pub fn read(
        paths: &[PathBuf],
        logic: Logic,
        options: &Options,
        notes: &Notes,
    ) -> Result<Self, InputError> {
        let mut problems = Collection::new(logic, options.skip_bad, notes.clone());
        let mut settings = Settings::new();
        for (position, path) in (1..).zip(paths) {
            let first = problems.len();
            for file in folder::files(path, notes)? {
                let read = Text::open(&file, notes).and_then(|text| read_file(text, &mut problems));
                read.or_else(|error| problems.skip(error))?;
            }
            // The last name alone, so that shards may read their copies from different folders.
            let name = path.file_name().unwrap_or(path.as_os_str()).display();
            let fingerprint = problems.fingerprint(first..problems.len());
            settings.insert(format!("input {position} ({name})"), fingerprint.into());
        }
        problems.finish()?;
        settings.insert("skipped".into(), problems.skipped().into());
        Ok(Input { problems, settings })
    }
}

impl Source for Input {
    fn count(&self) -> u64 {
        self.problems.len() as u64
    }

    fn problem(&self, index: u64) -> Result<Problem> {
        let (text, label) = self.problems.get(index as usize);
        Ok(Problem {
            name: label.name.clone(),
            formula: text.parse().map_err(Error::other)?,
            expected: label.expected,
        })
    }

    fn settings(&self) -> Settings {
        self.settings.clone()
    }
}

impl From<InputError> for Error {
    fn from(error: InputError) -> Self {
        Error::other(error)
    }
}

fn read_file(mut text: Text, problems: &mut Collection) -> Result<(), InputError> {
    let path = text.path().to_owned();
    read_as(Kind::of(&path, text.peek()?), text, problems)
}

fn read_as(kind: Kind, text: Text, problems: &mut Collection) -> Result<(), InputError> {
    match kind {
        Kind::List => list::read(text, problems),
        Kind::Csv => sheet::read(text, problems),
        Kind::Tptp => tptp::read(text, problems),
        Kind::Jtabwb => jtabwb::read(text, problems),
    }
}

/// Parses a formula from the command line.
pub(crate) fn parse_argument(text: &str, logic: Logic) -> Result<Formula, InputError> {
    Formula::validate(text, logic)
        .and_then(|()| text.parse())
        .map_err(|error| Passage::argument(text).syntax_error(error))
}

/// The whole of a file, or of standard input for `-`, decoded and with `\n` for line ends.
pub(crate) fn read_text(path: &Path, notes: &Notes) -> Result<String, InputError> {
    Text::open(path, notes)?.whole()
}

/// The name that the problems of a file take.
fn name_of(path: &Path) -> String {
    let stem = path.file_stem().filter(|_| !error::is_stdin(path));
    stem.unwrap_or_default().to_string_lossy().into_owned()
}
