//! A filter for slow inputs.

use super::assemble;
use super::counter::Counter;
use rust_hdl::prelude::*;

/// How long an input must stay active to count: 4 µs at 24 MHz.
pub const STEADY_CYCLES: u64 = 96;

/// Synchronises a slow input, and rejects spikes on it.
///
/// Buttons and reset lines hang on weak pull-ups, beside wires that carry the LEDs' edges. So the
/// input counts only once it has been active for 96 cycles without a gap. Its release counts at once.
///
/// ```text
/// raw        __/\____/-----------------\______
/// filtered   ________________/-----------\____
///                    |< 4 µs >|
/// ```
#[derive(LogicBlock)]
pub struct GlitchFilter {
    /// The system clock.
    pub clock: Signal<In, Clock>,
    /// High is active. It may change at any time.
    pub raw: Signal<In, Bit>,
    /// High is active.
    pub filtered: Signal<Out, Bit>,
    synchronizer: BitSynchronizer,
    steady: Counter<7>,
}

impl Default for GlitchFilter {
    fn default() -> Self {
        assemble! { steady: Counter::new(STEADY_CYCLES + 1), .. clock, raw, filtered, synchronizer }
    }
}

impl Logic for GlitchFilter {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, synchronizer, steady);
        self.synchronizer.sig_in.next = self.raw.val();
        self.steady.step.next = !self.steady.at_last.val();
        self.steady.clear.next = !self.synchronizer.sig_out.val();
        self.filtered.next = self.steady.at_last.val();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tests::support::*;

    #[test]
    fn spikes_never_add_up_and_a_steady_level_passes() {
        let mut bench = on_bench!(GlitchFilter::default());
        let mut passed = |raw: bool, cycles: u32| {
            bench.design().raw.next = raw;
            (0..cycles).filter(|_| bench.cycle().is_ok() && bench.design().filtered.val()).count()
        };
        for cycles in [1, 95, 95, 95] {
            assert_eq!([passed(true, cycles), passed(false, 1)], [0, 0]);
        }
        assert_eq!([passed(true, 100), passed(false, 100)], [3, 2]);
    }
}
