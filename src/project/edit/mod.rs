//! Changes to a project file's text that leave its comments and its order as they are. Each is parsed again, and is
//! refused unless it has changed only what was meant.

mod meaning;
#[cfg(test)]
mod tests;
mod text;

use super::template;
use crate::settings::keys::Key;
use crate::settings::value::Value;
use anyhow::{Context, Result, ensure};
use meaning::Meaning;
use serde::Deserialize;
use serde_json::Value as Json;
use text::{item_at, parent_table};
use toml_edit::{Array, ArrayOfTables, Item, Table};

const TARGET_MISSING: &str = "the project file no longer has what was to be changed";
const SIDE_EFFECT: &str =
    "the project file is laid out so that this would change something else too; make the change in the editor";

/// One part of the path to a value, as in `show`, 2, `seconds`.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(untagged)]
pub enum PathSegment {
    Key(String),
    Index(usize),
}

impl From<&str> for PathSegment {
    fn from(name: &str) -> PathSegment {
        PathSegment::Key(name.to_owned())
    }
}

pub struct ProjectText {
    pub text: String,
    /// The keys of its design.
    pub keys: Vec<Key>,
}

fn toml_value(value: &Value) -> Result<toml_edit::Value> {
    template::toml(value).parse().context("a project file cannot hold this value")
}

/// The edits. Each says what it means, and how it changes the text.
impl ProjectText {
    pub fn set(&mut self, path: &[PathSegment], value: &Value) -> Result<()> {
        let meant = meaning::of_value(&toml_value(value)?);
        self.checked(|meaning| meaning.at(path).map(|old| *old = meant), |text| text.write_value(path, value))
    }

    pub fn unset(&mut self, path: &[PathSegment]) -> Result<()> {
        let meant = |meaning: &mut Meaning| {
            meaning.at(path).map(Json::take);
            Some(())
        };
        self.checked(meant, |text| text.erase_value(path))
    }

    /// Gives the path's last key a name that no other has. It keeps its place and its comments.
    pub fn rename(&mut self, path: &[PathSegment], name: &str) -> Result<()> {
        let Some((PathSegment::Key(old), parent)) = path.split_last() else { anyhow::bail!(TARGET_MISSING) };
        let meant = |meaning: &mut Meaning| {
            let table = meaning.at(parent)?.as_object_mut()?;
            let value = table.remove(old)?;
            table.insert(name.to_owned(), value).is_none().then_some(())
        };
        self.checked(meant, |text| text.write_key(path, name))
    }

    /// Adds to the end of a list, and gives the place.
    pub fn push(&mut self, list: &[PathSegment], value: &Value) -> Result<usize> {
        let meant = meaning::of_value(&toml_value(value)?);
        self.checked(|meaning| meaning.list(list).map(|items| items.push(meant)), |text| text.write_item(list, value))
    }

    pub fn remove(&mut self, list: &[PathSegment], index: usize) -> Result<()> {
        self.checked(
            |meaning| meaning.list(list).filter(|items| index < items.len()).map(|items| drop(items.remove(index))),
            |text| text.erase_item(list, index),
        )
    }

    /// Moves an item of a list, and the comment above it.
    pub fn move_item(&mut self, list: &[PathSegment], from: usize, to: usize) -> Result<()> {
        let meant = |meaning: &mut Meaning| {
            let items = meaning.list(list).filter(|items| from.max(to) < items.len())?;
            let moved = items.remove(from);
            items.insert(to, moved);
            Some(())
        };
        self.checked(meant, |text| text.move_lines(list, from, to))
    }

    /// Makes all of a table's keys but `kept` the first item of a new list in it, as a show becomes its lowest layer.
    pub fn nest(&mut self, list: &[PathSegment], kept: &[&str]) -> Result<()> {
        let Some((PathSegment::Key(name), parent)) = list.split_last() else { anyhow::bail!(TARGET_MISSING) };
        let meant = |meaning: &mut Meaning| {
            let table = meaning.at(parent)?;
            let fields = table.as_object_mut()?;
            let own: Vec<(&str, _)> = kept.iter().filter_map(|&key| Some((key, fields.remove(key)?))).collect();
            *table = [(name.as_str(), table.take())].into_iter().chain(own).collect();
            Some(())
        };
        self.checked(meant, |text| {
            let has_header = item_at(&text.parsed()?, parent).is_some_and(Item::is_table);
            text.change(|document| {
                let ((table, _), mut inner) = (parent_table(document, list)?, Table::new());
                let keys: Vec<toml_edit::Key> = table.iter().filter_map(|(key, _)| table.key(key).cloned()).collect();
                for key in keys.iter().filter(|key| !kept.contains(&key.get())) {
                    inner.insert_formatted(key, table.remove(key)?);
                }
                let nested = if has_header {
                    ArrayOfTables::from_iter([inner]).into()
                } else {
                    Array::from_iter([inner.into_inline_table()]).into()
                };
                table.insert(name, nested);
                Some(())
            })
        })
    }

    /// The text stays as it was unless `edit` does to its meaning just what `meant` does.
    fn checked<T>(
        &mut self,
        meant: impl FnOnce(&mut Meaning) -> Option<()>,
        edit: impl FnOnce(&mut ProjectText) -> Result<T>,
    ) -> Result<T> {
        let mut expected = Meaning::of(self.parsed()?.as_table());
        meant(&mut expected).context(TARGET_MISSING)?;
        let mut edited = ProjectText { text: self.text.clone(), keys: self.keys.clone() };
        let result = edit(&mut edited)?;
        ensure!(edited.parsed().is_ok_and(|now| Meaning::of(now.as_table()).is_same(&expected)), SIDE_EFFECT);
        self.text = edited.text;
        Ok(result)
    }
}
