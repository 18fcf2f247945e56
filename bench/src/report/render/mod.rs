//! A report in each format.

mod html;
mod latex;
mod markdown;

use std::collections::HashMap;

pub(crate) use self::latex::Latex;
use super::Report;
use super::table::Table;

impl Report {
    /// Each table with a label that no other in the report has: `sizes`, `sizes-2`, ….
    fn labelled(&self) -> impl Iterator<Item = (String, &Table)> {
        let mut seen: HashMap<&str, usize> = HashMap::new();
        self.tables.iter().map(move |table| {
            let label = match *seen.entry(table.name).and_modify(|n| *n += 1).or_insert(1) {
                1 => table.name.to_owned(),
                n => format!("{}-{n}", table.name),
            };
            (label, table)
        })
    }
}
