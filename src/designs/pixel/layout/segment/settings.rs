//! Reads `[segments]`.

use super::{Rectangle, Run, Segment};
use crate::designs::pixel::layout::Lights;
use crate::settings::Settings;
use crate::settings::value::{Entry, Value};
use crate::support::diagnostic::Diagnostic;

const RUN_KEYS: [&str; 5] = ["start", "leds", "mirror", "reverse", "group"];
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
                segment(name, entry, lights)
            };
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

fn segment(name: &str, table: &Entry, lights: &Lights) -> Result<Segment, Diagnostic> {
    if table.fields().is_empty() {
        return Err(error_at(table, format!("the segment `{name}` does not say which LEDs it has")).help(FORMS));
    }
    let is_rectangle = RECTANGLE_KEYS.iter().any(|key| table.field(key).is_some());
    for (key, entry) in table.fields().iter().filter(|(key, _)| !RECTANGLE_KEYS.contains(&key.as_str())) {
        if key == "stop" {
            return Err(
                error_at(entry, "a segment has no `stop`").help("give `leds`, which is WLED's stop less its start")
            );
        } else if !RUN_KEYS.contains(&key.as_str()) {
            let help = format!("a run has {}; a rectangle has {}", RUN_KEYS.join(", "), RECTANGLE_KEYS.join(", "));
            let error = error_at(entry, format!("a segment has no `{key}`"));
            return Err(error.suggest(key, RUN_KEYS.into_iter().chain(RECTANGLE_KEYS), help));
        } else if is_rectangle {
            let error = error_at(entry, format!("`{key}` is for a run of LEDs, and `{name}` is a rectangle"));
            return Err(error.help(format!("remove it, or remove the rectangle's {}", RECTANGLE_KEYS.join(", "))));
        }
    }
    if is_rectangle { rectangle(name, table, lights) } else { run(name, table, lights) }
}

fn run(name: &str, table: &Entry, lights: &Lights) -> Result<Segment, Diagnostic> {
    let (start, leds) = Axis { keys: ("start", "leds"), unit: "LED", count: lights.count() }.read(name, table)?;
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
    Ok(Segment::Run(Run { start, leds, mirror: switch("mirror")?, reverse: switch("reverse")?, group }))
}

fn rectangle(name: &str, table: &Entry, lights: &Lights) -> Result<Segment, Diagnostic> {
    let Some(matrix) = &lights.map.matrix else {
        let error = error_at(table, format!("`{name}` is a rectangle, and these LEDs are not a matrix or a panel"));
        return Err(
            error.help("give it `start` and `leds` instead; only `layout = \"matrix\"` and HUB75 have rectangles")
        );
    };
    let (x, width) = Axis { keys: ("x", "width"), unit: "column", count: matrix.width }.read(name, table)?;
    let (y, height) = Axis { keys: ("y", "height"), unit: "row", count: matrix.height }.read(name, table)?;
    let leds = matrix.leds.chunks(matrix.width).skip(y).take(height).flat_map(|row| &row[x..x + width]);
    Ok(Segment::Rectangle(Rectangle { width, height, leds: leds.copied().collect() }))
}

impl Axis {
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
