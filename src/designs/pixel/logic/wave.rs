//! The sine wave.

use crate::blocks::assemble;
use crate::blocks::fast::{FastSlice, bits_of};
use crate::blocks::ice40::dsp::{Dsp, Factor};
use crate::designs::pixel::isa::WAVE;
use rust_hdl::prelude::*;

/// Looks up one of 256 steps, and goes along its slope. `height` is ready three cycles after `phase`,
/// which must stay meanwhile.
#[derive(LogicBlock)]
pub struct WaveUnit {
    pub clock: Signal<In, Clock>,
    /// A fraction of a turn.
    pub phase: Signal<In, Bits<16>>,
    /// From 0 to 1, both included.
    pub height: Signal<Out, Bits<17>>,
    /// A slope in 15 bits, above a height in 17.
    steps: SyncROM<Bits<32>, 8>,
    rise: Dsp,
}

impl Default for WaveUnit {
    fn default() -> Self {
        let words = WAVE.iter().map(|&(height, slope)| Bits::<32>::from(u64::from((slope << 17 | height) as u32)));
        assemble! {
            steps: words.into(),
            rise: Dsp::new(Factor::TwosComplement, Factor::Unsigned),
            .. clock, phase, height
        }
    }
}

impl Logic for WaveUnit {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, steps, rise);
        self.steps.address.next = self.phase.val().get_bits::<8>(8);
        // The slope is doubled, to bring its sign to the top.
        self.rise.a.next = bits_of::<16>((self.steps.data.val().index() >> 17) << 1);
        self.rise.b.next = bit_cast::<16, 8>(self.phase.val().get_bits::<8>(0));
        self.height.next = self.steps.data.val().get_bits::<17>(0) + self.rise.product.val().get_bits::<17>(9);
    }
}
