//! Whether a goal belongs to the language of its logic.

use crate::{IdSet, Node, Query};

/// Why no evidence can settle a goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum GoalError {
    /// An id comes from another table.
    #[error("the goal holds a formula that is not in its table")]
    UnknownFormula,
    /// The logic is IPC, and the goal holds a K or is an E-sequent.
    #[error("the goal is modal, but the logic is ipc")]
    Modal,
}

#[inline]
pub(super) fn goal(query: &Query<'_>) -> Result<(), GoalError> {
    let (nodes, goal) = (query.terms.nodes(), &query.goal);
    let is_foreign = |set: &IdSet| set.iter().any(|id| id.index() >= nodes.len());
    if is_foreign(&goal.theta) || is_foreign(&goal.gamma) || is_foreign(&goal.delta) {
        return Err(GoalError::UnknownFormula);
    }
    if !query.logic.has_k() && (goal.e || holds_k(query)) {
        return Err(GoalError::Modal);
    }
    Ok(())
}

fn holds_k(query: &Query<'_>) -> bool {
    let nodes = query.terms.nodes();
    let is_k = |node: &Node| matches!(node, Node::K(_));
    if !nodes.iter().any(is_k) {
        return false;
    }
    let mut modal: Vec<bool> = Vec::with_capacity(nodes.len());
    for node in nodes {
        modal.push(is_k(node) || node.parts().any(|p| modal[p.index()]));
    }
    query.goal.formulas().any(|id| modal[id.index()])
}
