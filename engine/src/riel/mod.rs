//! The tuned search in Riel and Riel⁻.
//!
//! It looks for a refutation, and calls a goal valid when there is none. It cross-checks the Liel
//! search, so it shares no rule, table or cache with it, even where the two look alike.

mod refutations;
mod rules;
mod search;
mod table;
mod twins;

use crate::bits::{Bits, with_bits};
use crate::{Answer, Budget, Engine, Evidence, Query, Stop, Verdict};
use search::Search;

/// The tuned search in Riel or Riel⁻: a refutation, and the model read off it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Riel;

impl Engine for Riel {
    fn name(&self) -> &str {
        "riel"
    }

    fn promises(&self) -> &[Evidence] {
        &[Evidence::Refutation, Evidence::Model]
    }

    fn depth_bound(&self, size: u64) -> Option<u64> {
        Some(size)
    }

    fn decide(&self, query: &Query<'_>, budget: &mut Budget) -> Result<Answer, Stop> {
        with_bits!(query.terms.nodes().len(), S => decide::<S>(query, budget))
    }
}

fn decide<S: Bits>(query: &Query<'_>, budget: &mut Budget) -> Result<Answer, Stop> {
    let mut search = Search::<S>::new(query, budget)?;
    let Some(refuted) = search.run(&query.goal)? else {
        return Ok(Answer::new(Verdict::Valid));
    };
    let refutations = search.refutations;
    let mut answer = Answer::new(Verdict::Invalid);
    answer.depth = Some(refuted.depth.into());
    answer.model_size = Some(refutations.model_size(refuted));
    if query.evidence {
        answer.refutation = Some(refutations.refutation(refuted, budget)?);
        answer.model = Some(refutations.model(refuted, budget)?);
    }
    Ok(answer)
}
