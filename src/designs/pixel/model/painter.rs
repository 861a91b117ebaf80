//! From the colours that code sets to the LEDs of a frame.

use crate::blocks::fields::Field;
use crate::designs::pixel::isa::paint::{BLEND, BLENDS, FULL_WEIGHT, IS_COMPOSITE, KEEPS_COLOR, LED, OPACITY};
use crate::designs::pixel::isa::{Blend, Fixed, MAX_LEDS, ONE, PEEK_CYCLES, STENCIL_DARK_BITS};
use crate::designs::pixel::layout::pace::extraction_cycles;
use crate::led::power::Power;
use crate::led::white::WhiteDie;

/// From a `Next` until the painter takes another colour: in a plain mode, and in one that blends.
const BUSY_CYCLES: [u64; 2] = [6, 13];
/// The same, until the LED has been written.
const WRITING_CYCLES: [u64; 2] = [9, 14];
const DRIVE_BITS: u32 = 22;

/// Red, green and blue, in 16 bits each.
pub type Color = [u16; 3];

#[derive(Clone, Copy, Default)]
struct Mode {
    /// In 256ths.
    opacity: u32,
    /// The number of a [`Blend`].
    blend: u32,
    blends: bool,
    is_composite: bool,
}

#[derive(Clone)]
pub struct Painter {
    /// The frame that is painted, and the one that is shown.
    pub back: Vec<Color>,
    pub front: Vec<Color>,
    /// In 256ths.
    pub white_balance: [u16; 3],
    pub power: Power,
    /// Of the LEDs of the last pass so far, or of a composite's present mode, in the units of a [`Color`].
    drive: u64,
    /// The cycle from which it takes a colour, and that from which every LED has been written.
    pub ready: u64,
    pub idle: u64,
    parts: Color,
    is_hsv: bool,
    keeps_color: bool,
    mode: Mode,
    led: usize,
    last_led: usize,
    led_count: usize,
}

fn clamped(value: Fixed) -> u16 {
    value.clamp(0, ONE - 1) as u16
}

fn product(a: u16, b: u16) -> u16 {
    ((u32::from(a) * u32::from(b)) >> 16) as u16
}

fn weighed(level: u16, weight: u32) -> u16 {
    ((u32::from(level) * weight) >> 8) as u16
}

fn from_hsv([hue, saturation, value]: Color) -> Color {
    let (sixths, chroma) = (6 * u32::from(hue), product(value, saturation));
    let (least, falling, rising) =
        (value - chroma, value - product(chroma, sixths as u16), value - product(chroma, !sixths as u16));
    match sixths >> 16 {
        0 => [value, rising, least],
        1 => [falling, value, least],
        2 => [least, value, rising],
        3 => [least, falling, value],
        4 => [rising, least, value],
        _ => [value, least, falling],
    }
}

/// What a blend weighs by the opacity, and whether that comes on top of all that is below.
fn blended(blend: u32, level: u16, below: u16, is_black: bool) -> (u16, bool) {
    match Blend::ALL.get(blend as usize) {
        Some(Blend::Stencil) if is_black => (0, true),
        Some(Blend::Normal | Blend::Stencil) => (level, false),
        Some(Blend::Add) => (level.saturating_add(below), false),
        Some(Blend::Multiply) => (product(level, below), false),
        Some(Blend::Lighten) => (level.saturating_sub(below), true),
        Some(Blend::Screen) => (product(level, !below), true),
        // A negative difference is only inverted, which is one part in 65,536 short.
        Some(Blend::Difference) => (level.abs_diff(below) - u16::from(level < below), false),
        None => (level.wrapping_add(below), false),
    }
}

/// An LED's drive with such a die. What each bit of the white saves is rounded down by itself.
fn drive_with(die: WhiteDie, color: Color) -> u64 {
    let [.., white] = die.split(color);
    let saved: u32 =
        (0..u16::BITS).filter(|bit| white >> bit & 1 == 1).map(|bit| die.saving() >> (u16::BITS - bit)).sum();
    Power::Rgb.drive(color) - u64::from(saved)
}

impl Painter {
    pub fn new(leds: usize) -> Painter {
        Painter {
            back: vec![[0; 3]; leds.max(MAX_LEDS)],
            front: vec![[0; 3]; leds.max(MAX_LEDS)],
            white_balance: [FULL_WEIGHT; 3],
            power: Power::Rgb,
            drive: 0,
            ready: 0,
            idle: 0,
            parts: [0; 3],
            is_hsv: false,
            keeps_color: false,
            mode: Mode::default(),
            led: 0,
            last_led: leds - 1,
            led_count: leds,
        }
    }

    /// As a show begins. The frames stay as they are.
    pub fn reset(&mut self) {
        (self.parts, self.is_hsv, self.ready, self.idle) = ([0; 3], false, 0, 0);
        (self.mode, self.drive) = (Mode::default(), 0);
        self.begin_last_pass();
    }

    fn begin_last_pass(&mut self) {
        (self.led, self.last_led, self.keeps_color) = (0, self.led_count - 1, false);
    }

    /// The frame that is being shown.
    pub fn shown_frame(&self) -> &[Color] {
        &self.front[..self.led_count]
    }

    /// Shows the frame that has been painted, and gives it.
    pub fn swap(&mut self) -> &[Color] {
        self.drive = 0;
        std::mem::swap(&mut self.back, &mut self.front);
        self.shown_frame()
    }

    pub fn is_composite(&self) -> bool {
        self.mode.is_composite
    }

    /// `part` is a [`ColorPart`](crate::designs::pixel::isa::ColorPart).
    #[inline]
    pub fn set_color(&mut self, part: u16, a: Fixed, b: Fixed) {
        match part % 4 {
            0 => (self.parts[0], self.parts[1], self.is_hsv) = (a as u16, clamped(b), true),
            1 => (self.parts[0], self.parts[1], self.is_hsv) = (clamped(a), clamped(b), false),
            _ => self.parts[2] = clamped(b),
        }
    }

    /// Gives whether the LED was the last of its pass.
    #[inline]
    pub fn finish_led(&mut self, cycle: u64) -> bool {
        let color = if self.is_hsv { from_hsv(self.parts) } else { self.parts };
        if !self.keeps_color {
            (self.parts, self.is_hsv) = ([0; 3], false);
        }
        let (Mode { opacity, blend, blends, is_composite }, below) = (self.mode, self.back[self.led]);
        let is_black = color.iter().all(|level| level >> STENCIL_DARK_BITS == 0);
        self.back[self.led] = std::array::from_fn(|channel| {
            let (top, keeps_below) =
                if blends { blended(blend, color[channel], below[channel], is_black) } else { (color[channel], false) };
            match (is_composite, blends) {
                (false, _) => weighed(top, self.white_balance[channel].into()),
                (true, false) => weighed(top, opacity),
                (true, true) => {
                    let full = u32::from(FULL_WEIGHT);
                    let rest = if keeps_below { full } else { full.wrapping_sub(opacity) % (2 * full) };
                    weighed(top, opacity).wrapping_add(weighed(below[channel], rest))
                }
            }
        });
        (self.ready, self.idle) =
            (cycle + BUSY_CYCLES[usize::from(blends)], cycle + WRITING_CYCLES[usize::from(blends)]);
        if let Some(die) = self.power.white_die() {
            self.idle += extraction_cycles(self.power);
            self.ready = self.idle;
            self.drive += drive_with(die, self.back[self.led]);
        } else {
            self.drive += self.power.drive(self.back[self.led]);
        }
        let is_last = self.led == self.last_led;
        self.led = if is_last || self.led + 1 == self.back.len() { 0 } else { self.led + 1 };
        is_last
    }

    // Each of these takes a port's value in `cycle` or as soon after as it can, and gives when.

    pub fn set_mode(&mut self, value: Fixed, cycle: u64) -> u64 {
        let field = |field: Field| field.get(value as u32);
        let is_composite = field(IS_COMPOSITE) == 1;
        if self.mode.is_composite {
            self.drive = 0;
        }
        if self.mode.is_composite && !is_composite {
            self.begin_last_pass();
        }
        self.mode = Mode { opacity: field(OPACITY), blend: field(BLEND), blends: field(BLENDS) == 1, is_composite };
        cycle.max(self.idle)
    }

    pub fn set_led(&mut self, value: Fixed, cycle: u64) -> u64 {
        if self.mode.is_composite {
            (self.led, self.keeps_color) = (LED.get(value as u32) as usize, KEEPS_COLOR.get(value as u32) == 1);
        }
        cycle.max(self.ready)
    }

    pub fn set_last_led(&mut self, value: Fixed, cycle: u64) -> u64 {
        if self.mode.is_composite {
            self.last_led = LED.get(value as u32) as usize;
        }
        cycle
    }

    /// What has been painted would draw so many steps of a byte, rounded down.
    pub fn drive(&self) -> u64 {
        (self.drive >> 8) % (1 << DRIVE_BITS)
    }

    /// One channel of the next LED as it is shown, and the cycle in which that has been read.
    pub fn shown(&self, channel: usize, cycle: u64) -> (Fixed, u64) {
        (self.front[self.led][channel].into(), cycle.max(self.idle) + PEEK_CYCLES - 1)
    }
}
