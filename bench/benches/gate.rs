//! Instruction counts under Valgrind.

fn main() {}
