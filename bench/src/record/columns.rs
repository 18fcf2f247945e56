//! The CSV's columns, and the escape that keeps a cell from being a spreadsheet formula.

use std::borrow::Cow;

/// The columns that open every row.
pub(crate) const PROBLEM: [&str; 10] = [
    "index", "name", "logic", "formula", "size", "vars", "expected", "verdict", "status", "problem",
];

/// Then come these for each engine, after its name and `_`.
pub(crate) const ENGINE: [&str; 6] = [
    "verdict",
    "ns",
    "steps",
    "depth",
    "model_depth",
    "model_worlds",
];

/// The last column.
pub(crate) const MINIMAL_DEPTH: &str = "minimal_depth";

/// The header of a run with these engines, with its line end.
pub(crate) fn header(engines: &[String]) -> String {
    let mut names = PROBLEM.map(String::from).to_vec();
    for engine in engines {
        names.extend(ENGINE.map(|column| format!("{engine}_{column}")));
    }
    names.push(MINIMAL_DEPTH.into());
    names.join(",") + "\n"
}

/// Text that already looks escaped is escaped again, so that [`unescape`] is exact.
fn needs_escape(text: &str) -> bool {
    text.trim_start_matches(['\'', ' '])
        .starts_with(['=', '+', '-', '@', '\t', '\r', '\n'])
}

/// Puts `'` before text that a spreadsheet would evaluate.
pub(crate) fn escape(text: &str) -> Cow<'_, str> {
    if needs_escape(text) {
        format!("'{text}").into()
    } else {
        text.into()
    }
}

/// The inverse of [`escape`].
pub(crate) fn unescape(cell: &str) -> &str {
    let text = cell.strip_prefix('\'');
    text.filter(|text| needs_escape(text)).unwrap_or(cell)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escaped_text_is_no_formula_and_reads_back() {
        for text in ["=1+1", "+a", "-a", "@a", "\t=a", " =a", "'=a", "''-a"] {
            assert_eq!(escape(text), format!("'{text}"));
            assert_eq!(unescape(&escape(text)), text);
        }
        for text in ["", "'", "'a", "a=b", "~p -> q"] {
            assert_eq!(escape(text), text);
            assert_eq!(unescape(text), text);
        }
    }
}
