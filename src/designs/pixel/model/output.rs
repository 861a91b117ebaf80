//! From a frame to what the LEDs show: the current limit, brightness and dither.

use super::dimmer::DimmerState;
use super::painter::Color;
use super::ports::Ports;
use crate::blocks::hub75::PLANES;
use crate::designs::pixel::isa::FADE_BITS;
use crate::designs::pixel::layout::Lights;
use crate::designs::pixel::layout::pace::Pace;
use crate::designs::pixel::layout::panel::byte_of;
use crate::led::color::Rgb;
use crate::led::shown::{Coding, Shown};

/// The dither's pattern repeats after this many refreshes, or LEDs, at most.
const DITHER_PERIOD: usize = 16;

/// How the frame that is being sent is scaled.
#[derive(Default)]
pub struct Front {
    /// It is false until the first frame after power-up.
    pub has_frame: bool,
    /// In steps of a byte, rounded up.
    drive: u64,
    /// With [`FADE_BITS`] bits below the point.
    fade: u64,
    /// What the current limit leaves of it, as a fraction.
    gain: u16,
    /// Of the latest refresh.
    scale: u32,
}

impl Front {
    /// Takes the frame that has been painted, with what the show's code has asked for it.
    pub fn take(&mut self, pace: &Pace, ports: &mut Ports) {
        self.drive = ports.painter.drive() + 1;
        ports.painter.swap();
        self.has_frame = true;
        self.gain = self.allowed(pace.budget).min(ports.ceiling.into()) as u16;
        (self.fade, ports.gain) = (ports.fade, self.gain);
    }

    /// The most that it can be scaled by within a budget.
    fn allowed(&self, budget: u64) -> u64 {
        (budget << 16) / self.drive
    }

    /// The scale for levels of more than a byte, whose greatest is all ones.
    fn stretched(&self) -> u32 {
        self.scale + (self.scale >> 8)
    }

    /// What a panel shows in the latest refresh.
    pub fn panel_levels(&self, frame: &[Color]) -> impl Iterator<Item = [u16; 3]> {
        let stretched = self.stretched();
        frame.iter().map(move |color| color.map(|level| ((u32::from(level) * stretched) >> (32 - PLANES)) as u16))
    }

    /// Settles the scale of a refresh. Gives the share of `brightness` that the limit leaves.
    pub fn limit(&mut self, brightness: u8, dimmer: DimmerState) -> f32 {
        let ceiling = u64::from(brightness) << 8;
        let unfaded = ceiling.min(self.gain.into());
        self.scale = if dimmer.is_off { 0 } else { ((unfaded * self.fade) >> (FADE_BITS + dimmer.halvings)) as u32 };
        unfaded as f32 / ceiling as f32
    }

    /// Sets the LEDs, in the order of `index`, as a show's `number`th refresh does, from 1.
    pub fn refresh(&self, frame: &[Color], lights: &Lights, pace: &Pace, number: usize, leds: &mut [Shown]) {
        if lights.panel().is_some() {
            leds.iter_mut()
                .zip(self.panel_levels(frame))
                .for_each(|(led, levels)| *led = Rgb(levels.map(byte_of)).into());
            return;
        }
        let coding = lights.coding();
        if coding == Coding::Words {
            let factor = if self.stretched() == u32::from(u16::MAX) { 1 << 16 } else { self.stretched() };
            let scaled = |color: &Color| Shown::Words(color.map(|level| ((u32::from(level) * factor) >> 16) as u16));
            return leds.iter_mut().zip(frame).for_each(|(led, color)| *led = scaled(color));
        }
        let has_room = self.allowed(pace.rounded_budget) >= u64::from(self.scale);
        let offset = |turn: usize| {
            (((number + turn) % DITHER_PERIOD) as u8).reverse_bits() & pace.dither_mask() | pace.rounding()
        };
        let offsets: [u32; DITHER_PERIOD] = std::array::from_fn(|turn| if has_room { offset(turn).into() } else { 0 });
        let (has_white, mut pairs) = (lights.has_white(), leds.iter_mut().zip(frame));
        for string in &lights.strings {
            for (place, (led, &[red, green, blue])) in pairs.by_ref().take(string.leds).enumerate() {
                let offset = offsets[string.wire_position(place) % DITHER_PERIOD];
                let byte = |level: u16| ((((u32::from(level) * self.scale) >> 16) + offset) >> 8) as u8;
                if let Coding::WithWhite(die) = coding {
                    *led = Shown::WithWhite(die.split([red, green, blue]).map(byte), die);
                    continue;
                }
                let white = if has_white { red.min(green).min(blue) } else { 0 };
                let mixed = |level: u16| byte(level - white).saturating_add(byte(white));
                *led = Rgb([mixed(red), mixed(green), mixed(blue)]).into();
            }
        }
    }
}
