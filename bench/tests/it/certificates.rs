//! `liel check` on minimality, on names that do not show, and under Ctrl-C.

use liel::check_certificate;
use serde_json::{Value, json};

use crate::common::{Ended, Sandbox};

fn check(certificate: &Value) -> Ended {
    let sandbox = Sandbox::new();
    sandbox.write("c.json", certificate.to_string());
    sandbox.liel("check c.json")
}

/// A certificate for `formula` in IPC, whose model is a chain in which only the top forces p.
fn chain(formula: &str, worlds: usize) -> Value {
    let pairs = (0..worlds).flat_map(|a| (a..worlds).map(move |b| [a, b]));
    let top = Vec::from_iter((worlds > 1).then_some(worlds - 1));
    json!({"logic": "ipc", "formula": formula, "verdict": "invalid", "model": {
        "worlds": worlds, "root": 0, "leq": Vec::from_iter(pairs), "valuation": {"p": top}}})
}

/// `p | ~p` with a chain, and with the derivation that it has no countermodel of one world.
fn excluded_middle(worlds: usize) -> Value {
    let mut certificate = chain("p | ~p", worlds);
    certificate["subformulas"] = json!([
        {"id": 0, "op": "var", "name": "p"},
        {"id": 1, "op": "false"},
        {"id": 2, "op": "->", "of": [0, 1]},
        {"id": 3, "op": "|", "of": [0, 2]}]);
    certificate["minimal"] = json!([
        {"id": 0, "rule": "Id", "principal": 0, "premises": []},
        {"id": 1, "rule": "→R", "principal": 2, "premises": [0]},
        {"id": 2, "rule": "∨R", "principal": 3, "premises": [1]}]);
    certificate
}

#[test]
fn only_a_certificate_that_shows_it_is_called_minimal() {
    let mut one_world = chain("p", 1);
    let bare = [one_world.clone(), chain("p | ~p", 2)];
    one_world["minimal"] = json!([]);
    for (certificates, minimal) in [(bare, false), ([one_world, excluded_middle(2)], true)] {
        for certificate in certificates {
            let line = check(&certificate).exits(0).stdout;
            assert_eq!(line.contains("minimal"), minimal, "{line}");
            let certified = check_certificate(&certificate.to_string()).unwrap();
            assert_eq!(certified.minimal, minimal);
        }
    }
}

#[test]
fn a_derivation_that_does_not_show_minimality_is_rejected() {
    let changed = |pointer: &str, value| {
        let mut certificate = excluded_middle(2);
        *certificate.pointer_mut(pointer).unwrap() = value;
        certificate
    };
    for certificate in [
        excluded_middle(3),
        changed("/minimal", json!([])),
        changed("/minimal/1/premises", json!([])),
        changed("/minimal/0/rule", json!("Sat")),
        changed("/minimal/0/principal", json!(9)),
    ] {
        assert_eq!(check(&certificate).exits(1).says("not minimal").stdout, "");
    }
    check(&changed("/model", json!(null))).exits(1);
}

#[cfg(unix)]
#[test]
fn an_interrupt_ends_a_check() {
    use std::io::Write;
    use std::process::Stdio;

    use rustix::process::{Pid, Signal, kill_process};

    let sandbox = Sandbox::new();
    let mut command = sandbox.command(&["check", "-"]);
    let mut liel = command.stdin(Stdio::piped()).spawn().unwrap();
    // More than a pipe holds, so that the check has begun when this returns.
    let mut input = liel.stdin.take().unwrap();
    input.write_all(&vec![b' '; 2 << 20]).unwrap();
    kill_process(Pid::from_child(&liel), Signal::INT).unwrap();
    assert_eq!(liel.wait().unwrap().code(), Some(130));
}
