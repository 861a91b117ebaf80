//! The settings and the pictures of `panel`.

use super::scene::{HEIGHT, Kind, PIXEL_BYTES, Scene};
use crate::blocks::hub75::timing::ScanTiming;
use crate::blocks::hub75::{FULL, PLANES};
use crate::blocks::sensor::axis::Axis;
use crate::board::clock::ClockRate;
use crate::board::spec::FlashLayout;
use crate::picture::directory::{self, Signature};
use crate::settings::Settings;
use crate::settings::common::{mounting, sensor_clock_hz, shortest_pulse_ns, still_picture, warn_if_dark};
use crate::settings::keys::{self, Key, key, path_key};
use anyhow::Result;

pub const KEYS: &[Key] = &[
    key("mode", "\"sand\"", "\"sand\", or \"host\" to take rows over SPI."),
    key("width", "32", "32 or 64 pixels.").asked_first(),
    key("height", "32", "The only height that this design drives.").asked_first(),
    keys::SHORTEST_PULSE,
    keys::FM6126A,
    keys::BRIGHTNESS,
    path_key(
        "images",
        "[\"picture.png\"]",
        "Pictures of the panel's size, relative to this file. Half-transparent pixels are grains;\n\
         black and clear ones are empty; the rest are fixed.",
    ),
    keys::MOUNTING[0],
    keys::MOUNTING[1],
    keys::SENSOR_CLOCK,
];

const SIZES: &str = "this design drives panels of 32 × 32 and 64 × 32; other sizes are for `pixel`";
/// The sand takes a step at least this often, with a little to spare over 60.
const STEPS_PER_SECOND: f64 = 62.0;

#[derive(Clone, Debug)]
pub struct Panel {
    pub flash: FlashLayout,
    pub width: usize,
    pub brightness: u8,
    pub fm6126a: bool,
    pub shortest_pulse_ns: u32,
    /// Rows come from a host, and there is no sand.
    pub hosted: bool,
    /// The sensor's axes that point to the panel's right and to its top.
    pub right_axis: Axis,
    pub up_axis: Axis,
    pub sensor_clock_hz: u32,
    pub scenes: Vec<Scene>,
}

impl Panel {
    /// Everything but the pictures.
    pub fn read(settings: &mut Settings, flash: FlashLayout) -> Panel {
        let (right_axis, up_axis) = mounting(settings);
        let mut panel = Panel {
            flash,
            width: settings.integer("width", 0..=usize::MAX, 32),
            brightness: settings.integer("brightness", 1..=u8::MAX, u8::MAX),
            fm6126a: settings.switch("fm6126a").unwrap_or(false),
            shortest_pulse_ns: shortest_pulse_ns(settings),
            sensor_clock_hz: sensor_clock_hz(settings),
            hosted: settings.choice("mode", &[("sand", false), ("host", true)]).unwrap_or(false),
            right_axis,
            up_axis,
            scenes: Vec::new(),
        };
        if ![32, 64].contains(&panel.width) {
            settings.refuse("width", format!("a panel cannot be {} pixels wide", panel.width), SIZES);
            panel.width = 32;
        }
        let height = settings.integer("height", 0..=usize::MAX, HEIGHT);
        if height != HEIGHT {
            settings.refuse("height", format!("a panel cannot be {height} pixels high"), SIZES);
        }
        if panel.hosted && panel.width != 32 {
            settings.refuse("width", "the host's rows are 32 pixels wide", "use `width = 32`, or `mode = \"sand\"`");
        }
        panel
    }

    pub fn read_scenes(&mut self, settings: &mut Settings) -> Result<()> {
        for path in settings.files("images") {
            let file = still_picture(settings, &path)?;
            let scene = Scene::read(&file, self.width, self.level())?;
            warn_if_dark(settings, "images", &file, &scene.light());
            self.scenes.push(scene);
        }
        if self.scenes.is_empty() {
            self.scenes = Scene::built_in(self.width, self.level())?;
        }
        Ok(())
    }

    /// The level of a channel that is fully on.
    pub fn level(&self) -> u16 {
        (u32::from(FULL) * u32::from(self.brightness) / 255) as u16
    }

    pub fn timing(&self, rate: ClockRate) -> ScanTiming {
        ScanTiming::new(self.width, HEIGHT, self.shortest_pulse_ns, rate)
    }

    pub fn refreshes_per_step(&self, rate: ClockRate) -> u64 {
        ((rate.hz() / self.timing(rate).refresh() as f64 / STEPS_PER_SECOND) as u64).max(1)
    }

    pub fn signature(&self) -> Signature {
        [b'G', b'L', b'P', 1, 0, self.width as u8, 0, HEIGHT as u8]
    }

    /// What goes in the flash: a word for each pixel, as the loader takes them.
    pub fn packed(&self) -> Result<Vec<u8>> {
        let word = |&(kind, levels): &(Kind, [u16; 3])| {
            let flags: u32 = match kind {
                Kind::Empty => 0b00,
                Kind::Fixed => 0b01,
                Kind::Grain => 0b11,
            };
            levels.into_iter().fold(flags, |word, level| word << PLANES | u32::from(level)).to_be_bytes()
        };
        let pictures: Vec<Vec<u8>> =
            self.scenes.iter().map(|scene| scene.pixels.iter().flat_map(word).collect()).collect();
        directory::pack(self.signature(), &pictures, PIXEL_BYTES * self.width, self.flash.content())
    }
}
