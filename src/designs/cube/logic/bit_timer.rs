//! From the host's 10 ns units to clock cycles.

use super::Config;
use crate::blocks::counter::Counter;
use crate::blocks::fast::{FastSlice, bits_of};
use crate::blocks::led::one_wire::BitShape;
use crate::blocks::{assemble, constant};
use crate::board::clock::ClockRate;
use rust_hdl::prelude::*;

/// A bit is never shorter than this many cycles, which is what the reader needs.
const MIN_BIT_CYCLES: u64 = 8;

/// Works out a frame's bit shape, each time to the nearest cycle, with one serial multiplier. It
/// takes 48 cycles from `start`.
///
/// The serializer needs the zero's pulse to be the shorter. If the host asks for the opposite, the
/// two are exchanged and `inverted` tells the reader to invert the data.
#[derive(LogicBlock)]
pub struct BitTimer {
    pub clock: Signal<In, Clock>,
    pub start: Signal<In, Bit>,
    pub frame_config: Signal<In, Config>,
    pub busy: Signal<Out, Bit>,
    pub inverted: Signal<Out, Bit>,
    pub shape: Signal<Out, BitShape>,
    /// Cycle 0 loads a time, 1 to 10 multiply, and 11 keeps the result.
    cycle: Counter<4>,
    /// Which time is being converted: the zero's high time, the one's, the zero's period, the one's.
    time_index: Counter<2>,
    busy_reg: DFF<Bit>,
    multiplier: DFF<Bits<10>>,
    /// The top of the product, which ends as 8.6 bits.
    product: DFF<Bits<14>>,
    short_ends: DFF<Bits<7>>,
    long_ends: DFF<Bits<7>>,
    bit_ends_reg: DFF<Bits<7>>,
    inverted_reg: DFF<Bit>,
    high: Signal<Local, Bits<10>>,
    low: Signal<Local, Bits<10>>,
    sum: Signal<Local, Bits<15>>,
    rounded: Signal<Local, Bits<8>>,
    ends: Signal<Local, Bits<7>>,
    /// Clock cycles per 10 ns, times 65,536.
    scale: Constant<Bits<15>>,
    min_bit_ends: Constant<Bits<7>>,
}

impl BitTimer {
    pub fn new(rate: ClockRate) -> Self {
        assemble! {
            cycle: Counter::new(12),
            time_index: Counter::new(4),
            scale: constant((rate.hz() * 1e-8 * 65_536.0).round() as u64),
            min_bit_ends: constant(MIN_BIT_CYCLES - 1),
            .. clock, start, frame_config, busy, inverted, shape, busy_reg, multiplier, product, short_ends,
            long_ends, bit_ends_reg, inverted_reg, high, low, sum, rounded, ends
        }
    }
}

impl Logic for BitTimer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, busy_reg, multiplier, product, short_ends, long_ends, bit_ends_reg, inverted_reg);
        clock!(self, clock, cycle, time_index);
        self.busy.next = self.busy_reg.q.val();
        self.inverted.next = self.inverted_reg.q.val();
        self.shape.next.zero_ends = bit_cast::<8, 7>(self.short_ends.q.val());
        self.shape.next.one_ends = bit_cast::<8, 7>(self.long_ends.q.val());
        self.shape.next.bit_ends = bit_cast::<8, 7>(self.bit_ends_reg.q.val());
        self.cycle.step.next = self.busy_reg.q.val();
        self.cycle.clear.next = self.start.val();
        self.time_index.step.next = self.cycle.wraps.val();
        self.time_index.clear.next = self.start.val();
        self.busy_reg.d.next = self.start.val() | (self.busy_reg.q.val() & !self.time_index.wraps.val());

        self.high.next = bit_cast::<10, 8>(self.frame_config.val().zero_high);
        self.low.next = bit_cast::<10, 8>(self.frame_config.val().zero_low);
        if self.time_index.value.val().get_bit(0) {
            self.high.next = bit_cast::<10, 8>(self.frame_config.val().one_high);
            self.low.next = bit_cast::<10, 8>(self.frame_config.val().one_low);
        }
        // The host sends each time less one, so a period needs 2 added, and a high time 1.
        self.low.next = self.low.val() + 2;
        if !self.time_index.value.val().get_bit(1) {
            self.low.next = 1.into();
        }
        self.sum.next = bit_cast::<15, 14>(self.product.q.val());
        if self.multiplier.q.val().get_bit(0) {
            self.sum.next = self.sum.val() + self.scale.val();
        }
        self.multiplier.d.next = bits_of::<10>(self.multiplier.q.val().index() >> 1);
        self.product.d.next = self.sum.val().get_bits::<14>(1);
        if !self.cycle.value.val().any() {
            self.multiplier.d.next = self.high.val() + self.low.val();
            self.product.d.next = 0.into();
        }

        // Rounds to the nearest cycle and subtracts one. A pulse lasts at least one cycle.
        self.rounded.next = self.product.q.val().get_bits::<8>(6);
        if !self.product.q.val().get_bit(5) & self.rounded.val().any() {
            self.rounded.next = self.rounded.val() - 1;
        }
        self.ends.next = self.rounded.val().get_bits::<7>(0);
        if self.cycle.wraps.val() {
            match self.time_index.value.val().index() {
                0 => self.short_ends.d.next = self.ends.val(),
                1 => {
                    self.inverted_reg.d.next = self.ends.val() < self.short_ends.q.val();
                    self.long_ends.d.next = self.ends.val();
                    if self.ends.val() < self.short_ends.q.val() {
                        self.long_ends.d.next = self.short_ends.q.val();
                        self.short_ends.d.next = self.ends.val();
                    }
                }
                _ => {
                    if self.ends.val() > self.bit_ends_reg.q.val() {
                        self.bit_ends_reg.d.next = self.ends.val();
                    }
                }
            }
        }
        // A bit is a cycle longer than its longer pulse at least; the two periods can only lengthen it.
        if (self.time_index.value.val() == 2) & !self.cycle.value.val().any() {
            self.bit_ends_reg.d.next = self.long_ends.q.val() + 1;
            if self.long_ends.q.val() < self.min_bit_ends.val() {
                self.bit_ends_reg.d.next = self.min_bit_ends.val();
            }
        }
    }
}
