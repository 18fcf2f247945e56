//! `liel mutants`, and whether `mixed` reaches every rule.

use std::collections::BTreeSet;

use liel_engine::check::Calculus;
use liel_engine::{Answer, Budget, Derivation, Engine, Formula, Liel, Limits, Logic};
use liel_engine::{Piel, Pr, Query, Riel};
use liel_gen::{Generator, Profile, Settings};

use crate::common::Sandbox;

/// The cells of the report, which are set apart by two spaces or more.
fn cells(report: &str) -> Vec<Vec<&str>> {
    let rows = report.lines().skip(1).map(|line| line.split("  "));
    rows.map(|row| row.map(str::trim).filter(|cell| !cell.is_empty()).collect())
        .collect()
}

#[test]
fn every_mutant_is_caught_and_its_formula_replays() {
    let sandbox = Sandbox::new();
    let report = sandbox.liel("mutants").exits(0).stdout;
    let rows = cells(&report);
    assert!(rows.len() >= 20);
    for row in rows {
        let [name, logic, _, _, shrunk] = row[..] else {
            panic!("{row:?}");
        };
        sandbox.write("one.txt", shrunk);
        let run = format!("run --input one.txt --logic {logic} --out - --engines liel,riel,oracle");
        sandbox.liel(&format!("{run},{name}")).exits(1);
    }
}

#[test]
fn the_printed_rules_shrink_to_five_connectives_on_ten_seeds() {
    for seed in 0..10 {
        let line = format!("mutants --seed {seed} printed-5d printed-kl2 printed-glue");
        let report = Sandbox::new().liel(&line).exits(0).stdout;
        assert_eq!(cells(&report).len(), 3);
        for row in cells(&report) {
            assert!(row[4].parse::<Formula>().unwrap().size() <= 5, "{report}");
        }
    }
}

#[test]
fn a_mutant_that_escapes_fails_the_command() {
    let ended = Sandbox::new().liel("mutants --count 1").exits(1);
    assert!(cells(&ended.stdout).iter().any(|row| row[2] == "ESCAPED"));
}

#[test]
fn an_unknown_mutant_is_bad_usage() {
    let ended = Sandbox::new().liel("mutants printed");
    ended.exits(2).says("no mutant is called `printed`");
}

#[test]
fn the_list_has_a_fault_for_each_name() {
    let list = Sandbox::new().liel("mutants --list").exits(0).stdout;
    let rows = cells(&list);
    let names: BTreeSet<_> = rows.iter().map(|row| row[0]).collect();
    assert_eq!(names.len(), liel_engine::mutants::all().len());
    assert!(rows.iter().all(|row| row.len() == 3), "{list}");
}

/// Notes the paper's name of each rule in a derivation.
fn note<R: Calculus>(query: &Query<'_>, derivation: &Derivation<R>, used: &mut BTreeSet<String>) {
    let mut sequents = vec![None; derivation.steps.len() - 1];
    sequents.push(Some(query.goal.clone()));
    for (at, step) in derivation.steps.iter().enumerate().rev() {
        let stated = step.lemma.as_deref().cloned();
        let conclusion = stated.or(sequents[at].take()).unwrap();
        used.insert(step.rule.name(conclusion.e).into());
        let mut premises = Vec::new();
        (step
            .rule
            .instantiate(query, &conclusion, step.principal, &mut premises))
        .unwrap();
        for (&above, premise) in step.premises().iter().zip(premises) {
            sequents[above] = Some(premise);
        }
    }
}

/// Asserts that an engine comes to use just these rules on `mixed`, in its derivations of one kind.
fn uses<R: Calculus>(
    engine: &dyn Engine,
    logic: Logic,
    derivation: fn(Answer) -> Option<Derivation<R>>,
    rules: &BTreeSet<String>,
) {
    let generator = Generator::new(Settings::new(logic, Profile::Mixed)).unwrap();
    let mut limits = Limits::default();
    limits.steps = Some(1000);
    let mut used = BTreeSet::new();
    for sample in generator.iter().take(20_000) {
        let query = Query::formula(logic, &sample.formula);
        let answer = engine.decide(&query, &mut Budget::new(limits));
        if let Some(derivation) = answer.ok().and_then(derivation) {
            note(&query, &derivation, &mut used);
        }
        if used.is_superset(rules) {
            break;
        }
    }
    assert_eq!(used, *rules, "{} in {logic}", engine.name());
}

/// The rules of IPC, and for the other logics also their e-twins and the rules for K.
fn rules(logic: Logic, ipc: &str, iel: &str, iel_minus: &str) -> BTreeSet<String> {
    let mut rules: BTreeSet<_> = ipc.split(' ').map(String::from).collect();
    if logic != Logic::Ipc {
        let modal = if logic == Logic::Iel { iel } else { iel_minus };
        rules.extend(ipc.split(' ').map(|rule| format!("e{rule}")));
        rules.extend(modal.split(' ').map(String::from));
    }
    rules
}

#[test]
fn mixed_uses_every_rule_of_every_calculus() {
    for &logic in Logic::ALL {
        let lsj = "Irr Id ∧L ∧R ∨L ∨R →L →R";
        let liel = rules(logic, lsj, "KL KR eKL eKR", "KR eKL eKR");
        uses(&Liel, logic, |answer| answer.proof, &liel);
        uses(&Piel, logic, |answer| answer.proof, &liel);

        let plain = "Sat ∧L ∧R₁ ∧R₂ ∨L₁ ∨L₂ ∨R →L₁ →L₂ →R₁ Glue";
        let riel = rules(logic, plain, "KL₁ KL₂ KR₁ eKL eKR", "kSat KR₁ eKL eKR");
        uses(&Riel, logic, |answer| answer.refutation, &riel);
        uses(&Pr, logic, |answer| answer.refutation, &riel);
    }
}
