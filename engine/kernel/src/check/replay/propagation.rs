//! Unit propagation without hints, with two watches a clause.
//!
//! Successive checks mostly suppose the same large formulas, so the suppositions that two checks
//! share stay propagated.

use smallvec::SmallVec;

use super::account::Account;
use super::facts::{Fact, Trail, axioms, counterexample};
use crate::check::Stopped;
use crate::{Clause, IdSet, Terms};

type Facts = SmallVec<[Fact; 4]>;
type Watches = SmallVec<[usize; 4]>;

/// Facts that cannot all hold. The first two are watched.
struct Exclusion {
    facts: Facts,
    until: Option<usize>,
}

/// The axioms and the clauses so far, and what follows from them under some suppositions.
pub(super) struct Known {
    exclusions: Vec<Exclusion>,
    /// For each fact, the exclusions to look at once it holds.
    watches: Vec<Watches>,
    trail: Trail,
    /// How much of the trail has been propagated.
    propagated: usize,
    /// Each supposition, with the length of the trail before it.
    supposed: Vec<(Fact, usize)>,
    /// Whether the suppositions are known to hold of no world.
    refuted: bool,
    /// Whether the clauses exclude every world.
    absurd: bool,
    /// How many clauses it has, which is the position of the one being checked.
    clauses: usize,
}

impl Known {
    /// The axioms, and the hypotheses, which persist to every world.
    pub(super) fn new(
        terms: &Terms,
        hypotheses: &IdSet,
        account: &mut Account<'_>,
    ) -> Result<Self, Stopped> {
        account.hold::<Watches>(Fact::count(terms))?;
        let mut known = Known {
            exclusions: Vec::new(),
            watches: vec![Watches::new(); Fact::count(terms)],
            trail: Trail::new(terms, account)?,
            propagated: 0,
            supposed: Vec::new(),
            refuted: false,
            absurd: false,
            clauses: 0,
        };
        for id in terms.ids() {
            let mut excluded: SmallVec<[Facts; 3]> = SmallVec::new();
            axioms(terms, id, |facts| excluded.push(facts.into()));
            for facts in excluded {
                known.exclude(facts, None, account)?;
            }
        }
        for id in hypotheses.iter() {
            known.exclude([Fact::refutes(id)], None, account)?;
        }
        Ok(known)
    }

    /// Takes in the clauses that were admitted since the last call.
    pub(super) fn catch_up(
        &mut self,
        admitted: &[Clause],
        account: &mut Account<'_>,
    ) -> Result<(), Stopped> {
        for clause in &admitted[self.clauses..] {
            let facts = sorted(counterexample(clause));
            if self.refuted && self.shared(&facts) == self.supposed.len() {
                self.exclude_suppositions(clause.until, account)?;
            } else {
                self.exclude(facts, clause.until, account)?;
            }
        }
        self.clauses = admitted.len();
        Ok(())
    }

    /// Whether unit propagation shows that no world has all of `facts`.
    pub(super) fn excludes(
        &mut self,
        facts: impl Iterator<Item = Fact>,
        account: &mut Account<'_>,
    ) -> Result<bool, Stopped> {
        let facts = sorted(facts);
        self.retract(self.shared(&facts));
        self.refuted = self.refuted || !self.propagate(account)?;
        // A fact that is already denied goes first: the others may have long consequences.
        let denied = facts.iter().find(|&&fact| self.trail.denies(fact));
        for &fact in denied.into_iter().chain(facts.iter().rev()) {
            if !self.refuted && !self.trail.holds(fact) {
                self.supposed.push((fact, self.trail.facts().len()));
                self.trail.assert(fact);
                self.refuted = self.trail.denies(fact) || !self.propagate(account)?;
            }
        }
        Ok(self.refuted)
    }

    /// How many of the first suppositions are among `facts`, which are sorted.
    fn shared(&self, facts: &[Fact]) -> usize {
        let is_among = |(fact, _): &&(Fact, usize)| facts.binary_search(fact).is_ok();
        self.supposed.iter().take_while(is_among).count()
    }

    /// Takes it as given that no world has all of `facts`.
    fn exclude(
        &mut self,
        facts: impl IntoIterator<Item = Fact>,
        until: Option<usize>,
        account: &mut Account<'_>,
    ) -> Result<(), Stopped> {
        self.retract(0);
        let open = facts.into_iter().filter(|&fact| !self.trail.holds(fact));
        self.store(sorted(open), until, account)
    }

    /// Keeps the refutation of the suppositions, and retracts only the latest of them.
    fn exclude_suppositions(
        &mut self,
        until: Option<usize>,
        account: &mut Account<'_>,
    ) -> Result<(), Stopped> {
        // The two latest suppositions are the first to be retracted, so they are the watches.
        let facts: Facts = self.supposed.iter().rev().map(|&(fact, _)| fact).collect();
        self.retract(facts.len().saturating_sub(1));
        if let Some(latest) = facts.first() {
            self.trail.assert(latest.negated());
        }
        self.store(facts, until, account)
    }

    /// A single fact may be stored only while nothing is supposed.
    fn store(
        &mut self,
        facts: Facts,
        until: Option<usize>,
        account: &mut Account<'_>,
    ) -> Result<(), Stopped> {
        account.work(facts.len())?;
        match facts[..] {
            [] => self.absurd = true,
            [fact] => self.trail.assert(fact.negated()),
            [first, second, ..] => {
                account.hold::<(Exclusion, [usize; 2])>(1)?;
                account.hold::<Fact>(facts.len())?;
                self.watches[first.index()].push(self.exclusions.len());
                self.watches[second.index()].push(self.exclusions.len());
                self.exclusions.push(Exclusion { facts, until });
            }
        }
        Ok(())
    }

    /// Keeps only the first so many suppositions.
    fn retract(&mut self, keep: usize) {
        if let Some(&(_, length)) = self.supposed.get(keep) {
            self.refuted = false;
            self.supposed.truncate(keep);
            self.trail.truncate(length);
            self.propagated = self.propagated.min(length);
        }
    }

    /// Draws all consequences. False if they are contradictory.
    fn propagate(&mut self, account: &mut Account<'_>) -> Result<bool, Stopped> {
        while let Some(&fact) = self.trail.facts().get(self.propagated) {
            let mut watches = std::mem::take(&mut self.watches[fact.index()]);
            let (mut contradiction, mut looks) = (false, 0);
            watches.retain(|&mut index| {
                contradiction || {
                    let visit = self.visit(index, fact, &mut looks);
                    contradiction = matches!(visit, Visit::Contradiction);
                    !matches!(visit, Visit::Unwatched)
                }
            });
            self.watches[fact.index()] = watches;
            account.work(looks)?;
            if contradiction {
                return Ok(false);
            }
            self.propagated += 1;
        }
        Ok(!self.absurd)
    }

    /// Looks at an exclusion whose watch `fact` now holds, and counts the facts that it reads.
    fn visit(&mut self, index: usize, fact: Fact, looks: &mut usize) -> Visit {
        let Exclusion { facts, until } = &mut self.exclusions[index];
        *looks += 1;
        if until.is_some_and(|until| until <= self.clauses) {
            return Visit::Unwatched;
        }
        let facts = facts.as_mut_slice();
        if facts[0] == fact {
            facts.swap(0, 1);
        }
        let other = facts[0];
        if self.trail.denies(other) {
            return Visit::Watched;
        }
        for position in 2..facts.len() {
            *looks += 1;
            if !self.trail.holds(facts[position]) {
                facts.swap(1, position);
                self.watches[facts[1].index()].push(index);
                return Visit::Unwatched;
            }
        }
        if self.trail.holds(other) {
            return Visit::Contradiction;
        }
        self.trail.assert(other.negated());
        Visit::Watched
    }
}

/// What has come of a look at an exclusion, for the fact that watched it.
enum Visit {
    Watched,
    Unwatched,
    Contradiction,
}

fn sorted(facts: impl Iterator<Item = Fact>) -> Facts {
    let mut facts: Facts = facts.collect();
    facts.sort_unstable();
    facts.dedup();
    facts
}
