//! The paper's examples, and the counterexamples to the three places that need a correction.

use liel_engine::Logic::{Iel, IelMinus};
use liel_engine::check::Calculus;
use liel_engine::{Budget, Engine, Logic, ModelSize, Oracle, Piel, Pr, Query, Verdict, mutants};
use liel_engine::{RielRule, check};

use crate::common::{complete, decide, formula};

/// The depth and worlds of a formula's smallest countermodel, if it has one.
type Smallest = Option<(u64, u64)>;

const EXAMPLES: &[(Logic, &str, Smallest)] = &[
    (Iel, "K (A -> B) -> K A -> K B", None),
    (Iel, "A -> K A", None),
    (Iel, "K A -> ~~A", None),
    (Iel, "~~(K A -> A)", None),
    (Iel, "K A -> A", Some((2, 2))),
    (Iel, "K A", Some((1, 1))),
    (Iel, "K (A | B) -> K A | K B", Some((2, 3))),
    (IelMinus, "K (A -> B) -> K A -> K B", None),
    (IelMinus, "A -> K A", None),
    (IelMinus, "K A -> ~~A", Some((1, 1))),
    // The counterexamples.
    (Iel, "K K p -> K p", Some((3, 3))),
    (Iel, "K r & (p & q) -> p", None),
    (Iel, "~K false", None),
    (IelMinus, "~K false", Some((1, 1))),
];

#[test]
fn every_engine_gets_every_example() {
    for &(logic, text, smallest) in EXAMPLES {
        let smallest = smallest.map(|(depth, worlds)| ModelSize { depth, worlds });
        let first = decide(&Oracle::default(), logic, text).model_size;
        assert_eq!(first, smallest, "oracle on {text} in {logic}");
        for engine in complete() {
            let answer = decide(engine, logic, text);
            let about = format!("{} on {text} in {logic}", engine.name());
            let verdict = smallest.map_or(Verdict::Valid, |_| Verdict::Invalid);
            assert_eq!(answer.verdict, verdict, "{about}");
            if answer.minimal {
                let depths = [answer.model_size, smallest].map(|size| size.map(|s| s.depth));
                assert_eq!(depths[0], depths[1], "{about}");
            }
        }
    }
}

#[test]
fn piel_builds_the_models_of_the_examples() {
    // For each world: those that it E-reaches, and how many variables it forces.
    let worlds = |logic, text| -> Vec<(Vec<usize>, usize)> {
        let model = decide(&Piel, logic, text).model.unwrap();
        assert_eq!(model.root(), model.worlds() - 1);
        let world = |w| (model.e(w).collect(), model.atoms(w).count());
        (0..model.worlds()).map(world).collect()
    };
    assert_eq!(worlds(Iel, "K A -> A"), [(vec![0], 1), (vec![0], 0)]);
    assert_eq!(worlds(Iel, "K A"), [(vec![0], 0)]);
    assert_eq!(
        worlds(Iel, "K (A | B) -> K A | K B"),
        [(vec![0], 1), (vec![1], 1), (vec![0, 1], 0)]
    );
    assert_eq!(worlds(IelMinus, "K A -> ~~A"), [(vec![], 0)]);
}

#[test]
fn pr_builds_the_refutations_of_the_examples() {
    use RielRule::*;
    let rules = |text| -> Vec<_> {
        let steps = decide(&Pr, Iel, text).refutation.unwrap().steps;
        steps.iter().map(|step| step.rule).collect()
    };
    assert_eq!(rules("K A -> A"), [Sat, KLeft2, ImpRight1]);
    assert_eq!(
        rules("K (A | B) -> K A | K B"),
        [Sat, OrLeft2, Sat, OrLeft1, Glue, OrRight, ImpRight1]
    );
    assert_eq!([false, true].map(|e| Glue.name(e)), ["Glue", "eGlue"]);
}

/// Each gives a countermodel that forces the formula, or is no model.
#[test]
fn the_rules_as_printed_go_wrong() {
    use check::ModelError::{Delta, Im3};
    for (name, text, error) in [
        ("printed-5d", "K K p -> K p", Delta(2)),
        ("printed-kl2", "K r & (p & q) -> p", Delta(1)),
        ("printed-glue", "~K false", Im3(0)),
    ] {
        let (all, formula) = (mutants::all(), formula(text));
        let printed = all.iter().find(|mutant| mutant.name() == name).unwrap();
        let query = Query::formula(Iel, &formula);
        let answer = printed.decide(&query, &mut Budget::unlimited()).unwrap();
        assert_eq!(check::model(&query, &answer.model.unwrap()), Err(error));
    }
}
