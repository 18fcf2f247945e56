//! The propositional formulas of `fof`, of which those of `cnf` are a part.
//!
//! TPTP has no precedence: `&` chains with itself, `|` with itself, and all else needs parentheses.

use liel_engine::{Formula, Id, Terms};

use super::TptpFault;
use super::lex::Lexer;
use crate::problems::input::InputError;

/// What is read of the formula within one pair of parentheses.
#[derive(Default)]
struct Level<'a> {
    /// A left operand and its connective.
    left: Option<(Id, &'a str)>,
    /// How often the next operand is negated.
    negations: usize,
}

/// Reads a formula or a sequent.
pub fn read(lexer: &mut Lexer<'_>, terms: &mut Terms) -> Result<Id, InputError> {
    let mut open = 0;
    while open < Formula::MAX_NESTING && lexer.eat("(")? {
        open += 1;
    }
    if lexer.token != "[" {
        return formula(lexer, terms, open);
    }
    let left = tuple(lexer, terms)?
        .into_iter()
        .reduce(|a, b| terms.and(a, b));
    lexer.expect("-->")?;
    let right = tuple(lexer, terms)?
        .into_iter()
        .reduce(|a, b| terms.or(a, b));
    (0..open).try_for_each(|_| lexer.expect(")"))?;
    let right = right.unwrap_or(Id::FALSE);
    Ok(left.map_or(right, |left| terms.imp(left, right)))
}

fn tuple(lexer: &mut Lexer<'_>, terms: &mut Terms) -> Result<Vec<Id>, InputError> {
    lexer.expect("[")?;
    let mut members = Vec::new();
    while !lexer.eat("]")? {
        if !members.is_empty() {
            lexer.expect(",")?;
        }
        members.push(formula(lexer, terms, 0)?);
    }
    Ok(members)
}

/// Reads a formula of which `open` parentheses are already read.
fn formula(lexer: &mut Lexer<'_>, terms: &mut Terms, open: usize) -> Result<Id, InputError> {
    let mut outer: Vec<Level<'_>> = (0..open).map(|_| Level::default()).collect();
    let mut level = Level::default();
    loop {
        if outer.len().max(level.negations) > Formula::MAX_NESTING {
            return Err(lexer.error(TptpFault::TooDeep));
        }
        if lexer.eat("~")? {
            level.negations += 1;
            continue;
        }
        if lexer.eat("(")? {
            outer.push(std::mem::take(&mut level));
            continue;
        }
        let mut right = atom(lexer, terms)?;
        loop {
            right = (0..level.negations).fold(right, |a, _| terms.not(a));
            if let Some((left, sign)) = level.left {
                right = connect(terms, left, sign, right);
            }
            let next = lexer.token;
            if matches!(next, "&" | "|" | "=>" | "<=" | "<=>" | "<~>" | "~|" | "~&") {
                let chains = |sign| sign == next && matches!(sign, "&" | "|");
                if level.left.is_some_and(|(_, sign)| !chains(sign)) {
                    return Err(lexer.error(TptpFault::Parentheses));
                }
                level.left = Some((right, lexer.advance()?));
                level.negations = 0;
                break;
            }
            let Some(enclosing) = outer.pop() else {
                return Ok(right);
            };
            if !lexer.eat(")")? {
                return Err(lexer.error(TptpFault::Expected("a connective or `)`")));
            }
            level = enclosing;
        }
    }
}

fn connect(terms: &mut Terms, a: Id, sign: &str, b: Id) -> Id {
    let positive = match sign {
        "&" | "~&" => terms.and(a, b),
        "|" | "~|" => terms.or(a, b),
        "=>" => terms.imp(a, b),
        "<=" => terms.imp(b, a),
        _ => terms.iff(a, b),
    };
    match sign.contains('~') {
        true => terms.not(positive),
        false => positive,
    }
}

fn atom(lexer: &mut Lexer<'_>, terms: &mut Terms) -> Result<Id, InputError> {
    let start = lexer.offset;
    let first_order = |lexer: &Lexer<'_>, what| lexer.error_at(start, TptpFault::FirstOrder(what));
    if lexer.eat("$false")? {
        return Ok(Id::FALSE);
    }
    if lexer.eat("$true")? {
        return Ok(terms.top());
    }
    let name = match lexer.token.chars().next() {
        Some('!' | '?') => return Err(first_order(lexer, "a quantifier")),
        Some('$' | '"' | '0'..='9') => return Err(first_order(lexer, "an interpreted symbol")),
        Some('A'..='Z') => return Err(first_order(lexer, "an upper-case term variable")),
        Some(first) if first == '\'' || first.is_alphabetic() => lexer.name()?,
        _ => return Err(lexer.error(TptpFault::Expected("a formula"))),
    };
    match lexer.token {
        "(" => Err(first_order(lexer, "a symbol with arguments")),
        "=" | "!=" => Err(first_order(lexer, "an equation")),
        _ => Ok(terms.var(&name)),
    }
}
