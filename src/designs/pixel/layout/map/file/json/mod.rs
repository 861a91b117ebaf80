//! Maps in JSON, as loosely as people write it: with comments, and with commas to spare or missing.

mod screenmap;

use super::cells::Gap;
use super::{Contents, Coordinates, not_a_point, without_comments};
use crate::support::diagnostic::{Diagnostic, Span};
use crate::support::exports::Export;
use jsonc_parser::ast::{Array, Object, Value};
use jsonc_parser::common::Ranged;
use jsonc_parser::errors::{ParseError, ParseErrorKind};
use jsonc_parser::{CollectOptions, ParseOptions, parse_to_ast};

/// The text is parsed inside one more pair of brackets, so that a bare list of points is an array too.
const OPENING: &str = "[";
const CLOSING: &str = "\n]";

/// Whether the first thing after any comments is a bracket or a brace.
pub fn is_json(text: &str) -> bool {
    let mut rest = text.trim_start();
    loop {
        let comment_end = match rest.as_bytes() {
            [b'/', b'*', ..] => "*/",
            [b'/', b'/', ..] | [b'#', ..] => "\n",
            _ => return rest.starts_with(['[', '{']),
        };
        rest = rest.split_once(comment_end).map_or("", |(_, after)| after).trim_start();
    }
}

pub fn parse(text: &str, warnings: &mut Vec<Diagnostic>) -> Result<Contents, Diagnostic> {
    if let Some(export) = Export::of(text) {
        return Err(export.refusal());
    }
    // Python's comments come along when an array is copied from a script.
    let uncommented =
        without_comments(text, |line| line.find('#').filter(|&start| !line[..start].contains(['"', '\'', '/'])));
    let body = without_stray_separators(&uncommented);
    let body = body.trim_end_matches(|letter: char| letter.is_whitespace() || letter == '\0');
    let json = Json { wrapped: format!("{OPENING}{body}{CLOSING}"), length: body.len() };
    let parsed = parse_to_ast(&json.wrapped, &CollectOptions::default(), &ParseOptions::default());
    let Some(Value::Array(top)) = parsed.map_err(|error| json.syntax_error(&error))?.value else {
        return Err(not_a_point().at(0..0));
    };
    match &top.elements[..] {
        [Value::Object(object)] => match screenmap::strips(object) {
            Some(strips) => json.screenmap(&strips, warnings),
            None => json.object(object),
        },
        [Value::Array(array)] if !has_arrays(array) && array.elements.len() > 3 => json.gaps(array),
        _ => json.points(&top),
    }
}

/// The parser needs no commas, so this puts spaces in place of what it would refuse: doubled commas and semicolons
/// after a closing bracket, and semicolons that are used throughout in place of commas.
fn without_stray_separators(text: &str) -> String {
    let (has_commas, mut follows_bracket) = (text.contains(','), false);
    let mut cleaned = String::with_capacity(text.len());
    for letter in text.chars() {
        let is_separator = [',', ';'].contains(&letter);
        cleaned.push(if is_separator && (follows_bracket || !has_commas) { ' ' } else { letter });
        if !is_separator && !letter.is_whitespace() {
            follows_bracket = letter == ']';
        }
    }
    cleaned
}

fn has_arrays(array: &Array) -> bool {
    array.elements.iter().any(|element| matches!(element, Value::Array(_) | Value::Object(_)))
}

struct Json {
    wrapped: String,
    /// Of the text between [`OPENING`] and [`CLOSING`].
    length: usize,
}

impl Json {
    /// Where something is in the user's file.
    fn span(&self, part: &impl Ranged) -> Span {
        let in_file = |offset: usize| offset.saturating_sub(OPENING.len()).min(self.length);
        in_file(part.start())..in_file(part.end())
    }

    fn syntax_error(&self, error: &ParseError) -> Diagnostic {
        if matches!(error.kind(), ParseErrorKind::UnterminatedArray | ParseErrorKind::UnterminatedObject) {
            return Diagnostic::error("the map ends before its closing bracket")
                .at(self.length..self.length)
                .help("check that the file is whole, and that every `[` has its `]`");
        }
        Diagnostic::error(format!("this is not JSON: {}", error.kind().to_string().to_lowercase()))
            .at(self.span(&error.range()))
            .help("write a map like [[0, 0], [10, 0], [5, 8]]")
    }

    /// Each element as a number, if it is one, and where it is.
    fn numbers(&self, array: &Array) -> Vec<(Option<f64>, Span)> {
        // The parser takes `007` for three numbers without commas, so elements that touch are joined again.
        let runs = array.elements.chunk_by(|before, after| before.end() == after.start());
        let number = |run: &[Value]| {
            let (first, last) = (&run[0], &run[run.len() - 1]);
            let text = self.wrapped[first.start()..last.end()].trim_matches(['"', '\'']).trim();
            (text.parse().ok(), self.span(first).start..self.span(last).end)
        };
        runs.map(number).collect()
    }

    fn points(&self, array: &Array) -> Result<Contents, Diagnostic> {
        let mut coordinates = Coordinates::default();
        self.collect_points(array, &mut coordinates)?;
        Ok(Contents::Points(coordinates))
    }

    /// Points may be grouped in arrays of their own, such as one for each string.
    fn collect_points(&self, array: &Array, coordinates: &mut Coordinates) -> Result<(), Diagnostic> {
        for element in &array.elements {
            let is_taken = match element {
                Value::Array(group) if has_arrays(group) || group.elements.is_empty() => {
                    self.collect_points(group, coordinates)?;
                    true
                }
                Value::Array(point) => {
                    let numbers: Option<Vec<f64>> = self.numbers(point).into_iter().map(|(number, _)| number).collect();
                    numbers.is_some_and(|numbers| coordinates.push(&numbers))
                }
                _ => false,
            };
            if !is_taken {
                return Err(not_a_point().at(self.span(element)));
            }
        }
        Ok(())
    }

    fn gaps(&self, array: &Array) -> Result<Contents, Diagnostic> {
        let gap = |(number, span): (Option<f64>, Span)| match number {
            Some(-1.0) => Ok(Gap::Missing),
            Some(0.0) => Ok(Gap::Unused),
            Some(1.0) => Ok(Gap::Used),
            _ => Err(Diagnostic::error("a plain list is read as a WLED gaps file, which holds only -1, 0 and 1")
                .at(span)
                .help("put each point in brackets of its own; or, for a WLED ledmap, write {\"map\": [...]}")),
        };
        self.numbers(array).into_iter().map(gap).collect::<Result<_, _>>().map(Contents::Gaps)
    }

    /// WLED's `ledmap.json`.
    fn object(&self, object: &Object) -> Result<Contents, Diagnostic> {
        let Some(map) = object.get_array("map") else {
            let start = self.span(object).start;
            return Err(Diagnostic::error("this object has no list called \"map\", as a WLED ledmap has")
                .at(start..start)
                .help("give a list of points, such as [[0, 0], [10, 0], [5, 8]], WLED's ledmap.json or FastLED's screenmap"));
        };
        if has_arrays(map) {
            return self.points(map);
        }
        let cell = |(number, span): (Option<f64>, Span)| match number.filter(|number| number.fract() == 0.0) {
            Some(..0.0) => Ok(None),
            Some(led) => Ok(Some(led as usize)),
            None => Err(Diagnostic::error("this is not the number of an LED")
                .at(span)
                .help("count the LEDs from 0, and write -1 for a cell that has none")),
        };
        let cells: Vec<Option<usize>> = self.numbers(map).into_iter().map(cell).collect::<Result<_, _>>()?;
        let (width, height) = (self.side(object, "width")?, self.side(object, "height")?);
        if let Some((width, height)) =
            width.zip(height).filter(|(width, height)| width.saturating_mul(*height) < cells.len())
        {
            let start = self.span(map).start;
            return Err(Diagnostic::error(format!(
                "this list has {} cells, more than {width} × {height}",
                cells.len()
            ))
            .at(start..start)
            .help("correct \"width\" or \"height\""));
        }
        let width = width.or(height.map(|height| cells.len().div_ceil(height).max(1)));
        Ok(Contents::LedMap { sides: (width, height), cells })
    }

    fn side(&self, object: &Object, name: &str) -> Result<Option<usize>, Diagnostic> {
        let Some(property) = object.get(name) else { return Ok(None) };
        let text = self.wrapped[property.value.start()..property.value.end()].trim_matches('"');
        match text.parse::<f64>() {
            Ok(side) if side >= 1.0 && side.fract() == 0.0 => Ok(Some(side as usize)),
            _ => Err(Diagnostic::error(format!("\"{name}\" cannot be this"))
                .at(self.span(&property.value))
                .help("give a whole number, from 1")),
        }
    }
}
