//! Turns the values that a user gives an effect's controls into the numbers that its functions take.

use crate::designs::pixel::compiler::{controls, is_same_control};
use crate::preview::Control;
use crate::settings::control::ControlValue;
use crate::settings::value::{Entry, Value};
use crate::support::diagnostic::Diagnostic;

/// The same as [`numbers`], from a project file. Only a picker's text is taken for an attempt at a colour.
pub fn read(name: &str, entry: &Entry, effect: impl Fn() -> String) -> Result<Vec<f64>, Diagnostic> {
    let takes_number = || matches!(kind_of(name, &controls(&effect())), Some("slider" | "inputNumber"));
    match ControlValue::read(name, entry) {
        Ok(value) => numbers(name, value, &effect),
        Err(_) if matches!(entry.value, Value::Text(_)) && takes_number() => {
            Err(Diagnostic::error(format!("`{name}` must be a number")).help("give one without quotes, such as 0.5"))
        }
        Err(error) => Err(error),
    }
}

/// The numbers for the control `name`. `effect` gives the effect's text, which only a colour needs.
///
/// A control that the effect lacks is left for the compiler to refuse.
pub fn numbers(name: &str, value: ControlValue, effect: impl FnOnce() -> String) -> Result<Vec<f64>, Diagnostic> {
    let rgb = match value {
        ControlValue::Numbers(numbers) => return Ok(numbers),
        ControlValue::Color(rgb) => rgb,
    };
    match kind_of(name, &controls(&effect())) {
        Some("hsvPicker") => Ok(hsv(rgb).to_vec()),
        Some("rgbPicker") | None => Ok(rgb.to_vec()),
        Some(kind) => Err(Diagnostic::error(format!("`{name}` takes no colour, as it is the effect's {kind}"))
            .help(if kind == "toggle" { "give true or false" } else { "give a number, such as 0.5" })),
    }
}

/// A control may be named with its kind or without. As in the compiler, the whole name comes first.
fn kind_of(name: &str, controls: &[Control]) -> Option<&'static str> {
    let function = |control: &Control| {
        if control.name.starts_with(control.kind) {
            control.name.clone()
        } else {
            format!("{}{}", control.kind, control.name)
        }
    };
    let by_whole_name = controls.iter().find(|control| is_same_control(&function(control), name));
    let by_short_name =
        || controls.iter().find(|control| is_same_control(&function(control), &format!("{}{name}", control.kind)));
    by_whole_name.or_else(by_short_name).map(|control| control.kind)
}

/// The hue, saturation and value, each from 0 to 1, for which `hsv` gives this light.
pub fn hsv([red, green, blue]: [f64; 3]) -> [f64; 3] {
    let value = red.max(green).max(blue);
    let chroma = value - red.min(green).min(blue);
    if chroma == 0.0 {
        return [0.0, 0.0, value];
    }
    let sixths = if value == red {
        (green - blue) / chroma
    } else if value == green {
        2.0 + (blue - red) / chroma
    } else {
        4.0 + (red - green) / chroma
    };
    [(sixths / 6.0).rem_euclid(1.0), chroma / value, value]
}
