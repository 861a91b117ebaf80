//! The serializer for WS2812 and its kin.

use super::LANES;
use crate::blocks::{assemble, counter::Counter, mask};
use crate::board::clock::ClockRate;
use crate::chip::{BIT_NS, Profile};
use rust_hdl::prelude::*;

/// The shape of a bit, as the last clock cycle (counted from 0) of each of its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BitShape {
    pub zero_ends: u64,
    pub one_ends: u64,
    pub bit_ends: u64,
}

impl BitShape {
    pub fn new(profile: Profile, rate: ClockRate) -> BitShape {
        let ends = |nanoseconds: u32| rate.cycles(f64::from(nanoseconds)) - 1;
        BitShape { zero_ends: ends(profile.zero_high_ns), one_ends: ends(profile.one_high_ns), bit_ends: ends(BIT_NS) }
    }
}

/// Sends each slice as one pulse on every enabled lane, and keeps the lines low for a latch time
/// before each frame, the first included.
///
/// It never stalls inside a frame, because LEDs would take that for a latch. So the source must
/// have each slice valid within one bit time of the transfer before it. The timing inputs need
/// `zero_ends <= one_ends < bit_ends`, and may change only between frames.
#[derive(LogicBlock)]
pub struct OneWire {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub zero_ends: Signal<In, Bits<8>>,
    pub one_ends: Signal<In, Bits<8>>,
    pub bit_ends: Signal<In, Bits<8>>,
    /// The enable that the latch time is counted in.
    pub latch_step: Signal<In, Bit>,
    /// The lanes that get a pulse, read as each bit begins. The others stay low.
    pub lanes: Signal<In, Bits<LANES>>,
    pub slice: Signal<In, Bits<LANES>>,
    pub last: Signal<In, Bit>,
    pub valid: Signal<In, Bit>,
    pub ready: Signal<Out, Bit>,
    /// The latch time is over: a frame would begin at once.
    pub idle: Signal<Out, Bit>,
    pub sending: Signal<Out, Bit>,
    pub data: Signal<Out, Bits<LANES>>,
    line: DFF<Bits<LANES>>,
    in_frame: DFF<Bit>,
    in_last_bit: DFF<Bit>,
    phase: DFF<Bits<8>>,
    rested: DFF<Bit>,
    latch: Counter<20>,
    phase_used: Constant<Bits<8>>,
}

impl OneWire {
    /// `longest_bit` bounds `bit_ends`. The latch lasts `latch_steps` pulses of `latch_step`.
    pub fn new(longest_bit: u64, latch_steps: u64) -> Self {
        assemble! {
            latch: Counter::new(latch_steps),
            phase_used: mask(longest_bit),
            .. clock, reset, zero_ends, one_ends, bit_ends, latch_step, lanes, slice, last, valid,
            ready, idle, sending, data, line, in_frame, in_last_bit, phase, rested
        }
    }
}

impl Logic for OneWire {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, line, in_frame, in_last_bit, phase, rested);
        clock!(self, clock, latch);
        self.data.next = self.line.q.val();
        self.idle.next = self.rested.q.val();
        self.sending.next = self.in_frame.q.val();
        self.latch.step.next = self.latch_step.val();
        self.latch.clear.next = self.in_frame.q.val() | self.reset.val();
        self.ready.next = self.in_frame.q.val() & (self.phase.q.val() == self.zero_ends.val());
        self.phase.d.next = 0.into();
        if self.in_frame.q.val() {
            self.phase.d.next = (self.phase.q.val() + 1) & self.phase_used.val();
            if self.ready.val() {
                self.line.d.next = self.line.q.val() & self.slice.val();
                self.in_last_bit.d.next = self.last.val();
            }
            if self.phase.q.val() == self.one_ends.val() {
                self.line.d.next = 0.into();
            }
            if self.phase.q.val() == self.bit_ends.val() {
                self.phase.d.next = 0.into();
                if self.in_last_bit.q.val() {
                    self.in_frame.d.next = false;
                } else {
                    self.line.d.next = self.lanes.val();
                }
            }
        } else if self.rested.q.val() & self.valid.val() {
            self.line.d.next = self.lanes.val();
            self.in_frame.d.next = true;
            self.rested.d.next = false;
        } else if self.latch.wraps.val() {
            self.rested.d.next = true;
        }
        if self.reset.val() {
            self.line.d.next = 0.into();
            self.in_frame.d.next = false;
            self.rested.d.next = false;
        }
    }
}
