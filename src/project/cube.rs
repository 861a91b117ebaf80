//! The settings of `cube`, and what a host plays on it.

use super::common::chip_and_order;
use super::settings::Settings;
use crate::blocks::cube::memory::Memory;
use crate::blocks::serial::uart_rx::UartReceiver;
use crate::board::Board;
use crate::board::clock::ClockRate;
use crate::chip::LATCH_US;
use crate::cube::{MAX_LEDS, MAX_STRINGS};
use crate::designs::cube::Cube;
use crate::layout::Grid;
use crate::picture::animation;
use crate::picture::load::PictureFile;
use anyhow::Result;

/// Everything but the animation.
pub fn read(settings: &mut Settings, board: &Board, rate: ClockRate) -> Cube {
    let (chip, order) =
        chip_and_order(settings, "ws2812b", |chip| !chip.is_clocked() && !chip.usual_order().has_white());
    let strings = settings.integer("strings", 1..=MAX_STRINGS, MAX_STRINGS);
    let most = if board.ultra_plus { MAX_LEDS } else { Memory::block_ram_leds(strings).min(MAX_LEDS) };
    let leds = settings.integer("leds", 1..=MAX_LEDS, most);
    if leds > most {
        let message = format!("{strings} strings of {leds} LEDs do not fit the {}'s memory", board.name);
        let sizes = [16, 8, 4].map(|strings| format!("{strings} × {}", Memory::block_ram_leds(strings).min(MAX_LEDS)));
        settings.refuse("leds", message, format!("it holds {}; the upduino holds 16 × 256", sizes.join(", ")));
    }
    let baud = settings.integer("baud", 300..=2_000_000, 115_200);
    let true_baud = rate.hz() / 2.0 / UartReceiver::half_bit_cycles(rate, baud) as f64;
    if (true_baud / f64::from(baud) - 1.0).abs() > 0.01 {
        settings.refuse(
            "baud",
            format!("the nearest that the clock gives to {baud} baud is {true_baud:.0}"),
            "try 115200, 500000, 921600, 1000000 or 2000000",
        );
    }
    let squarest = (1..=leds)
        .filter(|&width| leds.is_multiple_of(width))
        .min_by_key(|&width| width.abs_diff(strings * leds / width));
    let mut width = settings.integer("width", 1..=leds, squarest.unwrap_or(leds));
    if !leds.is_multiple_of(width) {
        settings.refuse(
            "width",
            format!("a string of {leds} LEDs does not make whole rows of {width}"),
            "give a number that divides `leds`",
        );
        width = leds;
    }
    let grid = Grid { strings, leds, width, serpentine: settings.switch("serpentine").unwrap_or(false) };
    let latch_us = settings.integer("latch_us", 10..=10_000, LATCH_US.into());
    Cube { strings, leds, chip, order, latch_us, baud, in_spram: board.ultra_plus, grid, animation: Vec::new() }
}

pub fn read_animation(settings: &mut Settings, cube: &mut Cube) -> Result<()> {
    let brightness = settings.integer("brightness", 1..=u8::MAX, u8::MAX);
    for path in settings.files("images") {
        cube.animation.extend(animation::of_picture(&PictureFile::read(&path)?, &cube.grid, brightness)?);
    }
    if cube.animation.is_empty() {
        cube.animation = animation::built_in(&cube.grid, brightness);
    }
    Ok(())
}
