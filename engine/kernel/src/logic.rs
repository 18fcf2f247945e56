//! The three logics.

use std::fmt;

/// A logic, given by its class of Kripke models.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Logic {
    /// IEL, the logic of knowledge: E satisfies Im1, Im2 and Im3.
    Iel,
    /// IEL⁻, the logic of belief: E need not be serial (Im3).
    IelMinus,
    /// Intuitionistic propositional logic: no K, and E is empty.
    Ipc,
}

impl Logic {
    /// Every logic.
    pub const ALL: &[Logic] = &[Logic::Iel, Logic::IelMinus, Logic::Ipc];

    /// The name in flags and files: `iel`, `iel-` or `ipc`.
    pub fn name(self) -> &'static str {
        match self {
            Logic::Iel => "iel",
            Logic::IelMinus => "iel-",
            Logic::Ipc => "ipc",
        }
    }

    /// Whether the language has K, and models have a relation E.
    #[inline]
    pub fn has_k(self) -> bool {
        self != Logic::Ipc
    }

    /// Whether every world E-reaches some world (Im3).
    #[inline]
    pub fn is_serial(self) -> bool {
        self == Logic::Iel
    }

    /// Whether there is K, and a world may E-reach no world, so that it forces K ⊥.
    #[inline]
    pub fn allows_dead_ends(self) -> bool {
        self.has_k() && !self.is_serial()
    }

    /// The logic with this [`name`](Self::name).
    pub fn from_name(name: &str) -> Option<Logic> {
        Self::ALL.iter().copied().find(|l| l.name() == name)
    }
}

impl fmt::Display for Logic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
