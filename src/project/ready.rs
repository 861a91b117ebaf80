//! Says which of a project's settings no [ready logic](crate::toolchain::ready) has.

use crate::board::clock::ClockSource;
use crate::board::ports::Platform;
use crate::designs::Hardware;
use crate::toolchain::ready::{self, LogicSettings};

const PINS: &str = "pins.";
/// A message names no more settings than this.
const MAX_NAMED: usize = 3;

/// The settings that its Verilog and its pins depend on.
pub fn logic_settings(hardware: &Hardware) -> LogicSettings {
    let Platform { board, clock, pinout } = &hardware.platform;
    let clock = if *clock == ClockSource::Internal { "internal" } else { "external" };
    let shared = [("design", hardware.name()), ("board", board.name), ("clock", clock)];
    let settings = shared.map(|(key, value)| (key, value.to_owned())).into_iter().chain(hardware.design.settings());
    let pins = pinout.0.iter().map(|(port, pads)| {
        let names: Vec<String> = pads.iter().map(|pad| board.pin_name(pad).to_string()).collect();
        (format!("{PINS}{}", port.name), names.join(", "))
    });
    settings.map(|(key, value)| (key.to_owned(), value)).chain(pins).collect()
}

/// Why hardware that is not ready needs the tools; or `None` if the program came with no ready logic.
pub fn why_not_ready(hardware: &Hardware) -> Option<String> {
    let reason = reason(&logic_settings(hardware), &ready::all_settings()?);
    Some(format!("this needs the FPGA tools, as {reason}"))
}

fn reason(own: &LogicSettings, ready: &[LogicSettings]) -> String {
    let is_alike = |other: &&LogicSettings| ["design", "board"].iter().all(|&key| other.get(key) == own.get(key));
    let nearest = ready.iter().filter(is_alike).map(|other| differences(own, other)).min_by_key(Vec::len);
    match nearest {
        None => format!("there is no ready logic for `{}` on the {}", own["design"], own["board"]),
        Some(differing) if differing.is_empty() => "the ready logic is for another version of Glowgate".to_owned(),
        Some(differing) => {
            // Other settings bring their pins with them.
            let (pins, others): (Vec<_>, Vec<_>) = differing.iter().partition(|key| key.starts_with(PINS));
            let keys = if others.is_empty() { pins } else { others };
            let named = keys.into_iter().take(MAX_NAMED).map(|&key| match own.get(key) {
                Some(value) => format!("`{key} = {value}`"),
                None => format!("no `{key}`"),
            });
            format!("no ready logic has {}", named.collect::<Vec<String>>().join(" and "))
        }
    }
}

/// The keys whose values differ, or that only one has.
fn differences<'a>(own: &'a LogicSettings, other: &'a LogicSettings) -> Vec<&'a String> {
    let lacking = other.keys().filter(|&key| !own.contains_key(key));
    own.keys().filter(|&key| own.get(key) != other.get(key)).chain(lacking).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tests::support::hardware;

    #[test]
    fn the_reason_names_what_differs_from_the_nearest_ready_logic() {
        let of = |design: &str, settings: &str| {
            let show = if design == "pixel" { "show = { effect = 'solid' }; " } else { "" };
            logic_settings(&hardware(design, &format!("{show}{settings}")))
        };
        let ready = [of("pixel", ""), of("pixel", "microphone = true"), of("ring", "")];
        for (design, settings, wanted) in [
            ("pixel", "strings = 4; microphone = true", "no ready logic has `strings = 4`"),
            ("pixel", "chip = 'sk6812'; remember = true", "has `chip = sk6812` and `remember = true`"),
            ("pixel", "accelerometer = true", "has `accelerometer = true`"),
            ("pixel", "rule = [{ button = 'pattern', do = 'off' }]", "has `rule = "),
            ("pixel", "pins.led = 26", "has `pins.led = 26`"),
            ("pixel", "pins.uart_tx = 'none'", "has no `pins.uart_tx`"),
            ("pixel", "leds = 300", "is for another version"),
            ("ring", "board = 'icebreaker'", "no ready logic for `ring` on the icebreaker"),
        ] {
            let reason = reason(&of(design, settings), &ready);
            assert!(reason.contains(wanted), "{settings}: {reason}");
        }
    }
}
