//! `--iff`, `--false` and `--true`, and the notes that point to them.

use liel::Problems;
use liel_engine::{Grouping, Logic, Reading};

use super::list;
use crate::common::Sandbox;

#[test]
fn a_chain_of_equivalences_needs_a_grouping() {
    let sandbox = Sandbox::new();
    sandbox.write("a.txt", "a <=> b <=> a");
    sandbox.write("a.csv", "formula\na <=> b <=> a");
    sandbox.write("a.p", "fof(a, conjecture, a <=> b <=> a).");
    for file in ["a.txt", "a.csv", "a.p"] {
        let listed = |flags| sandbox.liel(&format!("gen --input {file} {flags}"));
        listed("").exits(2).says("--iff");
        assert_eq!(listed("--iff Right").stdout, "a <-> (b <-> a)\n");
        assert_eq!(listed("--iff left").stdout, "(a <-> b) <-> a\n");
    }
    sandbox.liel("gen --iff left").exits(2).says("--input");
}

#[test]
fn each_surprise_gets_one_note_for_each_file() {
    let ended = list("a.txt", "p\na -> a /\\ b <-> b\na <-> b -> c").exits(0);
    assert_eq!(ended.stdout, "p\na -> a & b <-> b\na <-> b -> c\n");
    let ended = ended
        .says("a.txt:2: ")
        .says("Rocq")
        .says("`a -> (b <-> c)`");
    assert_eq!(ended.stderr.lines().count(), 1);
    list("a.p", "fof(a,conjecture, a => b <=> c).").says("Rocq");
    assert_eq!(list("a.p", "fof(a,conjecture, (a => b) <=> c).").stderr, "");
    assert_eq!(list("a.txt", "(a -> b) <-> t & f").stderr, "");
}

#[test]
fn names_become_constants_on_request() {
    let sandbox = Sandbox::new();
    sandbox.write("a.txt", "Void -> a\nbot -> a\na -> T\n");
    let ended = sandbox.liel("gen --input a.txt").exits(0);
    let ended = ended.says("`--false bot --false Void --true T`");
    assert_eq!(ended.stdout, sandbox.read("a.txt"));
    assert_eq!(ended.stderr.lines().count(), 1);

    sandbox.write("b.p", "fof(a,conjecture, bot => a).");
    let ended = sandbox.liel("gen --input a.txt b.p --false Void --false bot --true T");
    let wanted = "false -> a\nfalse -> a\na -> true\nfalse -> a\n";
    assert_eq!((&*ended.stdout, &*ended.stderr), (wanted, ""));
    sandbox
        .liel("gen --input a.txt --false T --true T")
        .exits(2)
        .says("both");
}

#[test]
fn the_manifest_records_only_the_choices_that_were_made() {
    let sandbox = Sandbox::new();
    sandbox.write("a.txt", "x -> y");
    let run = |flags| sandbox.liel(&format!("run --input a.txt --resume {flags}"));
    run("--out a.csv --iff right --false y --false x").exits(0);
    let selection = &sandbox.manifest("a.json")["settings"]["selection"];
    assert_eq!(selection["iff"], "right");
    assert_eq!(selection["false"], serde_json::json!(["x", "y"]));
    assert_eq!(selection.get("true"), None);
    run("--out a.csv --iff right --false x --false y").exits(0);
    run("--out a.csv --iff right --false x")
        .exits(2)
        .says("false: ");
}

#[test]
fn the_library_takes_a_reading() {
    let sandbox = Sandbox::new();
    sandbox.write("a.txt", "a <-> 0 <-> top");
    let mut reading = Reading::default();
    reading.iff = Some(Grouping::Right);
    reading.false_names.push("0".into());
    let problems = Problems::read_with(Logic::Ipc, [sandbox.path("a.txt")], &reading).unwrap();
    let formula = problems.iter().next().unwrap().unwrap().formula;
    assert_eq!(formula.to_string(), "a <-> (false <-> top)");
    assert!(problems.notes()[0].contains("`top` is read as a variable"));
}

#[test]
fn flags_take_their_values_in_any_letter_case() {
    let sandbox = Sandbox::new();
    for flags in [
        "--logic IEL⁻ --profile Hard --count 3 --weights K=1 --format JTabWb",
        "--logic IPC --family SYJ201 --n 1 --format TPTP",
    ] {
        let listed = |flags: &str| sandbox.liel(&format!("gen {flags}")).exits(0).stdout;
        assert_eq!(listed(flags), listed(&flags.to_lowercase()));
    }
}
