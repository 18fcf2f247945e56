//! The `liel` command.

fn main() {}
