//! The refutations found so far, and the worlds read off them.

use std::ops::Range;

use smallvec::SmallVec;

use super::rules::Goal;
use crate::bits::Bits;
use crate::{Budget, Id, Model, ModelSize, Refutation, RielRule, Step, Stop};

/// A refutation in [`Refutations`].
#[derive(Clone, Copy, Default)]
pub(super) struct Refuted {
    pub depth: u32,
    /// Its last step, if steps are kept.
    step: u32,
    /// The root of its model.
    world: u32,
}

struct Line {
    rule: RielRule,
    principal: Option<Id>,
    /// A range of `links`.
    premises: Range<u32>,
}

/// The world of an axiom, of KL₂ or of Glue.
struct World<S> {
    atoms: S,
    reflexive: bool,
    depth: u32,
    /// A range of `above`.
    above: Range<u32>,
}

pub(super) struct Refutations<S> {
    keep_steps: bool,
    lines: Vec<Line>,
    links: Vec<u32>,
    /// Steps that were used again, with their sequents.
    lemmas: Vec<(u32, Goal<S>)>,
    worlds: Vec<World<S>>,
    /// Immediately later worlds, and whether each is that of a K-formula of Δ.
    above: Vec<(u32, bool)>,
    charged: usize,
}

fn slice<'a, T>(items: &'a [T], range: &Range<u32>) -> &'a [T] {
    &items[range.start as usize..range.end as usize]
}

fn append<T>(items: &mut Vec<T>, more: impl Iterator<Item = T>) -> Range<u32> {
    let start = items.len() as u32;
    items.extend(more);
    start..items.len() as u32
}

/// Numbers, in order, the items up to `last` that `last` reaches. Items point to earlier ones.
fn number<I: Iterator<Item = u32>>(
    last: u32,
    next: impl Fn(usize) -> I,
) -> (SmallVec<[Option<u32>; 32]>, u32) {
    let mut numbers: SmallVec<[_; 32]> = SmallVec::from_elem(None, last as usize + 1);
    numbers[last as usize] = Some(0);
    for at in (0..numbers.len()).rev() {
        if numbers[at].is_some() {
            next(at).for_each(|earlier| numbers[earlier as usize] = Some(0));
        }
    }
    let mut count = 0;
    for number in numbers.iter_mut().flatten() {
        (*number, count) = (count, count + 1);
    }
    (numbers, count)
}

impl<S: Bits> Refutations<S> {
    pub fn new(keep_steps: bool) -> Self {
        Refutations {
            keep_steps,
            lines: Vec::with_capacity(if keep_steps { 32 } else { 0 }),
            links: Vec::with_capacity(if keep_steps { 32 } else { 0 }),
            lemmas: Vec::new(),
            worlds: Vec::with_capacity(8),
            above: Vec::with_capacity(8),
            charged: 0,
        }
    }

    #[inline(always)]
    fn line(
        &mut self,
        rule: RielRule,
        principal: Option<Id>,
        premises: impl Iterator<Item = u32>,
    ) -> u32 {
        if !self.keep_steps {
            return 0;
        }
        let premises = append(&mut self.links, premises);
        self.lines.push(Line {
            rule,
            principal,
            premises,
        });
        self.lines.len() as u32 - 1
    }

    /// Concludes by a rule whose conclusion has the model of its premise.
    #[inline(always)]
    pub fn same_world(&mut self, rule: RielRule, principal: Id, premise: Refuted) -> Refuted {
        let step = self.line(rule, Some(principal), std::iter::once(premise.step));
        Refuted {
            depth: premise.depth + 1,
            step,
            world: premise.world,
        }
    }

    /// Concludes by an axiom, KL₂ or Glue, with a new root below the models of the premises. The
    /// last `known` premises are those of K-formulas, and the root E-reaches their roots.
    #[inline(always)]
    pub fn new_world(
        &mut self,
        (rule, principal): (RielRule, Option<Id>),
        (atoms, reflexive): (S, bool),
        premises: &[Refuted],
        known: usize,
    ) -> Refuted {
        let edges = premises
            .iter()
            .enumerate()
            .map(|(i, p)| (p.world, i + known >= premises.len()));
        let above = append(&mut self.above, edges);
        let deepest = premises
            .iter()
            .map(|p| self.worlds[p.world as usize].depth)
            .max();
        self.worlds.push(World {
            atoms,
            reflexive,
            depth: deepest.unwrap_or(0) + 1,
            above,
        });
        Refuted {
            depth: premises.iter().map(|p| p.depth + 1).max().unwrap_or(0),
            step: self.line(rule, principal, premises.iter().map(|p| p.step)),
            world: self.worlds.len() as u32 - 1,
        }
    }

    /// Notes that the refutation of `goal` serves once more.
    pub fn share(&mut self, refuted: Refuted, goal: &Goal<S>) {
        if self.keep_steps {
            self.lemmas.push((refuted.step, goal.clone()));
        }
    }

    /// The bytes taken since the last call, where a set takes about `set`.
    pub fn growth(&mut self, set: usize) -> usize {
        let bytes = self.lines.capacity() * size_of::<Line>()
            + (self.links.capacity() + 2 * self.above.capacity()) * size_of::<u32>()
            + self.worlds.capacity() * (size_of::<World<S>>() + set)
            + self.lemmas.capacity() * 3 * set;
        let growth = bytes.saturating_sub(self.charged);
        self.charged += growth;
        growth
    }

    fn number_worlds(&self, refuted: Refuted) -> (SmallVec<[Option<u32>; 32]>, u32) {
        number(refuted.world, |at| {
            slice(&self.above, &self.worlds[at].above)
                .iter()
                .map(|&(world, _)| world)
        })
    }

    pub fn model_size(&self, refuted: Refuted) -> ModelSize {
        ModelSize {
            depth: self.worlds[refuted.world as usize].depth.into(),
            worlds: self.number_worlds(refuted).1.into(),
        }
    }

    pub fn model(&self, refuted: Refuted, budget: &mut Budget) -> Result<Model, Stop> {
        let (numbers, count) = self.number_worlds(refuted);
        budget.hold(Model::bytes(count as usize))?;
        let mut model = Model::new();
        for (world, _) in self
            .worlds
            .iter()
            .zip(&numbers)
            .filter(|(_, number)| number.is_some())
        {
            // Each world costs as much as there are worlds, so a large model takes long.
            if model.worlds() % 64 == 63 {
                budget.poll()?;
            }
            let above = slice(&self.above, &world.above).iter();
            let above = above
                .filter_map(|&(world, known)| Some((numbers[world as usize]? as usize, known)));
            let root = model.glue(world.atoms.to_ids(), above.clone().map(|(world, _)| world));
            for (world, _) in above
                .chain([(root, world.reflexive)])
                .filter(|&(_, known)| known)
            {
                model.add_e(root, world);
            }
        }
        Ok(model)
    }

    pub fn refutation(&self, refuted: Refuted, budget: &mut Budget) -> Result<Refutation, Stop> {
        let premises = |at: usize| slice(&self.links, &self.lines[at].premises).iter().copied();
        let (numbers, count) = number(refuted.step, premises);
        budget.hold(count as usize * size_of::<Step<RielRule>>())?;
        let position = |step: u32| {
            numbers
                .get(step as usize)
                .and_then(|&number| Some(number? as usize))
        };
        let mut refutation = Refutation::new();
        refutation.steps.reserve(count as usize);
        for at in (0..numbers.len()).filter(|&at| numbers[at].is_some()) {
            let premises: SmallVec<[usize; 4]> = premises(at).filter_map(position).collect();
            refutation.push(Step::new(
                self.lines[at].rule,
                self.lines[at].principal,
                &premises,
            ));
        }
        for (step, goal) in &self.lemmas {
            if let Some(at) = position(*step) {
                refutation.steps[at]
                    .lemma
                    .get_or_insert_with(|| Box::new(goal.sequent()));
            }
        }
        Ok(refutation)
    }
}
