//! Reads a map file. Its content tells its format, whatever its name is.
//!
//! | Format | Reader | Holds |
//! | --- | --- | --- |
//! | Pixelblaze's JSON | [`json`] | Points, in wire order |
//! | CSV | [`table`] | Points, in wire order or with an index |
//! | WLED's `ledmap.json` | [`json`] | A grid of LED numbers |
//! | WLED's `2d-gaps.json` | [`json`] | Which cells of a matrix have an LED |
//! | xLights' custom model | [`xmodel`] | A grid of LED numbers, perhaps in layers |

mod cells;
mod json;
mod number;
mod table;
mod xmodel;

use crate::settings::Settings;
use crate::support::diagnostic::{Diagnostic, Report, Source};
use crate::support::files::{TEXT_LIMIT, decode_text};
use anyhow::Result;
use std::path::Path;

/// An xLights model spends a comma on every empty cell, so it may be far larger than a list of its points.
const MODEL_LIMIT: u64 = 20_000_000;
/// Beyond this, sums of coordinates would lose their units.
const MAX_COORDINATE: f64 = 1e15;

/// x, y and z. In two dimensions z is 0.
pub type Point = [f64; 3];

/// Where the LEDs are, in wire order and in the file's own units.
#[derive(Default)]
pub struct Coordinates {
    /// 2 or 3, once there is a point.
    pub dimensions: usize,
    pub points: Vec<Point>,
}

impl Coordinates {
    /// Adds a point. Gives `false` unless it has two or three usable numbers, as many as the earlier points.
    fn push(&mut self, numbers: &[f64]) -> bool {
        let has_right_length =
            (2..=3).contains(&numbers.len()) && (self.points.is_empty() || numbers.len() == self.dimensions);
        if !has_right_length || !numbers.iter().all(|number| number.abs() < MAX_COORDINATE) {
            return false;
        }
        self.dimensions = numbers.len();
        self.points.push([0, 1, 2].map(|axis| numbers.get(axis).copied().unwrap_or(0.0)));
        true
    }
}

/// What a file holds, before the project's settings are applied to it.
enum Contents {
    Points(Coordinates),
    /// For each cell of a grid in reading order, the number of its LED from 0. The file may give the grid's width.
    LedMap {
        width: Option<usize>,
        cells: Vec<Option<usize>>,
    },
    /// For each cell of a matrix in reading order, whether it has an LED.
    Gaps(Vec<cells::Gap>),
    Model(cells::Placements),
}

/// A map file, read for a project.
pub struct MapFile {
    pub coordinates: Coordinates,
    /// The keys of a matrix that say how to read this file. The others do not go with it.
    pub grid_keys: &'static [&'static str],
}

/// Reads a file that must place `count` LEDs. Its doubts become warnings at the project's `map` key.
pub fn read(path: &Path, count: usize, settings: &mut Settings) -> Result<MapFile> {
    let source = decode_text(&path.display().to_string(), &settings.overlay.read_limited(path, MODEL_LIMIT)?);
    let mut warnings = Vec::new();
    let file = parse(&source.text, &mut warnings)
        .and_then(|contents| place(contents, count, settings, &mut warnings))
        .map_err(|error| Report { source: source.clone(), diagnostics: vec![error] })?;
    for warning in warnings {
        settings.warn("map", with_place_in_message(warning, &source));
    }
    Ok(file)
}

/// A project's report can only point into the project file, so the map's name and line go into the message.
fn with_place_in_message(warning: Diagnostic, source: &Source) -> Diagnostic {
    let line = warning.span.as_ref().map_or(String::new(), |span| format!(", line {}", source.line_of(span.start)));
    Diagnostic { message: format!("{}{line}: {}", source.name, warning.message), ..warning }
}

fn parse(text: &str, warnings: &mut Vec<Diagnostic>) -> Result<Contents, Diagnostic> {
    if text.trim_start().starts_with('<') {
        return xmodel::parse(text).map(Contents::Model);
    }
    if text.len() as u64 > TEXT_LIMIT {
        let error = Diagnostic::error(format!("this map is larger than {} MB", TEXT_LIMIT / 1_000_000));
        return Err(error.help("check that this is the file you meant"));
    }
    // A map that is copied from a web page or a chat often brings Markdown's fences along.
    let text = &without_comments(text, |line| line.starts_with("```").then_some(0));
    if text.trim().is_empty() {
        return Err(Diagnostic::error("this map is empty").help("give a point for each LED, as in [[0, 0], [10, 0]]"));
    }
    let contents =
        if json::is_json(text) { json::parse(text) } else { table::parse(text, warnings).map(Contents::Points) };
    let is_program = text.contains("function") || text.contains("=>");
    if is_program && !contents.as_ref().is_ok_and(|contents| !contents.is_empty()) {
        let error = Diagnostic::error("this is a program that makes a map, and only a list of coordinates is read");
        return Err(error.at(0..0).help("run it in a browser's console, and save what `JSON.stringify` gives"));
    }
    contents
}

impl Contents {
    fn is_empty(&self) -> bool {
        matches!(self, Contents::Points(coordinates) if coordinates.points.is_empty())
    }
}

fn place(
    contents: Contents,
    count: usize,
    settings: &mut Settings,
    warnings: &mut Vec<Diagnostic>,
) -> Result<MapFile, Diagnostic> {
    let (coordinates, grid_keys) = match contents {
        Contents::Points(coordinates) => (coordinates, &[][..]),
        Contents::Model(placements) => (placements.coordinates(count, warnings)?, &[][..]),
        Contents::LedMap { width, cells } => {
            (cells::of_led_map(&cells, width, settings, warnings).coordinates(count, warnings)?, &["width"][..])
        }
        Contents::Gaps(gaps) => (cells::of_gaps(&gaps, count, settings, warnings)?, &super::GRID_KEYS[..]),
    };
    if coordinates.points.len() != count {
        return Err(wrong_count(coordinates.points.len(), count));
    }
    Ok(MapFile { coordinates, grid_keys })
}

fn wrong_count(points: usize, count: usize) -> Diagnostic {
    Diagnostic::error(format!("this map has {points} points, and there are {count} LEDs"))
        .at(0..0)
        .help("give one for each LED in wire order, or change `leds`")
}

fn not_a_point() -> Diagnostic {
    Diagnostic::error("this is not a point of the map").help("give every LED two numbers, or every LED three")
}

/// The text with each line's comment replaced by spaces, so that every other byte keeps its offset.
/// `comment_start` finds the comment in a line.
fn without_comments(text: &str, comment_start: impl Fn(&str) -> Option<usize>) -> String {
    let blanked = |line: &str| match comment_start(line) {
        Some(start) => format!("{}{}", &line[..start], " ".repeat(line.len() - start)),
        None => line.to_owned(),
    };
    text.split('\n').map(blanked).collect::<Vec<String>>().join("\n")
}
