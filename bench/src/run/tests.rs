//! The runner with an engine that stalls or panics on cue.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use liel_engine::{Answer, Budget, Engine, Logic, Query, Stop, Verdict};

use super::*;
use crate::problems::{Problem, Settings};

/// Enough rows that those behind a stalled formula do not stay in memory.
const COUNT: u64 = 60_000;

/// Problem i is the variable `pi`.
struct Variables;

impl Source for Variables {
    fn count(&self) -> u64 {
        COUNT
    }

    fn problem(&self, index: u64) -> Result<Problem> {
        Ok(Problem {
            name: String::new(),
            formula: format!("p{index}").parse().unwrap(),
            expected: None,
        })
    }

    fn settings(&self) -> Settings {
        Settings::new()
    }
}

/// Answers the formulas in `stalls` only once it has been asked all, and panics on `panics`.
#[derive(Default)]
struct OnCue {
    stalls: &'static [&'static str],
    panics: &'static [&'static str],
    asked: AtomicU64,
}

impl Engine for OnCue {
    fn name(&self) -> &str {
        "cue"
    }

    fn decide(&self, query: &Query<'_>, budget: &mut Budget) -> Result<Answer, Stop> {
        let name = query.terms.name(0);
        self.asked.fetch_add(1, Ordering::SeqCst);
        assert!(!self.panics.contains(&name), "on cue");
        while self.stalls.contains(&name) && self.asked.load(Ordering::SeqCst) < COUNT {
            budget.poll()?;
            std::thread::sleep(Duration::from_millis(1));
        }
        Ok(Answer::new(Verdict::Invalid))
    }
}

/// Checks that every row is there in order, and gives those that are not `agree`.
fn problem_rows(engine: OnCue, jobs: usize) -> Vec<String> {
    let mut panel = Panel::new(Logic::Iel, vec![Arc::new(engine)]);
    panel.limits.time = Some(Duration::from_secs(60));
    let runner = Runner {
        pool: Arc::new(
            rayon::ThreadPoolBuilder::new()
                .num_threads(jobs)
                .build()
                .unwrap(),
        ),
        source: Arc::new(Variables),
        panel,
        duration: None,
    };
    let mut csv = Vec::new();
    let manifest = runner.manifest(Shard::WHOLE, Keep::All);
    let mut recorder = Recorder::to_stream(&mut csv, Path::new("-"), manifest).unwrap();
    assert_eq!(
        runner.run(&mut recorder, &mut |_, _| {}).unwrap(),
        End::Complete
    );
    drop(recorder);

    let rows: Vec<_> = str::from_utf8(&csv).unwrap().lines().skip(1).collect();
    assert_eq!(rows.len() as u64, COUNT);
    for (index, row) in rows.iter().enumerate() {
        assert!(row.starts_with(&format!("{index},,iel,p{index},")), "{row}");
    }
    let problems = rows.into_iter().filter(|row| !row.contains(",agree,"));
    problems.map(String::from).collect()
}

#[test]
fn no_formula_waits_for_a_slow_one() {
    let engine = OnCue {
        stalls: &["p0", "p25000", "p25001"],
        ..OnCue::default()
    };
    assert_eq!(problem_rows(engine, 4), [""; 0]);
}

#[test]
fn a_panic_ends_in_its_row() {
    let engine = OnCue {
        panics: &["p7"],
        ..OnCue::default()
    };
    let rows = problem_rows(engine, 1);
    assert_eq!(rows.len(), 1);
    assert!(rows[0].starts_with("7,,iel,p7,0,1,,unknown,disagree,panic: cue: on cue,error,"));
}
