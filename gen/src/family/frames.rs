//! Families whose countermodels need ever larger frames.

use liel_kernel::{Id, Terms};

use super::build::Build;

/// R₁ = p, R₂ = ¬p, R₂ₖ₊₁ = R₂ₖ₋₁ ∨ R₂ₖ and R₂ₖ₊₂ = R₂ₖ → R₂ₖ₋₁.
pub(super) fn rieger_nishimura(t: &mut Terms, n: u32) -> Id {
    let mut odd = t.var("p");
    let mut even = t.not(odd);
    for _ in 1..n.div_ceil(2) {
        (odd, even) = (t.or(odd, even), t.imp(even, odd));
    }
    if n % 2 == 1 { odd } else { even }
}

/// bd₀ = ⊥ and bdₙ = pₙ ∨ (pₙ → bdₙ₋₁), which holds in the frames of depth at most n.
pub(super) fn bounded_depth(t: &mut Terms, n: u32) -> Id {
    let p = t.letters('p', 1..=n);
    p.into_iter().fold(Id::FALSE, |inner, p| {
        let later = t.imp(p, inner);
        t.or(p, later)
    })
}

/// ⋁ᵢ (pᵢ → ⋁ⱼ≠ᵢ pⱼ) over p₀ to pₙ, which holds in the rooted frames of width at most n.
pub(super) fn bounded_width(t: &mut Terms, n: u32) -> Id {
    let p = t.letters('p', 0..=n);
    let cases = t.each(0..p.len(), |t, i| {
        let others = t.any(&[&p[..i], &p[i + 1..]].concat());
        t.imp(p[i], others)
    });
    t.any(&cases)
}
