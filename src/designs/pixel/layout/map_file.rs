//! Reads the coordinates of a map, as JSON or CSV.

use crate::support::diagnostic::{Diagnostic, Report, Source, Span};

/// Beyond this, sums of coordinates would lose their units.
const LARGEST: f64 = 1e15;

pub type Point = [f64; 3];

/// Cuts a JSON array of arrays, or the lines of a CSV file, into rows.
fn rows(text: &str) -> Vec<Span> {
    let (mut rows, mut start) = (Vec::new(), None);
    let is_json = text.trim_start().starts_with('[');
    for (at, letter) in [(usize::MAX, '\n')].into_iter().chain(text.char_indices()).chain([(text.len(), '\n')]) {
        match (is_json, letter) {
            (true, '[') => start = Some(at + 1),
            (true, ']') => rows.extend(start.take().map(|start| start..at)),
            (false, '\n') => rows.extend(start.replace(at.wrapping_add(1)).map(|start| start..at)),
            _ => {}
        }
    }
    rows.retain(|row| !cells(&text[row.clone()]).is_empty() && !text[row.clone()].trim_start().starts_with("# "));
    rows
}

/// Without the empty ones at the end. Where commas do not separate, they are decimal points.
fn cells(row: &str) -> Vec<String> {
    let separator = [';', '\t', ',']
        .into_iter()
        .find(|&separator| row.trim().contains(separator) && (separator != '\t' || !row.contains('\n')));
    let parts: Vec<&str> =
        separator.map_or_else(|| row.split_whitespace().collect(), |separator| row.split(separator).collect());
    let mut cells: Vec<String> =
        parts.iter().map(|cell| cell.trim().trim_matches('"').trim().replace(',', ".").to_lowercase()).collect();
    cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
    cells
}

/// The dimensions and the points of a map file, which must have a point for each of `count` LEDs.
pub fn coordinates(source: Source, count: usize) -> Result<(usize, Vec<Point>), Report> {
    let (text, mut points, mut dimensions) = (source.text.as_str(), Vec::new(), 0);
    let fail = |error: Diagnostic| Err(Report { source: source.clone(), diagnostics: vec![error] });
    if text.contains("function") || text.contains("=>") {
        let error = Diagnostic::error("this is a program that makes a map, and only a list of coordinates is read");
        return fail(error.at(0..0).help("run it in a browser's console, and save what `JSON.stringify` gives"));
    }
    let mut named: Vec<usize> = Vec::new();
    for (index, row) in rows(text).into_iter().enumerate() {
        let cells = cells(&text[row.clone()]);
        if index == 0 {
            named = ["x", "y", "z"].into_iter().map_while(|axis| cells.iter().position(|cell| cell == axis)).collect();
            if !named.is_empty() {
                continue;
            }
        }
        let columns: Vec<usize> = if named.is_empty() { (0..cells.len()).collect() } else { named.clone() };
        let number = |column: usize| cells.get(column)?.parse().ok().filter(|number: &f64| number.abs() < LARGEST);
        let numbers: Option<Vec<f64>> = columns.into_iter().map(number).collect();
        match numbers.filter(|numbers| (2..=3).contains(&numbers.len()) && [0, numbers.len()].contains(&dimensions)) {
            Some(numbers) => {
                dimensions = numbers.len();
                points.push([0, 1, 2].map(|axis| numbers.get(axis).copied().unwrap_or(0.0)));
            }
            None => {
                return fail(
                    Diagnostic::error("this is not a point of the map")
                        .at(row)
                        .help("give every LED two numbers, or every LED three"),
                );
            }
        }
    }
    if points.len() != count {
        let error = Diagnostic::error(format!("this map has {} points, and there are {count} LEDs", points.len()));
        return fail(error.at(0..0).help("give one for each LED in wire order, or change `leds`"));
    }
    Ok((dimensions, points))
}
