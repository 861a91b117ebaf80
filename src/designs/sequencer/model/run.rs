//! One run of a set, from a start: what each instruction does and how long it lasts.

use super::effects::{Fade, Lfsr, MAXIMAL_TAP, Rainbow, Sweep};
use crate::designs::sequencer::isa::{
    Color12, DELAY_UNIT_US, FOREVER, Instruction, SET_WORDS, SHORT_STRING, START_PALETTE, WORD_US,
};
use crate::designs::sequencer::strings::{Shape, Strings};
use crate::led::color::Rgb;

/// What one instruction did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Outcome {
    pub lasts_us: u64,
    /// If the buffer was sent, how long after the instruction's start the frame ended.
    pub sent_after_us: Option<u64>,
}

/// No-repeat gives up after this many colours.
const MAX_DRAWS: usize = 64;
const NO_FRAME: Outcome = Outcome { lasts_us: WORD_US, sent_after_us: None };

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Run {
    strings: Strings,
    write_us: u64,
    /// The next word. It is past the last once the set has stopped.
    pub pc: usize,
    loop_passes: [u8; SET_WORDS],
    buffer: Vec<Rgb>,
    offset: usize,
    pen: usize,
    holding: bool,
    /// On a long string, Blackouts straight after a start last one write each, not one for each LED.
    short_blackouts: bool,
    current: Color12,
    palette: [Color12; 16],
    color_lfsr: Lfsr,
    delay_lfsr: Lfsr,
    /// Only long strings use it.
    place_lfsr: Lfsr,
    fade: Fade,
    rainbow: Rainbow,
    sweep: Sweep,
    spread: bool,
    mask: u16,
}

impl Run {
    pub fn new(strings: Strings) -> Run {
        Run {
            strings,
            write_us: strings.write_us(),
            pc: 0,
            loop_passes: [0; SET_WORDS],
            buffer: vec![Rgb::BLACK; strings.leds],
            offset: 0,
            pen: 0,
            holding: false,
            short_blackouts: strings.leds > SHORT_STRING,
            current: Color12(0),
            palette: START_PALETTE.map(Color12),
            color_lfsr: Lfsr::default(),
            delay_lfsr: Lfsr::default(),
            place_lfsr: Lfsr::default(),
            fade: Fade::default(),
            rainbow: Rainbow::default(),
            sweep: Sweep::default(),
            spread: false,
            mask: 0,
        }
    }

    /// Executes the word at [`Run::pc`], at a brightness `level` of 0 to 3, and moves on.
    pub fn execute(&mut self, instruction: Instruction, level: u8) -> Outcome {
        let (leds, here) = (self.strings.leds, self.pc);
        self.pc += 1;
        self.short_blackouts &= instruction == Instruction::Blackout;
        match instruction {
            Instruction::Blackout => return self.blackout(),
            Instruction::Delay { count } => return self.delay(count),
            Instruction::Finish => self.pc = SET_WORDS,
            Instruction::FromPalette { anywhere, address, brightness, no_repeat, new } => {
                if new || anywhere {
                    self.draw(no_repeat);
                }
                if new {
                    self.current = self.drawn_color();
                }
                self.pen = if anywhere { self.drawn_place() } else { usize::from(address) + self.offset } % leds;
                return self.write_with_effects(1, brightness, self.current, level);
            }
            Instruction::SetLed { address, brightness, color } => {
                self.pen = (usize::from(address) + self.offset) % leds;
                return self.write_with_effects(1, brightness, color, level);
            }
            Instruction::Fill { count, brightness, color } => {
                let count = if count == 0 { leds } else { usize::from(count) };
                return self.write_with_effects(count, brightness, color, level);
            }
            Instruction::Sweep { extra, brightness } if self.strings.shape == Shape::Ring => {
                let (led, brightness, color) = self.sweep.step(leds, usize::from(extra), brightness);
                self.pen = led;
                return self.write(1, brightness, color, level);
            }
            Instruction::Chase { zero: true, .. } => self.offset = 0,
            Instruction::Chase { size, up, .. } if !self.fade.is_midway() => {
                let size = usize::from(size.max(1)) % leds;
                self.offset = (self.offset + if up { size } else { leds - size }) % leds;
            }
            Instruction::Fade { on: false, .. } => self.fade = Fade::default(),
            Instruction::Fade { floor, top, speed, .. } => self.fade.step(floor, top, speed),
            Instruction::Loop { count, back } => {
                let passes = &mut self.loop_passes[here];
                if count != FOREVER && *passes == count {
                    *passes = 0;
                } else {
                    *passes = passes.wrapping_add((count != FOREVER).into());
                    self.pc = here.saturating_sub(usize::from(back));
                }
            }
            Instruction::SetPalette { entry, color } => self.palette[usize::from(entry)] = color,
            Instruction::Points { spread, mask } if self.strings.shape == Shape::Star => {
                (self.spread, self.mask) = (spread, mask);
            }
            Instruction::Rainbow { on: false } => self.rainbow = Rainbow::default(),
            Instruction::Rainbow { on: true } => self.rainbow.step(),
            Instruction::Pen { address } => self.pen = (usize::from(address) + self.offset) % leds,
            Instruction::Hold => self.holding = true,
            Instruction::Show => {
                self.holding = false;
                return self.send(self.strings.show_us());
            }
            Instruction::Chase { .. }
            | Instruction::Sweep { .. }
            | Instruction::Points { .. }
            | Instruction::Timer { .. }
            | Instruction::Reset => {}
        }
        NO_FRAME
    }

    pub fn blackout(&mut self) -> Outcome {
        self.buffer.fill(Rgb::BLACK);
        let sent = self.send(self.write_us);
        let writes = if self.holding || self.short_blackouts { 1 } else { self.strings.leds as u64 + 1 };
        Outcome { lasts_us: sent.lasts_us * writes, ..sent }
    }

    /// The brightness of every write, while a fade is on.
    pub fn fade_level(&self) -> Option<u8> {
        self.fade.level()
    }

    /// Puts the buffer on the LEDs of every string that is not blocked.
    pub fn light(&self, picture: &mut [Rgb]) {
        let Strings { count, leds, rotation, .. } = self.strings;
        for (output, string) in picture.chunks_mut(self.strings.wired_leds()).enumerate() {
            if self.mask >> (count - 1 - output) & 1 == 0 {
                let shift = (rotation + if self.spread { output } else { 0 }) % leds;
                for side in string.chunks_mut(leds) {
                    side[shift..].copy_from_slice(&self.buffer[..leds - shift]);
                    side[..shift].copy_from_slice(&self.buffer[leds - shift..]);
                }
            }
        }
    }

    fn delay(&mut self, mut count: u8) -> Outcome {
        if count == 0 {
            count = (self.delay_lfsr.0 & 63) as u8;
            self.delay_lfsr.step();
        }
        Outcome { lasts_us: WORD_US + u64::from(count) * DELAY_UNIT_US, ..NO_FRAME }
    }

    fn draw(&mut self, no_repeat: bool) {
        if self.fade.is_midway() {
            return;
        }
        for _ in 0..MAX_DRAWS {
            self.color_lfsr.step();
            if !no_repeat || self.drawn_color() != self.current {
                break;
            }
        }
    }

    fn drawn_color(&self) -> Color12 {
        self.palette[usize::from(self.color_lfsr.0 & 15)]
    }

    fn drawn_place(&mut self) -> usize {
        let drawn = usize::from(self.color_lfsr.0);
        let near = drawn >> 4 & 63;
        if self.strings.leds > SHORT_STRING {
            if !self.fade.is_midway() {
                self.place_lfsr.step_with_tap(MAXIMAL_TAP);
            }
            usize::from(self.place_lfsr.0 & 0x7FF)
        } else if near <= self.strings.leds {
            near
        } else {
            (drawn >> 9) + [0, 0, 16, 8][drawn >> 5 & 3]
        }
    }

    fn write_with_effects(&mut self, count: usize, brightness: u8, color: Color12, level: u8) -> Outcome {
        let brightness = self.fade.level().unwrap_or(brightness);
        self.write(count, brightness, self.rainbow.0.unwrap_or(color), level)
    }

    fn write(&mut self, count: usize, brightness: u8, color: Color12, level: u8) -> Outcome {
        let brightness = match level {
            0 => brightness,
            1 => brightness / 2,
            2 => brightness / 4,
            _ => brightness.saturating_mul(2),
        };
        let shown = color.at(brightness.min(self.strings.brightness_cap));
        for _ in 0..count {
            self.buffer[self.pen] = shown;
            self.pen = (self.pen + 1) % self.strings.leds;
        }
        self.send(self.write_us)
    }

    fn send(&self, lasts_us: u64) -> Outcome {
        if self.holding { NO_FRAME } else { Outcome { lasts_us, sent_after_us: Some(lasts_us) } }
    }
}
