//! Bounded proofs.

use liel_kernel::Logic::{Iel, IelMinus, Ipc};
use liel_kernel::Rule::{AndRight, Id, ImpLeft, ImpRight, Irr, KLeft, KRight, OrLeft, OrRight};
use liel_kernel::check::{self, DerivationError, GoalError, StepError};
use liel_kernel::{Logic, Rule};

use crate::common::{Case, Line, at};

#[track_caller]
fn bounded(logic: Logic, case: &Case<'_, Rule>, bound: u64) -> Result<(), DerivationError> {
    case.check(logic, |query, proof| check::bounded(query, proof, bound))
}

/// The derivation is accepted at `shown` and below, and not above.
#[track_caller]
fn shows(shown: u64, case: &Case<'_, Rule>) {
    for bound in 0..=shown {
        assert_eq!(bounded(Iel, case, bound), Ok(()));
    }
    for bound in [shown + 1, u64::MAX] {
        let too_low = DerivationError::Bound { shown, bound };
        assert_eq!(bounded(Iel, case, bound), Err(too_low));
    }
}

const P: Line<'_, Rule> = (Id, "p", &[]);

#[test]
fn no_steps_show_bound_0_and_a_proof_shows_every_bound() {
    shows(0, &Case::new("; p => p", &[]));
    let proof = Case::new("; => p -> p", &[P, P, (ImpRight, "p -> p", &[0, 1])]);
    assert_eq!(bounded(Iel, &proof, u64::MAX), Ok(()));
    let modal = Case::new("; => K p", &[]);
    assert_eq!(bounded(Ipc, &modal, 0), Err(GoalError::Modal.into()));
}

#[test]
fn a_rule_without_its_later_world_shows_bound_1() {
    shows(1, &Case::new("; => p, ~p", &[P, (ImpRight, "~p", &[0])]));
    shows(1, &Case::new("; K p => p", &[P, (KLeft, "K p", &[0])]));
    shows(
        1,
        &Case::new("; K p => p, K q", &[P, (KRight, "K q", &[0])]),
    );
    let lines = [P, (Id, "q", &[]), (ImpLeft, "q -> p", &[0, 1])];
    shows(1, &Case::new("; q, q -> p => p", &lines));
}

/// Derives `; K K p => K p` at 2. Its countermodels have depth 3.
const TOWER: [Line<'_, Rule>; 5] = [
    P,
    (Rule::EKLeft, "K p", &[0]),
    P,
    (KLeft, "K p", &[2]),
    (KRight, "K p", &[1, 3]),
];

#[test]
fn a_later_world_adds_one_to_the_bound() {
    shows(2, &Case::new("; K K p => K p", &TOWER));
    let case = Case::new("; K K p => K p", &TOWER);
    assert_eq!(bounded(IelMinus, &case, 2), at(3, StepError::NotInLogic));
}

#[test]
fn the_weakest_premise_about_the_same_world_sets_the_bound() {
    let weak = [P, (ImpRight, "~p", &[0]), (OrRight, "p | ~p", &[1])];
    let with = |lines: &[Line<'static, Rule>]| [&weak[..], lines].concat();
    let q = (Id, "q", &[][..]);
    let first = with(&[q, (AndRight, "(p | ~p) & q", &[2, 3])]);
    shows(1, &Case::new("; q => (p | ~p) & q", &first));
    let second = with(&[q, (AndRight, "q & (p | ~p)", &[3, 2])]);
    shows(1, &Case::new("; q => q & (p | ~p)", &second));
    // The premises of →L that are axioms do not make up for the other, whichever that is.
    let irr = (Irr, "false", &[][..]);
    let left = with(&[q, q, (ImpLeft, "q -> r", &[2, 3, 4])]);
    shows(1, &Case::new("; q, q -> r => p | ~p", &left));
    let middle = with(&[irr, irr, (ImpLeft, "~q", &[3, 2, 4])]);
    shows(1, &Case::new("false; ~q => p | ~p", &middle));
}

#[test]
fn a_lemma_keeps_its_bound_wherever_it_is_used() {
    let lines = [P, (ImpRight, "~p", &[0]), (OrLeft, "q | r", &[1, 1])];
    shows(
        1,
        &Case::new("; q | r => p, ~p", &lines).lemma(1, "; => p, ~p"),
    );
    // Here it serves a later world and the same one.
    let lines = [
        P,
        (ImpRight, "~p", &[0]),
        (OrRight, "p | ~p", &[1]),
        (ImpRight, "q -> p | ~p", &[2, 2]),
    ];
    shows(
        1,
        &Case::new("; => q -> p | ~p", &lines).lemma(2, "; => p | ~p"),
    );
}

#[test]
fn only_the_premise_about_a_later_world_may_be_left_out() {
    for (goal, rule, principal, premises, expected) in [
        ("; p => p & q", AndRight, "p & q", &[0][..], 2),
        ("; p | q => p", OrLeft, "p | q", &[0], 2),
        ("; q -> p => p", ImpLeft, "q -> p", &[0], 3),
        ("; => p | q", OrRight, "p | q", &[], 1),
        ("; => ~p", ImpRight, "~p", &[], 2),
        ("; K p =>", KLeft, "K p", &[], 2),
        ("; => K p", KRight, "K p", &[], 2),
        ("; =>E K p", Rule::EKRight, "K p", &[], 1),
        ("; => p -> p", ImpRight, "p -> p", &[0, 0, 0], 2),
    ] {
        let case = Case::new(goal, &[P, (rule, principal, premises)]);
        let found = premises.len();
        let error = StepError::Premises { expected, found };
        assert_eq!(bounded(Iel, &case, 1), at(1, error), "{goal}");
    }
}

#[test]
fn the_steps_are_checked_even_at_bound_0() {
    let case = Case::new("; => p", &[P]);
    assert_eq!(bounded(Iel, &case, 0), at(0, StepError::NoMatch));
}
