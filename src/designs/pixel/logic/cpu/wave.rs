//! The sine wave.

use crate::blocks::assemble;
use crate::blocks::fast::{FastSlice, bits_of};
use crate::blocks::ice40::dsp::{Dsp, Factor};
use crate::designs::pixel::isa::WAVE;
use rust_hdl::prelude::*;

/// A table of 256 steps, with linear interpolation. The wave is `height + rise`.
///
/// ```text
/// cycle       0     1     2     3
/// phase    <     >------------------
/// fraction -------<     >-----------
/// height   -------<     >-----------
/// rise     -------------------<    >
/// ```
#[derive(LogicBlock)]
pub struct WaveUnit {
    pub clock: Signal<In, Clock>,
    /// The step, and how far along it.
    pub phase: Signal<In, Bits<8>>,
    pub fraction: Signal<In, Bits<8>>,
    /// From 0 to 1, both included.
    pub height: Signal<Out, Bits<17>>,
    /// In two's complement.
    pub rise: Signal<Out, Bits<17>>,
    /// A slope in 15 bits, above a height in 17.
    steps: SyncROM<Bits<32>, 8>,
    along_slope: Dsp,
}

impl Default for WaveUnit {
    fn default() -> Self {
        let words = WAVE.iter().map(|&(height, slope)| Bits::<32>::from(u64::from((slope << 17 | height) as u32)));
        assemble! {
            steps: words.into(),
            along_slope: Dsp::new(Factor::TwosComplement, Factor::Unsigned),
            .. clock, phase, fraction, height, rise
        }
    }
}

impl Logic for WaveUnit {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, steps, along_slope);
        self.steps.address.next = self.phase.val();
        self.height.next = self.steps.data.val().get_bits::<17>(0);
        // The slope is doubled, to bring its sign to the top. No slope is steeper than 805, so a rise has 11 bits.
        self.along_slope.a.next = bits_of::<16>((self.steps.data.val().index() >> 17) << 1);
        self.along_slope.b.next = bit_cast::<16, 8>(self.fraction.val());
        self.rise.next = bit_cast::<17, 10>(self.along_slope.product.val().get_bits::<10>(9));
        if self.along_slope.product.val().get_bit(31) {
            self.rise.next = self.rise.val() | 0x1_FC00;
        }
    }
}
