//! The wiring as a list.

use super::{Wire, Wiring};

const MIN_PIN_WIDTH: usize = 4;

pub fn bullets(lines: &[String]) -> String {
    lines.iter().map(|line| format!("  - {line}")).collect::<Vec<String>>().join("\n")
}

pub fn list(wiring: &Wiring) -> String {
    let width =
        wiring.parts.iter().flat_map(|part| &part.wires).map(|wire| wire.pin.len()).fold(MIN_PIN_WIDTH, usize::max);
    let line = |Wire { pin, port, terminal, onward, remark }: &Wire| {
        let onward = onward.as_ref().map_or(String::new(), |(output, end)| format!("; {output} -> 330 Ω -> {end}"));
        let remark = remark.as_ref().map_or(String::new(), |remark| format!(" ({remark})"));
        format!("  pin {pin:width$} {port:20} -> {terminal}{onward}{remark}\n")
    };
    let mut text = format!("{}\n", wiring.title);
    for part in &wiring.parts {
        text += &format!("\n{} ({})\n", part.title, part.note);
        text.extend(part.wires.iter().map(line));
    }
    if !wiring.free_pins.is_empty() {
        text += &format!("\nFree pins: {}\n", wiring.free_pins.join(" "));
    }
    format!("{text}\nBefore you power it\n{}", bullets(&wiring.cautions))
}
