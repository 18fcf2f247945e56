//! One `[[prover]]` of a provers file, as it is written.

use std::env;
use std::path::Path;

use liel_engine::{Logic, Names, Notation, Terms};
use regex_lite::{Regex, RegexBuilder};
use serde::{Deserialize, Serialize};

use crate::problems::export::Format;

/// In an argument, the path of the problem's file.
pub const FILE: &str = "{file}";
/// In an argument or the template, the formula.
pub const FORMULA: &str = "{formula}";

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Entry {
    pub name: String,
    command: Vec<String>,
    pub syntax: Format,
    pub logic: String,
    valid: String,
    invalid: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub template: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    signs: Option<Signs>,
}

/// Changes to the signs of a syntax.
#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Signs {
    r#false: Option<String>,
    r#true: Option<String>,
    not: Option<String>,
    k: Option<String>,
    and: Option<String>,
    or: Option<String>,
    imp: Option<String>,
    iff: Option<String>,
}

#[derive(Debug, thiserror::Error)]
pub enum EntryError {
    #[error("`{0}` is no logic; there are iel, iel- and ipc")]
    Logic(String),
    #[error("it decides {0}, so it cannot serve for {1}")]
    Unfit(String, Logic),
    #[error("TPTP has no K, so the logic must be ipc, or `signs` must give `k`")]
    TptpWithK,
    #[error("`command` is empty")]
    NoCommand,
    #[error("`command` needs the environment variable {0}, which is not set")]
    Unset(String),
    #[error("cannot find an executable `{0}`; `command` is a list of words, and no shell reads it")]
    NoProgram(String),
    #[error("`template` must hold {FORMULA}")]
    Template,
    #[error("the pattern `{0}` is no regular expression: {1}")]
    Pattern(&'static str, regex_lite::Error),
    #[error("the pattern `{0}` matches even a prover that prints nothing")]
    EmptyPattern(&'static str),
}

impl Entry {
    pub fn own_logic(&self) -> Result<Logic, EntryError> {
        Logic::from_name(&self.logic).ok_or_else(|| EntryError::Logic(self.logic.clone()))
    }

    /// IEL is IEL⁻ with `~K false`, and both are conservative over IPC.
    pub fn serves(&self, logic: Logic) -> Result<bool, EntryError> {
        let own = self.own_logic()?;
        Ok(own == logic || own == Logic::IelMinus || !logic.has_k())
    }

    /// Refuses an entry under which a prover would be asked the wrong question.
    pub fn check_input(&self) -> Result<(), EntryError> {
        let has_k = self.signs.as_ref().is_some_and(|signs| signs.k.is_some());
        if self.syntax == Format::Tptp && self.own_logic()?.has_k() && !has_k {
            return Err(EntryError::TptpWithK);
        }
        match &self.template {
            Some(template) if !template.contains(FORMULA) => Err(EntryError::Template),
            _ => Ok(()),
        }
    }

    /// The patterns for valid and for invalid.
    pub fn patterns(&self) -> Result<[Regex; 2], EntryError> {
        let compile = |key, pattern| {
            let regex = RegexBuilder::new(pattern)
                .multi_line(true)
                .crlf(true)
                .build();
            match regex.map_err(|error| EntryError::Pattern(key, error))? {
                regex if regex.is_match("") => Err(EntryError::EmptyPattern(key)),
                regex => Ok(regex),
            }
        };
        Ok([
            compile("valid", &self.valid)?,
            compile("invalid", &self.invalid)?,
        ])
    }

    /// The command, with `${NAME}` filled in and the program found.
    pub fn command(&self, folder: &Path) -> Result<Vec<String>, EntryError> {
        let words = self.command.iter().map(|word| expand(word));
        let mut words = words.collect::<Result<Vec<_>, _>>()?;
        let program = words.first_mut().ok_or(EntryError::NoCommand)?;
        *program = find(program, folder).ok_or_else(|| EntryError::NoProgram(program.clone()))?;
        Ok(words)
    }

    pub fn notation(&self, terms: &Terms) -> Notation<'_> {
        let mut notation: Notation<'_> = self.syntax.notation(terms);
        notation.all_parentheses = true;
        let Some(signs) = &self.signs else {
            return notation;
        };
        // A name could be one of the new signs.
        notation.names = Names::Numbered;
        for (sign, change) in [
            (&mut notation.bottom, &signs.r#false),
            (&mut notation.top, &signs.r#true),
            (&mut notation.not, &signs.not),
            (&mut notation.k, &signs.k),
            (&mut notation.and, &signs.and),
            (&mut notation.or, &signs.or),
            (&mut notation.imp, &signs.imp),
            (&mut notation.iff, &signs.iff),
        ] {
            *sign = change.as_deref().unwrap_or(sign);
        }
        notation
    }
}

/// Fills in each `${NAME}` from the environment.
fn expand(word: &str) -> Result<String, EntryError> {
    let mut pieces = word.split("${");
    let mut expanded = pieces.next().unwrap_or_default().to_owned();
    let is_name = |name: &str| {
        name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
    };
    for piece in pieces {
        match piece.split_once('}').filter(|(name, _)| is_name(name)) {
            Some((name, rest)) => {
                let value = env::var(name).map_err(|_| EntryError::Unset(name.into()))?;
                expanded.extend([&value, rest]);
            }
            None => expanded.extend(["${", piece]),
        }
    }
    Ok(expanded)
}

/// A path starts from `folder`; a bare name is looked for on `PATH`.
fn find(program: &str, folder: &Path) -> Option<String> {
    let folders = match program.contains(std::path::is_separator) {
        true => vec![folder.to_owned()],
        false => env::split_paths(&env::var_os("PATH")?).collect(),
    };
    let names = [
        program.to_owned(),
        program.to_owned() + env::consts::EXE_SUFFIX,
    ];
    let mut paths = folders
        .iter()
        .flat_map(|f| names.iter().map(|name| f.join(name)));
    let found = std::path::absolute(paths.find(|path| is_executable(path))?).ok()?;
    found.into_os_string().into_string().ok()
}

fn is_executable(path: &Path) -> bool {
    path.metadata().is_ok_and(|metadata| {
        #[cfg(unix)]
        if std::os::unix::fs::MetadataExt::mode(&metadata) & 0o111 == 0 {
            return false;
        }
        metadata.is_file()
    })
}
