//! What `check` says of a pattern.

use super::isa::SET_WORDS;
use super::pattern::Pattern;
use super::pattern::lint::lint;
use super::pattern::measure::{Length, USB_MA, measure};
use super::strings::Strings;
use crate::support::diagnostic::Diagnostic;

/// The brightness button's brightest level.
const DOUBLED: u8 = 3;

/// Adds warnings to the pattern's report, and gives a summary.
pub fn check(pattern: &mut Pattern, strings: &Strings) -> String {
    let words = pattern.finished();
    lint(pattern, strings);
    let (normal, doubled) = (measure(&words, strings, 0), measure(&words, strings, DOUBLED));
    if normal.peak_ma > USB_MA {
        let warning = Diagnostic::warning(format!(
            "here the LEDs draw {} mA, more than a USB port's {USB_MA} mA",
            normal.peak_ma
        ));
        pattern.report.push(
            pattern
                .about(normal.peak_word, warning.help("lower the brightness, or give the LEDs a supply of their own")),
        );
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
        Length::Repeats(microseconds) => format!("{}, then it repeats for ever", time(microseconds)),
        Length::MoreThan(microseconds) => format!("more than {}", time(microseconds)),
    };
    format!(
        "{}, on a {} of {} × {} LEDs\n  words:   {} of {SET_WORDS}\n  length:  {length}\n  current: {} mA at its peak, of a USB port's {USB_MA} mA ({} mA at the button's double brightness)",
        pattern.report.source.name,
        strings.shape.name(),
        strings.count,
        strings.wired_leds(),
        words.len(),
        normal.peak_ma,
        doubled.peak_ma
    )
}
