//! Reads `[segments]`.

use super::{MAX_CELLS, Rectangle, Run, Segment};
use crate::designs::pixel::layout::Lights;
use crate::designs::pixel::layout::map::{GRID_KEYS, Matrix};
use crate::settings::Settings;
use crate::settings::common::grid;
use crate::settings::value::{Entry, Value};
use crate::support::diagnostic::Diagnostic;

const RUN_KEYS: [&str; 6] = ["start", "leds", "mirror", "reverse", "group", "spacing"];
/// The first two of those say where a run is, whether or not it is a matrix.
const EXTENT_KEYS: &[&str] = RUN_KEYS.split_at(2).0;
const RECTANGLE_KEYS: [&str; 4] = ["x", "y", "width", "height"];
const FORMS: &str = "write a run of LEDs like `roof = { start = 0, leds = 30 }`, or part of a matrix like \
                     `banner = { x = 0, y = 4, width = 16, height = 8 }`";

/// The project's segments, by name. One that has a mistake is `None`, so that naming it is no second mistake.
#[derive(Default)]
pub struct Segments(Vec<(String, Option<Segment>)>);

/// One direction in which a segment lies, and the words for it.
struct Axis {
    /// The keys for where the segment begins and how far it goes.
    keys: (&'static str, &'static str),
    unit: &'static str,
    /// How many of those the project has.
    count: usize,
}

impl Segments {
    /// Mistakes go to the settings' report.
    pub fn read(settings: &mut Settings, lights: &Lights) -> Segments {
        let Some(table) = settings.entry("segments").cloned() else { return Segments::default() };
        if !matches!(table.value, Value::Table(_)) {
            settings.refuse("segments", "`segments` must be a table", format!("under `[segments]`, {FORMS}"));
        }
        let mut segments = Vec::new();
        for (name, entry) in table.fields() {
            let segment = if settings.is_key(name) && entry.fields().is_empty() {
                let error = error_at(entry, format!("`{name}` is a setting, not a segment"));
                Err(error.help("move this line above `[segments]`"))
            } else {
                segment(name, entry, lights, settings)
            };
            settings.segment_leds.extend(segment.iter().map(|segment| (name.clone(), segment.covered())));
            segments.push((name.clone(), segment.map_err(|error| settings.report.push(error)).ok()));
        }
        Segments(segments)
    }

    /// The segment that a layer's `segment` names. An unknown one is an error there.
    pub fn named(&self, settings: &mut Settings, entry: &Entry) -> Option<Segment> {
        if matches!(entry.value, Value::List(_)) {
            settings.report.push(error_at(entry, "a layer has one segment").help("write a `[[show.layer]]` for each"));
            return None;
        }
        let name = settings.text_of("segment", entry)?;
        if let Some((_, segment)) = self.0.iter().find(|(known, _)| *known == name) {
            return segment.clone();
        }
        let names: Vec<&str> = self.0.iter().map(|(name, _)| name.as_str()).collect();
        let help = if names.is_empty() {
            format!("define it under `[segments]`: {FORMS}")
        } else {
            format!("choose from {}, or add it to `[segments]`", names.join(", "))
        };
        settings.report.push(error_at(entry, format!("there is no segment `{name}`")).suggest(&name, names, help));
        None
    }
}

fn error_at(entry: &Entry, message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(message).at(entry.span.clone())
}

fn segment(name: &str, table: &Entry, lights: &Lights, settings: &mut Settings) -> Result<Segment, Diagnostic> {
    if table.fields().is_empty() {
        return Err(error_at(table, format!("the segment `{name}` does not say which LEDs it has")).help(FORMS));
    }
    let has_any = |keys: &[&str]| keys.iter().any(|key| table.field(key).is_some());
    if has_any(&["x", "y"]) || (has_any(&["width", "height"]) && !has_any(EXTENT_KEYS)) {
        check_keys(name, table, "a rectangle", &RECTANGLE_KEYS)?;
        rectangle(name, table, lights)
    } else if has_any(&["width"]) {
        check_keys(name, table, "a run with a `width`", &[EXTENT_KEYS, &GRID_KEYS].concat())?;
        folded_run(name, table, lights, settings)
    } else {
        check_keys(name, table, "a run with no `width`", &RUN_KEYS)?;
        run(name, table, lights)
    }
}

fn check_keys(name: &str, table: &Entry, kind: &str, allowed: &[&str]) -> Result<(), Diagnostic> {
    let Some((key, entry)) = table.fields().iter().find(|(key, _)| !allowed.contains(&key.as_str())) else {
        return Ok(());
    };
    let (known, help) =
        ([&RUN_KEYS[..], &RECTANGLE_KEYS, &GRID_KEYS].concat(), format!("{kind} has {}", allowed.join(", ")));
    Err(if key == "stop" {
        error_at(entry, "a segment has no `stop`").help("give `leds`, which is WLED's stop less its start")
    } else if known.contains(&key.as_str()) {
        error_at(entry, format!("`{name}` is {kind}, which has no `{key}`")).help(help)
    } else {
        error_at(entry, format!("a segment has no `{key}`")).suggest(key, known, help)
    })
}

fn run(name: &str, table: &Entry, lights: &Lights) -> Result<Segment, Diagnostic> {
    let (start, leds) = Axis::of_wire(lights).read(name, table)?;
    let switch = |key: &str| match table.field(key) {
        None => Ok(false),
        Some(Entry { value: Value::Switch(on), .. }) => Ok(*on),
        Some(entry) => {
            Err(error_at(entry, format!("`{key}` must be on or off")).help("write `true` or `false`, without quotes"))
        }
    };
    let group = table.field("group").map_or(Ok(1), |entry| {
        let help = format!("give how many LEDs show each of the effect's, from 1 to the segment's {leds}");
        entry.whole_number(1..=leds).ok_or_else(|| error_at(entry, "`group` cannot be this").help(help))
    })?;
    let spacing = table.field("spacing").map_or(Ok(0), |entry| {
        let help = format!("give how many LEDs are left out after each group, from 0 to the segment's {leds}");
        entry.whole_number(0..=leds).ok_or_else(|| error_at(entry, "`spacing` cannot be this").help(help))
    })?;
    Ok(Segment::Run(Run { start, leds, mirror: switch("mirror")?, reverse: switch("reverse")?, group, spacing }))
}

/// A run that is wired as a matrix.
fn folded_run(name: &str, table: &Entry, lights: &Lights, settings: &mut Settings) -> Result<Segment, Diagnostic> {
    let (start, leds) = Axis::of_wire(lights).read(name, table)?;
    let matrix = Matrix::of(&settings.within(table, |fields| grid(fields, leds, leds, leds)));
    let rectangle = Rectangle::whole(&matrix);
    Ok(Segment::Rectangle(Rectangle { leds: rectangle.leds.iter().map(|led| start + led).collect(), ..rectangle }))
}

fn rectangle(name: &str, table: &Entry, lights: &Lights) -> Result<Segment, Diagnostic> {
    let Some(matrix) = &lights.map.matrix else {
        let error = error_at(table, format!("`{name}` is a rectangle, and these LEDs are not a matrix or a panel"));
        return Err(error.help("give it `start` and `leds` instead, and a `width` if those LEDs are wired as a matrix"));
    };
    let (x, width) = Axis { keys: ("x", "width"), unit: "column", count: matrix.width }.read(name, table)?;
    let (y, height) = Axis { keys: ("y", "height"), unit: "row", count: matrix.height }.read(name, table)?;
    if width.saturating_mul(height) > MAX_CELLS {
        let error =
            error_at(table, format!("`{name}` has {width} × {height} cells, and a rectangle may have {MAX_CELLS}"));
        return Err(error.help("make it smaller, or give it `start` and `leds` instead"));
    }
    let rectangle = Rectangle::of(matrix, x..x + width, y..y + height);
    if rectangle.leds.is_empty() {
        return Err(error_at(table, format!("the map has no LED within `{name}`")).help("move it, or make it larger"));
    }
    Ok(Segment::Rectangle(rectangle))
}

impl Axis {
    fn of_wire(lights: &Lights) -> Axis {
        Axis { keys: ("start", "leds"), unit: "LED", count: lights.count() }
    }

    /// Where a segment begins, by default at 0, and its length, by default all the rest.
    fn read(&self, name: &str, table: &Entry) -> Result<(usize, usize), Diagnostic> {
        let Axis { keys: (start_key, length_key), unit, count } = *self;
        let number = |key: &str, entry: &Entry| {
            let error = || error_at(entry, format!("`{key}` must be a whole number, from 0 up"));
            entry
                .whole_number(0..=usize::MAX)
                .ok_or_else(|| error().help("write one such as 12, with no sign, quotes or point"))
        };
        let start = table.field(start_key).map_or(Ok(0), |entry| match number(start_key, entry)? {
            start if start < count => Ok(start),
            start => Err(error_at(entry, format!("`{name}` begins off the edge, at {unit} {start}"))
                .help(format!("the project has {count} {unit}s, so `{start_key}` is from 0 to {}", count - 1))),
        })?;
        let room = count - start;
        let length = table.field(length_key).map_or(Ok(room), |entry| match number(length_key, entry)? {
            0 => Err(error_at(entry, format!("the segment `{name}` is empty"))
                .help(format!("give `{length_key}` from 1 to {room}"))),
            length if length <= room => Ok(length),
            length => Err(error_at(entry, format!("`{name}` goes off the edge by {}", length - room)).help(format!(
                "the project has {count} {unit}s, counted from 0, so from {unit} {start} `{length_key}` is {room} at most"
            ))),
        })?;
        Ok((start, length))
    }
}
