//! The serializer that a chip needs.

use super::LANES;
use super::dotstar::DotStar;
use super::one_wire::{BitShape, OneWire};
use crate::blocks::{assemble, constant, time_base::TimeBase};
use crate::board::clock::ClockRate;
use crate::chip::{Chip, LATCH_US, Wire};
use crate::strings::DOTSTAR_HZ;
use rust_hdl::prelude::*;

/// Turns a stream of slices into the waveform of any supported LED chip.
///
/// A slice is one colour bit for each string, most significant bit first. Once a frame has begun,
/// each slice must be valid within 1.25 µs of the transfer before it.
#[derive(LogicBlock)]
pub struct LedOutput {
    /// The system clock.
    pub clock: Signal<In, Clock>,
    /// Drops the frame, and takes the lines low.
    pub reset: Signal<In, Bit>,
    /// From a [`TimeBase`].
    pub tick: Signal<In, Bit>,
    /// The strings that are sent the frame. The others hold their picture.
    pub lanes: Signal<In, Bits<LANES>>,
    /// The stream's data.
    pub slice: Signal<In, Bits<LANES>>,
    /// This slice ends the frame.
    pub last: Signal<In, Bit>,
    /// A slice is on offer.
    pub valid: Signal<In, Bit>,
    /// The slice is taken in this cycle.
    pub ready: Signal<Out, Bit>,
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
    zero_ends: Constant<Bits<8>>,
    one_ends: Constant<Bits<8>>,
    bit_ends: Constant<Bits<8>>,
}

impl LedOutput {
    /// An output for strings of `leds` chips.
    pub(crate) fn new(chip: Chip, leds: usize, rate: ClockRate) -> Self {
        let (mut one_wire, mut dotstar) = (Vec::new(), Vec::new());
        let mut shape = BitShape { zero_ends: 0, one_ends: 0, bit_ends: 0 };
        match chip.wire {
            Wire::OneWire(profile, _) => {
                shape = BitShape::new(profile, rate);
                one_wire.push(OneWire::new(shape.bit_ends, TimeBase::ticks_at_least(rate, LATCH_US.into())));
            }
            Wire::Clocked(_) => dotstar.push(DotStar::new(leds, rate.cycles(0.5e9 / DOTSTAR_HZ as f64))),
        }
        assemble! {
            one_wire: one_wire,
            dotstar: dotstar,
            zero_ends: constant(shape.zero_ends),
            one_ends: constant(shape.one_ends),
            bit_ends: constant(shape.bit_ends),
            .. clock, reset, tick, lanes, slice, last, valid, ready, idle, sending, data, led_clock
        }
    }
}

impl Logic for LedOutput {
    #[hdl_gen]
    fn update(&mut self) {
        self.led_clock.next = false;
        for i in 0..self.one_wire.len() {
            self.one_wire[i].clock.next = self.clock.val();
            self.one_wire[i].reset.next = self.reset.val();
            self.one_wire[i].zero_ends.next = self.zero_ends.val();
            self.one_wire[i].one_ends.next = self.one_ends.val();
            self.one_wire[i].bit_ends.next = self.bit_ends.val();
            self.one_wire[i].latch_step.next = self.tick.val();
            self.one_wire[i].lanes.next = self.lanes.val();
            self.one_wire[i].slice.next = self.slice.val();
            self.one_wire[i].last.next = self.last.val();
            self.one_wire[i].valid.next = self.valid.val();
            self.ready.next = self.one_wire[i].ready.val();
            self.idle.next = self.one_wire[i].idle.val();
            self.sending.next = self.one_wire[i].sending.val();
            self.data.next = self.one_wire[i].data.val();
        }
        for i in 0..self.dotstar.len() {
            self.dotstar[i].clock.next = self.clock.val();
            self.dotstar[i].reset.next = self.reset.val();
            self.dotstar[i].lanes.next = self.lanes.val();
            self.dotstar[i].slice.next = self.slice.val();
            self.dotstar[i].last.next = self.last.val();
            self.dotstar[i].valid.next = self.valid.val();
            self.ready.next = self.dotstar[i].ready.val();
            self.idle.next = self.dotstar[i].idle.val();
            self.sending.next = !self.dotstar[i].idle.val();
            self.data.next = self.dotstar[i].data.val();
            self.led_clock.next = self.dotstar[i].led_clock.val();
        }
    }
}
