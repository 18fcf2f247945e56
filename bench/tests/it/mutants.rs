//! `liel mutants`.

use std::collections::BTreeSet;

use liel_engine::Formula;

use crate::common::{Sandbox, rows};

/// The cells of the report, which are set apart by two spaces or more.
fn cells(report: &str) -> Vec<Vec<&str>> {
    let rows = report.lines().skip(1).map(|line| line.split("  "));
    rows.map(|row| row.map(str::trim).filter(|cell| !cell.is_empty()).collect())
        .collect()
}

#[test]
fn every_mutant_is_caught_and_its_formula_replays() {
    let sandbox = Sandbox::new();
    let report = sandbox.liel("mutants").exits(0).stdout;
    let rows = cells(&report);
    assert!(rows.len() >= 20);
    for row in rows {
        let [name, logic, _, _, shrunk] = row[..] else {
            panic!("{row:?}");
        };
        sandbox.write("one.txt", shrunk);
        let run = format!("run --input one.txt --logic {logic} --out - --engines liel,riel,oracle");
        sandbox.liel(&format!("{run},{name}")).exits(1);
    }
}

#[test]
fn the_printed_rules_shrink_to_five_connectives_on_ten_seeds() {
    for seed in 0..10 {
        let line = format!("mutants --seed {seed} printed-5d printed-kl2 printed-glue");
        let report = Sandbox::new().liel(&line).exits(0).stdout;
        assert_eq!(cells(&report).len(), 3);
        for row in cells(&report) {
            assert!(row[4].parse::<Formula>().unwrap().size() <= 5, "{report}");
        }
    }
}

#[test]
fn a_mutant_that_escapes_fails_the_command() {
    let ended = Sandbox::new().liel("mutants --count 1").exits(1);
    assert!(cells(&ended.stdout).iter().any(|row| row[2] == "ESCAPED"));
}

#[test]
fn an_unknown_mutant_is_bad_usage() {
    let ended = Sandbox::new().liel("mutants printed");
    ended.exits(2).says("no mutant is called `printed`");
}

#[test]
fn the_list_has_a_fault_for_each_name() {
    let list = Sandbox::new().liel("mutants --list").exits(0).stdout;
    let rows = cells(&list);
    let names: BTreeSet<_> = rows.iter().map(|row| row[0]).collect();
    assert_eq!(names.len(), liel_engine::mutants::all().len());
    assert!(rows.iter().all(|row| row.len() == 3), "{list}");
}

#[test]
fn a_false_claim_of_minimality_is_caught_with_no_other_engine() {
    for (name, kind) in [
        ("one-world-too-deep", "model not minimal"),
        ("first-model-minimal", "model not minimal"),
        ("bound-skips-a-premise", "model not minimal"),
        ("bound-without-steps", "model not minimal"),
        ("bound-withheld", "evidence missing"),
    ] {
        let line = format!("run --count 2000 --out - --engines {name}");
        let rows = rows(&Sandbox::new().liel(&line).exits(1).stdout);
        let problems = rows.iter().map(|row| &row["problem"]);
        let problems: Vec<_> = problems.filter(|it| !it.is_empty()).collect();
        assert!(!problems.is_empty(), "{name}");
        assert!(
            problems.iter().all(|it| it.starts_with(kind)),
            "{problems:?}"
        );
    }
}
