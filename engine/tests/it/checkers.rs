//! Each checker rejects each kind of damaged evidence, and for the right reason.

use liel_engine::Logic::{Iel, IelMinus, Ipc};
use liel_engine::check::{self, Calculus, DerivationError, GoalError, ModelError, StepError};
use liel_engine::{Derivation, Id, IdSet, Logic, Model, Query, RielRule, Rule};
use liel_engine::{Sequent, Step, Terms};

use crate::common::sequent;

/// A step: its rule, its principal formula if not empty, and its premises.
type Line<'a, R> = (R, &'a str, &'a [usize]);

/// A goal and a derivation, written out, and then open to damage.
struct Case<R> {
    terms: Terms,
    goal: Sequent,
    derivation: Derivation<R>,
}

impl<R: Copy> Case<R> {
    fn new(goal: &str, lines: &[Line<'_, R>]) -> Self {
        let mut terms = Terms::new();
        let goal = sequent(&mut terms, goal);
        let mut derivation = Derivation::new();
        for &(rule, principal, premises) in lines {
            let principal = (!principal.is_empty()).then(|| terms.parse(principal).unwrap());
            derivation.push(Step::new(rule, principal, premises));
        }
        Case {
            terms,
            goal,
            derivation,
        }
    }

    fn lemma(mut self, step: usize, text: &str) -> Self {
        self.derivation.steps[step].lemma = Some(Box::new(sequent(&mut self.terms, text)));
        self
    }

    fn query(&self, logic: Logic) -> Query<'_> {
        Query::sequent(logic, &self.terms, self.goal.clone())
    }
}

fn proof(logic: Logic, case: &Case<Rule>) -> Result<(), DerivationError> {
    check::proof(&case.query(logic), &case.derivation)
}

fn refutation(logic: Logic, case: &Case<RielRule>) -> Result<(), DerivationError> {
    check::refutation(&case.query(logic), &case.derivation)
}

fn at(step: usize, error: StepError) -> Result<(), DerivationError> {
    Err(DerivationError::Step(step, error))
}

/// An id that no small table has.
fn foreign() -> Id {
    Terms::new().parse(&format!("{}p", "~".repeat(99))).unwrap()
}

/// The premises of one rule are the expected sequents.
#[track_caller]
fn instantiates(rule: impl Calculus, conclusion: &str, principal: &str, expected: &[&str]) {
    let mut terms = Terms::new();
    let goal = sequent(&mut terms, conclusion);
    let principal = (!principal.is_empty()).then(|| terms.parse(principal).unwrap());
    let expected: Vec<_> = expected.iter().map(|s| sequent(&mut terms, s)).collect();
    let (query, mut premises) = (Query::sequent(Iel, &terms, goal), Vec::new());
    let result = rule.instantiate(&query, &query.goal, principal, &mut premises);
    assert_eq!((result, premises), (Ok(()), expected));
}

#[test]
fn the_rules_about_later_worlds_are_those_of_the_figures() {
    let premises = ["t; g, b =>E d", "t, b; g =>E a, d", "b; t, g => a"];
    instantiates(Rule::ImpLeft, "t; g, a -> b =>E d", "a -> b", &premises);
    let premises = ["t; g, a =>E b, d", "; t, g, a => b"];
    instantiates(Rule::ImpRight, "t; g =>E a -> b, d", "a -> b", &premises);
    let premises = ["false; a, K g =>E d", "false; a, t, K g =>E false"];
    instantiates(Rule::KLeft, "t; K a, K g => d", "K a", &premises);
    instantiates(RielRule::KLeft1, "t; K a, K g => d", "K a", &premises[..1]);
    instantiates(RielRule::KLeft2, "t; K a, K g => d", "K a", &premises[1..]);

    let conclusion = "K t; K a, K K a, g => K b, d";
    let premises = ["K t; a, K a, g =>E b, d", "; K t, a, K a, g => b"];
    instantiates(Rule::KRight, conclusion, "K b", &premises);
    instantiates(RielRule::KRight1, conclusion, "K b", &premises[..1]);

    let premises = [
        "b; t, K g => a",
        "; t, K g, a -> b, c => d",
        "; t, g, a -> b => k",
    ];
    instantiates(
        RielRule::Glue,
        "t; K g, a -> b => K k, c -> d",
        "",
        &premises,
    );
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
    let mut case = Case::new("; p & q =>", &[(Rule::AndLeft, "", &[])]);
    case.derivation.steps[0].principal = Some(foreign());
    assert_eq!(proof(Iel, &case), at(0, StepError::NoMatch));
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
}

#[test]
fn the_goal_must_belong_to_the_logic_and_the_table() {
    for goal in ["; K p | q, p => p", "; p =>E p"] {
        let case = Case::new(goal, &[(Rule::Id, "p", &[])]);
        assert_eq!(proof(Iel, &case), Ok(()));
        assert_eq!(proof(Ipc, &case), Err(GoalError::Modal.into()));
    }
    let mut case = Case::new("; =>", &[(RielRule::Sat, "", &[])]);
    case.goal.gamma = [foreign()].into();
    assert_eq!(
        refutation(Iel, &case),
        Err(GoalError::UnknownFormula.into())
    );
    let result = check::model(&case.query(Iel), &Model::new());
    assert_eq!(result, Err(GoalError::UnknownFormula.into()));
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

/// Checks a model, given by the formulas in the valuation of each world and by its pairs: 12 is
/// the pair (1, 2).
fn model(
    logic: Logic,
    goal: &str,
    worlds: &[&str],
    leq: &[usize],
    e: &[usize],
) -> Result<(), ModelError> {
    let (mut terms, mut model) = (Terms::new(), Model::new());
    let goal = sequent(&mut terms, goal);
    for atoms in worlds {
        let atoms = atoms.split_whitespace();
        model.add_world(atoms.map(|a| terms.parse(a).unwrap()).collect());
    }
    leq.iter().for_each(|ab| model.add_leq(ab / 10, ab % 10));
    e.iter().for_each(|ab| model.add_e(ab / 10, ab % 10));
    check::model(&Query::sequent(logic, &terms, goal), &model)
}

#[test]
fn a_model_must_meet_the_conditions_of_its_logic() {
    use ModelError::*;
    let (worlds, leq, e) = (["", "p", "p q"], [0, 1, 2, 11, 12, 22], [2, 12, 22]);
    let check = |worlds: &[_], leq: &[_], e: &[_]| model(Iel, "; =>", worlds, leq, e);
    assert_eq!(check(&worlds, &leq, &e), Ok(()));
    assert_eq!(check(&[], &[], &[]), Err(NoSuchWorld(0)));
    for (worlds, error) in [
        (["", "p", "p ~q"], NotAVariable(2)),
        (["", "p", "p false"], NotAVariable(2)),
        (["", "p", "q"], Persistence(1, 2)),
    ] {
        assert_eq!(check(&worlds, &leq, &e), Err(error));
    }
    for (leq, error) in [
        (&[0, 1, 2, 11, 12, 22, 23][..], NoSuchWorld(3)),
        (&[0, 1, 2, 12, 22], Reflexivity(1)),
        (&[0, 1, 2, 11, 12, 21, 22], Antisymmetry(1, 2)),
        (&[0, 1, 11, 12, 22], Transitivity(0, 1)),
    ] {
        assert_eq!(check(&worlds, leq, &e), Err(error));
    }
    assert_eq!(check(&["", ""], &[0, 11], &[0, 11]), Err(Root(1)));
    for (e, error) in [
        (&[2, 12, 22, 27][..], NoSuchWorld(7)),
        (&[0, 2, 10, 12, 22], Im1(1)),
        (&[2, 11, 12, 22], Im2(0, 1)),
        (&[2, 12], Im3(2)),
    ] {
        assert_eq!(check(&worlds, &leq, e), Err(error));
    }
    assert_eq!(model(IelMinus, "; =>", &worlds, &leq, &[2, 12]), Ok(()));
    assert_eq!(model(Ipc, "; =>", &worlds, &leq, &[]), Ok(()));
    assert_eq!(model(Ipc, "; =>", &worlds, &leq, &e), Err(EInIpc(2)));
}

#[test]
fn a_model_may_name_only_its_own_worlds_and_variables() {
    let terms = Terms::new();
    let query = Query::sequent(Ipc, &terms, Sequent::default());
    let mut model = Model::new();
    model.add_world(IdSet::from([foreign()]));
    model.add_leq(0, 0);
    assert_eq!(
        check::model(&query, &model),
        Err(ModelError::NotAVariable(0))
    );
    model.set_root(1);
    assert_eq!(
        check::model(&query, &model),
        Err(ModelError::NoSuchWorld(1))
    );
}

#[test]
fn the_root_must_satisfy_the_whole_sequent() {
    use ModelError::*;
    for (goal, expected) in [
        ("p; K q, ~~q, q -> p => p, q | ~q, p -> q, K p -> p", Ok(())),
        ("q; =>", Err(Theta(1))),
        ("; p =>", Err(Gamma(0))),
        ("; p -> q =>", Err(Gamma(0))),
        ("; K q & p =>", Err(Gamma(0))),
        ("; => p, K q", Err(Delta(0))),
        ("; => p | ~~p", Err(Delta(0))),
        ("; =>E", Err(ESequent(0))),
    ] {
        let result = model(
            Iel,
            goal,
            &["", "p", "p q"],
            &[0, 1, 2, 11, 12, 22],
            &[2, 12, 22],
        );
        assert_eq!(result, expected, "{goal}");
    }
}
