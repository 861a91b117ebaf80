//! The commented project file that `glowgate new` writes.

use crate::board::ports::Port;
use crate::designs::Hardware;
use crate::settings::keys::VERSION;
use crate::settings::value::{Entry, Value};
use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::Path;

/// A relative path that leads from `folder` to where this one leads from here, if anything is there.
pub fn rebased(text: &str, folder: &Path) -> String {
    let path = Path::new(text);
    // Symbolic links are resolved first, since `..` leads to the parent of the real folder.
    let real = |folder: &Path| Path::new(".").join(folder).canonicalize().ok();
    let from = path.parent().filter(|_| path.is_relative() && path.exists()).and_then(real);
    let relative = from.zip(real(folder)).and_then(|(from, folder)| pathdiff::diff_paths(from, folder));
    relative.zip(path.file_name()).map_or(text.to_owned(), |(relative, name)| {
        relative.join(name).to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
    })
}

pub fn toml(value: &Value) -> String {
    match value {
        // TOML's strings take JSON's escapes.
        Value::Text(text) => serde_json::Value::from(text.as_str()).to_string(),
        Value::Integer(number) => number.to_string(),
        Value::Decimal(number) => format!("{number:?}"),
        Value::Table(fields) => format!("{{ {} }}", assignments(fields).join(", ")),
        Value::Switch(on) => on.to_string(),
        Value::List(items) => {
            format!("[{}]", items.iter().map(|item| toml(&item.value)).collect::<Vec<String>>().join(", "))
        }
        Value::Other => String::new(),
    }
}

pub fn assignments(fields: &[(String, Entry)]) -> Vec<String> {
    let key = |name: &String| {
        if name.bytes().all(|letter| letter.is_ascii_alphanumeric()) {
            name.clone()
        } else {
            toml(&Value::Text(name.clone()))
        }
    };
    fields.iter().map(|(name, field)| format!("{} = {}", key(name), toml(&field.value))).collect()
}

/// Each port that a project may move, and its default pins as TOML.
pub fn default_pin_values(hardware: &Hardware) -> Vec<(&'static str, String)> {
    let defaults = hardware.design.default_pins(hardware.name(), hardware.platform.board);
    let default_value = |port: &Port| {
        let pin = |bit: usize| {
            let pad = defaults.iter().find(|default| default.port == port.name && default.bit == bit);
            let name = pad.map_or("none".to_owned(), |default| hardware.platform.board.pin_name(&default.pad));
            if name.parse::<u8>().is_ok() { name } else { format!("\"{name}\"") }
        };
        let pins = (0..port.width).map(pin).collect::<Vec<String>>().join(", ");
        (port.name, if port.width == 1 { pins } else { format!("[{pins}]") })
    };
    hardware.design.ports().iter().filter(|port| !port.name.starts_with("flash_")).map(default_value).collect()
}

/// A file that changes nothing but `chosen`, and has every other key as a comment.
pub fn text(hardware: &Hardware, chosen: &[(String, Value)]) -> String {
    let design = hardware.name();
    let mut text = format!(
        "# A Glowgate project. Remove the # before a setting to change it.\nversion = {VERSION}\ndesign = \"{design}\"\n"
    );
    // A list of tables comes after every plain key, as TOML asks.
    let mut tables = String::new();
    for key in hardware.family.keys() {
        let line = match chosen.iter().rfind(|(name, _)| *name == key.name) {
            Some((_, Value::List(items))) if items.first().is_some_and(|item| !item.fields().is_empty()) => {
                let table = |item: &Entry| format!("[[{}]]\n{}\n", key.name, assignments(item.fields()).join("\n"));
                let _ = write!(
                    tables,
                    "\n# {}\n{}",
                    key.comment,
                    items.iter().map(table).collect::<Vec<String>>().join("\n")
                );
                continue;
            }
            Some((_, value)) => format!("{} = {}", key.name, toml(value)),
            None => format!("# {} = {}", key.name, key.example),
        };
        let _ = write!(text, "\n# {}\n{line}\n", key.comment.replace('\n', "\n# "));
    }
    text += &tables;
    text += "\n# Pins, by the names on the board's header. \"none\" leaves out a port that the design can do without.\n[pins]\n";

    let mut pins_chosen: BTreeMap<&str, &Value> =
        chosen.iter().filter_map(|(name, value)| Some((name.strip_prefix("pins.")?, value))).collect();
    for (port, default_value) in default_pin_values(hardware) {
        let _ = match pins_chosen.remove(port) {
            Some(value) => writeln!(text, "{port} = {}", toml(value)),
            None => writeln!(text, "# {port} = {default_value}"),
        };
    }
    for (port, value) in pins_chosen {
        let _ = writeln!(text, "{} = {}", toml(&Value::Text(port.to_owned())), toml(value));
    }
    text
}
