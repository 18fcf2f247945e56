//! Recursion as deep as memory allows.

/// Calls `f`, on a fresh stack segment if the current one is nearly used up.
#[inline]
pub(crate) fn deeper<T>(f: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 4 << 20, f)
}
