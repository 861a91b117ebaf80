//! From a frame to what the LEDs show: brightness, the current limit and dither.

use super::machine::Color;
use crate::blocks::hub75::PLANES;
use crate::designs::pixel::layout::Lights;
use crate::designs::pixel::layout::pace::Pace;
use crate::designs::pixel::layout::panel::byte_of;
use crate::led::color::Rgb;

/// A frame that is being sent.
#[derive(Default)]
pub struct Front {
    pub colors: Vec<Color>,
    drive: u64,
    /// Of the latest refresh.
    scale: u32,
}

impl Front {
    pub fn take(&mut self, lights: &Lights, frame: &[Color]) {
        let power = lights.power();
        frame.clone_into(&mut self.colors);
        self.drive = frame.iter().map(|color| power.drive(color.map(u64::from))).sum();
    }

    /// What a panel shows in the latest refresh.
    pub fn panel_levels(&self) -> impl Iterator<Item = [u16; 3]> {
        let stretched = self.scale + (self.scale >> 8);
        self.colors.iter().map(move |color| color.map(|level| ((u32::from(level) * stretched) >> (32 - PLANES)) as u16))
    }

    /// Sets the LEDs as a show's `number`th refresh does, from 1. Gives the share of `brightness` that the limit left.
    pub fn refresh(&mut self, lights: &Lights, pace: &Pace, brightness: u64, number: usize, leds: &mut [Rgb]) -> f32 {
        let allowed = |budget: u64| (budget << 16).checked_div(self.drive).unwrap_or(u64::MAX);
        let (has_room, scale) =
            (allowed(pace.rounded_budget) >= brightness, allowed(pace.budget).min(brightness) as u32);
        self.scale = scale;
        if lights.panel().is_some() {
            leds.iter_mut().zip(self.panel_levels()).for_each(|(led, levels)| led.0 = levels.map(byte_of));
        } else {
            let mut pairs = leds.iter_mut().zip(&self.colors);
            let offset =
                |turn: usize| ((number + turn) as u8 % 16).reverse_bits() & pace.dither_mask() | pace.rounding();
            let offsets: [u32; 16] = std::array::from_fn(|turn| if has_room { offset(turn).into() } else { 0 });
            let has_white = lights.order.has_white();
            for &length in &lights.lengths {
                for (position, (led, &[red, green, blue])) in pairs.by_ref().take(length).enumerate() {
                    let byte = |level: u16| ((((u32::from(level) * scale) >> 16) + offsets[position % 16]) >> 8) as u8;
                    let white = if has_white { red.min(green).min(blue) } else { 0 };
                    let mixed = |level: u16| byte(level - white).saturating_add(byte(white));
                    led.0 = [mixed(red), mixed(green), mixed(blue)];
                }
            }
        }
        if brightness == 0 { 1.0 } else { scale as f32 / brightness as f32 }
    }
}
