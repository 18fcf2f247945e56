//! Rooted frames ⟨S, ρ, ≤, E⟩ up to isomorphism.
//!
//! The worlds are numbered so that α ≤ β implies that α's number is at most β's. So ρ is 0.

use std::collections::BTreeSet;

use super::Oracle;
use crate::Logic;

/// A set of worlds, one bit each.
pub(super) type Set = u8;

pub(super) fn has(set: Set, world: usize) -> bool {
    set >> world & 1 == 1
}

/// A relation: for each world, the worlds to which it is related.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Relation {
    worlds: u8,
    rows: [Set; Oracle::MAX_WORLDS],
}

impl Relation {
    fn empty(worlds: usize) -> Self {
        Relation {
            worlds: worlds as u8,
            rows: [0; Oracle::MAX_WORLDS],
        }
    }

    pub(super) fn worlds(&self) -> usize {
        self.worlds.into()
    }

    pub(super) fn rows(&self) -> &[Set] {
        &self.rows[..self.worlds()]
    }

    pub(super) fn holds(&self, alpha: usize, beta: usize) -> bool {
        has(self.rows[alpha], beta)
    }

    pub(super) fn pairs(self) -> impl Iterator<Item = (usize, usize)> {
        let rows = self.rows().iter().rev();
        let mut pairs = rows.fold(0, |pairs, &row| pairs << 8 | u64::from(row));
        std::iter::from_fn(move || {
            let bit = std::num::NonZero::new(pairs)?.trailing_zeros() as usize;
            pairs &= pairs - 1;
            Some((bit / 8, bit % 8))
        })
    }

    /// The up-sets of an order, which are the values that a variable can have.
    pub(super) fn upsets(&self) -> Vec<Set> {
        let closed = |&set: &Set| self.pairs().all(|(a, b)| !has(set, a) || has(set, b));
        (0..1 << self.worlds).filter(closed).collect()
    }

    /// The number of worlds on the longest chain of an order.
    pub(super) fn depth(&self) -> u64 {
        let mut depths = [1; Oracle::MAX_WORLDS];
        for (a, b) in self.pairs().filter(|(a, b)| a != b) {
            depths[b] = depths[b].max(depths[a] + 1);
        }
        depths.into_iter().fold(1, u64::max)
    }

    /// The down-sets of an order.
    fn downsets(&self) -> Vec<Set> {
        let all: Set = (1 << self.worlds) - 1;
        self.upsets().iter().rev().map(|up| all & !up).collect()
    }

    /// This relation, with every world of `from` related to `to`.
    fn with(mut self, from: Set, to: usize) -> Self {
        for world in (0..self.worlds()).filter(|&world| has(from, world)) {
            self.rows[world] |= 1 << to;
        }
        self
    }

    fn renamed(&self, names: &[usize]) -> Self {
        let mut renamed = Relation::empty(self.worlds());
        for (a, b) in self.pairs() {
            renamed.rows[names[a]] |= 1 << names[b];
        }
        renamed
    }
}

/// The partial orders with a least element and so many worlds, one from each isomorphism class.
pub(super) fn orders(worlds: usize) -> BTreeSet<Relation> {
    if worlds == 1 {
        return [Relation::empty(1).with(1, 0)].into();
    }
    let (top, renamings) = (worlds - 1, permutations(worlds));
    let mut classes = BTreeSet::new();
    // Each is a smaller order with a new maximal world above a down-set that is not empty.
    for mut leq in orders(worlds - 1) {
        let downsets = leq.downsets();
        leq.worlds += 1;
        for below in downsets.into_iter().filter(|&below| below != 0) {
            let leq = leq.with(below | 1 << top, top);
            let copies = renamings.iter().map(|names| leq.renamed(names));
            classes.extend(copies.filter(|c| c.pairs().all(|(a, b)| a <= b)).min());
        }
    }
    classes
}

/// The relations E that the logic admits over `leq`, one from each isomorphism class.
pub(super) fn relations(logic: Logic, leq: &Relation) -> Vec<Relation> {
    let worlds = leq.worlds();
    let mut es = vec![Relation::empty(worlds)];
    if !logic.has_k() {
        return es;
    }
    // The worlds that E-reach γ are below γ (Im1), and are a down-set (Im2).
    for gamma in 0..worlds {
        let mut choices = leq.downsets();
        choices.retain(|&set| (0..worlds).all(|a| !has(set, a) || leq.holds(a, gamma)));
        let extend = |e: Relation| choices.iter().map(move |&from| e.with(from, gamma));
        es = es.into_iter().flat_map(extend).collect();
    }
    if logic.is_serial() {
        es.retain(|e| !e.rows().contains(&0)); // Im3
    }
    let mut symmetries = permutations(worlds);
    symmetries.retain(|names| leq.renamed(names) == *leq);
    es.retain(|e| symmetries.iter().all(|names| e.renamed(names) >= *e));
    es
}

/// The renamings of so many worlds that keep the root.
fn permutations(worlds: usize) -> Vec<Vec<usize>> {
    (1..worlds).fold(vec![vec![0]], |shorter, new| {
        let insertions = |names: Vec<usize>| {
            (1..=new).map(move |place| [&names[..place], &[new], &names[place..]].concat())
        };
        shorter.into_iter().flat_map(insertions).collect()
    })
}
