//! The mutants of the SAT-based engine.

use super::Mutant;
use crate::sat::Fault;
use crate::{Logic, Node};

pub(super) fn mutants() -> Vec<Mutant> {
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
