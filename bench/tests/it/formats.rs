//! Files of format version 1, which every later version must open. They are never regenerated.

use std::path::Path;

use crate::common::Sandbox;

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
        let (rows, totals) = (sandbox.read(&csv), sandbox.manifest(&json)["totals"].take());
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
            assert_eq!(sandbox.read(&format!("{stem}.csv")), rows);
            let now = &sandbox.manifest(&format!("{stem}.json"))["totals"];
            for (name, total) in totals.as_object().unwrap() {
                assert_eq!(&now[name], total, "{name}");
            }
        }
    }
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
