//! Rules as they were typed. This module serves the `liel` command, and is not a stable API.
//!
//! A pattern is a formula in the rule's own table. Letters and sets alike are its variables, under
//! canonical names such as `A1` and `Γ'`, and `K Σ` is K applied to the variable `Σ`.

use crate::{Id, Logic, Node, Terms};

/// The place of Δ in [`Schema::parts`], after Θ and Γ.
pub const RIGHT: usize = 2;

/// A rule, or an axiom.
#[derive(Clone, Debug)]
pub struct Rule {
    /// The text after the dashes.
    pub name: String,
    /// The line of the dashes.
    pub line: usize,
    /// The table of the patterns.
    pub terms: Terms,
    /// The premises, from left to right.
    pub premises: Vec<Premise>,
    /// The conclusion.
    pub conclusion: Schema,
    /// The side conditions.
    pub conditions: Vec<Condition>,
    /// The letters that stand for distinct variables which the conclusion lacks.
    pub fresh: Vec<Id>,
    /// Whether the author claims that the rule is invertible.
    pub invertible: bool,
    /// Those logics of the header to which the rule belongs.
    pub logics: Vec<Logic>,
}

/// A sequent of patterns.
#[derive(Clone, Debug, Default)]
pub struct Schema {
    /// The items of Θ, Γ and Δ.
    pub parts: [Vec<Id>; 3],
    /// Whether it is an E-sequent.
    pub e: bool,
}

/// A line above the dashes.
#[derive(Clone, Debug)]
pub struct Premise {
    /// The sequent.
    pub schema: Schema,
    /// Makes it one premise for each formula of some shape.
    pub each: Option<Each>,
}

/// `for each A -> B in Γ, with Π the rest`
#[derive(Clone, Copy, Debug)]
pub struct Each {
    /// The pattern. Those of its letters that the conclusion binds keep their meaning.
    pub shape: Id,
    /// The set whose members are tried.
    pub set: Id,
    /// A name for the set's other members.
    pub rest: Option<Id>,
}

/// A side condition. A list of items stands for their union.
#[derive(Clone, Debug)]
pub enum Condition {
    /// Every member has one of the shapes.
    Only(Vec<Id>, Vec<Shape>),
    /// No member has one of the shapes.
    No(Vec<Id>, Vec<Shape>),
    /// The two share no member.
    Disjoint(Vec<Id>, Vec<Id>),
    /// The second has every member of the first.
    Subset(Vec<Id>, Vec<Id>),
    /// The instance has at least one premise.
    SomePremise,
}

/// A main connective.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// ⊥
    False,
    /// p
    Variable,
    /// A ∧ B
    And,
    /// A ∨ B
    Or,
    /// A → B
    Imp,
    /// K A
    K,
}

impl Shape {
    /// The shape of a formula.
    #[inline]
    pub fn of(node: Node) -> Shape {
        match node {
            Node::False => Shape::False,
            Node::Var(_) => Shape::Variable,
            Node::And(..) => Shape::And,
            Node::Or(..) => Shape::Or,
            Node::Imp(..) => Shape::Imp,
            Node::K(_) => Shape::K,
        }
    }

    /// What a side condition calls the formulas of this shape.
    pub fn plural(self) -> &'static str {
        match self {
            Shape::False => "false",
            Shape::Variable => "variables",
            Shape::And => "conjunctions",
            Shape::Or => "disjunctions",
            Shape::Imp => "implications",
            Shape::K => "K-formulas",
        }
    }
}

/// What a letter stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    /// `A`, `B`, `C`, `D`
    Formula,
    /// `p`, `q`
    Variable,
    /// `Γ`, `Δ`, `Θ`, `Σ`, `Π`
    Set,
}

impl Sort {
    /// The sort of a canonical name.
    pub(super) fn of(name: &str) -> Option<Sort> {
        match name.chars().next()? {
            'A'..='D' => Some(Sort::Formula),
            'p' | 'q' => Some(Sort::Variable),
            'Γ' | 'Δ' | 'Θ' | 'Σ' | 'Π' => Some(Sort::Set),
            _ => None,
        }
    }
}

/// A member of a [`Schema`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Item {
    /// A pattern for one formula.
    Formula,
    /// A set.
    Set,
    /// K before this set.
    Boxed(Id),
}

impl Rule {
    /// The sort of `id`, if it is a letter.
    pub fn sort(&self, id: Id) -> Option<Sort> {
        match self.terms[id] {
            Node::Var(var) => Sort::of(self.terms.name(var)),
            _ => None,
        }
    }

    /// What kind of item `id` is.
    pub fn item(&self, id: Id) -> Item {
        match self.terms[id] {
            Node::K(set) if self.sort(set) == Some(Sort::Set) => Item::Boxed(set),
            _ if self.sort(id) == Some(Sort::Set) => Item::Set,
            _ => Item::Formula,
        }
    }

    /// Whether the item stands for a set, as `Γ` and `K Σ` do.
    pub fn is_set(&self, id: Id) -> bool {
        self.item(id) != Item::Formula
    }

    /// The formula patterns of the conclusion in the order typed, each with its compartment.
    pub fn principal(&self) -> impl Iterator<Item = (usize, Id)> {
        let parts = self.conclusion.parts.iter().enumerate();
        let items = parts.flat_map(|(part, items)| items.iter().map(move |&id| (part, id)));
        items.filter(|&(_, id)| !self.is_set(id))
    }

    /// The premises and the conclusion.
    pub fn schemas(&self) -> impl Iterator<Item = &Schema> {
        let premises = self.premises.iter().map(|premise| &premise.schema);
        premises.chain([&self.conclusion])
    }
}
