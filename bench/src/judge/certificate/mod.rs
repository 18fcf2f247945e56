//! Certificates: a verdict with its evidence, as JSON. docs/evidence.md gives the format.
//!
//! A certificate is flat, so reading it recurses to a fixed depth, and nothing is allocated on the
//! word of a number in it.

mod clauses;
mod derivation;
mod error;
mod layout;
mod model;
mod subformulas;

use liel_engine::{Answer, Budget, Derivation, Formula, Logic, Query, Sequent, Terms, Verdict};
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};

use clauses::{StoredClause, StoredRenaming};
use derivation::StoredStep;
pub use error::CertificateError;
pub(crate) use error::Flaw;
use model::StoredModel;
use subformulas::{Numbering, StoredFormula};

use super::evidence;

/// The version of the format that is written, and the latest that is read.
const VERSION: u64 = 1;

/// What a certificate has been found to establish.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Certified {
    /// The logic.
    pub logic: Logic,
    /// The formula.
    pub formula: Formula,
    /// `valid` or `invalid`.
    pub verdict: Verdict,
    /// Each piece of evidence in a few words.
    pub(crate) evidence: Vec<String>,
}

#[derive(Serialize, Deserialize)]
#[serde(expecting = "a certificate: an object with `logic`, `formula` and `verdict`")]
struct Stored {
    #[serde(skip_deserializing)]
    version: u64,
    logic: String,
    formula: String,
    verdict: String,
    #[serde(skip_deserializing)]
    engine: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    model: Option<StoredModel>,
    #[serde(skip_serializing_if = "Option::is_none")]
    subformulas: Option<Vec<StoredFormula>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    proof: Option<Vec<StoredStep>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    refutation: Option<Vec<StoredStep>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    clauses: Option<Vec<StoredClause>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    renamings: Option<Vec<StoredRenaming>>,
}

/// Read before the rest, whose shape a later version may change.
#[derive(Deserialize)]
#[serde(expecting = "a certificate: an object with `logic`, `formula` and `verdict`")]
struct Preamble {
    version: Option<u64>,
}

/// The certificate for an engine's answer.
pub(crate) fn write(
    logic: Logic,
    formula: &Formula,
    engine: &str,
    answer: &Answer,
) -> Result<String, Flaw> {
    let terms = formula.terms();
    let clauses = answer.clauses.as_ref();
    let names_subformulas =
        answer.proof.is_some() || answer.refutation.is_some() || clauses.is_some();
    let model = answer.model.as_ref();
    Ok(layout::to_string(&Stored {
        version: VERSION,
        logic: logic.to_string(),
        formula: formula.to_string(),
        verdict: answer.verdict.to_string(),
        engine: engine.to_owned(),
        model: model.map(|m| model::store(m, terms)).transpose()?,
        subformulas: names_subformulas.then(|| subformulas::store(terms)),
        proof: answer.proof.as_ref().map(derivation::store),
        refutation: answer.refutation.as_ref().map(derivation::store),
        clauses: clauses.map(clauses::store).transpose()?,
        renamings: clauses.and_then(clauses::store_renamings),
    }))
}

/// Reads a certificate, and checks that its evidence establishes its verdict.
///
/// ```
/// let certified = liel::check_certificate(
///     r#"{"logic": "iel", "formula": "K p -> p", "verdict": "invalid",
///         "model": {"worlds": 2, "root": 0, "leq": [[0,0],[0,1],[1,1]],
///                   "e": [[0,1],[1,1]], "valuation": {"p": [1]}}}"#,
/// )?;
/// assert_eq!(certified.verdict.name(), "invalid");
/// # Ok::<(), liel::CertificateError>(())
/// ```
pub fn check_certificate(json: &str) -> Result<Certified, CertificateError> {
    serde_json::from_str::<IgnoredAny>(json).map_err(Flaw::NotJson)?;
    let preamble: Preamble = serde_json::from_str(json).map_err(Flaw::Shape)?;
    if let Some(version) = preamble.version.filter(|v| !(1..=VERSION).contains(v)) {
        return Err(Flaw::Version(version).into());
    }
    let stored: Stored = serde_json::from_str(json).map_err(Flaw::Shape)?;
    Ok(stored.check()?)
}

impl Stored {
    fn check(self) -> Result<Certified, Flaw> {
        let logic = Logic::from_name(&self.logic).ok_or(Flaw::Logic(self.logic))?;
        let formula: Formula = self.formula.parse().map_err(Flaw::Formula)?;
        let verdict = (self.verdict.parse().ok())
            .filter(|&verdict| verdict != Verdict::Unknown)
            .ok_or(Flaw::Verdict(self.verdict))?;

        // The table follows the certificate's numbering, which orders the premises of Glue.
        let mut terms = Terms::new();
        let numbering = Numbering::load(self.subformulas, &formula, &mut terms)?;
        let goal = Sequent::goal(terms.import(formula.terms(), formula.root()));

        let mut answer = Answer::new(verdict);
        if let Some(steps) = self.proof {
            answer.proof = Some(derivation::load(steps, &numbering)?);
        }
        if let Some(steps) = self.refutation {
            answer.refutation = Some(derivation::load(steps, &numbering)?);
        }
        if let Some(learned) = self.clauses {
            let renamings = self.renamings.unwrap_or_default();
            answer.clauses = Some(clauses::load(learned, renamings, &numbering)?);
        }
        if let Some(model) = self.model {
            answer.model = Some(model::load(model, &mut terms)?);
        }
        // A certificate claims no measures, so they are those of its evidence.
        let proof = answer.proof.as_ref().map(Derivation::depth);
        answer.depth = proof.or(answer.refutation.as_ref().map(Derivation::depth));
        answer.model_size = answer.model.as_ref().map(|model| model.size());
        let query = Query::sequent(logic, &terms, goal);
        evidence::verify(&query, &answer, &mut Budget::unlimited())?;
        let evidence = evidence::describe(&answer);
        if evidence.is_empty() {
            return Err(Flaw::NoEvidence(verdict));
        }
        Ok(Certified {
            logic,
            formula,
            verdict,
            evidence,
        })
    }
}
