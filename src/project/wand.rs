//! The settings and the pictures of `wand`.

use super::common::{axis, chip_and_order};
use super::settings::Settings;
use crate::axis::Axis;
use crate::board::Board;
use crate::board::clock::ClockRate;
use crate::chip::Chip;
use crate::designs::wand::{Timing, Wand};
use crate::diagnostic::Diagnostic;
use crate::pattern::glow::color_named;
use crate::picture::columns;
use crate::picture::load::PictureFile;
use anyhow::Result;

const BUILT_IN_PICTURE: &[u8] = include_bytes!("../../patterns/wand/rocket.png");
const BUILT_IN_TEXT: &str = "Hello!";

/// Everything but the pictures.
pub fn read(settings: &mut Settings, rate: ClockRate) -> Wand {
    let (chip, order) = chip_and_order(settings, "apa102", Chip::is_clocked);
    let timings = [("free", Timing::Free), ("trigger", Timing::Trigger), ("swing", Timing::Swing)];
    let mut wand = Wand {
        leds: settings.integer("leds", 1..=288, 72),
        chip,
        order,
        led_clock_hz: 1000 * settings.integer("led_clock_khz", 100..=12_000, 12_000),
        column_rate: 1,
        brightness: settings.integer("brightness", 1..=u8::MAX, u8::MAX),
        timing: settings.choice("timing", &timings).unwrap_or(Timing::Free),
        swing_axis: axis(settings, "swing_axis", Axis::X),
        swing_lead_us: settings.integer("swing_lead_us", 0..=20_000, 5_600),
        starts_at_tip: settings.choice("first_led", &[("handle", false), ("tip", true)]).unwrap_or(false),
        has_own_pictures: settings.entry("images").is_some() || settings.entry("text").is_some(),
        pictures: Vec::new(),
    };
    let fastest = (rate.hz() as u64 / wand.column_cycles(rate)).max(1);
    wand.column_rate = settings.integer("column_rate", 1..=fastest, fastest.min(1000));
    wand
}

pub fn read_pictures(settings: &mut Settings, wand: &mut Wand, board: &Board) -> Result<()> {
    let (leds, brightness) = (wand.leds, wand.brightness);
    let name = settings.text("text_color").filter(|name| name != "rainbow");
    let color = name.as_ref().and_then(|name| color_named(name));
    if let (Some(name), None) = (&name, color) {
        settings.refuse(
            "text_color",
            format!("`{name}` is not a colour"),
            "write \"rainbow\", a name such as \"red\", or \"#ff8000\"",
        );
    }
    for path in settings.files("images") {
        wand.pictures.push(columns::of_picture(&PictureFile::read(&path)?, leds, brightness)?);
        wand.flash_fits(board.flash_bytes)?;
    }
    for entry in settings.entry("text").map_or(Vec::new(), |entry| entry.items().to_vec()) {
        match settings.text_of("text", &entry).map(|text| columns::of_text(&text, color, leds, brightness)) {
            Some(Err(fault)) => settings.report.push(
                Diagnostic::error(fault)
                    .at(entry.span)
                    .help("keep to short, plain ASCII, or put the text in a picture"),
            ),
            drawn => wand.pictures.extend(drawn.and_then(Result::ok)),
        }
        wand.flash_fits(board.flash_bytes)?;
    }
    if !wand.has_own_pictures {
        wand.pictures.push(columns::of_picture(
            &PictureFile { name: "rocket.png".into(), bytes: BUILT_IN_PICTURE.to_vec() },
            leds,
            brightness,
        )?);
        wand.pictures.extend(columns::of_text(BUILT_IN_TEXT, color, leds, brightness));
    }
    if wand.starts_at_tip {
        wand.pictures.iter_mut().flat_map(|picture| picture.chunks_mut(leds)).for_each(<[_]>::reverse);
    }
    Ok(())
}
