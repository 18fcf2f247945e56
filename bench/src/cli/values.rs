//! Flag values with units.

use std::time::Duration;

const YEAR: f64 = 365.0 * 86_400.0;

/// Splits `1.5h` into 1.5 and `h`.
fn quantity(text: &str) -> Option<(f64, &str)> {
    let end = text.find(|c: char| !c.is_ascii_digit() && c != '.');
    let (number, unit) = text.split_at(end.unwrap_or(text.len()));
    Some((number.parse().ok()?, unit.trim_start()))
}

/// A time such as `500ms` or `1.5h`. A bare number counts seconds.
pub(super) fn duration(text: &str) -> Result<Duration, &'static str> {
    let expected = "expected a number and one of us, ms, s, m, h and d, such as 10s";
    let (number, unit) = quantity(text).ok_or(expected)?;
    let seconds = number
        * match unit {
            "ns" => 1e-9,
            "us" | "µs" => 1e-6,
            "ms" => 1e-3,
            "" | "s" => 1.0,
            "m" | "min" => 60.0,
            "h" => 3_600.0,
            "d" => 86_400.0,
            _ => return Err(expected),
        };
    if !(1e-9..=YEAR).contains(&seconds) {
        return Err("the time must be more than zero, and at most 365d");
    }
    Ok(Duration::from_secs_f64(seconds))
}

/// A size such as `512M` or `4GiB`. Every unit is a power of 1024, as for Slurm.
pub(super) fn bytes(text: &str) -> Result<usize, &'static str> {
    let expected = "expected a number and one of K, M, G and T, such as 512M";
    let (number, unit) = quantity(text).ok_or(expected)?;
    let power = match unit.to_ascii_lowercase().as_str() {
        "" | "b" => 0,
        "k" | "kb" | "kib" => 1,
        "m" | "mb" | "mib" => 2,
        "g" | "gb" | "gib" => 3,
        "t" | "tb" | "tib" => 4,
        _ => return Err(expected),
    };
    let bytes = number * 1024f64.powi(power);
    if !(1024.0..=64.0 * 1024f64.powi(4)).contains(&bytes) {
        return Err("the size must be from 1K to 64T; a bare number counts bytes");
    }
    Ok(bytes as usize)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn units_scale() {
        assert_eq!(duration("2"), Ok(Duration::from_secs(2)));
        assert_eq!(duration("100ms"), Ok(Duration::from_millis(100)));
        assert_eq!(duration("1.5h"), Ok(Duration::from_secs(5_400)));
        assert_eq!(bytes("512M"), Ok(512 << 20));
        assert_eq!(bytes("1.5 GiB"), Ok(3 << 29));
    }

    #[test]
    fn absurd_values_are_refused() {
        let huge = "9".repeat(400);
        for text in ["", "0", "-1", "1e9", "nan", "inf", "1.2.3", "5x", &huge] {
            assert!(duration(text).is_err(), "{text}");
            assert!(bytes(text).is_err(), "{text}");
        }
    }
}
