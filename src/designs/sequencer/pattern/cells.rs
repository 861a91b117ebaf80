//! Cuts a hex pattern file into rows of cells, leaving out its comments.
//!
//! A CSV crate would not do: these files mix quoting with comments, and errors need each token's place.

use super::token::is_spreadsheet_error;
use crate::support::diagnostic::Span;

#[derive(Clone, Debug, PartialEq)]
pub struct Token<'a> {
    pub text: &'a str,
    pub span: Span,
}

/// The tokens between two separators.
pub type Cell<'a> = Vec<Token<'a>>;

#[derive(Clone, Debug, Default)]
pub struct Row<'a> {
    pub cells: Vec<Cell<'a>>,
    /// What follows a `;` that is taken for the start of a comment.
    pub comment: Option<Token<'a>>,
}

#[derive(Clone, Debug, Default)]
pub struct Table<'a> {
    /// Only those with something in them.
    pub rows: Vec<Row<'a>>,
    /// A quote or a `/*` that is never closed.
    pub unclosed: Option<Span>,
}

/// Cuts at `separator`. Commas that are not the separator divide tokens, as spaces do. A `;` begins a
/// comment unless it is the separator, and even then if a space comes before it.
pub fn tokenize(text: &str, separator: Option<char>) -> Table<'_> {
    tokenize_with(text, separator, false)
}

/// For a table whose notes come before its words. There `#`, `--` and `;` are only text, as a
/// comment would take the word with it; a line that begins with `//` is still one.
pub fn tokenize_notes_first(text: &str, separator: char) -> Table<'_> {
    tokenize_with(text, Some(separator), true)
}

fn tokenize_with(text: &str, separator: Option<char>, notes_first: bool) -> Table<'_> {
    let mut table = Table::default();
    let (mut row, mut cell) = (Row::default(), Cell::new());
    let mut quote: Option<usize> = None;
    let mut at = 0;
    while let Some(letter) = text[at..].chars().next() {
        let rest = &text[at..];
        let line = || rest.find('\n').unwrap_or(rest.len());
        let mut length = letter.len_utf8();
        match letter {
            '"' if quote.is_some() && rest.starts_with("\"\"") => length = 2,
            '"' if quote.is_some() => quote = None,
            '"' if cell.is_empty() => quote = Some(at),
            // A spreadsheet is told that digits are text by `="..."`, or by a leading `'`.
            '=' if cell.is_empty() && rest.starts_with("=\"") => {}
            '\'' | '"' => {}
            '\n' if quote.is_none() => {
                row.cells.push(std::mem::take(&mut cell));
                table.rows.push(std::mem::take(&mut row));
            }
            ';' if quote.is_none() && !notes_first && (separator != Some(';') || text[..at].ends_with([' ', '\t'])) => {
                length = line();
                row.comment = Some(Token { text: rest[1..length].trim(), span: at..at + length });
            }
            _ if quote.is_none() && Some(letter) == separator => row.cells.push(std::mem::take(&mut cell)),
            _ if quote.is_none() && !notes_first && rest.starts_with("/*") => {
                length = rest.find("*/").map_or(rest.len(), |end| end + 2);
                if !rest[..length].ends_with("*/") {
                    table.unclosed = Some(at..at + 2);
                }
            }
            _ if quote.is_none()
                && starts_comment(rest)
                && (!notes_first || (rest.starts_with("//") && row.cells.is_empty() && cell.is_empty())) =>
            {
                length = line()
            }
            // What follows a word in its own cell is a comment still.
            _ if quote.is_none() && starts_comment(rest) && !cell.is_empty() => {
                length = rest.find(['\n', separator.unwrap_or('\n')]).unwrap_or(rest.len())
            }
            _ if letter.is_whitespace() || letter == ',' || letter == ';' => {}
            _ => {
                length += token_length(&rest[length..], separator == Some(','));
                cell.push(Token { text: &rest[..length], span: at..at + length });
            }
        }
        at += length;
    }
    row.cells.push(cell);
    table.rows.push(row);
    table.rows.retain(|row| row.cells.iter().any(|cell| !cell.is_empty()));
    table.unclosed = table.unclosed.or(quote.map(|at| at..at + 1));
    table
}

fn starts_comment(text: &str) -> bool {
    ["//", "#", "--"].iter().any(|mark| text.starts_with(mark)) && !is_spreadsheet_error(text)
}

fn token_length(text: &str, comma_separates: bool) -> usize {
    // A decimal comma, as in `1,00E+01`, is part of its number.
    let is_decimal = |rest: &str| {
        !comma_separates && rest[1..].trim_start_matches(|digit: char| digit.is_ascii_digit()).starts_with("E+")
    };
    let ends = |&(at, letter): &(usize, char)| match letter {
        ',' => !is_decimal(&text[at..]),
        _ => {
            letter.is_whitespace()
                || matches!(letter, ';' | '"' | '\'')
                || starts_comment(&text[at..])
                || text[at..].starts_with("/*")
        }
    };
    text.char_indices().find(ends).map_or(text.len(), |(at, _)| at)
}
