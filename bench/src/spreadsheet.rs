//! The escape that keeps a cell of text from being a spreadsheet formula.

use std::borrow::Cow;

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
