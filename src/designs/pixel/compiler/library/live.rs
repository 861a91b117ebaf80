//! The code that calls an effect's controls while it plays: for a message, and for the knob.

use super::constants::{declared, raw};
use crate::designs::pixel::compiler::Environment;
use crate::designs::pixel::compiler::control_kind::ControlKind;
use crate::designs::pixel::compiler::controls::{Control, message_key};
use crate::designs::pixel::layout::inputs::Knob;
use std::collections::HashSet;

/// Where the knob begins on a slider that has no value.
const MIDDLE: f64 = 0.5;

/// What the controls of one layer are open to.
#[derive(Default)]
pub struct LiveControls {
    pub by_message: Vec<Control>,
    /// The slider that the knob turns, and its value if it has one.
    pub by_knob: Option<(Control, Option<f64>)>,
}

/// A layer's `$setControl` and `$turnSlider`. They see the controls as `$control0` and so on, and as `$slider`.
/// A command's values begin at its third word.
pub fn of_layer(live: &LiveControls) -> String {
    // As in a project, a control's whole name comes before another's short one.
    let functions = live.by_message.iter().filter(|control| control.kind != ControlKind::Variable);
    let whole_names: HashSet<u16> = functions.map(|control| message_key(&control.function)).collect();
    let mut cases = String::new();
    for (number, control) in live.by_message.iter().enumerate() {
        let short = Some(message_key(control.label())).filter(|key| !whole_names.contains(key));
        let keys = [message_key(&control.function)].into_iter().chain(short);
        let is_named = keys.map(|key| format!("key == {}", raw(key.into()))).collect::<Vec<String>>().join(" || ");
        let (suits, action) = match control.kind {
            ControlKind::Trigger => ("count == 0", "()"),
            ControlKind::Variable => ("count == 1", " = command[2]"),
            ControlKind::RgbPicker => ("count >= 3", "(command[2], command[3], command[4])"),
            ControlKind::HsvPicker => ("count >= 3", "(command[count - 1], command[count], command[count + 1])"),
            _ => ("count == 1", "(command[2])"),
        };
        cases += &format!("if (({is_named}) && {suits}) {{ $control{number}{action}; return 1 }}\n");
    }
    let turn = if live.by_knob.is_some() { "$slider(value)" } else { "" };
    format!(
        "function $setControl(command, key, count) {{ \"inline\"; {cases} }}\nfunction $turnSlider(value) {{ \"inline\"; {turn} }}"
    )
}

/// `$setControls` and `$turnSliders`, which see each layer's as `$setControl0` and so on, and the knob's constants.
pub fn of_show(environment: &Environment, layers: &[&LiveControls]) -> String {
    let (mut sets, mut turns) = (String::new(), String::new());
    for (number, _) in layers.iter().enumerate().filter(|(_, live)| !live.by_message.is_empty()) {
        let is_own = environment
            .show_hash
            .map_or("false".to_owned(), |show_hash| format!("target == {}", raw(layer_id(show_hash, number).into())));
        sets += &format!("if (!target || {is_own}) isTaken |= $setControl{number}(command, key, count)\n");
    }
    (0..layers.len()).for_each(|number| turns += &format!("$turnSlider{number}(value)\n"));
    let sliders: Vec<Option<f64>> = layers.iter().filter_map(|live| Some(live.by_knob.as_ref()?.1)).collect();
    declared(&[
        ("HAS_SLIDER_KNOB", &matches!(environment.inputs.knob, Some(Knob::Slider(_)))),
        ("KNOB_SLIDES", &!sliders.is_empty()),
        ("FIRST_SLIDER_VALUE", &sliders.iter().find_map(|value| *value).unwrap_or(MIDDLE)),
    ]) + &format!(
        "function $setControls(command) {{ \"inline\"\n\
         var target = command[1], key = command[0] & $FRACTION, count = command[0] & 255, isTaken = 0; {sets} return isTaken }}\n\
         function $turnSliders(value) {{ \"inline\"; {turns} }}"
    )
}

/// What a message gives to reach just this layer of just this show. It is positive, and so never 0, which reaches any.
pub fn layer_id(show: u32, layer: usize) -> u32 {
    (show >> 2) + 1 + layer as u32
}
