//! A whole device over time: its shows, its frames, its refreshes and its buttons. Times are in clock cycles.

use super::machine::{Color, Machine, Observer, Stop};
use super::output::Front;
use crate::blocks::hub75::FULL;
use crate::designs::pixel::isa::{MEMORY_WORDS, WATCHDOG_CYCLES};
use crate::designs::pixel::layout::Lights;
use crate::designs::pixel::layout::pace::{LIMITER_CYCLES, Pace};
use crate::designs::pixel::settings::Pixel;
use crate::designs::pixel::show::format::{self, Record};
use crate::designs::pixel::show::{Show, records};
use crate::led::color::Rgb;
use crate::preview::Light;
use crate::sim::stimulus::ButtonId;
use std::sync::Arc;

/// Reset. The flash wakes while the memory is cleared.
const POWER_UP_CYCLES: u64 = 3_800;
const FLASH_BYTE_CYCLES: u64 = 24;
const UPLOAD_BYTE_CYCLES: u64 = 9;
/// The end of one read of the flash, and the command of the next.
const SEEKING_CYCLES: u64 = 110;
/// From a frame's last `Next` until it can be sent.
const PAINTING_CYCLES: u64 = 9;
/// The limiter begins in the cycle after a swap, and the processor can resume in the cycle after it has said that it is done.
const HANDOVER_CYCLES: u64 = 2;
const BRIGHTNESS_STEPS: u32 = 4;

pub struct Player {
    lights: Lights,
    hz: f64,
    pace: Pace,
    pub shows: Vec<Show>,
    fade_ms: u32,
    data: Arc<[u8]>,
    /// Of the show that is playing, or about to.
    record: Record,
    /// The playlist's present show. An upload may have taken its place.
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
    /// A show that has arrived over the serial port, and when.
    uploaded: Option<(u64, Record)>,
    brightness: u8,
    /// When a refresh can begin.
    free: u64,
    front: Front,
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
    pub fn new(design: &Pixel, shows: Vec<Show>) -> Player {
        let mut player = Player {
            lights: design.lights.clone(),
            hz: design.rate.hz(),
            shows,
            fade_ms: design.playlist.fade_ms,
            data: design.data.clone(),
            record: Record::default(),
            uploaded: None,
            brightness: 0,
            pace: Pace::new(&design.lights, design.rate),
            show: 0,
            begins: None,
            machine: Machine::new(&[], 0, 0),
            stop: Stop::OutOfTime,
            frame_began: 0,
            ends: 0,
            pressed: None,
            free: 0,
            front: Front::default(),
            frames: 0,
            refreshes: 0,
            halvings: 0,
            leds: vec![Rgb::BLACK; design.lights.count()],
            allowed: 1.0,
        };
        player.load(Record::signpost(), POWER_UP_CYCLES, FLASH_BYTE_CYCLES);
        player.load(player.shows[0].record(player.fade_ms, false), player.begins.unwrap_or(0), FLASH_BYTE_CYCLES);
        player
    }

    /// After the refresh that [`Player::next_refresh`] last gave, in the order of `index`.
    pub fn leds(&self) -> &[Rgb] {
        &self.leds
    }

    /// The frame that this came from, before it was scaled.
    pub fn frame(&self) -> &[Color] {
        &self.front.colors
    }

    /// The LEDs, with all of a panel's ten bits.
    pub fn light(&self) -> Vec<Light> {
        if self.lights.panel().is_none() || self.refreshes == 0 {
            return self.leds.iter().map(|led| led.0.map(f32::from)).collect();
        }
        self.front.panel_levels().map(|levels| levels.map(|level| f32::from(level) * 255.0 / f32::from(FULL))).collect()
    }

    fn cycle(&self, time_us: u64) -> u64 {
        (time_us as f64 * self.hz / 1e6) as u64
    }

    fn load(&mut self, record: Record, from: u64, byte_cycles: u64) {
        let reading = SEEKING_CYCLES + record.byte_count() as u64 * byte_cycles;
        self.begins = Some(from.max(self.free) + MEMORY_WORDS as u64 + reading);
        (self.record, self.frames, self.refreshes) = (record, 0, 0);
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
                if begins > until {
                    return None;
                }
                self.begins = None;
                let mut machine = Machine::new(&self.record.words, self.record.code_words, self.leds.len());
                machine.inherit(&self.machine);
                machine.ports.data = self.data.clone();
                self.machine = machine;
                self.machine.cycle += begins;
                self.pressed = self.pressed.map(|pressed| pressed.max(begins));
                self.compute(begins, observer);
            }
            let whole = if self.stop == Stop::FrameDone { self.machine.cycle + PAINTING_CYCLES } else { u64::MAX };
            let at = if self.repeats() && self.refreshes > 0 { self.free } else { whole.max(self.free) };
            let uploaded =
                self.uploaded.as_ref().map_or(u64::MAX, |(cycle, _)| self.frame_began.min(self.free).max(*cycle));
            let ends = self.ends.min(self.pressed.unwrap_or(u64::MAX)).min(uploaded);
            if at.min(ends) > until {
                return None;
            } else if at <= ends {
                return Some(self.refresh(at, whole <= at, observer));
            }
            if let Some((_, record)) = self.uploaded.take_if(|_| uploaded <= ends) {
                self.load(record, ends, UPLOAD_BYTE_CYCLES);
            } else {
                self.pressed.take_if(|pressed| *pressed <= ends);
                self.show = self.chosen_show().unwrap_or((self.show + 1) % self.shows.len());
                self.load(self.shows[self.show].record(self.fade_ms, true), ends, FLASH_BYTE_CYCLES);
            }
        }
    }

    /// The show whose address the code has given to the port, if it has.
    fn chosen_show(&self) -> Option<usize> {
        let address = self.machine.ports.next_show?;
        let addresses = format::addresses(self.data.len(), &records(&self.shows, self.fade_ms));
        addresses.iter().position(|&known| known == address).map(|record| record % self.shows.len())
    }

    /// Whether a frame is sent again while there is no new one.
    fn repeats(&self) -> bool {
        self.pace.dither_bits > 0 || self.lights.panel().is_some()
    }

    fn refresh(&mut self, at: u64, is_new: bool, observer: &mut impl Observer) -> u64 {
        if is_new {
            self.front.take(&self.lights, &self.pace, &self.machine.frame, &self.machine.ports);
            self.machine.ports.gain = self.front.gain;
            self.frames += 1;
            let resumes = (at + LIMITER_CYCLES + HANDOVER_CYCLES).max(self.frame_began + self.record.frame_cycles);
            self.stop = Stop::OutOfTime;
            if resumes < self.ends {
                self.machine.resume(resumes, resumes - self.frame_began, observer);
                self.compute(resumes, observer);
            }
        }
        (self.free, self.refreshes) = (at + self.pace.refresh_cycles, self.refreshes + 1);
        let chosen = if self.brightness == 0 { self.lights.brightness } else { self.brightness };
        self.allowed = self.front.limit(chosen, self.halvings);
        self.front.refresh(&self.lights, &self.pace, self.refreshes, &mut self.leds);
        ((at + self.pace.sending_cycles) as f64 * 1e6 / self.hz).ceil() as u64
    }

    /// Takes a sound command that ends at `now_us`, which must be the time that has been played to.
    pub fn command(&mut self, bytes: &[u8], now_us: u64) {
        match Record::read(bytes) {
            Some(record) => self.uploaded = Some((self.cycle(now_us), record)),
            None => self.brightness = bytes[0],
        }
    }

    /// A press at `now_us`, which must be the time that has been played to.
    pub fn press(&mut self, button: ButtonId, now_us: u64) {
        match button {
            ButtonId::Brightness => self.halvings = (self.halvings + 1) % BRIGHTNESS_STEPS,
            ButtonId::Pattern => self.pressed = Some(self.cycle(now_us) + crate::blocks::glitch_filter::STEADY_CYCLES),
        }
    }
}
