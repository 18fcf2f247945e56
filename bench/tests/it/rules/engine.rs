//! A calculus as an engine of `run`, `shrink` and the library.

use std::sync::Arc;

use liel::{Explanation, Harness, Problems};
use liel_engine::rules::Calculus;
use liel_engine::{Engine, Liel, Limits, Logic};
use liel_gen::{Profile, Settings};
use serde_json::json;

use super::{correct, edited, g3_without_u, shipped};
use crate::common::{Sandbox, rows, without_times};

#[test]
fn each_correct_calculus_agrees_with_liel_and_keeps_the_laws() {
    for calculus in correct() {
        for &logic in calculus.logics() {
            let name = format!("{}-rules", calculus.name());
            let engines = [Arc::new(Liel) as _, Arc::new(calculus.named(&name)) as _];
            for (count, laws) in [(2000, false), (100, true)] {
                let problems = Problems::generated(Settings::new(logic, Profile::Mixed), count);
                let harness = Harness::new(logic).engines(engines.clone()).laws(laws);
                let results = harness.run(&problems.unwrap()).unwrap();
                results.assert_agreement();
                assert!(results.engines[1].decided * 1000 > count * 999, "{name}");
            }
        }
    }
}

#[test]
fn liel_from_its_rules_keeps_to_the_bound_on_depth() {
    for (name, logic) in [("liel", "iel"), ("liel-minus", "iel-"), ("lsj", "ipc")] {
        let sandbox = Sandbox::new();
        sandbox.write("mine.rules", shipped(name));
        let line = format!("run --logic {logic} --calculus mine.rules --count 3000 --out x.csv");
        sandbox.liel(&line).exits(0);
        let rows = rows(&sandbox.read("x.csv"));
        let valid = Vec::from_iter(rows.iter().filter(|row| row["verdict"] == "valid"));
        assert!(valid.len() > 500);
        for row in valid {
            let [depth, size] = ["mine_depth", "size"].map(|it| row[it].parse::<u64>().unwrap());
            assert!(depth <= size, "{row:?}");
        }
    }
}

#[test]
fn a_calculus_joins_the_engines_under_a_free_name_and_is_recorded() {
    let sandbox = Sandbox::new();
    sandbox.write("my calculus.rules", shipped("g3iel"));
    let line = "run --count 50 --out x.csv --engines liel --calculus liel --calculus";
    let args = Vec::from_iter(line.split(' ').chain(["my calculus.rules"]));
    sandbox.run(&args).exits(0);
    let settings = &sandbox.manifest("x.json")["settings"];
    assert_eq!(
        settings["engines"],
        json!(["liel", "liel-rules", "my-calculus"])
    );
    let lines = json!(Vec::from_iter(shipped("g3iel").lines()));
    assert_eq!(settings["calculi"]["my-calculus"], lines);
    let report = sandbox.liel("report x.csv").exits(0).stdout;
    assert!(report.contains("my-calculus"));
}

#[test]
fn a_derivation_in_ones_own_rules_is_not_checked_evidence() {
    let sandbox = Sandbox::new();
    let line = "run --engines g3iel --calculus g3iel --count 50 --strict --out x.csv";
    sandbox.liel(line).exits(1);
    let rows = rows(&sandbox.read("x.csv"));
    assert!(rows.iter().any(|row| row["verdict"] == "valid"));
    assert!(rows.iter().all(|row| row["evidence"] != "checked"));
}

#[test]
fn a_search_that_is_cut_short_gets_limit() {
    let sandbox = Sandbox::new();
    sandbox.write("grow.rules", "logic iel\n\nΓ |- K A\n--- Grow\nΓ |- A");
    for (number, flags) in ["", "--max-steps 1000", "--memory 1M"].iter().enumerate() {
        let line = format!("run --calculus grow.rules --count 2 --out {number}.csv {flags}");
        sandbox.liel(&line).exits(0);
        assert_eq!(
            rows(&sandbox.read(&format!("{number}.csv")))[0]["grow_verdict"],
            "limit"
        );
    }
}

#[test]
fn shards_merge_to_the_whole_and_changed_rules_are_refused() {
    let (sandbox, text) = (Sandbox::new(), shipped("g3iel"));
    sandbox.write("mine.rules", &text);
    let run = |flags| sandbox.liel(&format!("run --calculus mine.rules --count 200 {flags}"));
    run("--out whole.csv").exits(0);
    run("--shard 0/2 --out 0.csv").exits(0);
    run("--shard 1/2 --out 1.csv").exits(0);
    sandbox.liel("merge 0.csv 1.csv --out both.csv").exits(0);
    let [both, whole] = ["both.csv", "whole.csv"].map(|it| without_times(&sandbox.read(it)));
    assert_eq!(both, whole);
    run("--out whole.csv --resume").exits(0);

    sandbox.write("mine.rules", edited(&text, "Γ, p |- p", "Γ, A |- A"));
    let change = "line 7 of the calculus mine: `  Γ, p |- p`";
    run("--out whole.csv --resume").exits(2).says(change);
    run("--shard 1/2 --out 1.csv --force").exits(0);
    let merged = sandbox.liel("merge 0.csv 1.csv --out mixed.csv");
    merged.exits(2).says("line 7 of the calculus mine");
}

#[test]
fn a_fault_is_shrunk_and_its_command_shows_it_again() {
    let sandbox = Sandbox::new();
    sandbox.write("mine.rules", g3_without_u());
    let ended = sandbox.liel("run --calculus mine.rules --count 500 --out x.csv");
    let stderr = ended.exits(1).stderr;
    let mut lines = stderr.lines().skip_while(|&line| line != "To replay:");
    let words = shlex::split(lines.nth(1).unwrap()).unwrap();
    let again = sandbox.run(&Vec::from_iter(words[1..].iter().map(String::as_str)));
    assert_eq!(again.exits(1).stdout, "~K false\n");
}

#[test]
fn the_library_explains_a_formula_as_prove_does() {
    let g3 = Calculus::shipped("g3iel").unwrap();
    let explain = |calculus, logic, text: &str| {
        Explanation::new(calculus, logic, &text.parse().unwrap(), Limits::default())
    };
    for formula in ["K p -> ~~p", "K p -> p"] {
        let explanation = explain(&g3, Logic::Iel, formula).unwrap();
        for (format, shown) in [("text", explanation.text()), ("latex", explanation.latex())] {
            let args = ["prove", "--calculus", "g3iel", "--format", format, formula];
            assert_eq!(Sandbox::new().run(&args).exits(0).stdout, shown.unwrap());
        }
        assert!(explanation.max_nodes(1).text().is_err());
    }
    assert!(explain(&g3, Logic::Ipc, "K p").is_err());

    let rules = "logic ipc\n\n|- A\n--- Left\n|- A | B\ninvertible\n\n\
                 |- B\n--- Right\n|- A | B\n\n--- Unsound\n|- p";
    let hiding = Calculus::parse("mine", rules).unwrap();
    let text = explain(&hiding, Logic::Ipc, "false | p").unwrap().text();
    assert!(text.unwrap().contains("mine is unsound"));
    assert!(explain(&hiding, Logic::Iel, "p").is_err());
}

#[test]
fn a_text_file_wins_over_a_shipped_name_and_a_program_does_not() {
    let sandbox = Sandbox::new();
    for (contents, printed) in [(g3_without_u() + "\n", None), ("\0".into(), Some("liel"))] {
        sandbox.write("liel", &contents);
        let ended = sandbox.liel("rules liel --print").exits(0);
        assert_eq!(ended.stdout, printed.map_or(contents, shipped));
    }
}
