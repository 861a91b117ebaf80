//! The values that a pattern can name, and sums of them.

use super::colors::Color;
use crate::led::named;
use crate::support::diagnostic::Diagnostic;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value {
    Number(f64),
    Milliseconds(f64),
    Percent(f64),
    Color(Color),
}

/// Each unit of time, in milliseconds.
pub const UNITS: [(&str, f64); 4] = [("ms", 1.0), ("s", 1e3), ("min", 60e3), ("h", 3600e3)];

pub fn literal(text: &str) -> Result<Value, Diagnostic> {
    if let Some(digits) = text.strip_prefix("0x").or_else(|| text.strip_prefix("0X")) {
        let color = named::from_hex(digits).filter(|_| digits.len() == 6).map(Color).map(Value::Color);
        let number = || {
            u8::from_str_radix(digits, 16).ok().filter(|_| digits.len() <= 2).map(|number| Value::Number(number.into()))
        };
        let error = || {
            Diagnostic::error("this is neither a colour nor a byte")
                .help("write 6 hex digits as in 0xFF8000, or 2 as in 0x80")
        };
        return color.or_else(number).ok_or_else(error);
    }
    if let Some(digits) = text.strip_prefix('#') {
        let error = || {
            Diagnostic::error("this is not a colour")
                .help("write 6 hex digits as in #ff8000, or 3 as in #f80; a comment begins with //")
        };
        return named::from_hex(digits).map(Color).map(Value::Color).ok_or_else(error);
    }
    let (number, unit) =
        text.split_at(text.find(|letter: char| !letter.is_ascii_digit() && letter != '.').unwrap_or(text.len()));
    let number: f64 =
        number.parse().map_err(|_| Diagnostic::error("this is not a number").help("write one such as 12 or 0.5"))?;
    match UNITS.iter().find(|(name, _)| name.eq_ignore_ascii_case(unit)) {
        Some((_, milliseconds)) => Ok(Value::Milliseconds(number * milliseconds)),
        None if unit.is_empty() => Ok(Value::Number(number)),
        None if unit == "%" => Ok(Value::Percent(number)),
        None => Err(Diagnostic::error(format!("unknown unit `{unit}`")).help("the units are ms, s, min, h and %")),
    }
}

impl Value {
    pub fn kind(self) -> &'static str {
        match self {
            Value::Number(_) => "a plain number",
            Value::Milliseconds(_) => "a time",
            Value::Percent(_) => "a percentage",
            Value::Color(_) => "a colour",
        }
    }

    /// Plain numbers divide to a whole number, rounding down, so `leds / 2` is always an LED.
    pub fn combined(self, operator: char, right: Value) -> Option<Value> {
        use Value::*;
        let apply = |left: f64, right: f64| match operator {
            '+' => left + right,
            '-' => left - right,
            '*' => left * right,
            '%' => left.rem_euclid(right),
            _ => left / right,
        };
        Some(match (self, operator, right) {
            (Number(left), '/', Number(right)) | (Milliseconds(left), '/', Milliseconds(right)) => {
                Number((left / right).floor())
            }
            (Number(left), _, Number(right)) => Number(apply(left, right)),
            (Milliseconds(left), '+' | '-' | '%', Milliseconds(right))
            | (Milliseconds(left), '*' | '/', Number(right))
            | (Number(left), '*', Milliseconds(right)) => Milliseconds(apply(left, right)),
            (Percent(left), '+' | '-', Percent(right))
            | (Percent(left), '*' | '/', Number(right))
            | (Number(left), '*', Percent(right)) => Percent(apply(left, right)),
            _ => return None,
        })
    }
}
