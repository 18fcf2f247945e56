//! The rule of symmetry.
//!
//! Let σ rename variables, and map the goal's Θ and Γ into themselves. Take a model of
//! these hypotheses, and force p wherever σp was forced. That is again a model of them, so an
//! earlier clause holds in it; which is to say that its image under σ holds in the first.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{ClauseError, require};
use crate::stack::deeper;
use crate::{Clause, Id, IdSet, Node, Sequent, Terms};

/// A formula up to the order, grouping and repetition of the operands of ∧ and ∨.
/// Its parts are numbers of shapes.
#[derive(PartialEq, Eq, Hash)]
enum Shape {
    Atom(Id),
    And(Vec<usize>),
    Or(Vec<usize>),
    Imp(usize, usize),
    K(usize),
}

pub(super) struct Renamer<'a> {
    terms: &'a Terms,
    renamings: &'a [Vec<(Id, Id)>],
    shapes: FxHashMap<Shape, usize>,
    /// The shape of each formula under each renaming. `None` renames nothing.
    images: FxHashMap<(Option<usize>, Id), usize>,
    /// The renamings that are known to keep the hypotheses.
    accepted: FxHashSet<usize>,
}

impl<'a> Renamer<'a> {
    pub(super) fn new(terms: &'a Terms, renamings: &'a [Vec<(Id, Id)>]) -> Self {
        Renamer {
            terms,
            renamings,
            shapes: FxHashMap::default(),
            images: FxHashMap::default(),
            accepted: FxHashSet::default(),
        }
    }

    /// Checks that the renaming at position `sigma` takes `earlier` to `clause`.
    pub(super) fn check(
        &mut self,
        sigma: usize,
        goal: &Sequent,
        earlier: &Clause,
        clause: &Clause,
    ) -> Result<(), ClauseError> {
        if self.accepted.insert(sigma) {
            self.accept(sigma, goal)?;
        }
        let image = earlier.e == clause.e
            && self.maps_into(sigma, &earlier.gamma, &clause.gamma)
            && self.maps_into(sigma, &earlier.delta, &clause.delta);
        require(image, ClauseError::Image)
    }

    fn accept(&mut self, sigma: usize, goal: &Sequent) -> Result<(), ClauseError> {
        let is_var = |id: Id| matches!(self.terms.nodes().get(id.index()), Some(Node::Var(_)));
        for &(from, to) in self.renamings.get(sigma).ok_or(ClauseError::Reference)? {
            require(is_var(from) && is_var(to), ClauseError::Renaming)?;
            let shape = self.shape(None, to);
            let twice = self.images.insert((Some(sigma), from), shape).is_some();
            require(!twice, ClauseError::Renaming)?;
        }
        let keeps = self.maps_into(sigma, &goal.theta, &goal.theta)
            && self.maps_into(sigma, &goal.gamma, &goal.gamma);
        require(keeps, ClauseError::Hypotheses)
    }

    fn maps_into(&mut self, sigma: usize, from: &IdSet, to: &IdSet) -> bool {
        let to: BTreeSet<_> = to.iter().map(|id| self.shape(None, id)).collect();
        from.iter()
            .all(|id| to.contains(&self.shape(Some(sigma), id)))
    }

    fn shape(&mut self, sigma: Option<usize>, id: Id) -> usize {
        if let Some(&known) = self.images.get(&(sigma, id)) {
            return known;
        }
        let shape = deeper(|| match self.terms[id] {
            Node::False | Node::Var(_) => Shape::Atom(id),
            Node::And(..) => Shape::And(self.operands(sigma, id)),
            Node::Or(..) => Shape::Or(self.operands(sigma, id)),
            Node::Imp(a, b) => Shape::Imp(self.shape(sigma, a), self.shape(sigma, b)),
            Node::K(a) => Shape::K(self.shape(sigma, a)),
        });
        let fresh = self.shapes.len();
        let number = *self.shapes.entry(shape).or_insert(fresh);
        self.images.insert((sigma, id), number);
        number
    }

    /// The shapes of the operands of a nest of ∧, or of ∨, as a sorted set.
    fn operands(&mut self, sigma: Option<usize>, nest: Id) -> Vec<usize> {
        let terms = self.terms;
        let connective = |id: Id| std::mem::discriminant(&terms[id]);
        let (mut operands, mut seen) = (Vec::new(), FxHashSet::default());
        let mut open: Vec<Id> = terms[nest].parts().collect();
        while let Some(id) = open.pop() {
            if connective(id) != connective(nest) {
                operands.push(self.shape(sigma, id));
            } else if seen.insert(id) {
                open.extend(terms[id].parts());
            }
        }
        operands.sort_unstable();
        operands.dedup();
        operands
    }
}
