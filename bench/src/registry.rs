//! Engines by name.

use std::sync::Arc;

use liel_engine::{Engine, Liel, Oracle, Piel, Pr, Riel, Sat, mutants};

use crate::error::{Error, Result};

/// The built-in engines that run where `--engines` is not given.
const DEFAULT: [&str; 3] = ["liel", "riel", "oracle"];

/// The settings of those built-in engines that have any.
#[derive(Clone, Copy, Debug)]
pub(crate) struct EngineSettings {
    pub(crate) oracle_worlds: u8,
}

impl Default for EngineSettings {
    fn default() -> Self {
        EngineSettings { oracle_worlds: 3 }
    }
}

fn built_in(settings: &EngineSettings) -> Vec<Arc<dyn Engine>> {
    let oracle = Oracle::new(settings.oracle_worlds.into());
    vec![
        Arc::new(Liel),
        Arc::new(Riel),
        Arc::new(oracle.expect("--oracle-worlds has the oracle's range")),
        Arc::new(Piel),
        Arc::new(Pr),
        Arc::new(Sat),
    ]
}

/// Mutants answer to their names, so that a catch can be replayed, but are never offered.
fn mutant(name: &str) -> Option<Arc<dyn Engine>> {
    let found = mutants::all().into_iter().find(|m| m.name() == name)?;
    Some(Arc::new(found))
}

/// The built-in engines, and those that the user has added.
#[derive(Clone, Default)]
pub(crate) struct Registry {
    added: Vec<Arc<dyn Engine>>,
}

impl Registry {
    /// Adds an engine, whose name must be new and fit for the CSV's header.
    pub(crate) fn add(&mut self, engine: Arc<dyn Engine>) -> Result<()> {
        let name = engine.name();
        let plain = |c: char| c.is_ascii_alphanumeric() || "-_.".contains(c);
        if !name.starts_with(|c: char| c.is_ascii_alphabetic()) || !name.chars().all(plain) {
            return Err(Error::usage(format!(
                "`{name}` cannot name an engine: use a letter, then letters, digits, `-`, `_` or `.`"
            )));
        }
        // These would give two columns one name.
        if name == "minimal" || name.ends_with("_model") {
            return Err(Error::usage(format!(
                "`{name}` cannot name an engine: the column `{name}_depth` has another meaning"
            )));
        }
        let all = self.all(&EngineSettings::default());
        if all.iter().any(|e| e.name().eq_ignore_ascii_case(name)) {
            return Err(Error::usage(format!("two engines are called `{name}`")));
        }
        self.added.push(engine);
        Ok(())
    }

    /// The engine with this name.
    pub(crate) fn get(&self, name: &str, settings: &EngineSettings) -> Result<Arc<dyn Engine>> {
        let all = self.all(settings);
        let found = all.iter().find(|engine| engine.name() == name);
        found.cloned().or_else(|| mutant(name)).ok_or_else(|| {
            let names: Vec<_> = all.iter().map(|engine| engine.name()).collect();
            Error::usage(format!(
                "no engine is called `{name}`; there are {}",
                names.join(", ")
            ))
        })
    }

    /// The engines with these names. With no names, the default ones and all that were added.
    pub(crate) fn choose(
        &self,
        names: &[String],
        settings: &EngineSettings,
    ) -> Result<Vec<Arc<dyn Engine>>> {
        if names.is_empty() {
            let default = DEFAULT.iter().map(|name| self.get(name, settings));
            return default.chain(self.added.iter().cloned().map(Ok)).collect();
        }
        if let Some(i) = (0..names.len()).find(|&i| names[..i].contains(&names[i])) {
            return Err(Error::usage(format!(
                "--engines names `{}` twice",
                names[i]
            )));
        }
        names.iter().map(|name| self.get(name, settings)).collect()
    }

    fn all(&self, settings: &EngineSettings) -> Vec<Arc<dyn Engine>> {
        let mut all = built_in(settings);
        all.extend(self.added.iter().cloned());
        all
    }
}
