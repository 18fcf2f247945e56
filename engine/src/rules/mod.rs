//! Calculi typed as rules.
