//! Refutations of one world, which a row of the truth table gives without any search.

use smallvec::SmallVec;

use super::{Attempt, Search};
use crate::Id;
use crate::RielRule::{self, *};
use crate::bits::Bits;
use crate::riel::rules::Goal;
use crate::riel::table::Rows;

impl<S: Bits> Search<'_, S> {
    /// Refutes a goal that one of `rows` satisfies. The row makes every choice.
    pub(super) fn follow(&mut self, mut goal: Goal<S>, rows: Rows) -> Attempt<S> {
        let row = rows & rows.wrapping_neg();
        let shapes = self.shapes;
        let table = self.table;
        let holds = |id, part: usize| table.rows(shapes.parts(id)[part]) & row != 0;
        let mut branch: SmallVec<[(RielRule, Id); 32]> = SmallVec::new();
        let axiom = loop {
            let left = goal.gamma.minus(&shapes.atoms);
            let (rule, id) = if let Some(id) = goal.delta.minus(&shapes.atoms).pop_last() {
                let rule = match () {
                    _ if shapes.imps.contains(id) => ImpRight1,
                    _ if shapes.ors.contains(id) => OrRight,
                    _ if shapes.ands.contains(id) && holds(id, 0) => AndRight2,
                    _ if shapes.ands.contains(id) => AndRight1,
                    _ if goal.e => EKRight,
                    _ => KRight1,
                };
                (rule, id)
            } else if let Some(id) = left.minus(&shapes.ks).pop_last() {
                let rule = match () {
                    _ if shapes.imps.contains(id) && holds(id, 1) => ImpLeft1,
                    _ if shapes.imps.contains(id) => ImpLeft2,
                    _ if shapes.ors.contains(id) && holds(id, 0) => OrLeft1,
                    _ if shapes.ors.contains(id) => OrLeft2,
                    _ => AndLeft,
                };
                (rule, id)
            } else {
                match left.clone().pop_last() {
                    None => break Sat,
                    Some(id) if goal.e => (EKLeft, id),
                    Some(id) if self.logic.is_serial() => (KLeft1, id),
                    Some(_) => break KSat,
                }
            };
            self.budget.step()?;
            shapes.step(&mut goal, rule, id);
            branch.push((rule, id));
        };
        let leaf = self.axiom(&goal, axiom)?;
        Ok(branch.iter().rfold(leaf, |premise, &(rule, id)| {
            self.refutations.same_world(rule, id, premise)
        }))
    }
}
