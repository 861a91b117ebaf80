//! A whole device over time: its shows, its frames, its refreshes and its buttons. Times are in clock cycles.

use super::dimmer::{Change, DimmerState};
use super::led_power::LedPower;
use super::machine::{Machine, Observer, Stop};
use super::output::Front;
use super::painter::Color;
use super::sensors::Sensors;
use crate::blocks::glitch_filter::STEADY_CYCLES;
use crate::blocks::hub75::FULL;
use crate::designs::pixel::isa::{SLOW_TICK_CYCLES, WATCHDOG_CYCLES};
use crate::designs::pixel::layout::Lights;
use crate::designs::pixel::layout::pace::{HOLD_SLOW_TICKS, LIMITER_CYCLES, Pace};
use crate::designs::pixel::protocol::{BRIGHTNESS_BYTES, MIN_SHOW_BYTES};
use crate::designs::pixel::settings::Pixel;
use crate::designs::pixel::show::format::{Record, Records};
use crate::led::shown::Shown;
use crate::preview::Light;
use crate::sim::stimulus::ButtonId;
use crate::sim::surroundings::Surroundings;
use crate::sim::tilt::Tilt;
use std::collections::VecDeque;

/// Reset, and the flash waking.
const POWER_UP_CYCLES: u64 = 5_400;
const SERIAL_BITS: u64 = 10;
const FLASH_BYTE_CYCLES: u64 = 24;
const UPLOAD_BYTE_CYCLES: u64 = 9;
/// The end of one read of the flash, and the command of the next.
const SEEKING_CYCLES: u64 = 110;
/// The limiter begins in the cycle after a swap, and the processor can resume in the cycle after it has said that it is done.
const HANDOVER_CYCLES: u64 = 2;

/// With any input, a show begins this many cycles after a multiple of the slow tick's.
const AFTER_TICK_CYCLES: u64 = 2;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Show,
    SoundProgram,
    /// The signpost or the chooser.
    Guide,
}

pub struct Player {
    lights: Lights,
    hz: f64,
    pace: Pace,
    records: Records,
    /// What is playing, or about to.
    record: Record,
    role: Role,
    /// The playlist's present show. An upload may have taken its place.
    pub show: usize,
    /// When the record is loaded, if it is yet to begin.
    begins: Option<u64>,
    pub machine: Machine,
    /// Why the machine is not running on.
    stop: Stop,
    /// Why the latest show that ended by itself did so, or is going to, and at which address.
    pub ending: Option<(Stop, usize)>,
    /// When the show ends, unless the frame is sent first.
    ends: u64,
    /// No code runs after this cycle, as the power is cut.
    pub power_fails: u64,
    /// A resident program puts any other end off until then.
    held_until: u64,
    /// Shows and brightnesses from the serial port, each with the cycle in which it is whole.
    uploads: VecDeque<(u64, Record)>,
    brightnesses: VecDeque<(u64, u8)>,
    brightness: u8,
    /// When a refresh can begin.
    free: u64,
    front: Front,
    /// The dimmer, as the last refresh had it.
    shown_dimmer: DimmerState,
    supply: Option<LedPower>,
    /// Of this show.
    pub frames: usize,
    refreshes: usize,
    leds: Vec<Shown>,
    /// The share of the brightness that the current limit left, in the last refresh.
    pub allowed: f32,
}

impl Player {
    /// A device at power-up, with these in its flash.
    pub fn new(design: &Pixel, records: Records) -> Player {
        let mut machine = Machine::new(design.lights.count());
        if records.sound.is_some() {
            machine = machine.with_microphone();
        }
        machine.ports.painter.white_balance = design.lights.white_balance;
        machine.ports.painter.power = design.lights.power();
        machine.ports.inbox.byte_cycles = SERIAL_BITS * design.rate.cycles(1e9 / f64::from(design.baud));
        machine.ports.flash.layout = design.flash;
        machine.ports.flash.data = design.data.clone();
        machine.ports.flash.log = design.playlist.playback.remember.then(Vec::new);
        machine.ports.next_show = records.sound.as_ref().map_or(records.chooser_address, |&(_, address)| address);
        let mut player = Player {
            lights: design.lights.clone(),
            hz: design.rate.hz(),
            show: records.first_show,
            records,
            record: Record::default(),
            role: Role::Guide,
            held_until: 0,
            power_fails: u64::MAX,
            shown_dimmer: DimmerState::default(),
            supply: design.lights.has_power_switch.then(LedPower::default),
            uploads: VecDeque::new(),
            brightnesses: VecDeque::new(),
            brightness: 0,
            pace: Pace::new(&design.lights, design.rate),
            begins: None,
            machine,
            stop: Stop::OutOfTime,
            ending: None,
            ends: 0,
            free: 0,
            front: Front::default(),
            frames: 0,
            refreshes: 0,
            leds: vec![design.lights.coding().black(); design.lights.count()],
            allowed: 1.0,
        };
        player.surround(&Surroundings::default(), None);
        player.load(Record::signpost(), POWER_UP_CYCLES, FLASH_BYTE_CYCLES);
        player
    }

    /// Gives it what it senses from power-up on. With no `tilt`, no accelerometer is plugged in.
    pub fn surround(&mut self, surroundings: &Surroundings, tilt: Option<Tilt>) {
        self.machine.ports.sensors = Sensors::new(&self.lights.inputs, self.hz, surroundings, tilt);
    }

    /// Whether, by this time, all that it has been sent has been dealt with, and a show is playing.
    pub fn is_settled(&self, time_us: u64) -> bool {
        let inbox = &self.machine.ports.inbox;
        inbox.is_empty()
            && inbox.answered_at < self.cycle(time_us)
            && self.uploads.is_empty()
            && self.role == Role::Show
            && self.frames > 0
    }

    /// After the refresh that [`Player::next_refresh`] last gave, in the order of `index`.
    pub fn leds(&self) -> &[Shown] {
        &self.leds
    }

    /// The frame that this came from, before it was scaled.
    pub fn frame(&self) -> &[Color] {
        self.machine.ports.painter.shown_frame()
    }

    /// The LEDs, with all of a panel's ten bits.
    pub fn light(&self) -> Vec<Light> {
        if !self.keeps_refreshing() {
            return self.leds.iter().map(|led| led.light()).collect();
        }
        self.front
            .panel_levels(self.frame())
            .map(|levels| levels.map(|level| f32::from(level) * 255.0 / f32::from(FULL)))
            .collect()
    }

    pub fn cycle(&self, time_us: u64) -> u64 {
        (time_us as f64 * self.hz / 1e6) as u64
    }

    /// A panel is lit only while it is refreshed, so from its first frame on that never stops.
    fn keeps_refreshing(&self) -> bool {
        self.lights.panel().is_some() && self.front.has_frame
    }

    /// Whether a frame is sent again while there is no new one.
    fn repeats(&self) -> bool {
        self.keeps_refreshing() || self.pace.dither_bits > 0 && self.refreshes > 0
    }

    /// The memory is cleared between the header and the rest.
    fn loading_cycles(&self, record: &Record, byte_cycles: u64) -> u64 {
        SEEKING_CYCLES + record.byte_count() as u64 * byte_cycles + self.machine.show_words() as u64
    }

    fn load(&mut self, record: Record, from: u64, byte_cycles: u64) {
        let mut begins = from.max(self.free).max(self.machine.ports.flash.hand_back());
        if !self.machine.has_runtime {
            let runtime = &self.records.runtime;
            begins += self.loading_cycles(runtime, FLASH_BYTE_CYCLES);
            self.machine.load_runtime(&runtime.words, runtime.code_words);
            if self.keeps_refreshing() {
                begins = self.free + (begins - self.free).next_multiple_of(self.pace.refresh_cycles);
            }
        }
        self.machine.has_runtime = !record.displaces_runtime;
        begins += self.loading_cycles(&record, byte_cycles);
        if self.keeps_refreshing() {
            begins = self.free + (begins - self.free).next_multiple_of(self.pace.refresh_cycles) + 1;
        } else if self.lights.inputs.any() {
            begins = begins.next_multiple_of(SLOW_TICK_CYCLES) + AFTER_TICK_CYCLES;
        }
        (self.record, self.begins, self.frames, self.refreshes) = (record, Some(begins), 0, 0);
    }

    /// Loads what the header of the last record leads to, or its code has chosen.
    fn load_next(&mut self, from: u64) {
        let ports = &mut self.machine.ports;
        ports.dimmer.settle(from);
        ports.ended_by_button = ports.dimmer.settled.asked_for_next.take().is_some();
        let address = std::mem::replace(&mut ports.next_show, self.records.chooser_address);
        let show = self.records.addresses.iter().position(|&known| known == address);
        let sound = self.records.sound.as_ref().filter(|&&(_, own)| own == address);
        let (role, record) = match (show, sound) {
            (Some(show), _) => (Role::Show, &self.records.shows[show]),
            (None, Some((record, _))) => (Role::SoundProgram, record),
            (None, None) => (Role::Guide, &self.records.chooser),
        };
        (self.show, self.role) = (show.unwrap_or(self.show), role);
        self.load(record.clone(), from, FLASH_BYTE_CYCLES);
    }

    /// When an upload ends the show, as far as that is known. One that comes while a show loads waits for that.
    fn uploaded(&self) -> u64 {
        self.uploads.front().map_or(u64::MAX, |&(cycle, _)| cycle.max(self.machine.frame_began.min(self.free)))
    }

    fn interrupted(&self) -> u64 {
        self.pressed().min(self.uploaded()).min(self.power_fails)
    }

    /// When the button ends the show, as far as that is known.
    fn pressed(&self) -> u64 {
        self.machine.ports.dimmer.at(u64::MAX).asked_for_next.unwrap_or(u64::MAX)
    }

    /// Runs the frame that has just begun.
    fn compute(&mut self, observer: &mut impl Observer) {
        self.ends = self.machine.frame_began + u64::from(WATCHDOG_CYCLES);
        loop {
            // The code may switch the lights off, and then a press that was foreseen only lights them.
            let limit = self.ends.min(self.interrupted());
            self.stop = self.machine.run(limit, observer);
            if self.stop != Stop::OutOfTime || self.ends.min(self.interrupted()) <= limit {
                break;
            }
        }
        while self.stop == Stop::OutOfTime
            && self.machine.is_in_resident()
            && self.machine.cycle <= self.ends.min(self.power_fails)
        {
            self.stop = self.machine.run(self.machine.cycle, observer);
            self.held_until = self.machine.cycle;
        }
        if let Stop::Halted(_) = self.stop {
            self.ends = self.machine.cycle;
        }
        if self.stop != Stop::FrameDone && self.machine.cycle >= self.ends && self.role == Role::Show {
            self.ending = Some((self.stop, self.machine.pc));
        }
    }

    fn begin(&mut self, cycle: u64, observer: &mut impl Observer) {
        self.begins = None;
        let load = if self.role == Role::SoundProgram { Machine::load_sound_program } else { Machine::load };
        load(&mut self.machine, &self.record.words, self.record.code_words, cycle);
        if let Some(asked) = &mut self.machine.ports.dimmer.settled.asked_for_next {
            *asked = cycle.max(*asked);
        }
        if self.role == Role::Show { self.compute(observer) } else { self.compute(&mut ()) }
    }

    /// Plays on to the next refresh that begins by `until_us`, and gives the time at which the LEDs have it.
    pub fn next_refresh(&mut self, until_us: u64, observer: &mut impl Observer) -> Option<u64> {
        let until = self.cycle(until_us);
        loop {
            if let Some(begins) = self.begins {
                if self.keeps_refreshing() && self.free < begins {
                    return (self.free <= until).then(|| self.refresh(self.free, false))?;
                } else if begins > until {
                    return None;
                }
                self.machine.ports.dimmer.settle(begins);
                self.begin(begins, observer);
            }
            let whole = if self.stop == Stop::FrameDone { self.machine.ports.painter.idle } else { u64::MAX };
            let at = if self.repeats() { self.free } else { whole.max(self.free) };
            let ends = self.ends.min(self.interrupted().max(self.held_until));
            if at.min(ends) > until {
                return None;
            } else if at <= ends {
                if whole <= at {
                    self.take_frame(at, observer);
                }
                match self.refresh(at, whole <= at) {
                    None => continue,
                    shown_us => return shown_us,
                }
            }
            let is_uploaded = self.uploaded() <= ends.min(self.pressed());
            if let Some((_, record)) = self.uploads.pop_front_if(|_| is_uploaded) {
                self.role = Role::Show;
                self.load(record, ends, UPLOAD_BYTE_CYCLES);
            } else {
                self.load_next(ends);
            }
        }
    }

    /// Swaps the frames as a refresh begins, and runs the next.
    fn take_frame(&mut self, at: u64, observer: &mut impl Observer) {
        self.front.take(&self.pace, &mut self.machine.ports);
        self.frames += 1;
        let resumes = (at + LIMITER_CYCLES + HANDOVER_CYCLES).max(self.machine.frame_began + self.record.frame_cycles);
        self.stop = Stop::OutOfTime;
        if resumes < self.ends {
            self.machine.resume(resumes, observer);
            self.compute(observer);
        }
    }

    /// Gives the time at which the LEDs have it, unless they have no power.
    fn refresh(&mut self, at: u64, is_new_frame: bool) -> Option<u64> {
        (self.free, self.refreshes) = (at + self.pace.refresh_cycles, self.refreshes + 1);
        // A change takes a cycle to reach the limiter.
        self.machine.ports.dimmer.settle(at - 1);
        while let Some((_, level)) = self.brightnesses.pop_front_if(|&mut (cycle, _)| cycle < at) {
            self.brightness = level;
        }
        let chosen = if self.brightness == 0 { self.lights.brightness } else { self.brightness };
        let dimmer = &mut self.machine.ports.dimmer.settled;
        dimmer.is_deferred &= !is_new_frame;
        if !dimmer.is_deferred {
            self.shown_dimmer = *dimmer;
        }
        self.allowed = self.front.limit(chosen, self.shown_dimmer);
        if self.supply.as_mut().is_some_and(|supply| !supply.refresh(self.shown_dimmer.is_off, at + LIMITER_CYCLES)) {
            return None;
        }
        let frame = self.machine.ports.painter.shown_frame();
        self.front.refresh(frame, &self.lights, &self.pace, self.refreshes, &mut self.leds);
        Some(((at + self.pace.sending_cycles) as f64 * 1e6 / self.hz).ceil() as u64)
    }

    /// Takes an undamaged command that ends at a time which has not been played past.
    pub fn command(&mut self, bytes: &[u8], at_us: u64) {
        let cycle = self.cycle(at_us);
        match bytes.len() {
            ..=BRIGHTNESS_BYTES => self.brightnesses.push_back((cycle, bytes[0])),
            MIN_SHOW_BYTES.. => self.uploads.extend(Record::read(bytes).map(|record| (cycle, record))),
            _ => self.machine.ports.inbox.add(cycle, bytes),
        }
    }

    /// A press at a time that has not been played past.
    pub fn press(&mut self, button: ButtonId, at_us: u64, lasts_us: u64) {
        if self.lights.inputs.button_has_rule[button as usize] {
            return self.machine.ports.sensors.press(button, at_us, lasts_us);
        }
        let (down, up) = (self.cycle(at_us) + STEADY_CYCLES, self.cycle(at_us + lasts_us));
        self.machine.ports.dimmer.add(down, Change::Press(button));
        let held = (down / SLOW_TICK_CYCLES + HOLD_SLOW_TICKS) * SLOW_TICK_CYCLES;
        if button == ButtonId::Brightness && held < up {
            self.machine.ports.dimmer.add(held, Change::Held);
        }
    }
}
