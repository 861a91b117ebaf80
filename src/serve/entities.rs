//! The lights as Home Assistant's entities: what is published of each, and what its commands mean.
//!
//! Each entity has the topics `state`, `set` and `available`, under the device's and its own `key`.

use super::Lights;
use super::state::State;
use crate::designs::ControlState;
use serde::Deserialize;
use serde_json::{Value, json};
use std::collections::BTreeMap;

pub const DISCOVERY_PREFIX: &str = "homeassistant";
pub const ONLINE: &str = "online";
pub const OFFLINE: &str = "offline";
/// The most that Home Assistant keeps of a state.
const MAX_TEXT_LETTERS: usize = 255;
/// That of an effect's numbers.
const NUMBER_LIMIT: i32 = 32_767;

enum Kind {
    Light,
    Text,
    /// A control of this name and kind, in whichever show has one.
    Control(String, &'static str),
}

struct Entity {
    kind: Kind,
    /// Its part of a topic.
    key: String,
}

pub struct Device {
    /// As in `glowgate_0123abcd`.
    pub node: String,
    /// As in `glowgate/0123abcd`.
    pub topic: String,
    entities: Vec<Entity>,
}

/// A command to a light, in Home Assistant's JSON schema.
#[derive(Deserialize)]
struct LightCommand {
    state: String,
    brightness: Option<f64>,
    effect: Option<String>,
    color: Option<Color>,
}

#[derive(Deserialize)]
struct Color {
    r: u8,
    g: u8,
    b: u8,
}

fn is_picker(kind: &str) -> bool {
    kind.ends_with("Picker")
}

/// A control's name may have letters that a topic cannot.
fn key_of(name: &str, kind: &str) -> String {
    let plain = |byte: u8| {
        if byte.is_ascii_alphanumeric() || byte == b'_' { char::from(byte).to_string() } else { format!("-{byte:02x}") }
    };
    format!("{}_{}", if is_picker(kind) { "color" } else { kind }, name.bytes().map(plain).collect::<String>())
}

/// Home Assistant has a colour at its brightest, and its brightness apart. Black is white with none.
fn hue_and_brightness(value: &Value) -> ([u8; 3], u8) {
    let digits = value.as_str().and_then(|text| u32::from_str_radix(text.strip_prefix('#')?, 16).ok());
    let [_, channels @ ..] = digits.unwrap_or(0).to_be_bytes();
    let most = channels.into_iter().max().unwrap_or(0);
    (if most == 0 { [u8::MAX; 3] } else { scaled(channels, f64::from(u8::MAX) / f64::from(most)) }, most)
}

fn scaled(channels: [u8; 3], factor: f64) -> [u8; 3] {
    channels.map(|channel| (f64::from(channel) * factor).round() as u8)
}

fn on_or_off(is_on: bool) -> &'static str {
    if is_on { "ON" } else { "OFF" }
}

impl Entity {
    fn control<'a>(&self, state: &'a State) -> Option<&'a ControlState> {
        state.controls.iter().find(|control| key_of(&control.name, control.kind) == self.key)
    }

    /// Its platform, and what that needs to know of it.
    fn description(&self, lights: &Lights) -> (&'static str, Value) {
        let shows: Vec<&str> = lights.shows.iter().map(|show| show.name.as_str()).collect();
        match self.kind {
            Kind::Light => (
                "light",
                json!({ "schema": "json", "supported_color_modes": ["brightness"], "brightness_scale": 100, "effect": true, "effect_list": shows }),
            ),
            Kind::Text => ("text", json!({ "min": 0, "max": MAX_TEXT_LETTERS })),
            Kind::Control(_, "slider") => ("number", json!({ "min": 0, "max": 1, "step": 0.01, "mode": "slider" })),
            Kind::Control(_, "inputNumber") => {
                ("number", json!({ "min": -NUMBER_LIMIT, "max": NUMBER_LIMIT, "step": 0.001, "mode": "box" }))
            }
            Kind::Control(_, "toggle") => ("switch", json!({})),
            Kind::Control(_, "trigger") => ("button", json!({})),
            Kind::Control(..) => {
                ("light", json!({ "schema": "json", "supported_color_modes": ["rgb"], "brightness": true }))
            }
        }
    }

    /// The main light has the device's.
    fn name(&self) -> Option<String> {
        match &self.kind {
            Kind::Light => None,
            Kind::Text => Some("Text".to_owned()),
            Kind::Control(name, _) => Some(name.replace('_', " ")),
        }
    }

    /// `None` while it is not available. Home Assistant takes the word None for a value that is not known.
    fn state(&self, state: &State) -> Option<String> {
        match self.kind {
            Kind::Light => {
                let light = json!({ "state": on_or_off(state.on?), "brightness": state.level?.round() as u8, "color_mode": "brightness", "effect": state.show });
                Some(light.to_string())
            }
            Kind::Text => {
                state.has_text.then(|| state.text.iter().flat_map(|text| text.chars()).take(MAX_TEXT_LETTERS).collect())
            }
            Kind::Control(_, kind) => Some(match &self.control(state)?.value {
                Value::Null if is_picker(kind) => json!({ "state": null }).to_string(),
                Value::Null => "None".to_owned(),
                Value::Bool(is_on) => on_or_off(*is_on).to_owned(),
                Value::Number(number) => number.to_string(),
                color => {
                    let ([r, g, b], brightness) = hue_and_brightness(color);
                    json!({ "state": on_or_off(brightness > 0), "brightness": brightness, "color_mode": "rgb", "color": { "r": r, "g": g, "b": b } }).to_string()
                }
            }),
        }
    }

    /// What a message to its `set` topic asks for, in the words that `send` takes.
    fn commands(&self, payload: &str, state: &State) -> Option<Vec<String>> {
        let light = || {
            serde_json::from_str::<LightCommand>(payload)
                .ok()
                .filter(|light| ["ON", "OFF"].contains(&light.state.as_str()))
        };
        let value = match &self.kind {
            Kind::Light => {
                let LightCommand { state: switch, brightness, effect, .. } = light()?;
                let level = brightness.map(|level| format!("level {}", level.clamp(1.0, 100.0)));
                // A scene names the effect each time, which is no reason to begin it again.
                let show = effect.filter(|name| state.show.as_ref() != Some(name)).map(|name| format!("show {name}"));
                return Some(level.into_iter().chain(show).chain([switch.to_lowercase()]).collect());
            }
            Kind::Text => return Some(vec![format!("text {payload}")]),
            Kind::Control(name, "trigger") => return Some(vec![format!("control {name}")]),
            Kind::Control(_, "toggle") => {
                [("ON", "1"), ("OFF", "0")].into_iter().find(|&(word, _)| word == payload)?.1.to_owned()
            }
            Kind::Control(_, kind) if is_picker(kind) => {
                let (LightCommand { state: switch, brightness, color, .. }, (hue, old)) =
                    (light()?, hue_and_brightness(&self.control(state)?.value));
                let kept = f64::from(if old == 0 { u8::MAX } else { old });
                let brightness = if switch == on_or_off(true) { brightness.unwrap_or(kept) } else { 0.0 };
                let [r, g, b] =
                    scaled(color.map_or(hue, |Color { r, g, b }| [r, g, b]), brightness / f64::from(u8::MAX));
                format!("#{r:02x}{g:02x}{b:02x}")
            }
            Kind::Control(..) => payload.trim().parse::<f64>().ok()?.to_string(),
        };
        let Kind::Control(name, _) = &self.kind else { unreachable!("the others have returned") };
        Some(vec![format!("control {name}={value}")])
    }
}

impl Device {
    pub fn new(id: u32, lights: &Lights) -> Device {
        let controls = lights.shows.iter().flat_map(|show| &show.controls);
        let mut kinds: BTreeMap<String, Kind> = controls
            .map(|control| (key_of(&control.name, control.kind), Kind::Control(control.name.clone(), control.kind)))
            .collect();
        kinds.insert("light".to_owned(), Kind::Light);
        kinds.extend(lights.shows.iter().any(|show| show.text.is_some()).then(|| ("text".to_owned(), Kind::Text)));
        let entities = kinds.into_iter().map(|(key, kind)| Entity { kind, key }).collect();
        Device { node: format!("glowgate_{id:08x}"), topic: format!("glowgate/{id:08x}"), entities }
    }

    /// Whether the board and this program are both there.
    pub fn availability_topic(&self) -> String {
        format!("{}/available", self.topic)
    }

    /// The messages by which Home Assistant discovers it, by their topics.
    pub fn discovery(&self, lights: &Lights) -> BTreeMap<String, String> {
        let message = |entity: &Entity| {
            let ((platform, mut config), topic) =
                (entity.description(lights), format!("{}/{}", self.topic, entity.key));
            config["name"] = entity.name().into();
            config["unique_id"] = format!("{}_{}", self.node, entity.key).into();
            config["state_topic"] = format!("{topic}/state").into();
            config["command_topic"] = format!("{topic}/set").into();
            config["availability"] =
                json!([{ "topic": self.availability_topic() }, { "topic": format!("{topic}/available") }]);
            config["availability_mode"] = "all".into();
            config["device"] = json!({ "identifiers": [self.node], "name": lights.name, "manufacturer": "Glowgate" });
            config["origin"] = json!({ "name": "Glowgate", "sw_version": env!("CARGO_PKG_VERSION") });
            (format!("{DISCOVERY_PREFIX}/{platform}/{}/{}/config", self.node, entity.key), config.to_string())
        };
        self.entities.iter().map(message).collect()
    }

    /// All that is published of a state, each with its topic. Nothing is said to be available before its state has been given.
    pub fn states(&self, state: &State) -> Vec<(String, String)> {
        let availability = |is_there: bool| if is_there { ONLINE } else { OFFLINE }.to_owned();
        let mut messages = vec![(format!("{}/state", self.topic), state.json())];
        for entity in &self.entities {
            let (topic, own) = (format!("{}/{}", self.topic, entity.key), entity.state(state));
            messages.extend(own.clone().map(|payload| (format!("{topic}/state"), payload)));
            messages.push((format!("{topic}/available"), availability(own.is_some())));
        }
        messages.push((self.availability_topic(), availability(state.connected)));
        messages
    }

    /// `None` if the key is no entity's, or the payload is not of its kind.
    pub fn commands(&self, key: &str, payload: &str, state: &State) -> Option<Vec<String>> {
        self.entities.iter().find(|entity| entity.key == key)?.commands(payload, state)
    }
}
