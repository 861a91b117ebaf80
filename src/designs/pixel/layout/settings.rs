//! Reads the keys that describe the LEDs.

use super::inputs::Inputs;
use super::map::Map;
use super::panel::{self, Panel};
use super::strings::{self, LedString};
use super::{Lights, Output, PANEL_CHIP};
use crate::blocks::uart::adalight::MAX_IDLE_SECONDS;
use crate::designs::pixel::isa::paint::FULL_WEIGHT;
use crate::led::chip::CHIPS;
use crate::led::color::Order;
use crate::led::white::{KELVINS, NEUTRAL_KELVIN};
use crate::settings::Settings;
use crate::settings::common::chip;
use crate::settings::value::{Entry, Value};
use std::ops::RangeInclusive;

const GAMMAS: RangeInclusive<f64> = 0.1..=5.0;
const DEFAULT_LIMIT_MA: u64 = 850;

fn strings(settings: &mut Settings) -> (Output, Vec<LedString>, Map) {
    let chip = chip(settings, "ws2812b", |_| true);
    for key in panel::OWN_KEYS {
        if settings.entry(key).is_some() {
            let help = "a matrix of strings has `leds` in all and a `width`; for a panel, set `chip = \"hub75\"`";
            settings.refuse(key, format!("`{key}` is for a HUB75 panel"), help);
        }
    }
    let strings = strings::read(settings, chip);
    let lengths: Vec<usize> = strings.iter().map(|string| string.leds).collect();
    let map = Map::read(settings, &lengths).unwrap_or_else(|error| {
        settings.record_file_error(error);
        Map::strip(&lengths)
    });
    (Output::Strings(chip), strings, map)
}

fn panel(settings: &mut Settings) -> (Output, Vec<LedString>, Map) {
    let (panel, grid) = Panel::read(settings);
    let order =
        settings.text("order").map_or(Some(Order::RGB), |text| Order::parse(&text).filter(|order| !order.has_white()));
    if order.is_none() {
        settings.refuse("order", "this is not a colour order for a panel", "arrange the letters of \"rgb\", each once");
    }
    let rows = vec![LedString::plain(panel.width, order.unwrap_or(Order::RGB)); panel.height];
    (Output::Panel(panel), rows, Map::of_grid(&grid, false))
}

/// In 256ths.
fn white_balance(settings: &mut Settings) -> [u16; 3] {
    let Some(entry) = settings.entry("white_balance") else { return [FULL_WEIGHT; 3] };
    let share = |item: &Entry| item.number().filter(|share| (0.0..=1.0).contains(share));
    let shares = entry.items().iter().map(share).collect::<Option<Vec<f64>>>();
    match shares.and_then(|shares| <[f64; 3]>::try_from(shares).ok()).filter(|shares| *shares != [0.0; 3]) {
        Some(shares) => shares.map(|share| (share * f64::from(FULL_WEIGHT)).round() as u16),
        None => {
            let help = "give red, green and blue from 0 to 1, not all 0, as in `white_balance = [1, 0.85, 0.7]`";
            settings.refuse("white_balance", "this is not a white balance", help);
            [FULL_WEIGHT; 3]
        }
    }
}

fn white_kelvin(settings: &mut Settings, has_white: bool) -> Option<u32> {
    const KEY: &str = "white_kelvin";
    settings.used_entry(KEY)?;
    if !has_white {
        let help = "it is for the chips sk6812-rgbw and ws2814; `white_balance` tints the white of other LEDs";
        settings.refuse(KEY, "these LEDs have no white die", help);
    }
    Some(settings.integer(KEY, KELVINS, NEUTRAL_KELVIN as u32)).filter(|_| has_white)
}

fn gamma(settings: &mut Settings) -> f64 {
    let Some(entry) = settings.entry("gamma") else { return 1.0 };
    entry.number().filter(|gamma| GAMMAS.contains(gamma)).unwrap_or_else(|| {
        let help =
            format!("give a number from {} to {}: 1 changes nothing, and 2.2 suits most", GAMMAS.start(), GAMMAS.end());
        settings.refuse("gamma", "this is not a gamma", help);
        1.0
    })
}

impl Lights {
    /// Mistakes go to the settings' report, and a default stands in.
    pub fn read(settings: &mut Settings) -> Lights {
        let is_panel = matches!(settings.entry("chip"), Some(Entry { value: Value::Text(chip), .. }) if chip.eq_ignore_ascii_case(PANEL_CHIP));
        let (output, strings, map) = if is_panel { panel(settings) } else { strings(settings) };
        settings.record_choices("chip", CHIPS.iter().map(|chip| chip.name).chain([PANEL_CHIP]));
        let default_limit_ma = if is_panel { 0 } else { DEFAULT_LIMIT_MA };
        Lights {
            white_kelvin: white_kelvin(settings, strings[0].order.has_white()),
            output,
            strings,
            map,
            white_balance: white_balance(settings),
            gamma: gamma(settings),
            fps: settings.integer("fps", 1..=1000, 120),
            brightness: settings.integer("brightness", 1..=u8::MAX, u8::MAX),
            current_limit_ma: settings.integer("current_limit_ma", 0..=1_000_000, default_limit_ma),
            dither: settings.switch("dither").unwrap_or(true),
            idle_seconds: settings.whole_seconds("idle_seconds", MAX_IDLE_SECONDS, 3),
            inputs: Inputs::read(settings),
            has_power_switch: false,
        }
    }
}
