//! Reading and writing formulas. Neither recurses.

mod parse;
mod print;

pub use parse::SyntaxError;

use crate::{Formula, Logic};

impl Formula {
    /// The most bytes that the text of a formula may have.
    pub const MAX_TEXT: usize = 64 << 20;

    /// How deep brackets may nest in the text of a formula, and how deep connectives.
    pub const MAX_NESTING: usize = 100_000;

    /// Tells whether `text` is a formula of `logic`.
    pub fn validate(text: &str, logic: Logic) -> Result<(), SyntaxError> {
        match text.parse::<Formula>()?.is_modal() && logic == Logic::Ipc {
            true => Err(SyntaxError::modal(text.find('K').unwrap_or(0))),
            false => Ok(()),
        }
    }
}
