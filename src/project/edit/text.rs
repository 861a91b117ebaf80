//! How each edit changes a project file's text, so that its comments and its layout stay.

use super::{PathSegment, ProjectText, TARGET_MISSING, toml_value};
use crate::project::template;
use crate::settings::value::{Entry, Value};
use crate::support::diagnostic::Span;
use anyhow::{Context, Result, ensure};
use toml_edit::{Array, ArrayOfTables, Document, DocumentMut, InlineTable, Item, RawString, Table, TableLike};

fn is_comment(line: &&str) -> bool {
    line.trim_start().starts_with('#')
}

/// Whether a line is a setting that is commented out, such as `# seconds = 5`.
fn is_disabled_setting(line: &&str) -> bool {
    is_comment(line)
        && line.trim_start_matches([' ', '\t', '#']).parse::<DocumentMut>().is_ok_and(|line| !line.is_empty())
}

/// Where an item's last value ends.
fn end_of(item: &Item) -> usize {
    tables_in(item).map(end_of_table).chain(item.span().map(|span| span.end)).fold(0, usize::max)
}

fn end_of_table(table: &Table) -> usize {
    table.iter().map(|(_, item)| end_of(item)).chain(table.span().map(|span| span.end)).fold(0, usize::max)
}

/// The `[table]` that an item is, or each of its `[[tables]]`.
fn tables_in(item: &Item) -> impl Iterator<Item = &Table> {
    item.as_table().into_iter().chain(item.as_array_of_tables().into_iter().flatten())
}

/// Every table in an item that has a header, however deep.
fn headed_tables(item: &Item) -> Vec<&Table> {
    let inner = tables_in(item).flat_map(|table| table.iter().flat_map(|(_, item)| headed_tables(item)));
    tables_in(item).filter(|table| !table.is_dotted() && !table.is_implicit()).chain(inner).collect()
}

/// Where the last of a table's own lines ends, without the tables inside it that have headers.
fn end_of_own_lines(table: &Table) -> usize {
    let values = table.get_values().into_iter().filter_map(|(_, value)| value.span());
    values.chain(table.span()).map(|span| span.end).fold(0, usize::max)
}

pub(super) fn item_at<'a>(document: &'a Document<String>, path: &[PathSegment]) -> Option<&'a Item> {
    path.iter().try_fold(document.as_item(), |item, step| match step {
        PathSegment::Key(name) => item.get(name),
        PathSegment::Index(index) => item.get(index).or((*index == 0 && item.is_table_like()).then_some(item)),
    })
}

fn array_at<'a>(document: &'a mut DocumentMut, path: &'a [PathSegment]) -> Option<&'a mut Array> {
    parent_table(document, path).and_then(|(table, name)| table.get_mut(name)?.as_array_mut())
}

impl ProjectText {
    pub(super) fn parsed(&self) -> Result<Document<String>> {
        Document::parse(self.text.clone()).ok().context("the project file has a mistake; mend it in the editor first")
    }

    pub(super) fn change(&mut self, change: impl FnOnce(&mut DocumentMut) -> Option<()>) -> Result<()> {
        let mut document = self.parsed()?.into_mut();
        change(&mut document).context(TARGET_MISSING)?;
        self.text = document.to_string();
        Ok(())
    }

    fn line_start(&self, at: usize) -> usize {
        self.text[..at].rfind('\n').map_or(0, |end| end + 1)
    }

    fn line_end(&self, at: usize) -> usize {
        self.text[at..].find('\n').map_or(self.text.len(), |end| at + end + 1)
    }

    fn begins_line(&self, at: usize) -> bool {
        self.text[self.line_start(at)..at].trim().is_empty()
    }

    /// Removes whole lines, but keeps those that are comments.
    fn remove_lines(&mut self, mut lines: Span) {
        let comments: String = self.text[lines.clone()].split_inclusive('\n').filter(is_comment).collect();
        let is_between_blank_lines =
            self.text[..lines.start].ends_with("\n\n") && self.text[lines.end..].starts_with('\n');
        if comments.is_empty() && is_between_blank_lines {
            lines.end += 1;
        }
        self.text.replace_range(lines, &comments);
    }

    /// The comment that stands for a key that is not set, in a file that `new` wrote.
    fn placeholder(&self, path: &[PathSegment]) -> Option<String> {
        let [PathSegment::Key(name)] = path else { return None };
        self.keys.iter().find(|key| key.name == name).map(|key| format!("# {name} = {}", key.example))
    }

    /// Turns a key's placeholder into a setting, unless it is below a table's header and so would belong to that table.
    fn uncomment(&mut self, path: &[PathSegment]) {
        let (Some(placeholder), [PathSegment::Key(name)]) = (self.placeholder(path), path) else { return };
        let Some(at) = self.text.find(&format!("\n{placeholder}")) else { return };
        let tried = [&self.text[..=at], &self.text[at + "\n# ".len()..]].concat();
        if Document::parse(&tried).is_ok_and(|document| document.contains_key(name)) {
            self.text = tried;
        }
    }

    /// Writes a header above all the others. At the end it would come between `[pins]` and that table's placeholders.
    fn begin_table(&mut self, name: &str) -> Result<()> {
        let document = self.parsed()?;
        let headers = document.iter().flat_map(|(_, item)| headed_tables(item)).filter_map(Table::span);
        if let Some(first) = headers.map(|span| self.line_start(span.start)).min() {
            let above = self.text[..first].split_inclusive('\n').rev();
            let comment = above.take_while(|line| is_comment(line) && !is_disabled_setting(line));
            self.text.insert_str(first - comment.map(str::len).sum::<usize>(), &format!("[{name}]\n\n"));
        }
        Ok(())
    }

    pub(super) fn write_value(&mut self, path: &[PathSegment], value: &Value) -> Result<()> {
        let mut value = toml_value(value)?;
        if let [PathSegment::Key(name), rest @ ..] = path
            && !self.parsed()?.contains_key(name)
        {
            if rest.is_empty() {
                self.uncomment(path);
            } else if self.keys.iter().any(|key| key.name == name) {
                self.begin_table(name)?;
            }
        }
        self.change(|document| {
            let (table, name) = parent_table(document, path)?;
            match table.get_mut(name).and_then(Item::as_value_mut) {
                Some(old) => {
                    *value.decor_mut() = old.decor().clone();
                    *old = value;
                }
                None => {
                    // The space before an inline table's closing brace belongs to its last value.
                    let last = table.iter_mut().last().and_then(|(_, last)| last.as_value_mut());
                    if let Some(last) =
                        last.filter(|last| last.decor().suffix().and_then(RawString::as_str) == Some(" "))
                    {
                        last.decor_mut().set_suffix("");
                    }
                    table.insert(name, value.into());
                }
            }
            Some(())
        })
    }

    /// A table adds keys only at its end, so all are taken out and put back.
    pub(super) fn write_key(&mut self, path: &[PathSegment], name: &str) -> Result<()> {
        self.change(|document| {
            let (table, old) = parent_table(document, path)?;
            let keys: Vec<toml_edit::Key> = table.iter().filter_map(|(key, _)| table.key(key).cloned()).collect();
            for mut key in keys {
                let item = table.remove(&key)?;
                if key.get() == old {
                    key = toml_edit::Key::new(name).with_leaf_decor(key.leaf_decor().clone());
                }
                table.entry_format(&key).or_insert(item);
            }
            Some(())
        })
    }

    pub(super) fn erase_value(&mut self, path: &[PathSegment]) -> Result<()> {
        let document = self.parsed()?;
        let Some((PathSegment::Key(name), parents)) = path.split_last() else { return Ok(()) };
        let table = item_at(&document, parents);
        let Some((key, item)) = table.and_then(Item::as_table_like).and_then(|table| table.get_key_value(name)) else {
            return Ok(());
        };
        let span = key.span().context(TARGET_MISSING)?.start..end_of(item);
        let lines = self.line_start(span.start)..self.line_end(span.end);
        if item.as_table().is_some_and(|table| !table.is_dotted()) {
            self.remove_lines(lines);
            return Ok(());
        } else if !(table.is_some_and(Item::is_table) && item.is_value() && self.begins_line(span.start)) {
            return self.change(|document| parent_table(document, path).map(|(table, name)| drop(table.remove(name))));
        }
        match self.placeholder(path) {
            None if self.text[span.end..lines.end].trim().is_empty() => self.text.replace_range(lines, ""),
            placeholder => self.text.replace_range(span, &placeholder.unwrap_or_default()),
        }
        Ok(())
    }

    /// Where the comment above a table begins. One that describes a key is not the table's.
    fn comment_start(&self, header: usize) -> usize {
        let is_own = |line: &&str| {
            is_comment(line) && !is_disabled_setting(line) && !self.keys.iter().any(|key| line.contains(key.comment))
        };
        let start = self.line_start(header);
        start - self.text[..start].split_inclusive('\n').rev().take_while(is_own).map(str::len).sum::<usize>()
    }

    /// The lines of each item of a list that has its items on lines of their own. The last is given a comma.
    fn rows(&mut self, spans: &[Span]) -> Vec<Span> {
        let rest =
            |span: &Span| self.text[span.end..self.line_end(span.end)].split('#').next().unwrap_or_default().trim();
        let Some((last, others)) = spans.split_last() else { return Vec::new() };
        if !spans.iter().all(|span| self.begins_line(span.start)) || others.iter().any(|span| rest(span) != ",") {
            return Vec::new();
        }
        match rest(last) {
            "," => {}
            "" => self.text.insert(last.end, ','),
            _ => return Vec::new(),
        }
        spans.iter().map(|span| self.comment_start(span.start)..self.line_end(span.end)).collect()
    }

    /// The lines from a table's header to `end`, with the comment above and any disabled settings below.
    fn lines_of(&self, table: &Table, end: usize) -> Option<Span> {
        let after = self.text[self.line_end(end)..].split_inclusive('\n').take_while(is_disabled_setting);
        Some(self.comment_start(table.span()?.start)..self.line_end(end) + after.map(str::len).sum::<usize>())
    }

    /// The lines of each `[[table]]` or row of a list, with its comment. A lone value or table is first made a list of one.
    fn blocks(&mut self, list: &[PathSegment]) -> Result<Vec<Span>> {
        if !self.text.ends_with('\n') {
            self.text.push('\n');
        }
        if item_at(&self.parsed()?, list).is_some_and(|item| !item.is_array() && !item.is_array_of_tables()) {
            self.change(|document| {
                let item = parent_table(document, list).and_then(|(table, name)| table.get_mut(name))?;
                *item = match std::mem::take(item) {
                    Item::Table(table) => ArrayOfTables::from_iter([table]).into(),
                    other => {
                        let mut lone = other.into_value().ok()?;
                        let decor = std::mem::take(lone.decor_mut());
                        let mut list = Array::from_iter([lone]);
                        *list.decor_mut() = decor;
                        list.into()
                    }
                };
                Some(())
            })?;
        }
        let document = self.parsed()?;
        let item = item_at(&document, list);
        if let Some(rows) = item.and_then(Item::as_array) {
            return Ok(self.rows(&rows.iter().filter_map(toml_edit::Value::span).collect::<Vec<Span>>()));
        }
        let block = |table: &Table| self.lines_of(table, end_of_table(table));
        let blocks: Vec<Span> = item.into_iter().flat_map(tables_in).filter_map(block).collect();
        // TOML lets `[show.controls]` follow another table. That would move or go with the show, so it is put behind it.
        let others = document.iter().filter(|(name, _)| !matches!(list, [PathSegment::Key(own), ..] if own == name));
        let strays = others.flat_map(|(_, item)| headed_tables(item)).filter_map(|table| {
            let lines = self.lines_of(table, end_of_own_lines(table))?;
            Some((blocks.iter().find(|block| block.contains(&lines.start) && lines.end < block.end)?.end, lines))
        });
        let Some((end, lines)) = strays.max_by_key(|(_, lines)| lines.start) else { return Ok(blocks) };
        let stray = format!("\n{}", &self.text[lines.clone()]);
        self.text.insert_str(end, &stray);
        let blank_line = usize::from(self.text[lines.end..].starts_with('\n'));
        self.text.replace_range(lines.start..lines.end + blank_line, "");
        self.blocks(list)
    }

    pub(super) fn write_item(&mut self, list: &[PathSegment], value: &Value) -> Result<usize> {
        let (blocks, document) = (self.blocks(list)?, self.parsed()?);
        if let Some(count) = item_at(&document, list).and_then(Item::as_array).map(Array::len) {
            let value = toml_value(value)?;
            if let Some(last) = blocks.last() {
                let indent: String =
                    self.text[last.start..].chars().take_while(|letter| " \t".contains(*letter)).collect();
                self.text.insert_str(last.end, &format!("{indent}{value},\n"));
                return Ok(count);
            }
            return self.change(|document| array_at(document, list).map(|items| items.push(value))).map(|()| count);
        }
        let Value::Table(fields) = value else {
            return self.write_value(list, &Value::List(vec![Entry::flag(value.clone())])).map(|()| 0);
        };
        let names =
            list.iter().filter_map(|step| if let PathSegment::Key(name) = step { Some(&name[..]) } else { None });
        let table =
            format!("[[{}]]\n{}\n", names.collect::<Vec<&str>>().join("."), template::assignments(fields).join("\n"));
        let pins = document.get("pins").and_then(Item::as_table).filter(|pins| !pins.is_dotted()).and_then(Table::span);
        match (blocks.last(), pins) {
            (None, Some(pins)) => self.text.insert_str(self.comment_start(pins.start), &format!("{table}\n")),
            (last, _) => self.text.insert_str(last.map_or(self.text.len(), |last| last.end), &format!("\n{table}")),
        }
        Ok(blocks.len())
    }

    pub(super) fn erase_item(&mut self, path: &[PathSegment], index: usize) -> Result<()> {
        let Some(block) = self.blocks(path)?.get(index).cloned() else {
            return self.change(|document| {
                let list = array_at(document, path).filter(|list| index < list.len())?;
                let removed = list.remove(index);
                // What stands before an item may be the comment of the one before.
                let before = |value: &toml_edit::Value| {
                    value.decor().prefix().and_then(|text| text.as_str()).unwrap_or_default().to_owned()
                };
                let mut kept = before(&removed);
                if let Some(next) = list.get_mut(index) {
                    if before(next).contains('#') {
                        kept += &before(next);
                    }
                    next.decor_mut().set_prefix(kept);
                } else if kept.contains('#') {
                    list.set_trailing(kept + list.trailing().as_str().unwrap_or_default());
                }
                Some(())
            });
        };
        self.remove_lines(block);
        Ok(())
    }

    pub(super) fn move_lines(&mut self, path: &[PathSegment], from: usize, to: usize) -> Result<()> {
        let blocks = self.blocks(path)?;
        if blocks.is_empty() {
            return self.change(|document| {
                let list = array_at(document, path).filter(|list| from.max(to) < list.len())?;
                let mut values: Vec<toml_edit::Value> = list.iter().cloned().collect();
                let moved = values.remove(from);
                values.insert(to, moved);
                values.into_iter().enumerate().for_each(|(index, value)| drop(list.replace(index, value)));
                Some(())
            });
        }
        ensure!(from.max(to) < blocks.len(), TARGET_MISSING);
        let mut texts: Vec<String> = blocks.iter().map(|block| self.text[block.clone()].to_owned()).collect();
        let moved = texts.remove(from);
        texts.insert(to, moved);
        blocks.into_iter().zip(texts).rev().for_each(|(block, text)| self.text.replace_range(block, &text));
        Ok(())
    }
}

/// The table that has a path's last key, and that key. Tables on the way are made if they are missing.
pub(super) fn parent_table<'a>(
    document: &'a mut DocumentMut,
    path: &'a [PathSegment],
) -> Option<(&'a mut dyn TableLike, &'a str)> {
    let (PathSegment::Key(last), parents) = path.split_last()? else { return None };
    let mut item = document.as_item_mut();
    for (depth, step) in parents.iter().enumerate() {
        item = match step {
            PathSegment::Key(name) => {
                let empty = if depth == 0 { Table::new().into() } else { InlineTable::new().into() };
                item.as_table_like_mut()?.entry(name).or_insert(empty)
            }
            PathSegment::Index(0) if item.is_table_like() => item,
            PathSegment::Index(index) => item.get_mut(index)?,
        };
    }
    Some((item.as_table_like_mut()?, last))
}
