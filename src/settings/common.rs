//! Settings that several designs have.

use super::Settings;
use super::value::{Entry, Value};
use crate::blocks::hub75::timing::DEFAULT_PULSE_NS;
use crate::blocks::sensor::axis::Axis;
use crate::blocks::sensor::lis3dh::DEFAULT_HZ;
use crate::blocks::uart::rx::UartRx;
use crate::board::clock::ClockRate;
use crate::led::chip::{CHIPS, Chip, advice};
use crate::led::color::{Order, Rgb};
use crate::led::layout::Grid;
use crate::picture::font::Font;
use crate::picture::load::PictureFile;
use anyhow::Result;
use std::path::Path;

pub const MAX_BAUD: u32 = 2_000_000;
/// The most by which the clock may miss a baud rate, which leaves the rest of a UART's tolerance to the other end.
const MAX_BAUD_ERROR: f64 = 0.01;

/// The chip, from among those that `suits` the design.
pub fn chip(settings: &mut Settings, default: &str, suits: fn(&Chip) -> bool) -> Chip {
    let chips: Vec<Chip> = CHIPS.into_iter().filter(suits).collect();
    let mut chip = Chip::named(default).unwrap_or(chips[0]);
    settings.record_choices("chip", chips.iter().map(|chip| chip.name));
    if settings.entry("chip").is_some_and(|entry| matches!(entry.value, Value::List(_))) {
        let help =
            format!("name one, as in `chip = \"{}\"`; LEDs with another chip need a board of their own", chip.name);
        settings.refuse("chip", "all the strings share one chip", help);
        return chip;
    }
    match settings.text("chip").map(|name| (Chip::named(&name), name)) {
        None => {}
        Some((Some(chosen), _)) if suits(&chosen) => chip = chosen,
        Some((Some(other), _)) => {
            let names: Vec<&str> = chips.iter().map(|chip| chip.name).collect();
            let help = format!("it drives {}; `pixel` drives every chip", names.join(", "));
            settings.refuse("chip", format!("this design cannot drive the {}", other.name), help);
        }
        Some((None, name)) => settings.refuse("chip", format!("unknown chip `{name}`"), advice(&name)),
    }
    chip
}

/// The same, with one colour order for all the strings.
pub fn chip_and_order(settings: &mut Settings, default: &str, suits: fn(&Chip) -> bool) -> (Chip, Order) {
    let chip = chip(settings, default, suits);
    let usual = chip.default_order();
    settings.record_default("order", usual);
    let Some(text) = settings.text("order") else { return (chip, usual) };
    let help = format!("arrange the letters of \"{usual}\", each once");
    let order = chip.order(&text).inspect_err(|error| settings.refuse("order", error.to_string(), help));
    (chip, order.unwrap_or(usual))
}

/// The baud rate of a port that takes Adalight.
pub fn baud(settings: &mut Settings, rate: ClockRate) -> u32 {
    let baud = settings.integer("baud", 300..=MAX_BAUD, 115_200);
    let true_baud = rate.hz() / 2.0 / UartRx::half_bit_cycles(rate, baud) as f64;
    if (true_baud / f64::from(baud) - 1.0).abs() > MAX_BAUD_ERROR {
        settings.refuse(
            "baud",
            format!("the nearest that the clock gives to {baud} baud is {true_baud:.0}"),
            "try 115200, 500000, 921600, 1000000 or 2000000",
        );
    }
    baud
}

pub fn shortest_pulse_ns(settings: &mut Settings) -> u32 {
    // From one clock cycle, to what still refreshes 32 rows 100 times a second.
    settings.integer("shortest_pulse_ns", 42..=500, DEFAULT_PULSE_NS)
}

pub fn axis(settings: &mut Settings, key: &str, default: Axis) -> Axis {
    settings.choice(key, &Axis::NAMED).unwrap_or(default)
}

/// The sensor's axes that point to the right and to the top.
pub fn mounting(settings: &mut Settings) -> (Axis, Axis) {
    let (right, up) = (axis(settings, "right_axis", Axis::X), axis(settings, "up_axis", Axis::Y));
    if right.index == up.index {
        let key = if settings.entry("up_axis").is_some() { "up_axis" } else { "right_axis" };
        settings.refuse(key, "`right_axis` and `up_axis` are the same axis", "to swap x and y, set both");
        return (Axis::X, Axis::Y);
    }
    (right, up)
}

pub fn sensor_clock_hz(settings: &mut Settings) -> u32 {
    // Any slower, and reading the axes would take much of the 2.5 ms between samples.
    1000 * settings.integer("sensor_clock_khz", 100..=DEFAULT_HZ / 1000, DEFAULT_HZ / 1000)
}

/// A count of LEDs or strings, in a design that has a limit which `pixel` has not.
pub fn count(settings: &mut Settings, key: &str, max: usize, default: usize) -> usize {
    let count = settings.integer(key, 1..=usize::MAX, default);
    if count > max {
        let help = format!("this design takes 1 to {max}; `pixel` takes up to 4,096 LEDs, on 1 to 16 strings");
        settings.refuse(key, format!("`{key}` cannot be {count}"), help);
    }
    count.min(max)
}

/// How `count` LEDs make a matrix. `string_leds` is the length of each string.
pub fn grid(settings: &mut Settings, count: usize, string_leds: usize, default_width: usize) -> Grid {
    let mut width = settings.integer("width", 1..=count, default_width);
    if !count.is_multiple_of(width) {
        let message = format!("{count} LEDs do not make whole rows of {width}");
        settings.refuse("width", message, "give a number that divides the count of LEDs");
        width = count;
    }
    let height = count / width;
    let corners = [
        ("top-left", (false, false)),
        ("top-right", (true, false)),
        ("bottom-left", (false, true)),
        ("bottom-right", (true, true)),
    ];
    let (from_right, from_bottom) = settings.choice("first_corner", &corners).unwrap_or_default();
    let divisor = |entry: &Entry, of: usize| match entry.value {
        Value::Integer(number) => usize::try_from(number).ok().filter(|&number| of.is_multiple_of(number)),
        _ => None,
    };
    let tiles = match settings.entry("tiles").map(Entry::items) {
        None => Some((1, 1)),
        Some([across, down]) => divisor(across, width).zip(divisor(down, height)),
        Some(_) => None,
    };
    if tiles.is_none() {
        let help = "give how many there are across and down, as in [2, 1]; `width` is that of them all";
        settings.refuse("tiles", format!("these are not equal tiles of a {width} × {height} matrix"), help);
    }
    Grid {
        width,
        height,
        string_leds,
        serpentine: settings.switch("serpentine").unwrap_or(false),
        by_columns: settings.choice("wired_by", &[("rows", false), ("columns", true)]).unwrap_or(false),
        from_right,
        from_bottom,
        tiles: tiles.unwrap_or((1, 1)),
    }
}

/// Warns of a picture whose `leds` are all black.
pub fn warn_if_dark<'a>(
    settings: &mut Settings,
    key: &str,
    file: &PictureFile,
    leds: impl IntoIterator<Item = &'a Rgb>,
) {
    if leds.into_iter().all(|&led| led == Rgb::BLACK) {
        settings.warn(key, file.dark_warning());
    }
}

/// Reads a picture for a design that shows no animations.
pub fn still_picture(settings: &mut Settings, path: &Path) -> Result<PictureFile> {
    let file = PictureFile::read(path)?;
    if let Some(warning) = file.warning_if_animated() {
        settings.warn("images", warning);
    }
    Ok(file)
}

pub fn font(settings: &mut Settings) -> Result<Font> {
    settings.files("font").first().map_or(Ok(Font::BuiltIn), |path| Font::read(path))
}
