//! The one formula of `prove` and `shrink`.

use std::fs::File;

use crate::common::{Ended, Sandbox};

#[track_caller]
fn assert_headline(ended: Ended, wanted: &str) {
    assert_eq!(ended.exits(0).stdout.lines().next(), Some(wanted));
}

#[test]
fn the_argument_may_be_a_sequent_and_take_a_reading() {
    let sandbox = Sandbox::new();
    let ended = sandbox.run(&[
        "prove",
        "a <-> F <-> a |- F, b",
        "--iff",
        "right",
        "--false",
        "F",
    ]);
    assert_headline(ended, "valid in IEL: (a <-> (false <-> a)) -> false | b");
    sandbox
        .run(&["prove", "bot -> a"])
        .says("note: `bot` is read as a variable");
    sandbox
        .run(&["prove", "p -> q ⇒ p"])
        .exits(2)
        .says("column 8: ");
    sandbox
        .run(&["shrink", "p, q |- p"])
        .exits(0)
        .says("liel: valid");
}

#[test]
fn a_file_or_standard_input_gives_one_problem_of_any_kind() {
    let sandbox = Sandbox::new();
    for (name, text) in [
        ("a.p", "fof(h,axiom,a & b). fof(g,conjecture,a)."),
        ("a.txt", "% a comment\na, b\n|- a"),
        ("a.csv", "formula\na & b -> a"),
        (
            "a.jtabwb",
            "%--\n% File : a\n% Status : provable\n%--\na & b => a",
        ),
    ] {
        sandbox.write(name, text);
        assert_headline(sandbox.run(&["prove", name]), "valid in IEL: a & b -> a");
        let mut piped = sandbox.command(&["prove", "-"]);
        piped.stdin(File::open(sandbox.path(name)).unwrap());
        assert_headline(Ended::of(&mut piped), "valid in IEL: a & b -> a");
    }
    sandbox.write("two.txt", "p\nq");
    sandbox
        .liel("prove two.txt")
        .exits(2)
        .says("two.txt: this input holds 2 problems");
    sandbox.liel("prove gone.p").exits(2).says("gone.p: ");
}

#[test]
fn a_formula_is_not_taken_for_the_name_of_a_file() {
    let sandbox = Sandbox::new();
    sandbox.write("p", "q -> q");
    assert_headline(sandbox.liel("prove p").says("`./p`"), "invalid in IEL: p");
    assert_headline(sandbox.liel("prove ./p"), "valid in IEL: q -> q");
}
