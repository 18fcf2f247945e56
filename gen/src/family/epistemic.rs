//! Families about K.

use liel_kernel::{Id, Terms};

use super::build::Build;

/// Kⁿ p → Kⁿ⁻¹ p
pub(super) fn chain(t: &mut Terms, n: u32) -> Id {
    let p = t.var("p");
    let fewer = t.k_times(n - 1, p);
    let more = t.k(fewer);
    t.imp(more, fewer)
}

/// K ⋁ pᵢ → ⋁ K pᵢ
pub(super) fn or(t: &mut Terms, n: u32) -> Id {
    let p = t.letters('p', 1..=n);
    let some = t.any(&p);
    let known = t.each(p, Terms::k);
    let (premise, goal) = (t.k(some), t.any(&known));
    t.imp(premise, goal)
}

/// ⋀ K pᵢ → K (pₙ ∧ … ∧ p₁)
pub(super) fn and(t: &mut Terms, n: u32) -> Id {
    let p = t.letters('p', (1..=n).rev());
    let every = t.all(&p);
    let (premises, goal) = (t.each(p.into_iter().rev(), Terms::k), t.k(every));
    t.entails(&premises, goal)
}

/// K ⋁ pᵢ ∧ ⋀ K (pᵢ → q) → K q
pub(super) fn cases(t: &mut Terms, n: u32) -> Id {
    let (p, q) = (t.letters('p', 1..=n), t.var("q"));
    let mut facts = vec![t.any(&p)];
    facts.extend(p.iter().map(|&p| t.imp(p, q)));
    let (premises, goal) = (t.each(facts, Terms::k), t.k(q));
    t.entails(&premises, goal)
}

/// Kⁿ (p → q) → Kⁿ p → Kⁿ q
pub(super) fn distribution(t: &mut Terms, n: u32) -> Id {
    let (p, q) = (t.var("p"), t.var("q"));
    let [rule, premise, goal] = [t.imp(p, q), p, q].map(|a| t.k_times(n, a));
    let applied = t.imp(premise, goal);
    t.imp(rule, applied)
}

/// Kⁿ p → ¬¬p
pub(super) fn reflection(t: &mut Terms, n: u32) -> Id {
    let p = t.var("p");
    let (premise, goal) = (t.k_times(n, p), t.not_not(p));
    t.imp(premise, goal)
}
