//! The frame buffer.

use super::FramePort;
use super::pixel_word::PixelFields;
use crate::blocks::fast::{FastSlice, bits_of};
use crate::blocks::hub75::ScanPort;
use rust_hdl::prelude::*;

/// The pixels, as two RAMs, so that a row of each half of the panel is read at once.
#[derive(LogicBlock, Default)]
pub struct Frame {
    pub clock: Signal<In, Clock>,
    /// Gives the frame to `scan`. `port` then neither reads nor writes.
    pub scanning: Signal<In, Bit>,
    pub scan: ScanPort,
    pub port: FramePort,
    halves: [RAM<Bits<31>, 10>; 2],
    was_bottom: DFF<Bit>,
    row: Signal<Local, Bits<5>>,
    address: Signal<Local, Bits<10>>,
}

impl Logic for Frame {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, was_bottom);
        // Bit 4 of the row chooses the half, and the address drops it.
        self.row.next = self.port.address.val().y;
        self.address.next = bits_of::<10>((self.row.val().index() << 6) | self.port.address.val().x.index());
        if self.scanning.val() {
            self.address.next =
                bits_of::<10>((self.scan.y.val().index() << 6) | self.scan.x.val().get_bits::<6>(0).index());
        }
        for i in 0..2 {
            self.halves[i].read_clock.next = self.clock.val();
            self.halves[i].write_clock.next = self.clock.val();
            self.halves[i].read_address.next = self.address.val();
            self.halves[i].write_address.next = self.address.val();
            self.halves[i].write_data.next = self.port.write_data.val();
            self.halves[i].write_enable.next =
                self.port.write.val() & !self.scanning.val() & (self.row.val().get_bits::<1>(4).index() == i);
        }
        self.scan.top.next.red = self.halves[0].read_data.val().get_value_red();
        self.scan.top.next.green = self.halves[0].read_data.val().get_value_green();
        self.scan.top.next.blue = self.halves[0].read_data.val().get_value_blue();
        self.scan.bottom.next.red = self.halves[1].read_data.val().get_value_red();
        self.scan.bottom.next.green = self.halves[1].read_data.val().get_value_green();
        self.scan.bottom.next.blue = self.halves[1].read_data.val().get_value_blue();
        self.was_bottom.d.next = self.row.val().get_bit(4);
        self.port.read_data.next = self.halves[0].read_data.val();
        if self.was_bottom.q.val() {
            self.port.read_data.next = self.halves[1].read_data.val();
        }
    }
}
