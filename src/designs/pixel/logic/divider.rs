//! Division, a bit at a time.

use crate::blocks::fast::{FastSlice, bits_of};
use rust_hdl::prelude::*;

/// A restoring divider, on magnitudes. It first tries up to four times to take a byte of the dividend at once,
/// which works if that gives only zeros. Dividing by 0 gives 0.
#[derive(LogicBlock, Default)]
pub struct Divider {
    pub clock: Signal<In, Clock>,
    /// A pulse that takes `a` and `b`.
    pub start: Signal<In, Bit>,
    /// With `start`: gives `a % b`, and not the 16.16 quotient.
    pub wants_remainder: Signal<In, Bit>,
    pub a: Signal<In, Bits<32>>,
    pub b: Signal<In, Bits<32>>,
    /// From the cycle after `start`: `result` is ready.
    pub done: Signal<Out, Bit>,
    pub result: Signal<Out, Bits<32>>,
    /// The dividend leaves at the top as the quotient enters at the bottom.
    shifter: DFF<Bits<32>>,
    remainder: DFF<Bits<32>>,
    divisor: DFF<Bits<32>>,
    /// The steps to come.
    remaining: DFF<Bits<6>>,
    /// A one for each try at a byte that is left.
    tries: DFF<Bits<4>>,
    gives_remainder: DFF<Bit>,
    negates: DFF<Bit>,
    /// The dividend's own bits are used up, and its fraction's zeros follow.
    exhausted: DFF<Bit>,
    incoming: Signal<Local, Bit>,
    candidate: Signal<Local, Bits<32>>,
    difference: Signal<Local, Bits<32>>,
    goes: Signal<Local, Bit>,
    flip: Signal<Local, Bits<32>>,
    magnitude: Signal<Local, Bits<32>>,
}

impl Logic for Divider {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, shifter, remainder, divisor, remaining, tries, gives_remainder, negates, exhausted);
        self.done.next = !self.remaining.q.val().any();
        self.incoming.next = self.shifter.q.val().get_bit(31) & !self.exhausted.q.val();
        self.candidate.next = bits_of::<32>(self.remainder.q.val().index() << 1).replace_bit(0, self.incoming.val());
        if self.tries.q.val().get_bit(0) {
            self.candidate.next =
                bits_of::<32>((self.remainder.q.val().index() << 8) | (self.shifter.q.val().index() >> 24));
        }
        // The divisor is 2 to the 31st at most, and so is what is left over if it goes.
        self.difference.next = self.candidate.val() - self.divisor.q.val();
        self.goes.next =
            !self.difference.val().get_bit(31) | (self.tries.q.val().get_bit(0) & self.candidate.val().get_bit(31));

        if self.tries.q.val().get_bit(0) {
            self.tries.d.next = 0.into();
            if !self.goes.val() {
                self.tries.d.next = bit_cast::<4, 3>(self.tries.q.val().get_bits::<3>(1));
                self.remainder.d.next = self.candidate.val();
                self.shifter.d.next = bits_of::<32>(self.shifter.q.val().index() << 8);
                self.remaining.d.next = self.remaining.q.val() - 8;
            }
        } else if !self.done.val() {
            self.remainder.d.next = self.candidate.val();
            if self.goes.val() {
                self.remainder.d.next = self.difference.val();
            }
            self.shifter.d.next = bits_of::<32>(self.shifter.q.val().index() << 1).replace_bit(0, self.goes.val());
            self.remaining.d.next = self.remaining.q.val() - 1;
            if (self.remaining.q.val() == 17) & !self.gives_remainder.q.val() {
                self.exhausted.d.next = true;
            }
        }

        self.magnitude.next = self.shifter.q.val();
        if self.gives_remainder.q.val() {
            self.magnitude.next = self.remainder.q.val();
        }
        self.flip.next = 0.into();
        if self.negates.q.val() {
            self.flip.next = 0xFFFF_FFFF_u64.into();
        }
        // Less one and inverted is negated.
        self.result.next = (self.magnitude.val() + self.flip.val()) ^ self.flip.val();
        if !self.divisor.q.val().any() {
            self.result.next = 0.into();
        }

        self.flip.next = 0.into();
        if self.a.val().get_bit(31) {
            self.flip.next = 0xFFFF_FFFF_u64.into();
        }
        // The sign bit is kept out of the sum. It would be added to itself, and nextpnr can take for ever to
        // route one net to two inputs of a cell in a carry chain.
        self.magnitude.next = ((self.a.val() & 0x7FFF_FFFF) + (self.flip.val() & 0x7FFF_FFFF)) ^ self.flip.val();
        self.flip.next = 0.into();
        if self.b.val().get_bit(31) {
            self.flip.next = 0xFFFF_FFFF_u64.into();
        }
        if self.start.val() {
            self.shifter.d.next = self.magnitude.val();
            self.divisor.d.next = ((self.b.val() & 0x7FFF_FFFF) + (self.flip.val() & 0x7FFF_FFFF)) ^ self.flip.val();
            self.remainder.d.next = 0.into();
            self.tries.d.next = 0b1111.into();
            self.exhausted.d.next = false;
            self.gives_remainder.d.next = self.wants_remainder.val();
            self.negates.d.next = self.a.val().get_bit(31) != (self.b.val().get_bit(31) & !self.wants_remainder.val());
            self.remaining.d.next = 48.into();
            if self.wants_remainder.val() {
                self.remaining.d.next = 32.into();
            }
        }
    }
}
