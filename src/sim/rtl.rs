//! Runs the rust-hdl blocks in Rust, stepped by hand.

use super::bench::Device;
use super::core::Core;
use super::pin_map::{Pin, PinMap, UNLOCKED};
use crate::blocks::glitch_filter::STEADY_CYCLES;
use crate::blocks::time_base::TimeBase;
use crate::board::clock::ClockRate;
use crate::board::ports::Port;
use rust_hdl::prelude::Block;

/// More passes than any of our designs needs for its signals to settle.
const MAX_PASSES: usize = 200;
/// Cycles for a change of input to get through its filter and show as activity.
const INPUT_LATENCY_CYCLES: u64 = STEADY_CYCLES + 8;

/// Updates a block until none of its signals changes, and gives false if they never stop.
pub fn settle(block: &mut (impl Block + ?Sized)) -> bool {
    for _ in 0..MAX_PASSES {
        block.update_all();
        if !block.has_changed() {
            return true;
        }
    }
    false
}

pub struct RtlDevice {
    core: Box<dyn Core>,
    pins: PinMap,
    /// Inputs that rest high, and have no pin.
    tied_high: Vec<&'static str>,
    output_pins: Vec<Pin>,
    /// The outputs that are open-drain lines, and those of them that something else pulls low.
    lines: u64,
    pulled_lines: u64,
    inputs: Option<u64>,
    outputs: u64,
    cycle: u64,
    /// The cycles between ticks, if idle ones may be skipped.
    tick_cycles: Option<u64>,
    /// The cycle by which the latest change of input has reached the logic.
    may_skip_from: u64,
    skipping: bool,
}

impl RtlDevice {
    /// With `skip_idle`, an idle core takes one cycle for each tick. The pins then keep their
    /// timing to within a tick, but not cycle for cycle.
    pub fn new(
        mut core: Box<dyn Core>,
        offered: &[Port],
        pins: &PinMap,
        rate: ClockRate,
        skip_idle: bool,
    ) -> RtlDevice {
        core.connect_all();
        let mut output_pins = Vec::new();
        core.outputs(&mut |name, _| output_pins.push(pins.pin(name.trim_end_matches("_drive_low"))));
        let unwired = offered.iter().filter(|port| port.pull_up && pins.pin(port.name).width == 0);
        RtlDevice {
            core,
            pins: pins.clone(),
            tied_high: unwired.map(|port| port.name).collect(),
            output_pins,
            lines: pins.releases.iter().map(|(name, _)| pins.pin(name).mask()).sum(),
            pulled_lines: 0,
            inputs: None,
            outputs: 0,
            cycle: 0,
            tick_cycles: skip_idle.then(|| TimeBase::tick_cycles(rate)),
            may_skip_from: 0,
            skipping: false,
        }
    }

    fn settle(&mut self) {
        assert!(settle(self.core.as_mut()), "the design has a combinational loop");
    }

    /// Reads the outputs, and gives whether they changed.
    fn sample(&mut self) -> bool {
        let (mut packed, mut pins) = (0, self.output_pins.iter());
        self.core.outputs(&mut |_, value| packed |= pins.next().map_or(0, |pin| value << pin.offset & pin.mask()));
        packed = (packed ^ self.lines) & !self.pulled_lines;
        std::mem::replace(&mut self.outputs, packed) != packed
    }
}

impl Device for RtlDevice {
    fn run(&mut self, inputs: u64, cycles: u64) -> (u64, u64) {
        if self.inputs.replace(inputs) != Some(inputs) {
            self.core.set_clock_ready(UNLOCKED.of(inputs) == 0);
            let pulled = self.pins.releases.iter().filter(|(_, release)| release.of(inputs) == 0);
            self.pulled_lines = pulled.map(|(name, _)| self.pins.pin(name).mask()).sum();
            // A line that the core pulls low itself reads high here, which a core has no use for.
            self.core.set_inputs(&mut |name| match name.strip_suffix("_line_state") {
                Some(line) => self.pins.release(line).of(inputs),
                None => self.pins.pin(name).of(inputs) | u64::from(self.tied_high.contains(&name)),
            });
            self.settle();
            self.may_skip_from = self.cycle + INPUT_LATENCY_CYCLES;
            if self.sample() {
                return (0, self.outputs);
            }
        }
        let (first, end) = (self.cycle, self.cycle + cycles);
        while self.cycle < end {
            let to_tick = self.tick_cycles.map(|period| period - self.cycle % period);
            let skip = to_tick
                .filter(|skip| self.cycle + skip <= end && self.cycle >= self.may_skip_from && self.core.is_idle());
            if std::mem::replace(&mut self.skipping, skip.is_some()) != skip.is_some() {
                self.core.skip_to_tick(skip.is_some());
                self.settle();
            }
            // A clock edge takes one pass to get down each layer of blocks. So the falling edge can
            // follow one pass behind the rising one, and both settle together, in half the time.
            self.core.set_clock(true);
            self.core.update_all();
            self.core.set_clock(false);
            self.settle();
            self.cycle += skip.unwrap_or(1);
            if self.sample() {
                break;
            }
        }
        (self.cycle - first, self.outputs)
    }
}
