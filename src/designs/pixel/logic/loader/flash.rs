//! The flash's wires, shared between reading and the log of `remember`.

use crate::blocks::counter::Counter;
use crate::blocks::fast::{FastSlice, bits_of};
use crate::blocks::flash::reader::FlashReader;
use crate::blocks::spi::SpiWires;
use crate::blocks::stream::{Sink, Source};
use crate::blocks::{assemble, constant};
use crate::board::clock::ClockRate;
use crate::designs::pixel::isa::LOG_CYCLES;
use rust_hdl::prelude::*;
use std::ops::Range;

const WRITE_ENABLE: u8 = 0x06;
const PAGE_PROGRAM: u8 = 0x02;

/// Programs one byte of the log. Its commands and the top of its address are constants, so it can neither erase nor
/// reach anything else. Once begun, nothing stops it.
///
/// ```text
/// byte     0     1     2     3     4       5      6       7
/// cs_n  -------\_____/-----\___________________________________/--- and 5.5 ms of rest
/// mosi  -------< 06  >-----< 02  >< LOG ><   offset    ><value>----
/// ```
#[derive(LogicBlock)]
pub struct LogWriter {
    pub clock: Signal<In, Clock>,
    /// An offset in the log in bits 23:8, and the byte to program there in bits 7:0.
    pub entries: Sink<Bits<24>>,
    pub sck: Signal<Out, Bit>,
    pub mosi: Signal<Out, Bit>,
    pub selects: Signal<Out, Bit>,
    /// Two cycles make a bit, and sixteen a byte.
    elapsed: Counter<17>,
    is_busy: DFF<Bit>,
    shifter: DFF<Bits<24>>,
    sck_reg: DFF<Bit>,
    mosi_reg: DFF<Bit>,
    selects_reg: DFF<Bit>,
    fixed_byte: Signal<Local, Bits<8>>,
    place: Signal<Local, Bits<3>>,
    is_selected: Signal<Local, Bit>,
    is_fixed: Signal<Local, Bit>,
    write_enable: Constant<Bits<8>>,
    page_program: Constant<Bits<8>>,
    /// The top byte of the log's address.
    sector: Constant<Bits<8>>,
    /// An entry's bits that are fixed by where a short log lies in its sector, and those that it may choose.
    entry_base: Constant<Bits<24>>,
    entry_mask: Constant<Bits<24>>,
}

impl LogWriter {
    fn new(log: Range<usize>) -> Self {
        assemble! {
            elapsed: Counter::new(LOG_CYCLES),
            write_enable: constant(WRITE_ENABLE),
            page_program: constant(PAGE_PROGRAM),
            sector: constant(log.start >> 16),
            entry_base: constant((log.start & 0xFFFF) << 8),
            entry_mask: constant((log.len() << 8) - 1),
            .. clock, entries, sck, mosi, selects, is_busy, shifter, sck_reg, mosi_reg, selects_reg, fixed_byte, place,
            is_selected, is_fixed
        }
    }
}

impl Logic for LogWriter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, is_busy, shifter, sck_reg, mosi_reg, selects_reg);
        clock!(self, clock, elapsed);
        self.entries.ready.next = !self.is_busy.q.val();
        self.sck.next = self.sck_reg.q.val();
        self.mosi.next = self.mosi_reg.q.val();
        self.selects.next = self.selects_reg.q.val();
        self.elapsed.step.next = self.is_busy.q.val();
        self.elapsed.clear.next = false;

        self.is_selected.next = !self.elapsed.value.val().get_bits::<10>(7).any();
        self.is_fixed.next = true;
        self.fixed_byte.next = 0.into();
        match self.elapsed.value.val().get_bits::<3>(4).index() {
            0 => self.is_selected.next = false,
            1 => self.fixed_byte.next = self.write_enable.val(),
            2 => self.is_selected.next = false,
            3 => self.fixed_byte.next = self.page_program.val(),
            4 => self.fixed_byte.next = self.sector.val(),
            _ => self.is_fixed.next = false,
        }
        self.place.next = !self.elapsed.value.val().get_bits::<3>(1);
        // The select outlasts the clock's last fall by a cycle.
        self.selects_reg.d.next = self.is_selected.val() | self.sck_reg.q.val();
        self.sck_reg.d.next = self.is_selected.val() & self.elapsed.value.val().get_bit(0);
        self.mosi_reg.d.next = self.fixed_byte.val().get_bit(self.place.val().index());
        if !self.is_fixed.val() {
            self.mosi_reg.d.next = self.shifter.q.val().get_bit(23);
            if self.elapsed.value.val().get_bit(0) {
                self.shifter.d.next = bits_of::<24>(self.shifter.q.val().index() << 1);
            }
        }

        if !self.is_busy.q.val() {
            self.shifter.d.next = (self.entries.data.val() & self.entry_mask.val()) | self.entry_base.val();
            self.is_busy.d.next = self.entries.valid.val();
        } else if self.elapsed.wraps.val() {
            self.is_busy.d.next = false;
        }
    }
}

/// Reads go on until the next is offered. The log is written only between reads, and holds the next one up.
#[derive(LogicBlock)]
pub struct SharedFlash<const ADDRESS_BITS: usize> {
    pub clock: Signal<In, Clock>,
    /// Sends the flash its wake command again.
    pub reset: Signal<In, Bit>,
    /// From a `TimeBase`.
    pub tick: Signal<In, Bit>,
    /// The start address of each read.
    pub reads: Sink<Bits<ADDRESS_BITS>>,
    pub bytes: Source<Bits<8>>,
    /// As [`LogWriter::entries`]. With no writer, entries are dropped.
    pub log: Sink<Bits<24>>,
    pub wires: SpiWires,
    reader: FlashReader,
    writer: Vec<LogWriter>,
    is_writing: Signal<Local, Bit>,
    may_write: Signal<Local, Bit>,
}

impl<const ADDRESS_BITS: usize> SharedFlash<ADDRESS_BITS> {
    pub fn new(log: Option<Range<usize>>, rate: ClockRate) -> Self {
        assemble! {
            reader: FlashReader::open_ended(rate).waking_on_reset(),
            writer: log.into_iter().map(LogWriter::new).collect(),
            .. clock, reset, tick, reads, bytes, log, wires, is_writing, may_write
        }
    }
}

impl<const ADDRESS_BITS: usize> Logic for SharedFlash<ADDRESS_BITS> {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, reader);
        self.reader.tick.next = self.tick.val();
        self.reader.wires.miso.next = self.wires.miso.val();
        self.wires.sck.next = self.reader.wires.sck.val();
        self.wires.mosi.next = self.reader.wires.mosi.val();
        self.wires.cs_n.next = self.reader.wires.cs_n.val();
        Source::<Bits<8>>::link(&mut self.bytes, &mut self.reader.bytes);

        self.is_writing.next = false;
        for i in 0..self.writer.len() {
            self.is_writing.next = !self.writer[i].entries.ready.val();
        }
        self.reads.ready.next = self.reader.reads.ready.val() & !self.is_writing.val();
        self.log.ready.next = true;
        self.may_write.next = self.reader.reads.ready.val() & !self.reads.valid.val() & !self.reset.val();
        for i in 0..self.writer.len() {
            self.writer[i].clock.next = self.clock.val();
            self.writer[i].entries.data.next = self.log.data.val();
            self.writer[i].entries.valid.next = self.log.valid.val() & self.may_write.val();
            self.log.ready.next = self.writer[i].entries.ready.val() & self.may_write.val();
            self.wires.sck.next = self.reader.wires.sck.val() | self.writer[i].sck.val();
            self.wires.cs_n.next = self.reader.wires.cs_n.val() & !self.writer[i].selects.val();
            if self.is_writing.val() {
                self.wires.mosi.next = self.writer[i].mosi.val();
            }
        }
        self.reader.reset.next = self.reset.val() & !self.is_writing.val();
        self.reader.reads.valid.next = self.reads.valid.val() & !self.is_writing.val();
        self.reader.reads.data.next.address = bit_cast::<24, ADDRESS_BITS>(self.reads.data.val());
        self.reader.reads.data.next.last_byte = 0.into();
    }
}
