//! A checker reports work about linear in its evidence, and stops when its meter says so.

use std::fmt::Debug;

use liel_kernel::check::{self, Meter, Stopped};
use liel_kernel::{Derivation, Id, IdSet, Logic, Model, Query, RielRule, Rule};
use liel_kernel::{Sequent, Step, Terms};

/// What a check may still spend.
pub struct Allowance {
    pub units: u64,
    pub bytes: usize,
}

impl Allowance {
    pub fn ample() -> Self {
        Allowance {
            units: u64::MAX,
            bytes: usize::MAX,
        }
    }
}

impl Meter for Allowance {
    fn work(&mut self, units: u64) -> Result<(), Stopped> {
        self.units = self.units.checked_sub(units).ok_or(Stopped::Time)?;
        Ok(())
    }

    fn room(&mut self, bytes: usize) -> Result<(), Stopped> {
        (bytes <= self.bytes).then_some(()).ok_or(Stopped::Memory)
    }
}

/// The number of steps, or of worlds.
const LENGTH: usize = 1000;

/// The check takes at least a unit and a byte for each of [`LENGTH`] items, and at most `units`
/// and 1,000 bytes.
#[track_caller]
fn is_metered<E: From<Stopped> + PartialEq + Debug>(
    units: usize,
    check: impl Fn(&mut dyn Meter) -> Result<(), E>,
) {
    let within = |units: usize, bytes| {
        let units = units as u64;
        check(&mut Allowance { units, bytes })
    };
    assert_eq!(within(units * LENGTH, 1000 * LENGTH), Ok(()));
    assert_eq!(within(LENGTH - 1, usize::MAX), Err(Stopped::Time.into()));
    assert_eq!(within(usize::MAX, LENGTH - 1), Err(Stopped::Memory.into()));
}

/// A long conjunction that begins with p, and the steps of ∧L that take it apart below `leaf`.
fn conjunction<R: Copy>(terms: &mut Terms, leaf: Step<R>, and_left: R) -> (Id, Derivation<R>) {
    let (mut formula, mut derivation) = (terms.var("p"), Derivation::new());
    derivation.push(leaf);
    for step in 0..LENGTH {
        let var = terms.var(&format!("q{step}"));
        formula = terms.and(formula, var);
        derivation.push(Step::new(and_left, Some(formula), &[step]));
    }
    (formula, derivation)
}

#[test]
fn derivations_are_metered() {
    let mut terms = Terms::new();
    let p = terms.var("p");
    let (id, sat) = (
        Step::new(Rule::Id, Some(p), &[]),
        Step::new(RielRule::Sat, None, &[]),
    );
    let (formula, proof) = conjunction(&mut terms, id, Rule::AndLeft);
    let (_, refutation) = conjunction(&mut terms, sat, RielRule::AndLeft);
    let query = |delta| {
        let goal = Sequent {
            gamma: [formula].into(),
            ..Sequent::goal(delta)
        };
        Query::sequent(Logic::Ipc, &terms, goal)
    };
    is_metered(12, |meter| check::proof_within(&query(p), &proof, meter));
    is_metered(12, |meter| {
        check::bounded_within(&query(p), &proof, 1, meter)
    });
    is_metered(12, |meter| {
        check::refutation_within(&query(Id::FALSE), &refutation, meter)
    });
}

#[test]
fn a_deep_model_is_metered() {
    let mut model = Model::new();
    for world in 0..LENGTH {
        model.glue(IdSet::new(), world.checked_sub(1));
    }
    let formula = "~~p".parse().unwrap();
    let query = Query::formula(Logic::Ipc, &formula);
    is_metered(70, |meter| {
        check::model_within(&query, &model, meter).map(drop)
    });
}
