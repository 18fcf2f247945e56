//! Reduces a formula that shows a fault to a locally minimal one that still shows it.
//!
//! The search is greedy: it sweeps over the places in the formula from the root down, keeps any
//! replacement that makes the formula smaller and still fails, and ends when a sweep keeps none.
//! To escape a poor local minimum it then starts again from substitution instances of it, since an
//! instance often shows the same fault with fewer of its parts.

mod edit;

use std::collections::HashSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::ops::ControlFlow::{self, Break, Continue};

use liel_engine::Formula;

use edit::Place;

/// [`shrink`] gives up when its candidates have had so many subformulas in all.
const MOST_WORK: usize = 20_000_000;

/// The smallest failing formula that was found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Shrunk {
    /// It fails, or it is the formula that was given.
    pub formula: Formula,
    /// Whether the search ran to its end. Then no smaller failing formula comes from putting ⊥, a
    /// variable or one of its immediate parts in the place of a subformula.
    pub minimal: bool,
}

/// Shrinks `formula`, for which `fails` holds, with a bounded number of calls to `fails`.
///
/// Smaller means fewer connectives, or as many and fewer variables. A formula without K gets none.
///
/// ```
/// let formula = "(a | b) & K (c -> K K (a & d))".parse()?;
/// let shrunk = liel_gen::shrink(&formula, |f| f.to_string().contains("K K"));
/// assert_eq!(shrunk.formula.to_string(), "K K false");
/// # Ok::<(), liel_engine::SyntaxError>(())
/// ```
pub fn shrink(formula: &Formula, mut fails: impl FnMut(&Formula) -> bool) -> Shrunk {
    let mut work = 0;
    try_shrink(formula, |candidate| {
        work += candidate.terms().nodes().len();
        if work > MOST_WORK {
            return Break(());
        }
        Continue(fails(candidate))
    })
}

/// Like [`shrink`], but the bound is the caller's: `fails` ends the search by breaking.
pub fn try_shrink(
    formula: &Formula,
    fails: impl FnMut(&Formula) -> ControlFlow<(), bool>,
) -> Shrunk {
    let mut search = Search {
        current: formula.clone(),
        best: formula.clone(),
        fails,
        tried: HashSet::new(),
    };
    Shrunk {
        minimal: search.run().is_continue() && search.best.size() <= edit::MOST_OCCURRENCES,
        formula: search.best,
    }
}

struct Search<F> {
    /// Where the search stands. On a detour it is larger than the best.
    current: Formula,
    best: Formula,
    fails: F,
    /// The hashes of the candidates that did not fail.
    tried: HashSet<u64>,
}

impl<F: FnMut(&Formula) -> ControlFlow<(), bool>> Search<F> {
    fn run(&mut self) -> ControlFlow<()> {
        self.descend()?;
        while self.detour()? {}
        let renamed = edit::rename(&self.best);
        if renamed != self.best && (self.fails)(&renamed)? {
            self.best = renamed;
        }
        Continue(())
    }

    /// Goes down to a local minimum, with the cheapest kind of sweep that still helps.
    fn descend(&mut self) -> ControlFlow<()> {
        while self.sweep(edit::subformulas, false)?
            || self.sweep(edit::occurrences, false)?
            || self.sweep(edit::subformulas, true)?
            || self.sweep(edit::occurrences, true)?
        {}
        Continue(())
    }

    /// Descends from failing instances of the best formula, and says whether one led to a better.
    fn detour(&mut self) -> ControlFlow<(), bool> {
        let start = self.best.clone();
        for instance in edit::instances(&start) {
            if self.visit(instance)? {
                self.descend()?;
                if self.best != start {
                    return Continue(true);
                }
            }
        }
        Continue(false)
    }

    /// Tries the replacements at each place, and says whether any was kept.
    fn sweep(&mut self, list: fn(&Formula) -> Vec<Place>, invent: bool) -> ControlFlow<(), bool> {
        let (mut places, mut next, mut changed) = (list(&self.current), 0, false);
        while let Some(place) = places.get(next) {
            if self.improve(place, invent)? {
                // The places before this one have hardly changed, so the sweep goes on from here.
                (places, changed) = (list(&self.current), true);
            } else {
                next += 1;
            }
        }
        Continue(changed)
    }

    fn improve(&mut self, place: &Place, invent: bool) -> ControlFlow<(), bool> {
        let bound = measure(&self.current);
        for candidate in edit::candidates(&self.current, place, invent) {
            if measure(&candidate) < bound && self.visit(candidate)? {
                return Continue(true);
            }
        }
        Continue(false)
    }

    /// Moves to `candidate` if it fails.
    fn visit(&mut self, candidate: Formula) -> ControlFlow<(), bool> {
        let hash = BuildHasherDefault::<DefaultHasher>::new().hash_one(&candidate);
        if self.tried.contains(&hash) || !(self.fails)(&candidate)? {
            self.tried.insert(hash);
            return Continue(false);
        }
        if measure(&candidate) < measure(&self.best) {
            self.best.clone_from(&candidate);
        }
        self.current = candidate;
        Continue(true)
    }
}

/// The last component tells apart formulas whose size has saturated.
fn measure(formula: &Formula) -> (u64, usize, usize) {
    (
        formula.size(),
        formula.vars(),
        formula.terms().nodes().len(),
    )
}
