//! The statements of a TPTP file: annotated formulas and `include`.

use std::collections::{HashMap, HashSet};
use std::env;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use liel_engine::{Id, Terms};

use super::lex::Lexer;
use super::{TptpFault, formula};
use crate::notes::Notes;
use crate::problems::input::tptp_fault::MAX_INCLUDES;
use crate::problems::input::{InputError, Passage, read_text};

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Statement {
    name: Rc<str>,
    pub is_conjecture: bool,
    pub formula: Id,
}

/// The state that a problem shares with the files that it includes.
pub struct Reader {
    notes: Notes,
    pub terms: Terms,
    /// A file is read once, however often it is included.
    included: HashMap<PathBuf, Rc<[Statement]>>,
    depth: usize,
}

impl Reader {
    pub fn new(notes: Notes) -> Self {
        Reader {
            notes,
            terms: Terms::new(),
            included: HashMap::new(),
            depth: 0,
        }
    }

    /// Reads the next statement of the file `path`, or those that it includes.
    pub fn next(
        &mut self,
        lexer: &mut Lexer<'_>,
        path: &Path,
    ) -> Result<Vec<Statement>, InputError> {
        let statements = match lexer.token {
            "fof" | "cnf" => vec![self.annotated(lexer)?],
            "include" => self.include(lexer, path)?,
            "tff" | "tcf" | "thf" | "tpi" => return Err(lexer.error(TptpFault::Language)),
            _ => return Err(lexer.error(TptpFault::Expected("`fof`, `cnf` or `include`"))),
        };
        lexer.expect(")")?;
        lexer.expect(".")?;
        Ok(statements)
    }

    fn annotated(&mut self, lexer: &mut Lexer<'_>) -> Result<Statement, InputError> {
        lexer.advance()?;
        lexer.expect("(")?;
        let _signed = lexer.eat("-")? || lexer.eat("+")?;
        let name = lexer.name()?.into();
        lexer.expect(",")?;
        let is_conjecture = match lexer.token {
            "conjecture" | "question" => true,
            "axiom" | "hypothesis" | "definition" | "assumption" | "lemma" | "theorem"
            | "corollary" | "plain" | "negated_conjecture" => false,
            _ => return Err(lexer.error(TptpFault::Role)),
        };
        lexer.advance()?;
        if lexer.eat("-")? {
            skip_term(lexer)?;
        }
        lexer.expect(",")?;
        let formula = formula::read(lexer, &mut self.terms)?;
        if !matches!(lexer.token, "," | ")") {
            return Err(lexer.error(TptpFault::Expected("a connective or `)`")));
        }
        while lexer.eat(",")? {
            skip_term(lexer)?;
        }
        Ok(Statement {
            name,
            is_conjecture,
            formula,
        })
    }

    fn include(
        &mut self,
        lexer: &mut Lexer<'_>,
        from: &Path,
    ) -> Result<Vec<Statement>, InputError> {
        lexer.advance()?;
        lexer.expect("(")?;
        if self.depth == MAX_INCLUDES {
            return Err(lexer.error(TptpFault::IncludeCycle));
        }
        let at = lexer.offset;
        let found = locate(&lexer.name()?, from);
        let all = self.file(found.ok_or_else(|| lexer.error_at(at, TptpFault::NoFile))?)?;
        if !lexer.eat(",")? || lexer.eat("*")? {
            return Ok(all.to_vec());
        }
        let known: HashSet<&str> = all.iter().map(|statement| &*statement.name).collect();
        let mut chosen = HashSet::new();
        lexer.expect("[")?;
        while chosen.is_empty() || lexer.eat(",")? {
            let at = lexer.offset;
            let name = known.get(&*lexer.name()?);
            chosen.insert(*name.ok_or_else(|| lexer.error_at(at, TptpFault::NoFormula))?);
        }
        lexer.expect("]")?;
        Ok(all
            .iter()
            .filter(|s| chosen.contains(&*s.name))
            .cloned()
            .collect())
    }

    fn file(&mut self, path: PathBuf) -> Result<Rc<[Statement]>, InputError> {
        if let Some(statements) = self.included.get(&path) {
            return Ok(statements.clone());
        }
        let text = read_text(&path, &self.notes)?;
        let mut lexer = Lexer::new(Passage::new(&path, 1, &text))?;
        let (mut statements, mut seen) = (Vec::new(), HashSet::new());
        self.depth += 1;
        while !lexer.token.is_empty() {
            let next = self.next(&mut lexer, &path)?;
            statements.extend(next.into_iter().filter(|s| seen.insert(s.clone())));
        }
        self.depth -= 1;
        Ok(self
            .included
            .entry(path)
            .or_insert(statements.into())
            .clone())
    }
}

/// Looks beside the including file, under `$TPTP`, and where the root of the library would be if
/// that file lay in `Problems/` or `Problems/DOMAIN/`.
fn locate(name: &str, from: &Path) -> Option<PathBuf> {
    let folder = from.parent()?;
    let library = env::var_os("TPTP").map(PathBuf::from);
    let above = ["..", "../.."].map(|up| Some(folder.join(up)));
    let roots = [Some(folder.to_owned()), library].into_iter().chain(above);
    let found = roots
        .flatten()
        .map(|root| root.join(name))
        .find(|path| path.is_file());
    found?.canonicalize().ok()
}

/// Passes over an annotation, up to the `,` or `)` that ends it.
fn skip_term(lexer: &mut Lexer<'_>) -> Result<(), InputError> {
    let mut closers = Vec::new();
    loop {
        match (lexer.token, closers.last()) {
            ("," | ")", None) => return Ok(()),
            ("(", _) => closers.push(")"),
            ("[", _) => closers.push("]"),
            (token, Some(&closer)) if token == closer => drop(closers.pop()),
            (")" | "]" | "", closer) => {
                return Err(lexer.error(TptpFault::ExpectedSign(closer.unwrap_or(&")"))));
            }
            _ => {}
        }
        lexer.advance()?;
    }
}
