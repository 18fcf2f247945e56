//! The trees that the procedures return: proofs, refutations and structures.

use crate::stack::deeper;
use crate::{Derivation, Id, Step};

/// A labelled tree that knows its measures.
pub(crate) struct Tree<T> {
    pub(crate) label: T,
    pub(super) children: Vec<Tree<T>>,
    /// The number of edges on the longest branch.
    pub(crate) height: u64,
    pub(super) nodes: usize,
    /// About how much memory it takes.
    pub(super) bytes: usize,
}

impl<T> Tree<T> {
    pub(super) fn new(label: T, children: Vec<Tree<T>>) -> Self {
        Tree {
            label,
            height: children.iter().map(|c| c.height + 1).max().unwrap_or(0),
            nodes: 1 + children.iter().map(|c| c.nodes).sum::<usize>(),
            bytes: size_of::<Self>() + children.iter().map(|c| c.bytes).sum::<usize>(),
            children,
        }
    }

    /// The same tree, with the memory of so many formulas in its root's label counted.
    pub(super) fn holding(mut self, formulas: usize) -> Self {
        self.bytes += formulas * size_of::<Id>();
        self
    }

    /// Computes a value for each node from its label and its children's values.
    pub(super) fn fold<U>(&self, f: &mut impl FnMut(&T, Vec<U>) -> U) -> U {
        let children = deeper(|| self.children.iter().map(|c| c.fold(f)).collect());
        f(&self.label, children)
    }

    /// The derivation with one step for each node.
    pub(super) fn derivation<R>(&self, step: impl Fn(&T, &[usize]) -> Step<R>) -> Derivation<R> {
        let mut derivation = Derivation::new();
        self.fold(&mut |label, premises| derivation.push(step(label, &premises)));
        derivation
    }
}

impl<T> Drop for Tree<T> {
    /// The derived drop would overflow the stack on a tall tree.
    fn drop(&mut self) {
        if !self.children.is_empty() {
            deeper(|| self.children.clear());
        }
    }
}
