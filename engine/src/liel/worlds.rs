//! The worlds found so far. Each is the root of a model, and knows all that it forces, so it can
//! serve any later sequent that it happens to satisfy.

use smallvec::SmallVec;

use super::sequent::Seq;
use super::subformulas::Subformulas;
use crate::bits::Bits;
use crate::{Budget, Id, Logic, Model, ModelSize, Stop};

/// How many of the latest worlds a lookup scans.
const RECENT: usize = 1024;

/// A position in [`Worlds`]. A world comes after those above it.
pub(super) type WorldId = u32;

#[derive(Clone, Copy)]
struct Edge {
    to: WorldId,
    /// Whether the lower world E-reaches this one.
    e: bool,
}

struct World<S> {
    forced: S,
    /// What some strictly later world does not force.
    unforced_later: S,
    reflexive: bool,
    depth: u32,
    edges: SmallVec<[Edge; 2]>,
}

/// A world under construction, with the later worlds that it has so far.
pub(super) struct Root<S> {
    unforced_later: S,
    /// K-formulas whose body fails at a world that it E-reaches directly.
    unknown: S,
    depth: u32,
    edges: SmallVec<[Edge; 2]>,
}

impl<S: Bits> Root<S> {
    #[inline(always)]
    pub fn new() -> Self {
        Root {
            unforced_later: S::default(),
            unknown: S::default(),
            depth: 1,
            edges: SmallVec::new(),
        }
    }

    pub fn later_worlds(&self) -> usize {
        self.edges.len()
    }

    /// Whether the later worlds already keep it from forcing `id`.
    #[inline(always)]
    pub fn rules_out(&self, id: Id) -> bool {
        self.unforced_later.contains(id) | self.unknown.contains(id)
    }

    /// E is as small as the sequent and Im3 allow.
    fn is_reflexive(&self, logic: Logic, sequent: &Seq<S>) -> bool {
        sequent.e || (logic.is_serial() && self.edges.is_empty())
    }
}

pub(super) struct Worlds<S> {
    worlds: Vec<World<S>>,
    all: S,
    /// The one-world models of the truth table that are among `worlds`, and where.
    tabled: u64,
    of_table: [WorldId; 64],
}

impl<S: Bits> Worlds<S> {
    pub fn new(subs: &Subformulas<S>) -> Self {
        let mut all = subs
            .vars
            .union(&subs.ands)
            .union(&subs.ors)
            .union(&subs.imps)
            .union(&subs.ks);
        all.insert(Id::FALSE);
        Worlds {
            worlds: Vec::new(),
            all,
            tabled: 0,
            of_table: [0; 64],
        }
    }

    pub fn depth(&self, world: WorldId) -> u32 {
        self.worlds[world as usize].depth
    }

    #[inline(always)]
    pub fn satisfies(&self, world: WorldId, sequent: &Seq<S>) -> bool {
        let world = &self.worlds[world as usize];
        sequent.gamma.is_subset(&world.forced)
            && sequent.delta.is_disjoint(&world.forced)
                & sequent.theta.is_disjoint(&world.unforced_later)
                & (world.reflexive | !sequent.e)
    }

    /// A known world that satisfies `sequent` within `bound`.
    #[inline(always)]
    pub fn find(&self, sequent: &Seq<S>, bound: u32) -> Option<WorldId> {
        let mut recent = (0..self.worlds.len() as WorldId).rev().take(RECENT);
        recent.find(|&world| self.satisfies(world, sequent) && self.depth(world) <= bound)
    }

    /// The world of one of these `models` of the truth table; a known one keeps models small.
    pub fn tabled(&mut self, subs: &Subformulas<S>, models: u64) -> WorldId {
        if models & self.tabled != 0 {
            return self.of_table[(models & self.tabled).trailing_zeros() as usize];
        }
        let bit = models.trailing_zeros();
        let reflexive = subs.logic.has_k() && subs.dead_ends >> bit & 1 == 0;
        let world = self.push(Root::new(), subs.forced_in(bit), reflexive);
        self.tabled |= 1 << bit;
        self.of_table[bit as usize] = world;
        world
    }

    /// Puts `world` above `root`. With `e`, the root E-reaches it, as the world of a KR premise.
    pub fn attach(&self, subs: &Subformulas<S>, root: &mut Root<S>, world: WorldId, e: bool) {
        let World {
            forced,
            depth,
            reflexive,
            ..
        } = &self.worlds[world as usize];
        root.unforced_later = root.unforced_later.union(&self.all.minus(forced));
        root.depth = root.depth.max(depth + 1);
        root.edges.push(Edge { to: world, e });
        if e && !reflexive {
            for k in subs.ks.meet(forced).ascending() {
                root.unknown.insert_if(!forced.contains(subs.gate(k).a), k);
            }
        }
    }

    /// What `root` forces, if its variables are those of Γ.
    pub fn evaluate(&self, subs: &mut Subformulas<S>, root: &Root<S>, sequent: &Seq<S>) -> S {
        let impossible = root
            .unforced_later
            .union(&root.unknown)
            .union(&subs.vars.minus(&sequent.gamma));
        subs.forced(
            &self.all.minus(&impossible),
            root.is_reflexive(subs.logic, sequent),
        )
    }

    /// Makes a world of `root`: step 5(d) of Piel.
    pub fn glue(&mut self, logic: Logic, root: Root<S>, sequent: &Seq<S>, forced: S) -> WorldId {
        let reflexive = root.is_reflexive(logic, sequent);
        self.push(root, forced, reflexive)
    }

    fn push(&mut self, root: Root<S>, forced: S, reflexive: bool) -> WorldId {
        let Root {
            unforced_later,
            depth,
            edges,
            ..
        } = root;
        if self.worlds.is_empty() {
            self.worlds.reserve(8);
        }
        self.worlds.push(World {
            forced,
            unforced_later,
            reflexive,
            depth,
            edges,
        });
        self.worlds.len() as WorldId - 1
    }

    /// About what one world takes.
    pub fn bytes_each(&self) -> usize {
        2 * (size_of::<World<S>>() + self.all.bytes())
    }

    /// For each world up to `root`, whether it is in the model of `root`.
    fn cone(&self, root: WorldId) -> SmallVec<[bool; 64]> {
        let mut within = SmallVec::from_elem(false, root as usize + 1);
        within[root as usize] = true;
        for at in (0..=root as usize).rev() {
            if within[at] {
                self.worlds[at]
                    .edges
                    .iter()
                    .for_each(|edge| within[edge.to as usize] = true);
            }
        }
        within
    }

    pub fn size(&self, root: WorldId) -> ModelSize {
        ModelSize {
            depth: self.depth(root).into(),
            worlds: self.cone(root).iter().filter(|&&within| within).count() as u64,
        }
    }

    pub fn export(
        &self,
        subs: &Subformulas<S>,
        root: WorldId,
        budget: &mut Budget,
    ) -> Result<Model, Stop> {
        let cone = self.cone(root);
        budget.hold(Model::bytes(cone.iter().filter(|&&within| within).count()))?;
        let mut model = Model::new();
        let mut numbers: SmallVec<[usize; 16]> = SmallVec::from_elem(0, cone.len());
        for (at, world) in self
            .worlds
            .iter()
            .enumerate()
            .take(cone.len())
            .filter(|&(at, _)| cone[at])
        {
            let number = |edge: &Edge| numbers[edge.to as usize];
            let atoms = world.forced.meet(&subs.vars).to_ids();
            budget.hold(atoms.len() * size_of::<Id>())?;
            let new = model.glue(atoms, world.edges.iter().map(number));
            for edge in world.edges.iter().filter(|edge| edge.e) {
                model.add_e(new, number(edge));
            }
            if world.reflexive {
                model.add_e(new, new);
            }
            numbers[at] = new;
        }
        Ok(model)
    }
}
