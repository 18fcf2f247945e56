//! Numbers as they stand in a table.

use crate::run::record::Spread;
use crate::text::grouped;

/// What stands for a figure that does not exist.
pub(super) const NONE: &str = "–";

/// Nanoseconds to three significant digits, in the unit that keeps them under 1,000.
pub(super) fn time(ns: u64) -> String {
    if ns < 1000 {
        return format!("{ns} ns");
    }
    // In whole numbers, so that a half always rounds up and 999.6 µs becomes 1.00 ms.
    let last = 10u128.pow(ns.ilog10() - 2);
    let ns = (u128::from(ns) + last / 2) / last * last;
    let (unit, name) = match ns.ilog10() {
        ..6 => (3, "µs"),
        6..9 => (6, "ms"),
        9..12 => (9, "s"),
        _ => return format!("{} s", grouped((ns / 1_000_000_000) as u64)),
    };
    let decimals = (unit + 2 - ns.ilog10()) as usize;
    format!("{:.decimals$} {name}", ns as f64 / 10f64.powi(unit as i32))
}

/// A share in per cent. It says 0 only of none, and 100 only of all.
pub(super) fn share(part: u64, whole: u64) -> String {
    match part as f64 * 100.0 / whole as f64 {
        _ if whole == 0 => NONE.into(),
        ..0.05 if part > 0 => "<0.1%".into(),
        99.95.. if part < whole => ">99.9%".into(),
        share => format!("{:.1}%", (share * 10.0).round() / 10.0),
    }
}

/// A mean or a ratio, with two decimals up to 100 and none from there on.
pub(super) fn decimal(value: f64) -> String {
    match value {
        ..99.995 => format!("{:.2}", (value * 100.0).round() / 100.0),
        _ => grouped(value.round() as u64),
    }
}

/// The mean and the greatest.
pub(super) fn spread(spread: Spread) -> [String; 2] {
    match spread.count {
        0 => [NONE.into(), NONE.into()],
        count => [
            decimal(spread.sum as f64 / count as f64),
            grouped(spread.max),
        ],
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_have_three_digits_and_a_fitting_unit() {
        for (ns, text) in [
            (0, "0 ns"),
            (999, "999 ns"),
            (1_005, "1.01 µs"),
            (12_340, "12.3 µs"),
            (999_499, "999 µs"),
            (999_500, "1.00 ms"),
            (2_000_000_000, "2.00 s"),
            (12_345_000_000_000, "12,300 s"),
            (u64::MAX, "18,400,000,000 s"),
        ] {
            assert_eq!(time(ns), text);
        }
    }

    #[test]
    fn a_share_is_not_rounded_to_none_or_all() {
        let shares = [0, 1, 2_500, 9_999, 10_000].map(|part| share(part, 10_000));
        assert_eq!(shares, ["0.0%", "<0.1%", "25.0%", ">99.9%", "100.0%"]);
    }
}
