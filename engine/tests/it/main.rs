//! The engines and checkers, tested through the public interface.

mod common;
mod known_answers;
mod sequents;
