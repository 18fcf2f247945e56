//! The tuned refutation search.

use liel_engine::{Budget, Engine, Formula, Id, Liel, Logic, Query, Riel, Terms, Verdict, check};

use crate::common::{ask, show};
use crate::sequents::{for_sequents, mirror, widened};

/// A chain of `n` connectives implies the same chain with the operands of each turned round.
fn mirrored(n: usize, connective: fn(&mut Terms, Id, Id) -> Id) -> Formula {
    let mut terms = Terms::new();
    let (mut left, mut right) = (Id::FALSE, Id::FALSE);
    for i in 0..n {
        let p = terms.var(&format!("p{i}"));
        (left, right) = (
            connective(&mut terms, left, p),
            connective(&mut terms, p, right),
        );
    }
    let root = terms.imp(left, right);
    Formula::new(&terms, root)
}

#[test]
fn the_order_of_operands_costs_no_search() {
    let formula = mirrored(200, Terms::iff);
    let mut budget = Budget::unlimited();
    let answer = Riel.decide(&Query::formula(Logic::Ipc, &formula), &mut budget);
    assert_eq!(answer.unwrap().verdict, Verdict::Valid);
    assert!(budget.steps() < 10, "{}", budget.steps());
}

#[test]
fn the_sides_of_an_implication_are_not_turned_round() {
    let large = mirrored(20, Terms::iff);
    let formula = format!("({large}) & ((q -> r) -> r -> q)").parse().unwrap();
    let query = Query::formula(Logic::Ipc, &formula);
    let answer = Riel.decide(&query, &mut Budget::unlimited()).unwrap();
    check::refutation(&query, &answer.refutation.unwrap()).unwrap();
}

#[test]
fn twins_close_only_the_branch_that_holds_both() {
    let mut invalid = 0;
    for_sequents(1500, |query| {
        let (mut terms, mut goal) = (widened(query.terms), query.goal.clone());
        let (Some(given), Some(asked)) = (goal.gamma.iter().last(), goal.delta.iter().last())
        else {
            return;
        };
        // No one world refutes this, so the search must try both conjuncts.
        let (twin, doubt) = (mirror(&mut terms, given), terms.parse("s | ~s").unwrap());
        let other = terms.or(asked, doubt);
        for both in [terms.and(twin, other), terms.and(other, twin)] {
            goal.delta = [both].into_iter().collect();
            let query = Query::sequent(query.logic, &terms, goal.clone());
            let verdict = ask(&Liel, &query).verdict;
            assert_eq!(ask(&Riel, &query).verdict, verdict, "{}", show(&query));
            invalid += usize::from(twin != given && verdict == Verdict::Invalid);
        }
    });
    assert!(invalid > 200, "{invalid}");
}
