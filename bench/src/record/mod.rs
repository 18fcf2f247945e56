//! What a run leaves behind: the CSV, and the manifest beside it. See docs/formats.md.

pub(crate) mod columns;
mod manifest;
mod row;
mod shard;
mod totals;

pub(crate) use manifest::{Keep, Machine, Manifest, RunSettings};
pub(crate) use row::{Attempt, Outcome, Row, Status};
pub(crate) use shard::Shard;
pub(crate) use totals::Totals;
