//! Reads hex words from text, whether typed as a list or saved from a spreadsheet.
//!
//! Text is only ever skipped if it is a comment, a heading, or in a column of notes. Where
//! something might be a word after all, that is an error.

use super::cells::{self, Cell, Row, Table, Token};
use super::{Pattern, token};
use crate::support::diagnostic::{Diagnostic, Source};

/// A first line with one of these in it is a heading, whatever the file's name.
const HEADINGS: [&str; 10] =
    ["word", "hex", "instruction", "code", "data", "value", "pattern", "command", "note", "sep="];
/// More cells than this in a row are a list of words, not a table.
const MAX_COLUMNS: usize = 64;

pub fn read(source: Source, is_spreadsheet: bool) -> Pattern {
    let text = source.text.clone();
    let mut pattern = Pattern::new(source);
    let (table, columns) = table(&text);
    if let Some(span) = table.unclosed.clone() {
        pattern.report.push(Diagnostic::error("this is never closed").at(span).help("close it, or remove it"));
        return pattern;
    }
    let is_table = table.rows.iter().any(|row| row.cells.len() > 1);
    let headings = table
        .rows
        .iter()
        .take_while(|row| is_heading(row, &columns, is_spreadsheet || is_table, is_spreadsheet))
        .count();
    let (headings, rows) = table
        .rows
        .split_at(if headings == table.rows.len() && !table.rows.iter().all(has_heading_word) { 0 } else { headings });
    for row in headings.iter().filter(|row| !has_heading_word(row)) {
        let warning = Diagnostic::warning("this line is taken for a heading")
            .at(tokens(row).next().map(|first| first.span.clone()));
        pattern.report.push(warning.help("begin it with // if it is one"));
    }
    if let Some(row) =
        headings.last().filter(|row| columns.iter().filter(|&&column| !cell(row, column).is_empty()).count() > 1)
    {
        let error = Diagnostic::error("more than one column holds words")
            .at(tokens(row).next().map(|first| first.span.clone()));
        pattern.report.push(error.help("keep one column of words, or remove the heading to read them row by row"));
    }
    let mut reader = Reader { pattern, is_spreadsheet: is_spreadsheet || !headings.is_empty() };
    for row in rows {
        if reader.pattern.report.has_too_many_errors() {
            break;
        }
        for (column, cell) in row.cells.iter().enumerate() {
            if columns.binary_search(&column).is_ok() {
                reader.words(cell);
            } else if let [only] = &cell[..] {
                // A bare number to the right of the words may be a word that has lost its zeros.
                let is_counter = !headings.is_empty() || column < columns[0];
                reader.note(only, token::is_number(only.text) && !is_counter);
            }
        }
        row.comment
            .iter()
            .filter(|comment| token::hex(comment.text, 8).is_some())
            .for_each(|comment| reader.note(comment, true));
    }
    let mut pattern = reader.pattern;
    let wordless = table.rows.iter().filter(|row| !tokens(row).any(|word| token::resembles_word(word.text))).count();
    let errors = pattern.report.diagnostics.iter().filter(|diagnostic| diagnostic.is_error).count();
    if is_spreadsheet && text.contains([',', ';', '\t']) && errors > 1 && 2 * wordless > table.rows.len() {
        let error = Diagnostic::error(
            "this sheet has no column of words: it looks like a calculator that works out one word at a time",
        );
        pattern.report.diagnostics = vec![
            error
                .at(0..0)
                .help("copy the finished words into a column of their own, or write the show in a .glow file"),
        ];
    }
    pattern
}

fn cell<'a, 'b>(row: &'b Row<'a>, column: usize) -> &'b [Token<'a>] {
    row.cells.get(column).map_or(&[], Vec::as_slice)
}

fn tokens<'a, 'b>(row: &'b Row<'a>) -> impl Iterator<Item = &'b Token<'a>> {
    row.cells.iter().flatten()
}

/// Cuts the text at the separator that most of its lines have, and finds the columns of words.
fn table(text: &str) -> (Table<'_>, Vec<usize>) {
    let whole = cells::tokenize(text, None);
    if whole.rows.iter().flat_map(tokens).all(|byte| token::hex(byte.text, 2).is_some()) && !text.contains(';') {
        return (whole, vec![0]);
    }
    let divided = |separator: &char| {
        cells::tokenize(text, Some(*separator)).rows.iter().filter(|row| row.cells.len() > 1).count()
    };
    let separator = [',', ';', '\t'].into_iter().max_by_key(divided).unwrap_or(',');
    let mut table = cells::tokenize(text, Some(separator));
    // Where words come first on their lines, a line that begins with `;` is a comment.
    let words_first = table.rows.iter().any(|row| holds_words(cell(row, 0)));
    if words_first && separator == ';' {
        table.rows.retain(|row| !cell(row, 0).is_empty());
    } else if !words_first
        && let Some(noted) = [separator, ',', ';']
            .map(|separator| cells::tokenize_notes_first(text, separator))
            .into_iter()
            .find(has_notes_first)
    {
        table = noted;
    }
    let (width, columns) = (width(&table), word_columns(&table));
    if width > MAX_COLUMNS && separator == ';' {
        (table, (0..width).collect())
    } else if width <= MAX_COLUMNS && !columns.is_empty() {
        (table, columns)
    } else {
        (whole, vec![0])
    }
}

fn width(table: &Table) -> usize {
    table.rows.iter().map(|row| row.cells.len()).max().unwrap_or(0)
}

/// The columns that have words, and no more prose than words.
fn word_columns(table: &Table) -> Vec<usize> {
    let first = table.rows.iter().position(|row| row.cells.iter().any(|cell| holds_words(cell))).unwrap_or(0);
    let is_words = |&column: &usize| {
        let cells = || table.rows[first..].iter().map(|row| cell(row, column));
        let prose = cells().filter(|cell| !holds_words(cell) && cell.iter().any(|word| !token::is_number(word.text)));
        cells().filter(|cell| holds_words(cell)).count() >= prose.count().max(1)
    };
    (0..width(table).min(MAX_COLUMNS)).filter(is_words).collect()
}

/// Whether there is something in the first column of the rows that have words. Words that are only indented have not.
fn has_notes_first(table: &Table) -> bool {
    let Some(&column) = word_columns(table).first().filter(|&&column| column > 0) else { return false };
    table
        .rows
        .iter()
        .any(|row| holds_words(cell(row, column)) && (0..column).any(|before| !cell(row, before).is_empty()))
}

fn holds_words(cell: &[Token]) -> bool {
    let is_bytes = cell.len() >= 4 && cell.iter().all(|byte| token::hex(byte.text, 2).is_some());
    is_bytes
        || cell.iter().find(|first| !first.text.ends_with(':')).is_some_and(|first| token::resembles_word(first.text))
}

fn has_heading_word(row: &Row) -> bool {
    tokens(row).any(|word| HEADINGS.iter().any(|heading| word.text.to_lowercase().starts_with(heading)))
}

fn is_heading(row: &Row, columns: &[usize], is_table: bool, is_spreadsheet: bool) -> bool {
    let is_hex = |word: &Token| word.text.bytes().all(|digit| digit.is_ascii_hexdigit() || digit == b'x');
    let has_value = columns.iter().any(|&column| {
        cell(row, column).first().is_some_and(|first| {
            first.text.starts_with(|letter: char| letter.is_ascii_digit() || letter == '@') || is_hex(first)
        })
    });
    let is_known = has_heading_word(row) && (is_table || tokens(row).count() == 1);
    !has_value && !tokens(row).any(|word| token::resembles_word(word.text)) && (is_known || is_spreadsheet)
}

struct Reader {
    pattern: Pattern,
    is_spreadsheet: bool,
}

impl Reader {
    fn words(&mut self, cell: &Cell) {
        let mut rest = &cell[..];
        while let [first, ..] = rest {
            let bytes: Option<Vec<u32>> =
                rest.get(..4).and_then(|four| four.iter().map(|byte| token::hex(byte.text, 2)).collect());
            if let Some(bytes) = bytes {
                self.pattern.push(
                    bytes.iter().fold(0, |word, byte| word << 8 | byte),
                    Some(first.span.start..rest[3].span.end),
                );
                rest = &rest[4..];
            } else if self.word(first, cell.len() == 1) {
                rest = &rest[1..];
            } else {
                return;
            }
        }
    }

    /// Reads one word. Gives false if it reported an error.
    fn word(&mut self, given: &Token, is_alone: bool) -> bool {
        let (address, text) =
            given.text.strip_prefix('@').map_or(token::addressed(given.text), |address| (Some(address), ""));
        let (index, report) = (self.pattern.words.len(), &mut self.pattern.report);
        // After an error the count of words is off, and every address would seem wrong.
        if let Some(address) = address.filter(|address| !token::is_address_of(address, index) && !report.has_errors()) {
            let error = Diagnostic::error(format!(
                "address `{}` is out of order: {index:X} comes next",
                address.chars().take(24).collect::<String>()
            ));
            report.push(error.at(given.span.clone()).help("number the words from 0, with no gaps"));
            return false;
        }
        match token::hex(text, 8) {
            Some(word) => self.pattern.push(word, Some(given.span.clone())),
            None if text.is_empty() => {}
            // Whichever word a spreadsheet turned into 0 began with a 0, and so was a Blackout.
            None if text == "0" && is_alone && self.is_spreadsheet => {
                let warning = Diagnostic::warning("`0` is read as 00000000").at(given.span.clone());
                report.push(
                    warning.help("format the column as text, so that the spreadsheet keeps words as they are typed"),
                );
                self.pattern.push(0, Some(given.span.clone()));
            }
            None => {
                report.push(token::fault(text, 8).at(given.span.clone()));
                return false;
            }
        }
        true
    }

    /// Checks a token that is to be skipped as a note, and reports it if it might be a word.
    fn note(&mut self, note: &Token, is_doubtful: bool) {
        if is_doubtful || token::resembles_word(note.text) {
            let error = Diagnostic::error("this could be a word or a note").at(note.span.clone());
            self.pattern
                .report
                .push(error.help("put a word on a line of its own with all 8 digits, or // before a note"));
        }
    }
}
