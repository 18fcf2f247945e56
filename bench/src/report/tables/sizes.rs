//! By size: the share of valid formulas, derivation depth beside its bound, and countermodels.

use std::collections::BTreeMap;

use crate::report::figures::{share, spread};
use crate::report::read::Run;
use crate::report::table::{Cell, Kind, Table};
use crate::run::record::{SizeTotals, Spread};
use crate::text::grouped;

/// With more distinct sizes than this, a row stands for a range of them.
const MOST_ROWS: usize = 32;

pub(super) fn table(run: &Run) -> Option<Table> {
    let totals = &run.totals;
    let deriving = (run.engines.iter().zip(&totals.engines)).filter(|(_, e)| !e.depths.is_empty());
    let mut table = Table::new("sizes", run.caption("By size"));
    table.columns(
        Kind::Figure,
        ["Size", "Formulas", "Valid", "Unknown", "Bound"],
    );
    for (name, _) in deriving.clone() {
        table.group(&format!("{name} depth"), ["mean", "max"]);
    }
    table.group("Model depth", ["mean", "max"]);
    table.group("Worlds", ["mean", "max"]);

    let mut broken = false;
    for (low, high) in ranges(&totals.sizes) {
        let sizes = || totals.sizes.range(low..=high).map(|(_, size)| size);
        let sum = |of: fn(&SizeTotals) -> u64| sizes().map(of).fold(0, u64::saturating_add);
        let valid = sum(|size| size.verdicts.valid);
        let others = [
            sum(|size| size.verdicts.invalid),
            sum(|size| size.verdicts.unknown),
        ];
        let formulas = others.into_iter().fold(valid, u64::saturating_add);
        let range = match low == high {
            true => grouped(low),
            false => format!("{}–{}", grouped(low), grouped(high)),
        };
        let mut row = vec![
            range.into(),
            Cell::count(formulas),
            share(valid, formulas).into(),
        ];
        row.extend([others[1], high].map(Cell::count));
        for (_, engine) in deriving.clone() {
            let depths = engine.depths.range(low..=high);
            let over = depths.clone().any(|(&size, depths)| depths.max > size);
            let [mean, max] = spread(Spread::over(depths.map(|(_, depths)| depths)));
            row.extend([
                mean.into(),
                Cell::from(max + if over { " !" } else { "" }).bold_if(over),
            ]);
            broken |= over;
        }
        row.extend(spread(Spread::over(sizes().map(|size| &size.model_depth))).map(Cell::from));
        row.extend(spread(Spread::over(sizes().map(|size| &size.model_worlds))).map(Cell::from));
        table.row(row);
    }
    table.drop_if_blank(&["Unknown"]);
    table.note(
        "An engine's depth is that of its proofs or refutations, and the paper bounds it by the \
         size. The model is the shallowest that any engine found.",
    );
    if broken {
        table.note("! A derivation is deeper than its formula's size.");
    }
    table.filled()
}

/// The least and the greatest size of each row.
fn ranges(sizes: &BTreeMap<u64, SizeTotals>) -> Vec<(u64, u64)> {
    let sizes: Vec<u64> = sizes.keys().copied().collect();
    let by = |key: &dyn Fn(u64) -> u64| -> Vec<_> {
        let groups = sizes.chunk_by(|&a, &b| key(a) == key(b));
        groups
            .map(|group| (group[0], group[group.len() - 1]))
            .collect()
    };
    let even = [1, 2, 5, 10]
        .into_iter()
        .map(|width| by(&|size| size / width));
    // Sizes of many magnitudes: three rows to each power of ten, or else one.
    let decade = |size: u64| u64::from(size.max(1).ilog10());
    let third = |size: u64| match size / 10u64.pow(decade(size) as u32) {
        ..2 => 3 * decade(size),
        2..5 => 3 * decade(size) + 1,
        5.. => 3 * decade(size) + 2,
    };
    let found = even
        .chain([by(&third)])
        .find(|rows| rows.len() <= MOST_ROWS);
    found.unwrap_or_else(|| by(&decade))
}
