//! `liel prove --calculus`: the search in a calculus typed as rules.

use liel_engine::rules::{Calculus, Derivation};
use liel_engine::{
    Budget, Engine, Formula, Liel, Limits, Logic, OwnDerivation, Query, Stop, Verdict,
};

use crate::error::{Error, Result};
use crate::judge::evidence;
use crate::judge::rules::{Diagnosis, diagnose};
use crate::report::show::Search;

/// Searches for a derivation, and else for the place where that search is stuck.
pub(super) fn search(
    calculus: &Calculus,
    logic: Logic,
    formula: &Formula,
    limits: Limits,
) -> Result<Search> {
    let query = Query::formula(logic, formula);
    let search = || {
        let mut budget = Budget::new(limits);
        let answer = calculus.decide(&query, &mut budget)?;
        let search = match Derivation::of(&answer) {
            Some(derivation) => Search::Derived(derivation.clone()),
            None => match diagnose(calculus, logic, formula, limits)? {
                Diagnosis::Rightly(stuck) | Diagnosis::Incomplete(stuck) => Search::Stuck(stuck),
                Diagnosis::Hidden(derivation) => Search::Hidden(derivation),
            },
        };
        if let Search::Derived(derivation) | Search::Hidden(derivation) = &search {
            derivation.check(&query, &mut budget)?;
        }
        Ok(search)
    };
    search().or_else(|stop| match stop {
        Stop::Timeout | Stop::Steps | Stop::Memory => Ok(Search::Stopped(stop.to_string())),
        Stop::Interrupted => Err(Error::Interrupted),
        failure => Err(Error::other(failure)),
    })
}

/// The formula's verdict by the engine `liel`, if the kernel accepts its evidence within the limits.
pub(super) fn checked_verdict(logic: Logic, formula: &Formula, limits: Limits) -> Result<Verdict> {
    let (mut query, mut budget) = (Query::formula(logic, formula), Budget::new(limits));
    query.minimal = false;
    let answer = match Liel.decide(&query, &mut budget) {
        Ok(answer) => answer,
        Err(Stop::Timeout | Stop::Steps | Stop::Memory) => return Ok(Verdict::Unknown),
        Err(Stop::Interrupted) => return Err(Error::Interrupted),
        Err(failure) => return Err(Error::other(failure)),
    };
    let checked = evidence::verify(&query, &answer, &mut budget).map_err(Error::other)?;
    Ok(if checked.verdict {
        answer.verdict
    } else {
        Verdict::Unknown
    })
}
