//! Procedure Piel (the paper's Section 4) and Piel⁻ (Section 6).

use super::search::Outcome::{self, Open, Proved};
use super::search::{AXIOMS, NON_INVERTIBLE, ONE_PREMISE, Search, TWO_PREMISES, of, proved};
use super::tree::Tree;
use super::{Paper, Structure, Variant, structure};
use crate::{Answer, Budget, Engine, Evidence, Query, Rule, Sequent, Stop};

/// The paper's procedure Piel, step by step: a Liel proof, or a countermodel of minimal depth.
#[derive(Clone, Copy, Debug, Default)]
pub struct Piel;

impl Engine for Piel {
    fn name(&self) -> &str {
        "piel"
    }

    fn promises(&self) -> &[Evidence] {
        &[Evidence::Proof, Evidence::Model]
    }

    fn depth_bound(&self, size: u64) -> Option<u64> {
        Some(size)
    }

    fn decide(&self, query: &Query<'_>, budget: &mut Budget) -> Result<Answer, Stop> {
        Piel::run(&Paper, query, budget)
    }
}

impl Piel {
    pub(crate) fn run(
        variant: &dyn Variant,
        query: &Query<'_>,
        budget: &mut Budget,
    ) -> Result<Answer, Stop> {
        match Search::new(query, variant, budget).call(piel, &query.goal)? {
            Proved(proof) => proved(&proof, query, budget),
            Open(structure) => Ok(Answer {
                minimal: true,
                ..structure::answer(&structure, query, budget)?
            }),
        }
    }
}

fn piel(search: &mut Search<'_>, sigma: &Sequent) -> Result<Outcome<Structure>, Stop> {
    let (query, variant) = (search.query, search.variant);
    let instances = variant.instances(query, sigma);
    let first = |rules| of(&instances, rules).next();
    let shallowest = |structures: Vec<Option<Structure>>| {
        let structures = structures.into_iter().flatten();
        let best = structures.reduce(|u1, u2| variant.shallower(u1, u2));
        Open(best.expect("a rule without a proof has a premise with a structure"))
    };

    // (1) σ is an axiom.
    if let Some(axiom) = first(AXIOMS) {
        return Ok(Proved(Tree::new(axiom, Vec::new())));
    }

    // (2) σ is flat.
    if instances.is_empty() {
        return Ok(Open(variant.flat(query, sigma)));
    }

    // (3) and (4) A model of any premise is one of σ.
    if let Some(instance) = first(ONE_PREMISE).or_else(|| first(TWO_PREMISES)) {
        return Ok(match search.apply(piel, sigma, instance)? {
            Proved(proof) => Proved(proof),
            Open(u) => shallowest(u),
        });
    }

    // (5) →R, KR and →L, whose rightmost premise is about a later world.
    if first(NON_INVERTIBLE).is_some() {
        // (a)
        let (mut inv, mut non_inv) = (Vec::new(), Vec::new());
        // (b) and (c)
        for instance in of(&instances, NON_INVERTIBLE) {
            match search.apply(piel, sigma, instance)? {
                Proved(proof) => return Ok(Proved(proof)),
                Open(mut u) => {
                    non_inv.extend(u.pop().flatten().map(|u| (instance.rule, u)));
                    inv.extend(u);
                }
            }
        }
        // (d) to (h) M is a model of σ only if every rightmost premise has a structure.
        if non_inv.len() == of(&instances, NON_INVERTIBLE).count() {
            let m = variant.glue(query, sigma, non_inv);
            inv.insert(0, Some(m));
        }
        return Ok(shallowest(inv));
    }

    // (6) Only KL is left.
    Ok(match search.apply(piel, sigma, instances[0])? {
        // (a)
        Proved(proof) => Proved(proof),
        // (b) to (e) M takes the place of U₂.
        Open(mut u) => {
            let u2 = u.pop().flatten();
            u.push(u2.map(|u2| variant.glue(query, sigma, vec![(Rule::KLeft, u2)])));
            shallowest(u)
        }
    })
}
