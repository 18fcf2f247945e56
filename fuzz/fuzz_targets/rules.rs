//! Any text is refused at a place within it, or is a calculus whose derivations pass the checker.

#![no_main]

use liel_engine::rules::{Calculus, Derivation};
use liel_engine::{Budget, Engine, Formula, Limits, OwnDerivation, Query};

const GOALS: [&str; 4] = [
    "false",
    "~~(p | ~p)",
    "(p | q -> r & p) -> q -> r",
    "K p & K (p -> q) -> K q | ~K false",
];

libfuzzer_sys::fuzz_target!(|text: &str| {
    let calculus = match Calculus::parse("fuzzed", text) {
        Ok(calculus) => calculus,
        Err(error) => {
            let text = text.replace("\r\n", "\n");
            let line = text.split(['\n', '\r']).nth(error.line() - 1).unwrap();
            return assert!(error.column() <= line.chars().count() + 1);
        }
    };
    let mut limits = Limits::default();
    (limits.steps, limits.memory) = (Some(300), Some(1 << 20));
    limits.time = Some(std::time::Duration::from_secs(1));
    for formula in GOALS.map(|text| text.parse::<Formula>().unwrap()) {
        for &logic in calculus.logics() {
            let query = Query::formula(logic, &formula);
            let Ok(answer) = calculus.decide(&query, &mut Budget::new(limits)) else {
                continue;
            };
            let check = |it: &Derivation| it.check(&query, &mut Budget::unlimited()).unwrap();
            assert_eq!(Derivation::of(&answer).map(check), answer.depth);
        }
    }
});
