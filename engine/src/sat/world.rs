//! From an assignment to a world: the part of it that the world is committed to.
//!
//! The solver gives every formula a value, but most values are idle. Only those that the
//! assumptions rest on are handed to later worlds or need a witness.

use super::goal::{Goal, Place};
use super::literal::{Lit, formula};
use super::solver::Solver;
use crate::{ClauseRule, Id, Node};

/// A later world that a world needs.
#[derive(Clone, Copy)]
pub(super) enum Witness {
    /// One that forces A and not B, for this A → B.
    Imp { whole: Id, a: Id, b: Id },
    /// One that it E-reaches and that does not force A, for this K A.
    K { whole: Id, a: Id },
    /// Any that it E-reaches, for Im3.
    Serial,
}

impl Witness {
    /// The formula that a world forces if it can have no such witness.
    pub(super) fn principal(self) -> Id {
        match self {
            Witness::Imp { whole, .. } | Witness::K { whole, .. } => whole,
            Witness::Serial => Id::FALSE,
        }
    }

    /// The rule that says so.
    pub(super) fn rule(self) -> ClauseRule {
        match self {
            Witness::Imp { whole, .. } => ClauseRule::ImpRight(whole),
            Witness::K { whole, .. } => ClauseRule::KRight(whole),
            Witness::Serial => ClauseRule::KLeft,
        }
    }
}

#[derive(Default)]
pub(super) struct World {
    /// The named formulas that it must force, in ascending order.
    pub(super) forced: Vec<Id>,
    /// The witnesses that it still lacks.
    pub(super) lacks: Vec<Witness>,
    /// Whether it E-reaches itself.
    pub(super) reflexive: bool,
    /// If not, and it needs to E-reach something: a K B that it forces while it refutes B.
    pub(super) belief: Option<(Id, Id)>,
}

/// Reads worlds off assignments. It only keeps the buffers.
pub(super) struct Reader<'a> {
    goal: &'a Goal<'a>,
    values: Vec<bool>,
    needed: Vec<bool>,
    open: Vec<Id>,
    /// Each needed K A with its A: those that are true, and those that are false.
    beliefs: Vec<(Id, Id)>,
    doubts: Vec<(Id, Id)>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(goal: &'a Goal<'a>) -> Self {
        Reader {
            goal,
            values: vec![false; goal.roles.len()],
            needed: vec![false; goal.roles.len()],
            open: Vec::new(),
            beliefs: Vec::new(),
            doubts: Vec::new(),
        }
    }

    /// The world of the solver's latest assignment, which it found under `assumed`.
    pub(super) fn read(&mut self, solver: &Solver<'_>, assumed: &[Lit]) -> World {
        self.evaluate(solver);
        let mut world = World::default();
        self.open.extend_from_slice(&self.goal.gamma);
        for &lit in assumed {
            match lit == solver.reflexive() {
                true => world.reflexive = true,
                false => self.open.push(formula(lit)),
            }
        }
        self.commit(&mut world);

        // A later world passes an E-successor down (Im2), so only a last world must see to Im3.
        let serial = self.goal.logic.is_serial() && world.lacks.is_empty();
        if world.reflexive || serial || !self.doubts.is_empty() {
            self.reflect(&mut world);
            let doubts = self.doubts.drain(..);
            (world.lacks).extend(doubts.map(|(whole, a)| Witness::K { whole, a }));
            if !world.reflexive && world.lacks.is_empty() {
                world.lacks.push(Witness::Serial);
            }
        }
        self.beliefs.clear();
        world.forced.sort_unstable();
        world
    }

    fn evaluate(&mut self, solver: &Solver<'_>) {
        self.needed.fill(false);
        for id in self.goal.terms.ids() {
            self.values[id.index()] = match (self.goal.role(id).place, self.goal.terms[id]) {
                (Place::Named, _) => solver.value(id),
                (_, Node::And(a, b)) => self.value(a) && self.value(b),
                (_, Node::Or(a, b)) => self.value(a) || self.value(b),
                _ => false,
            };
        }
    }

    fn value(&self, id: Id) -> bool {
        self.values[id.index()]
    }

    /// Commits the world to the values of the open formulas, and to those that they rest on.
    fn commit(&mut self, world: &mut World) {
        while let Some(id) = self.open.pop() {
            if std::mem::replace(&mut self.needed[id.index()], true) {
                continue;
            }
            let value = self.value(id);
            if value && self.goal.is_named(id) {
                world.forced.push(id);
            }
            match (self.goal.terms[id], value) {
                (Node::False | Node::Var(_), _) => {}
                (Node::And(a, b), true) | (Node::Or(a, b), false) => self.open.extend([a, b]),
                (Node::And(a, b), false) | (Node::Or(a, b), true) => {
                    self.either((a, value), (b, value));
                }
                (Node::Imp(a, b), true) => self.either((b, true), (a, false)),
                (Node::Imp(a, b), false) if self.value(a) => self.open.extend([a, b]),
                (Node::Imp(a, b), false) => world.lacks.push(Witness::Imp { whole: id, a, b }),
                (Node::K(a), true) => self.beliefs.push((id, a)),
                (Node::K(a), false) => self.doubts.push((id, a)),
            }
        }
    }

    /// Opens one of two formulas that has the given value: the first, unless the second is free.
    fn either(&mut self, first: (Id, bool), second: (Id, bool)) {
        let fits = |(id, value)| self.value(id) == value;
        let free = fits(second) && self.needed[second.0.index()];
        self.open.push(if fits(first) && !free {
            first.0
        } else {
            second.0
        });
    }

    /// Lets the world E-reach itself, if it forces B for each K B that it must force.
    /// It is then its own witness for each K A that it must refute.
    fn reflect(&mut self, world: &mut World) {
        let (mut beliefs, mut doubts) = (0, 0);
        while beliefs < self.beliefs.len() || doubts < self.doubts.len() {
            let new = &self.beliefs[beliefs..];
            world.belief = new.iter().copied().find(|&(_, body)| !self.value(body));
            if world.belief.is_some() {
                return;
            }
            let new = new.iter().chain(&self.doubts[doubts..]);
            self.open.extend(new.map(|&(_, body)| body));
            (beliefs, doubts) = (self.beliefs.len(), self.doubts.len());
            self.commit(world);
        }
        self.doubts.clear();
        world.reflexive = true;
    }
}
