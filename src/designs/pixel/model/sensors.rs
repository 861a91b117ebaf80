//! The microphone, the accelerometer, the knob, the contacts, a remote and the real-time clock. Their changes are known ahead, each with its cycle.

use super::events::Events;
use super::recorder::Recorder;
use crate::designs::pixel::isa::{Fixed, ONE, Port};
use crate::designs::pixel::layout::inputs::{G_PER_DIGIT, Inputs, MAX_GPIO_PINS};
use crate::sim::parts::ds3231::Ds3231;
use crate::sim::parts::remote::Key;
use crate::sim::stimulus::ButtonId;
use crate::sim::surroundings::{PinLevel, Surroundings, Turn, edges_per_detent, knob_edges};
use crate::sim::tilt::{Tilt, sensor_reading};

const KNOB_POSITIONS: i32 = 256;
/// A reading has 12 bits, at the top of a fraction.
const READING_SHIFT: u32 = 4;

#[derive(Clone, Default)]
pub struct Sensors {
    inputs: Inputs,
    hz: f64,
    recorder: Option<Recorder>,
    /// In digits, if a sensor is plugged in.
    acceleration: Option<[i16; 3]>,
    /// When the knob comes to rest, and its position from then on.
    detents: Vec<(u64, i32)>,
    events: Events,
    /// The real-time clock, if one is plugged in, and the time of its own at power-up.
    pub rtc: Option<Ds3231>,
    pub power_up_ns: u64,
    pulls_sda: bool,
}

/// The last of some changes that has happened by a cycle.
fn latest<T: Copy + Default>(changes: &[(u64, T)], cycle: u64) -> T {
    changes[..changes.partition_point(|&(due, _)| due <= cycle)].last().map_or(T::default(), |&(_, value)| value)
}

impl Sensors {
    /// With no `tilt`, no accelerometer is plugged in.
    pub fn new(inputs: &Inputs, hz: f64, surroundings: &Surroundings, tilt: Option<Tilt>) -> Sensors {
        let recorder = inputs.microphone.map(|_| Recorder::new(surroundings.listener(), hz));
        let mut sensors = Sensors {
            inputs: inputs.clone(),
            hz,
            recorder,
            events: Events::new(inputs.watched_contacts()),
            ..Sensors::default()
        };
        tilt.into_iter().for_each(|tilt| sensors.tilt(tilt));
        sensors.turn(&surroundings.turns);
        let mut levels = surroundings.pins.clone();
        levels.sort_by_key(|level| level.at_us);
        levels.into_iter().for_each(|level| sensors.set_pin(level));
        surroundings.keys.iter().for_each(|key| sensors.press_key(key));
        sensors
    }

    pub fn set_pin(&mut self, level: PinLevel) {
        if let Some(contact) = self.inputs.gpio.iter().position(|&pin| pin == level.pin) {
            self.events.set_contact(contact, !level.is_high, self.cycle(level.at_us));
        }
    }

    /// For a button that has a rule.
    pub fn press(&mut self, button: ButtonId, at_us: u64, lasts_us: u64) {
        let (contact, down) = (MAX_GPIO_PINS + button as usize, self.cycle(at_us).max(self.events.now()));
        self.events.set_contact(contact, true, down);
        self.events.set_contact(contact, false, down + self.cycle(lasts_us));
    }

    pub fn press_key(&mut self, key: &Key) {
        let hz = self.hz;
        if self.inputs.has_remote {
            self.events.press_key(key, |time_us| (time_us as f64 * hz / 1e6) as u64);
        }
    }

    /// What code writes to [`Port::I2c`].
    pub fn pull_lines(&mut self, pulls: u32, cycle: u64) {
        self.pulls_sda = pulls & 2 != 0;
        if let Some(rtc) = &mut self.rtc {
            // A breach of the protocol is for the engines that have pins to report.
            _ = rtc.exchange(self.power_up_ns + (cycle as f64 * 1e9 / self.hz) as u64, pulls & 1 == 0, !self.pulls_sda);
        }
    }

    fn cycle(&self, time_us: u64) -> u64 {
        (time_us as f64 * self.hz / 1e6) as u64
    }

    pub fn tilt(&mut self, tilt: Tilt) {
        let reading = self.inputs.accelerometer.map(|sensor| sensor_reading(tilt, sensor.right_axis, sensor.up_axis));
        self.acceleration = reading.map(|reading| reading.map(|g| (g / G_PER_DIGIT).round() as i16));
    }

    /// These follow the turns that it knows of.
    pub fn turn(&mut self, turns: &[Turn]) {
        let is_half_step = self.inputs.is_knob_half_step;
        for edges in knob_edges(turns, is_half_step)
            .chunks(edges_per_detent(is_half_step) as usize)
            .filter(|_| self.inputs.knob.is_some())
        {
            let ((at_us, step), (cycle, position)) =
                (edges[edges.len() - 1], self.detents.last().copied().unwrap_or_default());
            self.detents.push((self.cycle(at_us).max(cycle), position + step));
        }
    }

    /// 0 for any port that is not one of theirs.
    pub fn read(&mut self, port: Port, index: usize, cycle: u64) -> Fixed {
        let axis = |axis: usize| self.acceleration.map_or(0, |digits| ((digits[axis] << READING_SHIFT) as u16).into());
        match (port, &mut self.recorder) {
            (Port::Knob, _) => latest(&self.detents, cycle).rem_euclid(KNOB_POSITIONS) * ONE,
            (Port::Gpio, _) => (self.events.low_contacts(cycle) % (1 << MAX_GPIO_PINS)) as Fixed * ONE,
            (Port::EventCount, _) => self.events.count(cycle) as Fixed * ONE,
            (Port::Events, _) => self.events.word(index) as Fixed,
            (Port::I2c, _) if self.inputs.has_rtc => {
                Fixed::from(!self.pulls_sda && !self.rtc.as_ref().is_some_and(Ds3231::pulls_sda)) * ONE
            }
            (Port::AccelerationX, _) => axis(0),
            (Port::AccelerationY, _) => axis(1),
            (Port::AccelerationZ, _) => axis(2),
            (Port::HasAccelerometer, _) => Fixed::from(self.acceleration.is_some()) * ONE,
            (Port::SoundClock, Some(recorder)) => recorder.record_until(cycle).clock(),
            (Port::Samples, Some(recorder)) => recorder.record_until(cycle).sample(index),
            (Port::SoundHistory, Some(recorder)) => recorder.record_until(cycle).history(index),
            _ => 0,
        }
    }
}
