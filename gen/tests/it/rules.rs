//! `mixed` exercises every axiom and rule of every calculus, the twins for E-sequents included.

use std::collections::BTreeSet;

use liel_engine::check::Calculus;
use liel_engine::{Answer, Derivation, Engine, Liel, Logic, Query, Riel};
use liel_gen::Profile;

use crate::common::{ask, default};

/// The names of the rules in the derivations that `engine` gives for the first formulas.
fn used<R: Calculus>(
    engine: &dyn Engine,
    logic: Logic,
    derivation: fn(Answer) -> Option<Derivation<R>>,
) -> BTreeSet<&'static str> {
    let mut names = BTreeSet::new();
    for sample in default(logic, Profile::Mixed).iter().take(5_000) {
        let Some(Derivation { steps, .. }) = derivation(ask(engine, logic, &sample.formula)) else {
            continue;
        };
        let query = Query::formula(logic, &sample.formula);
        let (mut open, mut sequents) = (vec![steps.len() - 1], vec![query.goal.clone()]);
        while let (Some(at), Some(sequent)) = (open.pop(), sequents.pop()) {
            let (step, rule) = (&steps[at], steps[at].rule);
            let conclusion = step.lemma.as_deref().unwrap_or(&sequent);
            names.insert(rule.name(conclusion.e));
            rule.instantiate(&query, conclusion, step.principal, &mut sequents)
                .unwrap();
            open.extend(step.premises());
        }
    }
    names
}

fn names(lists: &[&'static str]) -> BTreeSet<&'static str> {
    lists.iter().flat_map(|list| list.split(' ')).collect()
}

#[test]
fn proofs_use_every_rule_of_liel() {
    let plain = "Irr Id ∧L ∧R ∨L ∨R →L →R";
    let modal = "eIrr eId e∧L e∧R e∨L e∨R e→L e→R KR eKL eKR";
    let used = |logic| used(&Liel, logic, |answer| answer.proof);
    assert_eq!(used(Logic::Iel), names(&[plain, modal, "KL"]));
    assert_eq!(used(Logic::IelMinus), names(&[plain, modal]));
    assert_eq!(used(Logic::Ipc), names(&[plain]));
}

#[test]
fn refutations_use_every_rule_of_riel() {
    let plain = "Sat ∧L ∧R₁ ∧R₂ ∨L₁ ∨L₂ ∨R →L₁ →L₂ →R₁ Glue";
    let modal = "eSat e∧L e∧R₁ e∧R₂ e∨L₁ e∨L₂ e∨R e→L₁ e→L₂ e→R₁ eGlue KR₁ eKL eKR";
    let used = |logic| used(&Riel, logic, |answer| answer.refutation);
    assert_eq!(used(Logic::Iel), names(&[plain, modal, "KL₁ KL₂"]));
    assert_eq!(used(Logic::IelMinus), names(&[plain, modal, "kSat"]));
    assert_eq!(used(Logic::Ipc), names(&[plain]));
}
