//! The value that a project file or `--control` gives to one of an effect's controls.

use super::time::parse_seconds;
use super::value::{Entry, Value};
use crate::led::named::{NAMED, from_hex, named};
use crate::led::white::{KELVINS, of_kelvin, parse_kelvin};
use crate::picture::light::linear;
use crate::support::diagnostic::Diagnostic;

/// An effect's numbers have 16 bits before the point, with a sign.
const NUMBER_LIMIT: f64 = 32768.0;

#[derive(Clone, Debug, PartialEq)]
pub enum ControlValue {
    /// Passed to the control as they are. A switch is 0 or 1.
    Numbers(Vec<f64>),
    /// Amounts of red, green and blue light, from 0 to 1. The numbers for it depend on the kind of picker.
    Color([f64; 3]),
}

impl ControlValue {
    /// A number, a switch, a list of those, or a colour in quotes. A control that is called `seconds` also takes a time.
    pub fn read(name: &str, entry: &Entry) -> Result<ControlValue, Diagnostic> {
        if let Value::Text(text) = &entry.value {
            if let Some(seconds) =
                parse_seconds(text).filter(|seconds| name == "seconds" && seconds.abs() < NUMBER_LIMIT)
            {
                return Ok(ControlValue::Numbers(vec![seconds]));
            }
            return color(text).map(ControlValue::Color).map_err(|error| error.at(entry.span.clone()));
        }
        let number = |item: &Entry| match item.value {
            Value::Switch(on) => Some(f64::from(u8::from(on))),
            _ => item.number().filter(|number| number.abs() < NUMBER_LIMIT),
        };
        entry.items().iter().map(number).collect::<Option<_>>().map(ControlValue::Numbers).ok_or_else(|| {
            Diagnostic::error(format!("`{name}` cannot have this value"))
                .at(entry.span.clone())
                .help("give a number, true or false, three numbers, or a colour such as \"#ff8000\"")
        })
    }
}

/// Reads `NAME=VALUE`, or a trigger's name alone.
pub fn parse_setting(text: &str) -> Result<(String, ControlValue), String> {
    let Some((name, value)) = text.split_once('=') else {
        let is_name =
            !text.is_empty() && text.chars().all(|letter| letter.is_alphanumeric() || "_-$ ".contains(letter));
        let trigger = (text.trim().to_owned(), ControlValue::Numbers(Vec::new()));
        return if is_name { Ok(trigger) } else { Err("write it as NAME=VALUE, or as a trigger's name".into()) };
    };
    let (name, value) = (name.trim(), value.trim().trim_matches(['[', ']', '"', '\'']));
    if name.is_empty() || value.is_empty() {
        return Err("write it as NAME=VALUE, with both".into());
    }
    let mut entry = Entry::typed(&format!("[{value}]"));
    if !matches!(entry.value, Value::List(_)) {
        entry.value = Value::Text(value.to_owned());
    }
    let is_meant_as_number = value.starts_with(|first: char| first.is_ascii_digit() || "+-.".contains(first))
        && parse_kelvin(value).is_none();
    match ControlValue::read(name, &entry) {
        Ok(value) => Ok((name.to_owned(), value)),
        Err(_) if is_meant_as_number => {
            Err("give a number such as 0.5, true or false, or three numbers with commas".into())
        }
        Err(error) => Err(format!("{}; {}", error.message, error.help.unwrap_or_default())),
    }
}

/// Hex digits are a screen's colour, and go through its gamma. The table of names holds amounts of light already.
pub fn color(text: &str) -> Result<[f64; 3], Diagnostic> {
    let text = text.trim();
    if let Some(digits) = text.strip_prefix('#') {
        let light = |level: f64| f64::from(linear((level * 255.0).round() as u8));
        return from_hex(digits).map(|levels| levels.map(light)).ok_or_else(|| {
            Diagnostic::error(format!("`{text}` is not a colour"))
                .help("give six hex digits or three, as in \"#ff8000\"")
        });
    }
    if let Some(kelvin) = parse_kelvin(text) {
        let help = format!("give one from {}K to {}K", KELVINS.start(), KELVINS.end());
        let error = Diagnostic::error(format!("`{text}` is not the temperature of a white")).help(help);
        return KELVINS.contains(&kelvin).then(|| of_kelvin(kelvin)).ok_or(error);
    }
    let name = text.to_lowercase().replace([' ', '_', '-'], "");
    named(&name).ok_or_else(|| {
        let (error, names) = (Diagnostic::error(format!("unknown colour `{text}`")), NAMED.map(|(name, _)| name));
        if from_hex(text).is_some() && text.parse::<f64>().is_err() {
            return error.help(format!("did you mean \"#{text}\"?"));
        }
        if text.parse::<f64>().is_ok() || text.parse::<bool>().is_ok() {
            return error.help("write a number, true or false without quotes");
        }
        error.suggest(
            &name,
            names,
            format!("write it like \"#ff8000\" or \"2700K\", or choose from {}", names.join(", ")),
        )
    })
}
