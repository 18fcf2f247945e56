//! Recursion as deep as memory allows.

/// Calls `f`, on a fresh stack segment if the current one is nearly used up.
///
/// Call it at every level of a recursion. With wide sets a level takes over 10 KiB, and many
/// times that without optimisation, so no margin is safe for several levels at once.
#[inline(always)]
pub fn deeper<T>(f: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(512 << 10, 8 << 20, f)
}
