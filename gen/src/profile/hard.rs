//! `hard`: uniform formulas, drawn again until one has no countermodel of one world.

use std::ops::RangeInclusive;

use super::Uniform;
use crate::dice::Dice;
use crate::polish::Token;
use crate::truth::holds_in_one_world;
use crate::{Settings, SettingsError};

/// After so many failures another size is drawn, since odd weights can leave a size without any.
const DRAWS_PER_SIZE: u32 = 1 << 10;

/// Settings are accepted if a trial finds so many formulas within so many tokens.
const TRIAL_HITS: u32 = 3;
const TRIAL_TOKENS: usize = 1 << 25;
const TRIAL_DRAWS: u32 = 1 << 16;

#[derive(Debug)]
pub(crate) struct Hard {
    uniform: Uniform,
    sizes: RangeInclusive<u32>,
}

impl Hard {
    pub fn new(settings: &Settings) -> Result<Self, SettingsError> {
        let hard = Hard {
            uniform: Uniform::checked(settings)?,
            sizes: settings.sizes_from(1)?,
        };
        // The trial has a seed of its own, so that no seed is luckier than another.
        let (dice, mut draft) = (&mut Dice::new(0, 0), Vec::new());
        let (mut hits, mut tokens) = (0, 0);
        for _ in 0..TRIAL_DRAWS {
            let size = dice.within(&hard.sizes);
            hits += u32::from(hard.attempt(dice, size, &mut draft));
            tokens += draft.len();
            if hits == TRIAL_HITS {
                return Ok(hard);
            } else if tokens > TRIAL_TOKENS {
                break;
            }
        }
        Err(SettingsError::TooRare)
    }

    /// It ends, because the trial has shown that such formulas are not rare.
    pub fn write(&self, dice: &mut Dice, draft: &mut Vec<Token>) {
        loop {
            let size = dice.within(&self.sizes);
            if (0..DRAWS_PER_SIZE).any(|_| self.attempt(dice, size, draft)) {
                return;
            }
        }
    }

    fn attempt(&self, dice: &mut Dice, size: u32, draft: &mut Vec<Token>) -> bool {
        draft.clear();
        self.uniform.write(dice, size, draft);
        holds_in_one_world(draft, self.uniform.vars, self.uniform.logic)
    }
}
