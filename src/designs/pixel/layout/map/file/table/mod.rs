//! Maps in CSV, as spreadsheets save it: with any usual delimiter, and perhaps a title, a heading and an index.

mod number;
mod numbering;

use super::cells::Placements;
use super::{Contents, Coordinates, not_a_point, without_comments};
use crate::support::diagnostic::{Diagnostic, Span};
use number::{Number, other_mark};
use numbering::{sort_by_index, sort_by_names};

/// Of two that divide a file equally well, the earlier is taken: beside a semicolon or a tab, a comma is part of a number.
const DELIMITERS: [u8; 5] = [b';', b'\t', b',', b'|', b' '];
const AXES: [&str; 3] = ["x", "y", "z"];
/// Across and down in a camera's picture.
const CAMERA_AXES: [&str; 2] = ["u", "v"];
/// A scan in three dimensions also gives the way that each LED faces.
const NORMAL_HEADING: &str = "xn";
/// What may stand beside an axis' letter in a heading, as in `X (mm)` or `pos_x`.
const AXIS_WORDS: [&str; 14] =
    ["mm", "cm", "m", "in", "inch", "inches", "ft", "px", "pos", "position", "coord", "coordinate", "axis", "led"];
/// Headings of a column that numbers the LEDs, the likeliest first.
const INDEX_HEADINGS: [&str; 13] =
    ["index", "idx", "led", "pixel", "node", "order", "number", "num", "no", "nr", "id", "i", "n"];

/// Headings of a column that names them.
const NAME_HEADINGS: [&str; 5] = ["name", "ref", "reference", "designator", "label"];

pub struct Row {
    /// Trimmed and in lower case, without the empty ones at the end.
    cells: Vec<String>,
    span: Span,
}

impl Row {
    fn number(&self, column: usize) -> Option<Number> {
        number::parse(self.cells.get(column)?)
    }

    fn count_of_numbers(&self) -> usize {
        (0..self.cells.len()).filter(|&column| self.number(column).is_some()).count()
    }
}

/// Which columns hold what.
#[derive(Default)]
struct Columns {
    /// x, y and perhaps z. Without them, every cell of a row is a coordinate.
    axes: Option<Vec<usize>>,
    index: Option<usize>,
    name: Option<usize>,
    /// They are those of a camera's scan.
    is_scan: bool,
}

impl Columns {
    fn of_coordinates(&self, row: &Row) -> Vec<usize> {
        self.axes.clone().unwrap_or_else(|| (0..row.cells.len()).collect())
    }
}

pub fn parse(text: &str, count: usize, warnings: &mut Vec<Diagnostic>) -> Result<Contents, Diagnostic> {
    let declared = declared_delimiter(text.trim_start().lines().next().unwrap_or_default());
    let is_comment =
        |line: &str| line.starts_with("# ") || line.starts_with("//") || declared_delimiter(line).is_some();
    let text = without_comments(text, |line| is_comment(line.trim_start()).then_some(0));
    let delimiter = declared.unwrap_or_else(|| likeliest_delimiter(&text));
    let mut rows: Vec<Row> = split(&text, delimiter).into_iter().map(split_lone_cell).collect();
    rows.retain(|row| !row.cells.is_empty());

    let columns = take_heading(&mut rows, warnings)?;
    let indexes = match columns.index.filter(|&column| rows.iter().any(|row| row.number(column).is_some())) {
        Some(column) => sort_by_index(&mut rows, column, warnings),
        // A board's other parts take numbers too, so a gap in the names counts only if the project has LEDs for it.
        None => columns
            .index
            .or(columns.name)
            .and_then(|column| sort_by_names(&mut rows, column, warnings))
            .filter(|_| rows.len() < count),
    };
    let mut reader = NumberReader::new(&rows, &columns, delimiter);
    let (mut coordinates, mut placed_rows) = (Coordinates::default(), Vec::new());
    for (place, row) in rows.iter().enumerate() {
        let is_unknown = |&column: &usize| row.cells.get(column).is_none_or(|cell| ["", "nan"].contains(&&**cell));
        if indexes.is_some() && columns.of_coordinates(row).iter().all(is_unknown) {
            continue;
        }
        let value = |column: usize| reader.value(row, column).ok_or_else(|| not_a_number(row, column));
        let numbers: Vec<f64> = columns.of_coordinates(row).into_iter().map(value).collect::<Result<_, _>>()?;
        if !coordinates.push(&numbers) {
            return Err(not_a_point().at(row.span.clone()));
        }
        placed_rows.push(place);
    }
    warnings.extend(reader.doubt);
    let indexes = indexes.unwrap_or_default();
    let (first_number, leds) = match numbering::first_number(&indexes, columns.is_scan, count, warnings) {
        Some(first) => (first, placed_rows.into_iter().map(|row| indexes[row] as usize - first).collect()),
        None if placed_rows.len() < rows.len() => (usize::from(indexes[0] > 0), placed_rows),
        None => return Ok(Contents::Points(coordinates)),
    };
    let places = leds.into_iter().zip(coordinates.points).collect();
    Ok(Contents::Numbered(Placements { first_number, places, dimensions: coordinates.dimensions, grid: None }))
}

fn not_a_number(row: &Row, column: usize) -> Diagnostic {
    let fault = match row.cells.get(column).filter(|cell| !cell.is_empty()) {
        Some(cell) => format!("`{cell}` in column {} is not a number", column + 1),
        None => format!("column {} is empty", column + 1),
    };
    Diagnostic::error(format!("this is not a point of the map: {fault}"))
        .at(row.span.clone())
        .help("write coordinates like -12.5; columns that are not coordinates need a heading, such as `name,x,y`")
}

/// The delimiter that a line such as `sep=;` names for Excel.
fn declared_delimiter(line: &str) -> Option<u8> {
    match line.trim_start_matches('"').as_bytes().split_at_checked("sep=".len())? {
        (start, [delimiter, ..]) if start.eq_ignore_ascii_case(b"sep=") && delimiter.is_ascii() => Some(*delimiter),
        _ => None,
    }
}

/// The one that gives the most rows with numbers enough for a point.
fn likeliest_delimiter(text: &str) -> u8 {
    let points = |&delimiter: &u8| count_of_points(&split(text, delimiter));
    // Of equals, `max_by_key` gives the last.
    DELIMITERS.into_iter().rev().max_by_key(points).unwrap_or(b',')
}

fn count_of_points(rows: &[Row]) -> usize {
    rows.iter().filter(|row| row.count_of_numbers() >= 2).count()
}

/// A quote that was typed by hand and never closed would swallow the points below it. Quotes then count as plain text.
fn split(text: &str, delimiter: u8) -> Vec<Row> {
    let rows = read_rows(text, delimiter, true);
    if rows.iter().any(|row| text[row.span.clone()].contains('\n')) {
        let unquoted = read_rows(text, delimiter, false);
        if count_of_points(&unquoted) > count_of_points(&rows) {
            return unquoted;
        }
    }
    rows
}

fn read_rows(text: &str, delimiter: u8, has_quotes: bool) -> Vec<Row> {
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .quoting(has_quotes)
        .delimiter(delimiter)
        .from_reader(text.as_bytes());
    let (mut rows, mut record, mut start) = (Vec::new(), csv::StringRecord::new(), 0);
    // Text in memory, with rows of any length, gives the reader nothing to fail on.
    while reader.read_record(&mut record).unwrap_or(false) {
        let end = reader.position().byte() as usize;
        let mut cells: Vec<String> =
            record.iter().map(|cell| cell.trim().trim_matches('"').trim().to_lowercase()).collect();
        if delimiter == b' ' {
            cells.retain(|cell| !cell.is_empty());
        }
        let line = text[start..end].trim_start();
        let line_start = end - line.len();
        rows.push(Row { cells, span: line_start..line_start + line.trim_end().len() });
        start = end;
    }
    rows
}

/// A row that the file's delimiter leaves whole may have another, as when a spreadsheet has kept each line in one cell.
fn split_lone_cell(mut row: Row) -> Row {
    if let [cell] = &row.cells[..]
        && let Some(delimiter) = DELIMITERS.into_iter().find(|&delimiter| cell.as_bytes().contains(&delimiter))
        && let Some(parts) = split(cell, delimiter).pop()
        && (parts.count_of_numbers() == parts.cells.len() || axis_columns(&parts).is_some())
    {
        row.cells = parts.cells;
    }
    while row.cells.last().is_some_and(String::is_empty) {
        row.cells.pop();
    }
    row
}

fn words(heading: &str) -> impl Iterator<Item = &str> {
    heading.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty())
}

/// The columns of x, y and perhaps z, if this row names them.
fn axis_columns(row: &Row) -> Option<Vec<usize>> {
    let column = |axis: &str| {
        let names_it = |cell: &String| words(cell).filter(|word| !AXIS_WORDS.contains(word)).eq([axis]);
        row.cells.iter().position(|cell| cell == axis).or_else(|| row.cells.iter().position(names_it))
    };
    let named = [&AXES[..], &CAMERA_AXES].map(|axes| axes.iter().copied().map_while(column).collect::<Vec<usize>>());
    named.into_iter().find(|columns| columns.len() >= 2)
}

fn index_column(heading: &Row) -> Option<usize> {
    let is_index = |cell: &String| {
        cell == "#" || (words(cell).count() > 0 && words(cell).all(|word| INDEX_HEADINGS.contains(&word)))
    };
    let named = |name: &str| heading.cells.iter().position(|cell| cell == name);
    INDEX_HEADINGS.into_iter().find_map(named).or_else(|| heading.cells.iter().position(is_index))
}

/// Removes any title and heading from the rows, and gives what the columns hold.
fn take_heading(rows: &mut Vec<Row>, warnings: &mut Vec<Diagnostic>) -> Result<Columns, Diagnostic> {
    let first_point = rows.iter().position(|row| row.count_of_numbers() >= 2).unwrap_or(rows.len());
    if let Some(place) = rows[..first_point].iter().rposition(|row| axis_columns(row).is_some()) {
        let heading = &rows[place];
        let (axes, is_named) =
            (axis_columns(heading), |names: &[&str]| heading.cells.iter().position(|cell| names.contains(&&**cell)));
        let is_camera = axes.as_ref().is_some_and(|axes| heading.cells[axes[0]] == CAMERA_AXES[0]);
        let is_scan = is_camera || is_named(&[NORMAL_HEADING]).is_some();
        let columns = Columns { axes, index: index_column(heading), name: is_named(&NAME_HEADINGS), is_scan };
        let is_units = |row: &Row| row.cells.iter().flat_map(|cell| words(cell)).all(|word| AXIS_WORDS.contains(&word));
        let units_rows = usize::from(rows.get(place + 1).is_some_and(is_units));
        rows.drain(..=place + units_rows);
        return Ok(columns);
    }
    let is_title = |row: &&Row| row.cells.len() == 1 && row.count_of_numbers() == 0;
    if first_point < rows.len() {
        let titles = rows.iter().take_while(is_title).count();
        rows.drain(..titles);
    }
    let Some(first) = rows.first() else { return Ok(Columns::default()) };
    if first.cells.len() > 1 && first.count_of_numbers() == 0 {
        return Err(Diagnostic::error("this heading does not say which columns are x and y")
            .at(first.span.clone())
            .help("name them `x`, `y` and perhaps `z`"));
    }
    if first_column_counts(rows) {
        if rows.iter().all(|row| row.cells.len() == 1 + AXES.len()) {
            return Ok(Columns { axes: Some(vec![1, 2, 3]), index: Some(0), ..Columns::default() });
        }
        // Two rows are too few to tell a count from a coordinate.
        if first.cells.len() == AXES.len() && rows.len() > 2 {
            let warning = Diagnostic::warning("the first column is taken as x, although it looks like an index");
            warnings.push(warning.at(first.span.clone()).help("add a heading: `index,x,y` or `x,y,z`"));
        }
    }
    Ok(Columns::default())
}

fn index_of(row: &Row, column: usize) -> Option<u64> {
    match row.number(column)? {
        Number::Clear { value, .. } if value >= 0.0 && value.fract() == 0.0 => Some(value as u64),
        Number::Clear { .. } => None,
        Number::Ambiguous { as_thousands, .. } => Some(as_thousands as u64),
    }
}

/// Whether the first column counts the rows from 0 or from 1, in any order.
fn first_column_counts(rows: &[Row]) -> bool {
    let mut indexes: Vec<Option<u64>> = rows.iter().map(|row| index_of(row, 0)).collect();
    indexes.sort_unstable();
    [0, 1].into_iter().any(|first| indexes.iter().zip(first..).all(|(index, wanted)| *index == Some(wanted)))
}

/// Reads numbers such as `1,200` as the file's other numbers suggest.
struct NumberReader {
    /// The decimal marks of the numbers that can be read in only one way.
    decimal_marks: Vec<char>,
    delimiter: u8,
    /// A warning about the first number that had to be guessed.
    doubt: Option<Diagnostic>,
}

impl NumberReader {
    fn new(rows: &[Row], columns: &Columns, delimiter: u8) -> NumberReader {
        let mut decimal_marks = Vec::new();
        for row in rows {
            for column in columns.of_coordinates(row) {
                if let Some(Number::Clear { decimal_mark: Some(mark), .. }) = row.number(column)
                    && !decimal_marks.contains(&mark)
                {
                    decimal_marks.push(mark);
                }
            }
        }
        NumberReader { decimal_marks, delimiter, doubt: None }
    }

    fn value(&mut self, row: &Row, column: usize) -> Option<f64> {
        let (mark, as_decimal, as_thousands) = match row.number(column)? {
            Number::Clear { value, .. } => return Some(value),
            Number::Ambiguous { mark, as_decimal, as_thousands } => (mark, as_decimal, as_thousands),
        };
        let has_other_decimals = self.decimal_marks.contains(&other_mark(mark));
        // Spreadsheets that put points between thousands put semicolons between cells.
        let is_usual_point = mark == '.' && self.delimiter != b';' && !has_other_decimals;
        if self.decimal_marks.contains(&mark) || is_usual_point {
            return Some(as_decimal);
        }
        if mark == ',' && has_other_decimals {
            return Some(as_thousands);
        }
        let is_thousands = has_other_decimals || (mark == ',' && self.delimiter == b',');
        let (taken, other) = if is_thousands { (as_thousands, as_decimal) } else { (as_decimal, as_thousands) };
        self.doubt.get_or_insert_with(|| {
            Diagnostic::warning(format!("`{}` is taken as {taken}, but could mean {other}", row.cells[column]))
                .at(row.span.clone())
                .help("save the numbers with no mark between thousands, and with more or fewer than three decimals")
        });
        Some(taken)
    }
}
