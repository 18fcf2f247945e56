//! Unit propagation with two watches a clause.
//!
//! A clause is kept as the facts that cannot all hold of one world. Successive checks mostly
//! suppose the same large formulas, so the suppositions that two checks share stay propagated.

use smallvec::SmallVec;

use crate::{Id, Terms};

/// A statement about one world. Its negation differs in the lowest bit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Fact(usize);

impl Fact {
    /// The world E-reaches itself.
    pub(super) const REFLEXIVE: Fact = Fact(0);

    pub(super) fn forces(id: Id) -> Fact {
        Fact(2 * id.index() + 2)
    }

    pub(super) fn refutes(id: Id) -> Fact {
        Fact::forces(id).negated()
    }

    fn negated(self) -> Fact {
        Fact(self.0 ^ 1)
    }
}

type Facts = SmallVec<[Fact; 4]>;

/// Facts that cannot all hold. The first two are watched.
struct Exclusion {
    facts: Facts,
    until: usize,
}

/// The clauses so far, and what follows from them under some suppositions.
pub(super) struct Known {
    exclusions: Vec<Exclusion>,
    /// For each fact, the exclusions to look at once it holds.
    watches: Vec<SmallVec<[usize; 4]>>,
    holds: Vec<bool>,
    /// The facts that hold, in the order in which they came to.
    trail: Vec<Fact>,
    /// How much of the trail has been propagated.
    propagated: usize,
    /// Each supposition, with the length of the trail before it.
    supposed: Vec<(Fact, usize)>,
    /// Whether the clauses exclude every world.
    absurd: bool,
    /// The position of the clause being checked.
    now: usize,
}

impl Known {
    pub(super) fn new(terms: &Terms) -> Self {
        let facts = 2 * terms.nodes().len() + 2;
        Known {
            exclusions: Vec::with_capacity(2 * facts),
            watches: vec![SmallVec::new(); facts],
            holds: vec![false; facts],
            trail: Vec::with_capacity(facts / 2),
            propagated: 0,
            supposed: Vec::new(),
            absurd: false,
            now: 0,
        }
    }

    /// Lets the clauses lapse that were needed only before `position`.
    pub(super) fn advance(&mut self, position: usize) {
        self.now = position;
    }

    /// Takes it as given that no world has all of `facts`.
    pub(super) fn exclude(&mut self, facts: impl IntoIterator<Item = Fact>, until: Option<usize>) {
        self.retract(0);
        let open = facts.into_iter().filter(|fact| !self.holds[fact.0]);
        let facts = sorted(open);
        self.store(facts, until);
    }

    /// Whether unit propagation shows that no world has all of `facts`.
    /// If so, the suppositions that remain are among them, and cannot all hold either.
    pub(super) fn excludes(&mut self, facts: impl IntoIterator<Item = Fact>) -> bool {
        let facts = sorted(facts);
        let wanted = |(fact, _): &&(Fact, usize)| facts.binary_search(fact).is_ok();
        self.retract(self.supposed.iter().take_while(wanted).count());
        if !self.propagate() {
            return true;
        }
        // A fact that is already denied goes first: the others may have long consequences.
        let denied = facts.iter().find(|fact| self.holds[fact.negated().0]);
        for &fact in denied.into_iter().chain(facts.iter().rev()) {
            if !self.holds[fact.0] {
                self.supposed.push((fact, self.trail.len()));
                if self.holds[fact.negated().0] {
                    return true;
                }
                self.assert(fact);
                if !self.propagate() {
                    return true;
                }
            }
        }
        false
    }

    /// As [`excludes`](Self::excludes), and keeps what was shown.
    pub(super) fn derive(
        &mut self,
        facts: impl IntoIterator<Item = Fact>,
        until: Option<usize>,
    ) -> bool {
        if !self.excludes(facts) {
            return false;
        }
        // The two latest suppositions are the first to be retracted, so they are the watches.
        let facts: Facts = self.supposed.iter().rev().map(|&(fact, _)| fact).collect();
        self.retract(facts.len().saturating_sub(1));
        if let [latest, _, ..] = facts[..] {
            self.assert(latest.negated());
        }
        self.store(facts, until);
        true
    }

    /// A single fact may be stored only while nothing is supposed.
    fn store(&mut self, facts: Facts, until: Option<usize>) {
        match facts[..] {
            [] => self.absurd = true,
            [fact] => self.assert(fact.negated()),
            [first, second, ..] => {
                self.watches[first.0].push(self.exclusions.len());
                self.watches[second.0].push(self.exclusions.len());
                let until = until.unwrap_or(usize::MAX);
                self.exclusions.push(Exclusion { facts, until });
            }
        }
    }

    fn assert(&mut self, fact: Fact) {
        if !std::mem::replace(&mut self.holds[fact.0], true) {
            self.trail.push(fact);
        }
    }

    /// Keeps only the first so many suppositions.
    fn retract(&mut self, keep: usize) {
        if let Some(&(_, length)) = self.supposed.get(keep) {
            self.supposed.truncate(keep);
            for fact in self.trail.drain(length..) {
                self.holds[fact.0] = false;
            }
            self.propagated = self.propagated.min(length);
        }
    }

    /// Draws all consequences. False if they are contradictory.
    fn propagate(&mut self) -> bool {
        while let Some(&fact) = self.trail.get(self.propagated) {
            let mut watches = std::mem::take(&mut self.watches[fact.0]);
            let mut consistent = true;
            watches.retain(|&mut index| !consistent || self.visit(index, fact, &mut consistent));
            self.watches[fact.0] = watches;
            if !consistent {
                return false;
            }
            self.propagated += 1;
        }
        !self.absurd
    }

    /// Looks at an exclusion whose watch `fact` now holds, and tells whether that stays a watch.
    fn visit(&mut self, index: usize, fact: Fact, consistent: &mut bool) -> bool {
        let Exclusion { facts, until } = &mut self.exclusions[index];
        if *until <= self.now {
            return false;
        }
        let facts = facts.as_mut_slice();
        if facts[0] == fact {
            facts.swap(0, 1);
        }
        let other = facts[0];
        if self.holds[other.negated().0] {
            return true;
        }
        if let Some(open) = (2..facts.len()).find(|&i| !self.holds[facts[i].0]) {
            facts.swap(1, open);
            self.watches[facts[1].0].push(index);
            return false;
        }
        if self.holds[other.0] {
            *consistent = false;
        } else {
            self.assert(other.negated());
        }
        true
    }
}

fn sorted(facts: impl IntoIterator<Item = Fact>) -> Facts {
    let mut facts: Facts = facts.into_iter().collect();
    facts.sort_unstable();
    facts.dedup();
    facts
}
