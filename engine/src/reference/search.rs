//! What Piel and PR have in common: the recursive calls on a rule's premises, and their cost.

use super::tree::Tree;
use super::{Instance, Variant};
use crate::stack::deeper;
use crate::{Answer, Budget, Id, Query, Rule, Sequent, Step, Stop, Verdict};

/// The rules of step 1.
pub(super) const AXIOMS: &[Rule] = &[Rule::Irr, Rule::Id];
/// The rules of step 3.
pub(super) const ONE_PREMISE: &[Rule] =
    &[Rule::AndLeft, Rule::OrRight, Rule::EKLeft, Rule::EKRight];
/// The rules of step 4.
pub(super) const TWO_PREMISES: &[Rule] = &[Rule::OrLeft, Rule::AndRight];
/// The rules of step 5.
pub(super) const NON_INVERTIBLE: &[Rule] = &[Rule::ImpRight, Rule::KRight, Rule::ImpLeft];

/// About how much stack one recursive call takes.
const FRAME_BYTES: usize = 2048;

/// A Liel proof, or what the procedure returns in its place.
pub(super) enum Outcome<T> {
    Proved(Tree<Instance>),
    Open(T),
}

/// Piel or PR.
type Procedure<T> = fn(&mut Search<'_>, &Sequent) -> Result<Outcome<Tree<T>>, Stop>;

pub(super) struct Search<'a> {
    pub(super) query: &'a Query<'a>,
    pub(super) variant: &'a dyn Variant,
    budget: &'a mut Budget,
    /// The bytes charged to the budget.
    held: usize,
}

impl<'a> Search<'a> {
    pub(super) fn new(
        query: &'a Query<'a>,
        variant: &'a dyn Variant,
        budget: &'a mut Budget,
    ) -> Self {
        Search {
            query,
            variant,
            budget,
            held: 0,
        }
    }

    /// One call of the procedure, which is one step of the budget.
    pub(super) fn call<T>(
        &mut self,
        procedure: Procedure<T>,
        sigma: &Sequent,
    ) -> Result<Outcome<Tree<T>>, Stop> {
        self.budget.step()?;
        let before = self.held;
        // A running call holds its instances and up to three premises.
        let formulas = sigma.formulas().count();
        let per_formula = size_of::<Instance>() + 3 * size_of::<Id>();
        self.hold(before + FRAME_BYTES + formulas * per_formula)?;
        let outcome = deeper(|| procedure(self, sigma))?;
        let bytes = match &outcome {
            Outcome::Proved(proof) => proof.bytes,
            Outcome::Open(tree) => tree.bytes,
        };
        self.hold(before + bytes)?;
        Ok(outcome)
    }

    /// Calls the procedure on each premise, for U₁, U₂, …. If all are proofs, so is the outcome.
    /// Otherwise it lists them, with `None` for a proof.
    pub(super) fn apply<T>(
        &mut self,
        procedure: Procedure<T>,
        sigma: &Sequent,
        instance: Instance,
    ) -> Result<Outcome<Vec<Option<Tree<T>>>>, Stop> {
        let premises = self.variant.premises(self.query, sigma, instance);
        let mut proofs = Vec::with_capacity(premises.len());
        let mut u = Vec::with_capacity(premises.len());
        for premise in &premises {
            match self.call(procedure, premise)? {
                Outcome::Proved(proof) => {
                    proofs.push(proof);
                    u.push(None);
                }
                Outcome::Open(tree) => u.push(Some(tree)),
            }
        }
        Ok(if proofs.len() == premises.len() {
            Outcome::Proved(Tree::new(instance, proofs))
        } else {
            Outcome::Open(u)
        })
    }

    /// Makes the charge `bytes` in all.
    fn hold(&mut self, bytes: usize) -> Result<(), Stop> {
        self.budget.release(self.held);
        self.held = bytes;
        self.budget.hold(bytes)
    }
}

/// The instances of some of the rules.
pub(super) fn of(instances: &[Instance], rules: &[Rule]) -> impl Iterator<Item = Instance> {
    instances
        .iter()
        .copied()
        .filter(|i| rules.contains(&i.rule))
}

/// `valid`, with this proof.
pub(super) fn proved(
    proof: &Tree<Instance>,
    query: &Query<'_>,
    budget: &mut Budget,
) -> Result<Answer, Stop> {
    let mut answer = Answer::new(Verdict::Valid);
    answer.depth = Some(proof.height);
    if query.evidence {
        budget.hold(proof.nodes * size_of::<Step<Rule>>())?;
        answer.proof =
            Some(proof.derivation(|i, above| Step::new(i.rule, Some(i.principal), above)));
    }
    Ok(answer)
}
