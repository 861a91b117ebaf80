//! What a project file's text means, apart from its comments and its layout. An edit is made to both, and the two must
//! then agree.

use super::PathSegment;
use serde_json::{Map, Value as Json, json};
use toml_edit::{Item, TableLike, Value};

pub struct Meaning(Json);

pub fn of_value(value: &Value) -> Json {
    match value {
        Value::String(text) => json!(text.value()),
        Value::Integer(number) => json!(number.value()),
        Value::Float(number) => json!(number.value()),
        Value::Boolean(on) => json!(on.value()),
        Value::Datetime(time) => json!(time.value().to_string()),
        Value::Array(items) => items.iter().map(of_value).collect(),
        Value::InlineTable(table) => of_table(table),
    }
}

fn of_table(table: &dyn TableLike) -> Json {
    let of_item = |item: &Item| match item {
        Item::None => Json::Null,
        Item::Value(value) => of_value(value),
        Item::Table(table) => of_table(table),
        Item::ArrayOfTables(tables) => tables.iter().map(|table| of_table(table)).collect(),
    };
    table.iter().map(|(key, item)| (key.to_owned(), of_item(item))).collect()
}

/// A project takes a list of one for its item, and an empty table or list for none.
fn canonical(value: &Json) -> Json {
    match value {
        Json::Array(items) => match &items[..] {
            [] => Json::Null,
            [only] if !canonical(only).is_null() => canonical(only),
            _ => items.iter().map(canonical).collect(),
        },
        Json::Object(fields) => {
            let fields = fields.iter().map(|(key, field)| (key.clone(), canonical(field)));
            let fields: Map<String, Json> = fields.filter(|(_, field)| !field.is_null()).collect();
            if fields.is_empty() { Json::Null } else { fields.into() }
        }
        _ => value.clone(),
    }
}

fn as_list(value: &mut Json) -> Option<&mut Vec<Json>> {
    if !value.is_array() {
        *value = Some(value.take()).into_iter().filter(|lone| !lone.is_null()).collect();
    }
    value.as_array_mut()
}

impl Meaning {
    pub fn of(table: &dyn TableLike) -> Meaning {
        Meaning(of_table(table))
    }

    /// What a path leads to. A key that is missing is made, as null.
    pub fn at(&mut self, path: &[PathSegment]) -> Option<&mut Json> {
        path.iter().try_fold(&mut self.0, |value, step| match step {
            PathSegment::Key(name) if value.is_object() || value.is_null() => Some(&mut value[name]),
            PathSegment::Key(_) => None,
            PathSegment::Index(index) => as_list(value)?.get_mut(*index),
        })
    }

    pub fn list(&mut self, path: &[PathSegment]) -> Option<&mut Vec<Json>> {
        as_list(self.at(path)?)
    }

    pub fn is_same(&self, other: &Meaning) -> bool {
        canonical(&self.0) == canonical(&other.0)
    }
}
