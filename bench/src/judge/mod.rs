//! Runs engines on one formula, checks their evidence and compares their answers.

mod compare;
mod disagreement;
mod evidence;
mod laws;
mod panics;
#[cfg(test)]
mod tests;

use std::sync::Arc;
use std::sync::atomic::Ordering;

use liel_engine::{Answer, Budget, Engine, Formula, Limits, Logic, Query, Stop, Verdict};

use self::compare::Claim;
pub(crate) use self::disagreement::{Disagreement, Kind};
use crate::error::{Error, Result};
use crate::record::{Attempt, Outcome, Status};
use crate::source::Settings;

/// Engines, and the terms on which they are asked.
#[derive(Clone)]
pub(crate) struct Panel {
    pub(crate) logic: Logic,
    pub(crate) engines: Vec<Arc<dyn Engine>>,
    /// The definitions of those engines that are external provers.
    pub(crate) provers: Settings,
    pub(crate) limits: Limits,
    /// Whether evidence is built and checked.
    pub(crate) evidence: bool,
    /// Whether countermodels of minimal depth are asked for.
    pub(crate) minimal: bool,
    /// Whether each engine is also held to the [`laws`].
    pub(crate) laws: bool,
}

/// What a [`Panel`] made of one formula.
#[derive(Clone, Debug)]
pub(crate) struct Judgement {
    /// What the engines together established.
    pub(crate) verdict: Verdict,
    /// The least depth of a countermodel, if an engine claims to know it and none does better.
    pub(crate) minimal_depth: Option<u64>,
    /// One for each engine, in the panel's order.
    pub(crate) attempts: Vec<Attempt>,
    /// First what is wrong with single answers, then what is wrong between them.
    pub(crate) disagreements: Vec<Disagreement>,
    /// The positions of the engines that could not do their work, each with its reason.
    pub(crate) failures: Vec<(usize, String)>,
}

impl Judgement {
    pub(crate) fn status(&self) -> Status {
        match self.verdict {
            _ if !self.disagreements.is_empty() => Status::Disagree,
            Verdict::Unknown => Status::Undecided,
            Verdict::Valid | Verdict::Invalid => Status::Agree,
        }
    }
}

impl Panel {
    /// No limits, all evidence checked, minimal models.
    pub(crate) fn new(logic: Logic, engines: Vec<Arc<dyn Engine>>) -> Self {
        Panel {
            logic,
            engines,
            provers: Settings::new(),
            limits: Limits::default(),
            evidence: true,
            minimal: true,
            laws: false,
        }
    }

    /// An engine that says it was interrupted when it was not has only failed.
    fn is_interrupted(&self) -> bool {
        (self.limits.interrupt).is_some_and(|flag| flag.load(Ordering::Relaxed))
    }

    /// Asks every engine, and judges the answers. The only error is [`Error::Interrupted`].
    pub(crate) fn examine(
        &self,
        formula: &Formula,
        expected: Option<Verdict>,
    ) -> Result<Judgement> {
        let mut query = Query::formula(self.logic, formula);
        query.evidence = self.evidence;
        query.minimal = self.minimal;
        let size = formula.size();

        let mut attempts = Vec::with_capacity(self.engines.len());
        let mut claims = Vec::with_capacity(self.engines.len());
        let (mut disagreements, mut failures) = (Vec::new(), Vec::new());
        for (position, engine) in self.engines.iter().enumerate() {
            let name = engine.name();
            let mut budget = Budget::new(self.limits);
            let result = panics::catch(|| engine.decide(&query, &mut budget));
            let mut attempt = Attempt {
                outcome: Outcome::Error,
                ns: u64::try_from(budget.elapsed().as_nanos()).unwrap_or(u64::MAX),
                steps: budget.steps(),
                depth: None,
                model_size: None,
            };
            match result {
                Ok(Ok(answer)) => {
                    attempt.outcome = answer.verdict.into();
                    attempt.depth = answer.depth;
                    attempt.model_size = answer.model_size;
                    claims.extend(audit(name, &query, size, &answer, &mut disagreements));
                }
                Ok(Err(Stop::Interrupted)) if self.is_interrupted() => {
                    return Err(Error::Interrupted);
                }
                Ok(Err(Stop::Timeout)) => attempt.outcome = Outcome::Timeout,
                Ok(Err(Stop::Steps | Stop::Memory)) => attempt.outcome = Outcome::Limit,
                Ok(Err(failure)) => failures.push((position, failure.to_string())),
                Err(message) => {
                    disagreements.push(Kind::Panic.because(format!("{name}: {message}")));
                }
            }
            attempts.push(attempt);
        }
        disagreements.extend(compare::disagreements(&claims, expected));
        if self.laws {
            for (engine, attempt) in self.engines.iter().zip(&attempts) {
                disagreements.extend(laws::check(self, &**engine, formula, attempt.outcome)?);
            }
        }
        Ok(Judgement {
            verdict: compare::verdict(&claims),
            minimal_depth: compare::minimal_depth(&claims),
            attempts,
            disagreements,
            failures,
        })
    }
}

/// Tests one answer by itself. If its evidence is rejected, it has no say in the verdict.
fn audit<'a>(
    engine: &'a str,
    query: &Query<'_>,
    size: u64,
    answer: &Answer,
    found: &mut Vec<Disagreement>,
) -> Option<Claim<'a>> {
    let mut verified = false;
    if query.evidence {
        let checked = panics::catch(|| evidence::check(query, answer))
            .unwrap_or_else(|message| Err(Kind::Panic.because(format!("its checker: {message}"))));
        match checked {
            Ok(any) => verified = any,
            Err(Disagreement { kind, detail }) => {
                found.push(kind.because(format!("{engine}: {detail}")));
                return None;
            }
        }
    }
    if let Some(depth) = answer.depth.filter(|&depth| depth > size) {
        found.push(Kind::DepthBound.because(format!(
            "{engine} has a derivation of depth {depth} for a formula of size {size}"
        )));
    }
    Some(Claim {
        engine,
        verdict: answer.verdict,
        verified,
        model_size: answer.model_size,
        minimal: answer.minimal,
        searched_worlds: answer.searched_worlds,
    })
}
