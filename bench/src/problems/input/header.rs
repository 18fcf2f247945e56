//! The `% Key : value` headers of TPTP and JTabWb files, and what a source says of a verdict.

use liel_engine::{Formula, Logic, Verdict};

use super::error::Passage;
use super::text::is_blank;
use super::{Fault, InputError};

/// The value on this line, if it is a header line with this key.
pub fn field<'a>(line: &'a str, key: &str) -> Option<&'a str> {
    let comment = line.trim_start_matches(is_blank).strip_prefix('%')?;
    let (found, value) = comment.split_once(':')?;
    let words = found.split_whitespace().map(str::to_ascii_lowercase);
    let same = words.eq(key.split(' ').map(str::to_ascii_lowercase));
    same.then(|| value.trim())
}

/// Whether this is the line with which a problem's header opens.
pub fn names_problem(line: &str) -> bool {
    field(line, "File").or(field(line, "Formula")).is_some()
}

/// The first value that `passage` has for this key, as `read` reads it.
pub fn value<T>(
    passage: &Passage<'_>,
    key: &str,
    read: impl Fn(&str) -> Result<Option<T>, Fault>,
) -> Result<Option<T>, InputError> {
    let mut offset = 0;
    for line in passage.text.split_inclusive('\n') {
        offset += line.len();
        if let Some(value) = field(line, key) {
            let at = offset - (line.len() - line.trim_end().len()) - value.len();
            return read(value).map_err(|fault| passage.error(at, fault));
        }
    }
    Ok(None)
}

/// A verdict in the words of this program, ILTP, JTabWb or a spreadsheet.
pub fn verdict(word: &str) -> Result<Option<Verdict>, Fault> {
    match word.to_lowercase().as_str() {
        "valid" | "theorem" | "provable" | "true" | "yes" | "1" => Ok(Some(Verdict::Valid)),
        "invalid" | "not valid" | "non-theorem" | "unprovable" | "false" | "no" | "0" => {
            Ok(Some(Verdict::Invalid))
        }
        "" | "unknown" | "unsolved" | "open" | "?" | "-" | "na" | "n/a" => Ok(None),
        _ => Err(Fault::Verdict(word.chars().take(40).collect())),
    }
}

pub fn logic(word: &str) -> Result<Option<Logic>, Fault> {
    match Logic::from_name(&word.to_lowercase().replace('⁻', "-")) {
        None if !word.is_empty() => Err(Fault::Logic(word.chars().take(40).collect())),
        logic => Ok(logic),
    }
}

/// What a verdict in the logic `from` implies in the logic `to`, for a checked formula.
///
/// IEL extends IEL⁻, and both are conservative over IPC.
pub fn carry(verdict: Verdict, from: Logic, to: Logic, formula: &str) -> Option<Verdict> {
    let may_change = matches!(
        (verdict, from, to),
        (Verdict::Valid, Logic::Iel, Logic::IelMinus)
            | (Verdict::Invalid, Logic::IelMinus, Logic::Iel)
    );
    (!may_change || !is_modal(formula)).then_some(verdict)
}

pub fn is_modal(formula: &str) -> bool {
    Formula::validate(formula, Logic::Ipc).is_err()
}
