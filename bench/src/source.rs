//! Where problems come from.

use std::collections::BTreeMap;

use liel_engine::{Formula, Verdict};

use crate::error::Result;

/// A formula to decide.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Problem {
    /// The name that its file or family gives it, else empty.
    pub(crate) name: String,
    pub(crate) formula: Formula,
    /// `Valid` or `Invalid`, where the source knows.
    pub(crate) expected: Option<Verdict>,
}

/// Named values for the manifest. `--resume` and `merge` compare them one by one.
pub(crate) type Settings = BTreeMap<String, serde_json::Value>;

/// Problems addressed by index: workers make them in parallel, and a shard skips for free.
pub(crate) trait Source: Send + Sync {
    /// The number of problems.
    fn count(&self) -> u64;

    /// The problem at an index below [`count`](Self::count).
    fn problem(&self, index: u64) -> Result<Problem>;

    /// Everything that fixes the problems, but for the logic and the count.
    fn settings(&self) -> Settings;
}
