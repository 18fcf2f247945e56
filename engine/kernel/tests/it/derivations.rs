//! Proofs and refutations.

use liel_kernel::Logic::{Iel, IelMinus, Ipc};
use liel_kernel::check::{self, Calculus, DerivationError, GoalError, StepError};
use liel_kernel::{Derivation, Id, Logic, Model, Query, RielRule, Rule, Sequent, Step, Terms};

use crate::common::{Case, Line, PADDINGS, at, foreign, padded, sequent};

#[track_caller]
fn proof(logic: Logic, case: &Case<'_, Rule>) -> Result<(), DerivationError> {
    case.check(logic, check::proof)
}

#[track_caller]
fn refutation(logic: Logic, case: &Case<'_, RielRule>) -> Result<(), DerivationError> {
    case.check(logic, check::refutation)
}

/// The premises of one rule are the expected sequents.
#[track_caller]
fn instantiates(rule: impl Calculus, conclusion: &str, principal: &str, expected: &[&str]) {
    for mut terms in PADDINGS.map(padded) {
        let goal = sequent(&mut terms, conclusion);
        let principal = (!principal.is_empty()).then(|| terms.parse(principal).unwrap());
        let expected: Vec<_> = expected.iter().map(|s| sequent(&mut terms, s)).collect();
        let (query, mut premises) = (Query::sequent(Iel, &terms, goal), Vec::new());
        let result = rule.instantiate(&query, &query.goal, principal, &mut premises);
        assert_eq!((result, premises), (Ok(()), expected));
    }
}

#[test]
fn each_rule_of_liel_has_the_premises_of_its_figure_and_each_of_riel_one_of_them() {
    use RielRule::*;
    #[rustfmt::skip]
    let figures: [(_, &[_], _, _, &[_]); 10] = [
        (Rule::AndLeft, &[AndLeft], "t; g, a & b => d", "a & b", &["t; g, a, b => d"]),
        (Rule::OrRight, &[OrRight], "t; g =>E a | b, d", "a | b", &["t; g =>E a, b, d"]),
        (Rule::EKLeft, &[EKLeft], "t; g, K a =>E d", "K a", &["t; g, a =>E d"]),
        (Rule::EKRight, &[EKRight], "t; K g =>E K b, d", "K b", &["t; K g =>E b, d"]),
        (Rule::AndRight, &[AndRight1, AndRight2], "t; g =>E a & b, d", "a & b",
            &["t; g =>E a, d", "t; g =>E b, d"]),
        (Rule::OrLeft, &[OrLeft1, OrLeft2], "t; g, a | b => d", "a | b",
            &["t; g, a => d", "t; g, b => d"]),
        (Rule::ImpLeft, &[ImpLeft1, ImpLeft2], "t; g, a -> b =>E d", "a -> b",
            &["t; g, b =>E d", "t, b; g =>E a, d", "b; t, g => a"]),
        (Rule::ImpRight, &[ImpRight1], "t; g =>E a -> b, d", "a -> b",
            &["t; g, a =>E b, d", "; t, g, a => b"]),
        (Rule::KLeft, &[KLeft1, KLeft2], "t; K a, K g => d", "K a",
            &["false; a, K g =>E d", "false; a, t, K g =>E false"]),
        (Rule::KRight, &[KRight1], "K t; K a, K K a, g => K b, d", "K b",
            &["K t; a, K a, g =>E b, d", "; K t, a, K a, g => b"]),
    ];
    for (rule, riel_rules, conclusion, principal, premises) in figures {
        instantiates(rule, conclusion, principal, premises);
        for (&rule, &premise) in riel_rules.iter().zip(premises) {
            instantiates(rule, conclusion, principal, &[premise]);
        }
    }
}

#[test]
fn glue_has_the_last_premise_of_each_instance() {
    let glue = |conclusion, premises| instantiates(RielRule::Glue, conclusion, "", premises);
    let premises = [
        "b; t, K g => a",
        "; t, K g, a -> b, c => d",
        "; t, g, a -> b => k",
    ];
    glue("t; K g, a -> b => K k, c -> d", &premises);
    glue("a -> b; a -> b => d", &["b; a -> b => a"]);
    glue("t; g => ~a, false", &["; t, g, a => false"]);
    glue("t; g =>E d", &[]);
}

#[test]
fn the_axioms_have_no_premises() {
    instantiates(Rule::Irr, "t; false, g => d", "false", &[]);
    instantiates(Rule::Id, "t; K a, g => K a, d", "K a", &[]);
    instantiates(RielRule::Sat, "d, ~t; g =>E d, false", "", &[]);
}

#[test]
fn a_rule_has_the_name_of_its_figure() {
    let names = [Rule::ImpLeft.name(false), Rule::ImpLeft.name(true)];
    assert_eq!(names, ["→L", "e→L"]);
    let names = [RielRule::Glue.name(false), RielRule::Glue.name(true)];
    assert_eq!(names, ["Glue", "eGlue"]);
}

#[test]
fn a_derivation_must_hang_together() {
    let (id, and) = (Rule::Id, Rule::AndRight);
    let check = |lines| proof(Ipc, &Case::new("; p, q => p & q", lines));
    let (p, q): (Line<'_, _>, Line<'_, _>) = ((id, "p", &[]), (id, "q", &[]));
    let premises = |expected, found| StepError::Premises { expected, found };
    let cases: [(&[_], _); 9] = [
        (&[p, q, (and, "p & q", &[0, 1])], Ok(())),
        (&[], Err(DerivationError::Empty)),
        (&[p, q, (and, "p & q", &[1, 0])], at(0, StepError::NoMatch)),
        (&[p, (and, "p & q", &[0])], at(1, premises(2, 1))),
        (
            &[p, q, q, (and, "p & q", &[0, 1, 2])],
            at(3, premises(2, 3)),
        ),
        (
            &[p, (id, "q", &[0]), (and, "p & q", &[0, 1])],
            at(1, premises(0, 1)),
        ),
        (
            &[p, (and, "p & q", &[0, 1])],
            at(1, StepError::NotEarlier(1)),
        ),
        (
            &[p, (and, "p & q", &[0, 9])],
            at(1, StepError::NotEarlier(9)),
        ),
        (
            &[p, p, q, (and, "p & q", &[1, 2])],
            at(0, StepError::Unreached),
        ),
    ];
    for (lines, expected) in cases {
        assert_eq!(check(lines), expected, "{lines:?}");
    }
}

#[test]
fn a_rule_of_liel_must_match_its_conclusion() {
    for (goal, rule, principal) in [
        ("; p => q", Rule::Id, "p"),
        ("; p => q", Rule::Id, "q"),
        ("p; => p", Rule::Id, "p"),
        ("; p => p", Rule::Id, ""),
        ("false; => false", Rule::Irr, "false"),
        ("; p, false =>", Rule::Irr, "p"),
        ("; => p & q", Rule::AndLeft, "p & q"),
        ("; p & q =>", Rule::AndRight, "p & q"),
        ("p & q; =>", Rule::AndLeft, "p & q"),
        ("; p | q =>", Rule::AndLeft, "p | q"),
        ("; p & q =>", Rule::AndLeft, ""),
        ("; K p =>", Rule::EKLeft, "K p"),
        ("; => K p", Rule::EKRight, "K p"),
        ("; K p =>E", Rule::KLeft, "K p"),
        ("; =>E K p", Rule::KRight, "K p"),
    ] {
        let case = Case::new(goal, &[(rule, principal, &[])]);
        assert_eq!(
            proof(Iel, &case),
            at(0, StepError::NoMatch),
            "{rule:?} on {goal}"
        );
    }
}

#[test]
fn a_step_may_name_only_formulas_of_the_table() {
    // As a shift, 65 would wrap round to 1, which is the id of p.
    for id in [65, 1 << 20].map(Id::at) {
        let with = |edit: fn(&mut Step<Rule>, Id)| {
            let mut terms = Terms::new();
            let goal = sequent(&mut terms, "; p => p");
            let mut derivation = Derivation::new();
            derivation.push(Step::new(Rule::Id, Some(terms.var("p")), &[]));
            edit(&mut derivation.steps[0], id);
            check::proof(&Query::sequent(Iel, &terms, goal), &derivation)
        };
        assert_eq!(with(|_, _| {}), Ok(()));
        let principal = with(|step, id| step.principal = Some(id));
        assert_eq!(principal, at(0, StepError::NoMatch));
        let lemma = with(|step, id| step.lemma = Some(Box::new(Sequent::goal(id))));
        assert_eq!(lemma, at(0, StepError::Lemma));
    }
}

#[test]
fn a_proof_may_not_leave_out_a_later_world() {
    let lines: &[Line<'_, _>] = &[(Rule::Id, "p", &[]), (Rule::ImpRight, "~p", &[0])];
    let (expected, found) = (2, 1);
    let lacking = at(1, StepError::Premises { expected, found });
    assert_eq!(proof(Ipc, &Case::new("; => p, ~p", lines)), lacking);
}

#[test]
fn the_principal_formula_is_used_up() {
    let twice: &[Line<'_, _>] = &[
        (Rule::Id, "p", &[]),
        (Rule::AndLeft, "p & q", &[0]),
        (Rule::AndLeft, "p & q", &[1]),
    ];
    let case = Case::new("; p & q => p", twice);
    assert_eq!(proof(Ipc, &case), at(1, StepError::NoMatch));
}

#[test]
fn a_rule_must_belong_to_the_logic() {
    let irr: Line<'_, _> = (Rule::Irr, "false", &[]);
    let case = Case::new(
        "; K false =>",
        &[irr, irr, (Rule::KLeft, "K false", &[0, 1])],
    );
    assert_eq!(proof(Iel, &case), Ok(()));
    assert_eq!(proof(IelMinus, &case), at(2, StepError::NotInLogic));

    let case = Case::new("; K false =>", &[(RielRule::KSat, "", &[])]);
    assert_eq!(refutation(IelMinus, &case), Ok(()));
    assert_eq!(refutation(Iel, &case), at(0, StepError::NotInLogic));

    for kl in [RielRule::KLeft1, RielRule::KLeft2] {
        let case = Case::new("; K p =>", &[(RielRule::Sat, "", &[]), (kl, "K p", &[0])]);
        assert_eq!(refutation(Iel, &case), Ok(()));
        assert_eq!(refutation(IelMinus, &case), at(1, StepError::NotInLogic));
    }

    for rule in [Rule::KLeft, Rule::KRight, Rule::EKLeft, Rule::EKRight] {
        let case = Case::new("; p =>", &[(rule, "p", &[])]);
        assert_eq!(proof(Ipc, &case), at(0, StepError::NotInLogic));
    }
    use RielRule::{EKLeft, EKRight, KLeft1, KLeft2, KRight1, KSat};
    for rule in [KSat, KLeft1, KLeft2, KRight1, EKLeft, EKRight] {
        let case = Case::new("; p =>", &[(rule, "", &[])]);
        assert_eq!(refutation(Ipc, &case), at(0, StepError::NotInLogic));
    }
}

#[test]
fn the_goal_must_belong_to_the_logic_and_the_table() {
    for goal in [
        "; K p | q, p => p",
        "; p => p, q -> ~K q",
        "K q; p => p",
        "; p =>E p",
    ] {
        let case = Case::new(goal, &[(Rule::Id, "p", &[])]);
        assert_eq!(proof(Iel, &case), Ok(()));
        assert_eq!(proof(Ipc, &case), Err(GoalError::Modal.into()));
    }
    let mut sat = Derivation::new();
    sat.push(Step::new(RielRule::Sat, None, &[]));
    for mut terms in PADDINGS.map(padded) {
        // A K elsewhere in the table does no harm.
        let goal = sequent(&mut terms, "p | q; p => q");
        terms.parse("K p").unwrap();
        let query = Query::sequent(Ipc, &terms, goal);
        assert_eq!(check::refutation(&query, &sat), Ok(()));

        for compartment in 0..3 {
            let mut query = query.clone();
            let Sequent {
                theta,
                gamma,
                delta,
                ..
            } = &mut query.goal;
            *[theta, gamma, delta][compartment] = [foreign(&terms)].into();
            let error = GoalError::UnknownFormula;
            assert_eq!(check::refutation(&query, &sat), Err(error.into()));
            assert_eq!(check::model(&query, &Model::new()), Err(error.into()));
            assert_eq!(
                check::bounded(&query, &Derivation::new(), 0),
                Err(error.into())
            );
        }
    }
}

#[test]
fn a_shared_step_of_a_proof_states_part_of_each_premise() {
    let lines: &[Line<'_, _>] = &[(Rule::Id, "p", &[]), (Rule::OrLeft, "q | r", &[0, 0])];
    let shared = || Case::new("t; p, q | r => p", lines);
    assert_eq!(proof(Iel, &shared()), at(0, StepError::Unstated));
    for (lemma, expected) in [
        ("; p => p", Ok(())),
        ("t; p => p", Ok(())),
        ("; => p", at(0, StepError::NoMatch)),
        ("; p, q => p", at(0, StepError::Lemma)),
        ("; p, r => p", at(0, StepError::Lemma)),
        ("p; p => p", at(0, StepError::Lemma)),
        ("; p => p, q", at(0, StepError::Lemma)),
        ("; p =>E p", at(0, StepError::Lemma)),
        ("; p, p & p => p", at(0, StepError::Lemma)),
        ("; p, t => p", at(0, StepError::Lemma)),
    ] {
        assert_eq!(proof(Iel, &shared().lemma(0, lemma)), expected, "{lemma}");
    }
    let another_goal = Case::new("; => p", &lines[..1]).lemma(0, "; p => p");
    assert_eq!(proof(Iel, &another_goal), at(0, StepError::Lemma));
}

#[test]
fn a_lemma_is_checked_once() {
    let mut terms = Terms::new();
    let (p, mut derivation) = (terms.var("p"), Derivation::new());
    let (mut formula, mut step) = (p, Step::new(Rule::Id, Some(p), &[]));
    let goal = |formula| Sequent {
        gamma: [p].into(),
        ..Sequent::goal(formula)
    };
    // As a tree this proof has 2²⁰⁰ leaves.
    for _ in 0..200 {
        step.lemma = Some(Box::new(goal(formula)));
        let lemma = derivation.push(step);
        formula = terms.and(formula, formula);
        step = Step::new(Rule::AndRight, Some(formula), &[lemma, lemma]);
    }
    derivation.push(step);
    let query = Query::sequent(Ipc, &terms, goal(formula));
    assert_eq!(check::proof(&query, &derivation), Ok(()));
}

#[test]
fn a_shared_step_of_a_refutation_states_each_premise_exactly() {
    let lines: &[Line<'_, _>] = &[(RielRule::Sat, "", &[]), (RielRule::Glue, "", &[0, 0])];
    let shared = |goal| Case::new(goal, lines);
    let same = "; p => p -> q, K q";
    assert_eq!(refutation(Iel, &shared(same)), at(0, StepError::Unstated));
    assert_eq!(refutation(Iel, &shared(same).lemma(0, "; p => q")), Ok(()));
    for (goal, lemma) in [
        (same, "; => q"),
        (same, "; p, r => q"),
        (same, "; p =>E q"),
        (same, "p; p => q"),
        (same, "; p =>"),
        ("; => p -> q, K q", "; => q"),
        ("; => p -> q, K q", "; p => q"),
    ] {
        let case = shared(goal).lemma(0, lemma);
        assert_eq!(refutation(Iel, &case), at(0, StepError::Lemma), "{lemma}");
    }
}

#[test]
fn a_rule_of_riel_must_meet_its_conditions() {
    use RielRule::*;
    use StepError::{NoMatch, Proviso, SideCondition};
    let premises = |expected| StepError::Premises { expected, found: 0 };
    for (logic, goal, rule, principal, error) in [
        (Iel, "; p => p", Sat, "", Proviso),
        (Iel, "; false =>", Sat, "", Proviso),
        (Iel, "; p & q => p & q", AndLeft, "p & q", Proviso),
        (Iel, "; p => p, q -> r", Glue, "", Proviso),
        (Iel, "; K p =>", Sat, "", SideCondition),
        (Iel, "; => p | q", Sat, "", SideCondition),
        (Iel, "; p =>", Sat, "p", NoMatch),
        (IelMinus, "; p =>", KSat, "p", NoMatch),
        (IelMinus, "; p =>", Glue, "p", NoMatch),
        (Iel, "; => p & q", AndLeft, "p & q", NoMatch),
        (Iel, "; p & q =>", AndRight1, "p & q", NoMatch),
        (Iel, "; p =>", Glue, "", SideCondition),
        (Iel, "; K p, ~q => r", KLeft2, "K p", SideCondition),
        (Iel, "; K p => K q", KLeft2, "K p", SideCondition),
        (IelMinus, "; K p =>E", KSat, "", NoMatch),
        (IelMinus, "; K p => K q", KSat, "", SideCondition),
        (IelMinus, "; ~p =>", KSat, "", SideCondition),
        (Iel, "; K p => ~q", KLeft2, "K p", SideCondition),
        (Iel, "; K r, p & q => p", KLeft2, "K r", SideCondition),
        (Iel, "; K p =>E", KLeft1, "K p", NoMatch),
        (Iel, "; K p =>E", KLeft2, "K p", NoMatch),
        (Iel, "; =>E K p", KRight1, "K p", NoMatch),
        (Iel, "; K p =>", EKLeft, "K p", NoMatch),
        (Iel, "; => K p", EKRight, "K p", NoMatch),
        (Iel, "; p & q =>", OrLeft1, "p & q", NoMatch),
        (Iel, "; p -> q =>", ImpRight1, "p -> q", NoMatch),
        (Iel, "; K false =>", Glue, "", SideCondition),
        (Iel, "; p & q => ~r", Glue, "", SideCondition),
        (Iel, "; => p | q, ~r", Glue, "", SideCondition),
        (Iel, "; K p =>E ~r", Glue, "", SideCondition),
        (Iel, "; =>E K p", Glue, "", SideCondition),
        (Iel, "; ~p => ~q, K r", Glue, "", premises(3)),
    ] {
        let case = Case::new(goal, &[(rule, principal, &[])]);
        assert_eq!(refutation(logic, &case), at(0, error), "{rule:?} on {goal}");
    }
    let believer = Case::new("; K false =>", &[(Glue, "", &[])]);
    assert_eq!(refutation(IelMinus, &believer), Ok(()));
}
