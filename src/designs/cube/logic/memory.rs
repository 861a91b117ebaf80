//! The cube's memory, in SPRAM or in block RAM.

use super::{ByteAddress, LINK_PART, Position};
use crate::blocks::fast::{FastSlice, bits_of};
use crate::blocks::ice40::spram::Spram;
use crate::blocks::ram::WritePort;
use crate::blocks::stream::{Sink, Source};
use crate::blocks::{assemble, constant, only_if};
use rust_hdl::prelude::*;

/// What an LED takes: three banks of three colour bytes and a link.
const BYTES_PER_LED: usize = 12;
/// All 32 block RAMs of an HX8K.
const BLOCK_RAM_BYTES: usize = 1 << 14;

/// A single-port byte memory. A write is never refused; a read is taken in any cycle without one,
/// and answered three cycles later, in order.
///
/// ```text
/// write.enable    ______/---\___________________
/// reads.data      < A  ><    B    >-------------
/// responses.data  -----------------< A >----< B >
/// ```
#[derive(LogicBlock)]
pub struct Memory {
    pub clock: Signal<In, Clock>,
    pub write: WritePort<ByteAddress, Bits<8>>,
    pub reads: Sink<ByteAddress>,
    /// Each response is valid for one cycle; `ready` is ignored.
    pub responses: Source<Bits<8>>,
    /// The colours of this LED, and of those after it, read as 0.
    pub dark_from: Signal<In, Position>,
    // One of these two is empty.
    sprams: Vec<Spram>,
    block_ram: Vec<RAM<Bits<8>, 14>>,
    address: DFF<Bits<16>>,
    data: DFF<Bits<8>>,
    writes: DFF<Bit>,
    /// Which SPRAM is answering, in bit 1, and which half of its word.
    read_select: DFF<Bits<2>>,
    response: DFF<Bits<8>>,
    in_flight: DFF<Bits<3>>,
    /// Which reads in flight are of colours from `dark_from` on.
    dark: DFF<Bits<2>>,
    position: Signal<Local, Position>,
    is_dark: Signal<Local, Bit>,
    taken: Signal<Local, Bit>,
    access: Signal<Local, ByteAddress>,
    row: Signal<Local, Bits<10>>,
    word: Signal<Local, Bits<16>>,
    doubled: Signal<Local, Bits<16>>,
    chip: Signal<Local, Bits<1>>,
    link_part: Constant<Bits<2>>,
    string_bits: Constant<Bits<3>>,
    string_mask: Constant<Bits<4>>,
}

impl Memory {
    pub fn new(strings: usize, in_spram: bool) -> Self {
        let lanes = strings.next_power_of_two();
        assemble! {
            sprams: (0..if in_spram { 2 } else { 0 }).map(|_| Spram::default()).collect(),
            block_ram: only_if(!in_spram, RAM::default),
            link_part: constant(LINK_PART),
            string_bits: constant(lanes.ilog2()),
            string_mask: constant(lanes - 1),
            .. clock, write, reads, responses, dark_from, dark, position, is_dark, address,
            data, writes, read_select, response, in_flight, taken, access, row, word, doubled, chip
        }
    }

    /// The most LEDs that each of so many strings can have in block RAM.
    pub fn block_ram_leds(strings: usize) -> usize {
        BLOCK_RAM_BYTES / BYTES_PER_LED / strings.next_power_of_two()
    }
}

impl Logic for Memory {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, address, data, writes, read_select, response, in_flight, dark);
        self.reads.ready.next = !self.write.enable.val();
        self.taken.next = self.reads.valid.val() & self.reads.ready.val();
        self.in_flight.d.next = bits_of::<3>(self.in_flight.q.val().index() << 1).replace_bit(0, self.taken.val());
        self.responses.valid.next = self.in_flight.q.val().get_bit(2);
        self.responses.data.next = self.response.q.val();
        self.access.next = self.reads.data.val();
        if self.write.enable.val() {
            self.access.next = self.write.address.val();
        }
        // Three times the slot, plus the bank.
        self.row.next = bits_of::<10>(
            (self.access.val().slot.index() << 1) + self.access.val().slot.index() + self.access.val().bank.index(),
        );
        self.address.d.next = bits_of::<16>(
            (((self.row.val().index() << 2) | self.access.val().part.index()) << self.string_bits.val().index())
                | (self.access.val().string & self.string_mask.val()).index(),
        );
        self.data.d.next = self.write.data.val();
        self.writes.d.next = self.write.enable.val();

        self.chip.next = self.address.q.val().get_bits::<1>(15);
        self.read_select.d.next = bits_of::<2>((self.chip.val().index() << 1) | (self.address.q.val().index() & 1));
        self.doubled.next = bits_of::<16>((self.data.q.val().index() << 8) | self.data.q.val().index());
        self.word.next = 0.into();
        for i in 0..self.sprams.len() {
            self.sprams[i].clock.next = self.clock.val();
            self.sprams[i].address.next = self.address.q.val().get_bits::<14>(1);
            self.sprams[i].write.next = self.writes.q.val() & (self.chip.val().index() == i);
            self.sprams[i].write_data.next = self.doubled.val();
            self.sprams[i].nibbles.next = 0b0011.into();
            if self.address.q.val().get_bit(0) {
                self.sprams[i].nibbles.next = 0b1100.into();
            }
            if self.read_select.q.val().get_bits::<1>(1).index() == i {
                self.word.next = self.sprams[i].read_data.val();
            }
        }
        self.response.d.next = self.word.val().get_bits::<8>(0);
        if self.read_select.q.val().get_bit(0) {
            self.response.d.next = self.word.val().get_bits::<8>(8);
        }
        for i in 0..self.block_ram.len() {
            self.block_ram[i].read_clock.next = self.clock.val();
            self.block_ram[i].write_clock.next = self.clock.val();
            self.block_ram[i].read_address.next = self.address.q.val().get_bits::<14>(0);
            self.block_ram[i].write_address.next = self.address.q.val().get_bits::<14>(0);
            self.block_ram[i].write_data.next = self.data.q.val();
            self.block_ram[i].write_enable.next = self.writes.q.val();
            self.response.d.next = self.block_ram[i].read_data.val();
        }

        self.position.next =
            bits_of::<13>((self.reads.data.val().string.index() << 8) | self.reads.data.val().slot.index());
        self.is_dark.next =
            (self.position.val() >= self.dark_from.val()) & (self.reads.data.val().part != self.link_part.val());
        self.dark.d.next = bits_of::<2>(self.dark.q.val().index() << 1).replace_bit(0, self.is_dark.val());
        if self.dark.q.val().get_bit(1) {
            self.response.d.next = 0.into();
        }
    }
}
