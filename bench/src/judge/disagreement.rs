//! What can be wrong with the answers to one formula.

use std::fmt;

/// The check that fired.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Kind {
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
    /// An engine's own checker rejects its derivation.
    Derivation,
    /// An answer lacks evidence that its engine promises.
    Missing,
    /// A verdict, depth or model size is not that of the evidence.
    Measures,
    /// A derivation is deeper than its engine's bound.
    DepthBound,
    /// A countermodel is claimed to be minimal, but another is shallower, or the checker rejects
    /// the bounded proof.
    Minimality,
    /// An enumeration missed a countermodel within its bound.
    Missed,
    /// An engine panicked.
    Panic,
    /// Verdicts on related formulas break a law of the logics.
    Law,
}

impl Kind {
    const ALL: [Kind; 14] = {
        use Kind::*;
        [
            Clash, Expected, Proof, Refutation, Model, Clauses, Derivation, Missing, Measures,
            DepthBound, Minimality, Missed, Panic, Law,
        ]
    };

    /// The words that open its entry in the `problem` column.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Kind::Clash => "verdicts clash",
            Kind::Expected => "unexpected verdict",
            Kind::Proof => "proof rejected",
            Kind::Refutation => "refutation rejected",
            Kind::Model => "model rejected",
            Kind::Clauses => "clauses rejected",
            Kind::Derivation => "derivation rejected",
            Kind::Missing => "evidence missing",
            Kind::Measures => "evidence differs",
            Kind::DepthBound => "derivation too deep",
            Kind::Minimality => "model not minimal",
            Kind::Missed => "model missed",
            Kind::Panic => "panic",
            Kind::Law => "law broken",
        }
    }

    /// A disagreement of this kind, in which `engine` is suspected.
    pub(crate) fn because(self, engine: &str, detail: impl fmt::Display) -> Disagreement {
        Disagreement {
            kind: self,
            engine: engine.into(),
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
#[non_exhaustive]
pub struct Disagreement {
    /// The check that fired.
    pub kind: Kind,
    /// The name of the engine that is suspected. In a clash, it is on the side that checked
    /// evidence contradicts, or else on the smaller side.
    pub engine: String,
    /// The engines concerned and what they said, for a person to read.
    pub detail: String,
}

impl Disagreement {
    /// The entries of a `problem` cell. Each takes the first engine that it names as its suspect.
    pub(crate) fn in_cell(cell: &str) -> impl Iterator<Item = Disagreement> {
        cell.split("; ").filter_map(|entry| {
            let (name, detail) = entry.split_once(": ")?;
            let kind = Kind::ALL.into_iter().find(|kind| kind.name() == name)?;
            Some(kind.because(detail.split([' ', ':', ',']).next()?, detail))
        })
    }
}

impl fmt::Display for Disagreement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.kind, self.detail)
    }
}
