//! Splits the sound into four bands, and adds up the magnitude of each.

use crate::blocks::assemble;
use crate::blocks::counter::Counter;
use crate::blocks::fast::{FastSlice, bits_of};
use crate::blocks::stream::Sink;
use crate::designs::pixel::isa::sound::BANDS;
use rust_hdl::prelude::*;

const STEPS: u64 = 9;

/// Four one-pole low-pass filters in a row, on one adder. A band is what its filter takes out.
///
/// Each band makes two passes over a sample, in numbers of 24 bits with 8 of fraction:
///
/// ```text
/// low[j] += (input - low[j]) >> 2 * (j + 1)      input is the sample, or low[j - 1]
/// sum[j] += |input - low[j]| >> 8
///
/// step    0      1        2         3 4 5 6      7                8
///         rest   + input  - low[j]  >> 2 each    + low or sum     store, and clear
/// ```
#[derive(LogicBlock)]
pub struct FilterBank {
    pub clock: Signal<In, Clock>,
    /// In two's complement. Each is taken as its last pass ends, after 72 cycles.
    pub samples: Sink<Bits<16>>,
    /// The sample is the first of a block, so the sums begin anew.
    pub restarts: Signal<In, Bit>,
    /// A pulse as a pass ends, with the whole part of its `result`.
    pub stores: Signal<Out, Bit>,
    pub result: Signal<Out, Bits<16>>,
    /// The band and the kind of that pass, valid with `stores`.
    pub band: Signal<Out, Bits<2>>,
    pub is_sum: Signal<Out, Bit>,
    /// The four filters, and then the four sums. The rest only makes it large enough for a block RAM.
    state: RAM<Bits<24>, 8>,
    step: Counter<4>,
    pass: Counter<1>,
    bands: Counter<2>,
    accumulator: DFF<Bits<24>>,
    band_above: Signal<Local, Bits<2>>,
    subtracts: Signal<Local, Bit>,
    operand: Signal<Local, Bits<24>>,
    quartered: Signal<Local, Bits<24>>,
    shifts: Signal<Local, Bit>,
    adds: Signal<Local, Bit>,
}

impl Default for FilterBank {
    fn default() -> Self {
        assemble! {
            step: Counter::new(STEPS),
            pass: Counter::new(2),
            bands: Counter::new(BANDS as u64),
            .. clock, samples, restarts, stores, result, band, is_sum, state, accumulator, band_above, subtracts, operand,
            quartered, shifts, adds
        }
    }
}

impl Logic for FilterBank {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, accumulator);
        clock!(self, clock, step, pass, bands);
        self.step.step.next = self.samples.valid.val();
        self.pass.step.next = self.step.wraps.val();
        self.bands.step.next = self.pass.wraps.val();
        self.step.clear.next = false;
        self.pass.clear.next = false;
        self.bands.clear.next = false;
        self.samples.ready.next = self.bands.wraps.val();
        self.stores.next = self.step.at_last.val();
        self.result.next = self.accumulator.q.val().get_bits::<16>(8);
        self.band.next = self.bands.value.val();
        self.is_sum.next = self.pass.at_last.val();

        self.state.read_clock.next = self.clock.val();
        self.state.write_clock.next = self.clock.val();
        self.state.write_enable.next = self.stores.val();
        self.state.write_address.next = bit_cast::<8, 2>(self.band.val()).replace_bit(2, self.is_sum.val());
        self.state.write_data.next = self.accumulator.q.val();

        // A word is asked for in the step before the one that uses it.
        self.state.read_address.next = self.state.write_address.val();
        self.band_above.next = self.band.val() - 1;
        self.subtracts.next = false;
        self.shifts.next = false;
        self.adds.next = false;
        self.operand.next = self.state.read_data.val();
        match self.step.value.val().get_bits::<3>(0).index() {
            0 => self.state.read_address.next = bit_cast::<8, 2>(self.band_above.val()),
            1 => {
                self.state.read_address.next = bit_cast::<8, 2>(self.band.val());
                self.adds.next = true;
                if !self.band.val().any() {
                    self.operand.next = bits_of::<24>(self.samples.data.val().index() << 8);
                }
            }
            2 => {
                self.adds.next = true;
                self.subtracts.next = true;
            }
            3 => self.shifts.next = true,
            4 => self.shifts.next = self.is_sum.val() | (self.band.val() >= 1),
            5 => self.shifts.next = self.is_sum.val() | (self.band.val() >= 2),
            6 => self.shifts.next = self.is_sum.val() | (self.band.val() >= 3),
            _ => self.adds.next = !(self.is_sum.val() & self.restarts.val()),
        }

        if self.subtracts.val() {
            self.operand.next = !self.operand.val();
        }
        // For a sum, a negative difference is inverted as it is first shifted, which gives its magnitude less one.
        self.quartered.next = bit_cast::<24, 22>(self.accumulator.q.val().get_bits::<22>(2));
        if self.accumulator.q.val().get_bit(23) {
            self.quartered.next = self.quartered.val() | 0xC0_0000;
            if self.is_sum.val() {
                self.quartered.next = !self.quartered.val();
            }
        }
        if self.shifts.val() {
            self.accumulator.d.next = self.quartered.val();
        } else if self.adds.val() {
            self.accumulator.d.next =
                self.accumulator.q.val() + self.operand.val() + bit_cast::<24, 1>(self.subtracts.val().into());
        }
        if self.stores.val() {
            self.accumulator.d.next = 0.into();
        }
    }
}
