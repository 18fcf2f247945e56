//! The oracle's bounds.

use liel_engine::{Budget, Engine, Isa, Limits, Logic, Oracle, OracleError, Query, Stop, Verdict};

use crate::common::{ask, decide, formula};

/// `p0 | p1 | …`, with so many variables.
fn any_of(vars: usize) -> String {
    let names: Vec<_> = (0..vars).map(|i| format!("p{i}")).collect();
    names.join(" | ")
}

#[test]
fn absurd_settings_are_refused() {
    for worlds in [0, Oracle::MAX_WORLDS + 1, usize::MAX] {
        assert_eq!(Oracle::new(worlds).err(), Some(OracleError::Worlds(worlds)));
    }
    // No processor has both.
    let refused = |isa| Oracle::default().with_isa(isa).err() == Some(OracleError::Isa(isa));
    assert!(refused(Isa::Neon) || refused(Isa::Avx2));
}

#[test]
fn a_model_is_found_at_the_bound_and_not_below_it() {
    for worlds in 2..=Oracle::MAX_WORLDS {
        let text = format!("K {0}p -> {0}p", "K ".repeat(worlds - 2));
        let size = |bound| decide(&Oracle::new(bound).unwrap(), Logic::Iel, &text).model_size;
        assert_eq!(size(worlds).map(|size| size.depth), Some(worlds as u64));
        assert_eq!(size(worlds - 1), None);
    }
}

#[test]
fn it_says_how_many_worlds_it_could_afford() {
    for (vars, searched, verdict) in [
        (8, Some(3), Verdict::Invalid),
        (12, Some(2), Verdict::Invalid),
        (13, Some(1), Verdict::Unknown),
        (21, None, Verdict::Unknown),
    ] {
        let text = format!("q | ~q | {}", any_of(vars));
        let answer = decide(&Oracle::default(), Logic::Ipc, &text);
        assert_eq!(
            (answer.searched_worlds, answer.verdict),
            (searched, verdict)
        );
    }
}

/// Each of these has one countermodel with one world, and most variables are outside the table.
#[test]
fn no_valuation_is_skipped() {
    for pattern in [0, 1, 0x8000, 0x5a5a, 0x0fff, 0x1000, 0xffff] {
        let literal = |i: u32| format!("{}p{i}", ["~", ""][pattern >> i & 1]);
        let literals: Vec<_> = (0..16).map(literal).collect();
        let formula = formula(&format!("~({})", literals.join(" & ")));
        for isa in Isa::available() {
            let oracle = Oracle::default().with_isa(isa).unwrap();
            let answer = ask(&oracle, &Query::formula(Logic::IelMinus, &formula));
            assert_eq!(answer.verdict, Verdict::Invalid, "{isa} on {formula}");
        }
    }
}

#[test]
fn it_stops_at_a_limit() {
    let formula = formula(&format!("true | {}", any_of(9)));
    let query = Query::formula(Logic::Iel, &formula);
    let mut limits = Limits::default();
    limits.steps = Some(100);
    let stop = Oracle::default().decide(&query, &mut Budget::new(limits));
    assert!(matches!(stop, Err(Stop::Steps)));
    limits.memory = Some(100);
    let stop = Oracle::default().decide(&query, &mut Budget::new(limits));
    assert!(matches!(stop, Err(Stop::Memory)));
}
