//! From a frame to what the LEDs show: brightness, the current limit and dither.

use super::machine::Color;
use crate::designs::pixel::content::Pace;
use crate::designs::pixel::lights::Lights;
use crate::led::color::Rgb;

/// The LEDs after a show's `number`th refresh, from 1. Also gives the share of `brightness` that the limit left.
pub fn refresh(lights: &Lights, pace: &Pace, frame: &[Color], brightness: u64, number: usize) -> (Vec<Rgb>, f32) {
    let drive: u64 = frame.iter().map(|color| lights.chip.power().drive(color.map(u64::from))).sum();
    let allowed = |budget: u64| (budget << 16).checked_div(drive).unwrap_or(u64::MAX);
    let (has_room, scale) = (allowed(pace.rounded_budget) >= brightness, allowed(pace.budget).min(brightness));
    let led = |(color, (_, position)): (&Color, (usize, usize))| {
        let turn = (((number + position) % 16) as u8).reverse_bits();
        let offset = if has_room { turn & pace.dither_mask() | pace.rounding() } else { 0 };
        let byte = |level: u16| ((((u64::from(level) * scale) >> 16) + u64::from(offset)) >> 8) as u8;
        let white = if lights.order.has_white() { color.iter().copied().fold(u16::MAX, u16::min) } else { 0 };
        Rgb(color.map(|level| byte(level - white).saturating_add(byte(white))))
    };
    (frame.iter().zip(lights.places()).map(led).collect(), scale as f32 / brightness as f32)
}
