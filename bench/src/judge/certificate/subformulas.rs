//! The certificate's own table of subformulas, to which its steps refer by number.

use liel_engine::{Formula, Id, IdSet, Node, Terms};
use serde::{Deserialize, Serialize};

use super::Flaw;

#[derive(Serialize, Deserialize)]
#[serde(expecting = "a subformula: an object with `id` and `op`")]
pub(super) struct StoredFormula {
    id: usize,
    op: Op,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    of: Vec<usize>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Op {
    False,
    Var,
    #[serde(rename = "&")]
    And,
    #[serde(rename = "|")]
    Or,
    #[serde(rename = "->")]
    Imp,
    #[serde(rename = "K")]
    K,
}

pub(super) fn store(terms: &Terms) -> Vec<StoredFormula> {
    let entry = |id: Id| {
        let (op, name) = match terms[id] {
            Node::False => (Op::False, None),
            Node::Var(var) => (Op::Var, Some(terms.name(var).to_owned())),
            Node::And(..) => (Op::And, None),
            Node::Or(..) => (Op::Or, None),
            Node::Imp(..) => (Op::Imp, None),
            Node::K(_) => (Op::K, None),
        };
        let of = terms[id].parts().map(Id::index).collect();
        let id = id.index();
        StoredFormula { id, op, name, of }
    };
    terms.ids().map(entry).collect()
}

/// The formula that each of a certificate's numbers stands for.
pub(super) struct Numbering(Vec<Id>);

impl Numbering {
    /// Reads the entries into the empty table `terms`. They must be the subformulas of `formula`,
    /// each once; ⊥ may be there in any case.
    pub(super) fn load(
        entries: Option<Vec<StoredFormula>>,
        formula: &Formula,
        terms: &mut Terms,
    ) -> Result<Self, Flaw> {
        let mut ids: Vec<Id> = Vec::new();
        let Some(entries) = entries else {
            return Ok(Numbering(ids));
        };
        for (at, entry) in entries.iter().enumerate() {
            let flaw = |what| Flaw::Subformula(at, what);
            if entry.id != at {
                return Err(flaw("has another number as its `id`"));
            }
            let parts: Option<Vec<Id>> = entry.of.iter().map(|&p| ids.get(p).copied()).collect();
            let parts = parts.ok_or_else(|| flaw("has a part that is not an earlier entry"))?;
            let known = terms.nodes().len();
            let id = match (&entry.op, &entry.name, &parts[..]) {
                (Op::False, None, []) => Id::FALSE,
                (Op::Var, Some(name), []) => terms.var(name),
                (Op::And, None, &[a, b]) => terms.and(a, b),
                (Op::Or, None, &[a, b]) => terms.or(a, b),
                (Op::Imp, None, &[a, b]) => terms.imp(a, b),
                (Op::K, None, &[a]) => terms.k(a),
                _ => return Err(flaw("has a `name` or an `of` that does not suit its `op`")),
            };
            if id.index() < known && ids.contains(&id) {
                return Err(flaw("repeats an earlier entry"));
            }
            ids.push(id);
        }
        let listed = terms.nodes().len();
        terms.import(formula.terms(), formula.root());
        if listed != terms.nodes().len() || listed != formula.terms().nodes().len() {
            return Err(Flaw::OtherFormula);
        }
        Ok(Numbering(ids))
    }

    pub(super) fn id(&self, number: usize) -> Result<Id, Flaw> {
        let id = self.0.get(number).copied();
        id.ok_or(Flaw::NoSuchSubformula(number))
    }

    pub(super) fn set(&self, numbers: &[usize]) -> Result<IdSet, Flaw> {
        numbers.iter().map(|&number| self.id(number)).collect()
    }
}
