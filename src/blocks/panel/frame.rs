//! The frame buffer.

use super::Access;
use crate::blocks::fast::{FastSlice, bits_of};
use rust_hdl::prelude::*;

/// The pixels, as two RAMs, so that a row of each half of the panel is read at once.
#[derive(LogicBlock, Default)]
pub struct Frame {
    pub clock: Signal<In, Clock>,
    pub access: Signal<In, Access>,
    pub write_data: Signal<In, Bits<31>>,
    // A cycle after `access`: the pixel itself, and that of each half at its place.
    pub pixel: Signal<Out, Bits<31>>,
    pub top: Signal<Out, Bits<31>>,
    pub bottom: Signal<Out, Bits<31>>,
    halves: [RAM<Bits<31>, 10>; 2],
    was_bottom: DFF<Bit>,
    row: Signal<Local, Bits<5>>,
    address: Signal<Local, Bits<10>>,
}

impl Logic for Frame {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, was_bottom);
        self.row.next = self.access.val().y;
        self.address.next = bits_of::<10>((self.row.val().index() << 6) | self.access.val().x.index());
        for i in 0..2 {
            self.halves[i].read_clock.next = self.clock.val();
            self.halves[i].write_clock.next = self.clock.val();
            self.halves[i].read_address.next = self.address.val();
            self.halves[i].write_address.next = self.address.val();
            self.halves[i].write_data.next = self.write_data.val();
            self.halves[i].write_enable.next =
                self.access.val().write.any() & (self.row.val().get_bits::<1>(4).index() == i);
        }
        self.was_bottom.d.next = self.row.val().get_bit(4);
        self.top.next = self.halves[0].read_data.val();
        self.bottom.next = self.halves[1].read_data.val();
        self.pixel.next = self.top.val();
        if self.was_bottom.q.val() {
            self.pixel.next = self.bottom.val();
        }
    }
}
