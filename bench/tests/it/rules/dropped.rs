//! Drops each rule, premise and side condition of a calculus in turn. `liel rules` must notice.

use std::ops::Range;

use liel_engine::rules::Calculus;

use super::{findings, shipped};

/// Most changes show among the first number of formulas. The second is the command's default.
const COUNTS: [u64; 2] = [300, 20_000];

/// The lines of each rule, premise and condition, with words that name them.
fn pieces(lines: &[&str]) -> Vec<(String, Range<usize>)> {
    let (mut pieces, mut start) = (Vec::new(), 0);
    for block in lines.split(|line| line.is_empty()) {
        let bar = block.iter().position(|line| line.starts_with("---"));
        let name = bar.map_or("header", |bar| block[bar].trim_start_matches(['-', ' ']));
        pieces.extend(bar.map(|_| (name.into(), start..start + block.len())));
        for (at, line) in block.iter().enumerate() {
            let is_condition = ["if ", "in ", "fresh "]
                .iter()
                .any(|it| line.starts_with(it));
            if is_condition || bar.is_some_and(|bar| at < bar) {
                pieces.push((format!("{name}: {line}"), start + at..start + at + 1));
            }
        }
        start += block.len() + 1;
    }
    pieces
}

/// Asserts how many changes there are, and for which of them no fault is found. `docs/rules.md`
/// shows that those are harmless. A change that the reader refuses is noticed too.
#[track_caller]
fn assert_noticed(name: &str, changes: usize, harmless: &[&str]) {
    let text = shipped(name);
    let lines = Vec::from_iter(text.lines().map(str::trim));
    let pieces = pieces(&lines);
    let is_unnoticed = |dropped: &Range<usize>| {
        let text = [&lines[..dropped.start], &lines[dropped.end..]]
            .concat()
            .join("\n");
        let shows_nothing = |&count| findings(&text, count)["faults"][0].is_null();
        Calculus::parse(name, &text).is_ok() && COUNTS.iter().all(shows_nothing)
    };
    let unnoticed = pieces.iter().filter(|(_, dropped)| is_unnoticed(dropped));
    let unnoticed = Vec::from_iter(unnoticed.map(|(words, _)| words.as_str()));
    assert_eq!(
        (pieces.len(), &unnoticed[..]),
        (changes, harmless),
        "{name}"
    );
}

#[test]
fn in_g3() {
    assert_noticed("g3iel", 25, &[]);
}

#[test]
fn in_multi_succedent_g3() {
    assert_noticed("g3iel-multi", 23, &[]);
}

#[test]
fn in_liel() {
    assert_noticed("liel", 48, &[]);
}

#[test]
fn in_liel_minus() {
    assert_noticed("liel-minus", 45, &[]);
}

#[test]
fn in_lsj() {
    assert_noticed("lsj", 19, &[]);
}
