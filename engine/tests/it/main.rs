//! The engines and checkers, tested through the public interface.

mod checkers;
mod clauses;
mod common;
mod known_answers;
mod nesting;
mod oracle;
mod paper;
mod sat;
mod sequents;
mod structures;
