//! Calculi typed as rules.

mod reading;
mod search;
