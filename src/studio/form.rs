//! A project's settings and shows, as the page lays them out.

use super::gallery::Swatch;
use super::scene::{self, Place};
use super::workspace::{Snapshot, name_of};
use crate::board::BOARDS;
use crate::designs::{Family, Hardware};
use crate::project::wiring::{Wiring, drawing, text};
use crate::project::{Project, template};
use crate::settings::Settings;
use crate::settings::keys::{Key, Section};
use crate::settings::time::parse_seconds;
use crate::settings::value::{Entry, Value};
use crate::support::diagnostic::Span;
use crate::support::overlay::normalized;
use serde::Serialize;
use std::collections::BTreeMap;

/// Several tables are too much for one field, so each of these has a part of the page to itself.
pub const SEGMENTS: &str = "segments";
const PALETTES: &str = "palettes";
pub const RULES: &str = "rule";
/// Where no value of a file can be, for telling which messages are about one that is only being tried.
const TRIAL_SPAN: Span = 1..1;

/// A value of the project file.
#[derive(Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(untagged)]
pub enum Json {
    Null,
    Switch(bool),
    Integer(i64),
    Decimal(f64),
    Text(String),
    List(Vec<Json>),
    Table(BTreeMap<String, Json>),
}

#[derive(Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Field {
    pub name: String,
    comment: String,
    /// The heading that it stands under.
    section: Option<&'static str>,
    /// Its default, or else a sample.
    example: Json,
    value: Json,
    choices: Vec<String>,
    /// It is set, or the design reads it with the present settings.
    pub matters: bool,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct Show {
    place: Place,
    #[cfg_attr(test, ts(type = "string | ShowTable"))]
    value: Json,
    /// For each layer, its file or built-in effect.
    programs: Vec<Option<String>>,
    seconds: Option<f64>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Form {
    design: &'static str,
    /// The keys that list what it plays.
    lists: Vec<&'static str>,
    shows: Vec<Show>,
    sections: Vec<&'static str>,
    pub fields: Vec<Field>,
    /// The settings that stand under the playlist.
    playback: Vec<Field>,
    /// Each with its name, in the file's order, if the design can have any.
    segments: Option<Vec<(String, Json)>>,
    /// The index of each LED that a segment has, unless it has a mistake.
    segment_leds: BTreeMap<String, Vec<usize>>,
    /// In the file's order, if the design can have any.
    #[cfg_attr(test, ts(type = "RuleTable[] | null"))]
    rules: Option<Vec<Json>>,
    /// The project's own.
    palettes: Vec<Swatch>,
    /// What commands call each show.
    show_names: Vec<String>,
    pins: Vec<Field>,
    /// It takes uploads or streams. That is unknown while the settings are wrong.
    sends: Option<bool>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct WiringDiagram {
    svg: String,
    list: String,
}

fn to_json(entry: &Entry) -> Json {
    match &entry.value {
        Value::Text(text) => Json::Text(text.clone()),
        Value::Integer(number) => Json::Integer(*number),
        Value::Decimal(number) => Json::Decimal(*number),
        Value::Switch(on) => Json::Switch(*on),
        Value::List(items) => Json::List(items.iter().map(to_json).collect()),
        Value::Table(fields) => Json::Table(fields.iter().map(|(key, entry)| (key.clone(), to_json(entry))).collect()),
        Value::Other => Json::Null,
    }
}

fn field(settings: &Settings, name: &str, example: &str, comment: &str) -> Field {
    let (entry, usage) = (settings.entry(name), settings.usage.get(name));
    let example = usage.and_then(|usage| usage.default.as_deref()).unwrap_or(example);
    Field {
        name: name.to_owned(),
        comment: comment.to_owned(),
        section: None,
        example: to_json(&Entry::typed(example)),
        value: entry.map_or(Json::Null, to_json),
        choices: usage.map(|usage| usage.choices.clone()).unwrap_or_default(),
        matters: usage.is_some() || entry.is_some(),
    }
}

fn key_field(settings: &Settings, key: &Key) -> Field {
    let section = Section::HEADINGS.iter().find(|(section, _)| *section == key.section).map(|&(_, heading)| heading);
    Field { section, ..field(settings, key.name, key.example, key.comment) }
}

fn shows(settings: &Settings, family: &dyn Family) -> Vec<Show> {
    let show = |place: Place| {
        let entry = place.entry(settings)?;
        let files = place.programs(settings, family).into_iter();
        let programs = files.map(|file| file.map(|file| name_of(&normalized(&file)))).collect();
        let seconds = entry.field(scene::SECONDS).and_then(|time| match &time.value {
            Value::Text(text) => parse_seconds(text),
            _ => time.number(),
        });
        Some(Show { value: to_json(&entry), programs, seconds, place })
    };
    scene::shows(settings, family).into_iter().filter_map(show).collect()
}

fn segments(settings: &Settings) -> Vec<(String, Json)> {
    let fields = settings.entry(SEGMENTS).map_or(&[][..], Entry::fields);
    fields.iter().map(|(name, entry)| (name.clone(), to_json(entry))).collect()
}

/// A field for each port that the design has, and for each that it would have if it were given pins.
fn pin_fields(settings: &Settings, family: &dyn Family, hardware: Option<&Hardware>) -> Vec<Field> {
    // While the settings are wrong the ports are unknown, but those that are set must stay in sight, to be mended.
    let mut ports: Vec<(String, String)> = match hardware {
        Some(hardware) => {
            template::default_pin_values(hardware).into_iter().map(|(port, default)| (port.into(), default)).collect()
        }
        None => settings.pins().into_iter().map(|(port, ..)| (port, String::new())).collect(),
    };
    let optional = family.info().optional_ports;
    ports.retain(|(port, _)| optional.iter().all(|(name, _)| name != port));
    let of_port = |port: &str, default: &str, comment: &str| field(settings, &format!("pins.{port}"), default, comment);
    let present = ports.iter().map(|(port, default)| of_port(port, default, ""));
    present.chain(optional.iter().map(|(port, comment)| of_port(port, "none", comment))).collect()
}

/// The form for these settings. They may have mistakes, as long as their design is known.
pub fn describe(mut settings: Settings, family: &dyn Family) -> Form {
    let hardware = Project::without_content(&mut settings).ok().map(|project| project.hardware);
    settings.record_choices("board", BOARDS.iter().filter(|board| family.runs_on(board)).map(|board| board.name));
    let lists: Vec<&str> = scene::lists(family).collect();
    let keys = family
        .keys()
        .into_iter()
        .filter(|key| !lists.contains(&key.name) && ![SEGMENTS, PALETTES, RULES].contains(&key.name));
    let (playback, others): (Vec<Key>, Vec<Key>) = keys.partition(|key| key.section == Section::Playback);
    let fields = |keys: &[Key]| keys.iter().map(|key| key_field(&settings, key)).collect();
    let has_key = |name: &str| family.keys().iter().any(|key| key.name == name);
    let abilities = hardware.as_ref().map(|hardware| hardware.design.abilities());
    Form {
        design: family.name(),
        lists,
        shows: shows(&settings, family),
        sections: Section::HEADINGS.map(|(_, heading)| heading).to_vec(),
        fields: fields(&others),
        playback: fields(&playback),
        segments: has_key(SEGMENTS).then(|| segments(&settings)),
        rules: has_key(RULES)
            .then(|| settings.entry(RULES).iter().flat_map(|list| list.items()).map(to_json).collect()),
        palettes: settings.palettes.iter().map(|(name, palette)| Swatch::new(name, palette)).collect(),
        show_names: settings.show_names.clone(),
        segment_leds: settings.segment_leds.clone(),
        pins: pin_fields(&settings, family, hardware.as_ref()),
        sends: abilities.map(|can| can.streaming.is_some() || can.uploader.is_some()),
    }
}

/// The keys that are not set, and that the design would refuse or ignore with its present settings. Each is tried.
pub fn inapplicable(snapshot: &Snapshot, family: &dyn Family) -> Vec<&'static str> {
    let read = |tried: Option<(&str, &str)>| {
        let mut settings = snapshot.settings().ok()?;
        if let Some((key, value)) = tried {
            settings.set(key, Entry { span: Some(TRIAL_SPAN), ..Entry::typed(value) });
        }
        // Only what it has recorded on the way matters.
        let _ = Project::without_content(&mut settings);
        Some(settings)
    };
    let Some(present) = read(None) else { return Vec::new() };
    let is_refused = |key: &Key| {
        let usage = present.usage.get(key.name);
        // The file in a key's example is not there, which says nothing of the key.
        if present.entry(key.name).is_some() || key.is_path && usage.is_some() {
            return false;
        }
        let value = usage.and_then(|usage| usage.default.as_deref()).unwrap_or(key.example);
        let tried = read(Some((key.name, value)));
        tried.is_some_and(|tried| tried.report.diagnostics.iter().any(|said| said.span == Some(TRIAL_SPAN)))
    };
    family.keys().into_iter().filter(is_refused).map(|key| key.name).collect()
}

pub fn wiring(project: &Project) -> WiringDiagram {
    let wiring = Wiring::of(&project.hardware);
    WiringDiagram { svg: drawing::svg(&wiring), list: text::list(&wiring) }
}
