//! What `results/conjecture.md` says of its calculus.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use liel_engine::rules::{Calculus, Derivation};
use liel_engine::{Budget, Engine, Id, Liel, Logic, Node, Query, Sequent, Terms};
use liel_gen::{Generator, Profile, Settings};

fn rules() -> String {
    let file = Path::new(env!("CARGO_MANIFEST_DIR")).join("../results/conjecture.rules");
    fs::read_to_string(file).unwrap()
}

fn left(terms: &Terms, formula: Id) -> u64 {
    match terms[formula] {
        Node::False | Node::Var(_) => 0,
        Node::And(a, b) | Node::Or(a, b) => left(terms, a) + left(terms, b) + 1,
        Node::Imp(a, b) => right(terms, a) + left(terms, b) + 1,
        Node::K(a) => left(terms, a) + 1,
    }
}

fn right(terms: &Terms, formula: Id) -> u64 {
    match terms[formula] {
        Node::False | Node::Var(_) => 0,
        Node::And(a, b) => right(terms, a) + right(terms, b) + 2,
        Node::Or(a, b) => right(terms, a) + right(terms, b) + 3,
        Node::Imp(a, b) => left(terms, a) + right(terms, b) + 2,
        Node::K(a) if matches!(terms[a], Node::Var(_)) => 1,
        Node::K(a) => right(terms, a) + 3,
    }
}

fn weight(terms: &Terms, sequent: &Sequent) -> u64 {
    let gamma = sequent.gamma.iter().map(|it| left(terms, it));
    let delta = sequent.delta.iter().map(|it| right(terms, it));
    gamma.chain(delta).sum()
}

#[test]
fn it_agrees_with_liel_and_every_rule_lowers_the_weight() {
    let calculus = Calculus::parse("conjecture", &rules()).unwrap();
    let mut used = BTreeSet::new();
    for logic in [Logic::Iel, Logic::IelMinus] {
        let generator = Generator::new(Settings::new(logic, Profile::Mixed)).unwrap();
        for formula in generator.iter().take(2000).map(|it| it.formula) {
            let query = Query::formula(logic, &formula);
            let decide = |engine: &dyn Engine| engine.decide(&query, &mut Budget::unlimited());
            let answer = decide(&calculus).unwrap();
            assert_eq!(answer.verdict, decide(&Liel).unwrap().verdict, "{formula}");
            let Some(derivation) = Derivation::of(&answer) else {
                continue;
            };
            let steps = derivation.steps();
            let weight = |at: usize| weight(derivation.terms(), &steps[at].sequent);
            assert!(weight(steps.len() - 1) <= 3 * formula.size(), "{formula}");
            for (at, step) in steps.iter().enumerate() {
                let is_lighter = |&premise: &usize| weight(premise) < weight(at);
                assert!(step.premises.iter().all(is_lighter), "{formula}");
                used.insert(step.rule);
            }
        }
    }
    assert_eq!(used.len(), calculus.rules().len());
}
