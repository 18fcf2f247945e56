//! The command line, tested from outside.

mod cli;
mod common;
mod input;
mod mutants;
mod provers;
