//! The CSV's columns, in the order in which they are written.

/// The columns that open every row.
const PROBLEM: [&str; 10] = [
    "index", "name", "logic", "formula", "size", "vars", "expected", "verdict", "status", "problem",
];

/// Then come these for each engine, after its name and `_`.
const ENGINE: [&str; 6] = [
    "verdict",
    "ns",
    "steps",
    "depth",
    "model_depth",
    "model_worlds",
];

/// And these close it.
const LAST: [&str; 1] = ["minimal_depth"];

/// The columns of a run with these engines.
pub(super) fn header(engines: &[String]) -> Vec<String> {
    let mut names = PROBLEM.map(String::from).to_vec();
    for engine in engines {
        names.extend(ENGINE.map(|column| format!("{engine}_{column}")));
    }
    names.extend(LAST.map(String::from));
    names
}
