//! Learned clauses, and the renamings of their symmetries. docs/sat.md gives the format.

use liel_engine::{Clause, ClauseRule, Clauses, Hint, Id, IdSet};
use serde::{Deserialize, Serialize};

use super::{Flaw, Numbering};

#[derive(Serialize, Deserialize)]
#[serde(expecting = "a clause: an object with `id`, `rule`, `gamma` and `delta`")]
pub(super) struct StoredClause {
    id: usize,
    rule: RuleName,
    #[serde(skip_serializing_if = "Option::is_none")]
    principal: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    of: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    renaming: Option<usize>,
    gamma: Vec<usize>,
    delta: Vec<usize>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    e: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    until: Option<usize>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    hints: Vec<StoredHint>,
}

/// Written `c7` for a clause and `f7` for a formula, since a proof may have millions.
#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
enum StoredHint {
    Clause(u32),
    Formula(usize),
}

impl From<StoredHint> for String {
    fn from(hint: StoredHint) -> String {
        match hint {
            StoredHint::Clause(position) => format!("c{position}"),
            StoredHint::Formula(position) => format!("f{position}"),
        }
    }
}

impl TryFrom<String> for StoredHint {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        let hint = match text.split_at_checked(1) {
            Some(("c", number)) => number.parse().ok().map(StoredHint::Clause),
            Some(("f", number)) => number.parse().ok().map(StoredHint::Formula),
            _ => None,
        };
        hint.ok_or("a hint is `c` and the id of a clause, or `f` and the id of a formula")
    }
}

#[derive(Clone, Copy, Serialize, Deserialize)]
enum RuleName {
    Propagation,
    #[serde(rename = "→R")]
    ImpRight,
    #[serde(rename = "KR")]
    KRight,
    #[serde(rename = "KL")]
    KLeft,
    Symmetry,
}

pub(super) type StoredRenaming = Vec<(usize, usize)>;

pub(super) fn store(clauses: &Clauses) -> Result<Vec<StoredClause>, Flaw> {
    let numbers = |set: &IdSet| set.iter().map(Id::index).collect();
    let hint = |hint: &Hint| match *hint {
        Hint::Clause(position) => StoredHint::Clause(position),
        Hint::Formula(id) => StoredHint::Formula(id.index()),
    };
    let stored = |(id, clause): (usize, &Clause)| {
        let (rule, principal, symmetry) = match clause.rule {
            ClauseRule::Propagation => (RuleName::Propagation, None, None),
            ClauseRule::ImpRight(principal) => (RuleName::ImpRight, Some(principal), None),
            ClauseRule::KRight(principal) => (RuleName::KRight, Some(principal), None),
            ClauseRule::KLeft => (RuleName::KLeft, None, None),
            ClauseRule::Symmetry { of, renaming } => {
                (RuleName::Symmetry, None, Some((of, renaming)))
            }
            _ => return Err(Flaw::ClauseRule(id)),
        };
        let (of, renaming) = symmetry.unzip();
        Ok(StoredClause {
            id,
            rule,
            principal: principal.map(Id::index),
            of,
            renaming,
            gamma: numbers(&clause.gamma),
            delta: numbers(&clause.delta),
            e: clause.e,
            until: clause.until,
            hints: clause.hints.iter().map(hint).collect(),
        })
    };
    clauses.learned.iter().enumerate().map(stored).collect()
}

/// The renamings, unless there are none.
pub(super) fn store_renamings(clauses: &Clauses) -> Option<Vec<StoredRenaming>> {
    let stored =
        |pairs: &Vec<(Id, Id)>| pairs.iter().map(|(a, b)| (a.index(), b.index())).collect();
    (!clauses.renamings.is_empty()).then(|| clauses.renamings.iter().map(stored).collect())
}

pub(super) fn load(
    learned: Vec<StoredClause>,
    renamings: Vec<StoredRenaming>,
    numbering: &Numbering,
) -> Result<Clauses, Flaw> {
    let mut clauses = Clauses::default();
    for (at, stored) in learned.into_iter().enumerate() {
        if stored.id != at {
            return Err(Flaw::ClauseId(at, stored.id));
        }
        let principal = stored.principal.map(|p| numbering.id(p)).transpose()?;
        let rule = match (stored.rule, principal, stored.of, stored.renaming) {
            (RuleName::Propagation, None, None, None) => ClauseRule::Propagation,
            (RuleName::ImpRight, Some(principal), None, None) => ClauseRule::ImpRight(principal),
            (RuleName::KRight, Some(principal), None, None) => ClauseRule::KRight(principal),
            (RuleName::KLeft, None, None, None) => ClauseRule::KLeft,
            (RuleName::Symmetry, None, Some(of), Some(renaming)) => {
                ClauseRule::Symmetry { of, renaming }
            }
            _ => return Err(Flaw::ClauseRule(at)),
        };
        let (gamma, delta) = (numbering.set(&stored.gamma)?, numbering.set(&stored.delta)?);
        let mut clause = Clause::new(rule, gamma, delta);
        (clause.e, clause.until) = (stored.e, stored.until);
        for hint in stored.hints {
            clause.hints.push(match hint {
                StoredHint::Clause(position) => Hint::Clause(position),
                StoredHint::Formula(position) => Hint::Formula(numbering.id(position)?),
            });
        }
        clauses.learned.push(clause);
    }
    for pairs in renamings {
        let pairs = pairs
            .iter()
            .map(|&(a, b)| Ok((numbering.id(a)?, numbering.id(b)?)));
        clauses.renamings.push(pairs.collect::<Result<_, Flaw>>()?);
    }
    Ok(clauses)
}
