//! Kripke models ⟨S, ρ, ≤, E, ⊩⟩, with both relations in full.

use smallvec::SmallVec;

use crate::{Id, IdSet};

/// The measures of a countermodel. They order by depth, then by worlds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ModelSize {
    /// The number of worlds on its longest chain.
    pub depth: u64,
    /// The number of worlds.
    pub worlds: u64,
}

/// A set of worlds, one bit each. It is only as long as its greatest member needs.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Worlds(SmallVec<[u64; 2]>);

impl Worlds {
    pub(crate) fn insert(&mut self, world: usize) {
        self.grow(world / 64 + 1);
        self.0[world / 64] |= 1 << (world % 64);
    }

    pub(crate) fn contains(&self, world: usize) -> bool {
        self.word(world / 64) >> (world % 64) & 1 == 1
    }

    fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    pub(crate) fn is_subset(&self, other: &Worlds) -> bool {
        self.0
            .iter()
            .enumerate()
            .all(|(i, w)| w & !other.word(i) == 0)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = usize> {
        self.0.iter().enumerate().flat_map(|(i, &word)| {
            std::iter::successors(Some(word), |w| Some(w & w.wrapping_sub(1)))
                .take_while(|&w| w != 0)
                .map(move |w| i * 64 + w.trailing_zeros() as usize)
        })
    }

    pub(crate) fn extend(&mut self, other: &Worlds) {
        self.grow(other.0.len());
        self.0.iter_mut().zip(&other.0).for_each(|(w, o)| *w |= o);
    }

    fn word(&self, i: usize) -> u64 {
        self.0.get(i).copied().unwrap_or(0)
    }

    fn grow(&mut self, words: usize) {
        while self.0.len() < words {
            self.0.push(0);
        }
    }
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
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a world that forces the variables `atoms` and is related to nothing, not even itself.
    pub fn add_world(&mut self, atoms: IdSet) -> usize {
        self.worlds.push(World {
            atoms,
            ..World::default()
        });
        self.worlds.len() - 1
    }

    /// Adds the one pair α ≤ β. Panics unless `alpha` is a world.
    pub fn add_leq(&mut self, alpha: usize, beta: usize) {
        self.worlds[alpha].leq.insert(beta);
    }

    /// Adds the one pair α E β. Panics unless `alpha` is a world.
    pub fn add_e(&mut self, alpha: usize, beta: usize) {
        self.worlds[alpha].e.insert(beta);
    }

    /// Makes `world` the root. It is world 0 at first.
    pub fn set_root(&mut self, world: usize) {
        self.root = world;
    }

    /// Puts a new root below the worlds `above`, as in Piel's step 5(d), and returns it.
    ///
    /// It E-reaches what they E-reach. Further E-edges, to itself or to the root of a KR premise,
    /// are for [`add_e`](Self::add_e), before anything is glued below it.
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
        self.worlds.push(root);
        self.root
    }

    /// The number of worlds.
    pub fn worlds(&self) -> usize {
        self.worlds.len()
    }

    /// The root ρ.
    pub fn root(&self) -> usize {
        self.root
    }

    /// Every β with α ≤ β, in ascending order.
    pub fn leq(&self, alpha: usize) -> impl Iterator<Item = usize> {
        self.worlds[alpha].leq.iter()
    }

    /// Every β with α E β, in ascending order.
    pub fn e(&self, alpha: usize) -> impl Iterator<Item = usize> {
        self.worlds[alpha].e.iter()
    }

    /// The variables that α forces.
    pub fn atoms(&self, alpha: usize) -> impl Iterator<Item = Id> {
        self.worlds[alpha].atoms.iter()
    }

    /// The depth and the number of worlds. The depth means something only if ≤ is an order.
    pub fn size(&self) -> ModelSize {
        let mut depths: SmallVec<[u64; 8]> = SmallVec::from_elem(0, self.worlds());
        for world in self.later_first() {
            let above = self.leq(world).filter_map(|w| depths.get(w)).max();
            depths[world] = 1 + above.unwrap_or(&0);
        }
        ModelSize {
            depth: depths.into_iter().max().unwrap_or(0),
            worlds: self.worlds() as u64,
        }
    }

    /// Every world. If ≤ is an order, a strictly later one has fewer successors, so it comes first.
    pub(crate) fn later_first(&self) -> SmallVec<[usize; 8]> {
        let mut order: SmallVec<[usize; 8]> = (0..self.worlds()).collect();
        order.sort_by_key(|&world| self.worlds[world].leq.len());
        order
    }

    /// About how many bytes a model of so many worlds takes, for a search to charge its budget.
    #[doc(hidden)]
    pub fn bytes(worlds: usize) -> usize {
        worlds.saturating_mul(size_of::<World>() + worlds / 8)
    }
}
