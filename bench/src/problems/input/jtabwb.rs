//! JTabWb problems: a header, then one formula over any number of lines.
//!
//! Its syntax is ours but for `#`, which is K, and for names, which may begin with K.
//! So a problem is respelled, and goes through the ordinary parser.

use std::ops::Range;

use liel_engine::{Formula, Logic, Verdict};

use super::error::shown;
use super::text::is_blank;
use super::{Collection, Fault, InputError, Passage, Text, header, name_of};

pub fn read(text: Text, problems: &mut Collection) -> Result<(), InputError> {
    let path = text.path().to_owned();
    let whole = text.whole()?;
    let name = name_of(&path);
    for (line, range) in sections(&whole) {
        let passage = Passage::new(&path, line, &whole[range]);
        match problem(&passage, problems.logic()) {
            Ok((formula, expected, assumed)) => {
                if assumed && problems.first_assumption() {
                    problems.notes.add(format_args!(
                        "{}: `unprovable` is taken to hold in IEL, as the header names no logic; \
                         problems written for iCK4 need `--logic iel-`",
                        shown(&path)
                    ));
                }
                problems.push(&name, &formula, expected);
            }
            Err(error) => problems.skip(error)?,
        }
    }
    Ok(())
}

/// The first line and the bytes of each problem: a header after a formula begins another.
fn sections(text: &str) -> Vec<(u64, Range<usize>)> {
    let mut sections = Vec::new();
    let (mut first, mut range, mut has_formula) = (1, 0..0, false);
    for (number, line) in (1..).zip(text.split_inclusive('\n')) {
        if has_formula && header::names_problem(line) {
            sections.push((first, range.clone()));
            (first, range.start, has_formula) = (number, range.end, false);
        }
        has_formula |= line.trim_start_matches(is_blank).starts_with(|c| c != '%');
        range.end += line.len();
    }
    sections.push((first, range));
    sections
}

/// The formula, its status in `logic`, and whether that status may be meant for a weaker logic.
fn problem(
    passage: &Passage<'_>,
    logic: Logic,
) -> Result<(String, Option<Verdict>, bool), InputError> {
    let formula = respelled(passage, logic)?;
    let status = header::value(passage, "Status", header::verdict)?;
    let stated = header::value(passage, "Logic", header::logic)?;
    let assumed = (status, stated, logic) == (Some(Verdict::Invalid), None, Logic::Iel);
    let expected = status.and_then(|v| header::carry(v, stated.unwrap_or(logic), logic, &formula));
    let assumed = assumed && header::is_modal(&formula);
    Ok((formula, expected, assumed))
}

/// The problem's formula in our syntax, checked.
fn respelled(passage: &Passage<'_>, logic: Logic) -> Result<String, InputError> {
    let mut formula = String::new();
    // Pairs of offsets, ours and the file's, from which on the two texts run alike.
    let mut anchors = vec![(0, 0)];
    let mut rest = passage.text;
    while let Some(first) = rest.chars().next() {
        let offset = passage.text.len() - rest.len();
        let length = match first {
            '%' => rest.find('\n'),
            _ if is_name(first) => rest.find(|c| !is_name(c)),
            _ => Some(first.len_utf8()),
        };
        let piece;
        (piece, rest) = rest.split_at(length.unwrap_or(rest.len()));
        match first {
            '!' => return Err(passage.error(offset, Fault::Diamond)),
            '%' => {}
            '#' => formula += "□",
            'K' => formula.extend(["'", piece, "'"]),
            _ => {
                formula += piece;
                continue;
            }
        }
        anchors.push((formula.len(), offset + piece.len()));
    }
    let Err(error) = Formula::validate(formula.trim_end(), logic) else {
        return Ok(formula.trim().to_owned());
    };
    let (ours, theirs) = anchors[anchors.partition_point(|&(ours, _)| ours <= error.offset()) - 1];
    Err(passage.error(theirs + error.offset() - ours, error))
}

fn is_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}
