//! The value of one setting.

use crate::support::diagnostic::Span;

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Text(String),
    Integer(i64),
    Switch(bool),
    List(Vec<Entry>),
    /// A type that no key takes.
    Other,
}

impl Value {
    pub fn texts(texts: impl IntoIterator<Item = String>) -> Value {
        Value::List(texts.into_iter().map(|text| Entry::flag(Value::Text(text))).collect())
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    pub value: Value,
    /// `None` for a flag.
    pub span: Option<Span>,
}

impl Entry {
    pub fn flag(value: Value) -> Entry {
        Entry { value, span: None }
    }

    /// The value of `--set key=text`: TOML if it reads as that, or else plain text.
    pub fn typed(text: &str) -> Entry {
        let value = text.parse::<toml_edit::Value>().ok().map(|value| Entry::from_toml(&value, false).value);
        Entry::flag(value.unwrap_or_else(|| Value::Text(text.to_owned())))
    }

    pub(super) fn from_toml(toml: &toml_edit::Value, in_file: bool) -> Entry {
        let value = match toml {
            toml_edit::Value::String(text) => Value::Text(text.value().clone()),
            toml_edit::Value::Integer(number) => Value::Integer(*number.value()),
            toml_edit::Value::Boolean(on) => Value::Switch(*on.value()),
            toml_edit::Value::Array(items) => {
                Value::List(items.iter().map(|item| Entry::from_toml(item, in_file)).collect())
            }
            _ => Value::Other,
        };
        Entry { value, span: toml.span().filter(|_| in_file) }
    }

    /// The items of a list; any other value is a list of one.
    pub fn items(&self) -> &[Entry] {
        match &self.value {
            Value::List(items) => items,
            _ => std::slice::from_ref(self),
        }
    }
}
