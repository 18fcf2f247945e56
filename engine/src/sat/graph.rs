//! Symmetries of the goal: renamings of its variables that keep it, up to the order of operands.
//!
//! Colour refinement suggests a renaming, without backtracking, and the renaming is then tested.
//! So a symmetry may be missed, but none is made up.

use std::hash::BuildHasher;
use std::mem::{Discriminant, discriminant};

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::goal::{Goal, Ids, Place};
use super::solver::tick;
use crate::{Budget, Id, IdSet, Node, Stop};

/// Refinement can take as many rounds as there are variables, which would dwarf the solver's work.
const MOST_ROUNDS: usize = 16;

/// A colour for each formula. No symmetry of interest changes a colour.
#[derive(Clone)]
pub(super) struct Colours(Vec<u64>);

impl Colours {
    /// Sets `id` apart from the formulas that do not get the same `mark`.
    pub(super) fn mark(&mut self, id: Id, mark: u64) {
        self.0[id.index()] = mix(self.of(id), mark);
    }

    fn of(&self, id: Id) -> u64 {
        self.0[id.index()]
    }

    /// Groups formulas by colour, in the order of the colours.
    fn classes(&self, mut ids: Vec<Id>) -> Vec<Ids> {
        ids.sort_by_key(|&id| self.of(id));
        let classes = ids.chunk_by(|&a, &b| self.of(a) == self.of(b));
        classes.map(Ids::from_slice).collect()
    }
}

/// Colours are summed, so they must be far from linear in each other.
fn mix(colour: u64, with: u64) -> u64 {
    let hash = FxBuildHasher.hash_one((colour, with, 1u8));
    FxBuildHasher.hash_one(hash ^ hash >> 32)
}

/// The image of each formula under a symmetry.
pub(super) type Symmetry = Vec<Id>;

/// The goal, with each nest of ∧ or of ∨ as one vertex.
pub(super) struct Graph<'a> {
    goal: &'a Goal<'a>,
    vars: Vec<Id>,
    /// The compound formulas with their operands, parts before wholes.
    vertices: Vec<(Id, Ids)>,
    /// One formula for each connective and list of operands.
    table: FxHashMap<(Discriminant<Node>, Ids), Id>,
    /// For each formula, the one in the table that differs from it only in the order of operands.
    normal: Vec<Id>,
}

impl<'a> Graph<'a> {
    /// About how many bytes the graph and its colours take for each formula.
    pub(super) const BYTES: usize = 200;

    pub(super) fn new(goal: &'a Goal<'a>) -> Self {
        let mut graph = Graph {
            goal,
            vars: Vec::new(),
            vertices: Vec::new(),
            table: FxHashMap::default(),
            normal: goal.terms.ids().collect(),
        };
        for id in goal.terms.ids() {
            match (goal.role(id).place, goal.terms[id]) {
                (Place::Absent | Place::Nested, _) | (_, Node::False) => {}
                (_, Node::Var(_)) => graph.vars.push(id),
                _ => {
                    let operands = goal.operands(id);
                    let key = graph.key(id, &operands, &graph.normal);
                    graph.normal[id.index()] = *graph.table.entry(key).or_insert(id);
                    graph.vertices.push((id, operands));
                }
            }
        }
        graph
    }

    fn key(&self, id: Id, operands: &[Id], images: &[Id]) -> (Discriminant<Node>, Ids) {
        let node = self.goal.terms[id];
        let mut operands: Ids = operands.iter().map(|part| images[part.index()]).collect();
        if !matches!(node, Node::Imp(..)) {
            operands.sort_unstable();
        }
        (discriminant(&node), operands)
    }

    /// Colours that tell apart the connectives, Θ and Γ. Marks from 2 upwards are free.
    pub(super) fn colours(&self) -> Colours {
        let nodes = self.goal.terms.nodes().iter();
        let mut colours = Colours(
            nodes
                .map(|n| FxBuildHasher.hash_one(discriminant(n)))
                .collect(),
        );
        self.goal.theta.iter().for_each(|id| colours.mark(id, 0));
        self.goal.gamma.iter().for_each(|&id| colours.mark(id, 1));
        colours
    }

    /// Mixes each colour with those of its neighbours, until that splits no class of variables.
    /// False if that takes too long.
    pub(super) fn refine(&self, colours: &mut Colours, budget: &mut Budget) -> Result<bool, Stop> {
        let side = |id: Id, position: usize| match self.goal.terms[id] {
            Node::Imp(..) => position as u64,
            _ => 0,
        };
        let mut classes = self.classes(colours).len();
        for _ in 0..MOST_ROUNDS {
            tick(budget)?;
            for (id, operands) in &self.vertices {
                let parts = operands.iter().enumerate();
                let parts = parts.map(|(i, &part)| mix(colours.of(part), side(*id, i)));
                colours.mark(*id, parts.fold(0, u64::wrapping_add));
            }
            let mut wholes = vec![0u64; colours.0.len()];
            for (id, operands) in self.vertices.iter().rev() {
                colours.mark(*id, wholes[id.index()]);
                for (i, part) in operands.iter().enumerate() {
                    let sum = &mut wholes[part.index()];
                    *sum = sum.wrapping_add(mix(colours.of(*id), side(*id, i)));
                }
            }
            self.vars
                .iter()
                .for_each(|&id| colours.mark(id, wholes[id.index()]));
            if std::mem::replace(&mut classes, self.classes(colours).len()) == classes {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The variables and K-formulas, grouped by colour.
    pub(super) fn atoms(&self, colours: &Colours) -> Vec<Ids> {
        let is_atom = |&id: &Id| matches!(self.goal.terms[id], Node::Var(_) | Node::K(_));
        colours.classes(self.goal.named().filter(is_atom).collect())
    }

    fn classes(&self, colours: &Colours) -> Vec<Ids> {
        colours.classes(self.vars.clone())
    }

    /// A symmetry that takes `from` to `to`, and keeps the refined `colours`.
    pub(super) fn symmetry(
        &self,
        colours: &Colours,
        from: Id,
        to: Id,
        budget: &mut Budget,
    ) -> Result<Option<Symmetry>, Stop> {
        let (mut source, mut target) = (colours.clone(), colours.clone());
        let mut pairs = vec![(from, to)];
        let mut images: Symmetry = self.goal.terms.ids().collect();
        while !pairs.is_empty() {
            for (mark, (from, to)) in (2..).zip(pairs.drain(..)) {
                source.mark(from, mark);
                target.mark(to, mark);
            }
            if !self.refine(&mut source, budget)? || !self.refine(&mut target, budget)? {
                return Ok(None);
            }
            let (sources, targets) = (self.classes(&source), self.classes(&target));
            let mut undecided = None;
            for (from, to) in sources.iter().zip(&targets) {
                if from.len() != to.len() || source.of(from[0]) != target.of(to[0]) {
                    return Ok(None);
                }
                images[from[0].index()] = to[0];
                if from.len() > 1 {
                    undecided = Some((from[0], to[0]));
                    // Most symmetries move little: guess that what can stay in place does.
                    let stay = from.iter().filter(|&&id| source.of(id) == target.of(id));
                    pairs.extend(stay.map(|&id| (id, id)));
                }
            }
            if pairs.is_empty() {
                pairs.extend(undecided);
            }
        }
        Ok(self.extend(images))
    }

    /// Extends a renaming of the variables to all formulas, if it is a symmetry.
    fn extend(&self, mut images: Symmetry) -> Option<Symmetry> {
        for (id, operands) in &self.vertices {
            images[id.index()] = *self.table.get(&self.key(*id, operands, &images))?;
        }
        let keeps = |set: &[Id]| {
            let under = |map: &[Id]| set.iter().map(|id| map[id.index()]).collect::<IdSet>();
            under(&images) == under(&self.normal)
        };
        let theta: Ids = self.goal.theta.iter().collect();
        (keeps(&theta) && keeps(&self.goal.gamma)).then_some(images)
    }

    /// The variables that `symmetry` moves, with their images.
    pub(super) fn renaming(&self, symmetry: &Symmetry) -> Vec<(Id, Id)> {
        let pairs = self.vars.iter().map(|&id| (id, symmetry[id.index()]));
        pairs.filter(|(from, to)| from != to).collect()
    }
}
