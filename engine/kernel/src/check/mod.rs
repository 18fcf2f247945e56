//! The checkers. They share no code with a search, and take nothing from one on trust.
//!
//! Each accepts its evidence only if that settles the query's goal in the query's logic.

mod derivation;
mod goal;
mod kripke;
mod liel;
mod notation;
mod replay;
mod riel;

pub use derivation::{Calculus, DerivationError, StepError, proof, refutation};
pub use goal::GoalError;
pub use kripke::{ModelError, model};
pub use replay::{ClauseError, ClausesError, clauses};
