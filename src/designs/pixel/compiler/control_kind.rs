//! The kinds of control, which go by how a function's name begins.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ControlKind {
    Slider,
    Toggle,
    InputNumber,
    HsvPicker,
    RgbPicker,
    Trigger,
    /// An `export var`.
    Variable,
}

impl ControlKind {
    pub fn of_function(name: &str) -> Option<ControlKind> {
        use ControlKind::*;
        [Slider, Toggle, InputNumber, HsvPicker, RgbPicker, Trigger]
            .into_iter()
            .find(|kind| name.starts_with(kind.prefix()))
    }

    /// How the name of such a control begins.
    pub fn prefix(self) -> &'static str {
        match self {
            ControlKind::Slider => "slider",
            ControlKind::Toggle => "toggle",
            ControlKind::InputNumber => "inputNumber",
            ControlKind::HsvPicker => "hsvPicker",
            ControlKind::RgbPicker => "rgbPicker",
            ControlKind::Trigger => "trigger",
            ControlKind::Variable => "",
        }
    }

    pub fn value_count(self) -> usize {
        match self {
            ControlKind::Trigger => 0,
            ControlKind::HsvPicker | ControlKind::RgbPicker => 3,
            _ => 1,
        }
    }
}
