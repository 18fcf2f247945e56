//! `mixed` exercises every axiom and rule of every calculus, the twins for E-sequents included.

use std::collections::BTreeSet;

use liel_engine::check::Calculus;
use liel_engine::{Answer, Budget, Derivation, Engine, Liel, Limits, Logic, Piel, Pr, Query, Riel};
use liel_gen::Profile;

use crate::common::{ask, default};

type Names = BTreeSet<&'static str>;

/// Notes the paper's name of each rule in a derivation.
fn note<R: Calculus>(query: &Query<'_>, derivation: Option<Derivation<R>>, used: &mut Names) {
    let Some(Derivation { steps, .. }) = derivation else {
        return;
    };
    let (mut open, mut sequents) = (vec![steps.len() - 1], vec![query.goal.clone()]);
    while let (Some(at), Some(sequent)) = (open.pop(), sequents.pop()) {
        let (step, rule) = (&steps[at], steps[at].rule);
        let conclusion = step.lemma.as_deref().unwrap_or(&sequent);
        used.insert(rule.name(conclusion.e));
        rule.instantiate(query, conclusion, step.principal, &mut sequents)
            .unwrap();
        open.extend(step.premises());
    }
}

/// Asserts that both engines of a calculus use just the rules in `lists`.
fn uses<R: Calculus>(
    [tuned, reference]: [&dyn Engine; 2],
    derivation: fn(Answer) -> Option<Derivation<R>>,
    logic: Logic,
    lists: &[&'static str],
) {
    let rules: Names = lists.iter().flat_map(|list| list.split(' ')).collect();
    let generator = default(logic, Profile::Mixed);
    let mut used = Names::new();
    for sample in generator.iter().take(5_000) {
        let query = Query::formula(logic, &sample.formula);
        note(
            &query,
            derivation(ask(tuned, logic, &sample.formula)),
            &mut used,
        );
    }
    assert_eq!(used, rules, "{} in {logic}", tuned.name());

    // Short searches, which are all that the reference can afford, reach every rule too.
    let mut limits = Limits::default();
    limits.steps = Some(1000);
    for engine in [tuned, reference] {
        let mut used = Names::new();
        for sample in generator.iter().take(20_000) {
            let query = Query::formula(logic, &sample.formula);
            let answer = engine.decide(&query, &mut Budget::new(limits));
            note(&query, answer.ok().and_then(derivation), &mut used);
            if used.is_superset(&rules) {
                break;
            }
        }
        assert_eq!(used, rules, "{} in {logic}", engine.name());
    }
}

#[test]
fn proofs_use_every_rule_of_liel() {
    let plain = "Irr Id ∧L ∧R ∨L ∨R →L →R";
    let modal = "eIrr eId e∧L e∧R e∨L e∨R e→L e→R KR eKL eKR";
    let uses = |logic, lists: &[_]| uses([&Liel, &Piel], |answer| answer.proof, logic, lists);
    uses(Logic::Iel, &[plain, modal, "KL"]);
    uses(Logic::IelMinus, &[plain, modal]);
    uses(Logic::Ipc, &[plain]);
}

#[test]
fn refutations_use_every_rule_of_riel() {
    let plain = "Sat ∧L ∧R₁ ∧R₂ ∨L₁ ∨L₂ ∨R →L₁ →L₂ →R₁ Glue";
    let modal = "eSat e∧L e∧R₁ e∧R₂ e∨L₁ e∨L₂ e∨R e→L₁ e→L₂ e→R₁ eGlue KR₁ eKL eKR";
    let uses = |logic, lists: &[_]| uses([&Riel, &Pr], |answer| answer.refutation, logic, lists);
    uses(Logic::Iel, &[plain, modal, "KL₁ KL₂"]);
    uses(Logic::IelMinus, &[plain, modal, "kSat"]);
    uses(Logic::Ipc, &[plain]);
}
