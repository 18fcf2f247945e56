//! The values in a row of the CSV.

use liel_engine::{Logic, Verdict};

use crate::judge::{Attempt, Status, Support};

/// The columns from which the [`Totals`](super::Totals) are made.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Row {
    pub(crate) index: u64,
    pub(crate) size: u64,
    pub(crate) verdict: Verdict,
    pub(crate) status: Status,
    pub(crate) attempts: Vec<Attempt>,
    pub(crate) minimal_depth: Option<u64>,
    /// Empty for an unknown verdict, and in the files of 0.1.0.
    pub(crate) evidence: Option<Support>,
    pub(crate) minimal_evidence: Option<Support>,
}

/// A whole row, as it is read back.
#[derive(Clone)]
pub(crate) struct Record {
    pub(crate) row: Row,
    pub(crate) name: String,
    pub(crate) logic: Logic,
    pub(crate) formula: String,
    pub(crate) expected: Option<Verdict>,
    pub(crate) problem: String,
}

impl Default for Record {
    fn default() -> Self {
        Record {
            row: Row {
                index: 0,
                size: 0,
                verdict: Verdict::Unknown,
                status: Status::Undecided,
                attempts: Vec::new(),
                minimal_depth: None,
                evidence: None,
                minimal_evidence: None,
            },
            name: String::new(),
            logic: Logic::Iel,
            formula: String::new(),
            expected: None,
            problem: String::new(),
        }
    }
}
