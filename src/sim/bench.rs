//! Drives a design's pins in time, whichever engine runs it.

use super::pin_map::{Pin, PinMap};
use super::vcd::PinRecorder;
use crate::board::clock::ClockRate;
use anyhow::Result;
use std::collections::BTreeMap;

/// How long a simulated finger stays on a button.
pub const PRESS_US: u64 = 20_000;

/// A running design. Inputs and outputs are packed as [`PinMap`] says.
pub trait Device {
    /// Applies the inputs, then runs up to `cycles` clock cycles, stopping as soon as an output
    /// changes. Gives the cycles run and the outputs.
    fn run(&mut self, inputs: u64, cycles: u64) -> (u64, u64);
}

pub struct PinBench {
    device: Box<dyn Device>,
    pub pins: PinMap,
    pub rate: ClockRate,
    cycle_ns: f64,
    cycle: u64,
    now_ns: u64,
    inputs: u64,
    outputs: u64,
    /// Input changes to come, by time and then by the order of scheduling.
    changes: BTreeMap<(u64, u64), (Pin, bool)>,
    scheduled: u64,
    pub recorder: Option<PinRecorder>,
}

impl PinBench {
    pub fn new(mut device: Box<dyn Device>, pins: PinMap, rate: ClockRate) -> PinBench {
        let inputs = pins.unconnected_inputs();
        let outputs = device.run(inputs, 0).1;
        let changes = BTreeMap::new();
        PinBench {
            device,
            pins,
            rate,
            cycle_ns: 1e9 / rate.hz(),
            cycle: 0,
            now_ns: 0,
            inputs,
            outputs,
            changes,
            scheduled: 0,
            recorder: None,
        }
    }

    /// Puts a design that has just been powered up in the place of this one. The time and the inputs go on.
    pub fn restart(&mut self, device: Box<dyn Device>) {
        self.device = device;
        self.outputs = self.device.run(self.inputs, 0).1;
    }

    pub fn now_ns(&self) -> u64 {
        self.now_ns
    }

    pub fn output(&self, pin: Pin) -> u64 {
        pin.of(self.outputs)
    }

    pub fn is_high(&self, pin: Pin) -> bool {
        self.output(pin) != 0
    }

    /// Sets an input at a time. One in the past is set before the next clock edge.
    pub fn schedule(&mut self, at_ns: u64, pin: Pin, high: bool) {
        self.scheduled += 1;
        self.changes.insert((at_ns.max(self.now_ns), self.scheduled), (pin, high));
    }

    /// Presses and releases the button on a port.
    pub fn press(&mut self, at_ns: u64, port: &str) {
        self.hold(at_ns, port, PRESS_US);
    }

    /// Keeps the button on a port pressed for a time.
    pub fn hold(&mut self, at_ns: u64, port: &str, lasts_us: u64) {
        let pin = self.pins.pin(port);
        self.schedule(at_ns, pin, false);
        self.schedule(at_ns + 1000 * lasts_us, pin, true);
    }

    /// Sends 8N1 bytes back to back, and gives the time at which the last ends.
    pub fn send_serial(&mut self, at_ns: u64, pin: Pin, baud: f64, bytes: &[u8]) -> u64 {
        let time = |bit: usize| at_ns + (bit as f64 * 1e9 / baud) as u64;
        let levels = bytes.iter().flat_map(|&byte| serial_levels(byte));
        for (bit, high) in levels.enumerate() {
            self.schedule(time(bit), pin, high);
        }
        time(10 * bytes.len())
    }

    /// Runs until an output changes, which gives `true`, or else to `until_ns`.
    pub fn next_change(&mut self, until_ns: u64) -> Result<bool> {
        loop {
            if let Some(recorder) = &mut self.recorder {
                recorder.record(self.now_ns, self.inputs, self.outputs)?;
            }
            let next_ns =
                self.changes.first_key_value().map(|(&(at_ns, _), _)| at_ns).filter(|&at_ns| at_ns <= until_ns);
            let stop_ns = next_ns.unwrap_or(until_ns);
            let mut cycles = ((stop_ns as f64 / self.cycle_ns) as u64).saturating_sub(self.cycle);
            if cycles == 0 {
                self.now_ns = self.now_ns.max(stop_ns);
                let Some((_, (pin, high))) = next_ns.and_then(|_| self.changes.pop_first()) else { return Ok(false) };
                self.inputs = if high { self.inputs | pin.mask() } else { self.inputs & !pin.mask() };
            }
            let before = self.outputs;
            (cycles, self.outputs) = self.device.run(self.inputs, cycles);
            self.cycle += cycles;
            self.now_ns = self.now_ns.max((self.cycle as f64 * self.cycle_ns).round() as u64);
            if self.outputs != before {
                return Ok(true);
            }
        }
    }

    /// Completes the VCD, if one is being written.
    pub fn finish(&mut self) -> Result<()> {
        self.recorder.take().map_or(Ok(()), |recorder| recorder.finish(self.now_ns))
    }
}

/// The ten bits of an 8N1 byte, from its start bit.
pub fn serial_levels(byte: u8) -> impl Iterator<Item = bool> {
    [false].into_iter().chain((0..8).map(move |bit| byte >> bit & 1 == 1)).chain([true])
}
