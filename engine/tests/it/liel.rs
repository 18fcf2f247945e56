//! The tuned proof search, and what it does only for goals of more than 64 subformulas.

use liel_engine::{Budget, Engine, Limits, Stop};
use liel_engine::{Id, Liel, Logic, Query, Sequent, Terms, Verdict};

use crate::common::{ask, ask_within, decide, show};
use crate::sequents::{for_sequents, mirror, widened};

#[test]
fn a_cached_world_with_later_ones_does_not_serve_as_a_final_one() {
    for (logic, text) in [
        (Logic::Iel, "(K p -> p) | (~(K p -> p) -> p)"),
        (Logic::Iel, "(K p -> p) | ~~(p | ~p)"),
        (Logic::IelMinus, "K K ~K false | ~~K ~K false"),
    ] {
        assert_eq!(decide(&Liel, logic, text).verdict, Verdict::Valid, "{text}");
    }
}

#[test]
fn a_large_table_changes_no_verdict_and_no_minimal_depth() {
    for_sequents(1500, |query| {
        let terms = widened(query.terms);
        let wide = Query::sequent(query.logic, &terms, query.goal.clone());
        let [narrow, wide] = [query, &wide].map(|it| ask(&Liel, it).model_size.map(|it| it.depth));
        assert_eq!(narrow, wide, "{}", show(query));
    });
}

#[test]
fn twins_have_a_proof_that_the_checker_accepts() {
    let mut distinct = 0;
    for_sequents(1500, |query| {
        let (mut terms, mut goal) = (widened(query.terms), query.goal.clone());
        let formula = query
            .goal
            .formulas()
            .fold(Id::FALSE, |a, b| match b.index() % 3 {
                0 => terms.imp(a, b),
                1 => terms.or(a, b),
                _ => terms.and(b, a),
            });
        let twin = mirror(&mut terms, formula);
        distinct += usize::from(twin != formula);
        (goal.gamma, goal.delta) = (goal.gamma.with(formula), goal.delta.with(twin));
        let query = Query::sequent(query.logic, &terms, goal);
        assert_eq!(
            ask(&Liel, &query).verdict,
            Verdict::Valid,
            "{}",
            show(&query)
        );
    });
    assert!(distinct > 2000, "{distinct}");
}

#[track_caller]
fn is_proved_within(steps: u64, terms: &Terms, goal: Sequent) {
    let answer = ask_within(steps, &Liel, &Query::sequent(Logic::Ipc, terms, goal));
    assert_eq!(answer.map(|it| it.verdict), Some(Verdict::Valid));
}

#[test]
fn the_order_of_operands_costs_linear_time() {
    let mut terms = Terms::new();
    let (mut left, mut right) = (Id::FALSE, Id::FALSE);
    for i in 0..200 {
        let p = terms.var(&format!("p{i}"));
        (left, right) = (terms.iff(left, p), terms.iff(p, right));
    }
    let goal = Sequent::goal(terms.iff(left, right));
    is_proved_within(30 * 200, &terms, goal);
}

/// There are 8! ways to place eight pigeons, but only 2⁸ sets of holes that they can fill.
#[test]
fn a_cached_proof_serves_other_choices_with_the_same_consequences() {
    let mut terms = Terms::new();
    let mut goal = Sequent::default();
    let mut placed: Vec<Vec<Id>> = Vec::new();
    for pigeon in 0..9 {
        let holes: Vec<_> = (0..8)
            .map(|hole| terms.var(&format!("p{pigeon}_{hole}")))
            .collect();
        let somewhere = holes.iter().copied().reduce(|a, b| terms.or(a, b));
        goal.gamma = goal.gamma.with(somewhere.unwrap());
        for (&a, &b) in placed.iter().flat_map(|other| other.iter().zip(&holes)) {
            goal.delta = goal.delta.with(terms.and(a, b));
        }
        placed.push(holes);
    }
    is_proved_within(60_000, &terms, goal);
}

#[test]
fn a_long_branch_counts_against_the_memory_limit() {
    let mut terms = Terms::new();
    let ladder = (0..300).fold(Id::FALSE, |below, i| {
        let p = terms.var(&format!("p{i}"));
        let step = terms.imp(p, below);
        terms.or(p, step)
    });
    let mut query = Query::sequent(Logic::Ipc, &terms, Sequent::goal(ladder));
    query.evidence = false;
    let within = |bytes| {
        let mut limits = Limits::default();
        limits.memory = Some(bytes);
        Liel.decide(&query, &mut Budget::new(limits))
    };
    assert!(matches!(within(256 << 10), Err(Stop::Memory)));
    assert_eq!(within(64 << 20).unwrap().verdict, Verdict::Invalid);
}
