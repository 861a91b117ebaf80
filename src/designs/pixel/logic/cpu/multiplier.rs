//! A 32 × 32 signed multiplier, of four DSPs.

use crate::blocks::assemble;
use crate::blocks::fast::{FastSlice, bits_of};
use crate::blocks::ice40::dsp::{Dsp, Factor};
use rust_hdl::prelude::*;

/// Takes a new pair in every cycle, and gives its product two cycles later.
///
/// ```text
/// bit   63        48 47        32 31        16 15         0
///      |        high_high        |         low_low         |
///      |    sign    |        high_low         |
///      |    sign    |        low_high         |
///      |          upper          |
///                   |         middle          |
/// ```
#[derive(LogicBlock)]
pub struct Multiplier {
    pub clock: Signal<In, Clock>,
    pub a: Signal<In, Bits<32>>,
    pub b: Signal<In, Bits<32>>,
    /// The product of two 16.16 numbers.
    pub middle: Signal<Out, Bits<32>>,
    pub upper: Signal<Out, Bits<32>>,
    // The partial products, named by the halves of `a` and `b` that they take.
    low_low: Dsp,
    high_low: Dsp,
    low_high: Dsp,
    high_high: Dsp,
    /// A carry-save adder reduces the three rows to two, which are then added. No signal has more than 32 bits, as
    /// wider ones simulate slowly, so the sum is in two parts: bits 47 to 16, and bits 63 to 48.
    low_rows: [Signal<Local, Bits<32>>; 3],
    high_rows: [Signal<Local, Bits<16>>; 3],
    low_parity: Signal<Local, Bits<32>>,
    low_carries: Signal<Local, Bits<32>>,
    high_carries: Signal<Local, Bits<16>>,
    /// Bits 47 to 17, below their carry. Nothing is added to bit 16.
    low_sum: Signal<Local, Bits<32>>,
    high_sum: Signal<Local, Bits<16>>,
}

impl Default for Multiplier {
    fn default() -> Self {
        assemble! {
            high_low: Dsp::new(Factor::TwosComplement, Factor::Unsigned),
            low_high: Dsp::new(Factor::Unsigned, Factor::TwosComplement),
            high_high: Dsp::new(Factor::TwosComplement, Factor::TwosComplement),
            .. clock, a, b, middle, upper, low_low, low_rows, high_rows, low_parity, low_carries, high_carries, low_sum,
            high_sum
        }
    }
}

impl Logic for Multiplier {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, low_low, high_low, low_high, high_high);
        self.low_low.a.next = self.a.val().get_bits::<16>(0);
        self.low_low.b.next = self.b.val().get_bits::<16>(0);
        self.high_low.a.next = self.a.val().get_bits::<16>(16);
        self.high_low.b.next = self.b.val().get_bits::<16>(0);
        self.low_high.a.next = self.a.val().get_bits::<16>(0);
        self.low_high.b.next = self.b.val().get_bits::<16>(16);
        self.high_high.a.next = self.a.val().get_bits::<16>(16);
        self.high_high.b.next = self.b.val().get_bits::<16>(16);

        self.low_rows[0].next =
            bits_of::<32>((self.high_high.product.val().index() << 16) | (self.low_low.product.val().index() >> 16));
        self.low_rows[1].next = self.high_low.product.val();
        self.low_rows[2].next = self.low_high.product.val();
        self.high_rows[0].next = self.high_high.product.val().get_bits::<16>(16);
        self.high_rows[1].next = 0.into();
        if self.high_low.product.val().get_bit(31) {
            self.high_rows[1].next = 0xFFFF.into();
        }
        self.high_rows[2].next = 0.into();
        if self.low_high.product.val().get_bit(31) {
            self.high_rows[2].next = 0xFFFF.into();
        }

        self.low_carries.next = (self.low_rows[0].val() & (self.low_rows[1].val() | self.low_rows[2].val()))
            | (self.low_rows[1].val() & self.low_rows[2].val());
        self.high_carries.next = (self.high_rows[0].val() & (self.high_rows[1].val() | self.high_rows[2].val()))
            | (self.high_rows[1].val() & self.high_rows[2].val());
        self.low_parity.next = self.low_rows[0].val() ^ self.low_rows[1].val() ^ self.low_rows[2].val();
        self.low_sum.next = bit_cast::<32, 31>(self.low_parity.val().get_bits::<31>(1))
            + bit_cast::<32, 31>(self.low_carries.val().get_bits::<31>(0));
        self.high_sum.next = (self.high_rows[0].val() ^ self.high_rows[1].val() ^ self.high_rows[2].val())
            + bits_of::<16>((self.high_carries.val().index() << 1) | (self.low_carries.val().index() >> 31))
            + bit_cast::<16, 1>(self.low_sum.val().get_bits::<1>(31));
        self.middle.next = bits_of::<32>((self.low_sum.val().index() << 1) | (self.low_parity.val().index() & 1));
        self.upper.next =
            bits_of::<32>((self.high_sum.val().index() << 16) | self.low_sum.val().get_bits::<16>(15).index());
    }
}
