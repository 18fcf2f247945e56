//! The proofs found so far: their steps, and a cache of the sequents that they prove.

use smallvec::SmallVec;

use super::sequent::Seq;
use crate::bits::Bits;
use crate::{Budget, Id, Proof, Rule, Step, Stop};

/// How many cached proofs may end with the same principal formula. Lookup scans them.
const BUCKET: usize = 32;

/// The kinds of sequent that a proof serves. The rules for K differ between the two.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Kinds(u8);

impl Kinds {
    pub const BOTH: Kinds = Kinds(3);

    pub fn only(e: bool) -> Kinds {
        Kinds(1 << u8::from(e))
    }

    pub fn meet(self, other: Kinds) -> Kinds {
        Kinds(self.0 & other.0)
    }
}

/// A sequent that has no model, or none within a depth.
#[derive(Clone)]
pub(super) struct Proved<S> {
    /// The formulas that the proof uses.
    pub core: Seq<S>,
    pub kinds: Kinds,
    /// No model is this deep or shallower. Only with `UNBOUNDED` is there a Liel proof.
    pub bound: u32,
    /// The depth of the proof.
    pub depth: u32,
    /// Its last step, if steps are recorded.
    pub step: u32,
}

impl<S: Bits> Proved<S> {
    /// `core` has no model within `bound`, with no rule applied yet.
    #[inline(always)]
    pub fn within(bound: u32, core: Seq<S>) -> Self {
        let kinds = if core.e {
            Kinds::only(true)
        } else {
            Kinds::BOTH
        };
        Proved {
            core: Seq { e: false, ..core },
            kinds,
            bound,
            depth: 0,
            step: 0,
        }
    }

    /// Whether this also shows that `sequent` has no model within `bound`.
    #[inline(always)]
    pub fn covers(&self, sequent: &Seq<S>, bound: u32) -> bool {
        self.core.is_subsequent(sequent)
            & (self.kinds.meet(Kinds::only(sequent.e)).0 != 0)
            & (self.bound >= bound)
    }
}

struct Recorded {
    rule: Rule,
    principal: Id,
    premises: [u32; 3],
    /// Where in `cores` the step's core is, once the step is used twice.
    core: Option<u32>,
}

pub(super) struct Proofs<S> {
    /// Whether to record steps.
    pub recording: bool,
    steps: Vec<Recorded>,
    cores: Vec<Seq<S>>,
    /// Cached proofs by their last principal formula, the most recently useful last.
    buckets: Vec<Vec<Proved<S>>>,
    principals: S,
    /// Bytes taken since the search last charged them.
    pub uncharged: usize,
}

impl<S: Bits> Proofs<S> {
    pub fn new(recording: bool) -> Self {
        Proofs {
            recording,
            steps: Vec::with_capacity(if recording { 40 } else { 0 }),
            cores: Vec::new(),
            buckets: Vec::new(),
            principals: S::default(),
            uncharged: 0,
        }
    }

    #[inline(always)]
    pub fn record(&mut self, rule: Rule, principal: Id, premises: [u32; 3]) -> u32 {
        if !self.recording {
            return 0;
        }
        self.uncharged += 2 * size_of::<Recorded>();
        self.steps.push(Recorded {
            rule,
            principal,
            premises,
            core: None,
        });
        self.steps.len() as u32 - 1
    }

    /// Returns a proof for a second use, which makes it a lemma.
    #[inline(always)]
    pub fn reuse(&mut self, proved: &Proved<S>) -> Proved<S> {
        if self.recording && self.steps[proved.step as usize].core.is_none() {
            self.steps[proved.step as usize].core = Some(self.cores.len() as u32);
            self.cores.push(proved.core.clone());
            self.uncharged += 2 * proved.core.bytes();
        }
        proved.clone()
    }

    pub fn remember(&mut self, principal: Id, proved: &Proved<S>) {
        if self.buckets.len() <= principal.index() {
            self.buckets.resize_with(principal.index() + 1, Vec::new);
        }
        self.principals.insert(principal);
        let bucket = &mut self.buckets[principal.index()];
        if bucket.len() == BUCKET {
            bucket.remove(0);
        } else {
            self.uncharged += 2 * (proved.core.bytes() + size_of::<Proved<S>>());
        }
        bucket.push(proved.clone());
    }

    /// A cached proof that covers `sequent`.
    #[inline(always)]
    pub fn recall(&mut self, sequent: &Seq<S>, bound: u32) -> Option<Proved<S>> {
        for id in sequent
            .gamma
            .union(&sequent.delta)
            .meet(&self.principals)
            .descending()
        {
            let bucket = &mut self.buckets[id.index()];
            if let Some(at) = bucket.iter().rposition(|p| p.covers(sequent, bound)) {
                let proved = bucket[at].clone();
                bucket[at..].rotate_left(1);
                return Some(self.reuse(&proved));
            }
        }
        None
    }

    /// The steps under `proved`. A step that serves both kinds of sequent is written out for each.
    pub fn export(&self, proved: &Proved<S>, e: bool, budget: &mut Budget) -> Result<Proof, Stop> {
        let steps = &self.steps[..=proved.step as usize];
        let mut uses: SmallVec<[[u32; 2]; 64]> = SmallVec::from_elem([0; 2], steps.len());
        uses[proved.step as usize][usize::from(e)] = 1;
        let mut count = 0;
        for (at, step) in steps.iter().enumerate().rev() {
            for e in [false, true] {
                if uses[at][usize::from(e)] > 0 {
                    count += 1;
                    step.premises(e)
                        .for_each(|(premise, e)| uses[premise][e] += 1);
                }
            }
        }
        budget.hold(count * size_of::<Step<Rule>>())?;
        let mut proof = Proof::new();
        proof.steps.reserve(count);
        // Each count gives way to the position of the step written for it.
        let mut positions = uses;
        for (at, step) in steps.iter().enumerate() {
            for e in [false, true] {
                let uses = positions[at][usize::from(e)];
                if uses == 0 {
                    continue;
                }
                let premises: SmallVec<[usize; 3]> = step
                    .premises(e)
                    .map(|(premise, e)| positions[premise][e] as usize)
                    .collect();
                let mut written = Step::new(step.rule, Some(step.principal), &premises);
                if let Some(core) = step.core.filter(|_| uses > 1) {
                    let lemma = self.cores[core as usize].to_sequent(e);
                    budget
                        .hold(size_of_val(&lemma) + lemma.formulas().count() * size_of::<Id>())?;
                    written.lemma = Some(Box::new(lemma));
                }
                positions[at][usize::from(e)] = proof.push(written) as u32;
            }
        }
        Ok(proof)
    }
}

impl Recorded {
    /// Each premise's step, and 1 if the premise is an E-sequent, given whether the conclusion is.
    fn premises(&self, e: bool) -> impl Iterator<Item = (usize, usize)> {
        let e = usize::from(e);
        let (count, kinds) = match self.rule {
            Rule::Irr | Rule::Id => (0, [0; 3]),
            Rule::AndLeft | Rule::OrRight | Rule::EKLeft | Rule::EKRight => (1, [e; 3]),
            Rule::AndRight | Rule::OrLeft => (2, [e; 3]),
            Rule::ImpLeft => (3, [e, e, 0]),
            Rule::ImpRight => (2, [e, 0, 0]),
            Rule::KLeft => (2, [1; 3]),
            Rule::KRight => (2, [1, 0, 0]),
        };
        (0..count).map(move |i| (self.premises[i] as usize, kinds[i]))
    }
}
