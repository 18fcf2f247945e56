//! Reduces a disagreement to a small formula on which the same check fires.

mod replay;

use std::ops::ControlFlow::{Break, Continue};
use std::time::{Duration, Instant};

use liel_engine::{Formula, Verdict};

pub(crate) use self::replay::Replay;
use crate::error::Result;
use crate::interrupt;
use crate::judge::{Disagreement, Judgement, Kind, Panel};
use crate::record::Outcome;
use crate::registry::{EngineSettings, Registry};

/// A candidate gets so many times as long as the slowest engine took on the original, but no less
/// than the least time. One slow candidate then cannot use up the time for all.
const SLOWDOWN: u32 = 10;
const LEAST_TIME: Duration = Duration::from_secs(1);

/// Its checked evidence tells whether an unexpected verdict is the engine's fault or the source's.
const REFEREE: &str = "liel";

/// A disagreement, and the smallest formula that was found to show it.
pub(crate) struct Witness {
    pub(crate) formula: Formula,
    pub(crate) disagreement: Disagreement,
    pub(crate) reduction: Reduction,
    /// The engines that show it, which may include the referee.
    pub(crate) panel: Panel,
}

/// How far a formula was shrunk.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reduction {
    Minimal,
    /// The time ran out, or a signal came.
    Partial,
    /// Not at all: only this expected verdict is contradicted, and it holds of no other formula.
    Expected(Verdict),
}

/// Shrinks for about `time` at most. There is no witness if the panel's `judgement` has no fault.
pub(crate) fn shrink(
    panel: &Panel,
    formula: &Formula,
    expected: Option<Verdict>,
    judgement: &Judgement,
    time: Duration,
) -> Result<Option<Witness>> {
    let (mut panel, mut judgement) = (panel.clone(), judgement.clone());
    if first_fault(&judgement).is_some_and(|fault| fault.kind == Kind::Expected)
        && panel.engines.iter().all(|engine| engine.name() != REFEREE)
    {
        let mut refereed = panel.clone();
        let referee = Registry::default().get(REFEREE, &EngineSettings::default())?;
        refereed.engines.push(referee);
        let second = refereed.examine(formula, expected)?;
        if first_fault(&second).is_some_and(|fault| fault.kind != Kind::Expected) {
            (panel, judgement) = (refereed, second);
        }
    }
    let Some(mut disagreement) = first_fault(&judgement).cloned() else {
        return Ok(None);
    };
    let (formula, reduction) = match (disagreement.kind, expected) {
        (Kind::Expected, Some(expected)) => (formula.clone(), Reduction::Expected(expected)),
        _ => reduce(
            &hurried(&panel, &judgement),
            formula,
            &mut disagreement,
            time,
        ),
    };
    Ok(Some(Witness {
        formula,
        disagreement,
        reduction,
        panel,
    }))
}

/// The first disagreement that a smaller formula could show too, or else the first of all.
fn first_fault(judgement: &Judgement) -> Option<&Disagreement> {
    let all = judgement.disagreements.iter();
    all.min_by_key(|fault| fault.kind == Kind::Expected)
}

fn hurried(panel: &Panel, judgement: &Judgement) -> Panel {
    let finished = judgement
        .attempts
        .iter()
        .filter(|a| a.outcome != Outcome::Timeout);
    let slowest = Duration::from_nanos(finished.map(|attempt| attempt.ns).max().unwrap_or(0));
    let enough = LEAST_TIME.max(slowest * SLOWDOWN);
    let mut panel = panel.clone();
    panel.limits.time = Some(panel.limits.time.map_or(enough, |time| time.min(enough)));
    panel
}

/// Leaves in `disagreement` what the judge says of the formula that it returns.
fn reduce(
    panel: &Panel,
    formula: &Formula,
    disagreement: &mut Disagreement,
    time: Duration,
) -> (Formula, Reduction) {
    let started = Instant::now();
    let kind = disagreement.kind;
    let fault = |formula: &Formula| {
        let found = panel.examine(formula, None)?.disagreements;
        Ok(found.into_iter().find(|fault| fault.kind == kind))
    };
    let shrunk = liel_gen::try_shrink(formula, |candidate| {
        if started.elapsed() > time || interrupt::raised() {
            return Break(());
        }
        fault(candidate).map_or(Break(()), |fault| Continue(fault.is_some()))
    });
    let last: Result<_> = fault(&shrunk.formula);
    if let Ok(Some(last)) = last {
        *disagreement = last;
    }
    let reduction = if shrunk.minimal {
        Reduction::Minimal
    } else {
        Reduction::Partial
    };
    (shrunk.formula, reduction)
}
