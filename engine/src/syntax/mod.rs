//! Reading and writing formulas. Neither recurses.

mod parse;
mod print;

pub use parse::SyntaxError;
