//! The settings and the pictures of `wand`.

use super::pictures;
use crate::blocks::sensor::axis::Axis;
use crate::board::clock::ClockRate;
use crate::board::spec::FlashLayout;
use crate::led::chip::{Chip, dotstar_frame_bits};
use crate::led::color::{Order, Rgb};
use crate::led::named;
use crate::picture::directory::{self, Signature};
use crate::picture::load::PictureFile;
use crate::settings::Settings;
use crate::settings::common::{self, axis, chip_and_order, sensor_clock_hz, still_picture, warn_if_dark};
use crate::settings::keys::{self, Key, key, path_key};
use crate::support::diagnostic::Diagnostic;
use anyhow::Result;

const BUILT_IN_PICTURE: &[u8] = include_bytes!(concat!(env!("CARGO_MANIFEST_DIR"), "/patterns/wand/rocket.png"));
const MAX_LEDS: usize = 288;
const BUILT_IN_TEXT: &str = "Hello!";

pub const KEYS: &[Key] = &[
    key("chip", "\"apa102\"", "apa102 or sk9822.").asked_first(),
    keys::order("\"bgr\""),
    keys::leds("72"),
    keys::BRIGHTNESS,
    path_key("images", "[\"picture.png\"]", "Pictures, relative to this file, each scaled to the strip."),
    key("text", "[\"Hello!\"]", "Lines of text, each a show of its own, after the pictures."),
    key("text_color", "\"rainbow\"", "\"rainbow\", a colour's name, or \"#rrggbb\"."),
    keys::FONT,
    key("first_led", "\"handle\"", "Where the strip's data goes in: \"handle\" or \"tip\"."),
    key("led_clock_khz", "12000", "The strip's clock, at most. Lower it for long wires."),
    key(
        "timing",
        "\"free\"",
        "\"free\" runs at `column_rate`; \"trigger\" fits a picture to each turn; \"swing\" follows a LIS3DH.",
    ),
    key("column_rate", "1000", "Columns a second, when running free."),
    key(
        "swing_axis",
        "\"x\"",
        "The sensor's axis that points to the viewer's right: x, y, z, -x, -y or -z. If text is mirrored, flip it.",
    ),
    key(
        "swing_lead_us",
        "5600",
        "How late the sensor's readings are. If the two strokes' pictures do not meet, adjust this.",
    ),
    keys::SENSOR_CLOCK,
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Timing {
    Free,
    Trigger,
    Swing,
}

#[derive(Clone, Debug)]
pub struct Wand {
    pub flash: FlashLayout,
    pub leds: usize,
    pub chip: Chip,
    pub order: Order,
    /// The LED clock is the fastest that is not over this.
    pub led_clock_hz: u32,
    /// Columns a second, when running free.
    pub column_rate: u64,
    pub brightness: u8,
    pub timing: Timing,
    /// The sensor's axis that points the way that text is read.
    pub swing_axis: Axis,
    pub swing_lead_us: u64,
    pub sensor_clock_hz: u32,
    /// LED 0 is the top of a picture, not the bottom.
    pub starts_at_tip: bool,
    /// The pictures are the user's, not the built-in ones.
    pub has_own_pictures: bool,
    /// Each picture's columns, one after another, as the LEDs get them.
    pub pictures: Vec<Vec<Rgb>>,
}

impl Wand {
    /// Everything but the pictures.
    pub fn read(settings: &mut Settings, flash: FlashLayout, rate: ClockRate) -> Wand {
        let (chip, order) = chip_and_order(settings, "apa102", |chip| chip.takes_bytes() && chip.is_clocked());
        let timings = [("free", Timing::Free), ("trigger", Timing::Trigger), ("swing", Timing::Swing)];
        let mut wand = Wand {
            flash,
            leds: common::count(settings, "leds", MAX_LEDS, 72),
            chip,
            order,
            led_clock_hz: 1000 * settings.integer("led_clock_khz", 100..=12_000, 12_000),
            column_rate: 1,
            brightness: settings.integer("brightness", 1..=u8::MAX, u8::MAX),
            timing: settings.choice("timing", &timings).unwrap_or(Timing::Free),
            swing_axis: axis(settings, "swing_axis", Axis::X),
            swing_lead_us: settings.integer("swing_lead_us", 0..=20_000, 5_600),
            sensor_clock_hz: sensor_clock_hz(settings),
            starts_at_tip: settings.choice("first_led", &[("handle", false), ("tip", true)]).unwrap_or(false),
            has_own_pictures: settings.entry("images").is_some() || settings.entry("text").is_some(),
            pictures: Vec::new(),
        };
        let fastest = (rate.hz() as u64 / wand.column_cycles(rate)).max(1);
        wand.column_rate = settings.integer("column_rate", 1..=fastest, fastest.min(1000));
        wand
    }

    pub fn read_pictures(&mut self, settings: &mut Settings) -> Result<()> {
        let (leds, brightness) = (self.leds, self.brightness);
        let font = common::font(settings)?;
        let name = settings.text("text_color").filter(|name| name != "rainbow");
        let color = name.as_ref().and_then(|name| named::parse(name)).map(|color| color.map(|channel| channel as f32));
        if let (Some(name), None) = (&name, color) {
            settings.refuse(
                "text_color",
                format!("`{name}` is not a colour"),
                "write \"rainbow\", a name such as \"red\", or \"#ff8000\"",
            );
        }
        for path in settings.files("images") {
            let file = still_picture(settings, &path)?;
            let columns = pictures::of_picture(&file, leds, brightness)?;
            warn_if_dark(settings, "images", &file, &columns);
            self.pictures.push(columns);
            self.flash_fits()?;
        }
        for entry in settings.entry("text").map_or(Vec::new(), |entry| entry.items().to_vec()) {
            let text = settings.text_of("text", &entry);
            let squeezed = text.as_ref().and_then(|text| font.height_warning(text, leds));
            squeezed.into_iter().for_each(|warning| settings.report.push(warning.at(entry.span.clone())));
            match text.map(|text| pictures::of_text(&text, &font, color, leds, brightness)) {
                Some(Err(fault)) => settings.report.push(
                    Diagnostic::error(fault)
                        .at(entry.span)
                        .help("keep text short; for other characters, set `font` to a .ttf file that has them"),
                ),
                drawn => self.pictures.extend(drawn.and_then(Result::ok)),
            }
            self.flash_fits()?;
        }
        if !self.has_own_pictures {
            self.pictures.push(pictures::of_picture(
                &PictureFile { name: "rocket.png".into(), bytes: BUILT_IN_PICTURE.to_vec() },
                leds,
                brightness,
            )?);
            self.pictures.extend(pictures::of_text(BUILT_IN_TEXT, &font, color, leds, brightness));
        }
        if self.starts_at_tip {
            self.pictures.iter_mut().flat_map(|picture| picture.chunks_mut(leds)).for_each(<[_]>::reverse);
        }
        Ok(())
    }

    /// Clock cycles in each half of the LED clock.
    pub fn half_period(&self, rate: ClockRate) -> u64 {
        rate.half_period(self.led_clock_hz)
    }

    /// Clock cycles that a column takes on the wire.
    pub fn column_cycles(&self, rate: ClockRate) -> u64 {
        2 * self.half_period(rate) * dotstar_frame_bits(self.leds)
    }

    /// Clock cycles from one column to the next, when running free.
    pub fn period_cycles(&self, rate: ClockRate) -> u64 {
        rate.cycles(1e9 / self.column_rate as f64).max(self.column_cycles(rate))
    }

    pub fn signature(&self) -> Signature {
        let ([high, low], channels) = ((self.leds as u16).to_be_bytes(), self.order.channels());
        [b'G', b'L', b'W', 1, high, low, channels[0], channels[1]]
    }

    fn flash_fits(&self) -> Result<()> {
        directory::check_room(self.pictures.iter().map(|picture| 3 * picture.len()), self.flash.content())
    }

    /// What goes in the flash: each LED's three bytes, in wire order.
    pub fn packed(&self) -> Result<Vec<u8>> {
        let bytes = |picture: &Vec<Rgb>| picture.iter().flat_map(|&led| self.order.encode(led)).collect();
        directory::pack(
            self.signature(),
            &self.pictures.iter().map(bytes).collect::<Vec<Vec<u8>>>(),
            3 * self.leds,
            self.flash.content(),
        )
    }
}
