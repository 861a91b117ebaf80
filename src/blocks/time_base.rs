//! The two slow enables that everything else keeps time by.

use super::assemble;
use super::counter::Counter;
use crate::board::clock::ClockRate;
use rust_hdl::prelude::*;

/// The nominal time between ticks.
pub const TICK_US: u64 = 10;
/// Ticks from one slow tick to the next, which makes 5.12 ms.
pub const SLOW_TICKS: u64 = 512;

/// Pulses `tick` every 10 µs and `slow_tick` every 5.12 ms, to the nearest clock cycle.
#[derive(LogicBlock)]
pub struct TimeBase {
    /// The system clock.
    pub clock: Signal<In, Clock>,
    /// Brings the next tick forward to now. Simulations use it to skip idle time; hardware ties it low.
    pub hurry: Signal<In, Bit>,
    /// A pulse every 10 µs.
    pub tick: Signal<Out, Bit>,
    /// Every 512th tick.
    pub slow_tick: Signal<Out, Bit>,
    divider: Counter<12>,
    slow_divider: Counter<9>,
    tick_reg: DFF<Bit>,
    slow_tick_reg: DFF<Bit>,
}

impl TimeBase {
    /// A time base for a clock of this rate.
    pub fn new(rate: ClockRate) -> Self {
        assemble! {
            divider: Counter::new(Self::tick_cycles(rate)),
            slow_divider: Counter::new(SLOW_TICKS),
            .. clock, hurry, tick, slow_tick, tick_reg, slow_tick_reg
        }
    }

    /// Clock cycles from one tick to the next.
    pub(crate) fn tick_cycles(rate: ClockRate) -> u64 {
        rate.cycles(TICK_US as f64 * 1e3)
    }

    /// The count of ticks that is sure to span `microseconds`, even if the first comes at once.
    pub(crate) fn ticks_at_least(rate: ClockRate, microseconds: u64) -> u64 {
        rate.cycles_at_least(microseconds as f64 * 1e3).div_ceil(Self::tick_cycles(rate)) + 1
    }

    /// The count of slow ticks that comes nearest to `microseconds`.
    pub(crate) fn slow_ticks(rate: ClockRate, microseconds: u64) -> u64 {
        let cycles = Self::tick_cycles(rate) * SLOW_TICKS;
        ((rate.cycles(microseconds as f64 * 1e3) + cycles / 2) / cycles).max(1)
    }
}

impl Logic for TimeBase {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, tick_reg, slow_tick_reg);
        clock!(self, clock, divider, slow_divider);
        self.divider.step.next = true;
        self.divider.clear.next = self.hurry.val();
        self.tick_reg.d.next = self.divider.wraps.val() | self.hurry.val();
        self.slow_divider.step.next = self.tick_reg.q.val();
        self.slow_divider.clear.next = false;
        self.slow_tick_reg.d.next = self.slow_divider.wraps.val();
        self.tick.next = self.tick_reg.q.val();
        self.slow_tick.next = self.slow_tick_reg.q.val();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tests::support::*;

    #[test]
    fn ticks_keep_time_on_any_clock() {
        for megahertz in [0.8, 2.4, 12.0] {
            let mut bench = on_bench!(TimeBase::new(mhz(megahertz)), mhz(megahertz));
            let (mut ticks, mut slow_ticks) = (Vec::new(), Vec::new());
            let watched = bench.run(us(10_300), |block, now| {
                if block.tick.val() {
                    ticks.push(now);
                }
                if block.slow_tick.val() {
                    slow_ticks.push(now);
                }
                Ok(())
            });
            watched.unwrap();
            assert!(ticks.len() == 1029 && ticks.windows(2).all(|pair| pair[1] - pair[0] == us(10)));
            assert_eq!(slow_ticks[1] - slow_ticks[0], us(5120));
        }
    }
}
