//! Checked evidence, for people to read: derivations as trees, and countermodels as diagrams.

mod diagram;
mod dot;
mod latex;
mod order;
mod parts;
mod svg;
mod text;
mod tree;

use liel_engine::check::Stopped;
use liel_engine::{Answer, Id, Logic, Model, Query, Terms, Verdict};

pub(crate) use self::latex::Wrapping;
pub(crate) use self::order::renumber;
use self::tree::Tree;
use crate::text::{counted, logic_title, shorten};

/// How many sequents or worlds are shown, unless the user asks for more.
const MOST_NODES: usize = 500;

/// The same for the worlds of a picture.
const MOST_DRAWN: usize = 50;

/// The most characters of one sequent in a picture.
const LONGEST: usize = 1400;

/// An answer that holds no evidence but what the checkers have accepted. It is `minimal` only if
/// they accepted that too.
pub(crate) struct Finding<'a> {
    pub(crate) query: &'a Query<'a>,
    pub(crate) formula: Id,
    pub(crate) answer: &'a Answer,
    /// Each piece of evidence in a few words.
    pub(crate) evidence: &'a [String],
    /// Why the engine's evidence was not checked, and so is missing from the answer.
    pub(crate) unchecked: Option<Stopped>,
    /// The user's bound on the sequents or worlds that are shown.
    pub(crate) most_nodes: Option<usize>,
}

/// Evidence that nobody could read.
#[derive(Debug, thiserror::Error)]
pub(crate) enum TooLarge {
    #[error("its derivation has more than {}. Raise --max-nodes", counted(*.0 as u64, "sequent"))]
    Sequents(usize),
    #[error("its sequents hold more than {}. Raise --max-nodes", counted(*.0 as u64, "character"))]
    Characters(usize),
    #[error("one of its sequents would fill a page. Use --format text")]
    Sequent,
    #[error("it would be tiny on a page. Use --format svg, set --max-nodes to shrink it anyway")]
    Page,
    #[error("its countermodel has {0} worlds, and the bound is {1}. Raise --max-nodes")]
    Worlds(usize, usize),
}

impl Finding<'_> {
    fn terms(&self) -> &Terms {
        self.query.terms
    }

    /// The verdict, the logic and the formula, on one line.
    pub(crate) fn headline(&self) -> String {
        let formula = self.terms().display(self.formula).to_string();
        let logic = logic_title(self.query.logic.name());
        let verdict = self.answer.verdict;
        format!("{verdict} in {logic}: {}", shorten(&formula, 1000))
    }

    fn has_tree(&self) -> bool {
        self.answer.proof.is_some() || self.answer.refutation.is_some()
    }

    /// What stands in the place of a derivation or a model where there is neither.
    pub(crate) fn without_picture(&self) -> Option<String> {
        let answer = self.answer;
        if self.has_tree() || answer.model.is_some() {
            return None;
        }
        if let Some(why) = self.unchecked {
            return Some(format!("Not checked: {why}."));
        }
        Some(
            match (self.evidence, answer.verdict, answer.searched_worlds) {
                ([], Verdict::Unknown, Some(worlds)) => {
                    format!("No countermodel has {} or fewer.", counted(worlds, "world"))
                }
                ([], Verdict::Unknown, None) => "The engine could not tell.".into(),
                ([], ..) => {
                    "This engine has no evidence for this verdict; --engine liel has.".into()
                }
                (evidence, ..) => format!("Checked: {}.", evidence.join(" and ")),
            },
        )
    }

    /// The proof or the refutation.
    fn tree(&self) -> Result<Option<Tree>, TooLarge> {
        let most = self.most_nodes.unwrap_or(MOST_NODES);
        let (proof, refutation) = match self.query.logic {
            Logic::Ipc => ("Proof in LSJ", "Refutation in Riel"),
            Logic::IelMinus => ("Proof in Liel⁻", "Refutation in Riel⁻"),
            _ => ("Proof in Liel", "Refutation in Riel"),
        };
        match (&self.answer.proof, &self.answer.refutation) {
            (Some(it), _) => Tree::unfold(proof, self.query, it, most).map(Some),
            (_, Some(it)) => Tree::unfold(refutation, self.query, it, most).map(Some),
            (None, None) => Ok(None),
        }
    }

    /// The same for a picture, in which a sequent cannot run on like a line of text.
    fn drawn_tree(&self) -> Result<Option<Tree>, TooLarge> {
        let tree = self.tree()?;
        let mut inferences = tree.iter().flat_map(|tree| &tree.inferences);
        match inferences.any(|inference| inference.text.chars().count() > LONGEST) {
            true => Err(TooLarge::Sequent),
            false => Ok(tree),
        }
    }

    /// The countermodel, if it has at most `default` worlds or as many as the user allows.
    fn model(&self, default: usize) -> Result<Option<&Model>, TooLarge> {
        let most = self.most_nodes.unwrap_or(default);
        match &self.answer.model {
            Some(model) if model.worlds() > most => Err(TooLarge::Worlds(model.worlds(), most)),
            model => Ok(model.as_ref()),
        }
    }

    fn model_title(&self, model: &Model) -> String {
        let size = model.size();
        let minimal = if self.answer.minimal { "minimal " } else { "" };
        let worlds = counted(size.worlds, "world");
        format!(
            "Countermodel of {minimal}depth {}, with {worlds}",
            size.depth
        )
    }
}
