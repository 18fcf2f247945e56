//! Formulas in a syntax that a provers file describes.

use liel_engine::{Formula, Id, Names, Node, Notation};
use serde::{Deserialize, Serialize};

use crate::problems::export::ExportError;

/// In a sign, the places of its operands.
const OPERANDS: [&str; 2] = ["{A}", "{B}"];

/// In `var`, the number of the variable, counted from 0 or from 1.
const NUMBERS: [&str; 2] = ["{n}", "{n+1}"];

/// Changes to the signs of a syntax.
#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Signs {
    r#false: Option<String>,
    r#true: Option<String>,
    not: Option<String>,
    k: Option<String>,
    and: Option<String>,
    or: Option<String>,
    imp: Option<String>,
    iff: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    var: Option<String>,
}

#[derive(Debug, thiserror::Error)]
pub enum SignError {
    #[error("the sign `{0}` must hold {1}, or no place for an operand at all")]
    Operands(&'static str, &'static str),
    #[error("the sign `var` must hold {{n}} or {{n+1}}, so that variables differ")]
    Variable,
    #[error("the sign `false` is empty")]
    NoFalse,
}

impl Signs {
    pub fn has_k(&self) -> bool {
        self.k.is_some()
    }

    pub fn check(&self) -> Result<(), SignError> {
        let (unary, binary) = (([true, false], "{A} alone"), ([true, true], "{A} and {B}"));
        for (key, sign, (wanted, words)) in [
            ("not", &self.not, unary),
            ("k", &self.k, unary),
            ("and", &self.and, binary),
            ("or", &self.or, binary),
            ("imp", &self.imp, binary),
            ("iff", &self.iff, binary),
        ] {
            let places = OPERANDS.map(|place| sign.as_ref().is_some_and(|it| it.contains(place)));
            if places != wanted && places != [false, false] {
                return Err(SignError::Operands(key, words));
            }
        }
        match &self.var {
            Some(var) if !NUMBERS.iter().any(|it| var.contains(it)) => Err(SignError::Variable),
            _ if self.r#false.as_deref() == Some("") => Err(SignError::NoFalse),
            _ => Ok(()),
        }
    }
}

/// Writes formulas so that their reader needs no precedence.
pub struct Writer<'a> {
    notation: Notation<'a>,
    /// How variables are spelled, unless they keep their names.
    var: Option<&'a str>,
}

/// What is left to write.
enum Piece<'a> {
    Text(&'a str),
    /// The rest of a sign that has places for these operands.
    Form(&'a str, [Id; 2]),
    Operand(Id),
}

impl<'a> Writer<'a> {
    pub fn new(mut notation: Notation<'a>, signs: Option<&'a Signs>) -> Self {
        let Some(signs) = signs else {
            let var = (notation.names == Names::Numbered).then_some("p{n}");
            return Writer { notation, var };
        };
        for (sign, change) in [
            (&mut notation.bottom, &signs.r#false),
            (&mut notation.top, &signs.r#true),
            (&mut notation.not, &signs.not),
            (&mut notation.k, &signs.k),
            (&mut notation.and, &signs.and),
            (&mut notation.or, &signs.or),
            (&mut notation.imp, &signs.imp),
            (&mut notation.iff, &signs.iff),
        ] {
            *sign = change.as_deref().unwrap_or(sign);
        }
        // A name could be one of the new signs.
        let var = Some(signs.var.as_deref().unwrap_or("p{n}"));
        Writer { notation, var }
    }

    /// The name by which the prover knows a variable.
    pub fn name(&self, formula: &Formula, var: u32) -> String {
        match self.var {
            None => formula.terms().name(var).to_owned(),
            Some(spelling) => spelling
                .replace(NUMBERS[0], &var.to_string())
                .replace(NUMBERS[1], &(var + 1).to_string()),
        }
    }

    /// Every operand is an atom, a form, or in parentheses.
    pub fn write(&self, formula: &Formula) -> Result<String, ExportError> {
        let names = (0..formula.vars() as u32).map(|var| self.name(formula, var));
        let names = Vec::from_iter(names);
        let (mut text, mut pieces) = (String::new(), vec![Piece::Operand(formula.root())]);
        while let Some(piece) = pieces.pop() {
            match piece {
                Piece::Text(piece) => text += piece,
                Piece::Form(form, operands) => {
                    let places = OPERANDS.iter().zip(operands);
                    let places = places.filter_map(|(it, id)| Some((form.find(it)?, it.len(), id)));
                    let Some((at, length, operand)) = places.min() else {
                        text += form;
                        continue;
                    };
                    text += &form[..at];
                    let rest = Piece::Form(&form[at + length..], operands);
                    pieces.extend([rest, Piece::Operand(operand)]);
                }
                Piece::Operand(id) => {
                    let (sign, left, right) = self.split(formula, id, &names);
                    let Some(right) = right else {
                        text += sign;
                        continue;
                    };
                    if sign.contains(OPERANDS[0]) {
                        pieces.push(Piece::Form(sign, [left.unwrap_or(right), right]));
                        continue;
                    }
                    if id != formula.root() {
                        text += "(";
                        pieces.push(Piece::Text(")"));
                    }
                    pieces.extend([Piece::Operand(right), Piece::Text(sign)]);
                    pieces.extend(left.map(Piece::Operand));
                }
            }
            // Shared parts can make the text exponential.
            if text.len() > Formula::MAX_TEXT {
                return Err(ExportError::TooLong);
            }
        }
        Ok(text)
    }

    /// The outermost sign of `id`, with the operands to its left and to its right.
    fn split<'n>(
        &'n self,
        formula: &Formula,
        id: Id,
        names: &'n [String],
    ) -> (&'n str, Option<Id>, Option<Id>) {
        let (signs, terms) = (&self.notation, formula.terms());
        if let Some((a, b)) = terms.as_iff(id).filter(|_| !signs.iff.is_empty()) {
            return (signs.iff, Some(a), Some(b));
        }
        match terms[id] {
            Node::False => (signs.bottom, None, None),
            Node::Var(var) => (&names[var as usize], None, None),
            Node::Imp(Id::FALSE, Id::FALSE) if !signs.top.is_empty() => (signs.top, None, None),
            Node::Imp(a, Id::FALSE) if !signs.not.is_empty() => (signs.not, None, Some(a)),
            Node::K(a) => (signs.k, None, Some(a)),
            Node::And(a, b) => (signs.and, Some(a), Some(b)),
            Node::Or(a, b) => (signs.or, Some(a), Some(b)),
            Node::Imp(a, b) => (signs.imp, Some(a), Some(b)),
        }
    }
}
