//! The checker of learned clauses rejects each kind of damage, and lets no invalid goal be closed.

use liel_engine::ClauseRule::{ImpRight, KLeft, KRight, Propagation};
use liel_engine::Logic::{Iel, IelMinus, Ipc};
use liel_engine::check::{self, ClauseError, ClausesError, GoalError};
use liel_engine::{Clause, ClauseRule, Clauses, Id, IdSet, Logic, Node, Piel, Query};
use liel_engine::{Sequent, Terms, Verdict};

use crate::common::{ask, sequent, show};
use crate::sequents::{Dice, for_sequents};

/// A goal and clauses, written out, and then open to damage.
struct Case {
    terms: Terms,
    goal: Sequent,
    clauses: Clauses,
}

impl Case {
    fn new(goal: &str) -> Self {
        let mut terms = Terms::new();
        Case {
            goal: sequent(&mut terms, goal),
            terms,
            clauses: Clauses::default(),
        }
    }

    fn by(mut self, rule: ClauseRule, clause: &str) -> Self {
        let Sequent {
            gamma, delta, e, ..
        } = sequent(&mut self.terms, &format!(";{clause}"));
        let mut clause = Clause::new(rule, gamma, delta);
        clause.e = e;
        self.clauses.learned.push(clause);
        self
    }

    fn on(mut self, rule: fn(Id) -> ClauseRule, principal: &str, clause: &str) -> Self {
        let principal = self.terms.parse(principal).unwrap();
        self.by(rule(principal), clause)
    }

    /// The image of the first clause under a new renaming.
    fn renamed(mut self, pairs: &[(&str, &str)], clause: &str) -> Self {
        let mut id = |text| self.terms.parse(text).unwrap();
        let pairs = pairs.iter().map(|&(a, b)| (id(a), id(b))).collect();
        let renaming = self.clauses.renamings.len();
        self.clauses.renamings.push(pairs);
        self.by(ClauseRule::Symmetry { of: 0, renaming }, clause)
    }

    fn check(&self, logic: Logic) -> Result<(), ClausesError> {
        let query = Query::sequent(logic, &self.terms, self.goal.clone());
        check::clauses(&query, &self.clauses)
    }
}

const OPEN: Result<(), ClausesError> = Err(ClausesError::Open);

fn fault(position: usize, error: ClauseError) -> Result<(), ClausesError> {
    Err(ClausesError::Clause(position, error))
}

#[test]
fn the_clauses_must_close_the_goal() {
    assert_eq!(Case::new("; => p & q -> K q").check(Iel), Ok(()));
    assert_eq!(Case::new("; => p | ~p").check(Iel), OPEN);
    assert_eq!(Case::new("; => p, ~p").check(Iel), OPEN);
    assert_eq!(Case::new("; K p => p").check(Iel), OPEN);
    assert_eq!(Case::new("; K p =>E p").check(Iel), Ok(()));
    // The witness of an implication need not have what is special about the root.
    assert_eq!(Case::new("; =>E K p -> p").check(Iel), OPEN);
    assert_eq!(Case::new("p; => p").check(Iel), OPEN);
    let modal = Err(ClausesError::Goal(GoalError::Modal));
    assert_eq!(Case::new("; => p -> K p").check(Ipc), modal);
}

#[test]
fn a_premise_must_follow() {
    let premise = fault(0, ClauseError::Premise);
    let middle = || Case::new("; => p | ~p");
    assert_eq!(middle().by(Propagation, "=> p, ~p").check(Ipc), premise);
    // Δ does not persist to the witness.
    assert_eq!(middle().on(ImpRight, "~p", "=> p, ~p").check(Ipc), premise);
    let split = Case::new("; K (p | q) => K p, K q");
    let split = split.on(KRight, "K p", "K (p | q) => K p, K q");
    assert_eq!(split.check(Iel), premise);
    // Nor does the E-loop, and →R unboxes nothing.
    let reflection = || Case::new("; K p =>E q -> p");
    let looped = reflection().on(ImpRight, "q -> p", "K p =>E q -> p");
    assert_eq!(looped.check(Iel), premise);
    let anywhere = reflection().by(Propagation, "K p => p");
    assert_eq!(anywhere.check(Iel), premise);
    assert_eq!(
        Case::new("; K p =>").by(KLeft, "K p =>").check(Iel),
        premise
    );
}

#[test]
fn a_rule_must_fit_its_clause_and_the_logic() {
    let and = || Case::new("; K p, K q => K (p & q)");
    let clause = "K p, K q => K (p & q)";
    assert_eq!(
        and().on(KRight, "K (p & q)", clause).check(IelMinus),
        Ok(())
    );
    let principal = fault(0, ClauseError::Principal);
    assert_eq!(and().on(KRight, "K p", clause).check(Iel), principal);
    assert_eq!(
        and().on(ImpRight, "K (p & q)", clause).check(Iel),
        principal
    );

    let mut serial = Case::new("; => ~K false").by(KLeft, "K false =>");
    assert_eq!(serial.check(Iel), Ok(()));
    assert_eq!(serial.check(IelMinus), fault(0, ClauseError::KLeft));
    let foreign = Terms::new().parse("a & b & c & d").unwrap();
    serial.clauses.learned[0].delta = [foreign].into();
    assert_eq!(serial.check(Iel), fault(0, ClauseError::UnknownFormula));
}

#[test]
fn theta_holds_only_at_a_witness_that_is_another_world() {
    let goal = || Case::new("q; => p -> q, p");
    let strict = goal().on(ImpRight, "p -> q", "=> p -> q, p");
    assert_eq!(strict.check(Ipc), Ok(()));
    let own = goal().on(ImpRight, "p -> q", "=> p -> q");
    assert_eq!(own.check(Ipc), fault(0, ClauseError::Premise));
}

#[test]
fn a_clause_lapses_when_it_says() {
    let mut case = Case::new("; K p & K q | r => K (p & q), r")
        .on(KRight, "K (p & q)", "K p, K q => K (p & q)")
        .by(Propagation, "K p => K p");
    case.clauses.learned[0].until = Some(3);
    assert_eq!(case.check(Iel), Ok(()));
    case.clauses.learned[0].until = Some(2);
    assert_eq!(case.check(Iel), OPEN);
}

#[test]
fn a_symmetry_must_keep_the_hypotheses_and_give_the_clause() {
    let swap = [("p", "q"), ("q", "p")];
    let start = |goal| Case::new(goal).by(Propagation, "p => r");
    let even = || start("; (p -> r) & (s & (q -> r)), q | p => r");
    assert_eq!(even().renamed(&swap, "q => r").check(Ipc), Ok(()));
    let image = fault(1, ClauseError::Image);
    assert_eq!(even().renamed(&swap, "q => p").check(Ipc), image);
    assert_eq!(even().renamed(&swap, "s => r").check(Ipc), image);
    let looped = Case::new("; =>E K p, K q").by(Propagation, "K p =>E p");
    assert_eq!(looped.renamed(&swap, "K q => q").check(Iel), image);

    let hypotheses = fault(1, ClauseError::Hypotheses);
    for goal in ["; (p -> r) & (r -> q) => r", "p; p -> r, q -> r => r"] {
        assert_eq!(start(goal).renamed(&swap, "q => r").check(Ipc), hypotheses);
    }
    let renaming = fault(1, ClauseError::Renaming);
    for pairs in [
        &[("p", "q"), ("p", "p")][..],
        &[("p -> r", "q")],
        &[("p", "false")],
    ] {
        assert_eq!(even().renamed(pairs, "q => r").check(Ipc), renaming);
    }
    for (of, renaming) in [(0, 1), (2, 0)] {
        let case = even().renamed(&swap, "q => r");
        let case = case.by(ClauseRule::Symmetry { of, renaming }, "q => r");
        assert_eq!(case.check(Ipc), fault(2, ClauseError::Reference));
    }
}

fn random_clause(dice: &mut Dice, terms: &Terms, earlier: usize) -> Clause {
    let id = |dice: &mut Dice| {
        terms
            .id(dice.below(terms.nodes().len() as u64) as usize)
            .unwrap()
    };
    let set = |dice: &mut Dice| -> IdSet { (0..dice.below(3)).map(|_| id(dice)).collect() };
    let principal = id(dice);
    let rule = match (terms[principal], dice.below(4)) {
        (_, 0) => Propagation,
        (Node::Imp(..), _) => ImpRight(principal),
        (Node::K(_), _) => KRight(principal),
        (_, 1) => KLeft,
        _ => ClauseRule::Symmetry {
            of: dice.below(earlier as u64 + 1) as usize,
            renaming: 0,
        },
    };
    let mut clause = Clause::new(rule, set(dice), set(dice).with(principal));
    clause.e = dice.below(8) == 0;
    clause
}

/// A forger keeps every random clause that the checker lets through.
#[test]
fn no_accepted_clauses_close_an_invalid_goal() {
    let mut dice = Dice(2);
    let (mut kept, mut closed) = (0, 0);
    for_sequents(300, |query| {
        let terms = query.terms;
        let vars: Vec<_> = terms
            .ids()
            .filter(|&id| matches!(terms[id], Node::Var(_)))
            .collect();
        let mut clauses = Clauses::default();
        clauses.renamings = vec![
            vars.iter()
                .copied()
                .zip(vars.iter().copied().rev())
                .collect(),
        ];
        for _ in 0..200 {
            let clause = random_clause(&mut dice, terms, clauses.learned.len());
            clauses.learned.push(clause);
            match check::clauses(query, &clauses) {
                Err(ClausesError::Open) => kept += 1,
                Err(_) => drop(clauses.learned.pop()),
                Ok(()) => {
                    assert_eq!(ask(&Piel, query).verdict, Verdict::Valid, "{}", show(query));
                    closed += usize::from(clauses.learned.len() > 1);
                    break;
                }
            }
        }
    });
    assert!(kept > 5000 && closed > 10, "{kept} kept, {closed} closed");
}
