//! What Kripke semantics demands of the worlds above a world.

use super::literal::Form;

/// A later world that a world needs.
#[derive(Clone, Copy)]
pub(super) enum Witness {
    /// One that forces A and not B, for this A → B.
    Imp { whole: Form, a: Form, b: Form },
    /// One that it E-reaches and that does not force A, for this K A.
    K { whole: Form, a: Form },
    /// Any that it E-reaches, for Im3.
    Serial,
}

impl Witness {
    /// The formula that a world forces if it can have no such witness.
    pub(super) fn principal(self) -> Form {
        match self {
            Witness::Imp { whole, .. } | Witness::K { whole, .. } => whole,
            Witness::Serial => Form::FALSE,
        }
    }
}
