//! Literals. The solver's variable i stands for formula i.

pub(super) use batsat::Lit;
use batsat::Var;

use crate::Id;

/// The world forces `id`.
#[inline]
pub(super) fn forced(id: Id) -> Lit {
    Lit::new(Var::unsafe_from_idx(id.index() as u32), true)
}

/// The world does not force `id`.
#[inline]
pub(super) fn refuted(id: Id) -> Lit {
    !forced(id)
}

/// The formula of a literal other than the one that says that a world E-reaches itself.
#[inline]
pub(super) fn formula(lit: Lit) -> Id {
    Id::at(lit.var().idx() as usize)
}
