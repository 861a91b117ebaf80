//! What `check` says of a pattern.

use super::isa::SET_WORDS;
use super::pattern::Pattern;
use super::pattern::lint::lint;
use super::pattern::measure::{Length, measure};
use super::strings::Strings;
use crate::support::diagnostic::Diagnostic;

/// The brightness button's brightest level.
const DOUBLED: u8 = 3;
/// A loop that repeats faster than this is reported with no period.
const MIN_PERIOD_US: u64 = 10_000;

/// Adds warnings to the pattern's report, and gives a summary.
pub fn check(pattern: &mut Pattern, strings: &Strings) -> String {
    let words = pattern.finished();
    lint(pattern, strings);
    let (normal, doubled) = (measure(&words, strings, 0), measure(&words, strings, DOUBLED));
    let power = strings.chip.power();
    if let Some(overload) = power.overloads_usb(normal.peak_ma) {
        let help = if normal.peak_is_faded {
            "a `fade` sets its own level: lower its top, as in `fade to 64`, set `brightness_cap` in the project, or give the LEDs a supply of their own"
        } else {
            "lower the brightness, or give the LEDs a supply of their own"
        };
        pattern
            .report
            .push(pattern.about(normal.peak_word, Diagnostic::warning(format!("here {overload}")).help(help)));
    }
    if let Some(word) = normal.leaves_glow {
        let warning = Diagnostic::warning("this fade moves on before its LED is out, so each stays faintly lit");
        pattern.report.push(pattern.about(word, warning.help("use `step 1`, whose last level is too low to show")));
    }
    if doubled.peak_ma == 0 && !matches!(normal.length, Length::MoreThan(_)) {
        pattern.report.push(
            Diagnostic::warning("this never lights an LED")
                .help("`rainbow`, `fade` and `chase` only change what a later `led` does"),
        );
    }

    let time = |microseconds: u64| format!("{:.2} s", microseconds as f64 / 1e6);
    let length = match normal.length {
        Length::Ends(microseconds) => format!("{}, then it stops", time(microseconds)),
        Length::Endless(Some(microseconds @ MIN_PERIOD_US..)) => {
            format!("{}, then it repeats for ever", time(microseconds))
        }
        Length::Endless(_) => "for ever".to_owned(),
        Length::MoreThan(microseconds) => format!("more than {}", time(microseconds)),
    };
    format!(
        "{}, on a {} of {} × {} LEDs\n  words:   {} of {SET_WORDS}\n  length:  {length}\n  current: {} ({} at the button's double brightness)",
        pattern.report.source.name,
        strings.shape.name(),
        strings.count,
        strings.wired_leds(),
        words.len(),
        power.describe_peak(normal.peak_ma),
        power.describe(doubled.peak_ma)
    )
}
