//! Smooths the accelerometer without making it late.

use crate::blocks::counter::Counter;
use crate::blocks::fast::{FastSlice, bits_of};
use crate::blocks::time_base::TICK_US;
use crate::blocks::{assemble, constant};
use rust_hdl::prelude::*;

/// The filter's step.
pub const STEP_US: u64 = 160;

/// An alpha-beta filter (1/16 and 1/1024: critically damped, at 31 Hz). It tracks a level and its
/// slope, so unlike a low-pass filter it follows a ramp with no lag, and can run ahead of it by
/// `lead` steps to make up for the sensor's own delay.
///
/// Levels are offset by 4096 digits to stay positive. Sums wrap, as two's complement does.
#[derive(LogicBlock)]
pub struct Tracker {
    pub clock: Signal<In, Clock>,
    pub tick: Signal<In, Bit>,
    /// Sets the estimate to the reading, and the slope to 0.
    pub clear: Signal<In, Bit>,
    /// In two's complement.
    pub reading: Signal<In, Bits<12>>,
    /// 13.4 bits: the reading as it will be, plus 4096.
    pub level: Signal<Out, Bits<17>>,
    step_timer: Counter<4>,
    /// 13.12 bits.
    estimate: DFF<Bits<25>>,
    /// Digits a step: signed, 9.16 bits.
    slope: DFF<Bits<25>>,
    /// The reading less the estimate: signed, 13.12 bits.
    error: DFF<Bits<25>>,
    correction: DFF<Bits<25>>,
    /// Signed, 13.12 bits: the slope times the lead, built up one bit of the lead at a time.
    ahead: DFF<Bits<25>>,
    lead_bit: Counter<3>,
    predicted: DFF<Bits<25>>,
    measured: Signal<Local, Bits<25>>,
    error_by_16: Signal<Local, Bits<25>>,
    error_by_64: Signal<Local, Bits<25>>,
    per_step: Signal<Local, Bits<25>>,
    lead_index: Signal<Local, Bits<3>>,
    lead: Constant<Bits<8>>,
}

impl Tracker {
    pub fn new(lead: u64) -> Self {
        assert!(lead < 128, "the multiplier has cycles for only seven bits of the lead");
        assemble! {
            step_timer: Counter::new(STEP_US / TICK_US),
            lead_bit: Counter::new(8),
            lead: constant(2 * lead),
            .. clock, tick, clear, reading, level, estimate, slope, error, correction, ahead, predicted, measured,
            error_by_16, error_by_64, per_step, lead_index
        }
    }
}

impl Logic for Tracker {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, estimate, slope, error, correction, ahead, predicted);
        clock!(self, clock, step_timer, lead_bit);
        self.step_timer.step.next = self.tick.val();
        self.step_timer.clear.next = false;
        self.level.next = self.predicted.q.val().get_bits::<17>(8);
        // The reading as an unsigned number is 2,048 digits up, and this adds 2,048 more.
        self.measured.next = bits_of::<25>((self.reading.val().index() ^ 0x800) << 12) + 0x80_0000;
        self.error_by_16.next = bits_of::<25>(self.error.q.val().index() >> 4);
        self.error_by_64.next = bits_of::<25>(self.error.q.val().index() >> 6);
        // The shifts are arithmetic: these masks extend the sign.
        if self.error.q.val().get_bit(24) {
            self.error_by_16.next = self.error_by_16.val() | 0x1E0_0000;
            self.error_by_64.next = self.error_by_64.val() | 0x1F8_0000;
        }
        self.per_step.next = bits_of::<25>(self.slope.q.val().index() >> 4);
        if self.slope.q.val().get_bit(24) {
            self.per_step.next = self.per_step.val() | 0x1E0_0000;
        }
        self.error.d.next = self.measured.val() - self.estimate.q.val();
        self.correction.d.next = self.per_step.val() + self.error_by_16.val();

        // After each step: seven cycles of shift and add, then the sum.
        self.lead_bit.clear.next = self.step_timer.wraps.val();
        self.lead_bit.step.next = !self.lead_bit.at_last.val();
        self.lead_index.next = !self.lead_bit.value.val();
        if self.lead_bit.at_last.val() {
            self.predicted.d.next = self.estimate.q.val() + self.ahead.q.val();
        } else if self.lead.val().get_bit(self.lead_index.val().index()) {
            self.ahead.d.next = bits_of::<25>(self.ahead.q.val().index() << 1) + self.per_step.val();
        } else {
            self.ahead.d.next = bits_of::<25>(self.ahead.q.val().index() << 1);
        }
        if self.step_timer.wraps.val() {
            self.estimate.d.next = self.estimate.q.val() + self.correction.q.val();
            self.slope.d.next = self.slope.q.val() + self.error_by_64.val();
            self.ahead.d.next = 0.into();
        }
        if self.clear.val() {
            self.estimate.d.next = self.measured.val();
            self.slope.d.next = 0.into();
        }
    }
}
