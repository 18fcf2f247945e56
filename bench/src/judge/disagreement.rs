//! What can be wrong with the answers to one formula.

use std::fmt;

/// The check that fired.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Kind {
    /// One engine says valid, and another invalid.
    Clash,
    /// A verdict is not the one that the source expects.
    Expected,
    /// The checker rejects a proof. A step that leaves the subformulas is one reason.
    Proof,
    /// The checker rejects a refutation.
    Refutation,
    /// The checker rejects a countermodel.
    Model,
    /// The checker rejects learned clauses.
    Clauses,
    /// A verdict, depth or model size is not that of the evidence.
    Measures,
    /// A derivation is deeper than the formula's size.
    DepthBound,
    /// A countermodel is shallower than one that is claimed to be minimal.
    Minimality,
    /// An enumeration missed a countermodel within its bound.
    Missed,
    /// An engine panicked.
    Panic,
    /// Verdicts on related formulas break a law of the logics.
    Law,
}

impl Kind {
    /// The words that open its entry in the `problem` column.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Kind::Clash => "verdicts clash",
            Kind::Expected => "unexpected verdict",
            Kind::Proof => "proof rejected",
            Kind::Refutation => "refutation rejected",
            Kind::Model => "model rejected",
            Kind::Clauses => "clauses rejected",
            Kind::Measures => "evidence differs",
            Kind::DepthBound => "derivation too deep",
            Kind::Minimality => "model not minimal",
            Kind::Missed => "model missed",
            Kind::Panic => "panic",
            Kind::Law => "law broken",
        }
    }

    /// A disagreement of this kind.
    pub(crate) fn because(self, detail: impl fmt::Display) -> Disagreement {
        Disagreement {
            kind: self,
            detail: detail.to_string(),
        }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// One thing that is wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Disagreement {
    pub(crate) kind: Kind,
    /// The engines concerned and what they said, for a person to read.
    pub(crate) detail: String,
}

impl fmt::Display for Disagreement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.kind, self.detail)
    }
}
