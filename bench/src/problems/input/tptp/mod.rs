//! Propositional TPTP problems in `fof` and `cnf`.
//!
//! A problem is the formula `premises -> conjectures`, each side a conjunction. With no conjecture
//! it asks whether the premises are contradictory.

mod formula;
mod lex;
mod statement;

use liel_engine::{Formula, Id, Notation, Terms};

use super::tptp_fault::TptpFault;
use super::{Collection, Fault, InputError, Passage, Text, header, name_of};
use crate::problems::export;
use lex::Lexer;
use statement::{Reader, Statement};

pub fn read(text: Text, problems: &mut Collection) -> Result<(), InputError> {
    let path = text.path().to_owned();
    let whole = text.whole()?;
    let mut lexer = Lexer::new(Passage::new(&path, 1, &whole))?;
    let (mut start, mut line) = (0, 1);
    loop {
        let mut reader = Reader::new(problems.notes.clone());
        let mut statements = Vec::new();
        let (mut end, mut has_conjecture) = (whole.len(), false);
        // A header after a conjecture begins another problem, as `liel gen` writes them.
        while end == whole.len() && (statements.is_empty() || !lexer.token.is_empty()) {
            let before = lexer.offset;
            let next = reader.next(&mut lexer, &path)?;
            has_conjecture |= next.iter().any(|statement| statement.is_conjecture);
            statements.extend(next);
            if has_conjecture && lexer.last_header > before && !lexer.token.is_empty() {
                end = lexer.last_header;
            }
        }
        let passage = Passage::new(&path, line, &whole[start..end]);
        let expected = header::value(&passage, "Status (intuit.)", header::verdict)?;
        let formula = as_text(&mut reader.terms, &statements, problems)
            .map_err(|fault| InputError::on_line(&path, line, fault))?;
        problems.push(&name_of(&path), &formula, expected);
        if end == whole.len() {
            return Ok(());
        }
        (start, line) = (end, line + passage.text.matches('\n').count() as u64);
    }
}

/// The problem as one formula in our syntax, checked.
fn as_text(
    terms: &mut Terms,
    statements: &[Statement],
    problems: &Collection,
) -> Result<String, Fault> {
    let [premises, goal] = [false, true].map(|side| {
        let formulas = statements.iter().filter(|s| s.is_conjecture == side);
        formulas.map(|s| s.formula).reduce(|a, b| terms.and(a, b))
    });
    let goal = goal.unwrap_or(Id::FALSE);
    let root = premises.map_or(goal, |premises| terms.imp(premises, goal));
    let text = export::capped(terms, root, &Notation::ASCII).map_err(|_| Fault::TooLong)?;
    Formula::validate(&text, problems.logic())?;
    Ok(text)
}
