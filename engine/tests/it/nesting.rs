//! Deep formulas overflow no stack: in a search, a checker or a drop.

use liel_engine::{Budget, Formula, Id, Limits, Logic, Oracle, Query, Stop, Terms, Verdict};

use crate::common::{REFERENCE, TUNED, ask, complete, formula};

const DEPTH: usize = 100_000;

/// `wrap` applied [`DEPTH`] times to p, with q at hand, and then `close`.
fn nested(wrap: fn(&mut Terms, Id, Id) -> Id, close: fn(&mut Terms, Id, Id) -> Id) -> Formula {
    let mut terms = Terms::new();
    let (p, q) = (terms.var("p"), terms.var("q"));
    let nest = (0..DEPTH).fold(p, |inner, _| wrap(&mut terms, inner, q));
    let root = close(&mut terms, nest, p);
    Formula::new(&terms, root)
}

#[track_caller]
fn all_say(verdict: Verdict, logic: Logic, formula: &Formula) {
    let query = Query::formula(logic, formula);
    for engine in complete() {
        assert_eq!(ask(engine, &query).verdict, verdict, "{}", engine.name());
    }
    let found = ask(&Oracle::default(), &query).verdict == Verdict::Invalid;
    assert_eq!(found, verdict == Verdict::Invalid);
}

#[test]
fn a_long_proof() {
    let formula = nested(Terms::and, Terms::imp);
    all_say(Verdict::Valid, Logic::Ipc, &formula);
}

#[test]
fn a_long_refutation() {
    let formula = nested(Terms::or, Terms::or);
    all_say(Verdict::Invalid, Logic::Iel, &formula);
}

#[test]
fn a_tower_of_k() {
    let formula = nested(
        |terms, inner, _| terms.k(inner),
        |terms, nest, _| terms.not(nest),
    );
    all_say(Verdict::Invalid, Logic::Iel, &formula);
}

/// The frames of a search grow with the width of its sets, and a stack may end at any of them.
#[test]
fn every_width_of_sets_on_every_size_of_stack() {
    for n in [20, 40, 80, 330, 400] {
        let wrap = |inner, i| format!("p{i} | (p{i} -> {inner})");
        let formula = formula(&(0..n).fold("false".to_owned(), wrap));
        let query = Query::formula(Logic::Ipc, &formula);
        for (kib, &engine) in (128..1024).step_by(96).zip(TUNED.iter().cycle()) {
            let thread = std::thread::Builder::new().stack_size(kib << 10);
            let verdict = std::thread::scope(|scope| {
                let search = thread.spawn_scoped(scope, || ask(engine, &query).verdict);
                search.unwrap().join().unwrap()
            });
            assert_eq!(verdict, Verdict::Invalid);
        }
    }
}

/// They would need far more steps than there is time for.
#[test]
fn the_reference_engines_stop_at_each_limit() {
    let formula = nested(|terms, inner, _| terms.not(inner), Terms::imp);
    let query = Query::formula(Logic::Iel, &formula);
    for engine in REFERENCE {
        let mut limits = Limits::default();
        limits.steps = Some(300_000);
        let stop = engine.decide(&query, &mut Budget::new(limits));
        assert!(matches!(stop, Err(Stop::Steps)), "{}", engine.name());
        limits.memory = Some(1 << 20);
        let stop = engine.decide(&query, &mut Budget::new(limits));
        assert!(matches!(stop, Err(Stop::Memory)), "{}", engine.name());
    }
}
