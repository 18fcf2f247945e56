//! `liel report`, mostly on five made-up rows whose figures can be worked out on paper.

use std::fs;

use crate::common::Sandbox;

mod baseline;
mod papers;

const FIVE_ROWS: &str = include_str!("../fixtures/five-rows.csv");

const AWKWARD: [&str; 6] = ["a_b%c&d", "<script>", "\"x\"", "a|b", "=1+1", "@x"];

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("x.csv", FIVE_ROWS);
    sandbox
}

/// The body rows of all the Markdown tables, with one space around each `|`.
fn rows(markdown: &str) -> Vec<String> {
    let lines: Vec<&str> = markdown.lines().collect();
    let is_rule = |at: usize| lines.get(at).is_some_and(|line| line.starts_with("| --"));
    let body = (0..lines.len())
        .filter(|&at| lines[at].starts_with('|') && !is_rule(at) && !is_rule(at + 1));
    let tidy = |at: usize| Vec::from_iter(lines[at].trim_matches('|').split_whitespace()).join(" ");
    body.map(tidy).collect()
}

fn table(sandbox: &Sandbox, arguments: &str) -> Vec<String> {
    rows(&sandbox.liel(&format!("report {arguments}")).exits(0).stdout)
}

#[test]
fn times_leave_out_time_outs_and_par_2_counts_them_twice() {
    let expected = [
        "liel | **5** | 0 | 0 | 0 | 3.00 ms | 8.00 ms | 20.0 ms | 8.00 ms | **4.00 ms**",
        "riel † | 4 | 1 | 0 | 0 | 4.50 ms | 9.00 ms | 20.0 ms | 13.0 ms | 404 ms",
        "oracle † | 2 | 0 | 1 | 2 | 1.00 ms | 1.50 ms | 2.00 ms | **2.00 ms** | 400 ms",
    ];
    assert_eq!(table(&sandbox(), "x.csv --table engines"), expected);
    assert!(table(&sandbox(), "x.csv --table engines --timeout 10s")[1].ends_with("| 4.00 s"));
}

#[test]
fn searches_are_measured_over_all_formulas() {
    let expected = [
        "liel | 5 | 1.00 | 4.00 ms | 3 | 1.33 | 2",
        "riel | 4 | 1.00 | 204 ms | 3 | 2.33 | 3",
        "oracle | 2 | 1.00 | 406 µs | 0 | – | –",
    ];
    assert_eq!(table(&sandbox(), "x.csv --table search"), expected);
}

#[test]
fn sizes_stand_beside_the_bound() {
    let expected = [
        "1 | 1 | 100.0% | 0 | 1 | 1.00 | 1 | – | – | – | – | – | –",
        "2 | 2 | 0.0% | 0 | 2 | – | – | 2.00 | 2 | 2.00 | 2 | 2.00 | 2",
        "3 | 2 | 50.0% | 1 | 3 | 1.50 | 2 | 3.00 | 3 | 2.00 | 2 | 4.00 | 4",
    ];
    assert_eq!(table(&sandbox(), "x.csv --table sizes"), expected);
}

#[test]
fn a_derivation_beyond_the_bound_is_marked() {
    let sandbox = sandbox();
    let bound = |file: &str, verdict: &str| {
        let row = format!("Depth ≤ size throughout | {verdict}");
        table(&sandbox, &format!("{file} --table totals")).contains(&row)
    };
    sandbox.write(
        "y.csv",
        FIVE_ROWS.replace("valid,1000000,1,1,", "valid,1000000,1,2,"),
    );
    assert!(bound("x.csv", "yes") && bound("y.csv", "no"));
    assert!(table(&sandbox, "y.csv --table sizes")[0].contains("| **2 !** |"));
}

#[test]
fn agreement_and_each_disagreement_are_listed() {
    let expected = [
        "4 | `~~p -> p` | liel: valid, riel: invalid, oracle: limit | liel and riel clash",
        "liel | riel | 3 | 1 | 1 | 0",
        "liel | oracle | 2 | 0 | 3 | 0",
        "riel | oracle | 2 | 0 | 2 | 0",
        "liel | expected | 3 | 0 | 2 | 0",
        "riel | expected | 2 | 0 | 2 | 1",
        "oracle | expected | 1 | 0 | 1 | 2",
    ];
    assert_eq!(
        table(&sandbox(), "x.csv --table agreement,disagreements"),
        expected
    );
}

#[test]
fn models_are_held_against_the_minimal_depth() {
    let expected = [
        "liel | 2 | 2.00 | 2 | 2.00 | 2 | 0 | 0.0%",
        "riel | 3 | 2.33 | 3 | 3.00 | 4 | 1 | 33.3%",
        "oracle | 2 | 2.00 | 2 | 2.00 | 2 | 0 | 0.0%",
        "2 | 2 | 2 | 2 | 2",
        "3 | 0 | 0 | 1 | 0",
    ];
    assert_eq!(table(&sandbox(), "x.csv --table models"), expected);
}

#[test]
fn a_family_has_its_largest_n_and_the_time_at_each() {
    let expected = [
        "chain | 1–3 | **3** | 3.00 ms | 2 | 4.00 ms | 2 | 500 µs",
        "1 | 1 | valid | **1.00 ms** | 2.00 ms | unknown",
        "2 | 2 | invalid | 2.00 ms | 4.00 ms | **500 µs**",
        "3 | 3 | valid | **3.00 ms** | time-out | unknown",
    ];
    assert_eq!(table(&sandbox(), "x.csv --table families,times"), expected);
}

#[test]
fn iel_is_joined_with_iel_minus_by_formula() {
    let sandbox = Sandbox::new();
    sandbox.write("a.txt", "K p -> ~~p\np -> K p\nK p -> p\np -> K p\nq\n");
    sandbox.write("b.txt", "K p -> p\np -> K p\n~K false\nK p -> ~~p\n");
    sandbox.liel("run --input a.txt --out a.csv").exits(0);
    sandbox
        .liel("run --input b.txt --logic iel- --out b.csv")
        .exits(0);
    let expected = [
        "valid | 1 | 0 | 0",
        "invalid | 1 | 1 | 0",
        "unknown | 0 | 0 | 0",
    ];
    assert_eq!(table(&sandbox, "a.csv b.csv --table logics"), expected);
    sandbox
        .liel("report a.csv --table logics")
        .exits(2)
        .says("iel-");
}

#[test]
fn a_run_that_keeps_only_problems_has_the_same_totals() {
    let sandbox = Sandbox::new();
    sandbox.liel("run --count 300 --out all.csv").exits(0);
    sandbox
        .liel("run --count 300 --keep problems --out few.csv")
        .exits(0);
    assert_eq!(sandbox.read("few.csv").lines().count(), 1);
    let [all, few] = ["all", "few"].map(|run| {
        let mut rows = table(&sandbox, &format!("{run}.csv --table totals,sizes,models"));
        rows.retain(|row| !row.starts_with("Wall-clock"));
        rows
    });
    assert_eq!(all, few);
    assert!(few.contains(&"Formulas | 300".into()));
    sandbox.liel("report few.csv --out few.html").exits(0);
    assert_eq!(sandbox.read("few.html").matches("<svg").count(), 2);
    sandbox
        .liel("report few.csv --baseline all.csv")
        .exits(2)
        .says("--keep problems");
}

#[test]
fn macros_have_legal_and_distinct_names() {
    let sandbox = sandbox();
    let one = sandbox.liel("report x.csv --table macros").exits(0).stdout;
    assert!(
        one.contains("\\newcommand{\\lielValidShare}{40.0\\%}\n"),
        "{one}"
    );
    assert!(
        one.contains("\\newcommand{\\lielRielParTwo}{404~ms}\n"),
        "{one}"
    );

    sandbox.write("run_1.csv", FIVE_ROWS.replace("riel_", "r2-d.2_"));
    sandbox.write("run-1.csv", FIVE_ROWS);
    let two = sandbox
        .liel("report run_1.csv run-1.csv --table macros")
        .exits(0)
        .stdout;
    let mut names: Vec<_> = two
        .lines()
        .map(|line| line.split(['{', '}']).nth(1).unwrap())
        .collect();
    assert!(
        names
            .iter()
            .all(|name| name[1..].bytes().all(|c| c.is_ascii_alphabetic()))
    );
    names.sort_unstable();
    names.dedup();
    assert_eq!(names.len(), 2 * one.lines().count());
}

#[test]
fn names_come_out_as_text_in_every_format() {
    let sandbox = Sandbox::new();
    let row = |name: &str| format!("\"{}\",p -> p\n", name.replace('"', "\"\""));
    sandbox.write(
        "in.csv",
        format!("name,formula\n{}", AWKWARD.map(row).concat()),
    );
    sandbox.liel("run --input in.csv --out x.csv").exits(0);
    let stored = crate::common::rows(&sandbox.read("x.csv"));
    assert_eq!([&stored[4]["name"], &stored[5]["name"]], ["'=1+1", "'@x"]);

    let markdown = ["a_b%c&d", "&lt;script>", "\"x\"", r"a\|b", "=1+1", "@x"];
    let html = [
        "a_b%c&amp;d",
        "&lt;script&gt;",
        "&quot;x&quot;",
        "a|b",
        "=1+1",
        "@x",
    ];
    let latex = [
        r"a\_b\%c\&d",
        r"\texttt{\char60}script\texttt{\char62}",
        r"\texttt{\char34}x\texttt{\char34}",
        r"a\texttt{\char124}b",
        "=1+1",
        "@x",
    ];
    for (format, cells) in [
        ("markdown", markdown.map(|name| format!("| {name} "))),
        ("html", html.map(|name| format!("<td>{name}</td>"))),
        ("latex", latex.map(|name| format!("  {name} & "))),
    ] {
        let report = sandbox
            .liel(&format!("report x.csv --format {format}"))
            .exits(0)
            .stdout;
        for cell in cells {
            assert!(report.contains(&cell), "no {cell} in {report}");
        }
    }
}

#[test]
fn an_engine_s_name_is_text_in_plots_and_no_path() {
    let sandbox = Sandbox::new();
    sandbox.write("x.csv", FIVE_ROWS.replace("riel_", "../<script>_"));
    sandbox
        .liel("report x.csv --out x.html --plots plots")
        .exits(0);
    assert!(!sandbox.read("x.html").contains("<script"));
    assert!(
        sandbox
            .read("plots/cactus.svg")
            .contains("../&lt;script&gt;")
    );
    assert_eq!(fs::read_dir(sandbox.path("plots")).unwrap().count(), 7 * 3);
}

#[test]
fn a_bad_file_is_refused_with_its_cause() {
    let sandbox = Sandbox::new();
    let header = FIVE_ROWS.lines().next().unwrap();
    let end = FIVE_ROWS.len();
    for (text, cause) in [
        ("", "x.csv: the file is empty"),
        (header, "no rows"),
        (
            &header[..header.find("liel_ns").unwrap()],
            "no column `liel_ns`",
        ),
        (&FIVE_ROWS[..end - 40], "x.csv:6: the row is cut off"),
        (&FIVE_ROWS[..end - 3], "x.csv:6: the row is cut off"),
        ("city,people\nOslo,3\n", "the column `formula`"),
        ("formula,name\np,a\n", "the column `verdict`"),
        (
            "index,logic,formula,size,verdict,status\n0,iel,p,0,invalid,agree\n",
            "no engine",
        ),
        (
            &FIVE_ROWS.replace("6000000", "-6"),
            "x.csv:5: column `liel_ns` holds \"-6\"",
        ),
        (
            &FIVE_ROWS.replace("timeout", "late"),
            "x.csv:4: column `riel_verdict`",
        ),
        ("PK\x03\x04", "a workbook"),
    ] {
        sandbox.write("x.csv", text);
        assert_eq!(sandbox.liel("report x.csv").exits(2).says(cause).stdout, "");
    }
    sandbox.liel("report none.csv").exits(2).says("none.csv");
}

#[test]
fn rows_that_are_missing_whole_are_noticed_by_the_manifest() {
    let sandbox = Sandbox::new();
    sandbox.liel("run --count 10 --out x.csv").exits(0);
    let text: String = sandbox
        .read("x.csv")
        .split_inclusive('\n')
        .take(8)
        .collect();
    sandbox.write("x.csv", text);
    sandbox
        .liel("report x.csv")
        .exits(2)
        .says("it has 7 rows, but its manifest counts 10");
}

#[test]
fn a_spreadsheet_s_copy_gives_the_same_report() {
    let sandbox = sandbox();
    let saved = FIVE_ROWS
        .replace(',', ";")
        .replace("1000000000", "1,00E+09");
    let saved = saved
        .replacen("index;name", "Index;Name", 1)
        .replace('\n', "\r\n;;;\r\n");
    sandbox.write("copy/x.csv", format!("\u{feff}Results;;\r\n{saved}"));
    let [ours, theirs] =
        ["x.csv", "copy/x.csv"].map(|file| sandbox.run(&["report", file]).exits(0).stdout);
    assert_eq!(ours, theirs);
}

#[test]
fn results_are_not_overwritten_by_a_report() {
    let sandbox = sandbox();
    sandbox
        .liel("report x.csv --out x.csv")
        .exits(2)
        .says("holds the results");
    assert_eq!(sandbox.read("x.csv"), FIVE_ROWS);
    for _ in 0..2 {
        sandbox.liel("report x.csv --out x.md").exits(0);
    }
}

/// A run with a row for each line: the problem's name, and each engine's `verdict ms steps`.
fn made_up(engines: &str, lines: &[impl AsRef<str>]) -> String {
    let mut csv = String::from("index,logic,name,formula,size,verdict,status");
    for engine in engines.split(' ') {
        csv += &format!(",{engine}_verdict,{engine}_ns,{engine}_steps");
    }
    for (index, line) in lines.iter().enumerate() {
        let (name, attempts) = line.as_ref().split_once(": ").unwrap();
        let verdict = ["invalid", "valid"]
            .into_iter()
            .find(|it| attempts.contains(it));
        let status = verdict.map_or("undecided", |_| "agree");
        let verdict = verdict.unwrap_or("unknown");
        csv += &format!("\n{index},iel,{name},'{name}',0,{verdict},{status}");
        for attempt in attempts.split(", ") {
            let words = Vec::from_iter(attempt.split(' '));
            let ns = words[1].parse::<f64>().unwrap() * 1e6;
            csv += &format!(",{},{ns:.0},{}", words[0], words.get(2).unwrap_or(&"0"));
        }
    }
    csv + "\n"
}

/// A run of two engines, with made-up times.
fn synthetic(rows: u64, ns: impl Fn(u64) -> u64) -> String {
    let row = |i| {
        format!(
            "{i},iel,p{i},{},valid,agree,valid,{},{},valid,{}\n",
            i + 1,
            ns(2 * i),
            i / 2,
            ns(2 * i + 1)
        )
    };
    let header =
        "index,logic,formula,size,verdict,status,liel_verdict,liel_ns,liel_depth,b_verdict,b_ns\n";
    header.to_owned() + &(0..rows).map(row).collect::<String>()
}

#[test]
fn the_page_stays_small_however_the_rows_are_spread() {
    let sandbox = Sandbox::new();
    let scattered = |i: u64| (1.0003f64.powi((i * i % 65_521) as i32) * 100.0) as u64;
    sandbox.write("x.csv", synthetic(50_000, scattered));
    sandbox.liel("report x.csv --out x.html").exits(0);
    let page = sandbox.read("x.html");
    assert_eq!(page.matches("<svg").count(), 3);
    assert!(page.len() < 250_000, "{}", page.len());
}
