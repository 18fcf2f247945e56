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
