//! The receiver for an I2S microphone.

#![allow(missing_docs, reason = "rust-hdl's derives make public methods that have none")]

#[cfg(test)]
mod tests;

use super::assemble;
use super::counter::Counter;
use super::fast::{FastSlice, bits_of};
use super::stream::Source;
use crate::board::clock::ClockRate;
use crate::support::error::{Error, Result};
use rust_hdl::prelude::*;

const CLOCKS_PER_FRAME: u32 = 64;
/// The frame rates that all the usual microphones take.
const MIN_FRAME_HZ: u32 = 32_000;
const MAX_FRAME_HZ: u32 = 50_000;

/// The wires of an I2S microphone, as its receiver sees them.
#[derive(LogicInterface, Default)]
#[non_exhaustive]
pub struct I2sWires {
    /// The bit clock.
    pub sck: Signal<Out, Bit>,
    /// The word select.
    pub ws: Signal<Out, Bit>,
    /// The data. It floats between words, and must have no pull-up.
    pub sd: Signal<In, Bit>,
}

/// Clocks an INMP441, an ICS-43434 or an SPH0645 whose L/R pin is tied to ground, and gives its samples.
///
/// A frame is 64 clocks, and the word is in the half where `ws` is low, one clock late. The first two chips change `sd`
/// as the clock falls, and the SPH0645 just after it rises. So `sd` is read at the very end of the clock's low phase.
///
/// ```text
/// sck            -\_/-\_/-\_/-\_ .. _/-\_/-\_
/// ws             -\_____________ .. _________ .. _/---
/// sd             -----< 23>< 22> .. < 0 >----
/// read                  ^   ^        ^
/// samples.valid  _______________ .. _/-------  until it is taken, or the next word begins
/// ```
#[derive(LogicBlock)]
pub struct I2sReceiver {
    /// The system clock.
    pub clock: Signal<In, Clock>,
    /// To the microphone.
    pub wires: I2sWires,
    /// In two's complement. A microphone cannot wait: a sample that is not taken within 39 of its clocks is lost.
    pub samples: Source<Bits<24>>,
    half_period: Counter<16>,
    /// The clock's number within the frame. `ws` is low from 32 on.
    place: Counter<6>,
    sck_reg: DFF<Bit>,
    shift: DFF<Bits<24>>,
    is_full: DFF<Bit>,
    /// Clocks since `ws` last changed.
    in_half: Signal<Local, Bits<5>>,
}

impl I2sReceiver {
    /// Runs as fast as the microphones allow, which is 46,875 samples a second on a clock of 24 MHz.
    pub fn new(rate: ClockRate) -> Result<Self> {
        let hz = Self::sample_hz(rate);
        Error::unless(hz >= f64::from(MIN_FRAME_HZ), || {
            format!("a microphone needs {MIN_FRAME_HZ} samples a second, and this clock gives {hz:.0}")
        })?;
        Ok(assemble! {
            half_period: Counter::new(Self::half_period(rate)),
            place: Counter::new(CLOCKS_PER_FRAME.into()),
            .. clock, wires, samples, sck_reg, shift, is_full, in_half
        })
    }

    /// The sample rate on this clock.
    pub fn sample_hz(rate: ClockRate) -> f64 {
        rate.hz() / (2 * u64::from(CLOCKS_PER_FRAME) * Self::half_period(rate)) as f64
    }

    fn half_period(rate: ClockRate) -> u64 {
        rate.half_period(CLOCKS_PER_FRAME * MAX_FRAME_HZ)
    }
}

impl Logic for I2sReceiver {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, sck_reg, shift, is_full);
        clock!(self, clock, half_period, place);
        self.half_period.step.next = true;
        self.half_period.clear.next = false;
        self.place.step.next = self.half_period.wraps.val() & self.sck_reg.q.val();
        self.place.clear.next = false;
        self.sck_reg.d.next = self.sck_reg.q.val() != self.half_period.wraps.val();
        self.wires.sck.next = self.sck_reg.q.val();
        self.wires.ws.next = !self.place.value.val().get_bit(5);
        self.samples.data.next = self.shift.q.val();
        self.samples.valid.next = self.is_full.q.val();

        self.in_half.next = self.place.value.val().get_bits::<5>(0);
        if self.samples.ready.val() {
            self.is_full.d.next = false;
        }
        // The first clock after `ws` falls carries no data; the word's 24 bits push its bit out of the register.
        if self.half_period.wraps.val() & !self.sck_reg.q.val() & !self.wires.ws.val() & (self.in_half.val() <= 24) {
            self.shift.d.next = bits_of::<24>(self.shift.q.val().index() << 1).replace_bit(0, self.wires.sd.val());
            self.is_full.d.next = self.in_half.val() == 24;
        }
    }
}
