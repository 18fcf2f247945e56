//! The checkers. They share no code with a search, and take nothing from one on trust.
//!
//! Each accepts its evidence only if that settles the query's goal in the query's logic. Each has a
//! form `…_within`, which a [`Meter`] can stop.

mod bounded;
mod derivation;
mod goal;
mod kripke;
mod liel;
mod meter;
mod notation;
mod replay;
mod riel;

pub use bounded::{bounded, bounded_within};
pub use derivation::{Calculus, DerivationError, StepError};
pub use derivation::{proof, proof_within, refutation, refutation_within};
pub use goal::GoalError;
pub use kripke::{ModelError, model, model_within};
pub use meter::{Meter, Stopped};
pub use replay::{ClauseError, ClausesError, clauses, clauses_within};
