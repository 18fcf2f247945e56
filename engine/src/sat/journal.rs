//! The record of learned clauses. It is flat, and becomes evidence only if the goal is valid.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::literal::{Lit, formula};
use crate::{Clause, ClauseRule, Clauses, Id};

#[derive(Default)]
pub(super) struct Journal {
    lits: Vec<Lit>,
    entries: Vec<Entry>,
    /// The clauses that the solver has deleted, each with the number of entries at that time.
    deleted: Vec<(usize, Box<[Lit]>)>,
    renamings: Vec<Vec<(Id, Id)>>,
}

struct Entry {
    rule: ClauseRule,
    lits: Range<usize>,
}

impl Journal {
    /// What a clause takes here, once more if it is deleted, and in the evidence.
    pub(super) fn bytes(clause: &[Lit]) -> usize {
        size_of::<(Entry, (usize, Box<[Lit]>), Clause)>() + 3 * size_of_val(clause)
    }

    /// The position that the next clause will have.
    pub(super) fn position(&self) -> usize {
        self.entries.len()
    }

    pub(super) fn push(&mut self, rule: ClauseRule, clause: &[Lit]) {
        let lits = self.lits.len()..self.lits.len() + clause.len();
        self.lits.extend_from_slice(clause);
        self.entries.push(Entry { rule, lits });
    }

    pub(super) fn pop(&mut self) {
        if let Some(entry) = self.entries.pop() {
            self.lits.truncate(entry.lits.start);
        }
    }

    pub(super) fn forget(&mut self, clause: &[Lit]) {
        self.deleted.push((self.position(), clause.into()));
    }

    /// Adds a renaming, and returns its position.
    pub(super) fn push_renaming(&mut self, renaming: Vec<(Id, Id)>) -> usize {
        self.renamings.push(renaming);
        self.renamings.len() - 1
    }

    pub(super) fn into_evidence(mut self, reflexive: Lit) -> Clauses {
        let clauses = self.entries.iter().map(|entry| {
            let lits = &self.lits[entry.lits.clone()];
            let side = |sign| {
                let lits = lits
                    .iter()
                    .filter(|&&l| l.sign() == sign && l != !reflexive);
                lits.map(|&lit| formula(lit)).collect()
            };
            let mut clause = Clause::new(entry.rule, side(false), side(true));
            clause.e = lits.contains(&!reflexive);
            clause
        });
        let mut learned: Vec<Clause> = clauses.collect();
        if !self.deleted.is_empty() {
            self.mark_deleted(&mut learned);
        }
        let mut clauses = Clauses::default();
        (clauses.learned, clauses.renamings) = (learned, self.renamings);
        clauses
    }

    /// The solver names a deleted clause by its literals. One that it has shortened is not found,
    /// and so is kept, which is safe.
    fn mark_deleted(&mut self, learned: &mut [Clause]) {
        for entry in &self.entries {
            self.lits[entry.lits.clone()].sort_unstable();
        }
        let mut live = FxHashMap::default();
        let mut entered = 0;
        for (position, clause) in &mut self.deleted {
            for (index, entry) in self.entries[..*position].iter().enumerate().skip(entered) {
                live.insert(&self.lits[entry.lits.clone()], index);
            }
            entered = *position;
            clause.sort_unstable();
            if let Some(index) = live.remove(&clause[..]) {
                learned[index].until = Some(*position);
            }
        }
    }
}
