//! Sets of formulas and of worlds. Each keeps its members below 64 in one machine word.

mod ids;
mod trie;
mod worlds;

pub use ids::IdSet;
pub(crate) use worlds::Worlds;

/// Removes the least member of a word that has one, and returns it.
#[inline(always)]
fn pop_least(word: &mut u64) -> usize {
    let least = word.trailing_zeros() as usize;
    *word &= word.wrapping_sub(1);
    least
}
