//! The shrinker ends at a small formula that still fails.

use std::ops::ControlFlow::{Break, Continue};

use liel_engine::{Formula, Id, Logic, Node, Terms};
use liel_gen::{Family, Profile, shrink, try_shrink};

use crate::common::{default, depth, verdict};

/// Every formula that comes from putting ⊥ or an immediate part in the place of one occurrence.
fn neighbours(terms: &mut Terms, id: Id) -> Vec<Id> {
    let node = terms[id];
    let mut found: Vec<Id> = node
        .parts()
        .chain((id != Id::FALSE).then_some(Id::FALSE))
        .collect();
    for (side, part) in node.parts().enumerate() {
        for new in neighbours(terms, part) {
            let mut sides = 0..;
            let node = node.map(|old| if sides.next() == Some(side) { new } else { old });
            found.push(terms.copy(&Terms::new(), node));
        }
    }
    found
}

#[test]
fn results_fail_and_no_smaller_neighbour_does() {
    let fails = |f: &Formula| depth(Logic::Iel, f) >= 3;
    let generator = default(Logic::Iel, Profile::Mixed);
    for sample in generator.iter().filter(|s| fails(&s.formula)).take(60) {
        let shrunk = shrink(&sample.formula, fails);
        assert!(shrunk.minimal && fails(&shrunk.formula));
        let mut terms = shrunk.formula.terms().clone();
        for id in neighbours(&mut terms, shrunk.formula.root()) {
            let other = Formula::new(&terms, id);
            assert!(
                other.size() == shrunk.formula.size() || !fails(&other),
                "{other}"
            );
        }
    }
}

#[test]
fn what_separates_the_logics_shrinks_to_a_few_connectives() {
    let fails = |f: &Formula| verdict(Logic::Iel, f) != verdict(Logic::IelMinus, f);
    let generator = default(Logic::Iel, Profile::Mixed);
    for sample in generator.iter().filter(|s| fails(&s.formula)).take(100) {
        let shrunk = shrink(&sample.formula, fails).formula;
        assert!(shrunk.size() <= 4, "{} to {shrunk}", sample.formula);
    }
}

#[test]
fn a_formula_without_k_gets_none() {
    for sample in default(Logic::Ipc, Profile::Deep).iter().take(20) {
        shrink(&sample.formula, |f| {
            assert!(!f.is_modal());
            depth(Logic::Ipc, f) >= 2
        });
    }
}

#[test]
fn long_chains_and_saturated_sizes_shrink_in_few_tests() {
    for (name, n) in [("k-chain", 100_000), ("syj206", 200)] {
        let member = Family::from_name(name)
            .unwrap()
            .member(n, Logic::Iel)
            .unwrap();
        let mut tests = 0;
        let shrunk = shrink(&member.formula, |f| {
            tests += 1;
            f.terms()
                .nodes()
                .iter()
                .filter(|node| !matches!(node, Node::Var(_)))
                .count()
                > 3
        });
        assert_eq!((shrunk.formula.size(), shrunk.minimal), (3, true));
        assert!(tests < 500, "{tests}");
    }
}

#[test]
fn a_search_that_is_cut_short_says_so_and_keeps_its_best() {
    let formula: Formula = "K (p & q) | (r -> K (s | p))".parse().unwrap();
    let mut kept = None;
    let shrunk = try_shrink(&formula, |f| match kept {
        Some(_) => Break(()),
        None => {
            kept = f.is_modal().then(|| f.clone());
            Continue(kept.is_some())
        }
    });
    assert_eq!((Some(shrunk.formula), shrunk.minimal), (kept, false));
}

#[test]
fn local_minima_are_escaped() {
    for (start, others, end) in [
        ("K (p | q) & q", ["K (K p | q) & q", "K p | q"], "K p | q"),
        (
            "K (p & p) -> K K p -> K p",
            ["K p -> p & p -> p"; 2],
            "K p -> p & p -> p",
        ),
    ] {
        let fails = |f: &Formula| others.contains(&f.to_string().as_str());
        assert_eq!(
            shrink(&start.parse().unwrap(), fails).formula.to_string(),
            end
        );
    }
}
