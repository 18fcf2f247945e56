//! Hands an answer's evidence to the checkers, and holds its measures against that evidence.

use liel_engine::{Answer, Query, Verdict, check};

use super::{Disagreement, Kind};

/// Whether accepted evidence bears the verdict out. A bare verdict is no fault.
pub(super) fn check(query: &Query<'_>, answer: &Answer) -> Result<bool, Disagreement> {
    let mut shown = None;
    if let Some(proof) = &answer.proof {
        check::proof(query, proof).map_err(|fault| Kind::Proof.because(fault))?;
        shown = Some(Verdict::Valid);
    }
    if let Some(clauses) = &answer.clauses {
        check::clauses(query, clauses).map_err(|fault| Kind::Clauses.because(fault))?;
        shown = Some(Verdict::Valid);
    }
    if let Some(refutation) = &answer.refutation {
        check::refutation(query, refutation).map_err(|fault| Kind::Refutation.because(fault))?;
        shown = Some(Verdict::Invalid);
    }
    if let Some(model) = &answer.model {
        check::model(query, model).map_err(|fault| Kind::Model.because(fault))?;
        shown = Some(Verdict::Invalid);
    }

    same("the verdict", shown.and(Some(answer.verdict)), shown)?;
    let proof = answer.proof.as_ref().map(|proof| proof.depth());
    let refutation = answer.refutation.as_ref().map(|it| it.depth());
    same("the derivation's depth", answer.depth, proof.or(refutation))?;
    let (claimed, real) = (answer.model_size, answer.model.as_ref().map(|it| it.size()));
    same(
        "the model's depth",
        claimed.map(|m| m.depth),
        real.map(|m| m.depth),
    )?;
    same(
        "the number of worlds",
        claimed.map(|m| m.worlds),
        real.map(|m| m.worlds),
    )?;
    Ok(shown.is_some())
}

fn same<T: PartialEq + ToString>(
    what: &str,
    claimed: Option<T>,
    shown: Option<T>,
) -> Result<(), Disagreement> {
    if claimed == shown {
        return Ok(());
    }
    let [claimed, shown] = [claimed, shown].map(|it| it.map_or("none".into(), |it| it.to_string()));
    Err(Kind::Measures.because(format!(
        "{what} is given as {claimed}, but the evidence shows {shown}"
    )))
}
