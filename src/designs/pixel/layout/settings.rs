//! Reads the keys that describe the LEDs.

use super::map::Map;
use super::panel::{self, Panel};
use super::{Lights, Output, PANEL_CHIP};
use crate::blocks::led::LANES;
use crate::blocks::uart::adalight::MAX_IDLE_SECONDS;
use crate::designs::pixel::isa::MAX_LEDS;
use crate::led::chip::CHIPS;
use crate::led::color::Order;
use crate::settings::Settings;
use crate::settings::common::chip_and_order;
use crate::settings::value::{Entry, Value};

const DEFAULT_LEDS: usize = 60;
const DEFAULT_LIMIT_MA: u64 = 850;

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
        None => Some(vec![settings.integer("leds", 1..=MAX_LEDS, DEFAULT_LEDS); strings]),
    };
    match lengths.map(|lengths| (lengths.iter().sum::<usize>(), lengths)) {
        Some((..=MAX_LEDS, lengths)) => return lengths,
        Some((count, _)) => {
            settings.refuse("leds", format!("that makes {count} LEDs in all"), format!("a frame holds {MAX_LEDS}"))
        }
        None => settings.refuse(
            "leds",
            format!("this is not a length for each of {strings} strings"),
            "write it like `leds = [60, 144]`, with 16 at most",
        ),
    }
    vec![DEFAULT_LEDS; strings]
}

fn strings(settings: &mut Settings) -> (Output, Order, Vec<usize>, Map) {
    let (chip, order) = chip_and_order(settings, "ws2812b", |_| true);
    for key in panel::OWN_KEYS {
        if settings.entry(key).is_some() {
            let help = "a matrix of strings has `leds` in all and a `width`; for a panel, set `chip = \"hub75\"`";
            settings.refuse(key, format!("`{key}` is for a HUB75 panel"), help);
        }
    }
    let lengths = lengths(settings);
    let map = Map::read(settings, &lengths).unwrap_or_else(|error| {
        settings.adopt(error);
        Map::strip(&lengths)
    });
    (Output::Strings(chip), order, lengths, map)
}

fn panel(settings: &mut Settings) -> (Output, Order, Vec<usize>, Map) {
    let (panel, grid) = Panel::read(settings);
    let order =
        settings.text("order").map_or(Some(Order::RGB), |text| Order::parse(&text).filter(|order| !order.has_white()));
    if order.is_none() {
        settings.refuse("order", "this is not a colour order for a panel", "arrange the letters of \"rgb\", each once");
    }
    (Output::Panel(panel), order.unwrap_or(Order::RGB), vec![panel.width; panel.height], Map::of_grid(&grid, false))
}

impl Lights {
    /// Mistakes go to the settings' report, and a default stands in.
    pub fn read(settings: &mut Settings) -> Lights {
        let is_panel = settings.text("chip").is_some_and(|chip| chip.eq_ignore_ascii_case(PANEL_CHIP));
        let (output, order, lengths, map) = if is_panel { panel(settings) } else { strings(settings) };
        settings.offer("chip", CHIPS.iter().map(|chip| chip.name).chain([PANEL_CHIP]));
        let default_limit_ma = if is_panel { 0 } else { DEFAULT_LIMIT_MA };
        Lights {
            output,
            order,
            map,
            lengths,
            fps: settings.integer("fps", 1..=1000, 120),
            brightness: settings.integer("brightness", 1..=u8::MAX, u8::MAX),
            current_limit_ma: settings.integer("current_limit_ma", 0..=1_000_000, default_limit_ma),
            dither: settings.switch("dither").unwrap_or(true),
            idle_seconds: settings.integer("idle_seconds", 0..=MAX_IDLE_SECONDS, 3),
        }
    }
}
