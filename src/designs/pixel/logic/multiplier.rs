//! A 32 × 32 signed multiplier, of four DSPs.

use crate::blocks::assemble;
use crate::blocks::fast::{FastSlice, bits_of};
use crate::blocks::ice40::dsp::{Dsp, Factor};
use rust_hdl::prelude::*;

/// ```text
/// cycle        0     1     2     3
/// a, b      <     ><     ><     >
/// middle    --------------<     >
/// upper     --------------------<     >
/// ```
#[derive(LogicBlock)]
pub struct Multiplier {
    pub clock: Signal<In, Clock>,
    pub a: Signal<In, Bits<32>>,
    pub b: Signal<In, Bits<32>>,
    /// Bits 47 to 16 of the product: that of two 16.16 numbers.
    pub middle: Signal<Out, Bits<32>>,
    /// Bits 63 to 32, plus one if `a` is negative.
    pub upper: Signal<Out, Bits<32>>,
    // By the halves of `a` and `b` that they take.
    low_low: Dsp,
    high_low: Dsp,
    low_high: Dsp,
    high_high: Dsp,
    /// The upper bits, without the carries into them.
    partial: DFF<Bits<32>>,
    carries: DFF<Bits<2>>,
    is_negative: DFF<Bit>,
    /// `low_low` and `high_high`, side by side.
    outer: Signal<Local, Bits<32>>,
    /// Bits 31 to 16, with their carries.
    column: Signal<Local, Bits<18>>,
    /// The upper halves of the cross products, each with 2 to the 15th added to make it positive.
    crosses: Signal<Local, Bits<17>>,
}

impl Default for Multiplier {
    fn default() -> Self {
        assemble! {
            high_low: Dsp::new(Factor::TwosComplement, Factor::Unsigned),
            low_high: Dsp::new(Factor::Unsigned, Factor::TwosComplement),
            high_high: Dsp::new(Factor::TwosComplement, Factor::TwosComplement),
            .. clock, a, b, middle, upper, low_low, partial, carries, is_negative, outer, column, crosses
        }
    }
}

impl Logic for Multiplier {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, partial, carries, is_negative);
        clock!(self, clock, low_low, high_low, low_high, high_high);
        self.low_low.a.next = self.a.val().get_bits::<16>(0);
        self.low_low.b.next = self.b.val().get_bits::<16>(0);
        self.high_low.a.next = self.a.val().get_bits::<16>(16);
        self.high_low.b.next = self.b.val().get_bits::<16>(0);
        self.low_high.a.next = self.a.val().get_bits::<16>(0);
        self.low_high.b.next = self.b.val().get_bits::<16>(16);
        self.high_high.a.next = self.a.val().get_bits::<16>(16);
        self.high_high.b.next = self.b.val().get_bits::<16>(16);

        self.outer.next =
            bits_of::<32>((self.high_high.product.val().index() << 16) | (self.low_low.product.val().index() >> 16));
        self.middle.next = self.outer.val() + self.high_low.product.val() + self.low_high.product.val();

        self.column.next = bit_cast::<18, 16>(self.low_low.product.val().get_bits::<16>(16))
            + bit_cast::<18, 16>(self.high_low.product.val().get_bits::<16>(0))
            + bit_cast::<18, 16>(self.low_high.product.val().get_bits::<16>(0));
        self.carries.d.next = self.column.val().get_bits::<2>(16);
        self.crosses.next = bit_cast::<17, 16>(self.high_low.product.val().get_bits::<16>(16) ^ 0x8000)
            + bit_cast::<17, 16>(self.low_high.product.val().get_bits::<16>(16) ^ 0x8000);
        // Taking 2 to the 16th away again flips that bit, and extends it as a sign.
        self.outer.next = bit_cast::<32, 16>(self.crosses.val().get_bits::<16>(0));
        if !self.crosses.val().get_bit(16) {
            self.outer.next = self.outer.val() | 0xFFFF_0000_u64;
        }
        self.partial.d.next = self.high_high.product.val() + self.outer.val();
        self.is_negative.d.next = self.a.val().get_bit(31);
        self.upper.next = self.partial.q.val()
            + bit_cast::<32, 2>(self.carries.q.val())
            + bit_cast::<32, 1>(self.is_negative.q.val().into());
    }
}
