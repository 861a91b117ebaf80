//! The pseudo-random generator.

use crate::blocks::fast::bits_of;
use rust_hdl::prelude::*;

/// A 12-bit shift register that takes in XNOR(bit 10, bit 9), and repeats every 2,047 steps.
#[derive(LogicBlock, Default)]
pub struct Generator {
    pub clock: Signal<In, Clock>,
    /// Returns it to the seed, 0x563.
    pub clear: Signal<In, Bit>,
    pub step: Signal<In, Bit>,
    pub value: Signal<Out, Bits<12>>,
    state: DFF<Bits<12>>,
}

impl Logic for Generator {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, state);
        self.value.next = self.state.q.val();
        if self.step.val() {
            self.state.d.next = bits_of::<12>(self.state.q.val().index() << 1);
            if self.state.q.val().get_bit(10) == self.state.q.val().get_bit(9) {
                self.state.d.next = bits_of::<12>((self.state.q.val().index() << 1) | 1);
            }
        }
        if self.clear.val() {
            self.state.d.next = 0x563.into();
        }
    }
}
