//! Lists of one formula a line.

use liel_engine::{Formula, Logic};
use rayon::prelude::*;

use super::error::shown;
use super::text::is_blank;
use super::{Collection, Fault, InputError, Passage, Text, name_of};

enum Line<'a> {
    Blank,
    Formula(&'a str),
    /// Such as `# p -> p`: taken for a comment, though JTabWb would read a formula.
    Doubtful,
    Bad(InputError),
}

pub fn read(mut text: Text, problems: &mut Collection) -> Result<(), InputError> {
    let (path, logic) = (text.path().to_owned(), problems.logic());
    let name = name_of(&path);
    let mut next_line = 1;
    let mut doubtful = Vec::new();
    while !text.peek()?.is_empty() {
        let block = text.block()?;
        let lines: Vec<(u64, &str)> = (next_line..).zip(block.lines()).collect();
        let read: Vec<Line<'_>> = (lines.par_iter().with_min_len(256))
            .map(|&(number, line)| read_line(Passage::new(&path, number, line), logic))
            .collect();
        for line in read {
            match line {
                Line::Blank => {}
                Line::Formula(formula) => problems.push(&name, formula, None),
                Line::Doubtful => doubtful.push(next_line),
                Line::Bad(error) => problems.skip(error)?,
            }
            next_line += 1;
        }
    }
    if let Some(first) = doubtful.first() {
        problems.notes.add(format_args!(
            "{}:{first}: read as a comment, not as a formula with `#` for K ({} in this file)",
            shown(&path),
            doubtful.len()
        ));
    }
    Ok(())
}

fn read_line(passage: Passage<'_>, logic: Logic) -> Line<'_> {
    let line = passage.text.trim_start_matches(is_blank);
    if line.is_empty() || line.starts_with('%') {
        return Line::Blank;
    }
    if let Some(body) = line.strip_prefix('#') {
        return if !could_be_boxed(line) {
            Line::Blank
        } else if body.trim_start_matches('#').starts_with(is_blank) {
            Line::Doubtful
        } else {
            let hash = passage.text.len() - line.len();
            Line::Bad(passage.error(hash, Fault::CommentOrFormula))
        };
    }
    match without_comment(passage.text, logic) {
        Ok(formula) => Line::Formula(formula.trim_matches(is_blank)),
        Err(error) => Line::Bad(passage.syntax_error(error)),
    }
}

/// A comment begins at a `%` or `#` that cannot continue the formula.
fn without_comment(line: &str, logic: Logic) -> Result<&str, liel_engine::SyntaxError> {
    let Err(error) = Formula::validate(line, logic) else {
        return Ok(line);
    };
    let (formula, rest) = line.split_at(error.offset());
    let comment = rest.starts_with('%') || (rest.starts_with('#') && formula.ends_with(is_blank));
    if comment && Formula::validate(formula, logic).is_ok() {
        return Ok(formula);
    }
    Err(error)
}

/// Whether the line is a formula if `#` is K. A lone word, as in `# axioms`, is a heading.
fn could_be_boxed(line: &str) -> bool {
    let body = line
        .trim_start_matches(|c| c == '#' || is_blank(c))
        .trim_end();
    let is_word = body.chars().all(|c| c.is_alphanumeric() || c == '_');
    let is_heading = is_word && body.chars().filter(|c| c.is_alphabetic()).count() > 1;
    if is_heading && !body.eq_ignore_ascii_case("false") {
        return false;
    }
    // The second try finds `#p -> p # a comment`.
    [line.replace('#', " K "), body.to_owned()]
        .iter()
        .any(|reading| without_comment(reading, Logic::Iel).is_ok())
}
