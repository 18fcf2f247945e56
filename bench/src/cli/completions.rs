//! `liel completions`

use clap::CommandFactory;
use clap_complete::Shell;

use super::exit::Exit;
use super::terminal;
use crate::error::Result;

const EXAMPLES: &str = "\
Examples:
  liel completions bash > ~/.local/share/bash-completion/completions/liel
  liel completions fish > ~/.config/fish/completions/liel.fish";

/// Print a completion script for a shell
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The shell
    shell: Shell,
}

pub(super) fn run(args: Args) -> Result<Exit> {
    // The generator panics if its writer fails, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut super::Cli::command(), "liel", &mut script);
    terminal::stdout(|out| out.write_all(&script))?;
    Ok(Exit::Done)
}
