//! Square roots, a bit at a time.

use crate::blocks::fast::{FastSlice, bits_of};
use crate::blocks::{assemble, constant};
use crate::designs::pixel::isa::{ROOT_CYCLES, SHORT_ROOT_CYCLES};
use rust_hdl::prelude::*;

/// The square root of a 16.16 number, rounded down. That of a negative number is 0.
///
/// With a root so far of q, each step brings down two bits, and the next bit is 1 if 4q + 1 fits the remainder. Most
/// roots are of numbers under 4, whose seven leading pairs of zeros are passed over.
#[derive(LogicBlock)]
pub struct SquareRoot {
    pub clock: Signal<In, Clock>,
    /// A pulse that takes `a`.
    pub start: Signal<In, Bit>,
    pub a: Signal<In, Bits<32>>,
    /// `result` is valid, and holds until the next `start`.
    pub done: Signal<Out, Bit>,
    pub result: Signal<Out, Bits<24>>,
    radicand: DFF<Bits<32>>,
    remainder: DFF<Bits<24>>,
    /// The root so far, inverted, so that subtracting it needs only an adder.
    inverse_root: DFF<Bits<24>>,
    steps_left: DFF<Bits<5>>,
    is_working: DFF<Bit>,
    partial: Signal<Local, Bits<27>>,
    /// -4q - 1.
    minus_trial: Signal<Local, Bits<27>>,
    difference: Signal<Local, Bits<27>>,
    is_trial_too_large: Signal<Local, Bit>,
    steps: Constant<Bits<5>>,
    short_steps: Constant<Bits<5>>,
}

impl Default for SquareRoot {
    fn default() -> Self {
        assemble! {
            steps: constant(ROOT_CYCLES),
            short_steps: constant(SHORT_ROOT_CYCLES),
            .. clock, start, a, done, result, radicand, remainder, inverse_root, steps_left, is_working, partial,
            minus_trial, difference, is_trial_too_large
        }
    }
}

impl Logic for SquareRoot {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, radicand, remainder, inverse_root, steps_left, is_working);
        self.done.next = !self.is_working.q.val();
        self.result.next = !self.inverse_root.q.val();

        self.partial.next =
            bits_of::<27>((self.remainder.q.val().index() << 2) | (self.radicand.q.val().index() >> 30));
        self.minus_trial.next = bits_of::<27>(self.inverse_root.q.val().index() << 2) | 0x400_0003;
        self.difference.next = self.partial.val() + self.minus_trial.val();
        self.is_trial_too_large.next = self.difference.val().get_bit(26);

        if self.start.val() {
            self.radicand.d.next = self.a.val();
            self.remainder.d.next = 0.into();
            self.inverse_root.d.next = 0xFF_FFFF.into();
            self.steps_left.d.next = self.steps.val();
            self.is_working.d.next = true;
            if self.a.val().get_bit(31) {
                self.radicand.d.next = 0.into();
            } else if !self.a.val().get_bits::<14>(18).any() {
                self.radicand.d.next = bits_of::<32>(self.a.val().index() << 14);
                self.steps_left.d.next = self.short_steps.val();
            }
        } else if self.is_working.q.val() {
            self.radicand.d.next = bits_of::<32>(self.radicand.q.val().index() << 2);
            self.remainder.d.next = self.difference.val().get_bits::<24>(0);
            if self.is_trial_too_large.val() {
                self.remainder.d.next = self.partial.val().get_bits::<24>(0);
            }
            self.inverse_root.d.next =
                bits_of::<24>(self.inverse_root.q.val().index() << 1).replace_bit(0, self.is_trial_too_large.val());
            self.steps_left.d.next = self.steps_left.q.val() - 1;
            self.is_working.d.next = self.steps_left.q.val() != 1;
        }
    }
}
