//! A push button.

use super::assemble;
use super::counter::Counter;
use super::glitch_filter::GlitchFilter;
use rust_hdl::prelude::*;

/// How long a button must be let go before it counts again: 32 slow ticks.
pub const REARM_US: u64 = 163_840;

/// Pulses `pressed` at a button's first contact of 4 µs, then ignores it until it has been released for
/// 164 ms, so a press counts once however it bounces.
#[derive(LogicBlock)]
pub struct Button {
    /// The system clock.
    pub clock: Signal<In, Clock>,
    /// From a [`TimeBase`](super::time_base::TimeBase).
    pub slow_tick: Signal<In, Bit>,
    /// Straight from the pin; low is pressed.
    pub pin_n: Signal<In, Bit>,
    /// A pulse for each press.
    pub pressed: Signal<Out, Bit>,
    /// The contact's level, filtered for spikes but not debounced.
    pub(crate) is_down: Signal<Out, Bit>,
    contact: GlitchFilter,
    released: Counter<5>,
    disarmed: DFF<Bit>,
}

impl Default for Button {
    fn default() -> Self {
        use super::time_base::{SLOW_TICKS, TICK_US};
        assemble! {
            released: Counter::new(REARM_US / (SLOW_TICKS * TICK_US)),
            .. clock, slow_tick, pin_n, pressed, is_down, contact, disarmed
        }
    }
}

impl Logic for Button {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, disarmed);
        clock!(self, clock, contact, released);
        self.contact.raw.next = !self.pin_n.val();
        self.is_down.next = self.contact.filtered.val();
        self.released.step.next = self.slow_tick.val();
        self.released.clear.next = self.contact.filtered.val();
        self.pressed.next = self.contact.filtered.val() & !self.disarmed.q.val();
        if self.contact.filtered.val() {
            self.disarmed.d.next = true;
        } else if self.released.wraps.val() {
            self.disarmed.d.next = false;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tests::support::*;

    #[test]
    fn a_press_counts_again_only_after_a_whole_release() {
        let mut bench = on_bench!(Button::default());
        // Gives the presses while the pin has a level for so many cycles. Each is a slow tick while it is high.
        let mut presses = |high: bool, cycles: u32| {
            (bench.design().slow_tick.next, bench.design().pin_n.next) = (high, high);
            (0..cycles).filter(|_| bench.cycle().is_ok() && bench.design().pressed.val()).count()
        };
        assert_eq!([presses(false, 48), presses(true, 5), presses(false, 200)], [0, 0, 1]);
        assert_eq!([presses(true, 34), presses(false, 200)], [0, 0]);
        assert_eq!([presses(true, 35), presses(false, 200)], [0, 1]);
    }
}
