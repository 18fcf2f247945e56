//! The tuned search in Liel, Liel⁻ and LSJ.
//!
//! It keeps Piel's guarantees, a proof or a countermodel of minimal depth, without Piel's
//! backtracking. [`rules`] has the calculus and [`search`] the strategy; [`proofs`] and [`worlds`]
//! keep what was found, for reuse and as evidence.

mod export;
mod proofs;
mod rules;
mod search;
mod sequent;
mod subformulas;
mod worlds;

use crate::bits::{Bits, with_bits};
use crate::{Answer, BoundedProof, Budget, Engine, Evidence, Query, Stop, Verdict};
use search::{Outcome, Search, UNBOUNDED};
use sequent::Seq;

/// The tuned search in Liel, Liel⁻ or LSJ: a proof, or a countermodel of minimal depth.
#[derive(Clone, Copy, Debug, Default)]
pub struct Liel;

impl Engine for Liel {
    fn name(&self) -> &str {
        "liel"
    }

    fn promises(&self) -> &[Evidence] {
        &[Evidence::Proof, Evidence::Model, Evidence::Minimality]
    }

    fn depth_bound(&self, size: u64) -> Option<u64> {
        Some(size)
    }

    fn decide(&self, query: &Query<'_>, budget: &mut Budget) -> Result<Answer, Stop> {
        with_bits!(query.terms.nodes().len(), S => decide::<S>(query, budget))
    }
}

fn decide<S: Bits>(query: &Query<'_>, budget: &mut Budget) -> Result<Answer, Stop> {
    let goal = Seq::<S>::from(&query.goal);
    let mut search = Search::new(query, budget)?;
    let mut root = match search.run(&goal, UNBOUNDED)? {
        Outcome::Model(root) => root,
        Outcome::Proved(proved) => {
            let mut answer = Answer::new(Verdict::Valid);
            answer.depth = Some(proved.depth.into());
            if query.evidence {
                answer.proof = Some(search.export(&proved, goal.e)?);
            }
            return Ok(answer);
        }
    };
    // Going down costs one failing search, where going up would cost one for each depth.
    let mut none_shallower = None;
    while query.minimal && search.worlds.depth(root) > 1 {
        match search.run(&goal, search.worlds.depth(root) - 1)? {
            Outcome::Model(shallower) => root = shallower,
            Outcome::Proved(proved) => {
                none_shallower = Some(proved);
                break;
            }
        }
    }
    let mut answer = Answer::new(Verdict::Invalid);
    answer.minimal = query.minimal;
    answer.model_size = Some(search.worlds.size(root));
    if query.evidence {
        answer.model = Some(search.worlds.export(&search.subs, root, search.budget)?);
        answer.minimality = match none_shallower {
            Some(proved) => Some(search.export(&proved, goal.e)?),
            None => query.minimal.then(BoundedProof::new),
        };
    }
    Ok(answer)
}
