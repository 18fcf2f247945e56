//! Tables of signs, by which one printer writes every syntax.

/// How to write formulas. For another syntax, copy one of the constants and change its fields.
/// Where `top`, `not` or `iff` is empty, that abbreviation is written out.
///
/// ```
/// use liel_kernel::{Formula, Notation};
///
/// let formula: Formula = "Kp => !!p".parse()?;
/// let mut notation = Notation::UNICODE;
/// notation.k = "□";
/// let text = formula.terms().display_in(formula.root(), &notation).to_string();
/// assert_eq!(text, "□p → ¬¬p");
/// # Ok::<(), liel_kernel::SyntaxError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Notation<'a> {
    /// ⊥
    pub bottom: &'a str,
    /// ⊤
    pub top: &'a str,
    /// ¬. Like all the signs, it brings its own spaces.
    pub not: &'a str,
    /// K
    pub k: &'a str,
    /// ∧
    pub and: &'a str,
    /// ∨
    pub or: &'a str,
    /// →
    pub imp: &'a str,
    /// ↔
    pub iff: &'a str,
    /// Whether every binary part gets parentheses, so that the reader needs no precedence.
    pub all_parentheses: bool,
    /// How to write variables.
    pub names: Names,
}

/// How a [`Notation`] writes variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Names {
    /// By their names, in single quotes where these would not read back.
    Own,
    /// By their names, for LaTeX's math mode.
    Latex,
    /// As `p0`, `p1`, …, which any prover can read.
    Numbered,
}

impl Notation<'static> {
    /// The ordinary syntax.
    pub const ASCII: Self = Notation {
        bottom: "false",
        top: "true",
        not: "~",
        k: "K ",
        and: " & ",
        or: " | ",
        imp: " -> ",
        iff: " <-> ",
        all_parentheses: false,
        names: Names::Own,
    };

    /// The signs of print. They read back too.
    pub const UNICODE: Self = Notation {
        bottom: "⊥",
        top: "⊤",
        not: "¬",
        and: " ∧ ",
        or: " ∨ ",
        imp: " → ",
        iff: " ↔ ",
        ..Self::ASCII
    };

    /// LaTeX for math mode. It is ASCII, and needs no package.
    pub const LATEX: Self = Notation {
        bottom: r"\bot",
        top: r"\top",
        not: r"\neg ",
        k: r"\mathbf{K}\,",
        and: r" \land ",
        or: r" \lor ",
        imp: r" \to ",
        iff: r" \leftrightarrow ",
        all_parentheses: false,
        names: Names::Latex,
    };
}
