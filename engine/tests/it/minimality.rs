//! The evidence that a countermodel is minimal.
