//! Procedure PR (the paper's Section 5), and the model that is read off its refutation.

use super::search::Outcome::{self, Open, Proved};
use super::search::{AXIOMS, NON_INVERTIBLE, ONE_PREMISE, Search, TWO_PREMISES, of, proved};
use super::tree::Tree;
use super::{Instance, Paper, Structure, Variant, structure};
use crate::{
    Answer, Budget, Engine, Evidence, Id, Node, Query, RielRule, Rule, Sequent, Step, Stop,
};

/// The paper's procedure PR, step by step: a Liel proof, or a Riel refutation with the
/// countermodel read off it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pr;

impl Engine for Pr {
    fn name(&self) -> &str {
        "pr"
    }

    fn promises(&self) -> &[Evidence] {
        &[Evidence::Proof, Evidence::Refutation, Evidence::Model]
    }

    fn depth_bound(&self, size: u64) -> Option<u64> {
        Some(size)
    }

    fn decide(&self, query: &Query<'_>, budget: &mut Budget) -> Result<Answer, Stop> {
        Pr::run(&Paper, query, budget)
    }
}

impl Pr {
    pub(crate) fn run(
        variant: &dyn Variant,
        query: &Query<'_>,
        budget: &mut Budget,
    ) -> Result<Answer, Stop> {
        let refutation = match Search::new(query, variant, budget).call(pr, &query.goal)? {
            Proved(proof) => return proved(&proof, query, budget),
            Open(refutation) => refutation,
        };
        // Its steps and its structure together are smaller than it is.
        budget.hold(refutation.bytes)?;
        let mut answer = structure::answer(&read_off(&refutation, variant, query), query, budget)?;
        answer.depth = Some(refutation.height);
        if query.evidence {
            let step = |i: &Inference, above: &[usize]| Step::new(i.rule, i.principal, above);
            answer.refutation = Some(refutation.derivation(step));
        }
        Ok(answer)
    }
}

/// An application of an axiom or rule of Riel.
struct Inference {
    rule: RielRule,
    principal: Option<Id>,
    conclusion: Sequent,
}

fn pr(search: &mut Search<'_>, sigma: &Sequent) -> Result<Outcome<Tree<Inference>>, Stop> {
    let query = search.query;
    let instances = search.variant.instances(query, sigma);
    let first = |rules| of(&instances, rules).next();
    let infer = |rule, principal, premises| {
        let inference = Inference {
            rule,
            principal,
            conclusion: sigma.clone(),
        };
        Open(Tree::new(inference, premises).holding(sigma.formulas().count()))
    };
    // Rᵢ over the first Uᵢ that is a refutation.
    let first_refuted = |instance: Instance, u: Vec<Option<_>>| {
        let refuted = |(&rule, u): (_, Option<_>)| Some((rule, u?));
        let (rule, u) = halves(instance.rule).iter().zip(u).find_map(refuted)?;
        Some(infer(rule, Some(instance.principal), vec![u]))
    };
    let invertible = |search: &mut Search<'_>, instance| {
        Ok(match search.apply(pr, sigma, instance)? {
            Proved(proof) => Proved(proof),
            Open(u) => first_refuted(instance, u).expect("each premise has its rule in Riel"),
        })
    };

    // (1) σ is an axiom of Liel.
    if let Some(axiom) = first(AXIOMS) {
        return Ok(Proved(Tree::new(axiom, Vec::new())));
    }

    // (2) σ is an axiom of Riel.
    if instances.is_empty() {
        let is_k = |id| matches!(query.terms[id], Node::K(_));
        let modal = sigma.gamma.iter().any(is_k);
        let axiom = if modal { RielRule::KSat } else { RielRule::Sat };
        return Ok(infer(axiom, None, Vec::new()));
    }

    // (3) and (4)
    if let Some(instance) = first(ONE_PREMISE).or_else(|| first(TWO_PREMISES)) {
        return invertible(search, instance);
    }

    // (5) →R, KR and →L, whose rightmost premise is about a later world.
    if first(NON_INVERTIBLE).is_some() {
        // (a)
        let mut non_inv = Vec::new();
        // (b) and (c)
        for instance in of(&instances, NON_INVERTIBLE) {
            match search.apply(pr, sigma, instance)? {
                Proved(proof) => return Ok(Proved(proof)),
                Open(mut u) => {
                    let rightmost = u.pop().flatten();
                    if let Some(refutation) = first_refuted(instance, u) {
                        return Ok(refutation);
                    }
                    non_inv.extend(rightmost.map(|u| (instance.rule, u)));
                }
            }
        }
        // (d) Glue has the premises of →L first, then those of →R, then those of KR.
        non_inv.sort_by_key(|&(rule, _)| rule);
        let premises = non_inv.into_iter().map(|(_, u)| u).collect();
        return Ok(infer(RielRule::Glue, None, premises));
    }

    // (6) Only KL is left, so the condition of KL₂ holds.
    invertible(search, instances[0])
}

/// The one-premise rules of Riel into which a rule of Liel splits, by premise.
fn halves(rule: Rule) -> &'static [RielRule] {
    match rule {
        Rule::Irr | Rule::Id => &[],
        Rule::AndLeft => &[RielRule::AndLeft],
        Rule::AndRight => &[RielRule::AndRight1, RielRule::AndRight2],
        Rule::OrLeft => &[RielRule::OrLeft1, RielRule::OrLeft2],
        Rule::OrRight => &[RielRule::OrRight],
        Rule::ImpLeft => &[RielRule::ImpLeft1, RielRule::ImpLeft2],
        Rule::ImpRight => &[RielRule::ImpRight1],
        Rule::KLeft => &[RielRule::KLeft1, RielRule::KLeft2],
        Rule::KRight => &[RielRule::KRight1],
        Rule::EKLeft => &[RielRule::EKLeft],
        Rule::EKRight => &[RielRule::EKRight],
    }
}

/// The paper's Proposition 2: a model of the refuted sequent.
fn read_off(refutation: &Tree<Inference>, variant: &dyn Variant, query: &Query<'_>) -> Structure {
    refutation.fold(&mut |inference, mut above| {
        let sigma = &inference.conclusion;
        match inference.rule {
            RielRule::Sat | RielRule::KSat => variant.flat(query, sigma),
            RielRule::KLeft2 => variant.glue(query, sigma, vec![(Rule::KLeft, above.remove(0))]),
            RielRule::Glue => {
                let instances = variant.instances(query, sigma);
                let mut rules: Vec<Rule> = of(&instances, NON_INVERTIBLE).map(|i| i.rule).collect();
                rules.sort();
                variant.glue(query, sigma, rules.into_iter().zip(above).collect())
            }
            _ => above.remove(0),
        }
    })
}
