//! The flag `--logic`.

use liel_engine::Logic;

use super::values::{Choice, one_of};

#[derive(Clone, Copy, Debug, clap::Args)]
pub(crate) struct LogicArg {
    /// The logic: of knowledge, of belief, or without K
    #[arg(long, default_value = "iel", value_parser = one_of(LOGICS), ignore_case = true)]
    pub(crate) logic: Logic,
}

const LOGICS: &[Choice<Logic>] = &[
    (Logic::Iel, &["iel"], ""),
    (Logic::IelMinus, &["iel-", "iel⁻"], ""),
    (Logic::Ipc, &["ipc"], ""),
];
