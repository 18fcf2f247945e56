//! Readings that may surprise. Each kind gets one note for each file.

use std::path::Path;

use liel_engine::{Lookalikes, Remarks};

use super::error::shown;
use crate::notes::Notes;

/// A choice of the reader that the author may not have meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Surprise {
    ImpBesideIff,
    Lookalike,
    HashComment,
    JoinedAtArrow,
    SplitAtArrow,
    Satisfiability,
}

/// The surprises of the file that is being read.
#[derive(Default)]
pub struct Surprises {
    /// Each kind with its first line and its count.
    seen: Vec<(Surprise, u64, u64)>,
    lookalikes: Lookalikes,
}

impl Surprises {
    pub fn add(&mut self, surprise: Surprise, line: u64) {
        match self.seen.iter_mut().find(|it| it.0 == surprise) {
            Some((.., count)) => *count += 1,
            None => self.seen.push((surprise, line, 1)),
        }
    }

    /// Adds those of the formula that begins on this line.
    pub fn add_remarks(&mut self, remarks: Remarks, line: u64) {
        if remarks.imp_beside_iff {
            self.add(Surprise::ImpBesideIff, line);
        }
        if !remarks.lookalikes.is_empty() {
            self.add(Surprise::Lookalike, line);
            self.lookalikes.extend(remarks.lookalikes);
        }
    }

    /// Gives the notes for a file, or for an argument of the command line.
    pub fn tell(self, file: Option<&Path>, notes: &Notes) {
        for &(surprise, line, count) in &self.seen {
            let advice = self.advice(surprise);
            notes.add(match (file.map(shown), count) {
                (None, _) => advice,
                (Some(file), 1) => format!("{file}:{line}: {advice}"),
                (Some(file), _) => format!("{file}:{line}: {advice} ({count} in this file)"),
            });
        }
    }

    fn advice(&self, surprise: Surprise) -> String {
        let advice = match surprise {
            Surprise::Lookalike => return self.lookalike_advice(),
            Surprise::ImpBesideIff => {
                "`a -> b <-> c` is read as `(a -> b) <-> c`; Rocq binds `<->` tighter than `->`, \
                 and for that reading write `a -> (b <-> c)`"
            }
            Surprise::HashComment => "read as a comment, not as a formula with `#` for K",
            Surprise::JoinedAtArrow => {
                "this line continues the one before, with the arrow at the break as implication; \
                 for a sequent with an empty side, write `|-`"
            }
            Surprise::SplitAtArrow => {
                "this line begins a new problem, and the arrow at the break has an empty side; \
                 to continue the line before, break it after a comma or inside brackets"
            }
            Surprise::Satisfiability => {
                "`Satisfiable` and `Unsatisfiable` give no expected verdict: \
                 they say whether there is a model, not whether the formula is valid"
            }
        };
        advice.to_owned()
    }

    fn lookalike_advice(&self) -> String {
        let describe = |(name, value)| (format!("`{name}`"), format!("--{value} {name}"));
        let (names, flags): (Vec<_>, Vec<_>) = self.lookalikes.iter().map(describe).unzip();
        let reading = match names.len() {
            1 => "is read as a variable; for a constant",
            _ => "are read as variables; for constants",
        };
        format!("{} {reading}, give `{}`", names.join(", "), flags.join(" "))
    }
}
