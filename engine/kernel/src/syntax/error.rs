//! Why a text is no formula.

use super::invisible::{escape_invisible, is_invisible};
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

    /// Whether the fault is a chain of `<->`, which a [`Reading`](crate::Reading) can allow.
    pub fn is_iff_chain(&self) -> bool {
        *self.cause == Cause::IffChain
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
        "`{arrow}` has two readings beside another arrow: write `{left} |- {right}` for the \
         sequent, which is `{meaning}`, or `{left} -> {right}` for an implication"
    )]
    ArrowOrImplication {
        arrow: String,
        left: String,
        right: String,
        meaning: String,
    },
    #[error("either of two arrows could be that of the sequent; write `|-` for it")]
    WhichArrow,
    #[error("a sequent has one `|-`, outside all brackets")]
    Turnstile,
    #[error("a comma belongs in a sequent such as `p, q |- r`, outside all brackets")]
    Comma,
    #[error(
        "this sequent's Θ, before the semicolon, is not empty: it speaks of later worlds only, \
         so the sequent is not read as a formula"
    )]
    Theta,
    #[error(
        "this is an E-sequent: it speaks only of worlds that E-reach themselves, \
         so it is not read as a formula; before a variable E, put a space"
    )]
    ESequent,
    #[error(
        "U+{code:04X} is an invisible character; delete it, or put the name in single quotes",
        code = *.0 as u32
    )]
    Invisible(char),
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
        _ if is_invisible(c) => format!("U+{:04X}", c as u32),
        '!'..='~' => format!("`{c}`"),
        _ => format!("`{}` (U+{:04X})", c.escape_debug(), c as u32),
    }
}

/// As much of the end of a user's text as a message should repeat.
pub(super) fn clipped_front(text: &str) -> String {
    match text.char_indices().nth_back(39) {
        Some((start @ 1.., _)) => format!("…{}", escape_invisible(&text[start..])),
        _ => escape_invisible(text).into(),
    }
}

/// As much of a user's word as a message should repeat.
pub(super) fn clipped(word: &str) -> String {
    match word.char_indices().nth(40) {
        Some((end, _)) => format!("{}…", escape_invisible(&word[..end])),
        None => escape_invisible(word).into(),
    }
}
