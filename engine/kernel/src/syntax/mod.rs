//! Reading formulas and sequents, and writing formulas, in linear time and without recursion.
//!
//! The reader takes formulas as people type or paste them, and refuses whatever has two readings.

mod error;
mod invisible;
mod latex;
mod lex;
mod name;
mod notation;
mod outline;
mod parse;
mod print;
mod reading;
#[cfg(test)]
mod tests;
mod token;

pub use error::SyntaxError;
pub use invisible::{escape_invisible, is_invisible};
pub use latex::latex_letter;
pub use notation::{Names, Notation};
pub use outline::{Edge, Outline};
pub use reading::{Grouping, Lookalikes, Reading, Remarks};
