//! A project's settings and shows, as the page lays them out.

use super::scene::{self, Place};
use super::workspace::name_of;
use crate::board::BOARDS;
use crate::designs::{Family, Hardware};
use crate::project::wiring::{Wiring, drawing, text};
use crate::project::{Overrides, Project, Target, template};
use crate::settings::Settings;
use crate::settings::keys::Key;
use crate::settings::time::parse_seconds;
use crate::settings::value::{Entry, Value};
use crate::support::diagnostic::Span;
use crate::support::drafts::normalized;
use serde_json::{Value as Json, json};

/// A table of tables is too much for one field, so this has a part of the page to itself.
pub const SEGMENTS: &str = "segments";
/// Where no value of a file can be, for telling which messages are about one that is only being tried.
const TRIAL_SPAN: Span = 1..1;
/// The form's first heading. Every key stands under it that none of the others has.
const MAIN_SECTION: &str = "The lights";
const SECTIONS: [(&str, &str); 4] = [
    ("Brightness and colour", "brightness brightness_cap current_limit_ma white_balance dither"),
    ("Inputs", "microphone mic_gain squelch_db accelerometer right_axis up_axis sensor_clock_khz knob"),
    ("The board", "board clock pcf"),
    ("Uploads, streams and sequences", "baud usb_serial port idle_seconds first_channel channels_per_led gamma"),
];

fn section_of(key: &str) -> &'static str {
    SECTIONS.iter().find(|(_, keys)| keys.split(' ').any(|own| own == key)).map_or(MAIN_SECTION, |(title, _)| title)
}

fn to_json(entry: &Entry) -> Json {
    match &entry.value {
        Value::Text(text) => json!(text),
        Value::Integer(number) => json!(number),
        Value::Decimal(number) => json!(number),
        Value::Switch(on) => json!(on),
        Value::List(items) => items.iter().map(to_json).collect(),
        Value::Table(fields) => fields.iter().map(|(key, entry)| (key.clone(), to_json(entry))).collect(),
        Value::Other => Json::Null,
    }
}

fn field(settings: &Settings, name: &str, example: &str, comment: &str) -> Json {
    let (entry, usage) = (settings.entry(name), settings.usage.get(name));
    let example = usage.and_then(|usage| usage.default.as_deref()).unwrap_or(example);
    json!({
        "name": name,
        "comment": comment,
        "section": section_of(name),
        "example": to_json(&Entry::typed(example)),
        "value": entry.map(to_json),
        "choices": usage.map_or(&[][..], |usage| &usage.choices),
        "matters": usage.is_some() || entry.is_some(),
    })
}

fn shows(settings: &Settings, family: &dyn Family) -> Vec<Json> {
    let show = |place: Place| {
        let entry = place.entry(settings)?;
        let program = |layer: usize| {
            Place { layer: Some(layer), ..place.clone() }
                .program(settings, family)
                .map(|file| name_of(&normalized(&file)))
        };
        let programs: Vec<Option<String>> = (0..scene::layers_of(&entry).len()).map(program).collect();
        let seconds = entry.field(scene::SECONDS).and_then(|time| match &time.value {
            Value::Text(text) => parse_seconds(text),
            _ => time.number(),
        });
        Some(json!({ "value": to_json(&entry), "programs": programs, "seconds": seconds, "place": place }))
    };
    scene::lists(family).flat_map(|list| (0..).map_while(move |index| show(Place::of_show(list, index)))).collect()
}

/// Each with its name, in the file's order, which an object would not keep.
fn segments(settings: &Settings) -> Vec<Json> {
    let fields = settings.entry(SEGMENTS).map_or(&[][..], Entry::fields);
    fields.iter().map(|(name, entry)| json!([name, to_json(entry)])).collect()
}

/// A field for each port that the design has, and for each that it would have if it were given pins.
fn pin_fields(settings: &Settings, family: &dyn Family, hardware: Option<&Hardware>) -> Vec<Json> {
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
pub fn describe(mut settings: Settings, family: &dyn Family) -> Json {
    let hardware = Project::without_content(&mut settings).ok().map(|project| project.hardware);
    settings.record_choices("board", BOARDS.iter().filter(|board| family.runs_on(board)).map(|board| board.name));
    let lists: Vec<&str> = scene::lists(family).collect();
    let sections: Vec<&str> = [MAIN_SECTION].into_iter().chain(SECTIONS.map(|(title, _)| title)).collect();
    let of_key = |key: &Key| field(&settings, key.name, key.example, key.comment);
    json!({
        "design": family.name(),
        "lists": lists,
        "sections": sections,
        "shows": shows(&settings, family),
        "fields": family.keys().iter().filter(|key| !lists.contains(&key.name) && key.name != SEGMENTS).map(of_key).collect::<Vec<Json>>(),
        "segments": family.keys().iter().any(|key| key.name == SEGMENTS).then(|| segments(&settings)),
        "pins": pin_fields(&settings, family, hardware.as_ref()),
        "sends": hardware.as_ref().map(|hardware| hardware.design.abilities()).map(|can| can.streaming.is_some() || can.uploader.is_some()),
    })
}

/// The keys that are not set, and that the design would refuse or ignore with its present settings. Each is tried.
pub fn inapplicable(target: &Target, overrides: &Overrides, family: &dyn Family) -> Vec<&'static str> {
    let read = |tried: Option<(&str, &str)>| {
        let mut settings = target.settings(overrides).ok()?;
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

pub fn wiring(project: &Project) -> Json {
    let wiring = Wiring::of(&project.hardware);
    json!({ "svg": drawing::svg(&wiring), "list": text::list(&wiring) })
}
