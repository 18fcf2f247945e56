//! Reading and writing formulas, in linear time and without recursion.
//!
//! The reader takes formulas as people type or paste them, and refuses whatever has two readings.

mod error;
mod latex;
mod lex;
mod name;
mod notation;
mod parse;
mod print;
#[cfg(test)]
mod tests;
mod token;

pub use error::SyntaxError;
pub use notation::{Names, Notation};
