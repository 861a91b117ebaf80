//! The pseudo-random generator: a linear-feedback shift register.

use crate::blocks::fast::bits_of;
use crate::blocks::{assemble, constant};
use rust_hdl::prelude::*;

const SEED: u16 = 0x563;
const ORIGINAL_TAP: u8 = 9;
const MAXIMAL_TAP: u8 = 8;

/// A 12-bit shift register that shifts in the XNOR of bit 10 and bit `tap`.
#[derive(LogicBlock)]
pub struct Lfsr {
    pub clock: Signal<In, Clock>,
    /// Loads the seed.
    pub clear: Signal<In, Bit>,
    pub step: Signal<In, Bit>,
    pub value: Signal<Out, Bits<12>>,
    state: DFF<Bits<12>>,
    tap: Constant<Bits<4>>,
    seed: Constant<Bits<12>>,
}

impl Lfsr {
    /// A maximal-length LFSR: the low 11 bits take every value but one in turn, which the originals' taps do not give.
    pub fn maximal() -> Self {
        Self { tap: constant(MAXIMAL_TAP), ..Self::default() }
    }
}

impl Default for Lfsr {
    /// The originals' generator.
    fn default() -> Self {
        assemble! { tap: constant(ORIGINAL_TAP), seed: constant(SEED), .. clock, clear, step, value, state }
    }
}

impl Logic for Lfsr {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, state);
        self.value.next = self.state.q.val();
        if self.step.val() {
            self.state.d.next = bits_of::<12>(self.state.q.val().index() << 1);
            if self.state.q.val().get_bit(10) == self.state.q.val().get_bit(self.tap.val().index()) {
                self.state.d.next = bits_of::<12>((self.state.q.val().index() << 1) | 1);
            }
        }
        if self.clear.val() {
            self.state.d.next = self.seed.val();
        }
    }
}
