//! Whether a goal belongs to the language of its logic.

use crate::{Node, Query};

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

pub(super) fn goal(query: &Query<'_>) -> Result<(), GoalError> {
    let (nodes, goal) = (query.terms.nodes(), &query.goal);
    if goal.formulas().any(|id| id.index() >= nodes.len()) {
        return Err(GoalError::UnknownFormula);
    }
    if !query.logic.has_k() {
        let mut modal: Vec<bool> = Vec::with_capacity(nodes.len());
        for node in nodes {
            modal.push(matches!(node, Node::K(_)) || node.parts().any(|p| modal[p.index()]));
        }
        if goal.e || goal.formulas().any(|id| modal[id.index()]) {
            return Err(GoalError::Modal);
        }
    }
    Ok(())
}
