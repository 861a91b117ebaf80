//! Square roots, two bits at a time.

use crate::blocks::fast::{FastSlice, bits_of};
use crate::blocks::{assemble, constant};
use crate::designs::pixel::isa::ROOT_CYCLES;
use rust_hdl::prelude::*;

/// The square root of a 16.16 number, rounded down. That of a negative number is 0.
///
/// With a root so far of q, each step brings down four bits, and takes the largest digit k from 0 to 3 for which
/// k × (8q + k) fits the remainder.
#[derive(LogicBlock)]
pub struct SquareRoot {
    pub clock: Signal<In, Clock>,
    /// A pulse that takes `a`.
    pub start: Signal<In, Bit>,
    pub a: Signal<In, Bits<32>>,
    /// `result` is ready. It holds until the next `start`.
    pub done: Signal<Out, Bit>,
    pub result: Signal<Out, Bits<24>>,
    radicand: DFF<Bits<32>>,
    remainder: DFF<Bits<23>>,
    /// The root so far, inverted, so that subtracting its multiples needs only adders.
    inverse_root: DFF<Bits<24>>,
    steps_left: DFF<Bits<4>>,
    partial: Signal<Local, Bits<28>>,
    /// -8q - 8.
    minus_eightfold: Signal<Local, Bits<28>>,
    /// -16q - 4.
    minus_second: Signal<Local, Bits<28>>,
    /// `partial` less 8q + 1, 16q + 4 and 24q + 9.
    differences: [Signal<Local, Bits<28>>; 3],
    inverse_digit: Signal<Local, Bits<2>>,
    left_over: Signal<Local, Bits<23>>,
    steps: Constant<Bits<4>>,
}

impl Default for SquareRoot {
    fn default() -> Self {
        assemble! {
            steps: constant(ROOT_CYCLES),
            .. clock, start, a, done, result, radicand, remainder, inverse_root, steps_left, partial, minus_eightfold,
            minus_second, differences, inverse_digit, left_over
        }
    }
}

impl Logic for SquareRoot {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, radicand, remainder, inverse_root, steps_left);
        self.done.next = !self.steps_left.q.val().any();
        self.result.next = !self.inverse_root.q.val();

        self.partial.next =
            bits_of::<28>((self.remainder.q.val().index() << 4) | (self.radicand.q.val().index() >> 28));
        // Before the last step, the root has 22 bits at most.
        self.minus_eightfold.next = bits_of::<28>(self.inverse_root.q.val().index() << 3) | 0xE00_0000;
        self.minus_second.next = bits_of::<28>(self.minus_eightfold.val().index() << 1) | 12;
        self.differences[0].next = self.partial.val() + (self.minus_eightfold.val() | 7);
        self.differences[1].next = self.partial.val() + self.minus_second.val();
        self.differences[2].next = self.differences[1].val() + (self.minus_eightfold.val() | 3);
        self.inverse_digit.next = 3.into();
        self.left_over.next = self.partial.val().get_bits::<23>(0);
        for i in 0..3 {
            if !self.differences[i].val().get_bit(27) {
                self.inverse_digit.next = (2 - i).to_bits();
                self.left_over.next = self.differences[i].val().get_bits::<23>(0);
            }
        }

        if self.start.val() {
            self.radicand.d.next = self.a.val();
            self.remainder.d.next = 0.into();
            self.inverse_root.d.next = 0xFF_FFFF.into();
            self.steps_left.d.next = self.steps.val();
            if self.a.val().get_bit(31) {
                self.radicand.d.next = 0.into();
            }
        } else if !self.done.val() {
            self.radicand.d.next = bits_of::<32>(self.radicand.q.val().index() << 4);
            self.remainder.d.next = self.left_over.val();
            self.inverse_root.d.next =
                bits_of::<24>((self.inverse_root.q.val().index() << 2) | self.inverse_digit.val().index());
            self.steps_left.d.next = self.steps_left.q.val() - 1;
        }
    }
}
