//! Settings that nothing meets are refused, and odd ones are met.

use liel_engine::Logic::{Iel, IelMinus, Ipc};
use liel_gen::Profile::{Deep, Exhaustive, Hard, Mixed, Modal, Swarm, Uniform, Valid};
use liel_gen::{Generator, Settings, Weights};

use crate::common::settings;

fn weighted(mut settings: Settings, weights: &str) -> Settings {
    settings.weights = weights.parse().unwrap();
    settings
}

#[test]
fn impossible_settings_are_refused() {
    let (low, high) = (3, 9);
    let usual = |logic, profile, weights| weighted(settings(logic, profile, 8..=20, 4), weights);
    for (settings, reason) in [
        (settings(Iel, Uniform, high..=low, 4), "9..3 is empty"),
        (settings(Iel, Uniform, 0..=u32::MAX, 4), "at most 1000000"),
        (
            settings(Iel, Uniform, 5..=5, u32::MAX),
            "at most 1000 variables",
        ),
        (settings(Iel, Hard, 0..=0, 4), "at least 1"),
        (settings(Iel, Valid, 0..=0, 4), "at least 1"),
        (settings(Iel, Deep, 0..=1, 4), "at least 2"),
        (settings(Iel, Deep, 8..=20, 0), "next to no formula"),
        (settings(Ipc, Modal, 8..=20, 4), "needs K"),
        (settings(Iel, Exhaustive, 20..=20, 4), "more than 2^64"),
        (
            settings(Iel, Exhaustive, 1_000_000..=1_000_000, 0),
            "more than 2^64",
        ),
        (settings(Iel, Swarm, 8..=20, 0), "1 to 60 variables"),
        (settings(Iel, Swarm, 8..=20, 61), "1 to 60 variables"),
        (settings(Iel, Swarm, 1..=1, 4), "next to no formula"),
        (usual(Iel, Swarm, "k=0"), "its own weights"),
        (usual(Iel, Modal, "k=0"), "needs K"),
        (usual(Iel, Hard, "imp=0,not=0"), "next to no formula"),
        (usual(IelMinus, Valid, "imp=0,not=0"), "next to no formula"),
        (usual(Ipc, Mixed, "not=0,and=0,or=0,imp=0"), "no connective"),
        (usual(Iel, Uniform, "var=0"), "cannot both be 0"),
    ] {
        let error = Generator::new(settings).unwrap_err().to_string();
        assert!(error.contains(reason), "{error}");
    }
}

#[test]
fn sizes_without_a_formula_are_skipped() {
    // Only an odd number of negations makes ⊥ true.
    let negations = weighted(settings(Ipc, Hard, 0..=4, 0), "and=0,or=0,imp=0");
    for sample in Generator::new(negations).unwrap().iter().take(20) {
        assert!([1, 3].contains(&sample.formula.size()));
    }
}

#[test]
fn a_blend_does_without_the_profiles_that_cannot_be_met() {
    let monotone = weighted(settings(Iel, Mixed, 6..=6, 2), "imp=0,not=0");
    for (settings, size) in [(monotone, 6), (settings(Iel, Mixed, 0..=0, 0), 0)] {
        for sample in Generator::new(settings).unwrap().iter().take(50) {
            assert_eq!(sample.formula.size(), size);
        }
    }
}

#[test]
fn weights_are_read_and_written() {
    let weights: Weights = "K=5, false=2".parse().unwrap();
    assert_eq!(
        weights.to_string(),
        "k=5,not=1,and=1,or=1,imp=3,var=1,false=2"
    );
    for bad in ["", "k", "xor=1", "k=-1", "k=1.5", "k=1000001", "k=1,k=2"] {
        assert!(bad.parse::<Weights>().is_err(), "{bad}");
    }
}
