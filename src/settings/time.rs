//! Lengths of time: `90`, `"90s"`, `"5min"` or `"6h"`.

use super::Settings;
use super::value::{Entry, Value};
use crate::support::diagnostic::Diagnostic;
use std::ops::RangeInclusive;

/// No time of several parts is longer.
const MAX_LENGTH: usize = 64;
/// Each unit's spellings and its seconds, the longest first. There is no `m`, which could be minutes or milliseconds.
const UNITS: [(&[&str], f64); 5] = [
    (&["days", "day", "d"], 86_400.0),
    (&["h", "hr", "hrs", "hour", "hours"], 3600.0),
    (&["min", "mins", "minute", "minutes"], 60.0),
    (&["s", "sec", "secs", "second", "seconds"], 1.0),
    (&["ms"], 0.001),
];

/// Numbers that each have a unit, as in "1 h 30 min", as seconds. A bare number is seconds already.
pub fn parse_seconds(text: &str) -> Option<f64> {
    let text = text.trim();
    let before_unit = text.trim_end_matches(|letter: char| letter.is_ascii_alphabetic());
    let (number, unit) = (before_unit.trim_end(), text[before_unit.len()..].to_ascii_lowercase());
    if unit.is_empty() {
        return number.parse().ok();
    }
    let seconds = UNITS.iter().find(|(spellings, _)| spellings.contains(&unit.as_str()))?.1;
    if let Ok(count) = number.parse::<f64>() {
        return Some(count * seconds);
    }
    let earlier = number.trim_end_matches(|letter: char| letter.is_ascii_digit() || letter == '.');
    let count: f64 = number[earlier.len()..].parse().ok()?;
    let has_unit = earlier.trim_end().ends_with(|letter: char| letter.is_ascii_alphabetic());
    if has_unit && text.len() <= MAX_LENGTH { Some(parse_seconds(earlier)? + count * seconds) } else { None }
}

/// In the longest unit of which it is a whole number, for a message.
fn describe(seconds: f64) -> String {
    let whole = UNITS.iter().find(|(_, length)| seconds >= *length && (seconds / length).fract() == 0.0);
    whole.map_or(format!("{seconds} s"), |(spellings, length)| format!("{} {}", seconds / length, spellings[0]))
}

impl Settings {
    /// A time, in milliseconds. `allowed` is in seconds.
    pub fn milliseconds(&mut self, key: &str, entry: &Entry, allowed: RangeInclusive<f64>) -> Option<u32> {
        let seconds = if let Value::Text(text) = &entry.value { parse_seconds(text) } else { entry.number() };
        let error = match seconds {
            Some(seconds) if allowed.contains(&seconds) => return Some((seconds * 1000.0).round() as u32),
            Some(_) => Diagnostic::error(format!("`{key}` cannot be this")).help(format!(
                "give a time from {} to {}",
                describe(*allowed.start()),
                describe(*allowed.end())
            )),
            None => Diagnostic::error(format!("`{key}` must be a time"))
                .help("give a number of seconds, or a time with its unit in quotes: \"90s\", \"5min\" or \"1h 30min\""),
        };
        self.report.push(error.at(entry.span.clone()));
        None
    }

    /// A time that the logic counts in whole seconds.
    pub fn whole_seconds(&mut self, key: &str, max: u64, default: u64) -> u64 {
        self.record_default(key, default);
        let Some(entry) = self.entry(key).cloned() else { return default };
        match self.milliseconds(key, &entry, 0.0..=max as f64).map(u64::from) {
            Some(ms) if ms.is_multiple_of(1000) => return ms / 1000,
            Some(_) => self.refuse(key, format!("`{key}` must be whole seconds"), "round it up or down"),
            None => {}
        }
        default
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_time_has_units_that_cannot_be_mistaken() {
        let times = ["90", "90s", " 5 min ", "1.5H", "250ms", "1e2s"].map(parse_seconds);
        assert_eq!(times, [90.0, 90.0, 300.0, 5400.0, 0.25, 100.0].map(Some));
        let spelt = ["6 hours", "1 Hour", "10 mins", "2 days", "1h30min", "1 h 5 min 2.5 s"].map(parse_seconds);
        assert_eq!(spelt, [21_600.0, 3600.0, 600.0, 172_800.0, 5400.0, 3902.5].map(Some));
        for text in ["", "h", "5m", "1h30", "1 30min", "1,5h", "6:00", "inf", "NaN", "5 é"] {
            assert_eq!(parse_seconds(text), None, "{text}");
        }
    }
}
