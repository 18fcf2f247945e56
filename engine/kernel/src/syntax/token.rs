//! What the lexer hands to the parser.

/// The connectives, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Op {
    Iff,
    Imp,
    Or,
    And,
    Not,
    K,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    /// A variable, whose name the lexer keeps.
    Variable,
    False,
    True,
    Prefix(Op),
    Infix(Op),
    /// A bracket, with the byte that will close it.
    Open(u8),
    Close(u8),
    /// The arrow of a sequent, however it is spelled.
    Turnstile,
    Comma,
    Semicolon,
    /// `∅`
    Empty,
    End,
}
