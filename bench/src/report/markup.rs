//! Users' text, made safe for the formats that reports and pictures are written in.

use std::fmt::Write;

/// Defines `\lielfit{box}`, which shrinks a box that would leave the page, if graphicx is loaded.
pub(crate) const LATEX_FIT: &str = r"\providecommand{\lielfit}[1]{{\sbox0{#1}\ifdefined\resizebox
  \ifdim\wd0>\linewidth\sbox0{\resizebox{\linewidth}{!}{\usebox0}}\fi
  \ifdim\dimexpr\ht0+\dp0>.8\textheight\sbox0{\resizebox*{!}{.8\textheight}{\usebox0}}\fi
  \fi\usebox0}}
";

/// LaTeX for `\input`, or else a whole document.
pub(crate) fn latex_file(packages: &str, body: &str, standalone: bool) -> String {
    let packages = format!("\\usepackage{{{packages}}}");
    if !standalone {
        return format!("% Needs {packages}\n{body}");
    }
    format!(
        "\\documentclass[a4paper]{{article}}\n\\usepackage[margin=25mm]{{geometry}}\n{packages}\n\
         \\begin{{document}}\n{body}\\end{{document}}\n"
    )
}

/// Text for LaTeX's text mode, in ASCII, with no package and in any font encoding. A character
/// that pdflatex may have no glyph for is written as its code point.
pub(crate) fn latex(text: &str) -> String {
    let mut out = String::new();
    let mut chars = text.chars().peekable();
    while let Some(c) = chars.next() {
        match c {
            '#' | '$' | '%' | '&' | '_' => out.extend(['\\', c]),
            // The roman font has other glyphs in these places, or makes them curl.
            '"' | '\\' | '^' | '{' | '}' | '~' | '<' | '>' | '|' => {
                let _ = write!(out, "\\texttt{{\\char{}}}", c as u32);
            }
            // Braces keep these out of the optional arguments of `\\` and the table rules.
            '[' | '*' | '`' => out.extend(['{', c, '}']),
            '-' | '\'' | ',' if chars.peek() == Some(&c) => out.extend([c, '{', '}']),
            ' '..='~' => out.push(c),
            _ => match latex_sign(c) {
                Some(sign) => out.push_str(&sign),
                None => drop(write!(out, "{{[U+{:04X}]}}", c as u32)),
            },
        }
    }
    out
}

/// The same for a paragraph, in which a word may be broken after about `longest` letters.
pub(crate) fn latex_broken(text: &str, longest: usize) -> String {
    let (mut out, mut start, mut letters) = (String::new(), 0, 0);
    for (at, c) in text.char_indices() {
        let width = match c {
            'A'..='Z' | 'm' | 'w' => 2,
            ' '..='~' => 1,
            _ => latex_sign(c).map_or(10, |_| 2),
        };
        letters = if c == ' ' { 0 } else { letters + width };
        if letters > longest {
            out += &(latex(&text[start..at]) + "\\allowbreak{}");
            (start, letters) = (at, width);
        }
    }
    out + &latex(&text[start..])
}

fn latex_sign(c: char) -> Option<String> {
    const MATH: &str = "µ\\mu ≤\\leq ≥\\geq ×\\times ⁻{}^- †{}^\\dagger ₁{}_1 ₂{}_2 →\\to ∧\\land \
        ∨\\lor ¬\\neg ⊥\\bot ↔\\leftrightarrow Γ\\Gamma Δ\\Delta Θ\\Theta α\\alpha β\\beta \
        γ\\gamma δ\\delta λ\\lambda μ\\mu π\\pi σ\\sigma φ\\varphi χ\\chi ψ\\psi ω\\omega";
    const TEXT: &str = "–-- —--- …\\dots ß\\ss ø\\o Ø\\O æ\\ae å\\aa Å\\AA ł\\l Ł\\L ç\\c{c} š\\v{s} \
        č\\v{c} ž\\v{z}";
    const ACCENTS: [(char, &str, &str); 5] = [
        ('\'', "áéíóúýćńśÁÉÍÓÚ", "aeiouycnsAEIOU"),
        ('`', "àèìòùÀÈ", "aeiouAE"),
        ('^', "âêîôû", "aeiou"),
        ('"', "äëïöüÄÖÜ", "aeiouAOU"),
        ('~', "ãñõ", "ano"),
    ];
    let find = |table: &'static str| table.split(' ').find_map(|entry| entry.strip_prefix(c));
    let accented = |&(accent, letters, plain): &(char, &str, &str)| {
        let (_, plain) = letters.chars().zip(plain.chars()).find(|&(l, _)| l == c)?;
        Some(format!("\\{accent}{{{plain}}}"))
    };
    (find(MATH).map(|math| format!("\\ensuremath{{{math}}}")))
        .or_else(|| find(TEXT).map(|text| format!("{{{text}}}")))
        .or_else(|| ACCENTS.iter().find_map(accented))
}

/// Text for HTML or SVG, in an element or in a quoted attribute.
pub(crate) fn xml(text: &str) -> String {
    let entities = [
        ("&", "&amp;"),
        ("<", "&lt;"),
        (">", "&gt;"),
        ("\"", "&quot;"),
    ];
    let replace = |text: String, &(sign, entity)| text.replace(sign, entity);
    entities.iter().fold(text.to_owned(), replace)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn latex_is_ascii_without_live_signs() {
        assert_eq!(latex("a_b%c&d"), r"a\_b\%c\&d");
        assert_eq!(latex(r"\x--[1]"), r"\texttt{\char92}x-{}-{[}1]");
        assert_eq!(
            latex("Gödel µ 日"),
            r#"G\"{o}del \ensuremath{\mu} {[U+65E5]}"#
        );
    }
}
