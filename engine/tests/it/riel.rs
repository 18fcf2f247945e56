//! The tuned refutation search.
