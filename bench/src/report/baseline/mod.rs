//! What changed from one run to another, and whether that is a regression.

mod join;
mod tables;

use std::collections::BTreeMap;
use std::path::Path;

use super::figures::time;
use super::read::{Fault, Record, Rows};
use crate::error::Result;
use crate::judge::{Attempt, Outcome, Status};
use crate::run::record::Row;
use crate::text::counted;

/// Over so many formulas, a typical slowdown counts however short the times are.
const SAMPLE: u64 = 30;

/// What counts as slower.
#[derive(Clone, Copy)]
pub(crate) struct Tolerance {
    /// A time must grow by more than this factor,
    pub(crate) factor: f64,
    /// and by more than so many nanoseconds.
    pub(crate) noise: u64,
}

impl Tolerance {
    fn slower(self, old: u64, new: u64) -> bool {
        new as f64 > old as f64 * self.factor && new.saturating_sub(old) > self.noise
    }
}

/// The ways in which a problem's row can change, the gravest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Change {
    Verdict,
    Disagreement,
    Lost,
    Slower,
    Gained,
}

/// One change, in words.
struct Entry {
    problem: Record,
    engine: String,
    old: String,
    new: String,
}

/// An engine that both runs have.
#[derive(Default)]
struct Engine {
    name: String,
    /// Its place in the new run and in the old.
    places: (usize, usize),
    changes: BTreeMap<Change, u64>,
    /// The rest is over the formulas that it decided in both.
    both: u64,
    old_ns: u64,
    new_ns: u64,
    log_ratios: f64,
}

pub(super) struct Changes {
    tolerance: Tolerance,
    most_rows: usize,
    compared: u64,
    engines: Vec<Engine>,
    /// For each kind of change, how many there are, and the first few.
    entries: BTreeMap<Change, (u64, Vec<Entry>)>,
    pub(super) warnings: Vec<String>,
}

pub(super) fn compare(
    new: &Path,
    old: &Path,
    tolerance: Tolerance,
    most_rows: usize,
) -> Result<Changes> {
    let open = |path| match Rows::open(path)? {
        rows if rows.keeps_all() => Ok(rows),
        _ => Err(Fault::NotAllRows.in_file(path)),
    };
    let (mut new_rows, mut old_rows) = (open(new)?, open(old)?);
    let common = |(place, name): (usize, &String)| {
        let old = old_rows
            .engines
            .iter()
            .position(|old| old.eq_ignore_ascii_case(name))?;
        Some(Engine {
            name: name.clone(),
            places: (place, old),
            ..Engine::default()
        })
    };
    let mut changes = Changes {
        tolerance,
        most_rows,
        compared: 0,
        engines: new_rows
            .engines
            .iter()
            .enumerate()
            .filter_map(common)
            .collect(),
        entries: BTreeMap::new(),
        warnings: Vec::new(),
    };
    let unpaired = join::join([&mut new_rows, &mut old_rows], |problem, new, old| {
        changes.add(problem, new, old);
    })?;
    if changes.compared == 0 {
        return Err(Fault::NothingInCommon.in_file(new));
    }

    let limits = [&new_rows, &old_rows].map(|rows| {
        let settings = &rows.manifest.as_ref()?.settings;
        Some((settings.timeout_ns, settings.max_steps, settings.memory))
    });
    let warnings = &mut changes.warnings;
    if matches!(limits, [Some(new), Some(old)] if new != old) {
        warnings.push("The runs have different limits.".into());
    }
    for ((path, rows), alone) in [(new, new_rows), (old, old_rows)]
        .into_iter()
        .zip(unpaired.rows)
    {
        let is_common = |name: &String| {
            changes
                .engines
                .iter()
                .any(|e| e.name.eq_ignore_ascii_case(name))
        };
        let engines = rows.engines.iter().filter(|name| !is_common(name));
        let only = engines.map(|name| format!("the engine {name}"));
        let only = only.chain((alone > 0).then(|| counted(alone, "formula")));
        warnings.extend(
            only.map(|what| format!("Not compared: {what} that only {} has.", path.display())),
        );
        warnings.extend(rows.warnings);
    }
    if unpaired.given_up {
        warnings.push("Rows that lie very far apart in the two files were not paired.".into());
    }
    Ok(changes)
}

/// How an outcome changed, if it matters.
fn change(new: Outcome, old: Outcome) -> Option<Change> {
    match (new.is_decided(), old.is_decided()) {
        (true, true) => (new != old).then_some(Change::Verdict),
        (false, true) => Some(Change::Lost),
        (true, false) => Some(Change::Gained),
        (false, false) => None,
    }
}

impl Changes {
    fn add(&mut self, problem: &Record, new: &Row, old: &Row) {
        self.compared += 1;
        let mut list = |change, engine: &str, words: &dyn Fn() -> [String; 2]| {
            let (count, entries) = self.entries.entry(change).or_default();
            *count += 1;
            if entries.len() < self.most_rows {
                let (mut problem, [old, new_words]) = (problem.excerpt(), words());
                problem.row.index = new.index;
                entries.push(Entry {
                    problem,
                    engine: engine.into(),
                    old,
                    new: new_words,
                });
            }
        };
        let mut whole = change(new.verdict.into(), old.verdict.into());
        for engine in &mut self.engines {
            let (new, old) = (
                &new.attempts[engine.places.0],
                &old.attempts[engine.places.1],
            );
            let Some(change) = engine.add(new, old, self.tolerance) else {
                continue;
            };
            list(change, &engine.name, &|| {
                [old, new].map(|attempt| match change {
                    Change::Slower => time(attempt.ns),
                    _ => attempt.outcome.name().into(),
                })
            });
            whole = whole.filter(|&whole| whole != change);
        }
        // What the engines together say is listed only where no single one accounts for it.
        if let Some(change) = whole {
            list(change, "all", &|| {
                [old, new].map(|row| row.verdict.name().into())
            });
        }
        if new.status == Status::Disagree && old.status != Status::Disagree {
            list(Change::Disagreement, "all", &|| {
                [old, new].map(|row| row.status.name().into())
            });
        }
    }

    /// The engines that are slower over all, whether or not on any one formula.
    fn slower_engines(&self) -> impl Iterator<Item = &Engine> {
        self.engines.iter().filter(|engine| {
            self.tolerance.slower(engine.old_ns, engine.new_ns)
                || (engine.both >= SAMPLE && engine.typical_ratio() > self.tolerance.factor)
        })
    }

    pub(super) fn regressed(&self) -> bool {
        self.entries.keys().any(|&change| change != Change::Gained)
            || self.slower_engines().next().is_some()
    }
}

impl Engine {
    fn add(&mut self, new: &Attempt, old: &Attempt, tolerance: Tolerance) -> Option<Change> {
        let mut change = change(new.outcome, old.outcome);
        if change.is_none() && new.outcome.is_decided() {
            self.both += 1;
            self.old_ns = self.old_ns.saturating_add(old.ns);
            self.new_ns = self.new_ns.saturating_add(new.ns);
            self.log_ratios += (new.ns.max(1) as f64 / old.ns.max(1) as f64).ln();
            change = tolerance.slower(old.ns, new.ns).then_some(Change::Slower);
        }
        *self.changes.entry(change?).or_default() += 1;
        change
    }

    /// The geometric mean of new time over old, which a few stalled formulas hardly move.
    fn typical_ratio(&self) -> f64 {
        (self.log_ratios / self.both as f64).exp()
    }
}
