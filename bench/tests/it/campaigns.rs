//! Runs that are stopped, killed, resumed, sharded and merged must equal one plain run.

#![cfg(unix)]

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::Duration;

use serde_json::Value;

use crate::common::{Ended, Sandbox, rows, without_times};

/// So few steps leave many formulas undecided, which gives `--keep problems` rows to keep.
const RUN: &str = "run --profile uniform --engines liel,riel --max-steps 6 --timeout 1h";
const ENDLESS: &str = "--count 1000000000000";

/// A run in the background. It is killed when dropped, so that no failed test leaves it behind.
struct Running(Child);

impl Running {
    fn start(sandbox: &Sandbox, flags: &str) -> Self {
        let line = format!("{RUN} {flags}");
        let mut command = sandbox.command(&line.split_whitespace().collect::<Vec<_>>());
        Running(command.stderr(Stdio::piped()).spawn().unwrap())
    }

    /// Waits until `ready`, while the run must last.
    fn until(&mut self, ready: impl Fn() -> bool) {
        while !ready() {
            assert_eq!(self.0.try_wait().unwrap(), None, "the run ended too soon");
            sleep(Duration::from_micros(200));
        }
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        self.0.kill().unwrap();
        self.0.wait().unwrap();
    }
}

fn run(sandbox: &Sandbox, flags: &str) -> Ended {
    sandbox.liel(&format!("{RUN} {flags}"))
}

fn length(sandbox: &Sandbox, name: &str) -> u64 {
    fs::metadata(sandbox.path(name)).map_or(0, |file| file.len())
}

fn totals(sandbox: &Sandbox, stem: &str) -> Value {
    let mut totals = sandbox.manifest(&format!("{stem}.json"))["totals"].take();
    for engine in totals["engines"].as_array_mut().unwrap() {
        engine["ns"].take();
    }
    totals
}

#[track_caller]
fn assert_same_rows(sandbox: &Sandbox, a: &str, b: &str) {
    let rows = |stem| without_times(&sandbox.read(&format!("{stem}.csv")));
    let (left, right) = (rows(a), rows(b));
    assert!(!left.is_empty() && left == right, "the rows differ");
    assert_eq!(totals(sandbox, a), totals(sandbox, b));
}

#[track_caller]
fn assert_same_run(sandbox: &Sandbox, a: &str, b: &str) {
    assert_same_rows(sandbox, a, b);
    for field in ["settings", "finished"] {
        let [a, b] = [a, b].map(|stem| sandbox.manifest(&format!("{stem}.json"))[field].take());
        assert_eq!(a, b);
    }
}

#[test]
fn twenty_kills_lose_and_repeat_nothing() {
    for keep in ["all", "problems"] {
        let sandbox = Sandbox::new();
        let mut random = 0x9e37_79b9_u64;
        // The run has no end, so every kill finds it at work however fast the machine is.
        let flags = format!("--keep {keep} --jobs 2 --out killed.csv --resume --duration");
        for kill in 0..20 {
            let before = length(&sandbox, "killed.csv");
            let mut running = Running::start(&sandbox, &format!("{flags} 1h"));
            // Every fourth kill may come while it starts or recovers.
            running.until(|| kill % 4 == 0 || length(&sandbox, "killed.csv") > before);
            random = random
                .wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1);
            let longest = if keep == "all" { 20_000 } else { 120_000 };
            sleep(Duration::from_micros((random >> 33) % longest));
            assert_eq!(running.0.try_wait().unwrap(), None);
        }
        run(&sandbox, &format!("{flags} 20ms")).exits(0);

        let count = &totals(&sandbox, "killed")["formulas"];
        run(
            &sandbox,
            &format!("--keep {keep} --count {count} --out whole.csv"),
        )
        .exits(0);
        assert_same_rows(&sandbox, "whole", "killed");
    }
}

#[test]
fn a_signal_leaves_a_whole_csv_and_says_how_to_go_on() {
    for signal in ["-INT", "-TERM"] {
        let sandbox = Sandbox::new();
        let mut running = Running::start(&sandbox, &format!("{ENDLESS} --force"));
        running.until(|| length(&sandbox, "results/runs/run-001.csv") > 1000);
        let id = running.0.id().to_string();
        Ended::of(Command::new("sh").args(["-c", "kill $0 $1", signal, &id])).exits(0);
        let said = std::io::read_to_string(running.0.stderr.take().unwrap()).unwrap();
        assert_eq!(running.0.wait().unwrap().code(), Some(130));
        let advice = format!("{ENDLESS} --out results/runs/run-001.csv --resume\n");
        assert!(said.ends_with(&advice), "{said}");

        let manifest = sandbox.manifest("results/runs/run-001.json");
        let csv = sandbox.read("results/runs/run-001.csv");
        assert_eq!(manifest["finished"], false);
        assert_eq!(manifest["csv_bytes"], csv.len());
        assert_eq!(manifest["totals"]["formulas"], rows(&csv).len());
    }
}

#[test]
fn a_csv_torn_anywhere_resumes() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "in.csv",
        "name,formula\n\"a,\"\"b\"\"\nc\n=d\",p\né;,p | ~p\n",
    );
    sandbox.liel("run --input in.csv --out whole.csv").exits(0);
    let whole = sandbox.read("whole.csv");
    let header = whole.find('\n').unwrap();
    for cut in (0..2).chain(header - 1..=whole.len()) {
        sandbox.write("torn.csv", &whole.as_bytes()[..cut]);
        sandbox.write("torn.json", sandbox.read("whole.json"));
        sandbox
            .liel("run --input in.csv --out torn.csv --resume")
            .exits(0);
        assert_same_run(&sandbox, "whole", "torn");
    }
    assert_eq!(
        sandbox.read("torn.csv"),
        whole,
        "a finished run is left alone"
    );
}

#[test]
fn what_the_manifest_does_not_vouch_for_is_cut_away() {
    for keep in ["all", "problems"] {
        let sandbox = Sandbox::new();
        let flags = format!("--keep {keep} --out cut.csv --resume --duration 20ms");
        run(&sandbox, &flags).exits(0);
        // Zeros, other text, and a row that fits in its place but is no row of this run.
        let next = &totals(&sandbox, "cut")["formulas"];
        let stale =
            format!("{next},,iel,stale,0,1,,unknown,undecided,,limit,1,6,,,,limit,1,6,,,,,,\n");
        for garbage in [stale.as_bytes(), &[0; 5000], b"\xff\"\n,\n\nmore\n"] {
            sandbox.write(
                "cut.csv",
                [sandbox.read("cut.csv").as_bytes(), garbage].concat(),
            );
            run(&sandbox, &flags).exits(0);
        }
        let count = &totals(&sandbox, "cut")["formulas"];
        run(
            &sandbox,
            &format!("--keep {keep} --count {count} --out whole.csv"),
        )
        .exits(0);
        assert_same_rows(&sandbox, "whole", "cut");
    }
}

#[test]
fn time_in_which_the_process_is_stopped_causes_no_timeout() {
    let sandbox = Sandbox::new();
    // Each formula takes long enough that the stop falls into a search.
    let flags = "run --profile hard --size 14 --engines piel --timeout 2s --jobs 4 --out x.csv";
    let flags = format!("{flags} --max-steps 5000 {ENDLESS}");
    let mut command = sandbox.command(&flags.split(' ').collect::<Vec<_>>());
    let mut running = Running(command.stderr(Stdio::null()).spawn().unwrap());
    running.until(|| length(&sandbox, "x.csv") > 1000);
    let script = "kill -STOP $0; sleep 2.5; kill -CONT $0";
    let id = running.0.id().to_string();
    Ended::of(Command::new("sh").args(["-c", script, &id])).exits(0);
    let stopped_at = length(&sandbox, "x.csv");
    running.until(|| length(&sandbox, "x.csv") > stopped_at + 200_000);
    let csv = sandbox.read("x.csv");
    assert!(!csv.contains(",timeout,"));
}

#[test]
fn a_total_duration_is_spent_once() {
    let sandbox = Sandbox::new();
    let flags = "--total-duration 30ms --out x.csv --resume";
    run(&sandbox, &format!("{flags} --dry-run")).exits(0);
    assert!(!sandbox.path("x.csv").exists());
    run(&sandbox, &format!("{flags} --dry-run --input missing.txt")).exits(2);
    run(&sandbox, flags).exits(0);
    let first = sandbox.read("x.csv");
    run(&sandbox, flags).exits(0);
    assert_eq!(sandbox.read("x.csv"), first);
    assert_eq!(sandbox.manifest("x.json")["finished"], true);
}

#[test]
fn shards_from_different_cpus_merge_with_a_warning() {
    let sandbox = Sandbox::new();
    for shard in 0..2 {
        run(
            &sandbox,
            &format!("--count 4 --shard {shard}/2 --out {shard}.csv"),
        )
        .exits(0);
    }
    let merge = || {
        sandbox
            .liel("merge 0.csv 1.csv --out both.csv --force")
            .exits(0)
    };
    assert!(!merge().stderr.contains("warning"));
    let mut manifest = sandbox.manifest("1.json");
    manifest["machine"]["cpu"] = "Z80".into();
    sandbox.write("1.json", manifest.to_string());
    merge()
        .says("warning: the shards ran on different CPUs")
        .says("Z80");
}

#[test]
fn a_run_resumes_after_a_full_disk() {
    for keep in ["all", "problems"] {
        let sandbox = Sandbox::new();
        let flags = format!("--count 5000 --keep {keep} --out");
        let script = format!("ulimit -f 64; exec \"$0\" {RUN} {flags} full.csv");
        let mut limited = Command::new("sh");
        limited.args(["-c", &script, env!("CARGO_BIN_EXE_liel")]);
        let ended = Ended::of(limited.current_dir(sandbox.path("")));
        ended.exits(2).says("error: full.csv").says("--resume");
        assert!(sandbox.read("full.csv").ends_with('\n'));
        run(&sandbox, &format!("{flags} full.csv --resume")).exits(0);
        run(&sandbox, &format!("{flags} whole.csv")).exits(0);
        assert_same_run(&sandbox, "whole", "full");
    }
}

#[test]
fn resume_names_what_has_changed() {
    let sandbox = Sandbox::new();
    run(&sandbox, "--count 9 --out x.csv").exits(0);
    let before = sandbox.read("x.csv");
    for (flags, difference) in [
        ("--count 9 --seed 7", "seed: 0 before, 7 now"),
        ("--count 10", "count: 9 before, 10 now"),
        ("--count 9 --logic iel-", "logic: iel before, iel- now"),
        ("--count 9 --no-check", "no-check: false before, true now"),
        ("--count 9 --shard 1/2", "shard: 0/1 before, 1/2 now"),
    ] {
        run(&sandbox, &format!("{flags} --out x.csv --resume"))
            .exits(2)
            .says(difference);
    }
    assert_eq!(sandbox.read("x.csv"), before);

    sandbox.write("x.csv", before.replace("\n4,", "\n5,"));
    run(&sandbox, "--count 9 --out x.csv --resume")
        .exits(2)
        .says("x.csv:6:");

    sandbox.write("in.txt", "p\n");
    sandbox.liel("run --input in.txt --out y.csv").exits(0);
    sandbox.write("in.txt", "q\n");
    sandbox
        .liel("run --input in.txt --out y.csv --resume")
        .exits(2)
        .says("in.txt");
}

#[test]
fn a_disagreement_outlasts_resume_and_merge() {
    let sandbox = Sandbox::new();
    sandbox.write("in.csv", "name,formula,expected\n\"a,\"\"b\",p,valid\n");
    for _ in 0..2 {
        let ended = sandbox.liel("run --input in.csv --keep problems --out x.csv --resume");
        ended.exits(1).says("valid is expected");
    }
    sandbox
        .liel("merge x.csv --out y.csv")
        .exits(1)
        .says("valid is expected");
    assert_eq!(sandbox.read("x.csv"), sandbox.read("y.csv"));
}

#[test]
fn a_live_run_holds_its_file_and_reports_in_plain_lines() {
    let sandbox = Sandbox::new();
    let flags = format!("{ENDLESS} --jobs 1 --keep problems --out x.csv");
    let mut running = Running::start(&sandbox, &flags);
    running.until(|| length(&sandbox, "x.csv") > 0);
    for flag in ["", "--force", "--resume"] {
        run(&sandbox, &format!("{flags} {flag}"))
            .exits(2)
            .says("another run is writing it");
    }
    let stderr = BufReader::new(running.0.stderr.take().unwrap());
    let line = stderr.lines().next().unwrap().unwrap();
    assert!(line.contains(" of 1,000,000,000,000 formulas, "), "{line}");
    assert!(!line.contains(['\r', '\x1b']), "{line}");
}

#[test]
fn seven_shards_merge_into_the_whole() {
    for (count, keep) in [(3000, "all"), (3000, "problems"), (5, "all")] {
        let sandbox = Sandbox::new();
        let flags = format!("--count {count} --keep {keep}");
        run(&sandbox, &format!("{flags} --out whole.csv")).exits(0);
        for shard in 0..7 {
            run(
                &sandbox,
                &format!("{flags} --shard {shard}/7 --out {shard}.csv"),
            )
            .exits(0);
        }
        let merge = "merge 3.csv 0.csv 6.csv 1.csv 5.csv 2.csv 4.csv --out merged.csv";
        sandbox.liel(merge).exits(0);
        assert_same_run(&sandbox, "whole", "merged");
    }
}

#[test]
fn merge_refuses_bad_shards_by_name() {
    let sandbox = Sandbox::new();
    for flags in [
        "--count 20 --shard 0/2 --out a.csv",
        "--count 20 --shard 1/2 --out b.csv",
        "--count 20 --shard 1/2 --out again.csv",
        "--count 20 --shard 1/2 --out cut.csv",
        "--count 20 --shard 1/2 --out edited.csv",
        "--count 20 --shard 1/3 --out third.csv",
        "--count 20 --shard 1/2 --seed 1 --out seed.csv",
        "--count 1000000000000 --shard 1/2 --duration 1ms --out early.csv",
    ] {
        run(&sandbox, flags).exits(0);
    }
    sandbox.write("cut.csv", &sandbox.read("cut.csv")[..400]);
    sandbox.write(
        "edited.csv",
        sandbox.read("edited.csv").replace("\n3,", "\n2,"),
    );
    for (shards, cause) in [
        ("", "missing shards: 1/2"),
        (
            "b.csv again.csv",
            "shard 1/2 is repeated: it is both b.csv and again.csv",
        ),
        ("early.csv", "early.csv (shard 1/2) is unfinished"),
        (
            "seed.csv",
            "a.csv and seed.csv are not shards of one run:\n  seed: 0",
        ),
        ("third.csv", "shard: 0/2 in the first, 1/3 in the second"),
        ("cut.csv", "cut.csv has 400 bytes"),
        ("edited.csv", "edited.csv:3:"),
    ] {
        sandbox
            .liel(&format!("merge a.csv {shards} --out all.csv"))
            .exits(2)
            .says(cause);
        assert!(!sandbox.path("all.csv").exists());
    }
    sandbox
        .liel("merge a.csv b.csv --out cut.csv")
        .exits(2)
        .says("already exists");
    sandbox
        .liel("merge a.csv b.csv --out ./b.csv --force")
        .exits(2)
        .says("one of the shards");
}

#[test]
fn shards_that_ran_for_a_time_merge_but_only_they_resume() {
    let sandbox = Sandbox::new();
    for shard in 0..2 {
        run(
            &sandbox,
            &format!("--duration 30ms --shard {shard}/2 --out {shard}.csv"),
        )
        .exits(0);
    }
    sandbox.liel("merge 0.csv 1.csv --out both.csv").exits(0);
    let [a, b, both] =
        ["0", "1", "both"].map(|s| totals(&sandbox, s)["formulas"].as_u64().unwrap());
    assert_eq!(a + b, both);
    assert_eq!(rows(&sandbox.read("both.csv")).len() as u64, both);
    run(&sandbox, "--duration 30ms --out both.csv --resume")
        .exits(2)
        .says("resume those");
}
