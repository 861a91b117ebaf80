//! The commented project file that `glowgate new` writes.

use crate::board::pins;
use crate::designs::Hardware;
use crate::settings::keys::VERSION;
use crate::settings::value::Value;
use std::fmt::Write;

pub fn make_absolute(value: &mut Value) {
    match value {
        Value::Text(path) => {
            *path = std::path::absolute(&path).map_or(path.clone(), |whole| whole.display().to_string())
        }
        Value::List(items) => items.iter_mut().for_each(|item| make_absolute(&mut item.value)),
        _ => {}
    }
}

fn toml(value: &Value) -> String {
    match value {
        // TOML's strings take JSON's escapes.
        Value::Text(text) => serde_json::Value::from(text.as_str()).to_string(),
        Value::Integer(number) => number.to_string(),
        Value::Switch(on) => on.to_string(),
        Value::List(items) => {
            format!("[{}]", items.iter().map(|item| toml(&item.value)).collect::<Vec<String>>().join(", "))
        }
        Value::Other => String::new(),
    }
}

/// A file that changes nothing but `chosen`, and has every other key as a comment.
pub fn text(hardware: &Hardware, chosen: &[(String, Value)]) -> String {
    let (design, board) = (hardware.name(), hardware.platform.board);
    let mut text = format!(
        "# A Glowgate project. Remove the # before a setting to change it.\nversion = {VERSION}\ndesign = \"{design}\"\n"
    );
    for key in hardware.family.keys() {
        let line = match chosen.iter().rfind(|(name, _)| *name == key.name) {
            Some((_, value)) => format!("{} = {}", key.name, toml(value)),
            None => format!("# {} = {}", key.name, key.example),
        };
        let _ = write!(text, "\n# {}\n{line}\n", key.comment.replace('\n', "\n# "));
    }
    text += "\n# Pins, by the names on the board's header. \"none\" leaves out a port that the design can do without.\n[pins]\n";
    let defaults = pins::defaults(board.constraints(hardware.family.constraints()));
    for port in hardware.design.ports().iter().filter(|port| !port.name.starts_with("flash_")) {
        let pin = |bit: usize| {
            let pad = defaults.iter().find(|default| default.port == port.name && default.bit == bit);
            let name = pad.map_or("none".to_owned(), |default| board.pin_name(&default.pad));
            if name.parse::<u8>().is_ok() { name } else { format!("\"{name}\"") }
        };
        let pins = (0..port.width).map(pin).collect::<Vec<String>>().join(", ");
        let _ = writeln!(text, "# {} = {}", port.name, if port.width == 1 { pins } else { format!("[{pins}]") });
    }
    for (name, value) in chosen {
        text.extend(
            name.strip_prefix("pins.")
                .map(|port| format!("{} = {}\n", toml(&Value::Text(port.to_owned())), toml(value))),
        );
    }
    text
}
