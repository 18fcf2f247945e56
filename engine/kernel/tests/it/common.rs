//! Goals and derivations, written out as text.

use liel_kernel::check::{DerivationError, StepError};
use liel_kernel::{Derivation, Id, Logic, Query, Sequent, Step, Terms};

/// How many unused variables come before a test's formulas. The checkers have sets of their own for
/// tables of up to 64 formulas, so each case is tried below, across and beyond that width.
pub const PADDINGS: [usize; 4] = [0, 60, 125, 300];

/// A table with so many unused variables.
pub fn padded(padding: usize) -> Terms {
    let mut terms = Terms::new();
    for i in 0..padding {
        terms.var(&format!("unused{i}"));
    }
    terms
}

/// Reads `Θ; Γ => Δ`, or `Θ; Γ =>E Δ` for an E-sequent.
pub fn sequent(terms: &mut Terms, text: &str) -> Sequent {
    let (theta, rest) = text.split_once(';').unwrap();
    let (gamma, delta) = rest.split_once("=>").unwrap();
    let mut set = |list: &str| {
        let formulas = list.split(',').filter(|text| !text.trim().is_empty());
        formulas.map(|text| terms.parse(text).unwrap()).collect()
    };
    Sequent {
        theta: set(theta),
        gamma: set(gamma),
        delta: set(delta.trim_start_matches('E')),
        e: delta.starts_with('E'),
    }
}

/// The first id that the table lacks.
pub fn foreign(terms: &Terms) -> Id {
    Id::at(terms.nodes().len())
}

/// A step: its rule, its principal formula if not empty, and its premises.
pub type Line<'a, R> = (R, &'a str, &'a [usize]);

/// A goal and a derivation.
pub struct Case<'a, R> {
    goal: &'a str,
    lines: Vec<Line<'a, R>>,
    lemma: Option<(usize, &'a str)>,
}

impl<'a, R: Copy> Case<'a, R> {
    pub fn new(goal: &'a str, lines: &[Line<'a, R>]) -> Self {
        Case {
            goal,
            lines: lines.to_vec(),
            lemma: None,
        }
    }

    /// Lets a step state a sequent.
    pub fn lemma(self, step: usize, text: &'a str) -> Self {
        let lemma = Some((step, text));
        Case { lemma, ..self }
    }

    /// What `checker` says, which must be the same for each padding.
    #[track_caller]
    pub fn check(
        &self,
        logic: Logic,
        checker: impl Fn(&Query<'_>, &Derivation<R>) -> Result<(), DerivationError>,
    ) -> Result<(), DerivationError> {
        let results = PADDINGS.map(|padding| {
            let mut terms = padded(padding);
            let goal = sequent(&mut terms, self.goal);
            let mut derivation = Derivation::new();
            for &(rule, principal, premises) in &self.lines {
                let principal = (!principal.is_empty()).then(|| terms.parse(principal).unwrap());
                derivation.push(Step::new(rule, principal, premises));
            }
            if let Some((step, text)) = self.lemma {
                derivation.steps[step].lemma = Some(Box::new(sequent(&mut terms, text)));
            }
            checker(&Query::sequent(logic, &terms, goal), &derivation)
        });
        assert_eq!(results, [results[0]; PADDINGS.len()], "{}", self.goal);
        results[0]
    }
}

/// The rejection of one step.
pub fn at(step: usize, error: StepError) -> Result<(), DerivationError> {
    Err(DerivationError::Step(step, error))
}
