//! `liel report --baseline`.

use super::{FIVE_ROWS, made_up, rows, sandbox, table};
use crate::common::{Ended, Sandbox};

#[test]
fn each_kind_of_regression_is_listed_and_exits_1() {
    let sandbox = sandbox();
    assert_eq!(table(&sandbox, "x.csv --baseline x.csv").len(), 3);
    for (old, new, heading, row) in [
        (
            "valid,2000000,1,,,,",
            "invalid,2000000,1,,,,",
            "Changed verdicts",
            "0 | chain.001 | riel | valid | invalid | `p -> p`",
        ),
        (
            "valid,3000000",
            "timeout,3000000",
            "Lost problems",
            "2 | chain.003 | liel | valid | timeout | `K p -> K p`",
        ),
        (
            "invalid,6000000,1",
            "invalid,600000000,100",
            "Slowdowns",
            r"3 | liel | 6.00 ms | 600 ms | `p \| ~p`",
        ),
        (
            ",invalid,agree,,invalid,6",
            ",invalid,disagree,,invalid,6",
            "New disagreements",
            r"3 | all | agree | disagree | `p \| ~p`",
        ),
    ] {
        sandbox.write("y.csv", FIVE_ROWS.replacen(old, new, 1));
        let report = sandbox
            .liel("report y.csv --baseline x.csv")
            .exits(1)
            .stdout;
        assert!(
            report.contains(heading) && rows(&report).contains(&row.into()),
            "{report}"
        );
    }
}

#[test]
fn gains_noise_and_another_order_are_no_regression() {
    let sandbox = sandbox();
    let changed = FIVE_ROWS.replace("timeout,1000000000", "valid,900000000");
    let changed = changed.replace("invalid,6000000,1", "invalid,18000000,3");
    let mut lines: Vec<_> = changed.lines().collect();
    lines[1..].reverse();
    sandbox.write("y.csv", lines.join("\n"));
    let report = sandbox
        .liel("report y.csv --baseline x.csv")
        .exits(0)
        .stdout;
    assert!(report.contains("on 5 formulas: no regression") && report.contains("Gained problems"));
    sandbox
        .liel("report y.csv --baseline x.csv --noise 1ms")
        .exits(1);
    sandbox
        .liel("report y.csv --baseline x.csv --noise 1ms --slowdown 3")
        .exits(0);

    sandbox.write("z.csv", FIVE_ROWS.replace(",iel,", ",iel-,"));
    sandbox
        .liel("report z.csv --baseline x.csv")
        .exits(2)
        .says("no formula in common");
}

/// Compares two runs of one engine on so many formulas, with each attempt as `verdict ms steps`.
fn compared<'a>(
    formulas: usize,
    old: impl Fn(usize) -> &'a str,
    new: impl Fn(usize) -> &'a str,
) -> Ended {
    let sandbox = Sandbox::new();
    let attempts: [&dyn Fn(usize) -> &'a str; 2] = [&old, &new];
    for (file, attempt) in ["old.csv", "new.csv"].into_iter().zip(attempts) {
        let lines = (0..formulas).map(|at| format!("p{at}: {}", attempt(at)));
        sandbox.write(file, made_up("a", &Vec::from_iter(lines)));
    }
    sandbox.liel("report new.csv --baseline old.csv")
}

#[test]
fn a_descheduled_formula_is_listed_but_is_no_regression() {
    for formulas in [1, 2, 5, 100] {
        for (usual, stalled) in [
            ("valid 0.01 40", "valid 9000 40"),
            ("valid 0.01", "valid 9000"),
            ("valid 900 4000", "timeout 1000 3000"),
        ] {
            let new = |at| if at == 0 { stalled } else { usual };
            let report = compared(formulas, |_| usual, new).exits(0).stdout;
            assert!(report.contains("the steps do not confirm"), "{report}");
            assert!(!report.contains("Lost problems"), "{report}");
        }
    }
}

#[test]
fn a_busy_machine_that_stretches_only_the_long_times_is_no_regression() {
    let run = |long| move |at| if at % 4 == 0 { long } else { "valid 0.01 40" };
    let ended = compared(100, run("valid 100 9000"), run("valid 700 9000"));
    let summary = &rows(&ended.exits(0).stdout)[0];
    assert_eq!(summary, "a | 0 | 0 | 0 | 0 | 2.50 s | 17.5 s | 1.00 | 1.00");
}

#[test]
fn a_time_out_where_the_verdict_came_late_is_lost_only_under_another_limit() {
    let sandbox = Sandbox::new();
    for (name, limit, attempt) in [
        ("late", "1s", "valid 1200 40"),
        ("same", "1s", "timeout 1100 30"),
        ("lower", "500ms", "timeout 500 30"),
    ] {
        let run = format!("run --count 1 --engines liel --timeout {limit} --out {name}.csv");
        sandbox.liel(&run).exits(0);
        let csv = made_up("liel", &[format!("p: {attempt}")]);
        sandbox.write(&format!("{name}.csv"), csv);
    }
    sandbox.liel("report same.csv --baseline late.csv").exits(0);
    sandbox
        .liel("report lower.csv --baseline late.csv")
        .exits(1);
}

#[test]
fn a_real_slowdown_is_a_regression() {
    let usual = "valid 1 40";
    for (formulas, slowed, old, new, words) in [
        (100, 1, usual, "valid 100 4000", "Slowdowns"),
        (100, 1, usual, "timeout 100 4000", "Lost problems"),
        (100, 1, usual, "timeout 10000 40", "Lost problems"),
        (100, 1, usual, "limit 2 40", "Lost problems"),
        (100, 51, "valid 0.01 40", "valid 0.03 40", "slower on most"),
        (8, 6, usual, "valid 30 40", "slower on most"),
        (100, 10, usual, "valid 30 1200", "takes more steps"),
        (100, 3, "valid 1", "valid 300", "even without the two"),
        (100, 3, "valid 90", "timeout 100", "number of its time-outs"),
    ] {
        let new = |at| if at < slowed { new } else { old };
        let report = compared(formulas, |_| old, new).exits(1).stdout;
        assert!(report.contains(words), "no `{words}` in {report}");
    }
}

#[test]
fn runs_with_no_engine_in_common_are_an_error() {
    let sandbox = sandbox();
    sandbox.write("y.csv", made_up("sat", &["p: valid 1"]));
    let ended = sandbox.liel("report y.csv --baseline x.csv").exits(2);
    ended
        .says("no engine in common with the baseline: it has sat, and the baseline has liel, riel");
}

#[test]
fn runs_from_different_cpus_get_a_warning() {
    let sandbox = Sandbox::new();
    sandbox.liel("run --count 2 --out a.csv").exits(0);
    sandbox.write("b.csv", sandbox.read("a.csv"));
    let mut manifest = sandbox.manifest("a.json");
    for other in [false, true] {
        if other {
            manifest["machine"]["cpu"] = "Z80".into();
        }
        sandbox.write("b.json", manifest.to_string());
        for line in ["report a.csv --baseline b.csv", "report a.csv b.csv"] {
            let warnings = sandbox.liel(line).exits(0).stderr;
            let warned = warnings.contains("different CPUs") && warnings.contains("on Z80");
            assert_eq!(warned, other, "{warnings}");
        }
    }
}
