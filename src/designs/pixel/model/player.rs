//! A whole device over time: its shows, its frames, its refreshes and its buttons. Times are in clock cycles.

use super::machine::{Color, Machine, Observer, Stop};
use super::output;
use crate::designs::pixel::content::{Pace, show_bytes};
use crate::designs::pixel::isa::{MEMORY_WORDS, WATCHDOG_CYCLES};
use crate::designs::pixel::settings::Pixel;
use crate::led::color::Rgb;
use crate::sim::stimulus::ButtonId;

/// Reset, and the flash's waking.
const POWER_UP_CYCLES: u64 = 5_800;
const FLASH_BYTE_CYCLES: u64 = 24;
/// The commands of the two reads.
const COMMAND_BYTES: u64 = 8;
/// From a frame's last `Next` until it can be sent.
const PAINTING_CYCLES: u64 = 7;
const BRIGHTNESS_STEPS: u32 = 4;

pub struct Player {
    design: Pixel,
    pace: Pace,
    /// The show that is playing, or about to.
    pub show: usize,
    /// When that is loaded, if it is yet to begin.
    begins: Option<u64>,
    pub machine: Machine,
    /// Why the machine is not running on.
    pub stop: Stop,
    frame_began: u64,
    /// When the show ends, unless the frame is sent first.
    ends: u64,
    pressed: Option<u64>,
    /// When a refresh can begin.
    free: u64,
    front: Vec<Color>,
    /// Of this show.
    pub frames: usize,
    refreshes: usize,
    pub halvings: u32,
    leds: Vec<Rgb>,
    /// The share of the brightness that the current limit left, in the last refresh.
    pub allowed: f32,
}

impl Player {
    /// A device at power-up.
    pub fn new(design: &Pixel) -> Player {
        let mut player = Player {
            design: design.clone(),
            pace: Pace::new(&design.lights, design.rate),
            show: 0,
            begins: None,
            machine: Machine::new(&[], 0, 0),
            stop: Stop::OutOfTime,
            frame_began: 0,
            ends: 0,
            pressed: None,
            free: 0,
            front: Vec::new(),
            frames: 0,
            refreshes: 0,
            halvings: 0,
            leds: vec![Rgb::BLACK; design.lights.count()],
            allowed: 1.0,
        };
        player.load(0, POWER_UP_CYCLES);
        player
    }

    /// After the refresh that [`Player::next_refresh`] last gave, in the order of `index`.
    pub fn leds(&self) -> &[Rgb] {
        &self.leds
    }

    pub fn design(&self) -> &Pixel {
        &self.design
    }

    fn cycle(&self, time_us: u64) -> u64 {
        (time_us as f64 * self.design.rate.hz() / 1e6) as u64
    }

    fn load(&mut self, show: usize, from: u64) {
        self.show = show % self.design.shows.len();
        let bytes = show_bytes(&self.design.shows[self.show].executable) as u64 + COMMAND_BYTES;
        self.begins = Some(from.max(self.free) + MEMORY_WORDS as u64 + bytes * FLASH_BYTE_CYCLES);
        (self.frames, self.refreshes) = (0, 0);
    }

    /// Runs the frame that begins in this cycle.
    fn compute(&mut self, cycle: u64, observer: &mut impl Observer) {
        (self.frame_began, self.ends) = (cycle, cycle + u64::from(WATCHDOG_CYCLES));
        self.stop = self.machine.run(self.ends, observer);
        if let Stop::Halted(_) = self.stop {
            self.ends = self.machine.cycle;
        }
    }

    /// Plays on to the next refresh that begins by `until_us`, and gives the time at which the LEDs have it.
    pub fn next_refresh(&mut self, until_us: u64, observer: &mut impl Observer) -> Option<u64> {
        let until = self.cycle(until_us);
        loop {
            if let Some(begins) = self.begins {
                self.begins.take_if(|_| begins <= until)?;
                let executable = &self.design.shows[self.show].executable;
                self.machine = Machine::new(&executable.words, executable.code_words(), self.leds.len());
                self.machine.cycle += begins;
                self.pressed = self.pressed.map(|pressed| pressed.max(begins));
                self.compute(begins, observer);
            }
            let whole = if self.stop == Stop::FrameDone { self.machine.cycle + PAINTING_CYCLES } else { u64::MAX };
            let at = if self.pace.dither_bits > 0 && self.refreshes > 0 { self.free } else { whole.max(self.free) };
            let ends = self.ends.min(self.pressed.unwrap_or(u64::MAX));
            if at.min(ends) > until {
                return None;
            } else if at <= ends {
                return Some(self.refresh(at, whole <= at, observer));
            }
            self.pressed.take_if(|pressed| *pressed <= ends);
            self.load(self.show + 1, ends);
        }
    }

    fn refresh(&mut self, at: u64, is_new: bool, observer: &mut impl Observer) -> u64 {
        if is_new {
            self.front.clone_from(&self.machine.frame);
            self.frames += 1;
            let resumes = (at + 1).max(self.frame_began + self.pace.frame_cycles);
            self.stop = Stop::OutOfTime;
            if resumes < self.ends {
                self.machine.resume(resumes, resumes - self.frame_began, observer);
                self.compute(resumes, observer);
            }
        }
        (self.free, self.refreshes) = (at + self.pace.refresh_cycles, self.refreshes + 1);
        let brightness = u64::from(self.design.lights.brightness) << 8 >> self.halvings;
        (self.leds, self.allowed) =
            output::refresh(&self.design.lights, &self.pace, &self.front, brightness, self.refreshes);
        ((at + self.pace.sending_cycles) as f64 * 1e6 / self.design.rate.hz()).ceil() as u64
    }

    /// A press at `now_us`, which must be the time that has been played to.
    pub fn press(&mut self, button: ButtonId, now_us: u64) {
        match button {
            ButtonId::Brightness => self.halvings = (self.halvings + 1) % BRIGHTNESS_STEPS,
            ButtonId::Pattern => self.pressed = Some(self.cycle(now_us) + crate::blocks::glitch_filter::STEADY_CYCLES),
        }
    }
}
