//! From the host's 10 ns units to clock cycles.

use super::Config;
use crate::blocks::counter::Counter;
use crate::blocks::fast::{FastSlice, bits_of};
use crate::blocks::led::one_wire::BitShape;
use crate::blocks::{assemble, constant};
use crate::board::clock::ClockRate;
use rust_hdl::prelude::*;

/// A bit is never shorter than this many cycles, which is what the reader needs.
const SHORTEST_BIT: u64 = 8;

/// Works out a frame's bit shape, each time to the nearest cycle, with one serial multiplier. It
/// takes 48 cycles from `start`.
///
/// The serializer needs the zero's pulse to be the shorter. If the host asks for the opposite, the
/// two are exchanged and `inverted` tells the reader to invert the data.
#[derive(LogicBlock)]
pub struct BitTimer {
    pub clock: Signal<In, Clock>,
    pub start: Signal<In, Bit>,
    pub settings: Signal<In, Config>,
    pub busy: Signal<Out, Bit>,
    pub inverted: Signal<Out, Bit>,
    pub shape: Signal<Out, BitShape>,
    /// Cycle 0 loads a time, 1 to 10 multiply, and 11 keeps the result.
    step: Counter<4>,
    /// The zero's high time, the one's, the zero's period, the one's.
    item: Counter<2>,
    working: DFF<Bit>,
    units: DFF<Bits<10>>,
    /// The top of the product, which ends as 8.6 bits.
    product: DFF<Bits<14>>,
    short: DFF<Bits<7>>,
    long: DFF<Bits<7>>,
    period: DFF<Bits<7>>,
    exchanged: DFF<Bit>,
    high: Signal<Local, Bits<10>>,
    low: Signal<Local, Bits<10>>,
    sum: Signal<Local, Bits<15>>,
    rounded: Signal<Local, Bits<8>>,
    ends: Signal<Local, Bits<7>>,
    /// Cycles in 10 ns, times 65,536.
    scale: Constant<Bits<15>>,
    shortest: Constant<Bits<7>>,
}

impl BitTimer {
    pub fn new(rate: ClockRate) -> Self {
        assemble! {
            step: Counter::new(12),
            item: Counter::new(4),
            scale: constant((rate.hz() * 1e-8 * 65_536.0).round() as u64),
            shortest: constant(SHORTEST_BIT - 1),
            .. clock, start, settings, busy, inverted, shape, working, units, product, short,
            long, period, exchanged, high, low, sum, rounded, ends
        }
    }
}

impl Logic for BitTimer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, working, units, product, short, long, period, exchanged);
        clock!(self, clock, step, item);
        self.busy.next = self.working.q.val();
        self.inverted.next = self.exchanged.q.val();
        self.shape.next.zero_ends = bit_cast::<8, 7>(self.short.q.val());
        self.shape.next.one_ends = bit_cast::<8, 7>(self.long.q.val());
        self.shape.next.bit_ends = bit_cast::<8, 7>(self.period.q.val());
        self.step.step.next = self.working.q.val();
        self.step.clear.next = self.start.val();
        self.item.step.next = self.step.wraps.val();
        self.item.clear.next = self.start.val();
        self.working.d.next = self.start.val() | (self.working.q.val() & !self.item.wraps.val());

        self.high.next = bit_cast::<10, 8>(self.settings.val().zero_high);
        self.low.next = bit_cast::<10, 8>(self.settings.val().zero_low);
        if self.item.value.val().get_bit(0) {
            self.high.next = bit_cast::<10, 8>(self.settings.val().one_high);
            self.low.next = bit_cast::<10, 8>(self.settings.val().one_low);
        }
        // Each byte is one less than its value: a period has two to make up, and a high time one.
        self.low.next = self.low.val() + 2;
        if !self.item.value.val().get_bit(1) {
            self.low.next = 1.into();
        }
        self.sum.next = bit_cast::<15, 14>(self.product.q.val());
        if self.units.q.val().get_bit(0) {
            self.sum.next = self.sum.val() + self.scale.val();
        }
        self.units.d.next = bits_of::<10>(self.units.q.val().index() >> 1);
        self.product.d.next = self.sum.val().get_bits::<14>(1);
        if !self.step.value.val().any() {
            self.units.d.next = self.high.val() + self.low.val();
            self.product.d.next = 0.into();
        }

        // To the nearest cycle, less one; and no pulse is under a cycle.
        self.rounded.next = self.product.q.val().get_bits::<8>(6);
        if !self.product.q.val().get_bit(5) & self.rounded.val().any() {
            self.rounded.next = self.rounded.val() - 1;
        }
        self.ends.next = self.rounded.val().get_bits::<7>(0);
        if self.step.wraps.val() {
            match self.item.value.val().index() {
                0 => self.short.d.next = self.ends.val(),
                1 => {
                    self.exchanged.d.next = self.ends.val() < self.short.q.val();
                    self.long.d.next = self.ends.val();
                    if self.ends.val() < self.short.q.val() {
                        self.long.d.next = self.short.q.val();
                        self.short.d.next = self.ends.val();
                    }
                }
                _ => {
                    if self.ends.val() > self.period.q.val() {
                        self.period.d.next = self.ends.val();
                    }
                }
            }
        }
        // The period starts from the least that will do.
        if (self.item.value.val() == 2) & !self.step.value.val().any() {
            self.period.d.next = self.long.q.val() + 1;
            if self.long.q.val() < self.shortest.val() {
                self.period.d.next = self.shortest.val();
            }
        }
    }
}
