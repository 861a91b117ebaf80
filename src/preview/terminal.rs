//! A picture as lines of text.

use super::Light;
use super::glow::Canvas;
use crate::led::layout::Layout;
use image::RgbImage;
use std::fmt::Write;

/// Characters for a terminal with no colour, from dark to bright.
const SHADES: &[u8] = b" .:-=+*#%@";
/// Where the 6 × 6 × 6 colour cube and the ramp of greys begin, among a terminal's 256 colours.
const CUBE_START: u8 = 16;
const GREYS_START: u8 = 232;
/// The cube has nothing between black and 95, so a colour that is darker than this is drawn as a grey.
const MIN_CUBE_LEVEL: u8 = 75;

/// How many colours a terminal has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ColorDepth {
    None,
    Indexed,
    Full,
}

/// Draws LEDs in a space of so many characters.
pub fn lines(layout: &Layout, lights: &[Light], (columns, rows): (u16, u16), color_depth: ColorDepth) -> Vec<String> {
    image_lines(&Canvas::new(layout, columns.max(1).into(), 2 * u32::from(rows.max(1))).draw(lights), color_depth)
}

/// Each character is two pixels, one above the other. Without colour, brightness picks the character.
pub fn image_lines(image: &RgbImage, color_depth: ColorDepth) -> Vec<String> {
    let line = |y: u32| {
        let (mut text, mut last) = (String::new(), None);
        for x in 0..image.width() {
            let pair = [y, (y + 1).min(image.height() - 1)].map(|y| image.get_pixel(x, y).0);
            if color_depth == ColorDepth::None {
                let brightness = usize::from(pair.into_iter().flatten().max().unwrap_or(0));
                text.push(char::from(SHADES[brightness * SHADES.len() / 256]));
                continue;
            }
            if last != Some(pair) {
                last = Some(pair);
                let _ = write!(text, "\x1b[38;{};48;{}m", color(pair[0], color_depth), color(pair[1], color_depth));
            }
            text.push('▀');
        }
        if color_depth == ColorDepth::None { text.trim_end().to_owned() } else { text + "\x1b[0m" }
    };
    (0..image.height()).step_by(2).map(line).collect()
}

/// The parameters of an escape sequence that sets this colour.
fn color([red, green, blue]: [u8; 3], color_depth: ColorDepth) -> String {
    let level = |channel: u8| channel.saturating_sub(35) / 40;
    match color_depth {
        ColorDepth::Full => format!("2;{red};{green};{blue}"),
        _ if red.max(green).max(blue) < MIN_CUBE_LEVEL => format!("5;{}", GREYS_START + red.max(green).max(blue) / 12),
        _ => format!("5;{}", CUBE_START + 36 * level(red) + 6 * level(green) + level(blue)),
    }
}
