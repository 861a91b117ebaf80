//! A board's default pins, from its file in `constraints/`.
//!
//! That file is TOML, and gives pins as a project's `[pins]` does. The lines before its first table serve every design.
//! A table's name lists layouts, separated by spaces, and its lines replace the earlier ones for those. A layout is a
//! design's name, or a variant of one such as `pixel-hub75`.

use super::pcf::Assignment;
use super::spec::BoardSpec;
use toml_edit::{DocumentMut, Value};

/// The ports that are on the crystal's pad: the PLL's reference, and the input that only watches it.
const CLOCK_PORTS: [&str; 2] = ["clock", "crystal"];
const CHECKED: &str = "the tests read every board's default pins";

/// A pad for each port that has a default, whether or not a design has that port.
pub fn of(board: &BoardSpec, layout: &str) -> Vec<Assignment> {
    let file: DocumentMut = board.default_pins.parse().expect(CHECKED);
    let own_tables = file.iter().filter(|(layouts, _)| layouts.split(' ').any(|listed| listed == layout));
    let lines = file.iter().chain(own_tables.filter_map(|(_, table)| table.as_table()).flatten());
    let assignment = |port: &str, bit: usize, pad: String| Assignment { port: port.to_owned(), bit, pad, span: None };
    let mut assignments = CLOCK_PORTS.map(|port| assignment(port, 0, board.clock_pad.to_owned())).to_vec();
    for (port, value) in lines.filter_map(|(port, item)| Some((port, item.as_value()?))) {
        assignments.retain(|earlier| earlier.port != port);
        for (bit, pin) in pin_names(value).into_iter().filter(|pin| pin != "none").enumerate() {
            assignments.push(assignment(port, bit, board.pad_of(&pin).expect(CHECKED)));
        }
    }
    assignments
}

fn pin_names(value: &Value) -> Vec<String> {
    match value {
        Value::Array(pins) => pins.iter().flat_map(pin_names).collect(),
        Value::Integer(number) => vec![number.value().to_string()],
        _ => vec![value.as_str().expect(CHECKED).to_owned()],
    }
}
