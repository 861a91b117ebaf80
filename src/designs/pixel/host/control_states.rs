//! How a show's controls stand, from the project's values and what the board says has changed.

use super::status::to_places;
use crate::designs::ControlState;
use crate::designs::pixel::compiler::runtime::status::CONTROL_WORDS;
use crate::designs::pixel::compiler::{Control, ControlKind, message_key};
use crate::designs::pixel::isa::{Fixed, MESSAGE_VALUES, real};
use crate::designs::pixel::layout::inputs::Knob;
use crate::designs::pixel::settings::Pixel;
use crate::picture::light::{hue_channels, screen_color};
use serde_json::Value;

/// More would show the board's rounding.
const DECIMAL_PLACES: i32 = 4;

fn value_of(kind: ControlKind, numbers: &[f64]) -> Value {
    match (kind, numbers) {
        (ControlKind::HsvPicker, &[hue, saturation, value]) => {
            screen_color(hue_channels(hue as f32).map(|part| value * (1.0 - saturation * (1.0 - f64::from(part)))))
                .into()
        }
        (ControlKind::RgbPicker, &[red, green, blue]) => screen_color([red, green, blue]).into(),
        (ControlKind::Toggle, &[number]) => (number != 0.0).into(),
        (_, &[number]) => to_places(number, DECIMAL_PLACES).into(),
        _ => Value::Null,
    }
}

/// The value that one of the status's changed controls gives this one.
fn changed_value(control: &Control, [head, values @ ..]: &[u32; CONTROL_WORDS]) -> Option<Value> {
    let ([_, count, key @ ..], values) = (head.to_be_bytes(), values.map(|value| real(value as Fixed)));
    let is_named = [&control.function, control.label()].map(message_key).contains(&u16::from_be_bytes(key));
    match (usize::from(count), control.kind.value_count()) {
        // A colour for either picker begins with its red, green and blue.
        (MESSAGE_VALUES, 3) if is_named => Some(value_of(ControlKind::RgbPicker, &values)),
        (given, wanted) if is_named && given == wanted => Some(value_of(control.kind, &values[..wanted])),
        _ => None,
    }
}

impl Pixel {
    /// A command reaches every layer that has a control of its name, so each name is given once, as the top one has it.
    pub(super) fn control_states(
        &self,
        show: usize,
        changed: &[[u32; CONTROL_WORDS]],
        knob: Option<f64>,
    ) -> Vec<ControlState> {
        let (show, mut states) = (&self.shows[show], Vec::<ControlState>::new());
        for (compiled, layer) in show.program.layers.iter().zip(&show.layers).rev() {
            let has_effect = |control: &&Control| match control.kind {
                ControlKind::Variable => false,
                // A palette takes the place of a built-in effect's colours.
                ControlKind::HsvPicker | ControlKind::RgbPicker => !layer.is_built_in || layer.palette.is_none(),
                _ => true,
            };
            for control in compiled.controls.iter().filter(has_effect) {
                let is_on_knob = control.kind == ControlKind::Slider
                    && matches!(&self.lights.inputs.knob, Some(Knob::Slider(name)) if control.is_named(name));
                let given =
                    layer.controls.iter().rfind(|(name, _)| control.is_named(name)).map(|(_, numbers)| numbers.clone());
                let first = knob.filter(|_| is_on_knob).map(|value| vec![value]).or(given).or(control.defaults.clone());
                let latest = changed.iter().rev().find_map(|words| changed_value(control, words));
                let value = latest.unwrap_or_else(|| value_of(control.kind, &first.unwrap_or_default()));
                if states.iter().all(|state| state.name != control.key()) {
                    states.push(ControlState { name: control.key(), kind: control.kind.prefix(), value });
                }
            }
        }
        states
    }
}
