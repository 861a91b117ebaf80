//! A double buffer of whole columns.

use crate::blocks::assemble;
use crate::blocks::counter::Counter;
use crate::blocks::fast::bits_of;
use crate::blocks::led::{LANES, Slice};
use crate::blocks::stream::Source;
use rust_hdl::prelude::*;

/// Takes a column's bytes, then streams its bits while the next is drawn. A column goes out only
/// once it is complete, and a bit is ready every other cycle, so the serializer never pauses.
#[derive(LogicBlock)]
pub struct Columns {
    pub clock: Signal<In, Clock>,
    /// There is room for a column.
    pub free: Signal<Out, Bit>,
    /// A pulse for each of a column's bytes, in wire order.
    pub write: Signal<In, Bit>,
    pub data: Signal<In, Bits<8>>,
    /// This write completes the column.
    pub completes: Signal<Out, Bit>,
    /// On lane 0.
    pub slices: Source<Slice>,
    memory: RAM<Bits<8>, 11>,
    write_byte: Counter<10>,
    read_byte: Counter<10>,
    bit_count: Counter<3>,
    /// Columns completed and columns sent, each mod 4; bit 0 is the half in use.
    write_pointer: DFF<Bits<2>>,
    read_pointer: DFF<Bits<2>>,
    bit_index: Signal<Local, Bits<3>>,
}

impl Columns {
    pub fn new(leds: usize) -> Self {
        assemble! {
            write_byte: Counter::new(3 * leds as u64),
            read_byte: Counter::new(3 * leds as u64),
            bit_count: Counter::new(8),
            .. clock, free, write, data, completes, slices, memory, write_pointer, read_pointer, bit_index
        }
    }
}

impl Logic for Columns {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, write_pointer, read_pointer);
        clock!(self, clock, write_byte, read_byte, bit_count);
        // As in any FIFO, the buffer is full when the pointers differ only in their top bit.
        self.free.next = (self.write_pointer.q.val() ^ self.read_pointer.q.val()) != 2;
        self.slices.valid.next = self.write_pointer.q.val() != self.read_pointer.q.val();
        self.write_byte.clear.next = false;
        self.write_byte.step.next = self.write.val();
        self.completes.next = self.write_byte.wraps.val();
        self.memory.write_clock.next = self.clock.val();
        self.memory.write_address.next =
            bits_of::<11>((self.write_pointer.q.val().index() << 10) | self.write_byte.value.val().index());
        self.memory.write_data.next = self.data.val();
        self.memory.write_enable.next = self.write.val();
        if self.write_byte.wraps.val() {
            self.write_pointer.d.next = self.write_pointer.q.val() + 1;
        }

        self.bit_count.clear.next = false;
        self.bit_count.step.next = self.slices.valid.val() & self.slices.ready.val();
        self.read_byte.clear.next = false;
        self.read_byte.step.next = self.bit_count.wraps.val();
        self.slices.data.next.last = self.read_byte.at_last.val() & self.bit_count.at_last.val();
        self.memory.read_clock.next = self.clock.val();
        self.memory.read_address.next =
            bits_of::<11>((self.read_pointer.q.val().index() << 10) | self.read_byte.value.val().index());
        self.bit_index.next = !self.bit_count.value.val();
        self.slices.data.next.bits =
            bits_of::<LANES>((self.memory.read_data.val().index() >> self.bit_index.val().index()) & 1);
        if self.read_byte.wraps.val() {
            self.read_pointer.d.next = self.read_pointer.q.val() + 1;
        }
    }
}
