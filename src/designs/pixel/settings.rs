//! The settings and the shows of `pixel`.

use super::compiler::{Compiled, Environment, compile};
use super::effects;
use super::lights::{Lights, MOST_LEDS};
use super::map::Map;
use crate::blocks::led::LANES;
use crate::board::BoardSpec;
use crate::board::clock::ClockRate;
use crate::designs::Program;
use crate::settings::Settings;
use crate::settings::common::chip_and_order;
use crate::settings::keys::{self, Key, key, path_key};
use crate::settings::value::{Entry, Value};
use crate::support::diagnostic::{Diagnostic, Source};
use anyhow::Result;
use std::path::{Path, PathBuf};

pub const KEYS: &[Key] = &[
    keys::ANY_CHIP,
    keys::order("\"grb\""),
    keys::strings("1"),
    key("leds", "60", "LEDs on each string, or a list with a length for each; 4,096 in all at most."),
    key("layout", "\"strip\"", "\"strip\", \"ring\", \"star\", \"matrix\" or \"cube\"."),
    key("width", "16", "LEDs across a matrix, or along the side of a cube."),
    keys::MATRIX[0],
    keys::MATRIX[1],
    keys::MATRIX[2],
    keys::MATRIX[3],
    path_key("map", "\"map.json\"", "A file with each LED's coordinates, as JSON or CSV, in place of a layout."),
    key("map_fit", "\"fill\"", "\"fill\" stretches each axis from 0 to 1; \"contain\" keeps the proportions."),
    key("fps", "120", "The most frames a second, up to 1000."),
    keys::BRIGHTNESS,
    key(
        "current_limit_ma",
        "850",
        "What the lit LEDs may draw. Every frame is dimmed to stay within it. 0 is no limit.",
    ),
    key("dither", "true", "Gives dim colours more steps, by varying them too fast to see."),
    path_key(
        "show",
        "[{ effect = \"fire\" }]",
        "The shows that the button steps through. `effect` is a file, or a built-in's name.",
    ),
];

const USUAL_LEDS: usize = 60;
/// So many of the largest shows fit the flash.
const MOST_SHOWS: usize = 56;

#[derive(Clone, Debug)]
pub struct Pixel {
    pub lights: Lights,
    pub rate: ClockRate,
    pub shows: Vec<Compiled>,
    /// What the clock reads as a show begins. Tests move it on.
    pub start_ms: u64,
}

/// One entry of the list of shows.
struct Listed {
    effect: PathBuf,
    controls: Vec<(String, Vec<f64>)>,
}

fn lengths(settings: &mut Settings) -> Vec<usize> {
    let listed = settings
        .entry("leds")
        .filter(|entry| matches!(entry.value, Value::List(_)))
        .map(|entry| entry.items().to_vec());
    let strings =
        settings.integer("strings", 1..=LANES, listed.as_ref().map_or(1, |listed| listed.len().clamp(1, LANES)));
    let length = |entry: &Entry| match entry.value {
        Value::Integer(length @ 1..=0x7FFF_FFFF) => Some(length as usize),
        _ => None,
    };
    let lengths = match listed {
        Some(listed) => {
            listed.iter().map(length).collect::<Option<Vec<usize>>>().filter(|lengths| lengths.len() == strings)
        }
        None => Some(vec![settings.integer("leds", 1..=MOST_LEDS, USUAL_LEDS); strings]),
    };
    match lengths.map(|lengths| (lengths.iter().sum::<usize>(), lengths)) {
        Some((..=MOST_LEDS, lengths)) => return lengths,
        Some((count, _)) => {
            settings.refuse("leds", format!("that makes {count} LEDs in all"), format!("a frame holds {MOST_LEDS}"))
        }
        None => settings.refuse(
            "leds",
            format!("this is not a length for each of {strings} strings"),
            "write it like `leds = [60, 144]`, with 16 at most",
        ),
    }
    vec![USUAL_LEDS; strings]
}

fn control_values(entry: &Entry) -> Option<Vec<f64>> {
    let number = |entry: &Entry| match entry.value {
        Value::Integer(number) => Some(number as f64),
        Value::Decimal(number) => Some(number),
        Value::Switch(on) => Some(u8::from(on).into()),
        _ => None,
    };
    entry.items().iter().map(|item| number(item).filter(|number| number.abs() < 32768.0)).collect()
}

fn listed_show(settings: &mut Settings, show: &Entry) -> Option<Listed> {
    let mut refuse = |entry: &Entry, message: String, help: &str| {
        settings.report.push(Diagnostic::error(message).at(entry.span.clone()).help(help))
    };
    let (mut effect, mut controls) = (None, Vec::new());
    for (key, entry) in show.fields() {
        match (key.as_str(), &entry.value) {
            ("effect", Value::Text(name)) => effect = Some((name, entry)),
            ("controls", Value::Table(given)) => {
                for (name, value) in given {
                    match control_values(value) {
                        Some(values) => controls.push((name.clone(), values)),
                        None => refuse(
                            value,
                            format!("`{name}` cannot have this value"),
                            "give a number, true or false, or a list of three numbers",
                        ),
                    }
                }
            }
            _ => refuse(
                entry,
                format!("a show has no such `{key}`"),
                "it has `effect = \"name\"`, and perhaps `controls = { speed = 0.5 }`",
            ),
        }
    }
    let Some((name, entry)) = effect else {
        refuse(show, "this show names no effect".into(), "write `[[show]]`, and under it `effect = \"fire\"`");
        return None;
    };
    let path = settings.locate(name, entry);
    Some(Listed {
        effect: if !path.is_file() && effects::built_in(name).is_some() { name.into() } else { path },
        controls,
    })
}

impl Pixel {
    /// Everything but the shows.
    pub fn read(settings: &mut Settings, board: &BoardSpec, rate: ClockRate) -> Pixel {
        if !board.ultra_plus {
            let message =
                format!("`pixel` needs the SPRAM and the DSPs of an UltraPlus, which the {} lacks", board.title);
            settings.refuse(
                "board",
                message,
                "use an upduino; `ring`, `star` and `cube` drive strings from this board",
            );
        }
        let (chip, order) = chip_and_order(settings, "ws2812b", |_| true);
        let lengths = lengths(settings);
        let map = Map::read(settings, &lengths).unwrap_or_else(|error| {
            settings.adopt(error);
            Map::strip(&lengths)
        });
        let lights = Lights {
            chip,
            order,
            map,
            lengths,
            fps: settings.integer("fps", 1..=1000, 120),
            brightness: settings.integer("brightness", 1..=u8::MAX, u8::MAX),
            current_limit_ma: settings.integer("current_limit_ma", 0..=1_000_000, 850),
            dither: settings.switch("dither").unwrap_or(true),
        };
        Pixel { lights, rate, shows: Vec::new(), start_ms: 0 }
    }

    pub fn environment(&self) -> Environment {
        Environment {
            leds: self.lights.count(),
            dimensions: self.lights.map.dimensions,
            tables: self.lights.map.tables(),
            fps: self.lights.fps,
            cycles_per_ms: self.rate.cycles(1e6) as u32,
            start_ms: self.start_ms,
            ..Environment::default()
        }
    }

    pub fn compile(&self, source: Source, controls: Vec<(String, Vec<f64>)>) -> Result<Compiled> {
        Ok(compile(source, &Environment { controls, ..self.environment() }, None)?)
    }

    /// Compiles the shows. Gives each of the user's files, with its warnings.
    pub fn read_shows(&mut self, settings: &mut Settings) -> Result<Vec<Program>> {
        let entries = settings.entry("show").map_or(Vec::new(), |entry| entry.items().to_vec());
        let mut listed: Vec<Listed> = entries.iter().filter_map(|entry| listed_show(settings, entry)).collect();
        let plain = |effect: &Path| Listed { effect: effect.to_owned(), controls: Vec::new() };
        if !settings.programs.is_empty() {
            // A lone file keeps the controls that the project gives it.
            let same =
                |a: &Path, b: &Path| a == b || a.canonicalize().is_ok_and(|a| b.canonicalize().is_ok_and(|b| a == b));
            let controls = |file: &Path| {
                listed.iter().find(|show| same(&show.effect, file)).map_or(Vec::new(), |show| show.controls.clone())
            };
            listed = settings.programs.iter().map(|file| Listed { controls: controls(file), ..plain(file) }).collect();
        } else if listed.is_empty() {
            listed = effects::names().map(|name| plain(name.as_ref())).collect();
        }
        if listed.len() > MOST_SHOWS {
            settings.refuse(
                "show",
                format!("{} shows are too many", listed.len()),
                format!("keep {MOST_SHOWS} at most"),
            );
        }
        settings.finish()?;
        let mut programs = Vec::new();
        for Listed { effect, controls } in listed {
            let show = self.compile(effects::read(&effect)?, controls)?;
            programs.extend(effect.is_file().then(|| Program { path: effect, warnings: show.report.clone() }));
            self.shows.push(show);
        }
        Ok(programs)
    }
}
