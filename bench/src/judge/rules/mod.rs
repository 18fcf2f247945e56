//! Tests a calculus typed as rules against the semantics.

mod diagnosis;
mod semantics;

#[allow(unused_imports)]
pub(crate) use self::diagnosis::{Diagnosis, diagnose};
