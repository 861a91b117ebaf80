//! One `gpio` pin.

use rust_hdl::prelude::*;

/// A debouncer: accepts a level once two slow ticks in a row have sampled it, which rejects spikes and bounce.
#[derive(LogicBlock, Default)]
pub struct Switch {
    pub clock: Signal<In, Clock>,
    /// From a `TimeBase`.
    pub slow_tick: Signal<In, Bit>,
    pub pin: Signal<In, Bit>,
    pub is_low: Signal<Out, Bit>,
    low: BitSynchronizer,
    was_low: DFF<Bit>,
    is_low_reg: DFF<Bit>,
}

impl Logic for Switch {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, was_low, is_low_reg);
        clock!(self, clock, low);
        self.low.sig_in.next = !self.pin.val();
        self.is_low.next = self.is_low_reg.q.val();
        if self.slow_tick.val() {
            self.was_low.d.next = self.low.sig_out.val();
            if self.was_low.q.val() == self.low.sig_out.val() {
                self.is_low_reg.d.next = self.was_low.q.val();
            }
        }
    }
}
