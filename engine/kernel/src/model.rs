//! Kripke models ⟨S, ρ, ≤, E, ⊩⟩, with both relations in full.

use smallvec::SmallVec;

use crate::sets::{WorldSet, Worlds};
use crate::{Id, IdSet};

/// The measures of a countermodel. They order by depth, then by worlds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ModelSize {
    /// The number of worlds on its longest chain.
    pub depth: u64,
    /// The number of worlds.
    pub worlds: u64,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct World {
    /// Every β with this world ≤ β.
    pub(crate) leq: Worlds,
    /// Every β with this world E β.
    pub(crate) e: Worlds,
    pub(crate) atoms: IdSet,
}

/// Worlds numbered from 0, a root, two relations and a valuation.
///
/// Anything can be written down here; only the checker says whether it is a model.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Model {
    pub(crate) worlds: Vec<World>,
    root: usize,
}

impl Model {
    /// No worlds yet.
    #[inline]
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a world that forces the variables `atoms` and is related to nothing, not even itself.
    #[inline]
    pub fn add_world(&mut self, atoms: IdSet) -> usize {
        self.push(World {
            atoms,
            ..World::default()
        })
    }

    /// Adds the one pair α ≤ β. Panics unless `alpha` is a world.
    #[inline]
    pub fn add_leq(&mut self, alpha: usize, beta: usize) {
        self.worlds[alpha].leq.insert(beta);
    }

    /// Adds the one pair α E β. Panics unless `alpha` is a world.
    #[inline]
    pub fn add_e(&mut self, alpha: usize, beta: usize) {
        self.worlds[alpha].e.insert(beta);
    }

    /// Makes `world` the root. It is world 0 at first.
    #[inline]
    pub fn set_root(&mut self, world: usize) {
        self.root = world;
    }

    /// Puts a new root below the worlds `above`, as in Piel's step 5(d), and returns it.
    ///
    /// It E-reaches what they E-reach. Further E-edges, to itself or to the root of a KR premise,
    /// are for [`add_e`](Self::add_e), before anything is glued below it.
    #[inline]
    pub fn glue(&mut self, atoms: IdSet, above: impl IntoIterator<Item = usize>) -> usize {
        let mut root = World {
            atoms,
            ..World::default()
        };
        for world in above {
            root.leq.extend(&self.worlds[world].leq);
            root.e.extend(&self.worlds[world].e);
        }
        self.root = self.worlds.len();
        root.leq.insert(self.root);
        self.push(root)
    }

    #[inline(always)]
    fn push(&mut self, world: World) -> usize {
        if self.worlds.capacity() == 0 {
            // Most models are this small, and so take one allocation.
            self.worlds = Vec::with_capacity(8);
        }
        self.worlds.push(world);
        self.worlds.len() - 1
    }

    /// The number of worlds.
    #[inline]
    pub fn worlds(&self) -> usize {
        self.worlds.len()
    }

    /// The root ρ.
    #[inline]
    pub fn root(&self) -> usize {
        self.root
    }

    /// Every β with α ≤ β, in ascending order.
    #[inline]
    pub fn leq(&self, alpha: usize) -> impl Iterator<Item = usize> {
        self.worlds[alpha].leq.members()
    }

    /// Every β with α E β, in ascending order.
    #[inline]
    pub fn e(&self, alpha: usize) -> impl Iterator<Item = usize> {
        self.worlds[alpha].e.members()
    }

    /// The variables that α forces.
    #[inline]
    pub fn atoms(&self, alpha: usize) -> impl Iterator<Item = Id> {
        self.worlds[alpha].atoms.iter()
    }

    /// The depth and the number of worlds. The depth means something only if ≤ is an order.
    pub fn size(&self) -> ModelSize {
        let mut depths: SmallVec<[u64; 16]> = SmallVec::from_elem(0, self.worlds());
        for world in self.later_first() {
            let above = self
                .next::<Worlds>(world)
                .filter_map(|w| depths.get(w))
                .max();
            depths[world] = 1 + above.unwrap_or(&0);
        }
        ModelSize {
            depth: depths.iter().copied().max().unwrap_or(0),
            worlds: self.worlds() as u64,
        }
    }

    /// Every world. If ≤ is an order, a strictly later one has fewer successors, so it comes first.
    #[inline(always)]
    pub(crate) fn later_first(&self) -> impl Iterator<Item = usize> {
        let mut order: SmallVec<[(usize, usize); 8]> = SmallVec::new();
        for (number, world) in self.worlds.iter().enumerate() {
            order.push((world.leq.len(), number));
        }
        if !order.is_sorted_by_key(|&(successors, _)| successors) {
            order.sort_unstable();
        }
        (0..order.len()).map(move |at| order[at].1)
    }

    /// Some β ≠ α with α ≤ β, such that every other one is above one of them.
    #[inline(always)]
    pub(crate) fn next<W: WorldSet>(&self, alpha: usize) -> impl Iterator<Item = usize> {
        let mut rest = W::of(&self.worlds[alpha].leq);
        rest.remove(alpha);
        std::iter::from_fn(move || {
            // Any choice is right. This one gives the fewest, if the worlds are numbered from the
            // root or towards it.
            let beta = match self.root {
                0 => rest.first()?,
                _ => rest.last()?,
            };
            rest.remove(beta);
            if let Some(world) = self.worlds.get(beta) {
                rest = rest.minus(&W::of(&world.leq));
            }
            Some(beta)
        })
    }

    /// About how many bytes a model of so many worlds takes, for a search to charge its budget.
    #[doc(hidden)]
    #[inline]
    pub fn bytes(worlds: usize) -> usize {
        worlds.saturating_mul(size_of::<World>() + worlds / 8)
    }
}
