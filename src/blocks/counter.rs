//! A counter that wraps at any modulus.

use super::{assemble, constant, mask};
use rust_hdl::prelude::*;

/// Counts `step` pulses from 0 to `modulus - 1`, and round again. With `step` held high it is a
/// clock divider, whose enable is `wraps`.
#[derive(LogicBlock)]
pub struct Counter<const N: usize> {
    /// The system clock.
    pub clock: Signal<In, Clock>,
    /// Returns the count to 0; wins over `step`.
    pub clear: Signal<In, Bit>,
    /// Counts one.
    pub step: Signal<In, Bit>,
    /// The count.
    pub value: Signal<Out, Bits<N>>,
    /// High while the count is `modulus - 1`.
    pub at_last: Signal<Out, Bit>,
    /// High in the cycle whose `step` returns the count to 0.
    pub wraps: Signal<Out, Bit>,
    count: DFF<Bits<N>>,
    last: Constant<Bits<N>>,
    count_mask: Constant<Bits<N>>,
}

impl<const N: usize> Counter<N> {
    /// A counter that begins at 0.
    ///
    /// # Panics
    /// If `modulus` is 0 or more than 2 to the `N`.
    pub fn new(modulus: u64) -> Self {
        assert!(modulus > 0, "a counter needs at least one value");
        assemble! {
            last: constant(modulus - 1),
            count_mask: mask(modulus - 1),
            .. clock, clear, step, value, at_last, wraps, count
        }
    }
}

impl<const N: usize> Logic for Counter<N> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, count);
        self.value.next = self.count.q.val();
        // Counting up, no value before `last` has all of its ones, so testing only those bits saves cells.
        self.at_last.next = (self.count.q.val() & self.last.val()) == self.last.val();
        self.wraps.next = self.step.val() & self.at_last.val();
        if self.step.val() {
            self.count.d.next = (self.count.q.val() + 1) & self.count_mask.val();
        }
        if self.clear.val() | self.wraps.val() {
            self.count.d.next = 0.into();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tests::support::*;

    #[test]
    fn it_counts_steps_to_any_modulus_and_clear_wins() {
        for modulus in [1, 2, 5, 12, 16] {
            let (mut bench, mut count) = (on_bench!(Counter::<4>::new(modulus)), 0);
            for cycle in 0..200 {
                let (step, clear) = (cycle % 3 != 0, cycle % 67 == 50);
                (bench.design().step.next, bench.design().clear.next) = (step, clear);
                bench.settle().unwrap();
                let counter = bench.design();
                let at_last = count == modulus - 1;
                assert_eq!((counter.value.val().to_u64(), counter.at_last.val()), (count, at_last));
                assert_eq!(counter.wraps.val(), at_last && step);
                bench.cycle().unwrap();
                count = if clear { 0 } else { (count + u64::from(step)) % modulus };
            }
        }
    }
}
