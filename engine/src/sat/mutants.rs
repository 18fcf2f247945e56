//! Variants of [`Sat`](super::Sat) that mishandle K. Each only sets the real search up wrongly.

use super::goal::Goal;
use super::search::Search;
use super::solver::{forced, refuted};
use crate::mutants::Mutant;
use crate::{Answer, Budget, Engine, Logic, Node, Query, Stop};

pub(crate) fn mutants() -> Vec<Mutant> {
    vec![
        Mutant::new(
            "sat-no-seriality",
            "sat asks for no E-successor in IEL",
            Logic::Iel,
            Fault::Frames(Logic::IelMinus),
        ),
        Mutant::new(
            "sat-serial-belief",
            "sat learns by KL in IEL⁻",
            Logic::IelMinus,
            Fault::Frames(Logic::Iel),
        ),
        Mutant::new(
            "sat-reflection",
            "sat has the clause K A ⇒ A",
            Logic::Iel,
            Fault::Unbox(|_| true),
        ),
        Mutant::new(
            "sat-dense",
            "sat has the clause K K A ⇒ K A",
            Logic::IelMinus,
            Fault::Unbox(|body| matches!(body, Node::K(_))),
        ),
    ]
}

enum Fault {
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
