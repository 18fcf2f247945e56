//! What small goals do not reach in `Sat`: hard calls, symmetries, deleted clauses and limits.

use std::sync::atomic::AtomicBool;
use std::time::Duration;

use liel_engine::{Budget, ClauseRule, Engine, Limits, Logic, Query, Sat, Stop, Terms, Verdict};

use crate::common::{ask, ask_within, decide, formula, sequent};
use crate::sequents::Dice;

fn join(items: impl Iterator<Item = String>, sign: &str) -> String {
    format!("({})", items.collect::<Vec<_>>().join(sign))
}

/// That each pigeon has a hole, and that two share one. `sits` words where a pigeon is.
fn pigeons(pigeons: usize, holes: usize, sits: impl Fn(usize, usize) -> String) -> [String; 2] {
    let housed = (0..pigeons).map(|p| join((0..holes).map(|h| sits(p, h)), " | "));
    let pairs =
        (0..holes).flat_map(|h| (0..pigeons).flat_map(move |p| (0..p).map(move |q| (p, q, h))));
    let shared = pairs.map(|(p, q, h)| format!("{} & {}", sits(p, h), sits(q, h)));
    [join(housed, " & "), join(shared, " | ")]
}

fn atom(pigeon: usize, hole: usize) -> String {
    format!("p{pigeon}_{hole}")
}

/// Random clauses of three literals, too many to satisfy, and with no symmetry.
fn random_clauses(vars: u64) -> String {
    let mut dice = Dice(3);
    let mut literal = || format!("{}p{}", ["", "~"][dice.below(2) as usize], dice.below(vars));
    let clauses = (0..vars * 9 / 2).map(|_| join((0..3).map(|_| literal()), " | "));
    format!("~{}", join(clauses, " & "))
}

/// Without symmetries, each of these would take millions of conflicts.
#[test]
fn symmetries_serve_wherever_the_hard_call_is() {
    let [housed, shared] = pigeons(13, 12, atom);
    let [known, known_shared] = pigeons(13, 12, |p, h| format!("K {}", atom(p, h)));
    let goals = [
        format!("; => {housed} -> {shared}"),
        format!("; {housed}, ~{shared} =>"),
        format!("; => q | ({housed} -> {shared})"),
        format!("; K {housed} => K {shared}"),
        format!("; K {housed} =>E {shared}"),
        format!("{housed}; => q, q -> {shared}"),
        format!("; {known} => {known_shared}"),
    ];
    for (number, goal) in goals.iter().enumerate() {
        let mut terms = Terms::new();
        let goal = sequent(&mut terms, goal);
        let answer = ask_within(10_000, &Sat, &Query::sequent(Logic::IelMinus, &terms, goal));
        let learned = answer
            .unwrap_or_else(|| panic!("goal {number}"))
            .clauses
            .unwrap()
            .learned;
        let mut rules = learned.iter().map(|clause| clause.rule);
        assert!(rules.any(|rule| matches!(rule, ClauseRule::Symmetry { .. })));
    }
}

/// Colourings of random graphs, on either side of the threshold. The colours are symmetric.
#[test]
fn branching_loses_no_countermodel() {
    let mut dice = Dice(4);
    let mut split = [0, 0];
    for edges in (400..460).step_by(6) {
        let coloured = (0..100).map(|v| join((0..4).map(|c| atom(v, c)), " | "));
        let edges = (0..edges).map(|_| {
            let v = dice.below(100) as usize;
            let w = (v + 1 + dice.below(99) as usize) % 100;
            join(
                (0..4).map(|c| format!("{} & {}", atom(v, c), atom(w, c))),
                " | ",
            )
        });
        let goal = formula(&format!(
            "{} -> {}",
            join(coloured, " & "),
            join(edges, " | ")
        ));
        let query = Query::formula(Logic::Ipc, &goal);
        let verdict = ask(&Sat, &query).verdict;
        let hard = ask_within(350, &Sat, &query).is_none();
        split[usize::from(verdict == Verdict::Valid)] += usize::from(hard);
    }
    assert!(split[0] > 0 && split[1] > 0, "{split:?}");
}

#[test]
fn the_checker_may_forget_what_the_solver_forgot() {
    let clauses = decide(&Sat, Logic::Ipc, &random_clauses(220)).clauses;
    let learned = clauses.unwrap().learned;
    let lapsing = learned.iter().filter(|clause| clause.until.is_some());
    assert!(lapsing.count() > 500, "of {}", learned.len());
}

#[test]
fn it_stops_at_each_limit_within_one_call() {
    static RAISED: AtomicBool = AtomicBool::new(true);
    let goal = formula(&random_clauses(600));
    let stop = |limit: fn(&mut Limits)| {
        let mut limits = Limits::default();
        limit(&mut limits);
        let query = Query::formula(Logic::Ipc, &goal);
        Sat.decide(&query, &mut Budget::new(limits)).unwrap_err()
    };
    assert!(matches!(stop(|it| it.steps = Some(1000)), Stop::Steps));
    assert!(matches!(stop(|it| it.memory = Some(4 << 20)), Stop::Memory));
    assert!(matches!(
        stop(|it| it.interrupt = Some(&RAISED)),
        Stop::Interrupted
    ));
    let timeout = stop(|it| it.time = Some(Duration::from_millis(20)));
    assert!(matches!(timeout, Stop::Timeout));
}

#[test]
fn it_takes_the_same_steps_each_time_and_without_evidence() {
    let [housed, shared] = pigeons(10, 9, atom);
    let goal = formula(&format!("{housed} -> {shared}"));
    let [first, second, bare] = [true, true, false].map(|evidence| {
        let (mut query, mut budget) = (Query::formula(Logic::Iel, &goal), Budget::unlimited());
        query.evidence = evidence;
        (
            Sat.decide(&query, &mut budget).unwrap().clauses,
            budget.steps(),
        )
    });
    assert!(first.0.is_some() && first == second);
    assert_eq!(bare, (None, first.1));
}

/// Each would take a call of the solver for every other connective.
#[test]
fn simplification_settles_towers_over_a_constant() {
    for tower in [
        "~".repeat(50_000) + "(p -> p)",
        format!("~{}false", "K ".repeat(50_000)),
    ] {
        let goal = formula(&tower);
        let answer = ask_within(2, &Sat, &Query::formula(Logic::Iel, &goal));
        assert_eq!(answer.unwrap().verdict, Verdict::Valid);
    }
}

/// As a tree, the model could have a world for each set of the variables.
#[test]
fn a_finished_world_serves_as_a_witness_again() {
    let some = join((0..30).map(|i| format!("(p{i} -> q)")), " | ");
    let answer = decide(&Sat, Logic::Ipc, &format!("({some} -> q) -> q"));
    assert!(answer.model_size.unwrap().worlds <= 31);
}
