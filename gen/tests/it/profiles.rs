//! Each profile keeps its promise.

use std::collections::{BTreeSet, HashSet};

use liel_engine::{Liel, Logic, Node, Oracle, Verdict};
use liel_gen::{Generator, Profile};

use crate::common::{ask, default, depth, profiles, settings, verdict};

/// Of the first `count` formulas, the percentage that is valid, of depth 1, and so on to 5 or more.
fn depths(logic: Logic, profile: Profile, count: usize) -> [f64; 6] {
    let mut shares = [0.0; 6];
    for sample in default(logic, profile).iter().take(count) {
        shares[depth(logic, &sample.formula).min(5)] += 100.0 / count as f64;
    }
    shares
}

#[test]
fn expected_verdicts_are_right() {
    for (logic, profile) in profiles() {
        for (size, vars) in [(2..=7, 1), (8..=20, 4), (20..=36, 7)] {
            let generator = Generator::new(settings(logic, profile, size, vars)).unwrap();
            for sample in generator.iter().take(1_500) {
                let (formula, expected) = (&sample.formula, sample.expected);
                match profile {
                    Profile::Valid => assert_eq!(expected, Some(Verdict::Valid)),
                    Profile::Deep => assert_eq!(expected, Some(Verdict::Invalid)),
                    _ => {}
                }
                assert!(
                    expected.is_none_or(|it| it == verdict(logic, formula)),
                    "{logic}: {formula}"
                );
            }
        }
    }
}

#[test]
fn sizes_and_variables_are_as_asked() {
    for (logic, profile) in profiles() {
        for size in (2..=12).chain([50, 300]) {
            let generator = Generator::new(settings(logic, profile, size..=size, 3)).unwrap();
            for sample in generator.iter().take(50) {
                assert_eq!(sample.formula.size(), u64::from(size), "{profile}");
                assert!(sample.formula.vars() <= 3);
                assert!(logic != Logic::Ipc || !sample.formula.is_modal());
            }
        }
        let generator = default(logic, profile);
        let sizes: BTreeSet<_> = generator
            .iter()
            .take(300)
            .map(|s| s.formula.size())
            .collect();
        assert!(sizes.into_iter().eq(8..=20));
    }
}

#[test]
fn a_connective_of_weight_zero_is_never_written() {
    for (logic, profile) in profiles() {
        let mut settings = settings(logic, profile, 8..=20, 4);
        settings.weights = "or=0".parse().unwrap();
        for sample in Generator::new(settings).unwrap().iter().take(300) {
            let nodes = sample.formula.terms().nodes();
            assert!(!nodes.iter().any(|node| matches!(node, Node::Or(..))));
        }
    }
}

#[test]
fn hard_and_deep_formulas_have_no_countermodel_of_one_world() {
    let oracle = Oracle::new(1).unwrap();
    for &logic in Logic::ALL {
        for (profile, size, vars) in [
            (Profile::Hard, 1..=20, 4),
            (Profile::Hard, 100..=100, 8),
            (Profile::Hard, 300..=300, 14),
            (Profile::Deep, 2..=40, 5),
        ] {
            let generator = Generator::new(settings(logic, profile, size, vars)).unwrap();
            for sample in generator.iter().take(200) {
                let answer = ask(&oracle, logic, &sample.formula);
                assert_eq!(
                    (answer.verdict, answer.searched_worlds),
                    (Verdict::Unknown, Some(1))
                );
            }
        }
    }
}

#[test]
fn valid_formulas_need_real_proofs() {
    let generator = default(Logic::Iel, Profile::Valid);
    let depths = generator
        .iter()
        .take(2_000)
        .map(|s| ask(&Liel, Logic::Iel, &s.formula).depth);
    // A → A has a proof of depth 1, and under a weakening or two, of depth 3.
    assert!(depths.filter(|&depth| depth > Some(3)).count() > 1_400);
}

#[test]
fn deep_formulas_need_deep_models() {
    for &logic in Logic::ALL {
        let shares = depths(logic, Profile::Deep, 2_000);
        assert!(
            shares[3..].iter().sum::<f64>() > 50.0 && shares[5] > 2.0,
            "{shares:?}"
        );
    }
}

#[test]
fn modal_formulas_often_separate_the_two_logics() {
    for logic in [Logic::Iel, Logic::IelMinus] {
        let mut separating = 0;
        for sample in default(logic, Profile::Modal).iter().take(2_000) {
            assert!(sample.formula.is_modal());
            let [iel, minus] = [Logic::Iel, Logic::IelMinus].map(|l| verdict(l, &sample.formula));
            separating += u32::from(iel != minus);
        }
        assert!(separating > 200, "{separating}");
    }
}

#[test]
fn mixed_has_proofs_and_deep_models_and_few_easy_formulas() {
    let shares = depths(Logic::Iel, Profile::Mixed, 20_000);
    assert!((25.0..=60.0).contains(&shares[0]), "{shares:?}");
    assert!(shares[1] <= 25.0, "{shares:?}");
    assert!(shares[3..].iter().sum::<f64>() >= 10.0, "{shares:?}");
    assert!(shares[5] >= 1.0, "{shares:?}");
}

#[test]
fn mixed_seldom_repeats_itself() {
    let generator = default(Logic::Iel, Profile::Mixed);
    let texts = generator
        .iter()
        .take(100_000)
        .map(|s| s.formula.to_string());
    let distinct = texts.collect::<HashSet<_>>().len();
    assert!(distinct > 99_000, "{distinct}");
}

#[test]
fn large_formulas_overflow_no_stack() {
    for (logic, profile) in profiles().filter(|&(logic, _)| logic == Logic::Iel) {
        let generator = Generator::new(settings(logic, profile, 100_000..=100_000, 4)).unwrap();
        assert_eq!(generator.get(0).unwrap().formula.size(), 100_000);
    }
    let mut chain = settings(Logic::Iel, Profile::Uniform, 200_000..=200_000, 1);
    chain.weights = "not=0,and=0,or=0,imp=0".parse().unwrap();
    assert_eq!(
        Generator::new(chain)
            .unwrap()
            .get(0)
            .unwrap()
            .formula
            .size(),
        200_000
    );
}
