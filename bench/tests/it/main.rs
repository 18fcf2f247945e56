//! The command line, tested from outside.

mod campaigns;
mod cli;
mod common;
mod formats;
mod evidence;
mod input;
mod mutants;
mod provers;
mod run;
mod report;
