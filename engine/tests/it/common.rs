//! The list of engines, and a way to ask one that checks all that it says.

use liel_engine::{Answer, Budget, Engine, Formula, Liel, Limits, Logic, Piel, Pr, Riel};
use liel_engine::{Query, Sat, Sequent, Stop, Terms, Verdict, check};

/// The engines that must decide every goal of these tests.
pub const TUNED: &[&dyn Engine] = &[&Liel, &Riel, &Sat];

/// The engines that take factorial time.
pub const REFERENCE: &[&dyn Engine] = &[&Piel, &Pr];

/// Every engine that can say `valid`.
pub fn complete<'a>() -> impl Iterator<Item = &'a dyn Engine> {
    TUNED.iter().chain(REFERENCE).copied()
}

pub fn formula(text: &str) -> Formula {
    text.parse().unwrap()
}

/// Reads `Θ; Γ => Δ`, or `Θ; Γ =>E Δ` for an E-sequent.
pub fn sequent(terms: &mut Terms, text: &str) -> Sequent {
    let (theta, rest) = text.split_once(';').unwrap();
    let (gamma, delta) = rest.split_once("=>").unwrap();
    let mut set = |list: &str| {
        let formulas = list.split(',').filter(|text| !text.trim().is_empty());
        formulas.map(|text| terms.parse(text).unwrap()).collect()
    };
    Sequent {
        theta: set(theta),
        gamma: set(gamma),
        delta: set(delta.trim_start_matches('E')),
        e: delta.starts_with('E'),
    }
}

/// The checked answer, unless it takes more than so many steps.
#[track_caller]
pub fn ask_within(steps: u64, engine: &dyn Engine, query: &Query<'_>) -> Option<Answer> {
    let mut limits = Limits::default();
    limits.steps = Some(steps);
    match engine.decide(query, &mut Budget::new(limits)) {
        Ok(answer) => {
            audit(engine, query, &answer);
            Some(answer)
        }
        Err(Stop::Steps) => None,
        Err(stop) => panic!("{}: {stop}", engine.name()),
    }
}

/// The checked answer.
#[track_caller]
pub fn ask(engine: &dyn Engine, query: &Query<'_>) -> Answer {
    ask_within(u64::MAX, engine, query).unwrap()
}

/// The checked answer about a formula.
#[track_caller]
pub fn decide(engine: &dyn Engine, logic: Logic, text: &str) -> Answer {
    ask(engine, &Query::formula(logic, &formula(text)))
}

/// The goal, for a failed assertion.
pub fn show(query: &Query<'_>) -> String {
    let goal = &query.goal;
    let [theta, gamma, delta] = [&goal.theta, &goal.gamma, &goal.delta].map(|set| {
        let formulas = set.iter().map(|id| query.terms.display(id).to_string());
        formulas.collect::<Vec<_>>().join(", ")
    });
    let e = if goal.e { "E" } else { "" };
    format!("{theta}; {gamma} =>{e} {delta} in {}", query.logic)
}

/// The evidence holds, is for the verdict, and has the measures that the answer gives.
#[track_caller]
fn audit(engine: &dyn Engine, query: &Query<'_>, answer: &Answer) {
    let about = || format!("{} on {}", engine.name(), show(query));
    if let Some(proof) = &answer.proof {
        assert_eq!(check::proof(query, proof), Ok(()), "{}", about());
        assert_eq!(answer.depth, Some(proof.depth()), "{}", about());
        assert_eq!(answer.verdict, Verdict::Valid, "{}", about());
    }
    if let Some(clauses) = &answer.clauses {
        assert_eq!(check::clauses(query, clauses), Ok(()), "{}", about());
        assert_eq!(answer.verdict, Verdict::Valid, "{}", about());
    }
    if let Some(refutation) = &answer.refutation {
        assert_eq!(check::refutation(query, refutation), Ok(()), "{}", about());
        assert_eq!(answer.depth, Some(refutation.depth()), "{}", about());
    }
    if let Some(model) = &answer.model {
        assert_eq!(check::model(query, model), Ok(()), "{}", about());
        assert_eq!(answer.model_size, Some(model.size()), "{}", about());
    }
    if let Some(proof) = &answer.minimality {
        let bound = answer.model_size.unwrap().depth - 1;
        assert_eq!(check::bounded(query, proof, bound), Ok(()), "{}", about());
    }
    let shown = query.evidence && answer.verdict == Verdict::Invalid;
    assert_eq!(answer.model.is_some(), shown, "{}", about());
}
