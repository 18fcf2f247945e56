//! The generator, the families and the shrinker, held against the engines.

mod common;
mod exhaustive;
mod families;
mod golden;
mod profiles;
mod rules;
mod settings;
mod shrink;
mod swarm;
