//! The checker of learned clauses rejects each kind of damage.

mod case;
mod hints;
mod propagation;
mod rules;
