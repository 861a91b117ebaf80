//! Drives a design's pins in time, whichever engine runs it.

use super::vcd::PinRecorder;
use crate::designs::ports::{CLOCK, Pinout, Port};
use anyhow::Result;
use std::collections::BTreeMap;

/// A running design. Inputs and outputs are packed as [`Wiring`] says.
pub trait Device {
    /// Applies the inputs, then runs up to `cycles` clock cycles, stopping as soon as an output
    /// changes. Gives the cycles run and the outputs.
    fn run(&mut self, inputs: u64, cycles: u64) -> (u64, u64);
}

/// A port's place among the packed inputs or outputs. A port that is absent has no bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Pin {
    pub offset: usize,
    pub width: usize,
}

impl Pin {
    pub fn mask(self) -> u64 {
        ((1 << self.width) - 1) << self.offset
    }

    pub fn of(self, packed: u64) -> u64 {
        (packed & self.mask()) >> self.offset
    }
}

#[derive(Clone, Debug)]
pub struct Wiring {
    pub ports: Vec<(Port, Pin)>,
    pub has_clock_port: bool,
}

impl Wiring {
    pub fn new(pinout: &Pinout) -> Wiring {
        let mut used = [0; 2];
        let place = |port: &Port| {
            let used = &mut used[usize::from(port.is_input)];
            *used += port.width;
            (*port, Pin { offset: *used - port.width, width: port.width })
        };
        Wiring {
            ports: pinout.ports().filter(|port| **port != CLOCK).map(place).collect(),
            has_clock_port: pinout.has(CLOCK.name),
        }
    }

    pub fn pin(&self, name: &str) -> Pin {
        self.ports.iter().find(|(port, _)| port.name == name).map_or(Pin::default(), |&(_, pin)| pin)
    }

    /// The inputs with nothing connected.
    pub fn resting(&self) -> u64 {
        self.ports.iter().filter(|(port, _)| port.pull_up).map(|(_, pin)| pin.mask()).sum()
    }
}

pub struct Bench {
    device: Box<dyn Device>,
    pub wiring: Wiring,
    cycle_ns: f64,
    cycle: u64,
    now_ns: u64,
    inputs: u64,
    outputs: u64,
    /// By time, then by the order of scheduling.
    changes: BTreeMap<(u64, u64), (Pin, bool)>,
    scheduled: u64,
    pub recorder: Option<PinRecorder>,
}

impl Bench {
    pub fn new(mut device: Box<dyn Device>, wiring: Wiring, clock_hz: f64) -> Bench {
        let inputs = wiring.resting();
        let outputs = device.run(inputs, 0).1;
        let changes = BTreeMap::new();
        Bench {
            device,
            wiring,
            cycle_ns: 1e9 / clock_hz,
            cycle: 0,
            now_ns: 0,
            inputs,
            outputs,
            changes,
            scheduled: 0,
            recorder: None,
        }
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

    /// Presses and lets go the button on a port.
    pub fn press(&mut self, at_ns: u64, port: &str) {
        let pin = self.wiring.pin(port);
        self.schedule(at_ns, pin, false);
        self.schedule(at_ns + 1000 * super::PRESS_US, pin, true);
    }

    /// Sends 8N1 bytes back to back, and gives the time at which the last ends.
    pub fn send_serial(&mut self, at_ns: u64, pin: Pin, baud: f64, bytes: &[u8]) -> u64 {
        let time = |bit: usize| at_ns + (bit as f64 * 1e9 / baud) as u64;
        let levels =
            bytes.iter().flat_map(|&byte| (0..10).map(move |bit| (u16::from(byte) << 1 | 0x200) >> bit & 1 == 1));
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
