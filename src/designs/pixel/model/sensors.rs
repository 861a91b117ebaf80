//! The microphone, the accelerometer, the knob and the `gpio` pins. Their changes are known ahead, each with its cycle.

use super::recorder::Recorder;
use crate::designs::pixel::isa::{Fixed, ONE, Port, SLOW_TICK_CYCLES};
use crate::designs::pixel::layout::inputs::{G_PER_DIGIT, Inputs};
use crate::sim::surroundings::{Surroundings, Turn, edges_per_detent, knob_edges};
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
    /// For each pin: when its level changes, and whether it is then low.
    levels: Vec<Vec<(u64, bool)>>,
}

/// The last of some changes that has happened by a cycle.
fn latest<T: Copy + Default>(changes: &[(u64, T)], cycle: u64) -> T {
    changes[..changes.partition_point(|&(due, _)| due <= cycle)].last().map_or(T::default(), |&(_, value)| value)
}

impl Sensors {
    /// With no `tilt`, no accelerometer is plugged in.
    pub fn new(inputs: &Inputs, hz: f64, surroundings: &Surroundings, tilt: Option<Tilt>) -> Sensors {
        let recorder = inputs.microphone.map(|_| Recorder::new(surroundings.listener(), hz));
        let mut sensors = Sensors { inputs: inputs.clone(), hz, recorder, ..Sensors::default() };
        tilt.into_iter().for_each(|tilt| sensors.tilt(tilt));
        sensors.turn(&surroundings.turns);
        for &pin in &inputs.gpio {
            let own = surroundings.pins.iter().filter(|level| level.pin == pin);
            let mut changes: Vec<(u64, bool)> = own.map(|level| (sensors.cycle(level.at_us), !level.is_high)).collect();
            changes.sort_by_key(|&(cycle, _)| cycle);
            sensors.levels.push(changes);
        }
        sensors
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

    /// The level that two slow ticks in a row last found.
    fn is_low(changes: &[(u64, bool)], cycle: u64) -> bool {
        let found = |tick: u64| tick > 0 && latest(changes, tick * SLOW_TICK_CYCLES);
        (1..=cycle / SLOW_TICK_CYCLES).rev().find(|&tick| found(tick) == found(tick - 1)).is_some_and(found)
    }

    /// 0 for any port that is not one of theirs.
    pub fn read(&mut self, port: Port, index: usize, cycle: u64) -> Fixed {
        let axis = |axis: usize| self.acceleration.map_or(0, |digits| ((digits[axis] << READING_SHIFT) as u16).into());
        match (port, &mut self.recorder) {
            (Port::Knob, _) => latest(&self.detents, cycle).rem_euclid(KNOB_POSITIONS) * ONE,
            (Port::Gpio, _) => {
                self.levels.iter().rev().fold(0, |bits, changes| 2 * bits + Fixed::from(Self::is_low(changes, cycle)))
                    * ONE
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
