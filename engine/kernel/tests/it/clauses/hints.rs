//! Hints say where to look, and are never believed. The check is metered.

use liel_kernel::ClauseRule::{ImpRight, Propagation};
use liel_kernel::Logic::{Iel, Ipc};
use liel_kernel::check::{self, ClauseError, Stopped};
use liel_kernel::{Hint, Terms};

use super::case::{Case, OPEN, fault};
use crate::meter::Allowance;

#[test]
fn hints_must_lead_to_a_contradiction_in_their_order() {
    let chain = |hints| {
        let case = Case::new("; p -> q, q -> r, r -> s => p -> s");
        case.by(Propagation, "p => s").hinted(hints).check(Ipc)
    };
    assert_eq!(chain(&["p -> q", "q -> r", "r -> s"]), Ok(()));
    assert_eq!(chain(&["r -> s", "p -> q", "q -> r"]), Ok(()));
    let premise = fault(0, ClauseError::Premise);
    assert_eq!(chain(&["q -> r", "p -> q", "r -> s"]), premise);
    assert_eq!(chain(&["p -> q", "r -> s"]), premise);
}

#[test]
fn a_hint_with_two_open_formulas_gives_nothing() {
    for clause in ["=> p", "=> q"] {
        let case = Case::new("; p | q => r").by(Propagation, clause);
        let case = case.hinted(&["p | q", "p | q"]);
        assert_eq!(case.check(Ipc), fault(0, ClauseError::Premise));
    }
}

#[test]
fn a_hint_names_an_earlier_clause_or_a_formula_of_the_table() {
    let second = |hint| {
        let case = Case::new("; p & q => p").by(Propagation, "=> p");
        case.by(Propagation, "=> p").hinted(&[hint])
    };
    assert_eq!(second("0").check(Ipc), Ok(()));
    let hint = fault(1, ClauseError::Hint);
    assert_eq!(second("1").check(Ipc), hint);
    let mut case = second("0");
    let foreign = Terms::new().parse("a & b & c & d").unwrap();
    case.clauses.learned[1].hints.push(Hint::Formula(foreign));
    assert_eq!(case.check(Ipc), hint);
}

#[test]
fn nothing_is_left_over_from_the_check_of_an_earlier_clause() {
    for hints in [&[][..], &["p & q"]] {
        let first = || {
            Case::new("; => q")
                .by(Propagation, "p & q => p")
                .hinted(hints)
        };
        assert_eq!(first().check(Ipc), OPEN);
        let second = first().by(Propagation, "=> q").hinted(hints);
        assert_eq!(second.check(Ipc), fault(1, ClauseError::Premise));
    }
}

#[test]
fn a_contradiction_among_the_suppositions_needs_no_step() {
    for (goal, clause) in [("; => r", "p, q => p, q"), ("; => r", "false =>")] {
        let case = Case::new(goal).by(Propagation, clause).hinted(&["r"]);
        assert_eq!(case.check(Ipc), OPEN, "{clause}");
    }
    let absurd = Case::new("; false => r").by(Propagation, "=> r");
    assert_eq!(absurd.hinted(&["r"]).check(Ipc), Ok(()));
}

#[test]
fn a_clause_for_reflexive_worlds_serves_only_there() {
    for (first, second) in [(&[][..], &[][..]), (&["K p"], &["0"])] {
        let case = |goal| Case::new(goal).by(Propagation, "=>E p").hinted(first);
        assert_eq!(case("; K p =>E p").check(Iel), Ok(()));
        assert_eq!(case("; K p => p").check(Iel), OPEN);
        let anywhere = case("; K p =>E p").by(Propagation, "=> p").hinted(second);
        assert_eq!(anywhere.check(Iel), fault(1, ClauseError::Premise));
    }
}

#[test]
fn work_and_memory_are_metered_and_linear_in_the_hints() {
    const LINKS: usize = 1000;
    let links: Vec<_> = (0..LINKS).map(|i| format!("p{i} -> p{}", i + 1)).collect();
    let links: Vec<_> = links.iter().map(String::as_str).collect();
    let end = format!("p0 -> p{LINKS}");
    let case = Case::new(&format!("; {} => {end}, q", links.join(",")));
    let case = case.on(ImpRight, &end, &format!("=> {end}")).hinted(&links);
    let within = |work: usize, bytes: usize| {
        let mut meter = Allowance {
            units: (work * LINKS) as u64,
            bytes: bytes * LINKS,
        };
        check::clauses_within(&case.query(Ipc), &case.clauses, &mut meter)
    };
    assert_eq!(within(6, 40), Ok(()));
    assert_eq!(within(4, 40), Err(Stopped::Time.into()));
    assert_eq!(within(6, 16), Err(Stopped::Memory.into()));
}
