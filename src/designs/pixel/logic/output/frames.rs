//! The two frames.

use crate::blocks::ice40::spram::Spram;
use crate::blocks::ram::{RamPort, ReadPort};
use crate::designs::pixel::logic::FrameAddress;
use rust_hdl::prelude::*;

/// Two SPRAMs: the back one is painted while the front one is sent.
#[derive(LogicBlock, Default)]
pub struct Frames {
    pub clock: Signal<In, Clock>,
    /// A pulse that exchanges the front and the back.
    pub swap: Signal<In, Bit>,
    pub back: RamPort<FrameAddress, Bits<16>>,
    pub read: ReadPort<FrameAddress, Bits<16>>,
    /// Read request for `read.address`. In other cycles the front is read at `back.address`.
    pub reads: Signal<In, Bit>,
    /// The front's word at `back.address`, from two cycles after the latest cycle without `reads`.
    pub peeked: Signal<Out, Bits<16>>,
    rams: [Spram; 2],
    /// The index of the RAM that is being sent.
    front: DFF<Bits<1>>,
    was_read: DFF<Bit>,
    peeked_word: DFF<Bits<16>>,
}

impl Logic for Frames {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, front, was_read, peeked_word);
        if self.swap.val() {
            self.front.d.next = !self.front.q.val();
        }
        self.read.data.next = 0.into();
        self.back.read_data.next = 0.into();
        for i in 0..2 {
            self.rams[i].clock.next = self.clock.val();
            self.rams[i].nibbles.next = 0b1111.into();
            self.rams[i].write_data.next = self.back.write_data.val();
            self.rams[i].address.next = self.back.address.val();
            self.rams[i].write.next = self.back.write.val();
            if self.front.q.val().index() == i {
                if self.reads.val() {
                    self.rams[i].address.next = self.read.address.val();
                }
                self.rams[i].write.next = false;
                self.read.data.next = self.rams[i].read_data.val();
            } else {
                self.back.read_data.next = self.rams[i].read_data.val();
            }
        }
        self.was_read.d.next = self.reads.val();
        self.peeked.next = self.peeked_word.q.val();
        if !self.was_read.q.val() {
            self.peeked_word.d.next = self.read.data.val();
        }
    }
}
