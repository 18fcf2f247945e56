//! The paper's Section 2: Kripke models, forcing, and what it is to satisfy a sequent.
//!
//! Where a definition speaks of every later world, only the next ones are looked at. The others lie
//! above those, and follow by induction on the number of later worlds. Looking at all of them would
//! take cubic time on a deep model, far longer than the search for it.

use smallvec::SmallVec;

use super::goal::{GoalError, goal};
use super::meter::{Meter, Stopped, Unlimited};
use crate::model::Worlds;
use crate::{Id, Logic, Model, Node, Query, Terms};

/// Checks that `model` is a model of the logic whose root satisfies the goal, so that the goal is
/// invalid.
pub fn model(query: &Query<'_>, model: &Model) -> Result<(), ModelError> {
    model_within(query, model, &mut Unlimited)
}

/// [`model`], for as long as the meter allows.
pub fn model_within(
    query: &Query<'_>,
    model: &Model,
    meter: &mut dyn Meter,
) -> Result<(), ModelError> {
    meter.work(model.worlds() as u64)?;
    goal(query)?;
    ranges(query.terms, model)?;
    let diagram = conditions(query.logic, model)?;

    let forcing = forcing(query.terms, model, &diagram);
    let forces = |world, id: Id| forcing[id.index()].contains(world);
    let (goal, root) = (&query.goal, model.root());
    for world in model.leq(root).filter(|&world| world != root) {
        let all = goal.theta.iter().all(|id| forces(world, id));
        require(all, ModelError::Theta(world))?;
    }
    let all = goal.gamma.iter().all(|id| forces(root, id));
    require(all, ModelError::Gamma(root))?;
    let any = goal.delta.iter().any(|id| forces(root, id));
    require(!any, ModelError::Delta(root))?;
    let loops = model.worlds[root].e.contains(root);
    require(!goal.e || loops, ModelError::ESequent(root))
}

/// Why a model is rejected. The numbers are worlds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ModelError {
    /// The goal is at fault.
    #[error(transparent)]
    Goal(#[from] GoalError),
    /// The root or a relation names a world that is not there.
    #[error("there is no world {0}")]
    NoSuchWorld(usize),
    /// The valuation names something other than a variable.
    #[error("the valuation of world {0} holds a formula that is not a variable")]
    NotAVariable(usize),
    /// ≤ is not reflexive.
    #[error("≤ is not reflexive: {0} ≤ {0} is missing")]
    Reflexivity(usize),
    /// ≤ is not antisymmetric.
    #[error("≤ is not antisymmetric: {0} ≤ {1} and {1} ≤ {0}")]
    Antisymmetry(usize, usize),
    /// ≤ is not transitive.
    #[error("≤ is not transitive: {0} ≤ {1}, but a world above {1} is not above {0}")]
    Transitivity(usize, usize),
    /// The root is not the least world.
    #[error("the root is not below world {0}")]
    Root(usize),
    /// A variable is forced at a world, and not at a later one.
    #[error("persistence fails: {0} ≤ {1}, but {1} lacks a variable that {0} forces")]
    Persistence(usize, usize),
    /// E is not contained in ≤.
    #[error("Im1 fails: world {0} E-reaches a world that is not above it")]
    Im1(usize),
    /// A world does not E-reach all that a later one does.
    #[error("Im2 fails: {0} ≤ {1}, but {1} E-reaches a world that {0} does not")]
    Im2(usize, usize),
    /// The logic is IEL, and E is not serial.
    #[error("Im3 fails: world {0} E-reaches no world")]
    Im3(usize),
    /// The logic is IPC, and E is not empty.
    #[error("world {0} E-reaches a world, but the logic is ipc")]
    EInIpc(usize),
    /// A world above the root fails the goal's Θ.
    #[error("world {0} does not force all of Θ")]
    Theta(usize),
    /// The root fails the goal's Γ.
    #[error("the root, world {0}, does not force all of Γ")]
    Gamma(usize),
    /// The root forces a formula of the goal's Δ.
    #[error("the root, world {0}, forces a formula that it should refute")]
    Delta(usize),
    /// The goal is an E-sequent, and the root does not E-reach itself.
    #[error("the root, world {0}, does not E-reach itself")]
    ESequent(usize),
    /// The meter has stopped the check, which says nothing against the evidence.
    #[error(transparent)]
    Stopped(#[from] Stopped),
}

fn require(holds: bool, error: ModelError) -> Result<(), ModelError> {
    if holds { Ok(()) } else { Err(error) }
}

/// Every world and every variable that the model names exists.
fn ranges(terms: &Terms, model: &Model) -> Result<(), ModelError> {
    let exists = |world| require(world < model.worlds(), ModelError::NoSuchWorld(world));
    let is_var = |id: Id| matches!(terms.nodes().get(id.index()), Some(Node::Var(_)));
    exists(model.root())?;
    for a in 0..model.worlds() {
        model.leq(a).try_for_each(exists)?;
        model.e(a).try_for_each(exists)?;
        require(model.atoms(a).all(is_var), ModelError::NotAVariable(a))?;
    }
    Ok(())
}

/// A world in the Hasse diagram of ≤.
struct Place {
    world: usize,
    /// Every strictly later world is one of these, or above one.
    next: SmallVec<[usize; 4]>,
    /// The worlds that it E-reaches, and that none of `next` does.
    e: SmallVec<[usize; 4]>,
}

/// Tests the conditions on ≤, E and the valuation, and returns the diagram with later worlds first.
fn conditions(logic: Logic, model: &Model) -> Result<Vec<Place>, ModelError> {
    use ModelError::*;
    let order = model.later_first();
    let mut diagram = Vec::with_capacity(order.len());
    for &a in &order {
        let alpha = &model.worlds[a];
        require(alpha.leq.contains(a), Reflexivity(a))?;
        let (mut next, mut above_next, mut e_of_next) =
            (SmallVec::new(), Worlds::default(), Worlds::default());
        for &b in order.iter().rev() {
            if b == a || !alpha.leq.contains(b) || above_next.contains(b) {
                continue;
            }
            let beta = &model.worlds[b];
            require(!beta.leq.contains(a), Antisymmetry(a, b))?;
            require(beta.leq.is_subset(&alpha.leq), Transitivity(a, b))?;
            require(alpha.atoms.is_subset(&beta.atoms), Persistence(a, b))?;
            require(beta.e.is_subset(&alpha.e), Im2(a, b))?;
            next.push(b);
            above_next.extend(&beta.leq);
            e_of_next.extend(&beta.e);
        }
        require(alpha.e.is_subset(&alpha.leq), Im1(a))?;
        let reaches = alpha.e.iter().next().is_some();
        require(reaches || !logic.is_serial(), Im3(a))?;
        require(!reaches || logic.has_k(), EInIpc(a))?;
        let e = alpha.e.iter().filter(|&b| !e_of_next.contains(b)).collect();
        diagram.push(Place { world: a, next, e });
    }
    for a in 0..model.worlds() {
        require(model.worlds[model.root()].leq.contains(a), Root(a))?;
    }
    Ok(diagram)
}

/// For each formula of the table, the worlds that force it.
fn forcing(terms: &Terms, model: &Model, diagram: &[Place]) -> Vec<Worlds> {
    let mut forcing = vec![Worlds::default(); terms.nodes().len()];
    for w in 0..model.worlds() {
        model.atoms(w).for_each(|p| forcing[p.index()].insert(w));
    }
    'formulas: for id in terms.ids() {
        let forces = |w, part: Id| forcing[part.index()].contains(w);
        let mut worlds = Worlds::default();
        for place in diagram {
            let w = place.world;
            let later = || place.next.iter().all(|&v| worlds.contains(v));
            let forced = match terms[id] {
                Node::False | Node::Var(_) => continue 'formulas,
                Node::And(a, b) => forces(w, a) && forces(w, b),
                Node::Or(a, b) => forces(w, a) || forces(w, b),
                Node::Imp(a, b) => (!forces(w, a) || forces(w, b)) && later(),
                Node::K(a) => place.e.iter().all(|&v| forces(v, a)) && later(),
            };
            if forced {
                worlds.insert(w);
            }
        }
        forcing[id.index()] = worlds;
    }
    forcing
}
