//! The two frames.

use crate::blocks::ice40::spram::Spram;
use crate::blocks::ram::{ReadPort, WritePort};
use crate::designs::pixel::logic::FrameAddress;
use rust_hdl::prelude::*;

/// Two SPRAMs: one is written while the other is read.
#[derive(LogicBlock, Default)]
pub struct Frames {
    pub clock: Signal<In, Clock>,
    /// A pulse that exchanges them.
    pub swap: Signal<In, Bit>,
    pub write: WritePort<FrameAddress, Bits<16>>,
    pub read: ReadPort<FrameAddress, Bits<16>>,
    rams: [Spram; 2],
    /// The one that is read.
    front: DFF<Bits<1>>,
}

impl Logic for Frames {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, front);
        if self.swap.val() {
            self.front.d.next = !self.front.q.val();
        }
        self.read.data.next = 0.into();
        for i in 0..2 {
            self.rams[i].clock.next = self.clock.val();
            self.rams[i].nibbles.next = 0b1111.into();
            self.rams[i].write_data.next = self.write.data.val();
            self.rams[i].address.next = self.write.address.val();
            self.rams[i].write.next = self.write.enable.val();
            if self.front.q.val().index() == i {
                self.rams[i].address.next = self.read.address.val();
                self.rams[i].write.next = false;
                self.read.data.next = self.rams[i].read_data.val();
            }
        }
    }
}
