//! Why a text is no formula.

use crate::Formula;

/// Text that is no formula, or has two readings.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause}")]
pub struct SyntaxError {
    offset: usize,
    pub(super) cause: Box<Cause>,
}

impl SyntaxError {
    /// The byte of the text at which the fault begins.
    pub fn offset(&self) -> usize {
        self.offset
    }
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(super) enum Cause {
    #[error("expected a formula")]
    Operand,
    #[error("expected a connective or the end of the formula")]
    Connective,
    #[error("expected a connective or `{0}`")]
    Closer(char),
    #[error("expected a connective or the end of the formula; this bracket closes nothing")]
    Unopened,
    #[error("expected a connective, and `{0}` is read as a variable; write `{1}`")]
    Spelled(&'static str, &'static str),
    #[error("expected a name, a connective or a bracket, not {}", described(*.0))]
    Character(char),
    #[error("`{0}` {1}")]
    Sign(&'static str, &'static str),
    #[error("`\\{0}` is no LaTeX command of a formula")]
    Command(String),
    #[error("after a LaTeX command `~` is a space or a negation; write a space or `\\neg`")]
    Tie,
    #[error("a chain of `<->` has two readings; add parentheses")]
    IffChain,
    #[error(
        "`{word}` has two readings: write `{modal}` for knowledge, \
         or `{lower}` or `'{word}'` for a variable"
    )]
    LongK {
        word: String,
        modal: String,
        lower: String,
    },
    #[error("{} only looks like K; write K, or put the name in single quotes", described(*.0))]
    LookAlike(char),
    #[error(
        "a number could be a constant or a variable; write `false`, `true` or a name like `p1`"
    )]
    Number,
    #[error("this quote is not closed on its line")]
    OpenQuote,
    #[error("expected `\\\\`, `\\'` or `\\u{{…}}` in a quoted name")]
    Escape,
    #[error("quotes make all this one variable; drop them, or add parentheses if that is meant")]
    QuotedWhole,
    #[error("the logic ipc has no K; choose iel or iel-")]
    Modal,
    #[error("nested too deep: the limit is {}", Formula::MAX_NESTING)]
    TooDeep,
    #[error("too long: a formula may take at most {} MiB", Formula::MAX_TEXT >> 20)]
    TooLong,
}

impl Cause {
    #[cold]
    pub(super) fn at(self, offset: usize) -> SyntaxError {
        let cause = Box::new(self);
        SyntaxError { offset, cause }
    }
}

fn described(c: char) -> String {
    match c {
        '!'..='~' => format!("`{c}`"),
        _ => format!("`{}` (U+{:04X})", c.escape_debug(), c as u32),
    }
}

/// As much of a user's word as a message should repeat.
pub(super) fn clipped(word: &str) -> String {
    match word.char_indices().nth(40) {
        Some((end, _)) => format!("{}…", &word[..end]),
        None => word.to_owned(),
    }
}
