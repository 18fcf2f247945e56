//! What a run leaves behind: the CSV, and the manifest beside it. See docs/formats.md.

pub(crate) mod columns;
mod difference;
mod files;
mod manifest;
mod merge;
mod read;
mod recorder;
mod resume;
mod row;
mod shard;
mod totals;
mod write;

pub(crate) use files::{Existing, Files};
pub(crate) use manifest::{Keep, Manifest, RunSettings};
pub(crate) use merge::merge;
pub(crate) use recorder::Recorder;
pub(crate) use resume::resume;
pub(crate) use row::{Attempt, Outcome, Row, Status};
pub(crate) use shard::Shard;
pub(crate) use totals::{Finding, Outcomes, SizeTotals, Spread, Tally, Totals};
pub(crate) use write::RowBuffer;
