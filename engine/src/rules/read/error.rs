//! Why a text is no rule file.

use std::fmt::Display;

use crate::SyntaxError;

/// The most characters of a line, comments aside. It bounds every recursion over a pattern.
pub(super) const LONGEST_LINE: usize = 1000;

/// A mistake in a rule file.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}, column {column}: {cause}")]
pub struct ReadError {
    pub(super) line: usize,
    pub(super) column: usize,
    pub(super) cause: Cause,
}

impl ReadError {
    /// The line, counted from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The character within the line, counted from 1.
    pub fn column(&self) -> usize {
        self.column
    }

    /// What is wrong there.
    pub fn cause(&self) -> impl Display {
        &self.cause
    }
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(super) enum Cause {
    #[error("a line may have at most {LONGEST_LINE} characters")]
    LongLine,
    #[error("unexpected control character U+{:04X}", *.0 as u32)]
    Control(char),
    #[error("this `#` begins a comment or is K; put a space after it, or write `K`")]
    Hash,
    #[error("expected the logics of the calculus first, as in `logic iel, iel-, ipc`")]
    NoHeader,
    #[error(
        "unknown word `{0}`: the header has `logic`, `refutation` and `if`, and a blank line ends it"
    )]
    HeaderWord(String),
    #[error("expected iel, iel- or ipc")]
    NoLogic,
    #[error("unknown logic `{0}`: expected iel, iel- or ipc")]
    Logic(String),
    #[error("the logics are given twice; list them on one line")]
    LogicsTwice,
    #[error("expected a rule after the header")]
    NoRule,
    #[error("this rule has no line of three or more dashes, and a blank line ends a rule")]
    NoBar,
    #[error("a second line of dashes: put a blank line between two rules")]
    TwoBars,
    #[error("expected the rule's name after the dashes")]
    NoName,
    #[error("the rule on line {1} is called `{0}` too")]
    SameName(String, usize),
    #[error("expected the conclusion on the line after these dashes")]
    NoConclusion,
    #[error("expected a sequent, with `|-` between its sides")]
    NoTurnstile,
    #[error("a second turnstile: write one sequent on each line, and `->` for implication")]
    TwoTurnstiles,
    #[error("only Θ ends with `;`, as in `Θ; Γ |- Δ`")]
    Semicolon,
    #[error("expected a formula or a set")]
    NoItem,
    #[error(transparent)]
    Formula(SyntaxError),
    #[error(
        "unknown word `{0}`: formulas are A, B, C, D, variables are p, q, and sets are \
         Γ, Δ, Θ, Σ, Π; each may have an index and primes"
    )]
    Letter(String),
    #[error("the set `{0}` may stand only alone or after one K")]
    SetInFormula(String),
    #[error("the conclusion does not bind `{0}`")]
    Unbound(String),
    #[error("the conclusion does not bind `{0}`; for a new variable add the note `fresh {0}`")]
    UnboundVariable(String),
    #[error("a condition of the header can speak only of Θ, Γ and Δ, not of `{0}`")]
    UnboundInHeader(String),
    #[error("`{0}` and `{1}` could split this compartment in many ways; keep one of them")]
    Split(String, String),
    #[error("the logic ipc has no {0}; add a note such as `in iel, iel-` to this rule")]
    Modal(&'static str),
    #[error("unknown word `{0}`: a note begins with `invertible`, `in`, `if` or `fresh`")]
    NoteWord(String),
    #[error("a rule has one conclusion, and a blank line must stand before the next rule")]
    SecondConclusion,
    #[error("expected the end of the line")]
    LineEnd,
    #[error(
        "expected a condition such as `Γ holds only variables and K-formulas`, \
         `Γ holds no false`, `A is not a variable`, `A is not in Γ`, `Γ and Δ are disjoint` \
         or `there is a premise`"
    )]
    Condition,
    #[error(
        "expected false, variables, atoms, conjunctions, disjunctions, implications or K-formulas"
    )]
    Shape,
    #[error("expected a variable such as `p` that the conclusion lacks")]
    NotFresh,
    #[error("expected `for each A -> B in Γ`, perhaps followed by `, with Π the rest`")]
    Each,
    #[error("expected a set such as `Π` that the conclusion lacks")]
    NotNewSet,
}
