//! `exhaustive` lists every formula once.

use std::collections::HashSet;

use liel_engine::Logic;
use liel_gen::{Generator, Profile};

use crate::common::{depth, settings};

/// For each size from 0 to 4: the valid formulas, and those of minimal depth 1, 2 and 3.
fn tallies(logic: Logic) -> [[u32; 4]; 5] {
    let generator = Generator::new(settings(logic, Profile::Exhaustive, 0..=4, 2)).unwrap();
    let mut tallies = [[0; 4]; 5];
    for sample in generator.iter() {
        tallies[sample.formula.size() as usize][depth(logic, &sample.formula)] += 1;
    }
    tallies
}

#[test]
fn the_tallies_of_iel_are_the_known_ones() {
    let known = [
        [0, 3, 0, 0],
        [5, 25, 0, 0],
        [124, 436, 10, 0],
        [3_263, 9_913, 352, 2],
        [91_652, 256_942, 10_972, 104],
    ];
    assert_eq!(tallies(Logic::Iel), known);
}

#[test]
fn the_tallies_of_iel_minus_are_the_known_ones() {
    let known = [
        [0, 3, 0, 0],
        [5, 25, 0, 0],
        [121, 441, 8, 0],
        [3_177, 10_058, 295, 0],
        [89_146, 261_069, 9_447, 8],
    ];
    assert_eq!(tallies(Logic::IelMinus), known);
}

#[test]
fn no_formula_comes_twice() {
    // Without K there are Catalan(n) · 3ⁿ · 3ⁿ⁺¹ formulas of size n.
    for (logic, total) in [(Logic::Iel, 570 + 13_530), (Logic::Ipc, 486 + 10_935)] {
        let generator = Generator::new(settings(logic, Profile::Exhaustive, 2..=3, 2)).unwrap();
        let distinct: HashSet<_> = generator.iter().map(|sample| sample.formula).collect();
        assert_eq!(generator.total(), Some(total));
        assert_eq!(distinct.len() as u64, total);
    }
}

#[test]
fn the_last_of_very_many_is_reached_at_once() {
    let generator = Generator::new(settings(Logic::Iel, Profile::Exhaustive, 12..=12, 2)).unwrap();
    let total = generator.total().unwrap();
    let last = generator.get(total - 1).unwrap().formula.to_string();
    assert_eq!(
        last,
        format!("{}p1 -> p1{}", "(".repeat(11), ") -> p1".repeat(11))
    );
    assert_eq!(generator.get(total), None);
}
