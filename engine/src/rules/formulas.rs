//! The formulas of one search: those of the goal, and those that the rules build.

use crate::{Id, Node, Terms};

#[derive(Clone, Copy, Debug, Default)]
struct Measure {
    /// The connectives of the tree. It saturates.
    size: u32,
    /// How many of the fresh variables are needed to write the formula.
    fresh: u32,
}

#[derive(Debug)]
pub(super) struct Formulas {
    pub(super) terms: Terms,
    /// For each formula, as soon as one is asked for.
    measures: Vec<Measure>,
    /// The length of the goal's table.
    given: usize,
    fresh: Vec<Id>,
}

impl Formulas {
    /// About what a formula takes here and in [`Terms`].
    const BYTES_EACH: usize = 64;

    pub(super) fn new(goal: &Terms) -> Self {
        Formulas {
            terms: goal.clone(),
            measures: Vec::new(),
            given: goal.nodes().len(),
            fresh: Vec::new(),
        }
    }

    pub(super) fn bytes(&self) -> usize {
        self.terms.nodes().len() * Self::BYTES_EACH
    }

    /// Adds a connective over formulas of this table.
    pub(super) fn add(&mut self, node: Node) -> Id {
        match node {
            Node::And(a, b) => self.terms.and(a, b),
            Node::Or(a, b) => self.terms.or(a, b),
            Node::Imp(a, b) => self.terms.imp(a, b),
            Node::K(a) => self.terms.k(a),
            Node::False | Node::Var(_) => unreachable!("an atom is bound, not built"),
        }
    }

    /// Whether the goal lacks this formula.
    pub(super) fn is_new(&self, id: Id) -> bool {
        id.index() >= self.given
    }

    pub(super) fn size(&mut self, id: Id) -> u32 {
        self.measure(id).size
    }

    fn measure(&mut self, id: Id) -> Measure {
        while self.measures.len() <= id.index() {
            let mut whole = Measure::default();
            for part in self.terms.nodes()[self.measures.len()].parts() {
                let part = self.measures[part.index()];
                whole.size = whole.size.max(1).saturating_add(part.size);
                whole.fresh = whole.fresh.max(part.fresh);
            }
            self.measures.push(whole);
        }
        self.measures[id.index()]
    }

    /// The number of the first fresh variable from which on none occurs in these formulas.
    pub(super) fn first_unused(&mut self, ids: impl Iterator<Item = Id>) -> usize {
        ids.map(|id| self.measure(id).fresh).max().unwrap_or(0) as usize
    }

    /// The fresh variable with this number. They are `x1`, `x2`, …, but for the goal's names.
    pub(super) fn fresh(&mut self, number: usize) -> Id {
        let mut index = self.fresh.len();
        while self.fresh.len() <= number {
            index += 1;
            let known = self.terms.vars();
            let id = self.terms.var(&format!("x{index}"));
            if self.terms.vars() > known {
                self.fresh.push(id);
                self.measure(id);
                self.measures[id.index()].fresh = self.fresh.len() as u32;
            }
        }
        self.fresh[number]
    }

    /// Whether so many fresh variables on a branch are more than a few for each connective.
    pub(super) fn are_many_fresh(&mut self, count: usize) -> bool {
        let mut sizes = (0..self.given).rev().map(|at| self.size(Id::at(at)));
        sizes.all(|size| count / 4 > size as usize)
    }
}
