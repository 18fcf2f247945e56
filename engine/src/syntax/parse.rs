//! An operator-precedence parser.

use crate::{Id, Terms};

/// Text that is no formula.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("expected {expected}")]
pub struct SyntaxError {
    offset: usize,
    expected: &'static str,
}

impl SyntaxError {
    pub(super) fn modal(offset: usize) -> Self {
        let expected = "no K in IPC";
        SyntaxError { offset, expected }
    }

    /// The byte of the text at which the fault begins.
    pub fn offset(&self) -> usize {
        self.offset
    }
}

/// An operator that waits for its right operand, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Op {
    Open,
    Iff,
    Imp,
    Or,
    And,
    Not,
    K,
}

impl Terms {
    /// Reads a formula into this table.
    pub fn parse(&mut self, text: &str) -> Result<Id, SyntaxError> {
        let fail = |rest: &str, expected| SyntaxError {
            offset: text.len() - rest.len(),
            expected,
        };
        let mut waiting: Vec<(Op, Id)> = Vec::new();
        let mut rest = text.trim_start();
        loop {
            let prefixes = [("(", Op::Open), ("~", Op::Not), ("K", Op::K)];
            if let Some((_, op)) = prefixes
                .into_iter()
                .find(|(sign, _)| rest.starts_with(sign))
            {
                waiting.push((op, Id::FALSE));
                rest = rest[1..].trim_start();
                continue;
            }
            let end = rest
                .find(|c: char| !c.is_alphanumeric() && c != '_')
                .unwrap_or(rest.len());
            let mut right = match &rest[..end] {
                "" => return Err(fail(rest, "a formula")),
                "false" => Id::FALSE,
                "true" => self.top(),
                name => self.var(name),
            };
            rest = rest[end..].trim_start();
            loop {
                let infixes = [
                    ("&", Op::And),
                    ("|", Op::Or),
                    ("->", Op::Imp),
                    ("<->", Op::Iff),
                ];
                let next = infixes.into_iter().find(|(sign, _)| rest.starts_with(sign));
                let bound = next.map_or(Op::Open, |(_, op)| op);
                while let Some((op, left)) =
                    waiting.pop_if(|(op, _)| *op > bound || (*op == bound && bound >= Op::Or))
                {
                    right = match op {
                        Op::Iff => self.iff(left, right),
                        Op::Imp => self.imp(left, right),
                        Op::Or => self.or(left, right),
                        Op::And => self.and(left, right),
                        Op::Not => self.not(right),
                        Op::K => self.k(right),
                        Op::Open => right,
                    };
                }
                if let Some((sign, op)) = next {
                    waiting.push((op, right));
                    rest = rest[sign.len()..].trim_start();
                    break;
                }
                match (waiting.pop(), rest.strip_prefix(')')) {
                    (Some(_), Some(after)) => rest = after.trim_start(),
                    (Some(_), None) => return Err(fail(rest, "a connective or `)`")),
                    (None, _) if rest.is_empty() => return Ok(right),
                    (None, _) => return Err(fail(rest, "a connective or the end")),
                }
            }
        }
    }
}
