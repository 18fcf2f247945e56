//! A derivation in the plain rules of the paper, with every sequent in full.
//!
//! A stored proof may serve a premise with a lemma about a smaller sequent. Every rule of Liel
//! survives weakening, so the same steps are applied here to the premise itself.

use std::collections::HashMap;

use liel_engine::check::Calculus;
use liel_engine::{Derivation, IdSet, Notation, Query, Sequent, Terms};

use super::TooLarge;

/// The bound on sequents also bounds their text, at so many characters each on average.
const CHARACTERS_PER_SEQUENT: usize = 1000;

/// A sequent, and how it is derived.
pub(super) struct Inference {
    pub(super) sequent: Sequent,
    /// The sequent in Unicode.
    pub(super) text: String,
    pub(super) rule: &'static str,
    /// Earlier inferences, from left to right. As in the paper, equal premises appear once.
    pub(super) premises: Vec<usize>,
    depth: u64,
}

/// One inference for each distinct sequent. The last derives the goal.
pub(super) struct Tree {
    kind: &'static str,
    pub(super) inferences: Vec<Inference>,
    /// Whether some rule had equal premises.
    merged: bool,
}

/// An inference that waits for its premises.
struct Open {
    inference: Inference,
    /// Each premise that is still to come with the step that derives it, rightmost first.
    waiting: Vec<(Sequent, usize)>,
}

impl Tree {
    /// Unfolds a derivation that the checker has accepted into at most `most` sequents.
    pub(super) fn unfold<R: Calculus>(
        kind: &'static str,
        query: &Query<'_>,
        derivation: &Derivation<R>,
        most: usize,
    ) -> Result<Tree, TooLarge> {
        let characters = most.saturating_mul(CHARACTERS_PER_SEQUENT);
        let (mut sequents_left, mut room) = (most, characters);
        let mut open = |sequent: Sequent, step: usize| {
            sequents_left = (sequents_left.checked_sub(1)).ok_or(TooLarge::Sequents(most))?;
            let text = unicode(query.terms, &sequent, &mut room);
            let text = text.ok_or(TooLarge::Characters(characters))?;
            let (step, mut premises) = (&derivation.steps[step], Vec::new());
            (step.rule)
                .instantiate(query, &sequent, step.principal, &mut premises)
                .expect("a checked step also applies to a weaker sequent");
            let waiting = premises.into_iter().zip(step.premises().iter().copied());
            let inference = Inference {
                rule: step.rule.name(sequent.e),
                sequent,
                text,
                premises: Vec::new(),
                depth: 0,
            };
            let waiting = waiting.rev().collect();
            Ok(Open { inference, waiting })
        };

        let mut tree = Tree {
            kind,
            inferences: Vec::new(),
            merged: false,
        };
        let mut derived: HashMap<Sequent, usize> = HashMap::new();
        let mut branch = vec![open(query.goal.clone(), derivation.steps.len() - 1)?];
        while let Some(Open { inference, waiting }) = branch.last_mut() {
            let Some((premise, step)) = waiting.last() else {
                derived.insert(inference.sequent.clone(), tree.inferences.len());
                tree.inferences.extend(branch.pop().map(|o| o.inference));
                continue;
            };
            let Some(&at) = derived.get(premise) else {
                let above = open(premise.clone(), *step)?;
                branch.push(above);
                continue;
            };
            waiting.pop();
            inference.depth = inference.depth.max(tree.inferences[at].depth + 1);
            if inference.premises.contains(&at) {
                tree.merged = true;
            } else {
                inference.premises.push(at);
            }
        }
        Ok(tree)
    }

    pub(super) fn root(&self) -> usize {
        self.inferences.len() - 1
    }

    pub(super) fn title(&self) -> String {
        let depth = self.inferences[self.root()].depth;
        let merged = match self.merged {
            true => " (equal premises are shown once)",
            false => "",
        };
        format!("{}, of depth {depth}{merged}", self.kind)
    }
}

/// Θ; Γ ⇒ Δ, where the paper writes ⊥ for an empty Δ. None if it would exceed `room`.
fn unicode(terms: &Terms, sequent: &Sequent, room: &mut usize) -> Option<String> {
    let mut list = |set: &IdSet, empty: &str| {
        let mut formulas = Vec::new();
        for id in set.iter() {
            let formula = terms.display_in(id, &Notation::UNICODE).to_string();
            *room = room.checked_sub(formula.chars().count())?;
            formulas.push(formula);
        }
        Some(match set.is_empty() {
            true => empty.to_owned(),
            false => formulas.join(", "),
        })
    };
    let arrow = if sequent.e { "⇒ᴱ" } else { "⇒" };
    let (theta, gamma) = (list(&sequent.theta, "∅")?, list(&sequent.gamma, "∅")?);
    let delta = list(&sequent.delta, "⊥")?;
    Some(format!("{theta}; {gamma} {arrow} {delta}"))
}
