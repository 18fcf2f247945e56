//! By engine: what it decided, and how fast.

use crate::report::figures::time;
use crate::report::read::{Run, Timeout};
use crate::report::table::{Cell, Kind, Table};
use crate::run::record::Outcomes;

/// The place of PAR-2 among a score's times.
const PAR2: usize = 3;

/// One engine's figures.
pub(super) struct Score<'a> {
    pub(super) outcomes: &'a Outcomes,
    pub(super) decided: u64,
    /// The median, p99 and total over the formulas that it decided, and PAR-2.
    pub(super) times: [Option<u64>; 4],
    /// All its time, where the time on the decided formulas is not known.
    spent: Option<u64>,
}

impl Score<'_> {
    pub(super) fn all(run: &Run) -> Vec<Score<'_>> {
        let formulas = run.totals.formulas;
        let limit = run
            .timeout
            .map(|(Timeout::Known(ns) | Timeout::Seen(ns))| ns);
        let score = |engine: usize| {
            let totals = &run.totals.engines[engine];
            let decided = totals
                .verdicts
                .valid
                .saturating_add(totals.verdicts.invalid);
            let left = formulas.saturating_sub(decided);
            let times = run.detail.as_ref().map(|detail| &detail.times[engine]);
            let total = times
                .map(|times| times.total)
                .or((left == 0).then_some(totals.ns));
            let par2 = || {
                let penalty = if left == 0 { 0 } else { 2 * u128::from(limit?) };
                let sum = penalty
                    .checked_mul(left.into())?
                    .checked_add(total?.into())?;
                sum.checked_div(formulas.into())?.try_into().ok()
            };
            let (median, p99) = times.map_or((None, None), |times| (times.median(), times.p99()));
            Score {
                outcomes: &totals.verdicts,
                decided,
                times: [median, p99, total.filter(|_| decided > 0), par2()],
                spent: times.is_none().then_some(totals.ns),
            }
        };
        (0..run.engines.len()).map(score).collect()
    }
}

pub(super) fn table(run: &Run) -> Table {
    let mut table = Table::new("engines", run.caption("By engine"));
    table.columns(Kind::Name, ["Engine"]);
    table.columns(
        Kind::Figure,
        ["Decided", "Time-outs", "Limits", "Errors", "Unknown"],
    );
    table.columns(Kind::Figure, ["Median", "p99", "Total", "PAR-2", "Spent"]);

    let scores = Score::all(run);
    let most = scores.iter().map(|score| score.decided).max().unwrap_or(0);
    // An engine that passes over the hard formulas has not earned its short times.
    let keeps_up = |score: &Score| score.decided >= most - most / 10;
    let competes = |score: &Score, at| scores.len() > 1 && (at == PAR2 || keeps_up(score));
    let best = |at: usize| {
        let rivals = scores.iter().filter(|score| competes(score, at));
        rivals.filter_map(|score| score.times[at]).min()
    };
    for (engine, score) in run.engines.iter().zip(&scores) {
        let mark = if score.decided < run.totals.formulas {
            " †"
        } else {
            ""
        };
        let left = score.outcomes;
        let mut row = vec![format!("{engine}{mark}").into()];
        row.push(Cell::count(score.decided).bold_if(scores.len() > 1 && score.decided == most));
        row.extend([left.timeout, left.limit, left.error, left.unknown].map(Cell::count));
        for (at, &ns) in score.times.iter().enumerate() {
            row.push(Cell::time(ns).bold_if(ns.is_some() && competes(score, at) && ns == best(at)));
        }
        row.push(Cell::time(score.spent));
        table.row(row);
    }
    table.drop_if_blank(&["Limits", "Errors", "Unknown", "Median", "p99", "Spent"]);

    if scores
        .iter()
        .any(|score| score.decided < run.totals.formulas)
    {
        table.note(
            "† Left formulas undecided, which its median, p99 and total leave out. \
             An engine over 10% behind in formulas decided does not compete in these three.",
        );
    }
    let par2 = "PAR-2 is the mean time, where an undecided formula counts as twice the limit";
    table.note(match run.timeout {
        Some(Timeout::Known(ns)) => format!("{par2} of {}.", time(ns)),
        Some(Timeout::Seen(ns)) => format!("{par2}, taken as the shortest time-out: {}.", time(ns)),
        None => format!("{par2}; --timeout gives that limit."),
    });
    if run.detail.is_none() {
        table.note(
            "The run kept no single times. Spent is all of an engine's time, decided or not.",
        );
    }
    table
}
