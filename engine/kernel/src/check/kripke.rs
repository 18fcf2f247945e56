//! The paper's Section 2: Kripke models, forcing, and what it is to satisfy a sequent.
//!
//! Where a definition speaks of every later world, only the next ones are looked at. The others lie
//! above those, and follow by induction on the number of later worlds. Looking at all of them would
//! take cubic time on a deep model, far longer than the search for it.

use smallvec::SmallVec;

use super::goal::{GoalError, goal};
use super::meter::{Account, Meter, Stopped, Unlimited};
use crate::sets::Worlds;
use crate::{Id, Logic, Model, ModelSize, Node, Query, Terms};

/// Checks that `model` is a model of the logic whose root satisfies the goal, so that the goal is
/// invalid.
pub fn model(query: &Query<'_>, model: &Model) -> Result<(), ModelError> {
    model_within(query, model, &mut Unlimited).map(drop)
}

/// [`model`], for as long as the meter allows. It also returns the model's measures.
pub fn model_within(
    query: &Query<'_>,
    model: &Model,
    meter: &mut dyn Meter,
) -> Result<ModelSize, ModelError> {
    let account = &mut Account::new(meter);
    goal(query)?;
    ranges(query.terms, model, account)?;
    let diagram = conditions(query.logic, model, account)?;

    let forcing = forcing(query.terms, model, &diagram, account)?;
    let forces = |world, id: Id| forcing[id.index()].contains(world);
    let (goal, root) = (&query.goal, model.root());
    for id in goal.theta.iter() {
        account.charge(words(model), 0)?;
        let failing = model.worlds[root].leq.minus(&forcing[id.index()]);
        if let Some(world) = failing.iter().find(|&world| world != root) {
            return Err(ModelError::Theta(world));
        }
    }
    let all = goal.gamma.iter().all(|id| forces(root, id));
    require(all, ModelError::Gamma(root))?;
    let any = goal.delta.iter().any(|id| forces(root, id));
    require(!any, ModelError::Delta(root))?;
    let loops = model.worlds[root].e.contains(root);
    require(!goal.e || loops, ModelError::ESequent(root))?;
    Ok(ModelSize {
        depth: diagram.depth,
        worlds: model.worlds() as u64,
    })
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

#[inline(always)]
fn require(holds: bool, error: ModelError) -> Result<(), ModelError> {
    if holds { Ok(()) } else { Err(error) }
}

/// The words in a set of worlds.
fn words(model: &Model) -> usize {
    model.worlds().div_ceil(64)
}

/// Every world and every variable that the model names exists.
fn ranges(terms: &Terms, model: &Model, account: &mut Account<'_>) -> Result<(), ModelError> {
    let exists = |world| require(world < model.worlds(), ModelError::NoSuchWorld(world));
    let is_var = |id: Id| matches!(terms.nodes().get(id.index()), Some(Node::Var(_)));
    exists(model.root())?;
    for (a, alpha) in model.worlds.iter().enumerate() {
        account.charge(words(model) + alpha.atoms.len(), 0)?;
        alpha.leq.last().map_or(Ok(()), exists)?;
        alpha.e.last().map_or(Ok(()), exists)?;
        require(alpha.atoms.iter().all(is_var), ModelError::NotAVariable(a))?;
    }
    Ok(())
}

/// The two relations, without most of the pairs that follow from others.
struct Diagram {
    /// The worlds that are not final, the later ones first.
    inner: Vec<Place>,
    /// The worlds that E-reach themselves.
    loops: Worlds,
    /// The number of worlds on the longest chain.
    depth: u64,
    /// The number of pairs in `inner`.
    pairs: usize,
}

/// A world that has later ones.
struct Place {
    world: usize,
    /// Every strictly later world is one of these, or above one.
    next: SmallVec<[usize; 4]>,
    /// The later worlds that it E-reaches, and that none of `next` does.
    e: SmallVec<[usize; 2]>,
}

impl Diagram {
    /// Those of `worlds` whose later worlds are all among them too. A world that fails `test`
    /// counts as missing.
    #[inline(always)]
    fn persistent(&self, mut worlds: Worlds, test: impl Fn(&Place) -> bool) -> Worlds {
        for place in &self.inner {
            if !(place.next.iter().all(|&v| worlds.contains(v)) && test(place)) {
                worlds.remove(place.world);
            }
        }
        worlds
    }

    fn bytes(&self) -> usize {
        self.inner.capacity() * size_of::<Place>() + self.pairs * size_of::<usize>()
    }
}

/// Tests the conditions on ≤, E and the valuation.
fn conditions(
    logic: Logic,
    model: &Model,
    account: &mut Account<'_>,
) -> Result<Diagram, ModelError> {
    use ModelError::*;
    let mut diagram = Diagram {
        inner: Vec::new(),
        loops: Worlds::default(),
        depth: 0,
        pairs: 0,
    };
    let mut depths: SmallVec<[u64; 16]> = SmallVec::from_elem(1, model.worlds());
    let depths = &mut depths[..];
    for a in model.later_first() {
        account.charge(words(model), diagram.bytes())?;
        let alpha = &model.worlds[a];
        require(alpha.leq.contains(a), Reflexivity(a))?;
        let (mut next, mut e) = (SmallVec::new(), alpha.e.clone());
        for b in model.next(a) {
            account.charge(words(model) + alpha.atoms.len() / 64, diagram.bytes())?;
            let beta = &model.worlds[b];
            require(!beta.leq.contains(a), Antisymmetry(a, b))?;
            require(beta.leq.is_subset(&alpha.leq), Transitivity(a, b))?;
            require(alpha.atoms.is_subset(&beta.atoms), Persistence(a, b))?;
            require(beta.e.is_subset(&alpha.e), Im2(a, b))?;
            next.push(b);
            e = e.minus(&beta.e);
            depths[a] = depths[a].max(depths[b] + 1);
        }
        require(alpha.e.is_subset(&alpha.leq), Im1(a))?;
        let reaches = alpha.e.first().is_some();
        require(reaches || !logic.is_serial(), Im3(a))?;
        require(!reaches || logic.has_k(), EInIpc(a))?;

        if alpha.e.contains(a) {
            diagram.loops.insert(a);
        }
        if !next.is_empty() {
            let mut place = Place {
                world: a,
                next,
                e: SmallVec::new(),
            };
            e.iter().filter(|&b| b != a).for_each(|b| place.e.push(b));
            diagram.pairs += place.next.len() + place.e.len();
            diagram.inner.push(place);
        }
    }
    let not_above_root = Worlds::all(model.worlds()).minus(&model.worlds[model.root()].leq);
    not_above_root.first().map_or(Ok(()), |a| Err(Root(a)))?;
    diagram.depth = depths[model.root()];
    Ok(diagram)
}

/// For each formula of the table, the worlds that force it.
fn forcing(
    terms: &Terms,
    model: &Model,
    diagram: &Diagram,
    account: &mut Account<'_>,
) -> Result<Vec<Worlds>, Stopped> {
    let (formulas, words) = (terms.nodes().len(), words(model));
    let bytes = diagram.bytes() + formulas * (size_of::<Worlds>() + 8 * (words - 1));
    account.charge(formulas, bytes)?;
    let mut forcing = Vec::new();
    forcing.resize_with(formulas, Worlds::default);
    for (w, world) in model.worlds.iter().enumerate() {
        account.charge(world.atoms.len(), bytes)?;
        world
            .atoms
            .iter()
            .for_each(|p| forcing[p.index()].insert(w));
    }
    let all = Worlds::all(model.worlds());
    for (id, &node) in terms.nodes().iter().enumerate() {
        let of = |part: Id| &forcing[part.index()];
        account.charge(words + diagram.pairs, bytes)?;
        forcing[id] = match node {
            Node::False | Node::Var(_) => continue,
            Node::And(a, b) => of(a).meet(of(b)),
            Node::Or(a, b) => of(a).union(of(b)),
            Node::Imp(a, b) => diagram.persistent(all.minus(&of(a).minus(of(b))), |_| true),
            Node::K(a) => {
                let itself = all.minus(&diagram.loops.minus(of(a)));
                diagram.persistent(itself, |place| place.e.iter().all(|&v| of(a).contains(v)))
            }
        };
    }
    Ok(forcing)
}
