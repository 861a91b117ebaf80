//! The value of one setting.

use crate::support::diagnostic::Span;
use std::ops::RangeInclusive;
use toml_edit::{Item, Table};

/// What a flag such as `--image` gives a design to show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    Effect,
    Image,
    Text,
    Sequence,
}

impl Content {
    pub const ALL: [Content; 4] = [Content::Effect, Content::Image, Content::Text, Content::Sequence];

    /// The name of its flag, which is also its key in a `[[show]]`.
    pub fn name(self) -> &'static str {
        match self {
            Content::Effect => "effect",
            Content::Image => "image",
            Content::Text => "text",
            Content::Sequence => "sequence",
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Text(String),
    Integer(i64),
    Decimal(f64),
    Switch(bool),
    List(Vec<Entry>),
    Table(Vec<(String, Entry)>),
    /// A type that no key takes.
    Other,
}

impl Value {
    pub fn texts(texts: impl IntoIterator<Item = String>) -> Value {
        Value::List(texts.into_iter().map(|text| Entry::flag(Value::Text(text))).collect())
    }

    /// Replaces each text in it, however deep.
    pub fn change_texts(&mut self, change: &dyn Fn(&str) -> String) {
        match self {
            Value::Text(text) => *text = change(text),
            Value::List(items) => items.iter_mut().for_each(|item| item.value.change_texts(change)),
            Value::Table(fields) => fields.iter_mut().for_each(|(_, field)| field.value.change_texts(change)),
            _ => {}
        }
    }

    /// A list of `[[show]]` tables.
    pub fn shows(content: impl IntoIterator<Item = (Content, String)>) -> Value {
        let show = |(kind, text): (Content, String)| {
            Value::Table(vec![(kind.name().to_owned(), Entry::flag(Value::Text(text)))])
        };
        Value::List(content.into_iter().map(show).map(Entry::flag).collect())
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    pub value: Value,
    /// Where the value is in the project file. `None` if a flag gave it.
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
            toml_edit::Value::Float(number) => Value::Decimal(*number.value()),
            toml_edit::Value::InlineTable(table) => Value::Table(
                table.iter().map(|(key, item)| (key.to_owned(), Entry::from_toml(item, in_file))).collect(),
            ),
            _ => Value::Other,
        };
        Entry { value, span: toml.span().filter(|_| in_file) }
    }

    /// An item of a file. `key_span` stands for a table that has no place of its own.
    pub(super) fn from_item(item: &Item, key_span: Option<Span>) -> Entry {
        let of_table = |table: &Table| {
            let field = |(key, item): (&str, &Item)| {
                (key.to_owned(), Entry::from_item(item, table.key(key).and_then(|key| key.span())))
            };
            Entry { value: Value::Table(table.iter().map(field).collect()), span: table.span().or(key_span.clone()) }
        };
        match item {
            Item::Value(value) => Entry::from_toml(value, true),
            Item::Table(table) => of_table(table),
            Item::ArrayOfTables(tables) => {
                Entry { value: Value::List(tables.iter().map(of_table).collect()), span: key_span }
            }
            Item::None => Entry { value: Value::Other, span: key_span },
        }
    }

    /// A whole number or a decimal.
    pub fn number(&self) -> Option<f64> {
        match self.value {
            Value::Integer(number) => Some(number as f64),
            Value::Decimal(number) => Some(number),
            _ => None,
        }
    }

    pub fn whole_number(&self, allowed: RangeInclusive<usize>) -> Option<usize> {
        let Value::Integer(number) = self.value else { return None };
        usize::try_from(number).ok().filter(|number| allowed.contains(number))
    }

    /// Each text in it, however deep, with its entry.
    pub fn texts(&self) -> Vec<(&str, &Entry)> {
        match &self.value {
            Value::Text(text) => vec![(text, self)],
            Value::List(items) => items.iter().flat_map(Entry::texts).collect(),
            Value::Table(fields) => fields.iter().flat_map(|(_, field)| field.texts()).collect(),
            _ => Vec::new(),
        }
    }

    /// The keys and values of a table; any other value has none.
    pub fn fields(&self) -> &[(String, Entry)] {
        if let Value::Table(fields) = &self.value { fields } else { &[] }
    }

    pub fn field(&self, key: &str) -> Option<&Entry> {
        self.fields().iter().find(|(name, _)| name == key).map(|(_, field)| field)
    }

    /// The items of a list; any other value is a list of one.
    pub fn items(&self) -> &[Entry] {
        match &self.value {
            Value::List(items) => items,
            _ => std::slice::from_ref(self),
        }
    }
}
