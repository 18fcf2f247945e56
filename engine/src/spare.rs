//! Tables that a thread keeps from one small goal to the next, which saves allocating them.

use std::cell::Cell;
use std::thread::LocalKey;

use crate::Budget;

/// The tables of a search that took more steps are not kept, so that a thread holds little memory.
const SHORT_SEARCH: u64 = 1000;

/// The tables of a thread's last search.
pub(crate) type Spare<T> = Cell<Option<Box<T>>>;

/// Calls `search` with the spare tables, or with new ones. It must clear them before use.
#[inline(always)]
pub(crate) fn with_spare<T: Default, R>(
    spare: &'static LocalKey<Spare<T>>,
    budget: &mut Budget,
    search: impl FnOnce(&mut T, &mut Budget) -> R,
) -> R {
    // Access fails only while the thread ends.
    let mut tables = spare
        .try_with(Cell::take)
        .ok()
        .flatten()
        .unwrap_or_default();
    let start = budget.steps();
    let result = search(&mut tables, budget);
    if budget.steps() - start <= SHORT_SEARCH {
        let _ = spare.try_with(|spare| spare.set(Some(tables)));
    }
    result
}
