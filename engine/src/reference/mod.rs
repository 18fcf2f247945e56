//! The paper's procedures Piel and PR, step by step, to be read beside it.
//!
//! They try every instantiation that the paper tries, and so take factorial time. They are the
//! reference for the tuned searches, and the baseline of their speed.

mod piel;
mod pr;
mod rules;
mod search;
mod structure;
mod tree;

pub use piel::Piel;
pub use pr::Pr;
pub(crate) use rules::Instance;
pub(crate) use structure::Structure;

use crate::{Query, Rule, Sequent};

/// The pieces from which both procedures are built. A mutant replaces one of them.
pub(crate) trait Variant {
    /// Every way in which σ instantiates an axiom or rule of Liel.
    fn instances(&self, query: &Query<'_>, sigma: &Sequent) -> Vec<Instance> {
        rules::instances(query, sigma)
    }

    /// The result of an instantiation, from left to right.
    fn premises(&self, query: &Query<'_>, sigma: &Sequent, instance: Instance) -> Vec<Sequent> {
        rules::premises(query.terms, sigma, instance)
    }

    /// The model of a flat sequent.
    fn flat(&self, query: &Query<'_>, sigma: &Sequent) -> Structure {
        structure::flat(query, sigma)
    }

    /// A new root for σ below the models of the rightmost premises of these rules.
    fn glue(&self, query: &Query<'_>, sigma: &Sequent, above: Vec<(Rule, Structure)>) -> Structure {
        structure::glue(query, sigma, above)
    }

    /// The first if it is shallower, else the second.
    fn shallower(&self, first: Structure, second: Structure) -> Structure {
        if first.height < second.height {
            first
        } else {
            second
        }
    }
}

/// The procedures as the paper has them, with the correction of step 5(d).
pub(crate) struct Paper;

impl Variant for Paper {}
