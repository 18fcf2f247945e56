//! What the search knows of the subformulas before it starts: their connectives, as masks, and
//! their values in 64 models of one world.

use super::sequent::Seq;
use crate::bits::Bits;
use crate::{Id, Logic, Node, Terms};

/// The columns of a truth table for six variables.
const COLUMNS: [u64; 6] = [
    0xAAAA_AAAA_AAAA_AAAA,
    0xCCCC_CCCC_CCCC_CCCC,
    0xF0F0_F0F0_F0F0_F0F0,
    0xFF00_FF00_FF00_FF00,
    0xFFFF_0000_FFFF_0000,
    0xFFFF_FFFF_0000_0000,
];

/// A subformula, laid out so that evaluating it takes no branch.
#[derive(Clone, Copy)]
pub(super) struct Gate {
    /// Bit i: whether the one-world model i forces it.
    pub column: u64,
    /// The parts. Both are the body for K, and ⊥ for an atom.
    pub a: Id,
    pub b: Id,
    /// What it asks of the world itself: bit 2·A + B if that E-reaches itself, else four higher.
    table: u8,
}

pub(super) struct Subformulas<S> {
    pub logic: Logic,
    pub gates: Vec<Gate>,
    pub vars: S,
    pub ands: S,
    pub ors: S,
    pub imps: S,
    pub ks: S,
    /// Implications and K-formulas.
    pub modal: S,
    /// The one-world models whose world does not E-reach itself. Only IEL⁻ needs them.
    pub dead_ends: u64,
    /// Whether the 64 models are all that there are, and not a sample.
    pub complete: bool,
    values: Vec<u8>,
}

impl<S: Bits> Subformulas<S> {
    pub fn new(logic: Logic, terms: &Terms) -> Self {
        let belief = logic.allows_dead_ends();
        let dead_ends = if belief { COLUMNS[5] } else { 0 };
        let columns = &COLUMNS[..6 - usize::from(belief)];
        let mut gates: Vec<Gate> = Vec::with_capacity(terms.nodes().len());
        let [mut vars, mut ands, mut ors, mut imps, mut ks] = <[S; 5]>::default();
        for (id, &node) in terms.ids().zip(terms.nodes()) {
            let of = |part: Id| gates[part.index()].column;
            let (a, b, table, column) = match node {
                Node::False => (id, id, 0x00, 0),
                Node::Var(v) => {
                    vars.insert(id);
                    let column = columns.get(v as usize).copied();
                    (
                        Id::FALSE,
                        Id::FALSE,
                        0xFF,
                        column.unwrap_or_else(|| scramble(v)),
                    )
                }
                Node::And(a, b) => {
                    ands.insert(id);
                    (a, b, 0x88, of(a) & of(b))
                }
                Node::Or(a, b) => {
                    ors.insert(id);
                    (a, b, 0xEE, of(a) | of(b))
                }
                Node::Imp(a, b) => {
                    imps.insert(id);
                    (a, b, 0xBB, !of(a) | of(b))
                }
                Node::K(a) => {
                    ks.insert(id);
                    (a, a, 0xF8, of(a) | dead_ends)
                }
            };
            gates.push(Gate {
                column,
                a,
                b,
                table,
            });
        }
        Subformulas {
            logic,
            modal: imps.union(&ks),
            gates,
            vars,
            ands,
            ors,
            imps,
            ks,
            dead_ends,
            complete: terms.vars() <= columns.len(),
            values: Vec::new(),
        }
    }

    #[inline(always)]
    pub fn gate(&self, id: Id) -> &Gate {
        &self.gates[id.index()]
    }

    /// The one-world models that satisfy `s`. They satisfy any Θ.
    #[inline(always)]
    pub fn models(&self, s: &Seq<S>) -> u64 {
        let column = |id| self.gate(id).column;
        let models = if s.e { !self.dead_ends } else { !0 };
        let models = s
            .gamma
            .clone()
            .ascending()
            .fold(models, |m, id| m & column(id));
        s.delta
            .clone()
            .ascending()
            .fold(models, |m, id| m & !column(id))
    }

    /// Given that `s` has no one-world model, a part of it that has none, with Γ cut to a minimum.
    pub fn without_models(&self, s: &Seq<S>) -> Seq<S> {
        let mut core = Seq {
            delta: s.delta.clone(),
            e: s.e,
            ..Seq::default()
        };
        let mut models = self.models(&core);
        while models != 0 {
            // The formula that removes the last model is needed.
            let mut left = models;
            let needed = s.gamma.clone().ascending().find(|&id| {
                left &= self.gate(id).column;
                left == 0
            });
            let needed = needed.expect("the sequent has no one-world model");
            core.gamma.insert(needed);
            models &= self.gate(needed).column;
        }
        core
    }

    /// What the one-world model `bit` forces.
    pub fn forced_in(&self, bit: u32) -> S {
        let mut forced = S::default();
        for (index, gates) in self.gates.chunks(64).enumerate() {
            let word = gates
                .iter()
                .rfold(0, |word, gate| word << 1 | gate.column >> bit & 1);
            forced.set_word(index, word);
        }
        forced
    }

    /// What a world forces, given the formulas that its atoms and later worlds leave `possible`.
    pub fn forced(&mut self, possible: &S, reflexive: bool) -> S {
        self.values.resize(self.gates.len(), 0);
        let shift = if reflexive { 0 } else { 4 };
        let mut forced = S::default();
        for (index, gates) in self.gates.chunks(64).enumerate() {
            let (possible, mut word) = (possible.word(index), 0);
            for (bit, gate) in gates.iter().enumerate() {
                let row = 2 * self.values[gate.a.index()] + self.values[gate.b.index()];
                let value = gate.table >> (shift + row) & (possible >> bit) as u8 & 1;
                self.values[64 * index + bit] = value;
                word |= u64::from(value) << bit;
            }
            forced.set_word(index, word);
        }
        forced
    }
}

/// A fixed, random-looking column for a variable past the table. As in the table, the first
/// model forces no variable and the last forces all.
fn scramble(var: u32) -> u64 {
    let word = u64::from(var).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let word = (word ^ word >> 29).wrapping_mul(0xD6E8_FEB8_6659_FD93);
    (word ^ word >> 32) & !1 | 1 << 63
}
