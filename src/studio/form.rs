//! A project's settings and shows, as the page lays them out.

use super::scene::{self, Place};
use super::workspace::name_of;
use crate::designs::Family;
use crate::project::wiring::{Wiring, drawing, text};
use crate::project::{Project, template};
use crate::settings::Settings;
use crate::settings::keys::Key;
use crate::settings::value::{Entry, Value};
use crate::support::drafts::normalized;
use serde_json::{Value as Json, json};

/// A table of tables is too much for one field, so this is left to the editor.
const SEGMENTS: &str = "segments";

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
        "example": to_json(&Entry::typed(example)),
        "value": entry.map(to_json),
        "line": entry.and_then(|entry| entry.span.as_ref()).map(|span| settings.report.source.line_of(span.start)),
        "choices": usage.map_or(&[][..], |usage| &usage.choices),
        "matters": usage.is_some() || entry.is_some(),
    })
}

fn shows(settings: &Settings, family: &dyn Family) -> Vec<Json> {
    let show = |place: Place| {
        let program = place.program(settings, family).map(|file| name_of(&normalized(&file)));
        Some(json!({ "value": to_json(&place.entry(settings)?), "program": program, "place": place }))
    };
    scene::lists(family)
        .flat_map(|list| (0..).map_while(move |index| show(Place { list: list.into(), index })))
        .collect()
}

/// The form for these settings. They may have mistakes, as long as their design is known.
pub fn describe(mut settings: Settings, family: &dyn Family) -> Json {
    let hardware = Project::without_content(&mut settings).ok().map(|project| project.hardware);
    let lists: Vec<&str> = scene::lists(family).collect();
    let of_key = |key: &Key| field(&settings, key.name, key.example, key.comment);
    // While the settings are wrong the ports are unknown, but those that are set must stay in sight, to be mended.
    let ports: Vec<(String, String)> = match &hardware {
        Some(hardware) => {
            template::default_pin_values(hardware).into_iter().map(|(port, default)| (port.into(), default)).collect()
        }
        None => settings.pins().into_iter().map(|(port, ..)| (port, String::new())).collect(),
    };
    let of_port = |(port, default): &(String, String)| field(&settings, &format!("pins.{port}"), default, "");
    json!({
        "design": family.name(),
        "lists": lists,
        "shows": shows(&settings, family),
        "fields": family.keys().iter().filter(|key| !lists.contains(&key.name) && key.name != SEGMENTS).map(of_key).collect::<Vec<Json>>(),
        "pins": ports.iter().map(of_port).collect::<Vec<Json>>(),
        "sends": hardware.as_ref().map(|hardware| hardware.design.abilities()).map(|can| can.streaming.is_some() || can.uploader.is_some()),
    })
}

pub fn wiring(project: &Project) -> Json {
    let wiring = Wiring::of(&project.hardware);
    json!({ "svg": drawing::svg(&wiring), "list": text::list(&wiring) })
}
