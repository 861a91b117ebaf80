//! The serializer that a chip needs.

use super::dotstar::DotStar;
use super::one_wire::{BitShape, OneWire};
use super::{LANES, Slice};
use crate::blocks::assemble;
use crate::blocks::stream::Sink;
use crate::blocks::time_base::TimeBase;
use crate::board::clock::ClockRate;
use crate::led::chip::{Chip, DOTSTAR_HZ, DotStarChip, LATCH_US, Wire};
use crate::support::error::{Error, Result};
use rust_hdl::prelude::*;

/// Turns a stream of slices into the waveform of any supported LED chip.
///
/// Once a frame has begun, each slice must be valid within 1.25 µs of the transfer before it.
#[derive(LogicBlock)]
pub struct Serializer {
    pub clock: Signal<In, Clock>,
    /// Drops the frame, and takes the lines low.
    pub reset: Signal<In, Bit>,
    /// From a [`TimeBase`].
    pub tick: Signal<In, Bit>,
    /// The strings that are sent the frame. The others hold their picture.
    pub lanes: Signal<In, Bits<LANES>>,
    pub slices: Sink<Slice>,
    /// A frame would begin at once.
    pub idle: Signal<Out, Bit>,
    /// A frame is on the wires.
    pub sending: Signal<Out, Bit>,
    /// To each string's data input.
    pub data: Signal<Out, Bits<LANES>>,
    /// To every string's clock input, for chips that have one.
    pub led_clock: Signal<Out, Bit>,
    // One of these two is empty.
    one_wire: Vec<OneWire>,
    dotstar: Vec<DotStar>,
    shape: Constant<BitShape>,
}

impl Serializer {
    /// For strings of `leds` chips, with their usual timing.
    pub fn for_chip(chip: Chip, leds: usize, rate: ClockRate) -> Result<Self> {
        match chip.wire {
            Wire::OneWire(profile, _) => {
                let shape = BitShape::nearest(profile, rate);
                Ok(Self::one_wire(
                    shape.ok_or_else(|| Error::new("an LED output takes a clock of up to 200 MHz"))?,
                    rate,
                ))
            }
            Wire::Clocked(chip) => Ok(Self::dotstar(chip, leds, rate.cycles(0.5e9 / DOTSTAR_HZ as f64))),
        }
    }

    pub fn one_wire(shape: BitShape, rate: ClockRate) -> Self {
        let latch_ticks = TimeBase::ticks_at_least(rate, LATCH_US.into());
        Self { one_wire: vec![OneWire::new(shape.bit_ends.to_u64(), latch_ticks)], ..Self::empty(shape) }
    }

    /// The LED clock is high for `half_period` cycles and low for as many.
    pub fn dotstar(chip: DotStarChip, leds: usize, half_period: u64) -> Self {
        Self { dotstar: vec![DotStar::new(chip, leds, half_period)], ..Self::empty(BitShape::default()) }
    }

    fn empty(shape: BitShape) -> Self {
        assemble! {
            shape: Constant::new(shape),
            .. clock, reset, tick, lanes, slices, idle, sending, data, led_clock, one_wire, dotstar
        }
    }
}

impl Logic for Serializer {
    #[hdl_gen]
    fn update(&mut self) {
        self.led_clock.next = false;
        for i in 0..self.one_wire.len() {
            self.one_wire[i].clock.next = self.clock.val();
            self.one_wire[i].reset.next = self.reset.val();
            self.one_wire[i].shape.next = self.shape.val();
            self.one_wire[i].latch_step.next = self.tick.val();
            self.one_wire[i].lanes.next = self.lanes.val();
            Sink::<Slice>::link(&mut self.slices, &mut self.one_wire[i].slices);
            self.idle.next = self.one_wire[i].idle.val();
            self.sending.next = self.one_wire[i].sending.val();
            self.data.next = self.one_wire[i].data.val();
        }
        for i in 0..self.dotstar.len() {
            self.dotstar[i].clock.next = self.clock.val();
            self.dotstar[i].reset.next = self.reset.val();
            self.dotstar[i].lanes.next = self.lanes.val();
            Sink::<Slice>::link(&mut self.slices, &mut self.dotstar[i].slices);
            self.idle.next = self.dotstar[i].idle.val();
            self.sending.next = !self.dotstar[i].idle.val();
            self.data.next = self.dotstar[i].data.val();
            self.led_clock.next = self.dotstar[i].led_clock.val();
        }
    }
}
