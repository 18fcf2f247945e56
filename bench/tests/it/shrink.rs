//! Disagreements end as one short command that shows them again.

use std::process::Command;

use crate::common::{Ended, Sandbox, rows};

/// The commands that a message offers.
fn replays(ended: &Ended) -> Vec<&str> {
    let lines = ended.stderr.lines();
    lines
        .filter(|line| line.contains(" shrink --logic "))
        .collect()
}

fn shell(sandbox: &Sandbox, line: &str) -> Ended {
    Ended::of(
        Command::new("sh")
            .args(["-c", line])
            .current_dir(sandbox.path("")),
    )
}

#[test]
fn a_formula_is_shrunk_to_standard_output() {
    let args = [
        "shrink",
        "--engines",
        "oracle,printed-glue",
        "(a -> b) | K c | ~K (a & false)",
    ];
    let ended = Sandbox::new().run(&args).exits(1).says("from size 7 to 2");
    assert_eq!(ended.stdout, "~K false\n");
}

#[test]
fn there_is_nothing_to_shrink_where_engines_agree() {
    let ended = Sandbox::new().run(&["shrink", "K p -> p"]).exits(0);
    assert_eq!(ended.says("nothing to shrink (liel: invalid").stdout, "");
}

#[test]
fn a_run_offers_a_few_commands_that_replay_with_its_flags() {
    let sandbox = Sandbox::new();
    let run = "run --count 300 --engines liel,printed-5d --max-steps 5000 --any-model --out -";
    let ended = sandbox.liel(run).exits(1);
    let disagreements = rows(&ended.stdout)
        .into_iter()
        .filter(|row| row["status"] == "disagree");
    assert!(disagreements.count() > 10);
    assert!((1..=5).contains(&replays(&ended).len()));
    for command in replays(&ended) {
        assert!(command.contains("--max-steps 5000") && command.contains("--any-model"));
        let again = shell(&sandbox, command)
            .exits(1)
            .says("locally minimal")
            .says("model rejected");
        assert_eq!(replays(&again), [command]);
    }
}

#[test]
fn a_wrong_label_is_replayed_whole_and_its_text_stays_text() {
    let sandbox = Sandbox::new();
    let formula = "K '$(touch x) `y`' -> '$(touch x) `y`'";
    sandbox.write("in.csv", format!("formula,expected\n{formula},valid\n"));
    let ended = sandbox
        .liel("run --input in.csv --out -")
        .exits(1)
        .says("may be wrong");
    let again = shell(&sandbox, replays(&ended)[0])
        .exits(1)
        .says("unexpected verdict");
    assert_eq!(again.stdout.trim_end(), formula);
    assert!(!sandbox.path("x").exists());
}

#[test]
fn a_lone_engine_that_contradicts_the_source_is_shrunk_against_liel() {
    let sandbox = Sandbox::new();
    let run = "run --family k-reflection --n 4 --engines printed-glue --no-check --out -";
    let ended = sandbox
        .liel(run)
        .exits(1)
        .says("unexpected verdict")
        .says("shrinks from size 7");
    shell(&sandbox, replays(&ended)[0])
        .exits(1)
        .says("liel says valid");
}

#[test]
fn laws_catch_a_lone_engine_without_evidence() {
    let sandbox = Sandbox::new();
    sandbox.write("in.txt", "q | ~K (q & false)\n");
    let run = "run --input in.txt --engines printed-glue --no-check --out -";
    sandbox.liel(run).exits(0);
    let ended = sandbox.liel(&format!("{run} --laws")).exits(1);
    assert!(rows(&ended.stdout)[0]["problem"].starts_with("law broken: printed-glue denies"));
    shell(&sandbox, replays(&ended)[0])
        .exits(1)
        .says("law broken");
}

#[test]
fn the_built_in_engines_keep_the_laws() {
    for logic in ["iel", "iel-", "ipc"] {
        let run = format!("run --logic {logic} --count 500 --laws --keep problems --out -");
        assert_eq!(rows(&Sandbox::new().liel(&run).exits(0).stdout), []);
    }
}
