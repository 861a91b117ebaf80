//! Lengths of time: `90`, `"90s"`, `"5min"` or `"6h"`.

use super::Settings;
use super::value::{Entry, Value};
use crate::support::diagnostic::Diagnostic;
use std::ops::RangeInclusive;

/// Each unit and its seconds, the longest first. There is no `m`, which could be minutes or milliseconds.
const UNITS: [(&str, f64); 4] = [("h", 3600.0), ("min", 60.0), ("s", 1.0), ("ms", 0.001)];

/// A number with a unit, as seconds. A bare number is seconds already.
pub fn parse_seconds(text: &str) -> Option<f64> {
    let text = text.trim();
    let number = text.trim_end_matches(|letter: char| letter.is_ascii_alphabetic());
    let unit = &text[number.len()..];
    let seconds = if unit.is_empty() { 1.0 } else { UNITS.iter().find(|(name, _)| name.eq_ignore_ascii_case(unit))?.1 };
    Some(number.trim_end().parse::<f64>().ok()? * seconds)
}

/// In the longest unit of which it is a whole number, for a message.
fn describe(seconds: f64) -> String {
    let whole = UNITS.iter().find(|(_, length)| seconds >= *length && (seconds / length).fract() == 0.0);
    whole.map_or(format!("{seconds} s"), |(unit, length)| format!("{} {unit}", seconds / length))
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
                .help("give a number of seconds, or one number and its unit in quotes: \"90s\", \"5min\" or \"1.5h\""),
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
    fn a_time_is_one_number_and_a_unit_that_cannot_be_mistaken() {
        let times = ["90", "90s", " 5 min ", "1.5H", "250ms", "1e2s"].map(parse_seconds);
        assert_eq!(times, [90.0, 90.0, 300.0, 5400.0, 0.25, 100.0].map(Some));
        for text in ["", "h", "5m", "1h30min", "1,5h", "6:00", "inf", "NaN", "5 é"] {
            assert_eq!(parse_seconds(text), None, "{text}");
        }
    }
}
