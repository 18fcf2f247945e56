//! An operator-precedence parser.
//!
//! It adds parts before wholes and from left to right, which is the canonical order of a
//! [`Formula`].

use smallvec::SmallVec;

use super::error::{Cause, SyntaxError};
use super::lex::Lexer;
use super::name;
use super::token::{Op, Token};
use crate::{Formula, Id, Logic, Terms};

impl Terms {
    /// Reads a formula into this table. After an error the table may hold some of its parts.
    pub fn parse(&mut self, text: &str) -> Result<Id, SyntaxError> {
        Parser::new(text, Some(self)).formula(true)
    }
}

impl Formula {
    /// The most bytes that the text of a formula may have.
    pub const MAX_TEXT: usize = 64 << 20;

    /// How deep the brackets in the text of a formula may nest, and how deep its connectives.
    /// A chain of `&` or of `|` is one level.
    pub const MAX_NESTING: usize = 100_000;

    /// Tells whether `text` is a formula of `logic`, faster than parsing since it builds nothing.
    pub fn validate(text: &str, logic: Logic) -> Result<(), SyntaxError> {
        Parser::new(text, None).formula(logic.has_k()).map(drop)
    }
}

/// What waits for the operand being read.
#[derive(Clone, Copy)]
enum Waiting {
    /// With the byte that closes it.
    Bracket(u8),
    /// With its left operand, if it has two.
    Connective(Op, Id),
}

struct Parser<'a> {
    text: &'a str,
    lexer: Lexer<'a>,
    /// Without a table, every formula is read as ⊥.
    terms: Option<&'a mut Terms>,
    waiting: SmallVec<[Waiting; 32]>,
    brackets: usize,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str, terms: Option<&'a mut Terms>) -> Self {
        Parser {
            text,
            lexer: Lexer::new(text),
            terms,
            waiting: SmallVec::new(),
            brackets: 0,
        }
    }

    fn formula(&mut self, allow_k: bool) -> Result<Id, SyntaxError> {
        if self.text.len() > Formula::MAX_TEXT {
            return Err(Cause::TooLong.at(0));
        }
        let mut right = self.operand(allow_k)?;
        let start = self.lexer.start;
        // A program that quotes its strings would otherwise hand us `'p -> q'` as a variable.
        let mut quoted_whole = self.waiting.is_empty()
            && self.text[start..].starts_with('\'')
            && !name::is_word(self.lexer.name());
        loop {
            let token = self.lexer.next()?;
            if let Token::Infix(op) = token {
                quoted_whole = false;
                right = self.reduce(right, Some(op))?;
                self.wait(Waiting::Connective(op, right))?;
                right = self.operand(allow_k)?;
                continue;
            }
            right = self.reduce(right, None)?;
            match (token, self.waiting.pop()) {
                (Token::Close(found), Some(Waiting::Bracket(wanted))) if found == wanted => {
                    self.brackets -= 1;
                }
                (Token::End, None) if quoted_whole => {
                    return Err(Cause::QuotedWhole.at(start));
                }
                (Token::End, None) => return Ok(right),
                (_, open) => return Err(self.no_connective(token, open).at(self.lexer.start)),
            }
        }
    }

    /// Reads up to the next atom.
    #[inline]
    fn operand(&mut self, allow_k: bool) -> Result<Id, SyntaxError> {
        loop {
            match (self.lexer.next()?, &mut self.terms) {
                (Token::Variable, Some(terms)) => return Ok(terms.var(self.lexer.name())),
                (Token::True, Some(terms)) => return Ok(terms.top()),
                (Token::Variable | Token::True | Token::False, _) => return Ok(Id::FALSE),
                (Token::Prefix(Op::K), _) if !allow_k => {
                    return Err(Cause::Modal.at(self.lexer.start));
                }
                (Token::Prefix(op), _) => self.wait(Waiting::Connective(op, Id::FALSE))?,
                (Token::Open(close), _) => {
                    self.brackets += 1;
                    self.wait(Waiting::Bracket(close))?;
                }
                _ => return Err(Cause::Operand.at(self.lexer.start)),
            }
        }
    }

    #[inline]
    fn wait(&mut self, waiting: Waiting) -> Result<(), SyntaxError> {
        self.waiting.push(waiting);
        if self.brackets.max(self.waiting.len() - self.brackets) > Formula::MAX_NESTING {
            return Err(Cause::TooDeep.at(self.lexer.start));
        }
        Ok(())
    }

    /// Applies the connectives that bind `right` before `next` can.
    #[inline]
    fn reduce(&mut self, mut right: Id, next: Option<Op>) -> Result<Id, SyntaxError> {
        while let Some(&Waiting::Connective(op, left)) = self.waiting.last() {
            match (op, next) {
                (Op::Iff, Some(Op::Iff)) => return Err(Cause::IffChain.at(self.lexer.start)),
                (Op::Imp, Some(Op::Imp)) => break,
                _ if Some(op) < next => break,
                _ => self.waiting.pop(),
            };
            if let Some(terms) = &mut self.terms {
                right = match op {
                    Op::Iff => terms.iff(left, right),
                    Op::Imp => terms.imp(left, right),
                    Op::Or => terms.or(left, right),
                    Op::And => terms.and(left, right),
                    Op::Not => terms.not(right),
                    Op::K => terms.k(right),
                };
            }
        }
        Ok(right)
    }

    #[cold]
    fn no_connective(&self, found: Token, open: Option<Waiting>) -> Cause {
        let words = [
            ("and", "&"),
            ("or", "|"),
            ("v", "|"),
            ("implies", "->"),
            ("iff", "<->"),
        ];
        let is_found =
            |word: &str| found == Token::Variable && self.lexer.name().eq_ignore_ascii_case(word);
        match (
            words.into_iter().find(|(word, _)| is_found(word)),
            open,
            found,
        ) {
            (Some((word, sign)), ..) => Cause::Spelled(word, sign),
            (_, Some(Waiting::Bracket(close)), _) => Cause::Closer(close.into()),
            (.., Token::Close(_)) => Cause::Unopened,
            _ => Cause::Connective,
        }
    }
}
