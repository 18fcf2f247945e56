//! A short swarm run of the tuned engines, which `scripts/mutation-test` holds mutants against.

use std::process::Command;

use serde_json::Value;

const SWARM: &str = "run --profile swarm --engines liel,riel,oracle,sat --timeout 2s --memory 1G";

/// The formulas of each logic, round by round. A gross fault ends the run early.
const ROUNDS: [u64; 4] = [10, 90, 300, 400];

/// The totals of a run that found no disagreement.
fn totals(logic: &str, seed: u64, formulas: u64) -> Value {
    let folder = tempfile::tempdir().unwrap();
    let flags = format!("{SWARM} --logic {logic} --seed {seed} --count {formulas} --out run.csv");
    let mut liel = Command::new(env!("CARGO_BIN_EXE_liel"));
    liel.args(flags.split(' ')).current_dir(&folder);
    let ended = liel.output().unwrap();
    assert!(ended.status.success(), "{ended:?}");
    let manifest = std::fs::read(folder.path().join("run.json")).unwrap();
    serde_json::from_slice::<Value>(&manifest).unwrap()["totals"].take()
}

#[test]
#[ignore = "slow without optimisation"]
fn the_engines_agree_on_a_swarm() {
    let mut seeds = 0..;
    for formulas in ROUNDS {
        for (logic, seed) in ["iel", "iel-", "ipc"].into_iter().zip(&mut seeds) {
            let totals = totals(logic, seed, formulas);
            let count = |value: &Value| value.as_u64().unwrap();
            let few = 1 + formulas / 100;
            for engine in totals["engines"].as_array().unwrap() {
                let ends = ["timeout", "limit", "error"];
                let unfinished: u64 = ends.iter().map(|end| count(&engine["verdicts"][end])).sum();
                assert!(unfinished <= few, "{engine}");
            }
            let minimal = count(&totals["minimal_evidence"]["checked"]);
            assert!(minimal + few >= count(&totals["verdicts"]["invalid"]));
        }
    }
}
