//! Square roots, a bit at a time.

use crate::blocks::fast::{FastSlice, bits_of};
use rust_hdl::prelude::*;

/// The square root of a 16.16 number, rounded down, in 24 steps. That of a negative number is 0.
#[derive(LogicBlock, Default)]
pub struct SquareRoot {
    pub clock: Signal<In, Clock>,
    /// A pulse that takes `a`.
    pub start: Signal<In, Bit>,
    pub a: Signal<In, Bits<32>>,
    /// High in the 25th cycle after `start`, which is when `result` is ready.
    pub done: Signal<Out, Bit>,
    pub result: Signal<Out, Bits<24>>,
    radicand: DFF<Bits<32>>,
    remainder: DFF<Bits<25>>,
    /// The bits so far.
    root: DFF<Bits<24>>,
    steps: DFF<Bits<5>>,
    candidate: Signal<Local, Bits<27>>,
    difference: Signal<Local, Bits<27>>,
    goes: Signal<Local, Bit>,
}

impl Logic for SquareRoot {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, radicand, remainder, root, steps);
        self.done.next = self.steps.q.val() == 24;
        self.result.next = self.root.q.val();
        self.candidate.next =
            bits_of::<27>((self.remainder.q.val().index() << 2) | (self.radicand.q.val().index() >> 30));
        self.difference.next = self.candidate.val() - bits_of::<27>((self.root.q.val().index() << 2) | 1);
        self.goes.next = !self.difference.val().get_bit(26);
        self.remainder.d.next = self.candidate.val().get_bits::<25>(0);
        if self.goes.val() {
            self.remainder.d.next = self.difference.val().get_bits::<25>(0);
        }
        self.root.d.next = bits_of::<24>(self.root.q.val().index() << 1).replace_bit(0, self.goes.val());
        self.radicand.d.next = bits_of::<32>(self.radicand.q.val().index() << 2);
        self.steps.d.next = self.steps.q.val() + 1;
        if self.start.val() {
            self.remainder.d.next = 0.into();
            self.root.d.next = 0.into();
            self.steps.d.next = 0.into();
            self.radicand.d.next = self.a.val();
            if self.a.val().get_bit(31) {
                self.radicand.d.next = 0.into();
            }
        }
    }
}
