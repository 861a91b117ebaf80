//! The settings of `cube`, and what a host plays on it.

use super::animation;
use super::logic::memory::Memory;
use crate::blocks::uart::adalight::MAX_IDLE_SECONDS;
use crate::board::BoardSpec;
use crate::board::clock::ClockRate;
use crate::led::chip::{Chip, DEFAULT_PROFILE, LATCH_US, Wire};
use crate::led::color::{Order, Rgb};
use crate::led::cube_protocol::{Host, MAX_LEDS, MAX_STRINGS};
use crate::led::layout::Grid;
use crate::picture::load::PictureFile;
use crate::settings::Settings;
use crate::settings::channels::Channels;
use crate::settings::common::{baud, chip_and_order, count, grid, warn_if_dark};
use crate::settings::keys::{self, Key, Section, key, path_key};
use anyhow::Result;

/// The most times that one frame of an animation is sent.
const MAX_REPEATS: u64 = 64;

pub const KEYS: &[Key] = &[
    key("chip", "\"ws2812b\"", "ws2811, ws2812, ws2812b, ws2813, ws2815 or sk6812.").asked_first(),
    keys::order("\"grb\""),
    keys::leds("256"),
    keys::strings("16"),
    keys::BRIGHTNESS,
    path_key("images", "[\"animation.gif\"]", "What `stream`, `preview` and `sim` play, relative to this file."),
    key("width", "64", "LEDs in a row of the picture. Each string is folded into rows, below the one before.")
        .asked_first(),
    keys::MATRIX[0],
    keys::MATRIX[1],
    keys::MATRIX[2],
    keys::MATRIX[3],
    key("latch_us", "300", "The gap between refreshes. Today's WS2812B needs 280."),
    keys::FIRST_CHANNEL,
    keys::CHANNELS_PER_LED,
    keys::baud("115200"),
    key("idle_seconds", "15", "The LEDs go black this long after Adalight frames stop. 0 is never.")
        .under(Section::Streams),
    keys::USB_SERIAL,
    keys::PORT,
];

#[derive(Clone, Debug)]
pub struct Cube {
    pub strings: usize,
    pub leds: usize,
    /// Gives the timing of power-up.
    pub chip: Chip,
    /// For Adalight. Over SPI the host orders the bytes itself.
    pub order: Order,
    pub latch_us: u64,
    pub baud: u32,
    /// The LEDs go black this long after Adalight stops; 0 for never.
    pub idle_seconds: u64,
    pub in_spram: bool,
    // The rest is the host's side: what `stream`, `sim` and `preview` play.
    pub grid: Grid,
    /// How long each frame stays, and its LEDs in wire order.
    pub animation: Vec<(u64, Vec<Rgb>)>,
    /// The frame of that with which each of the project's images begins.
    pub image_starts: Vec<usize>,
}

impl Cube {
    /// Everything but the animation.
    pub fn read(settings: &mut Settings, board: &BoardSpec, rate: ClockRate) -> Cube {
        let (chip, order) = chip_and_order(settings, "ws2812b", |chip| {
            chip.takes_bytes() && !chip.is_clocked() && !chip.default_order().has_white()
        });
        let strings = settings.integer("strings", 1..=MAX_STRINGS, MAX_STRINGS);
        let max_leds = if board.ultra_plus { MAX_LEDS } else { Memory::block_ram_leds(strings).min(MAX_LEDS) };
        let leds = count(settings, "leds", MAX_LEDS, max_leds);
        if leds > max_leds {
            let message = format!("{strings} strings of {leds} LEDs do not fit the {}'s memory", board.name);
            let sizes =
                [16, 8, 4].map(|strings| format!("{strings} × {}", Memory::block_ram_leds(strings).min(MAX_LEDS)));
            settings.refuse("leds", message, format!("it holds {}; the upduino holds 16 × 256", sizes.join(", ")));
        }
        // Only `stream --listen` uses them, but `check` must find a mistake in them too.
        Channels::read(settings);
        let baud = baud(settings, rate);
        let squarest = (1..=leds)
            .filter(|&width| leds.is_multiple_of(width))
            .min_by_key(|&width| width.abs_diff(strings * leds / width));
        let grid = grid(settings, strings * leds, leds, squarest.unwrap_or(leds));
        let idle_seconds = settings.whole_seconds("idle_seconds", MAX_IDLE_SECONDS, 0);
        let latch_us = settings.integer("latch_us", 10..=10_000, LATCH_US.into());
        Cube {
            strings,
            leds,
            chip,
            order,
            latch_us,
            baud,
            idle_seconds,
            in_spram: board.ultra_plus,
            grid,
            animation: Vec::new(),
            image_starts: Vec::new(),
        }
    }

    pub fn read_images(&mut self, settings: &mut Settings) -> Result<()> {
        let brightness = settings.integer("brightness", 1..=u8::MAX, u8::MAX);
        for path in settings.files("images") {
            let file = PictureFile::read(&path)?;
            let frames = animation::of_picture(&file, &self.grid, brightness)?;
            warn_if_dark(settings, "images", &file, frames.iter().flat_map(|(_, leds)| leds));
            self.image_starts.push(self.animation.len());
            for (stays_us, leds) in frames {
                // A frame that stays long is sent again, before the cube's idle time blanks it.
                let times = if self.idle_seconds == 0 {
                    1
                } else {
                    stays_us.div_ceil(500_000 * self.idle_seconds).min(MAX_REPEATS)
                };
                self.animation.extend((0..times).map(|_| (stays_us / times, leds.clone())));
            }
        }
        if self.animation.is_empty() {
            self.animation = animation::built_in(&self.grid, brightness);
        }
        Ok(())
    }

    /// A host that is set up as the design is at power-up.
    pub fn host(&self) -> Host {
        let profile = if let Wire::OneWire(profile, _) = self.chip.wire { profile } else { DEFAULT_PROFILE };
        Host::new(self.strings, self.leds)
            .and_then(|host| host.with_profile(profile))
            .expect("the settings have been checked")
    }
}
