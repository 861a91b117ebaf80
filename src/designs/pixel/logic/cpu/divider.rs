//! Division, a bit at a time.

use crate::blocks::fast::bits_of;
use crate::blocks::{assemble, constant};
use crate::designs::pixel::isa::FRACTION_CYCLES;
use rust_hdl::prelude::*;

/// A restoring divider, on magnitudes. Dividing by 0 gives 0.
///
/// Most quotients are small, so division begins at the units bit, and backs up by four bits at a time only while the
/// divisor still fits. One adder serves for that search and for the division steps.
#[derive(LogicBlock)]
pub struct Divider {
    pub clock: Signal<In, Clock>,
    /// A pulse that takes `a` and `b`.
    pub start: Signal<In, Bit>,
    /// With `start`: gives `a % b`, and not the 16.16 quotient.
    pub wants_remainder: Signal<In, Bit>,
    pub a: Signal<In, Bits<32>>,
    pub b: Signal<In, Bits<32>>,
    /// `result` and `is_negative` are valid. They hold until the next `start`.
    pub done: Signal<Out, Bit>,
    /// If `is_negative`, this is the ones' complement, and the user must add 1.
    pub result: Signal<Out, Bits<32>>,
    pub is_negative: Signal<Out, Bit>,
    /// The remainder so far, above the dividend's next bit.
    partial: DFF<Bits<32>>,
    /// The dividend's other bits leave at the top as the quotient enters at the bottom.
    shifter: DFF<Bits<32>>,
    /// The negated magnitude of the divisor is `minus_divisor + carry`.
    minus_divisor: DFF<Bits<32>>,
    carry: DFF<Bits<1>>,
    steps_left: DFF<Bits<6>>,
    is_working: DFF<Bit>,
    is_searching: DFF<Bit>,
    gives_remainder: DFF<Bit>,
    negates: DFF<Bit>,
    difference: Signal<Local, Bits<32>>,
    quotient_bit: Signal<Local, Bit>,
    restored_partial: Signal<Local, Bits<32>>,
    incoming: Signal<Local, Bit>,
    /// All ones if `a` is negative.
    sign: Signal<Local, Bits<32>>,
    magnitude: Signal<Local, Bits<32>>,
    /// The steps of a quotient, if there is no backing up.
    quotient_steps: Constant<Bits<6>>,
}

impl Default for Divider {
    fn default() -> Self {
        assemble! {
            quotient_steps: constant(1 + FRACTION_CYCLES),
            .. clock, start, wants_remainder, a, b, done, result, is_negative, partial, shifter, minus_divisor, carry,
            steps_left, is_working, is_searching, gives_remainder, negates, difference, quotient_bit,
            restored_partial, incoming, sign, magnitude
        }
    }
}

impl Logic for Divider {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, partial, shifter, minus_divisor, carry, steps_left, is_searching);
        dff_setup!(self, clock, is_working, gives_remainder, negates);
        self.done.next = !self.is_working.q.val();
        self.is_negative.next = self.negates.q.val();
        // After a division by 0 the shifter is still empty.
        self.result.next = self.shifter.q.val();
        if self.gives_remainder.q.val() {
            self.result.next = bits_of::<32>(self.partial.q.val().index() >> 1);
        }
        if self.negates.q.val() {
            self.result.next = !self.result.val();
        }

        // Neither the divisor nor the remainder exceeds 2^31, so the difference's top bit is its sign.
        self.difference.next =
            self.partial.q.val() + self.minus_divisor.q.val() + bit_cast::<32, 1>(self.carry.q.val());
        self.quotient_bit.next = !self.difference.val().get_bit(31);
        self.restored_partial.next = self.partial.q.val();
        if self.quotient_bit.val() {
            self.restored_partial.next = self.difference.val();
        }
        // For a quotient's fraction zeros follow the dividend, and not the quotient's own top bits.
        self.incoming.next = self.shifter.q.val().get_bit(31)
            & (self.gives_remainder.q.val() | (self.steps_left.q.val() > self.quotient_steps.val()));

        self.sign.next = 0.into();
        if self.a.val().get_bit(31) {
            self.sign.next = 0xFFFF_FFFF_u64.into();
        }
        // The sign bit is kept out of the sum. It would be added to itself, and nextpnr can take for ever to
        // route one net to two inputs of a cell in a carry chain.
        self.magnitude.next = ((self.a.val() & 0x7FFF_FFFF) + (self.sign.val() & 0x7FFF_FFFF)) ^ self.sign.val();

        if self.start.val() {
            self.partial.d.next = self.magnitude.val();
            self.shifter.d.next = 0.into();
            self.minus_divisor.d.next = !self.b.val();
            self.carry.d.next = 1.into();
            if self.b.val().get_bit(31) {
                self.minus_divisor.d.next = self.b.val();
                self.carry.d.next = 0.into();
            }
            self.is_searching.d.next = true;
            self.gives_remainder.d.next = self.wants_remainder.val() & self.b.val().any();
            self.negates.d.next = self.a.val().get_bit(31) != (self.b.val().get_bit(31) & !self.wants_remainder.val());
            self.steps_left.d.next = self.quotient_steps.val();
            if self.wants_remainder.val() {
                self.steps_left.d.next = 1.into();
            }
            self.is_working.d.next = self.b.val().any();
        } else if self.is_working.q.val() {
            if self.is_searching.q.val() & self.quotient_bit.val() {
                self.partial.d.next = bits_of::<32>(self.partial.q.val().index() >> 4);
                self.shifter.d.next =
                    bits_of::<32>((self.partial.q.val().index() << 28) | (self.shifter.q.val().index() >> 4));
                self.steps_left.d.next = self.steps_left.q.val() + 4;
            } else {
                self.partial.d.next =
                    bits_of::<32>(self.restored_partial.val().index() << 1).replace_bit(0, self.incoming.val());
                self.shifter.d.next =
                    bits_of::<32>(self.shifter.q.val().index() << 1).replace_bit(0, self.quotient_bit.val());
                self.steps_left.d.next = self.steps_left.q.val() - 1;
                self.is_working.d.next = self.steps_left.q.val() != 1;
                self.is_searching.d.next = false;
            }
        }
    }
}
