//! The settings of `pixel`.

use super::content::append_check;
use super::isa::MOST_LEDS;
use super::lights::{Lights, Output};
use super::map::Map;
use super::panel::{self, Panel};
use super::playlist::Playlist;
use super::show::Show;
use crate::blocks::led::LANES;
use crate::blocks::uart::adalight::LONGEST_IDLE;
use crate::board::BoardSpec;
use crate::board::clock::ClockRate;
use crate::designs::Kit;
use crate::led::chip::CHIPS;
use crate::led::color::Order;
use crate::settings::Settings;
use crate::settings::common::{baud, chip_and_order};
use crate::settings::keys::{self, Key, key, path_key};
use crate::settings::value::{Entry, Value};
use std::sync::Arc;

pub const KEYS: &[Key] = &[
    key(
        "chip",
        "\"ws2812b\"",
        "ws2811, ws2812, ws2812b, ws2813, ws2815, sk6812, sk6812-rgbw, apa102, sk9822 or hub75.",
    ),
    keys::order("\"grb\""),
    keys::strings("1"),
    key("leds", "60", "LEDs on each string, or a list with a length for each; 4,096 in all at most."),
    key("layout", "\"strip\"", "\"strip\", \"ring\", \"star\", \"matrix\" or \"cube\"."),
    key("width", "16", "LEDs across a matrix or a HUB75 panel, or along the side of a cube."),
    keys::MATRIX[0],
    keys::MATRIX[1],
    keys::MATRIX[2],
    keys::MATRIX[3],
    path_key("map", "\"map.json\"", "A file with each LED's coordinates, as JSON or CSV, in place of a layout."),
    key("map_fit", "\"fill\"", "\"fill\" stretches each axis from 0 to 1; \"contain\" keeps the proportions."),
    key("height", "32", "LEDs down a HUB75 panel: 16, 32 or 64."),
    key("scan", "16", "Half a HUB75 panel's height; or 8, for one of 32 rows that is marked 1/8."),
    keys::FM6126A,
    keys::SHORTEST_PULSE,
    key("fps", "120", "The most frames a second, up to 1000."),
    keys::BRIGHTNESS,
    key(
        "current_limit_ma",
        "850",
        "What the lit LEDs may draw. Every frame is dimmed to stay within it. 0 is no limit, as a panel has unless told.",
    ),
    key("dither", "true", "Gives dim colours more steps, by varying them too fast to see."),
    key("fade_seconds", "0.5", "How long a show takes to fade in, and out at the end of its `seconds`."),
    keys::FONT,
    key("first_channel", "1", "Where this controller's part of a sequence begins, from 1."),
    keys::baud("115200"),
    key("idle_seconds", "3", "The show resumes this long after live frames stop. 0 is never."),
    key("usb_serial", "false", "Must stay false: the UPduino's own serial port shares its wires with the flash."),
    keys::PORT,
    path_key(
        "show",
        "[{ effect = \"fire\" }]",
        "The playlist. Each show has an `effect`, `image`, `text` or `sequence`, and perhaps `seconds` and `controls`.",
    ),
];

pub const KITS: &[Kit] = &[
    Kit { title: "A strip", settings: &[("leds", "60")] },
    Kit { title: "A matrix", settings: &[("leds", "256"), ("width", "16"), ("serpentine", "true")] },
    Kit { title: "A ring", settings: &[("leds", "24"), ("layout", "\"ring\"")] },
    Kit { title: "A star", settings: &[("strings", "8"), ("leds", "7"), ("layout", "\"star\"")] },
    Kit { title: "A cube", settings: &[("leds", "512"), ("layout", "\"cube\"")] },
    Kit { title: "A HUB75 panel", settings: &[("chip", "\"hub75\""), ("width", "64"), ("height", "32")] },
];

const USUAL_LEDS: usize = 60;
const USUAL_LIMIT_MA: u64 = 850;
pub const PANEL_CHIP: &str = "hub75";

#[derive(Clone, Debug)]
pub struct Pixel {
    pub lights: Lights,
    pub rate: ClockRate,
    pub baud: u32,
    /// It has a pin for `uart_tx`.
    pub can_answer: bool,
    pub playlist: Playlist,
    pub shows: Vec<Show>,
    /// What they read from the flash: the map, and the clips.
    pub data: Arc<[u8]>,
    /// What the clock reads as a show begins.
    pub start_ms: u64,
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
        if settings.switch("usb_serial") == Some(true) {
            settings.refuse(
                "usb_serial",
                "the UPduino's own serial port shares its wires with the flash, which `pixel` reads as it plays",
                "connect a 3.3 V USB serial adapter to `uart_rx` and `uart_tx`; `glowgate wiring` shows where",
            );
        }
        let is_panel = settings.text("chip").is_some_and(|chip| chip.eq_ignore_ascii_case(PANEL_CHIP));
        let (output, order, lengths, map) = if is_panel { panel(settings) } else { strings(settings) };
        settings.offer("chip", CHIPS.iter().map(|chip| chip.name).chain([PANEL_CHIP]));
        let lights = Lights {
            output,
            order,
            map,
            lengths,
            fps: settings.integer("fps", 1..=1000, 120),
            brightness: settings.integer("brightness", 1..=u8::MAX, u8::MAX),
            current_limit_ma: settings.integer(
                "current_limit_ma",
                0..=1_000_000,
                if is_panel { 0 } else { USUAL_LIMIT_MA },
            ),
            dither: settings.switch("dither").unwrap_or(true),
            idle_seconds: settings.integer("idle_seconds", 0..=LONGEST_IDLE, 3),
        };
        let mut data = lights.map.bytes();
        if !data.is_empty() {
            append_check(&mut data, 0);
        }
        let (baud, playlist) = (baud(settings, rate), Playlist::read(settings));
        let (data, start_ms) = (data.into(), settings.start_ms);
        Pixel { lights, rate, baud, can_answer: true, playlist, shows: Vec::new(), data, start_ms }
    }
}
