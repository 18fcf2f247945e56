//! From the recorded steps to a proof that the kernel can check.

use super::proofs::{Proved, Reason, StepId, UNRECORDED};
use super::search::Search;
use crate::bits::Bits;
use crate::stack::deeper;
use crate::{Id, Proof, Rule, Step, Stop};

impl<S: Bits> Search<'_, S> {
    /// The steps that `proved` rests on, for a sequent of the kind `e`.
    pub fn export(&mut self, proved: &Proved<S>, e: bool) -> Result<Proof, Stop> {
        let mut proof = Proof::new();
        proof.steps.reserve(self.proofs.len().min(16));
        self.write(proved.step, e, &mut proof, 0)?;
        Ok(proof)
    }

    /// Appends a step after its premises, and returns its position. A step that serves both kinds
    /// of sequent is written once for each.
    fn write(
        &mut self,
        step: StepId,
        e: bool,
        proof: &mut Proof,
        height: usize,
    ) -> Result<usize, Stop> {
        if let Some(position) = self.proofs.position(step, e) {
            let lemma = &mut proof.steps[position].lemma;
            if lemma.is_none() {
                let core = self.proofs.core(step);
                self.budget.hold(2 * size_of_val(core) + 4 * core.bytes())?;
                *lemma = Some(Box::new(core.to_sequent(e)));
            }
            return Ok(position);
        }
        let (rule, principal, premises) = match self.proofs.reason(step) {
            Reason::Rule(rule, principal, premises) => (rule, principal, premises),
            Reason::Table(mut derivations) => {
                if derivations[usize::from(e)] == UNRECORDED {
                    let mut core = self.proofs.core(step).clone();
                    core.e = e;
                    derivations[usize::from(e)] = self.derive_in_one_world(&core)?;
                    self.proofs.set_reason(step, Reason::Table(derivations));
                }
                return self.write(derivations[usize::from(e)], e, proof, height);
            }
        };
        let (mut positions, mut count) = ([0; 3], 0);
        for (&premise, &e) in premises.iter().zip(kinds_of_premises(rule, e)) {
            // A premise at bound 0 has no step.
            if premise != UNRECORDED {
                let mut write = || self.write(premise, e, proof, height + 1);
                positions[count] = if height.is_multiple_of(16) {
                    deeper(write)?
                } else {
                    write()?
                };
                count += 1;
            }
        }
        let position = self.push(proof, rule, principal, &positions[..count])?;
        self.proofs.set_position(step, e, position);
        Ok(position)
    }

    #[inline(always)]
    fn push(
        &mut self,
        proof: &mut Proof,
        rule: Rule,
        principal: Id,
        premises: &[usize],
    ) -> Result<usize, Stop> {
        const BATCH: usize = 256;
        let position = proof.push(Step::new(rule, Some(principal), premises));
        if position % BATCH == BATCH - 1 {
            self.budget.hold(2 * BATCH * size_of::<Step<Rule>>())?;
            self.budget.poll()?;
        }
        Ok(position)
    }
}

/// Whether each premise is an E-sequent, given whether the conclusion is.
#[inline(always)]
fn kinds_of_premises(rule: Rule, e: bool) -> &'static [bool] {
    match (rule, e) {
        (Rule::Irr | Rule::Id, _) => &[],
        (Rule::AndLeft | Rule::OrRight, false) => &[false],
        (Rule::AndLeft | Rule::OrRight | Rule::EKLeft | Rule::EKRight, _) => &[true],
        (Rule::AndRight | Rule::OrLeft | Rule::ImpRight, false) => &[false, false],
        (Rule::AndRight | Rule::OrLeft | Rule::KLeft, _) => &[true, true],
        (Rule::ImpRight | Rule::KRight, _) => &[true, false],
        (Rule::ImpLeft, false) => &[false, false, false],
        (Rule::ImpLeft, true) => &[true, true, false],
    }
}
