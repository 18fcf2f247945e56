//! LaTeX as it is pasted from a paper, and names as LaTeX.

use std::fmt::{self, Write};
use std::ops::Range;

use super::token::{Op, Token};

/// Each letter with its command.
const GREEK: &str = "αalpha βbeta γgamma δdelta ϵepsilon εvarepsilon ζzeta ηeta θtheta ϑvartheta \
    ιiota κkappa λlambda μmu νnu ξxi πpi ρrho ϱvarrho σsigma ςvarsigma τtau υupsilon ϕphi φvarphi \
    χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega";

/// The bytes of `text` within `$…$`, `$$…$$`, `\(…\)` or `\[…\]`, if those enclose it.
pub(super) fn math(text: &str) -> Option<Range<usize>> {
    let start = text.len() - text.trim_start().len();
    let pairs = [("$$", "$$"), ("$", "$"), (r"\(", r"\)"), (r"\[", r"\]")];
    pairs.iter().find_map(|(open, close)| {
        let inner = text[start..]
            .strip_prefix(open)?
            .trim_end()
            .strip_suffix(close)?;
        Some(start + open.len()..start + open.len() + inner.len())
    })
}

/// The name of the command with which `text` begins, and what follows it.
pub(super) fn command(text: &str) -> Option<(&str, &str)> {
    let text = text.strip_prefix('\\')?;
    Some(
        match text.bytes().take_while(u8::is_ascii_alphabetic).count() {
            0 => text.split_at(text.chars().next().map_or(0, char::len_utf8)),
            letters => text.split_at(letters),
        },
    )
}

/// Whether a command only sets a space, a size or a font.
pub(super) fn is_layout(command: &str) -> bool {
    const LAYOUT: &str = ", ; : ! quad qquad xspace displaystyle ensuremath left right \
        big Big bigl bigr Bigl Bigr bigg Bigg biggl biggr bf sf rm it mathbf mathsf mathrm mathit \
        textbf textsf textrm textit text mbox operatorname mathop boldsymbol";
    command == " " || LAYOUT.split(' ').any(|layout| layout == command)
}

pub(super) fn token(command: &str) -> Option<Token> {
    Some(match command {
        "to" | "rightarrow" | "Rightarrow" | "longrightarrow" | "Longrightarrow" | "implies"
        | "supset" => Token::Infix(Op::Imp),
        "leftrightarrow" | "Leftrightarrow" | "longleftrightarrow" | "Longleftrightarrow"
        | "iff" | "equiv" => Token::Infix(Op::Iff),
        "land" | "wedge" | "&" => Token::Infix(Op::And),
        "lor" | "vee" | "/" => Token::Infix(Op::Or),
        "neg" | "lnot" | "sim" => Token::Prefix(Op::Not),
        "K" | "Box" | "square" => Token::Prefix(Op::K),
        "bot" | "perp" | "false" => Token::False,
        "top" | "true" => Token::True,
        _ => return None,
    })
}

pub(super) fn greek(command: &str) -> Option<char> {
    GREEK.split(' ').find_map(|entry| {
        let mut chars = entry.chars();
        chars.next().filter(|_| chars.as_str() == command)
    })
}

/// Writes a name for math mode, in ASCII and with no package. Different names look different.
pub(super) fn write_name(name: &str, out: &mut impl Write) -> fmt::Result {
    let (stem, primes) = name.split_at(name.trim_end_matches('\'').len());
    let (stem, index) = stem.split_at(stem.trim_end_matches(|c: char| c.is_ascii_digit()).len());
    let is_letter = stem.chars().count() == 1 && stem.starts_with(char::is_alphabetic);
    if !is_letter {
        out.write_str(r"\mathit{")?;
    }
    stem.chars().try_for_each(|c| write_char(c, out))?;
    if !is_letter {
        out.write_char('}')?;
    }
    if !index.is_empty() {
        write!(out, "_{{{index}}}")?;
    }
    out.write_str(primes)
}

fn write_char(c: char, out: &mut impl Write) -> fmt::Result {
    match (c, GREEK.split(' ').find_map(|entry| entry.strip_prefix(c))) {
        (_, Some(command)) => write!(out, "{{\\{command}}}"),
        ('a'..='z' | 'A'..='Z' | '0'..='9', _) => out.write_char(c),
        (' ', _) => out.write_str(r"\ "),
        ('_', _) => out.write_str(r"\_"),
        // The typewriter font has every ASCII sign in its place.
        ('!'..='~', _) => write!(out, "\\mbox{{\\ttfamily\\char{}}}", c as u32),
        _ => write!(out, "\\mbox{{[U+{:04X}]}}", c as u32),
    }
}
