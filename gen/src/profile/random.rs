//! The random profiles. Each draws a size, and then makes attempts until one succeeds.
//!
//! That ends, because settings are accepted only after a trial has shown that success is not rare.

use std::ops::RangeInclusive;

use liel_kernel::Verdict;

use super::instance::{instance, mutate};
use super::schemas::Schema;
use super::{Uniform, deep};
use crate::dice::Dice;
use crate::polish::Token;
use crate::truth::holds_in_one_world;
use crate::{Profile, Settings, SettingsError};

/// After so many failures another size is drawn, since odd weights can leave a size without any.
const ATTEMPTS_PER_SIZE: u32 = 1 << 10;
/// After so many failures a blend turns to another of its recipes.
const ATTEMPTS_PER_RECIPE: u32 = 32;

/// A trial must succeed so often, before it has made so many attempts or drawn so many connectives.
const TRIAL_HITS: u32 = 3;
const TRIAL_ATTEMPTS: u32 = 1 << 15;
const TRIAL_CONNECTIVES: u32 = 1 << 24;

#[derive(Clone, Copy, Debug)]
enum Recipe {
    Uniform,
    Hard,
    Valid,
    /// A valid formula with one symbol changed.
    Slip,
    /// Built like a valid formula, but with fallacies among the axioms.
    Fallacy,
    Deep,
    /// Built like a valid formula, from the axioms and fallacies that speak of K.
    ModalInstance,
    /// A hard formula that is rich in K and ⊥.
    ModalTree,
}

impl Recipe {
    /// The recipes of a profile, with their weights.
    fn blend(profile: Profile) -> &'static [(Recipe, u32)] {
        match profile {
            Profile::Uniform | Profile::Exhaustive => &[(Recipe::Uniform, 1)],
            Profile::Hard => &[(Recipe::Hard, 1)],
            Profile::Valid => &[(Recipe::Valid, 1)],
            Profile::Deep => &[(Recipe::Deep, 1)],
            Profile::Modal => &[(Recipe::ModalInstance, 3), (Recipe::ModalTree, 1)],
            Profile::Mixed => &[
                (Recipe::Uniform, 10),
                (Recipe::Hard, 20),
                (Recipe::Valid, 10),
                (Recipe::Slip, 10),
                (Recipe::Fallacy, 10),
                (Recipe::Deep, 20),
                (Recipe::ModalInstance, 12),
                (Recipe::ModalTree, 8),
            ],
        }
    }

    fn needs_k(self) -> bool {
        matches!(self, Recipe::ModalInstance | Recipe::ModalTree)
    }
}

/// An attempt that came to nothing.
struct Miss;

#[derive(Debug)]
pub(crate) struct Random {
    sizes: RangeInclusive<u32>,
    recipes: Vec<Recipe>,
    weights: Vec<u32>,
    plain: Uniform,
    modal: Uniform,
    axioms: Vec<Schema>,
    schemas: Vec<Schema>,
    modal_schemas: Vec<Schema>,
}

impl Random {
    pub fn new(settings: &Settings) -> Result<Self, SettingsError> {
        let plain = Uniform::checked(settings)?;
        let blend = Recipe::blend(settings.profile).iter().copied();
        let (recipes, weights): (Vec<_>, _) = blend
            .filter(|(recipe, _)| plain.allows(Token::K) || !recipe.needs_k())
            .unzip();
        if recipes.is_empty() {
            return Err(SettingsError::NoK);
        }
        let mut schemas = Schema::all(&plain);
        // Substitution often makes a fallacy valid, so fallacies are drawn three times as often.
        let fallacies: Vec<_> = schemas.iter().filter(|s| !s.valid).cloned().collect();
        schemas.extend([&fallacies[..]; 2].concat());
        let those = |wanted: fn(&&Schema) -> bool| schemas.iter().filter(wanted).cloned().collect();
        let random = Random {
            sizes: settings.possible_sizes()?,
            recipes,
            weights,
            modal: plain.more_modal(),
            plain,
            axioms: those(|schema| schema.valid),
            modal_schemas: those(|schema| schema.modal),
            schemas,
        };
        if random.passes_trial() {
            Ok(random)
        } else {
            Err(SettingsError::TooRare(settings.profile))
        }
    }

    /// The trial has a seed of its own, so that no seed is luckier than another.
    fn passes_trial(&self) -> bool {
        let (dice, draft) = (&mut Dice::new(0, 0), &mut Vec::new());
        let (mut hits, mut connectives) = (0, 0);
        for _ in 0..TRIAL_ATTEMPTS {
            let (size, recipe) = (dice.within(&self.sizes), self.recipe(dice));
            hits += u32::from(self.attempt(recipe, dice, size, draft).is_ok());
            connectives += size;
            if hits == TRIAL_HITS || connectives > TRIAL_CONNECTIVES {
                break;
            }
        }
        hits == TRIAL_HITS
    }

    /// Writes a formula, and returns its verdict if that is known.
    pub fn write(&self, dice: &mut Dice, draft: &mut Vec<Token>) -> Option<Verdict> {
        loop {
            let size = dice.within(&self.sizes);
            for _ in 0..ATTEMPTS_PER_SIZE / ATTEMPTS_PER_RECIPE {
                let recipe = self.recipe(dice);
                for _ in 0..ATTEMPTS_PER_RECIPE {
                    if let Ok(expected) = self.attempt(recipe, dice, size, draft) {
                        return expected;
                    }
                }
            }
        }
    }

    fn recipe(&self, dice: &mut Dice) -> Recipe {
        self.recipes[dice.weighted(&self.weights)]
    }

    fn attempt(
        &self,
        recipe: Recipe,
        dice: &mut Dice,
        size: u32,
        draft: &mut Vec<Token>,
    ) -> Result<Option<Verdict>, Miss> {
        draft.clear();
        let free = if recipe.needs_k() {
            &self.modal
        } else {
            &self.plain
        };
        let mut instance_of = |schemas| {
            let valid = instance(schemas, free, dice, size, draft).ok_or(Miss)?;
            Ok(valid.then_some(Verdict::Valid))
        };
        match recipe {
            Recipe::Valid => instance_of(&self.axioms),
            Recipe::Fallacy => instance_of(&self.schemas),
            Recipe::ModalInstance => instance_of(&self.modal_schemas),
            Recipe::Slip => {
                instance_of(&self.axioms)?;
                mutate(free, dice, draft).ok_or(Miss)?;
                Ok(None)
            }
            Recipe::Deep => {
                deep::write(free, dice, size, draft).ok_or(Miss)?;
                Ok(Some(Verdict::Invalid))
            }
            Recipe::Uniform => {
                free.write(dice, size, draft);
                Ok(None)
            }
            Recipe::Hard | Recipe::ModalTree => {
                free.write(dice, size, draft);
                let fits = !recipe.needs_k() || draft.contains(&Token::K);
                let hard = fits && holds_in_one_world(draft, free.vars, free.logic);
                if hard { Ok(None) } else { Err(Miss) }
            }
        }
    }
}
