//! The functions that make colours.

use super::colors::Color;
use super::values::Value;
use crate::picture::light::hue_channels;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    Rgb,
    Hsv,
    Mix,
}

impl Function {
    pub fn named(name: &str) -> Option<Function> {
        let all = [("rgb", Function::Rgb), ("hsv", Function::Hsv), ("mix", Function::Mix)];
        all.into_iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|(_, function)| function)
    }

    pub fn usage(self) -> &'static str {
        match self {
            Function::Rgb => "write it like `rgb(255, 128, 0)`: red, green and blue, each 0 to 255 or a percentage",
            Function::Hsv => {
                "write it like `hsv(120, 100%, 50%)`: a hue in degrees or as a percentage of a turn, then saturation and value"
            }
            Function::Mix => "write it like `mix(red, blue, 30%)`: two colours, and how much of the second",
        }
    }

    /// `None` if it does not take these values.
    pub fn apply(self, arguments: &[Value]) -> Option<Color> {
        match (self, arguments) {
            (Function::Rgb, &[red, green, blue]) => {
                Some(Color([fraction(red, 255.0)?, fraction(green, 255.0)?, fraction(blue, 255.0)?]))
            }
            (Function::Hsv, &[hue, saturation, value]) => {
                let turn = match hue {
                    Value::Percent(percent) => percent / 100.0,
                    // Under one degree, it was surely meant as a part of a turn.
                    Value::Number(degrees) if degrees == 0.0 || degrees.abs() >= 1.0 => degrees / 360.0,
                    _ => return None,
                };
                let pure = Color(hue_channels(Some(turn).filter(|turn| turn.is_finite())? as f32).map(f64::from));
                Some(
                    Color([0.0; 3])
                        .mixed(Color([1.0; 3]).mixed(pure, fraction(saturation, 1.0)?), fraction(value, 1.0)?),
                )
            }
            (Function::Mix, &[Value::Color(from), Value::Color(to), amount]) => {
                Some(from.mixed(to, fraction(amount, 1.0)?))
            }
            _ => None,
        }
    }
}

/// From 0 to 1: a percentage, or a plain number out of `whole`.
fn fraction(value: Value, whole: f64) -> Option<f64> {
    let fraction = match value {
        Value::Percent(percent) => percent / 100.0,
        Value::Number(number) => number / whole,
        _ => return None,
    };
    if (0.0..=1.0).contains(&fraction) { Some(fraction) } else { None }
}
