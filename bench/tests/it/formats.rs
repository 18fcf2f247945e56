//! Files of format version 1, which every later version must open. They are never regenerated.

use std::path::Path;

use crate::common::{Sandbox, rows};

/// The flags that made the runs, with the defaults of that day spelt out.
const RUN: &str = "run --input input.csv --logic iel --engines liel,riel,oracle --oracle-worlds 3 \
                   --timeout 10s --memory 1G";

fn fixtures() -> Sandbox {
    let sandbox = Sandbox::new();
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/format-1");
    for file in folder.read_dir().unwrap().map(Result::unwrap) {
        std::fs::copy(file.path(), sandbox.path("").join(file.file_name())).unwrap();
    }
    sandbox
}

#[test]
fn version_1_is_reported_merged_and_resumed() {
    for keep in ["all", "problems"] {
        let sandbox = fixtures();
        let (csv, json) = (format!("{keep}.csv"), format!("{keep}.json"));
        let (text, totals) = (sandbox.read(&csv), sandbox.manifest(&json)["totals"].take());
        assert_eq!(totals["formulas"], 6);

        let report = sandbox.run(&["report", &csv]);
        assert!(report.stdout.contains("mislabelled"), "{report:?}");

        sandbox
            .run(&["merge", &csv, "--out", "merged.csv"])
            .exits(1);
        sandbox
            .liel(&format!("{RUN} --keep {keep} --out {csv} --resume"))
            .exits(1);
        for stem in ["merged", keep] {
            assert_eq!(sandbox.read(&format!("{stem}.csv")), text);
            let now = &sandbox.manifest(&format!("{stem}.json"))["totals"];
            for (name, total) in totals.as_object().unwrap() {
                assert_eq!(&now[name], total, "{name}");
            }
        }
    }
}

#[test]
fn the_shards_of_0_1_0_merge_and_serve_as_a_baseline() {
    let sandbox = fixtures();
    sandbox
        .liel("merge shard-1.csv shard-0.csv --out old.csv")
        .exits(0)
        .says("has not recorded");
    sandbox
        .liel("merge shard-1.csv shard-0.csv --out strict.csv --strict")
        .exits(1);
    sandbox
        .liel("run --count 12 --seed 5 --out new.csv")
        .exits(0);
    let [old, new] = ["old.csv", "new.csv"].map(|csv| rows(&sandbox.read(csv)));
    assert_eq!(old.len(), 12);
    for (old, new) in old.iter().zip(&new) {
        for column in ["index", "formula", "verdict", "minimal_depth"] {
            assert_eq!(old[column], new[column]);
        }
    }
    let compared = sandbox.liel("report new.csv --baseline old.csv");
    assert!(
        compared.code != Some(2) && compared.stdout.contains("riel"),
        "{compared:?}"
    );
}

#[test]
fn an_unfinished_run_of_0_1_0_is_refused_untouched() {
    let sandbox = fixtures();
    let files = || ["unfinished.csv", "unfinished.json"].map(|name| sandbox.read(name));
    let before = files();
    let ended = sandbox.liel("run --count 1000000 --out unfinished.csv --resume");
    ended
        .exits(2)
        .says("finish it with version 0.1.0, or start afresh with --force");
    assert_eq!(files(), before);
    sandbox.liel("report unfinished.csv").exits(0);
}

#[test]
fn a_later_or_foreign_manifest_is_refused_as_such() {
    let sandbox = fixtures();
    for (json, cause) in [
        (
            r#"{"format_version": 2}"#,
            "all.json: format version 2 needs a later liel",
        ),
        (
            r#"{"name": "other"}"#,
            "all.json: not the manifest of a run",
        ),
    ] {
        sandbox.write("all.json", json);
        sandbox
            .liel("merge all.csv --out merged.csv")
            .exits(2)
            .says(cause);
    }
}
