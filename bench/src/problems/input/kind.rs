//! Tells the kinds of problem file apart.

use std::path::Path;

use super::text::is_blank;
use super::{header, table};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    List,
    Csv,
    Tptp,
    Jtabwb,
}

impl Kind {
    /// The kind that a file's extension suggests.
    pub fn by_name(path: &Path) -> Option<Kind> {
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "txt" | "list" | "lst" | "iel" => Some(Kind::List),
            "csv" | "tsv" => Some(Kind::Csv),
            "p" | "tptp" => Some(Kind::Tptp),
            "jtabwb" => Some(Kind::Jtabwb),
            _ => None,
        }
    }

    /// The kind of a file that begins with `start`. Any kind may be saved as `.txt`.
    pub fn of(path: &Path, start: &str) -> Kind {
        match Kind::by_name(path) {
            Some(kind) if kind != Kind::List => kind,
            _ if is_tptp(start) => Kind::Tptp,
            _ if is_jtabwb(start) => Kind::Jtabwb,
            _ if table::find_header(start, &["formula"]).is_some() => Kind::Csv,
            _ => Kind::List,
        }
    }
}

/// No formula of a list begins with a block comment, or with a name and a parenthesis.
fn is_tptp(start: &str) -> bool {
    let mut lines = start.lines().map(|line| line.trim_matches(is_blank));
    let first = lines.find(|line| !line.is_empty() && !line.starts_with(['%', '#']));
    first.is_some_and(|line| {
        let word = line.split_once('(').map(|(word, _)| word.trim_end());
        line.starts_with("/*")
            || matches!(
                word,
                Some("fof" | "cnf" | "tff" | "tcf" | "thf" | "include")
            )
    })
}

fn is_jtabwb(start: &str) -> bool {
    let top: Vec<&str> = start
        .lines()
        .filter(|l| !l.trim().is_empty())
        .take(3)
        .collect();
    matches!(top[..], [rule, name, status] if rule.starts_with("%-")
        && header::names_problem(name)
        && header::field(status, "Status").is_some())
}
