//! The flags that select problems.

use std::path::Path;

use crate::common::{Sandbox, rows};

#[test]
fn a_formula_depends_only_on_the_selection_and_its_index() {
    let sandbox = Sandbox::new();
    let generate = |flags: &str| sandbox.liel(&format!("gen {flags}")).exits(0).stdout;
    let long = generate("--count 50");
    assert!(long.starts_with(&generate("--count 20")));
    let spelt_out = "--profile mixed --seed 0 --size 8..20 --vars 4 --weights k=2 --count 50";
    assert_eq!(generate(spelt_out), long);
    assert_ne!(generate("--count 50 --seed 1"), long);
}

#[test]
fn exhaustive_needs_no_count_and_stops_at_its_end() {
    for (count, lines) in [("", 603), ("--count 9999", 603), ("--count 7", 7)] {
        let line = format!("gen --profile exhaustive --size 0..2 --vars 2 {count}");
        assert_eq!(
            Sandbox::new().liel(&line).exits(0).stdout.lines().count(),
            lines
        );
    }
}

#[test]
fn members_of_a_family_have_names_and_expected_verdicts() {
    let ended = Sandbox::new()
        .liel("run --family k-or --n 1..2 --out -")
        .exits(0);
    let rows = rows(&ended.stdout);
    let seen = rows
        .iter()
        .map(|row| ["name", "expected", "status"].map(|column| &row[column]));
    assert!(seen.eq([
        ["k-or.001", "valid", "agree"],
        ["k-or.002", "invalid", "agree"]
    ]));
}

#[test]
fn contradictory_and_absurd_selections_are_refused() {
    for (flags, reason) in [
        ("--family k-or", "--n"),
        ("--n 3", "--family"),
        ("--family k-or --n 3 --size 5", "cannot be used with"),
        ("--family k-or --n 3 --input x", "cannot be used with"),
        ("--input x --profile hard", "cannot be used with"),
        ("--family k-or --n 0..3", "from 1 to 100000"),
        ("--family syj202 --n 5000", "from 1 to 100"),
        ("--family k-or --n 3 --logic ipc", "uses K"),
        ("--size 9..3", "range is empty"),
        ("--size 5..", "expected a whole number"),
        ("--size 99999999999", "far too large"),
        ("--weights xor=1", "one of the names"),
        ("--profile exhaustive --weights k=1", "no meaning"),
        ("--profile hard --size 0", "at least 1"),
    ] {
        Sandbox::new()
            .liel(&format!("gen {flags}"))
            .exits(2)
            .says(reason);
    }
}

#[test]
fn resuming_with_other_weights_names_them() {
    let sandbox = Sandbox::new();
    sandbox.liel("run --count 5 --out a.csv").exits(0);
    let resume = "run --count 5 --out a.csv --resume --weights";
    sandbox.liel(&format!("{resume} k=2")).exits(0);
    sandbox
        .liel(&format!("{resume} k=9"))
        .exits(2)
        .says("weights: ");
}

#[test]
#[ignore = "needs the folder of ILTP's propositional problems in LIEL_ILTP"]
fn the_syj_families_are_the_problems_of_iltp() {
    let folder = std::env::var_os("LIEL_ILTP").expect("LIEL_ILTP is not set");
    let folder = Path::new(&folder).canonicalize().unwrap();
    let sandbox = Sandbox::new();
    let read = |select: &[&str]| {
        let quick = [
            "run",
            "--logic",
            "ipc",
            "--engines",
            "liel",
            "--max-steps",
            "1",
            "--out",
            "-",
        ];
        rows(&sandbox.run(&[&quick, select].concat()).exits(0).stdout)
    };
    let files = read(&["--input", folder.to_str().unwrap()]);
    let mut with_status = 0;
    for number in 201..=212 {
        let members = read(&["--family", &format!("syj{number}"), "--n", "1..20"]);
        assert_eq!(members.len(), 20);
        for (n, member) in (1..).zip(members) {
            let name = format!("SYJ{number}+1.{n:03}");
            let file = files.iter().find(|row| row["name"] == name).expect(&name);
            // ILTP runs the numbers of a pigeon and a hole together.
            let mut formula = member["formula"].replace('_', "");
            // With one hole, its files depart from the definition in their own headers.
            if matches!((number, n), (202 | 208, 1)) {
                formula = formula.replace("-> o11 & o21", "-> o11 | o21");
            }
            assert!(formula == file["formula"], "{name}");
            if !file["expected"].is_empty() {
                assert_eq!(member["expected"], file["expected"], "{name}");
                with_status += 1;
            }
        }
    }
    assert_eq!(with_status, 240 - 37);
}
