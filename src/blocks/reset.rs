//! Power-on reset.

use rust_hdl::prelude::*;

/// Holds `reset` from configuration, and whenever `request` is high, until 16 ticks (150 µs or
/// more) have passed without a request. That outlasts the block RAM's start-up on either clock.
#[derive(LogicBlock, Default)]
pub struct Reset {
    /// The system clock.
    pub clock: Signal<In, Clock>,
    /// From a [`TimeBase`](super::time_base::TimeBase).
    pub tick: Signal<In, Bit>,
    /// May change at any time: it is synchronised here. Put a pin through a
    /// [`GlitchFilter`](super::glitch_filter::GlitchFilter) first.
    pub request: Signal<In, Bit>,
    /// Synchronous, active high.
    pub reset: Signal<Out, Bit>,
    synchronizer: BitSynchronizer,
    /// Ticks since the last request. Bit 4 sets at 16, and ends the reset.
    ticks_waited: DFF<Bits<5>>,
}

impl Logic for Reset {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, ticks_waited);
        clock!(self, clock, synchronizer);
        self.synchronizer.sig_in.next = self.request.val();
        self.reset.next = !self.ticks_waited.q.val().get_bit(4);
        if self.tick.val() & self.reset.val() {
            self.ticks_waited.d.next = self.ticks_waited.q.val() + 1;
        }
        if self.synchronizer.sig_out.val() {
            self.ticks_waited.d.next = 0.into();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tests::support::*;

    #[test]
    fn it_lasts_sixteen_ticks_from_power_up_and_from_each_request() {
        let mut bench = on_bench!(Reset::default());
        for _ in 0..2 {
            let mut ticks = 0;
            while bench.design().reset.val() {
                for tick in [false, false, false, true] {
                    bench.design().tick.next = tick;
                    bench.cycle().unwrap();
                }
                ticks += 1;
            }
            assert_eq!(ticks, 16);
            bench.design().request.next = true;
            (0..9).for_each(|_| bench.cycle().unwrap());
            bench.design().request.next = false;
        }
    }
}
