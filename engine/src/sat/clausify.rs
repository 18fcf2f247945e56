//! The clauses that the solver starts with.
//!
//! A formula on the left implies its definition, and one on the right is implied by it. What is
//! missing, that a false A → B or K A has a witness, is the business of the search.

use super::goal::{Goal, Ids};
use super::literal::{Lit, forced, refuted};
use super::solver::Solver;
use crate::{ClauseRule, Id, Node, Stop};

/// Gives the solver Γ and the definitions of the named formulas.
pub(super) fn clausify(goal: &Goal<'_>, solver: &mut Solver<'_>) -> Result<(), Stop> {
    for &id in &goal.gamma {
        solver.axiom([forced(id)])?;
    }
    for id in goal.named() {
        let role = goal.role(id);
        match goal.terms[id] {
            Node::False => solver.axiom([refuted(id)])?,
            Node::Var(_) => {}
            Node::And(..) => nest(goal, solver, id, forced, [role.left, role.right])?,
            Node::Or(..) => nest(goal, solver, id, refuted, [role.right, role.left])?,
            Node::Imp(a, b) => {
                if role.left {
                    solver.axiom([refuted(id), refuted(a), forced(b)])?;
                }
                if role.right {
                    solver.axiom([refuted(b), forced(id)])?;
                }
            }
            Node::K(a) => {
                if role.left && goal.e {
                    solver.axiom([!solver.reflexive(), refuted(id), forced(a)])?;
                }
                if role.right {
                    solver.axiom([refuted(a), forced(id)])?;
                }
            }
        }
    }
    Ok(())
}

/// Defines a nest of ∧, or dually, with `lit` negating, a nest of ∨.
fn nest(
    goal: &Goal<'_>,
    solver: &mut Solver<'_>,
    id: Id,
    lit: fn(Id) -> Lit,
    [implies_each, follows_from_all]: [bool; 2],
) -> Result<(), Stop> {
    let operands = goal.operands(id);
    // The checker knows the definitions of binary connectives, and is shown any other.
    let binary = goal.terms[id].parts().all(|part| goal.is_named(part));
    let mut define = |whole: Lit, parts: &[Id], negate: bool| {
        let clause = parts.iter().map(|&part| lit(part) ^ negate).chain([whole]);
        match binary {
            true => solver.axiom(clause),
            false => solver.learn(ClauseRule::Propagation, clause),
        }
    };
    if implies_each {
        for &operand in &operands {
            let alternatives = match goal.is_named(operand) {
                true => Ids::from_elem(operand, 1),
                false => goal.operands(operand),
            };
            define(!lit(id), &alternatives, false)?;
        }
    }
    if follows_from_all {
        define(lit(id), &operands, true)?;
    }
    Ok(())
}

/// Settles, from parts to wholes, the implications and K-formulas that unit propagation can.
/// Each would otherwise cost the search a call of the solver.
pub(super) fn simplify(goal: &Goal<'_>, solver: &mut Solver<'_>) -> Result<(), Stop> {
    for id in goal.named() {
        let role = goal.role(id);
        match goal.terms[id] {
            Node::Imp(a, b) if role.right && (a == b || solver.is_fixed(refuted(a))) => {
                solver.learn(ClauseRule::ImpRight(id), [forced(id)])?;
            }
            Node::K(a) if role.left && goal.logic.is_serial() && solver.is_fixed(refuted(a)) => {
                solver.learn(ClauseRule::KLeft, [refuted(id)])?;
            }
            _ => {}
        }
    }
    Ok(())
}
