//! Puts every piece of an answer's evidence to its checker.

use liel_engine::{Answer, Derivation, Query, Verdict, check};

use super::Flaw;
use crate::markup::counted;

/// Checks that each piece of evidence establishes the verdict, and describes each in a few words.
pub(crate) fn verify(query: &Query<'_>, answer: &Answer) -> Result<Vec<String>, Flaw> {
    let shows = |kind, verdict| match answer.verdict {
        claimed if claimed == verdict => Ok(()),
        claimed => Err(Flaw::WrongKind(kind, claimed)),
    };
    let mut evidence = Vec::new();
    if let Some(proof) = &answer.proof {
        shows("proof", Verdict::Valid)?;
        check::proof(query, proof).map_err(Flaw::Proof)?;
        evidence.push(describe("proof", proof));
    }
    if let Some(clauses) = &answer.clauses {
        shows("list of clauses", Verdict::Valid)?;
        check::clauses(query, clauses).map_err(Flaw::Clauses)?;
        let learned = counted(clauses.learned.len() as u64, "learned clause");
        evidence.push(format!("unit propagation with {learned}"));
    }
    if let Some(refutation) = &answer.refutation {
        shows("refutation", Verdict::Invalid)?;
        check::refutation(query, refutation).map_err(Flaw::Refutation)?;
        evidence.push(describe("refutation", refutation));
    }
    if let Some(model) = &answer.model {
        shows("countermodel", Verdict::Invalid)?;
        check::model(query, model)?;
        let size = model.size();
        let (worlds, depth) = (counted(size.worlds, "world"), size.depth);
        evidence.push(format!("a countermodel of depth {depth} with {worlds}"));
    }
    Ok(evidence)
}

fn describe<R>(kind: &str, derivation: &Derivation<R>) -> String {
    let steps = counted(derivation.steps.len() as u64, "step");
    format!("a {kind} of depth {} in {steps}", derivation.depth())
}
