//! The names in force, and working out an expression with them.

use super::colors::Color;
use super::syntax::{Expression, RESERVED, Term};
use super::values::Value;
use crate::led::named;
use crate::support::diagnostic::Diagnostic;
use std::ops::RangeInclusive;

/// The names in force, latest last. `None` is a name whose own value was a mistake.
#[derive(Clone, Debug, Default)]
pub struct Scope(pub Vec<(String, Option<Value>)>);

/// An error with no diagnostic has been reported already.
pub type Evaluated<T> = Result<T, Option<Diagnostic>>;

pub fn fail<T>(at: &Expression, message: impl Into<String>, help: impl Into<String>) -> Evaluated<T> {
    Err(Some(Diagnostic::error(message).at(at.span.clone()).help(help)))
}

impl Scope {
    pub fn value(&self, expression: &Expression) -> Evaluated<Value> {
        match &expression.item {
            Term::Literal(value) => Ok(*value),
            Term::Name(name) => match self.0.iter().rev().find(|(known, _)| known == name) {
                Some((_, value)) => value.ok_or(None),
                None => named::named(name).map(Color).map(Value::Color).ok_or_else(|| {
                    let known = self
                        .0
                        .iter()
                        .map(|(known, _)| known.as_str())
                        .chain(named::NAMED.map(|(name, _)| name))
                        .chain(RESERVED);
                    let error = Diagnostic::error(format!("unknown name `{name}`")).at(expression.span.clone());
                    if name.len() == 6 && named::from_hex(name).is_some() {
                        return Some(error.help(format!("did you mean `#{name}`?")));
                    }
                    Some(error.suggest(
                        name,
                        known.filter(|known| known != name),
                        format!("give it a value first, with `let {name} = ...`"),
                    ))
                }),
            },
            Term::Call(function, arguments) => {
                let values: Vec<Value> =
                    arguments.iter().map(|argument| self.value(argument)).collect::<Evaluated<_>>()?;
                function.apply(&values).map_or_else(
                    || fail(expression, "these values do not make a colour", function.usage()),
                    |color| Ok(Value::Color(color)),
                )
            }
            Term::Operation(left, operator, right) => {
                let (left, right) = (self.value(left)?, self.value(right)?);
                match left.combined(*operator, right) {
                    Some(_)
                        if matches!((operator, right), ('/' | '%', Value::Number(0.0) | Value::Milliseconds(0.0))) =>
                    {
                        fail(expression, "this divides by zero", format!("check the value after `{operator}`"))
                    }
                    Some(value) => Ok(value),
                    None => fail(
                        expression,
                        format!("cannot work out {} {operator} {}", left.kind(), right.kind()),
                        "add like to like, and multiply or divide by plain numbers",
                    ),
                }
            }
        }
    }

    pub fn integer(&self, expression: &Expression, what: &str, allowed: RangeInclusive<u32>) -> Evaluated<u32> {
        let help = format!("give a whole number from {} to {}", allowed.start(), allowed.end());
        match self.value(expression)? {
            Value::Number(number)
                if number.fract() == 0.0
                    && (f64::from(*allowed.start())..=f64::from(*allowed.end())).contains(&number) =>
            {
                Ok(number as u32)
            }
            Value::Number(number) => fail(expression, format!("{what} cannot be {number}"), help),
            other => fail(expression, format!("{what} cannot be {}", other.kind()), help),
        }
    }

    pub fn milliseconds(&self, expression: &Expression) -> Evaluated<f64> {
        match self.value(expression)? {
            Value::Milliseconds(milliseconds) if milliseconds >= 0.0 => Ok(milliseconds),
            Value::Milliseconds(_) => fail(expression, "a time cannot be less than nothing", "check the sum"),
            Value::Number(number) => {
                fail(expression, "this time has no unit", format!("write `{number}ms` or `{number}s`"))
            }
            other => {
                fail(expression, format!("expected a time, not {}", other.kind()), "write one such as `250ms` or `2s`")
            }
        }
    }

    pub fn color(&self, expression: &Expression) -> Evaluated<Color> {
        match self.value(expression)? {
            Value::Color(color) => Ok(color),
            other => fail(
                expression,
                format!("expected a colour, not {}", other.kind()),
                "write a name such as `red`, or `#ff8000`",
            ),
        }
    }

    /// A brightness out of 255. Any percentage above nothing is at least 1.
    pub fn brightness(&self, expression: &Expression) -> Evaluated<u8> {
        match self.value(expression)? {
            Value::Percent(0.0) => Ok(0),
            Value::Percent(percent @ 0.0..=100.0) => Ok((percent * 2.55).round().max(1.0) as u8),
            Value::Percent(percent) => {
                fail(expression, format!("a brightness cannot be {percent}%"), "give 0% to 100%")
            }
            _ => self.integer(expression, "a brightness without %", 0..=255).map(|level| level as u8),
        }
    }
}
