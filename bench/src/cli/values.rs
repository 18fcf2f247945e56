//! The values of flags: names, and numbers with units.

use std::time::Duration;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use fundu::TimeUnit::{Day, Hour, MicroSecond, MilliSecond, Minute, NanoSecond, Second};
use fundu::{CustomDurationParser, CustomTimeUnit};

const YEAR: Duration = Duration::from_secs(365 * 86_400);

/// A value, its name followed by its aliases, and its line of help.
pub(super) type Choice<T> = (T, &'static [&'static str], &'static str);

/// One of the `choices`, by name. Its flag needs `ignore_case` to take any letter case.
pub(super) fn one_of<T>(choices: &'static [Choice<T>]) -> impl TypedValueParser<Value = T>
where
    T: Copy + Send + Sync,
{
    let value = |&(_, names, help): &Choice<T>| {
        let help = Some(help).filter(|help| !help.is_empty());
        let value = PossibleValue::new(names[0]).aliases(&names[1..]);
        help.into_iter().fold(value, PossibleValue::help)
    };
    PossibleValuesParser::new(choices.iter().map(value)).try_map(move |name| {
        let chosen = choices.iter().find(|it| value(it).matches(&name, true));
        chosen.map(|&(value, ..)| value).ok_or("no such value")
    })
}

/// A time such as `500ms` or `1.5h`. A bare number counts seconds.
pub(super) fn duration(text: &str) -> Result<Duration, &'static str> {
    let unit = CustomTimeUnit::with_default;
    let parser = CustomDurationParser::builder()
        .time_units(&[
            unit(NanoSecond, &["ns"]),
            unit(MicroSecond, &["us", "µs"]),
            unit(MilliSecond, &["ms"]),
            unit(Second, &["s"]),
            unit(Minute, &["m", "min"]),
            unit(Hour, &["h"]),
            unit(Day, &["d"]),
        ])
        .allow_time_unit_delimiter()
        .disable_exponent()
        .build();
    let time = parser.parse(text).ok().and_then(|it| it.try_into().ok());
    let time: Duration =
        time.ok_or("expected a number and one of us, ms, s, m, h and d, such as 10s")?;
    if time.is_zero() || time > YEAR {
        return Err("the time must be more than zero, and at most 365d");
    }
    Ok(time)
}

/// A size such as `512M` or `4GiB`. Every unit is a power of 1024, as for Slurm.
pub(super) fn bytes(text: &str) -> Result<usize, &'static str> {
    let bytes = parse_size::Config::new().with_binary().parse_size(text);
    let bytes = bytes.map_err(|_| "expected a number and one of K, M, G and T, such as 512M")?;
    if !(1 << 10..=64 << 40).contains(&bytes) {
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
        for text in [".5", "0.5 s", "500.ms", "500000µs", "500000000ns"] {
            assert_eq!(duration(text), Ok(Duration::from_millis(500)), "{text}");
        }
        for text in ["2048", "2048b", "2k", "2KB", "2 KiB"] {
            assert_eq!(bytes(text), Ok(2048), "{text}");
        }
        assert_eq!(bytes("512M"), Ok(512 << 20));
        assert_eq!(bytes("1.5 GiB"), Ok(3 << 29));
    }

    #[test]
    fn absurd_values_are_refused() {
        let huge = "9".repeat(400);
        for text in ["", "0", "-1", "1e19", "nan", "inf", "1.2.3", "5x", &huge] {
            assert!(duration(text).is_err(), "{text}");
            assert!(bytes(text).is_err(), "{text}");
        }
    }
}
