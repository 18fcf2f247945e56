//! Uses every public item of `liel-engine` 0.1.0 that is now exported from the kernel, where
//! cargo-semver-checks cannot see it. It compiles against 0.1.0 too, and is only ever added to.

use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};

use liel_engine::check::{
    self, Calculus, ClauseError, ClausesError, DerivationError, GoalError, ModelError, StepError,
};
use liel_engine::{
    Clause, ClauseRule, Clauses, Derivation, Formula, Id, IdSet, Logic, Model, ModelSize, Names,
    Node, Notation, Proof, Query, Refutation, RielRule, Rule, Sequent, Step, SyntaxError, Terms,
    Verdict,
};

/// Compiles only if each of the types has the traits.
macro_rules! have {
    ([$($traits:tt)*]: $($type:ty),*) => {{
        fn has<T: Clone + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + $($traits)*>() {}
        $(has::<$type>();)*
    }};
}

const _: fn() = || {
    have!([Copy + Eq + Hash]: Verdict, Logic, Rule, RielRule, Node);
    have!([Copy + Ord + Hash]: Id, ModelSize);
    have!([Copy + Eq]: ClauseRule, Names, Notation<'_>);
    have!([Default + Eq + Hash]: Id, IdSet, Sequent);
    have!([Default + Eq]: Terms, Model, Clauses, Proof, Refutation);
    have!([Eq]: Clause, Step<Rule>);
    have!([Display + Eq + Hash]: Verdict, Logic, Formula);
    have!([Error + Eq]: SyntaxError);
    have!([Error + Copy + Eq]: GoalError, ModelError, DerivationError, StepError);
    have!([Error + Copy + Eq]: ClauseError, ClausesError);
    have!([Sized]: Query<'_>);
};

#[test]
fn terms_and_formulas() -> Result<(), SyntaxError> {
    let mut terms = Terms::new();
    let (p, q) = (terms.var("p"), terms.parse("q")?);
    let (and, or, imp) = (terms.and(p, q), terms.or(p, q), terms.imp(p, q));
    let (k, not, top, iff) = (terms.k(p), terms.not(p), terms.top(), terms.iff(p, q));
    let shape = |id: Id| match terms[id] {
        Node::False => 0,
        Node::Var(_) => 1,
        Node::And(..) => 2,
        Node::Or(..) => 3,
        Node::Imp(..) => 4,
        Node::K(_) => 5,
    };
    assert_eq!(
        [Id::FALSE, p, and, or, imp, k, not].map(shape),
        [0, 1, 2, 3, 4, 5, 4]
    );
    assert_eq!((terms.vars(), terms.name(1)), (2, "q"));
    assert_eq!(terms.ids().len(), terms.nodes().len());
    assert_eq!(
        (terms.id(iff.index()), terms.ids().next_back()),
        (Some(iff), Some(iff))
    );
    assert_eq!(terms[and].parts().next_back(), Some(q));
    assert_eq!(terms[and].map(|_| p), Node::And(p, p));
    assert_eq!(terms.as_iff(iff), Some((p, q)));
    assert_eq!(terms.display(top).to_string(), "true");

    let mut other = Terms::default();
    assert_eq!(other.copy(&terms, terms[q]), other.import(&terms, q));
    let formula = Formula::new(&terms, k);
    assert_eq!(formula, "K p".parse()?);
    assert_eq!(formula.terms().display(formula.root()).to_string(), "K p");
    assert_eq!(
        (formula.size(), formula.vars(), formula.is_modal()),
        (1u64, 1usize, true)
    );
    assert_eq!(
        Formula::validate("p & K p", Logic::Ipc)
            .unwrap_err()
            .offset(),
        4
    );
    assert_eq!(
        (Formula::MAX_TEXT, Formula::MAX_NESTING),
        (64usize << 20, 100_000usize)
    );
    Ok(())
}

#[test]
fn notations() {
    let formula: Formula = "(K a <-> true) & ~b | false -> a".parse().unwrap();
    let print = |notation| {
        formula
            .terms()
            .display_in(formula.root(), &notation)
            .to_string()
    };
    let mut own = Notation::ASCII;
    (own.bottom, own.top, own.not, own.k) = ("0", "1", "-", "#");
    (own.and, own.or, own.imp, own.iff) = ("*", "+", ">", "=");
    (own.all_parentheses, own.names) = (false, Names::Own);
    assert_eq!(print(own), "(#a=1)*-b+0>a");
    assert_eq!(
        [Notation::UNICODE.names, Notation::LATEX.names],
        [Names::Own, Names::Latex]
    );
    own.names = Names::Numbered;
    assert!(!print(own).contains('a'));
}

#[test]
fn logics_verdicts_and_sets() {
    let logics: &[Logic] = &[Logic::Iel, Logic::IelMinus, Logic::Ipc];
    assert!(Logic::ALL.starts_with(logics));
    assert_eq!(
        Logic::from_name(Logic::IelMinus.name()),
        Some(Logic::IelMinus)
    );
    let verdicts = [Verdict::Valid, Verdict::Invalid, Verdict::Unknown];
    let name = |verdict| match verdict {
        Verdict::Valid => "valid",
        Verdict::Invalid => "invalid",
        Verdict::Unknown => "unknown",
    };
    assert_eq!(verdicts.map(Verdict::name), verdicts.map(name));

    let p = Terms::new().var("p");
    let both = IdSet::new().with(p).union(&IdSet::from([Id::FALSE]));
    assert_eq!(both.iter().clone().rev().collect::<IdSet>(), both);
    assert_eq!((both.len(), both.iter().len()), (2, 2));
    assert!(both.contains(p) && both.without(p).is_subset(&both) && !both.is_empty());
    let (theta, gamma, delta) = (IdSet::new(), IdSet::new(), [p].into());
    let sequent = Sequent {
        theta,
        gamma,
        delta,
        e: false,
    };
    assert!(sequent == Sequent::goal(p) && sequent.formulas().eq([p]));
}

#[test]
fn models() {
    let formula: Formula = "p | ~p".parse().unwrap();
    let p = formula.terms().id(1).unwrap();
    let mut model = Model::new();
    let top: usize = model.add_world([p].into());
    model.add_leq(top, top);
    model.add_e(top, top);
    let root: usize = model.glue(IdSet::new(), [top]);
    assert_eq!((model.worlds(), model.root()), (2, root));
    assert!(model.leq(root).eq([top, root]) && model.e(root).eq([top]) && model.atoms(top).eq([p]));
    assert_eq!(
        model.size(),
        ModelSize {
            depth: 2,
            worlds: 2
        }
    );
    let query = Query::formula(Logic::Iel, &formula);
    assert!(query.evidence && query.minimal && query.logic == Logic::Iel);
    assert_eq!(check::model(&query, &model), Ok(()));
    model.set_root(7);
    let query = Query::sequent(query.logic, query.terms, query.goal);
    assert_eq!(
        check::model(&query, &model),
        Err(ModelError::NoSuchWorld(7))
    );
}

#[test]
fn derivations() {
    let mut terms = Terms::new();
    let p = terms.var("p");
    let mut query = Query::sequent(Logic::Ipc, &terms, Sequent::goal(p));
    let mut refutation: Refutation = Derivation::new();
    assert_eq!(
        check::refutation(&query, &refutation),
        Err(DerivationError::Empty)
    );
    assert_eq!(refutation.push(Step::new(RielRule::Sat, None, &[])), 0usize);
    assert_eq!(
        (check::refutation(&query, &refutation), refutation.depth()),
        (Ok(()), 0u64)
    );

    query.goal.gamma = [p].into();
    let mut step = Step::new(Rule::Id, Some(p), &[]);
    step.lemma = Some(Box::new(query.goal.clone()));
    let (premises, mut sequents): (&[usize], Vec<Sequent>) = (step.premises(), Vec::new());
    let applied = step
        .rule
        .instantiate(&query, &query.goal, step.principal, &mut sequents);
    assert_eq!(
        (applied, sequents.len(), step.rule.name(true)),
        (Ok(()), premises.len(), "eId")
    );
    let mut proof = Proof::default();
    proof.steps = vec![step];
    assert_eq!(check::proof(&query, &proof), Ok(()));

    let mut clause = Clause::new(ClauseRule::Propagation, [p].into(), [p].into());
    (clause.e, clause.until) = (false, Some(1usize));
    assert_eq!(
        (clause.rule, &clause.gamma),
        (ClauseRule::Propagation, &clause.delta)
    );
    let mut clauses = Clauses::default();
    (clauses.learned, clauses.renamings) = (vec![clause], vec![vec![(p, p)]]);
    assert_eq!(check::clauses(&query, &clauses), Ok(()));
}

/// Others may implement the trait with these two methods alone.
#[derive(Clone, Copy)]
struct NoRule;

impl Calculus for NoRule {
    fn name(self, _: bool) -> &'static str {
        "none"
    }

    fn instantiate(
        self,
        _: &Query<'_>,
        _: &Sequent,
        _: Option<Id>,
        _: &mut Vec<Sequent>,
    ) -> Result<(), StepError> {
        Err(StepError::NoMatch)
    }
}

/// Every variant, with its fields.
const _: fn(Id) = |id| {
    let _ = NoRule.name(false);
    {
        use Rule::*;
        let _ = [
            Irr, Id, AndLeft, AndRight, OrLeft, OrRight, ImpLeft, ImpRight,
        ];
        let _ = [KLeft, KRight, EKLeft, EKRight];
    }
    {
        use RielRule::*;
        let _ = [
            Sat, KSat, AndLeft, AndRight1, AndRight2, OrLeft1, OrLeft2, OrRight,
        ];
        let _ = [
            ImpLeft1, ImpLeft2, ImpRight1, KLeft1, KLeft2, KRight1, EKLeft, EKRight, Glue,
        ];
    }
    {
        use ClauseRule::*;
        let _ = [Propagation, ImpRight(id), KRight(id), KLeft];
        let _ = |of: usize, renaming: usize| Symmetry { of, renaming };
    }
    let [goal, _] = [GoalError::UnknownFormula, GoalError::Modal];
    let _: (ModelError, DerivationError, ClausesError) = (goal.into(), goal.into(), goal.into());
    {
        use ModelError::*;
        let _ = [
            NoSuchWorld,
            NotAVariable,
            Reflexivity,
            Root,
            Im1,
            Im3,
            EInIpc,
        ]
        .map(|it| it(0usize));
        let _ = [Theta, Gamma, Delta, ESequent].map(|it| it(0usize));
        let _ = [Antisymmetry, Transitivity, Persistence, Im2].map(|it| it(0usize, 0usize));
        let _ = Goal(goal);
    }
    {
        use StepError::*;
        let _ = [
            NotInLogic,
            NoMatch,
            Proviso,
            SideCondition,
            NotEarlier(0usize),
            Unstated,
        ];
        let _ = |expected: usize, found: usize| Premises { expected, found };
        let _ = [Lemma, Unreached].map(|error| DerivationError::Step(0usize, error));
        let _ = DerivationError::Goal(goal);
    }
    {
        use ClauseError::*;
        let _ = [
            UnknownFormula,
            Principal,
            KLeft,
            Premise,
            Reference,
            Renaming,
            Hypotheses,
        ];
        let _ = [
            ClausesError::Goal(goal),
            ClausesError::Clause(0usize, Image),
            ClausesError::Open,
        ];
    }
};
