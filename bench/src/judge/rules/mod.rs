//! Tests a calculus that is typed as rules.
