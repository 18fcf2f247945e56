//! The hints of learned clauses in a certificate.

use serde_json::{Value, json};

use crate::common::Sandbox;

#[test]
fn hints_are_written_and_followed_but_need_not_be_there() {
    let sandbox = Sandbox::new();
    let proved = sandbox.run(&["prove", "--engine", "sat", "--format", "json", "K p -> ~~p"]);
    let mut certificate: Value = serde_json::from_str(&proved.exits(0).stdout).unwrap();
    assert_eq!(certificate["clauses"][0]["hints"], json!(["f3"]));
    let mut check = |hints| {
        certificate["clauses"][0]["hints"] = hints;
        sandbox.write("c.json", certificate.to_string());
        sandbox.liel("check c.json")
    };
    check(json!(["f3"])).exits(0);
    check(json!([])).exits(0);
    for (hint, words) in [
        ("f2", "does not follow"),
        ("c0", "no earlier clause"),
        ("f99", "no entry 99"),
        ("é3", "a hint is"),
        ("", "a hint is"),
    ] {
        check(json!([hint])).exits(1).says(words);
    }
}
