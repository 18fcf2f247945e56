//! Why the search found no derivation of a formula.

use liel_engine::rules::{Calculus, Derivation, Stuck};
use liel_engine::{Budget, Engine, Formula, Limits, Logic, Query, Stop};

use super::semantics::Semantics;

/// Why the search found no derivation of a formula.
#[derive(Debug)]
pub(crate) enum Diagnosis {
    /// There should be none.
    Rightly(Stuck),
    /// There should be one, and also of the sequent at which the search is stuck.
    Incomplete(Stuck),
    /// There is one, which the search finds once it ignores the `invertible` notes.
    Hidden(Derivation),
}

/// Explains a formula of which `calculus` has found no derivation.
pub(crate) fn diagnose(
    calculus: &Calculus,
    logic: Logic,
    formula: &Formula,
    limits: Limits,
) -> Result<Diagnosis, Stop> {
    let semantics = Semantics::new(calculus, logic, limits);
    let (query, budget) = (Query::formula(logic, formula), &mut Budget::new(limits));
    let (searcher, is_deserved) = match semantics.deserves(query.terms, &query.goal)? {
        true => (calculus.ignoring_notes(), true),
        false => (calculus.clone(), false),
    };
    let follows = |terms: &_, premise: &_| Ok(!is_deserved || semantics.deserves(terms, premise)?);
    Ok(match searcher.stuck(&query, budget, follows)? {
        Some(stuck) if is_deserved => Diagnosis::Incomplete(stuck),
        Some(stuck) => Diagnosis::Rightly(stuck),
        None => {
            let answer = searcher.decide(&query, &mut Budget::new(limits))?;
            let derivation = Derivation::of(&answer).expect("a search that is not stuck derives");
            Diagnosis::Hidden(derivation.clone())
        }
    })
}
