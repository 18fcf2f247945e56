//! Variants of [`Sat`](super::Sat) that mishandle K. Each only sets the real search up wrongly.

use super::goal::Goal;
use super::literal::{forced, refuted};
use super::search::Search;
use crate::{Answer, Budget, Engine, Logic, Node, Query, Stop};

pub(crate) enum Fault {
    /// Searches the frames of this logic, whichever is asked for.
    Frames(Logic),
    /// Takes K A ⇒ A for an axiom, for each such A.
    Unbox(fn(Node) -> bool),
}

impl Engine for Fault {
    fn name(&self) -> &str {
        "sat"
    }

    fn decide(&self, query: &Query<'_>, budget: &mut Budget) -> Result<Answer, Stop> {
        let mut goal = Goal::new(query);
        if let Fault::Frames(logic) = *self {
            goal.logic = logic;
        }
        let mut search = Search::new(&goal, budget)?;
        for id in goal.named() {
            if let (Fault::Unbox(wanted), Node::K(body)) = (self, goal.terms[id])
                && wanted(goal.terms[body])
            {
                search.solver.axiom([refuted(id), forced(body)])?;
            }
        }
        search.run()
    }
}
