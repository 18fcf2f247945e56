//! Proofs and refutations as lists of steps.

use liel_engine::check::Calculus;
use liel_engine::{Derivation, Id, IdSet, RielRule, Rule, Sequent, Step};
use serde::{Deserialize, Serialize};

use super::{Flaw, Numbering};

#[derive(Serialize, Deserialize)]
#[serde(expecting = "a step: an object with `id`, `rule` and `premises`")]
pub(super) struct StoredStep {
    id: usize,
    rule: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    principal: Option<usize>,
    premises: Vec<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    sequent: Option<StoredSequent>,
}

#[derive(Serialize, Deserialize)]
#[serde(expecting = "a sequent: an object with `theta`, `gamma`, `delta` and `e`")]
struct StoredSequent {
    theta: Vec<usize>,
    gamma: Vec<usize>,
    delta: Vec<usize>,
    e: bool,
}

/// A calculus whose rules can be found by name.
pub(super) trait Rules: Calculus + 'static {
    const ALL: &[Self];
}

impl Rules for Rule {
    const ALL: &[Self] = {
        use Rule::*;
        &[
            Irr, Id, AndLeft, AndRight, OrLeft, OrRight, ImpLeft, ImpRight, KLeft, KRight, EKLeft,
            EKRight,
        ]
    };
}

impl Rules for RielRule {
    const ALL: &[Self] = {
        use RielRule::*;
        &[
            Sat, KSat, AndLeft, AndRight1, AndRight2, OrLeft1, OrLeft2, OrRight, ImpLeft1,
            ImpLeft2, ImpRight1, KLeft1, KLeft2, KRight1, EKLeft, EKRight, Glue,
        ]
    };
}

/// A rule and its twin for E-sequents go under the plain name: the conclusion tells which it is.
fn name(rule: impl Calculus) -> &'static str {
    rule.name(false)
}

pub(super) fn store<R: Rules>(derivation: &Derivation<R>) -> Vec<StoredStep> {
    let numbers = |set: &IdSet| set.iter().map(Id::index).collect();
    let stored = |(id, step): (usize, &Step<R>)| StoredStep {
        id,
        rule: name(step.rule).to_owned(),
        principal: step.principal.map(Id::index),
        premises: step.premises().to_vec(),
        sequent: step.lemma.as_ref().map(|lemma| StoredSequent {
            theta: numbers(&lemma.theta),
            gamma: numbers(&lemma.gamma),
            delta: numbers(&lemma.delta),
            e: lemma.e,
        }),
    };
    derivation.steps.iter().enumerate().map(stored).collect()
}

pub(super) fn load<R: Rules>(
    steps: Vec<StoredStep>,
    numbering: &Numbering,
) -> Result<Derivation<R>, Flaw> {
    let mut derivation = Derivation::new();
    for (at, stored) in steps.into_iter().enumerate() {
        if stored.id != at {
            return Err(Flaw::StepId(at, stored.id));
        }
        let rule = R::ALL.iter().find(|&&rule| name(rule) == stored.rule);
        let rule = *rule.ok_or(Flaw::Rule(at, stored.rule))?;
        let principal = stored.principal.map(|p| numbering.id(p)).transpose()?;
        let mut step = Step::new(rule, principal, &stored.premises);
        if let Some(sequent) = stored.sequent {
            step.lemma = Some(Box::new(Sequent {
                theta: numbering.set(&sequent.theta)?,
                gamma: numbering.set(&sequent.gamma)?,
                delta: numbering.set(&sequent.delta)?,
                e: sequent.e,
            }));
        }
        derivation.push(step);
    }
    Ok(derivation)
}
