//! Formulas in Polish notation, in which the profiles draft them.
//!
//! A draft is a flat list, so that a rejected one costs no hashing, substitution is splicing,
//! and a pass from right to left replaces recursion.

use liel_kernel::{Formula, Id, Node, Terms};
use smallvec::SmallVec;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Token {
    False,
    Var(u16),
    K,
    Not,
    And,
    Or,
    Imp,
}

impl Token {
    pub fn arity(self) -> usize {
        match self {
            Token::False | Token::Var(_) => 0,
            Token::K | Token::Not => 1,
            Token::And | Token::Or | Token::Imp => 2,
        }
    }
}

/// The number of connectives.
pub(crate) fn size(draft: &[Token]) -> u32 {
    draft.iter().filter(|token| token.arity() > 0).count() as u32
}

/// Where the subformula that begins at `start` ends.
pub(crate) fn end(draft: &[Token], start: usize) -> usize {
    let (mut end, mut missing) = (start, 1);
    while missing > 0 {
        missing = missing + draft[end].arity() - 1;
        end += 1;
    }
    end
}

/// For each token, whether the subformula that it begins is positive: whether weakening it
/// weakens the whole.
pub(crate) fn signs(draft: &[Token]) -> impl Iterator<Item = bool> {
    let mut pending = Vec::with_capacity(16);
    draft.iter().map(move |token| {
        let sign = pending.pop().unwrap_or(true);
        match token {
            Token::False | Token::Var(_) => {}
            Token::K => pending.push(sign),
            Token::Not => pending.push(!sign),
            Token::And | Token::Or => pending.extend([sign, sign]),
            Token::Imp => pending.extend([sign, !sign]),
        }
        sign
    })
}

/// Computes a value from the leaves up. `step` gets a token and the values of its parts; those
/// that it lacks are arbitrary.
#[inline]
pub(crate) fn fold<T: Copy + Default>(
    draft: &[Token],
    mut step: impl FnMut(Token, T, T) -> T,
) -> T {
    let (mut small, mut large) = ([T::default(); 64], Vec::new());
    let stack = if draft.len() + 2 <= small.len() {
        &mut small[..]
    } else {
        large.resize(draft.len() + 2, T::default());
        &mut large[..]
    };
    let mut top = 1;
    for &token in draft.iter().rev() {
        let value = step(token, stack[top], stack[top - 1]);
        top = top + 1 - token.arity();
        stack[top] = value;
    }
    stack[top]
}

/// Adds the formula that a draft spells to `terms`, parts first and from left to right, with
/// `var` for its variables.
#[inline]
pub(crate) fn add(
    terms: &mut Terms,
    draft: &[Token],
    mut var: impl FnMut(&mut Terms, u16) -> Id,
) -> Id {
    // The connectives that wait for a part, each with its left part once that is made.
    let mut open = SmallVec::<[(Token, Option<Id>); 32]>::new();
    for &token in draft {
        let mut part = match token {
            Token::False => Id::FALSE,
            Token::Var(v) => var(terms, v),
            _ => {
                open.push((token, None));
                continue;
            }
        };
        loop {
            part = match open.last_mut() {
                None => return part,
                Some((Token::K, _)) => terms.k(part),
                Some((Token::Not, _)) => terms.not(part),
                Some((Token::And, Some(left))) => terms.and(*left, part),
                Some((Token::Or, Some(left))) => terms.or(*left, part),
                Some((_, Some(left))) => terms.imp(*left, part),
                Some((_, left)) => break *left = Some(part),
            };
            open.pop();
        }
    }
    unreachable!("a draft is a whole formula")
}

/// The formula that a draft spells, over the variables `names`.
pub(crate) fn formula(draft: &[Token], names: &[String]) -> Formula {
    let mut terms = Terms::with_capacity(draft.len() + 1);
    let mut vars = SmallVec::<[Option<Id>; 8]>::from_elem(None, names.len());
    add(&mut terms, draft, |terms, v| {
        *vars[usize::from(v)].get_or_insert_with(|| terms.var(&names[usize::from(v)]))
    });
    Formula::from_postorder(terms)
}

/// The draft of a small formula.
pub(crate) fn spell(formula: &Formula) -> Vec<Token> {
    let (mut draft, mut pending) = (Vec::new(), vec![formula.root()]);
    while let Some(id) = pending.pop() {
        let node = formula.terms()[id];
        let token = match node {
            Node::False => Token::False,
            Node::Var(v) => Token::Var(v as u16),
            Node::K(_) => Token::K,
            Node::Imp(_, Id::FALSE) => Token::Not,
            Node::And(..) => Token::And,
            Node::Or(..) => Token::Or,
            Node::Imp(..) => Token::Imp,
        };
        draft.push(token);
        pending.extend(node.parts().rev().skip(usize::from(token == Token::Not)));
    }
    draft
}
