//! How a command ends: its message and its exit status.

use std::io;
use std::path::Path;
use std::process::ExitCode;

use crate::terminal;

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// The exit status after Ctrl-C or SIGTERM.
pub(crate) const INTERRUPTED: u8 = 130;

/// How a command that did its work ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Exit {
    /// Status 0, whatever the verdicts.
    Done,
    /// Status 1: a disagreement, rejected evidence or a regression.
    Found,
}

/// Why a command did not do its work.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Error {
    #[error("{0}")]
    Usage(String),
    #[error("{place}: {source}")]
    Io { place: String, source: io::Error },
    #[error(transparent)]
    Other(Box<dyn std::error::Error + Send + Sync>),
    #[error("interrupted")]
    Interrupted,
}

impl Error {
    /// Flags or arguments that make no sense.
    pub(crate) fn usage(message: impl Into<String>) -> Self {
        Error::Usage(message.into())
    }

    /// An error whose own message names the place and the cause.
    pub(crate) fn other(error: impl std::error::Error + Send + Sync + 'static) -> Self {
        Error::Other(Box::new(error))
    }

    /// For `map_err`: names the file in which an I/O error arose.
    pub(crate) fn at(place: impl AsRef<Path>) -> impl Fn(io::Error) -> Self {
        move |source| Error::Io {
            place: place.as_ref().display().to_string(),
            source,
        }
    }

    /// Whether the reader has seen enough, as `head` does.
    pub(crate) fn is_closed_pipe(&self) -> bool {
        matches!(self, Error::Io { source, .. } if source.kind() == io::ErrorKind::BrokenPipe)
    }
}

/// Reports an error, if there is one, and gives the exit status.
pub(crate) fn exit_code(result: Result<Exit>) -> ExitCode {
    ExitCode::from(match result {
        Ok(Exit::Done) => 0,
        Ok(Exit::Found) => 1,
        Err(Error::Interrupted) => INTERRUPTED,
        Err(error) if error.is_closed_pipe() => 0,
        Err(error) => {
            terminal::note(format_args!("error: {error}"));
            2
        }
    })
}
