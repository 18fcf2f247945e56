//! The faults that are planted in Piel and PR.

use super::Mutant;
use super::fault::Fault::{Above, EmptyGlue, First, Flat, Glued, Instances, Premises};
use super::fault::{Conclusion, piel, pr};
use crate::Logic::{Iel, IelMinus, Ipc};
use crate::Rule::{AndLeft, AndRight, EKRight, ImpLeft, ImpRight, KLeft, KRight, OrLeft};
use crate::reference::{Instance, Paper, Variant};
use crate::{Id, IdSet, Node, Rule, Sequent};

/// The three places at which the paper needs a correction, without it.
pub(super) fn printed() -> Vec<Mutant> {
    vec![
        Mutant::new(
            "printed-5d",
            "step 5(d) as printed: no E-edge to the root of a KR premise",
            Iel,
            piel(Above(|above| above.iter_mut().for_each(|u| u.0 = ImpRight))),
        ),
        Mutant::new(
            "printed-kl2",
            "KL₂ as printed: it applies whenever Δ holds only atoms",
            Iel,
            pr(Instances(|query, sigma, instances| {
                let atom = |id| matches!(query.terms[id], Node::False | Node::Var(_));
                if sigma.delta.iter().all(atom) && instances.iter().any(|i| i.rule == KLeft) {
                    instances.retain(|i| [Rule::Irr, Rule::Id, KLeft].contains(&i.rule));
                }
            })),
        ),
        Mutant::new(
            "printed-glue",
            "Glue as printed: it may have no premise",
            Iel,
            pr(EmptyGlue),
        ),
    ]
}

/// Faults in the rules, each of which makes another calculus.
pub(super) fn rules() -> Vec<Mutant> {
    vec![
        Mutant::new(
            "no-irr",
            "⊥ in Γ closes nothing",
            Ipc,
            piel(Instances(|_, _, all| all.retain(|i| i.rule != Rule::Irr))),
        ),
        Mutant::new(
            "id-from-theta",
            "Id also closes a formula of Δ against Θ",
            Ipc,
            piel(Instances(|_, sigma, instances| {
                let shared = sigma.theta.iter().filter(|&a| sigma.delta.contains(a));
                instances.extend(shared.map(|principal| Instance {
                    rule: Rule::Id,
                    principal,
                }));
            })),
        ),
        Mutant::new(
            "or-left-one-premise",
            "∨L lacks its second premise",
            Ipc,
            piel(Premises(OrLeft, |_, premises| premises.truncate(1))),
        ),
        Mutant::new(
            "or-left-loses-e",
            "the premises of e∨L are no E-sequents",
            Iel,
            piel(Premises(OrLeft, |c, premises| {
                *premises = c.premises_after(|s| s.e = false)
            })),
        ),
        Mutant::new(
            "imp-left-two-premises",
            "→L lacks its middle premise",
            Ipc,
            piel(Premises(ImpLeft, |_, premises| drop(premises.remove(1)))),
        ),
        Mutant::new(
            "imp-left-middle-theta",
            "the middle premise of →L does not add B to Θ",
            Ipc,
            piel(Premises(ImpLeft, |c, premises| {
                premises[1].theta = c.sigma.theta.clone()
            })),
        ),
        Mutant::new(
            "imp-left-right-theta",
            "the right premise of →L does not put B in Θ",
            Ipc,
            piel(Premises(ImpLeft, |_, premises| {
                premises[2].theta = IdSet::new()
            })),
        ),
        Mutant::new(
            "imp-left-forgets-theta",
            "the right premise of →L does not move Θ into Γ",
            Ipc,
            piel(Premises(ImpLeft, forget_theta)),
        ),
        Mutant::new(
            "imp-right-forgets-theta",
            "the right premise of →R does not move Θ into Γ",
            Ipc,
            piel(Premises(ImpRight, forget_theta)),
        ),
        Mutant::new(
            "imp-right-keeps-delta",
            "the right premise of →R keeps Δ, as in classical logic",
            Ipc,
            piel(Premises(ImpRight, |_, premises| {
                premises[1].delta = premises[0].delta.clone()
            })),
        ),
        Mutant::new(
            "imp-right-keeps-e",
            "the right premise of e→R is an E-sequent",
            Iel,
            piel(Premises(ImpRight, |c, premises| premises[1].e = c.sigma.e)),
        ),
        Mutant::new(
            "kl-in-iel-minus",
            "Liel⁻ has KL",
            IelMinus,
            piel(Instances(|query, sigma, instances| {
                let mut serial = query.clone();
                serial.logic = Iel;
                *instances = Paper.instances(&serial, sigma);
            })),
        ),
        Mutant::new(
            "kl-forgets-theta",
            "the right premise of KL does not move Θ into Γ",
            Iel,
            piel(Premises(KLeft, forget_theta)),
        ),
        Mutant::new(
            "kl-keeps-delta",
            "the right premise of KL keeps Δ, so K A yields A",
            Iel,
            piel(Premises(KLeft, |c, premises| {
                premises[1].delta = c.sigma.delta.clone()
            })),
        ),
        Mutant::new(
            "kr-forgets-theta",
            "the right premise of KR does not move Θ into Γ",
            Iel,
            piel(Premises(KRight, forget_theta)),
        ),
        Mutant::new(
            "kr-loses-e",
            "the left premise of KR is no E-sequent",
            IelMinus,
            piel(Premises(KRight, |_, premises| premises[0].e = false)),
        ),
        Mutant::new(
            "kr-unboxes-one",
            "KR unboxes only the first K-formula of Γ",
            Iel,
            piel(Premises(KRight, |c, premises| {
                let is_k = |&id: &Id| matches!(c.query.terms[id], Node::K(_));
                let boxed: IdSet = c.sigma.gamma.iter().filter(is_k).skip(1).collect();
                *premises = c.premises_after(|s| {
                    s.gamma = s.gamma.iter().filter(|&id| !boxed.contains(id)).collect();
                });
                premises
                    .iter_mut()
                    .for_each(|p| p.gamma = p.gamma.union(&boxed));
            })),
        ),
        Mutant::new(
            "kr-unboxes-twice",
            "the right premise of KR unboxes K K A to A",
            Iel,
            piel(Premises(KRight, |c, premises| {
                premises[1] = c
                    .premises_after(|s| s.gamma = premises[0].gamma.clone())
                    .remove(1);
            })),
        ),
        Mutant::new(
            "ekr-without-e",
            "eKR also applies to sequents that are no E-sequents",
            IelMinus,
            piel(Instances(|_, _, instances| {
                let kr = instances.iter_mut().filter(|i| i.rule == KRight);
                kr.for_each(|i| i.rule = EKRight);
            })),
        ),
    ]
}

/// Faults in the construction of a model. They change no verdict.
pub(super) fn models() -> Vec<Mutant> {
    vec![
        Mutant::new(
            "not-minimal",
            "Piel returns the first model and not the shallowest",
            Iel,
            piel(First),
        ),
        Mutant::new(
            "flat-never-loops",
            "the world of a flat sequent never E-reaches itself",
            Iel,
            piel(Flat(|world| world.label.loops = false)),
        ),
        Mutant::new(
            "flat-always-loops",
            "the world of a flat sequent E-reaches itself in IEL⁻ too",
            IelMinus,
            piel(Flat(|world| world.label.loops = true)),
        ),
        Mutant::new(
            "glue-never-loops",
            "the new root of an E-sequent does not E-reach itself",
            Iel,
            piel(Glued(|glued| glued.label.loops = false)),
        ),
        Mutant::new(
            "glue-forgets-variables",
            "the new root forces no variable",
            Ipc,
            piel(Glued(|glued| glued.label.atoms = IdSet::new())),
        ),
        Mutant::new(
            "glue-reaches-all",
            "the new root E-reaches the root of every premise",
            Iel,
            piel(Above(|above| above.iter_mut().for_each(|u| u.0 = KRight))),
        ),
        Mutant::new(
            "glue-two-at-most",
            "at most two models are glued",
            Ipc,
            piel(Above(|above| above.truncate(2))),
        ),
    ]
}

/// Faults in engines that hand in their derivations.
pub(super) fn derivations() -> Vec<Mutant> {
    vec![
        Mutant::new(
            "and-right-one-premise",
            "∧R lacks its second premise",
            Ipc,
            piel(Premises(AndRight, |_, premises| premises.truncate(1))).with_derivations(),
        ),
        Mutant::new(
            "and-left-loses-e",
            "the premise of e∧L is no E-sequent",
            Iel,
            pr(Premises(AndLeft, |_, premises| premises[0].e = false)).with_derivations(),
        ),
        Mutant::new(
            "or-left-swapped",
            "PR writes ∨L₁ for ∨L₂, and ∨L₂ for ∨L₁",
            Ipc,
            pr(Premises(OrLeft, |_, premises| premises.reverse())).with_derivations(),
        ),
        Mutant::new(
            "ksat-in-iel",
            "Riel has kSat",
            Iel,
            pr(Instances(|_, _, all| all.retain(|i| i.rule != KLeft))).with_derivations(),
        ),
    ]
}

/// The rightmost premise is computed as if Θ were empty.
fn forget_theta(conclusion: &Conclusion<'_>, premises: &mut Vec<Sequent>) {
    premises.pop();
    premises.extend(conclusion.premises_after(|s| s.theta = IdSet::new()).pop());
}
