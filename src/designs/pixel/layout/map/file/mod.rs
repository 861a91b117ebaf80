//! Reads a map file. Its content tells its format, whatever its name is.
//!
//! | Format | Reader | Holds |
//! | --- | --- | --- |
//! | Pixelblaze's JSON | [`json`] | Points, in wire order |
//! | FastLED's screenmap | [`json`] | Strips of points |
//! | CSV | [`table`] | Points, in wire order or with an index |
//! | WLED's `ledmap.json` | [`json`] | A grid of LED numbers |
//! | WLED's `2d-gaps.json` | [`json`] | Which cells of a matrix have an LED |
//! | xLights' custom model | [`xmodel`] | A grid of LED numbers, perhaps in layers |

mod cells;
mod json;
mod table;
mod xmodel;

use super::Matrix;
use crate::settings::Settings;
use crate::support::diagnostic::{Diagnostic, Report, Source};
use crate::support::files::{TEXT_LIMIT, decode_text};
use anyhow::Result;
use cells::Placements;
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
    /// For each cell of a grid in reading order, the number of its LED from 0. The file may give the grid's sides.
    LedMap {
        sides: cells::Sides,
        cells: Vec<Option<usize>>,
    },
    /// For each cell of a matrix in reading order, whether it has an LED.
    Gaps(Vec<cells::Gap>),
    Numbered(Placements),
}

/// A map file, read for a project.
#[derive(Default)]
pub struct MapFile {
    pub coordinates: Coordinates,
    /// If it is a flat grid.
    pub matrix: Option<Matrix>,
    /// The matrix is one row, which gives the order of a strip.
    pub is_order: bool,
    /// The LEDs that it leaves out, if those are to stay dark.
    pub dark_leds: Vec<usize>,
    /// The keys of a matrix that say how to read this file. The others do not go with it.
    pub grid_keys: &'static [&'static str],
}

/// Reads a file that must place `count` LEDs. Its doubts become warnings at the project's `map` key.
pub fn read(path: &Path, count: usize, settings: &mut Settings) -> Result<MapFile> {
    let source = decode_text(&path.display().to_string(), &settings.overlay.read_limited(path, MODEL_LIMIT)?);
    let mut warnings = Vec::new();
    let file = parse(&source.text, count, &mut warnings)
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

fn parse(text: &str, count: usize, warnings: &mut Vec<Diagnostic>) -> Result<Contents, Diagnostic> {
    if text.trim_start().starts_with('<') {
        return xmodel::parse(text).map(Contents::Numbered);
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
    let contents = if json::is_json(text) { json::parse(text, warnings) } else { table::parse(text, count, warnings) };
    let is_program = text.contains("function") || text.contains("=>");
    if is_program && !contents.as_ref().is_ok_and(|contents| !contents.is_empty()) {
        let error = Diagnostic::error("this is a program that makes a map, and only a list of coordinates is read");
        return Err(error.at(0..0).help(format!(
            "in a browser's console, type `map = `, paste the function and press Enter; then type \
             `copy(JSON.stringify(map({count})))`, and paste into a new file"
        )));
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
    let is_order = matches!(contents, Contents::LedMap { sides: (None, _), .. }) && settings.entry("width").is_none();
    // To leave an LED out of a strip's order is WLED's way to hide it.
    let is_dark = settings.choice("unmapped", &[("lit", false), ("dark", true)]).or(is_order.then_some(true));
    settings.record_default("unmapped", if is_order { "dark" } else { "lit" });
    let (placements, marked_unused, grid_keys) = match contents {
        Contents::Points(coordinates) if coordinates.points.len() == count => {
            return Ok(MapFile { coordinates, ..MapFile::default() });
        }
        Contents::Points(coordinates) => return Err(wrong_count(coordinates.points.len(), count, settings)),
        Contents::Numbered(placements) => (placements, Vec::new(), &[][..]),
        Contents::LedMap { cells, .. } if is_order => (cells::of_order(&cells, count)?, Vec::new(), &[][..]),
        Contents::LedMap { sides, cells } => (cells::of_led_map(&cells, sides, settings), Vec::new(), &["width"][..]),
        Contents::Gaps(gaps) => {
            let (placements, marked_unused) = cells::of_gaps(&gaps, count, settings)?;
            (placements, marked_unused, &super::GRID_KEYS[..])
        }
    };
    let least = placements.least_count();
    settings.map_leds = Some(least).filter(|&least| least != count && least > 0);
    if least == 0 {
        return Err(Diagnostic::error("this map places no LED").at(0..0).help("check that this is the file you meant"));
    } else if least > count {
        let last = least - 1 + placements.first_number;
        let error = Diagnostic::error(format!("this map places LED number {last}, and there are {count} LEDs"));
        return Err(error.at(0..0).help(format!("set `leds` to all that are on the wire, which is at least {least}")));
    }
    let left_out = [placements.unplaced(count), marked_unused].concat();
    if let (Some(first), None) = (left_out.first(), is_dark) {
        warnings.push(left_out_warning(left_out.len(), count, first + placements.first_number));
    }
    Ok(MapFile {
        coordinates: placements.coordinates(count),
        matrix: placements.matrix(count),
        is_order,
        dark_leds: if is_dark == Some(true) { left_out } else { Vec::new() },
        grid_keys,
    })
}

fn left_out_warning(left_out: usize, count: usize, first_number: usize) -> Diagnostic {
    Diagnostic::warning(format!(
        "the map leaves out {left_out} of the {count} LEDs, the first being number {first_number}; they are lit all the same"
    ))
    .help("set `unmapped = \"dark\"` to keep them dark, or `unmapped = \"lit\"` to accept that")
}

fn wrong_count(points: usize, count: usize, settings: &mut Settings) -> Diagnostic {
    settings.map_leds = Some(points);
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
