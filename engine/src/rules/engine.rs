//! A calculus as an engine.

use std::sync::Arc;

use super::calculus::Calculus;
use super::search::Search;
use crate::{Answer, Budget, Engine, Evidence, Query, Stop, Verdict};

impl Engine for Calculus {
    fn name(&self) -> &str {
        &self.name
    }

    fn decide(&self, query: &Query<'_>, budget: &mut Budget) -> Result<Answer, Stop> {
        let (derivable, underivable) = match self.is_refutation() {
            true => (Verdict::Invalid, Verdict::Valid),
            false => (Verdict::Valid, Verdict::Invalid),
        };
        let goal = &query.goal;
        let mut search = Search::new(self, query.logic, query.terms);
        let Some(depth) = search.derive(goal, budget)? else {
            // A calculus claims to be complete for formulas, not for every sequent.
            let is_claimed = self.logics().contains(&query.logic)
                && (goal.formulas().count(), goal.delta.len(), goal.e) == (1, 1, false);
            return Ok(Answer::new(match is_claimed {
                true => underivable,
                false => Verdict::Unknown,
            }));
        };
        let mut answer = Answer::new(derivable);
        answer.depth = Some(depth);
        if query.evidence {
            answer.own_derivation = Some(Arc::new(search.into_derivation(goal, budget)?));
        }
        Ok(answer)
    }

    fn promises(&self) -> &[Evidence] {
        match self.is_refutation() {
            true => &[Evidence::Own(Verdict::Invalid)],
            false => &[Evidence::Own(Verdict::Valid)],
        }
    }
}
