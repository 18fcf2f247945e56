//! Sequents Θ; Γ ⇒ Δ, as they cross the library's boundary. The tuned searches have their own.

use smallvec::SmallVec;

use crate::Id;

/// The members that need no allocation. With more, moving a sequent would take a call of `memcpy`.
const INLINE: usize = 8;

/// A set of formulas, in the order of their ids.
#[derive(Debug, Default, PartialEq, Eq, Hash)]
pub struct IdSet(SmallVec<[Id; INLINE]>);

impl IdSet {
    /// The empty set.
    pub fn new() -> Self {
        Self::default()
    }

    /// The members, in ascending order.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = Id> + ExactSizeIterator + Clone {
        self.0.iter().copied()
    }

    /// The number of members.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there is no member.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether `id` is a member.
    pub fn contains(&self, id: Id) -> bool {
        self.0.binary_search(&id).is_ok()
    }

    /// Whether every member is in `other`.
    pub fn is_subset(&self, other: &IdSet) -> bool {
        self.iter().all(|id| other.contains(id))
    }

    /// This set and `id`.
    #[must_use]
    pub fn with(&self, id: Id) -> IdSet {
        let mut set = self.clone();
        if let Err(place) = self.0.binary_search(&id) {
            set.0.insert(place, id);
        }
        set
    }

    /// This set less `id`.
    #[must_use]
    pub fn without(&self, id: Id) -> IdSet {
        let mut set = self.clone();
        if let Ok(place) = self.0.binary_search(&id) {
            set.0.remove(place);
        }
        set
    }

    /// The members of either set.
    #[must_use]
    pub fn union(&self, other: &IdSet) -> IdSet {
        self.iter().chain(other.iter()).collect()
    }
}

impl Clone for IdSet {
    /// One `memcpy`, where the derived clone would go member by member.
    fn clone(&self) -> Self {
        IdSet(SmallVec::from_slice(&self.0))
    }
}

impl FromIterator<Id> for IdSet {
    fn from_iter<I: IntoIterator<Item = Id>>(ids: I) -> Self {
        let mut ids: SmallVec<_> = ids.into_iter().collect();
        ids.sort();
        ids.dedup();
        IdSet(ids)
    }
}

impl<const N: usize> From<[Id; N]> for IdSet {
    fn from(ids: [Id; N]) -> Self {
        ids.into_iter().collect()
    }
}

/// The sequent Θ; Γ ⇒ Δ. It is valid when no world of any model satisfies it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Sequent {
    /// Θ: a satisfying world has these forced at every strictly later world.
    pub theta: IdSet,
    /// Γ: it forces these.
    pub gamma: IdSet,
    /// Δ: it forces none of these.
    pub delta: IdSet,
    /// Whether this is an E-sequent: the world also E-reaches itself.
    pub e: bool,
}

impl Sequent {
    /// ∅; ∅ ⇒ `formula`, which is valid when the formula is.
    pub fn goal(formula: Id) -> Self {
        Sequent {
            delta: IdSet::new().with(formula),
            ..Sequent::default()
        }
    }

    /// The formulas of all three compartments.
    pub fn formulas(&self) -> impl Iterator<Item = Id> {
        self.theta
            .iter()
            .chain(self.gamma.iter())
            .chain(self.delta.iter())
    }
}
