//! The serializer for WS2812 and its kin.

use super::{LANES, Slice};
use crate::blocks::counter::Counter;
use crate::blocks::stream::Sink;
use crate::blocks::{assemble, mask};
use crate::board::clock::ClockRate;
use crate::led::chip::{BIT_NS, Limits, Profile};
use rust_hdl::prelude::*;

/// The shape of a bit, as the last clock cycle (counted from 0) of each of its parts.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct BitShape {
    pub zero_ends: Bits<8>,
    pub one_ends: Bits<8>,
    pub bit_ends: Bits<8>,
}

impl BitShape {
    /// From the cycles that a zero is high, that a one is high, and that a bit lasts. `None` if they do not fit.
    fn of_cycles(cycles: [u64; 3]) -> Option<BitShape> {
        let [zero_ends, one_ends, bit_ends] = cycles.map(|count| u8::try_from(count.checked_sub(1)?).ok());
        Some(BitShape { zero_ends: zero_ends?.to_bits(), one_ends: one_ends?.to_bits(), bit_ends: bit_ends?.to_bits() })
    }

    fn nearest_cycles(profile: Profile, rate: ClockRate) -> [u64; 3] {
        [profile.zero_high_ns, profile.one_high_ns, BIT_NS].map(|nanoseconds| rate.cycles(nanoseconds.into()))
    }

    /// Each time to the nearest cycle. `None` if the clock is too fast to count them in eight bits.
    pub fn nearest(profile: Profile, rate: ClockRate) -> Option<BitShape> {
        Self::of_cycles(Self::nearest_cycles(profile, rate))
    }

    /// The nearest shape that keeps to a datasheet, if this clock can make one.
    pub fn within(limits: Limits, profile: Profile, rate: ClockRate) -> Option<BitShape> {
        const NUDGES: [i64; 5] = [0, -1, 1, -2, 2];
        let [zero, one, bit] =
            Self::nearest_cycles(profile, rate).map(|count| NUDGES.map(|nudge| count.saturating_add_signed(nudge)));
        let lasts = |cycles: u64, (min, max): (u32, u32)| {
            (f64::from(min)..=f64::from(max)).contains(&(cycles as f64 * 1e9 / rate.hz()))
        };
        let fits = |&[zero, one, bit]: &[u64; 3]| {
            lasts(zero, limits.zero_high)
                && lasts(one, limits.one_high)
                && lasts(bit.saturating_sub(zero), limits.zero_low)
                && lasts(bit.saturating_sub(one), limits.one_low)
        };
        let shapes =
            bit.into_iter().flat_map(|bit| one.into_iter().flat_map(move |one| zero.map(|zero| [zero, one, bit])));
        shapes.filter(fits).find_map(Self::of_cycles)
    }
}

/// Sends each slice as one pulse on every enabled lane, and keeps the lines low for a latch time
/// before each frame, the first included.
///
/// The output never stalls inside a frame, because LEDs would take that for a latch. So the source must have each slice
/// valid within one bit time of the transfer before it.
///
/// ```text
/// cycle         0 .. zero_ends .. one_ends .. bit_ends
/// data, a 0   _/--------------\________________________/-
/// data, a 1   _/--------------------------\____________/-
/// ready       ______________/-\__________________________
/// ```
#[derive(LogicBlock)]
pub struct OneWire {
    pub clock: Signal<In, Clock>,
    /// Drops the frame, and begins a latch time.
    pub reset: Signal<In, Bit>,
    /// Needs `zero_ends <= one_ends < bit_ends`, and may change only between frames.
    pub shape: Signal<In, BitShape>,
    /// The clock enable of the latch timer.
    pub latch_step: Signal<In, Bit>,
    /// The lanes that get a pulse, read as each bit begins. The others stay low.
    pub lanes: Signal<In, Bits<LANES>>,
    pub slices: Sink<Slice>,
    /// The latch time is over: a frame would begin at once.
    pub idle: Signal<Out, Bit>,
    /// A frame is on the wires.
    pub sending: Signal<Out, Bit>,
    pub data: Signal<Out, Bits<LANES>>,
    data_reg: DFF<Bits<LANES>>,
    in_frame: DFF<Bit>,
    in_last_bit: DFF<Bit>,
    /// Cycles since the bit began.
    cycle: DFF<Bits<8>>,
    latch_done: DFF<Bit>,
    latch_timer: Counter<20>,
    cycle_mask: Constant<Bits<8>>,
}

impl OneWire {
    /// `max_bit_ends` bounds `bit_ends`. The latch lasts `latch_steps` pulses of `latch_step`.
    pub fn new(max_bit_ends: u64, latch_steps: u64) -> Self {
        assemble! {
            latch_timer: Counter::new(latch_steps),
            cycle_mask: mask(max_bit_ends),
            .. clock, reset, shape, latch_step, lanes, slices, idle, sending, data, data_reg, in_frame, in_last_bit,
            cycle, latch_done
        }
    }
}

impl Logic for OneWire {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, data_reg, in_frame, in_last_bit, cycle, latch_done);
        clock!(self, clock, latch_timer);
        self.data.next = self.data_reg.q.val();
        self.idle.next = self.latch_done.q.val();
        self.sending.next = self.in_frame.q.val();
        self.latch_timer.step.next = self.latch_step.val();
        self.latch_timer.clear.next = self.in_frame.q.val() | self.reset.val();
        self.slices.ready.next = self.in_frame.q.val() & (self.cycle.q.val() == self.shape.val().zero_ends);
        self.cycle.d.next = 0.into();
        if self.in_frame.q.val() {
            self.cycle.d.next = (self.cycle.q.val() + 1) & self.cycle_mask.val();
            if self.slices.ready.val() {
                self.data_reg.d.next = self.data_reg.q.val() & self.slices.data.val().bits;
                self.in_last_bit.d.next = self.slices.data.val().last;
            }
            if self.cycle.q.val() == self.shape.val().one_ends {
                self.data_reg.d.next = 0.into();
            }
            if self.cycle.q.val() == self.shape.val().bit_ends {
                self.cycle.d.next = 0.into();
                if self.in_last_bit.q.val() {
                    self.in_frame.d.next = false;
                } else {
                    self.data_reg.d.next = self.lanes.val();
                }
            }
        } else if self.latch_done.q.val() & self.slices.valid.val() {
            self.data_reg.d.next = self.lanes.val();
            self.in_frame.d.next = true;
            self.latch_done.d.next = false;
        } else if self.latch_timer.wraps.val() {
            self.latch_done.d.next = true;
        }
        if self.reset.val() {
            self.data_reg.d.next = 0.into();
            self.in_frame.d.next = false;
            self.latch_done.d.next = false;
        }
    }
}
