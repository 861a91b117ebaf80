//! The pictures in the flash, and the button that steps through them.

use super::reader::FlashReader;
use crate::blocks::counter::Counter;
use crate::blocks::fast::bits_of;
use crate::blocks::spi::SpiWires;
use crate::blocks::stream::{Sink, Source};
use crate::blocks::{assemble, constant};
use crate::board::clock::ClockRate;
use crate::picture::directory::{ADDRESS, ENTRY_BYTES, Signature};
use rust_hdl::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Phase {
    /// The chosen entry has yet to be read.
    Asking,
    Reading,
    Settled,
}

/// Looks each picture up in the flash's directory (see [`crate::picture::directory`]), then lends the
/// flash to whoever draws it.
///
/// While `found` is low a design draws a picture of its own, made by logic. That happens when the
/// flash has no picture with its signature, and can also be made the first picture.
#[derive(LogicBlock)]
pub struct Catalog {
    pub clock: Signal<In, Clock>,
    /// Delays the first look in the flash.
    pub reset: Signal<In, Bit>,
    pub tick: Signal<In, Bit>,
    /// Moves on to the next picture, once the read in progress has ended.
    pub pressed: Signal<In, Bit>,
    /// The outputs below describe the chosen picture. It falls at each press.
    pub settled: Signal<Out, Bit>,
    /// The picture is in the flash.
    pub found: Signal<Out, Bit>,
    /// The addresses of its first and last lines.
    pub first_line: Signal<Out, Bits<24>>,
    pub last_line: Signal<Out, Bits<24>>,
    pub lines: Signal<Out, Bits<16>>,
    /// Addresses, from each of which `read_bytes` are read.
    pub reads: Sink<Bits<24>>,
    pub bytes: Source<Bits<8>>,
    pub wires: SpiWires,
    entry_byte: Counter<4>,
    flash: FlashReader,
    phase: DFF<Phase>,
    /// Counts the pictures, the design's own among them.
    chosen: DFF<Bits<8>>,
    moves_on: DFF<Bit>,
    is_ours: DFF<Bit>,
    first: DFF<Bits<24>>,
    last: DFF<Bits<24>>,
    count: DFF<Bits<16>>,
    signature: [Constant<Bits<8>>; 8],
    own_is_first: Constant<Bit>,
    /// Where the entry for `chosen` = 0 is, or would be.
    directory: Constant<Bits<24>>,
    last_byte: Constant<Bits<24>>,
    last_entry_byte: Constant<Bits<24>>,
}

impl Catalog {
    /// With `own_is_first`, the design's own picture comes at power-up and after the last entry.
    pub fn new(signature: Signature, read_bytes: usize, own_is_first: bool, rate: ClockRate) -> Self {
        assemble! {
            flash: FlashReader::for_reads_of(read_bytes.max(ENTRY_BYTES), rate),
            entry_byte: Counter::new(ENTRY_BYTES as u64),
            last_entry_byte: constant(ENTRY_BYTES - 1),
            signature: signature.map(constant),
            own_is_first: Constant::new(own_is_first),
            directory: constant(ADDRESS - if own_is_first { ENTRY_BYTES } else { 0 }),
            last_byte: constant(read_bytes - 1),
            .. clock, reset, tick, pressed, settled, found, first_line, last_line, lines, reads, bytes, wires,
            phase, chosen, moves_on, is_ours, first, last, count
        }
    }
}

impl Logic for Catalog {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, phase, chosen, moves_on, is_ours, first, last, count);
        clock!(self, clock, flash, entry_byte);
        self.flash.reset.next = self.reset.val();
        self.flash.tick.next = self.tick.val();
        SpiWires::link(&mut self.wires, &mut self.flash.wires);
        self.settled.next = (self.phase.q.val() == Phase::Settled) & !self.moves_on.q.val();
        self.found.next = self.is_ours.q.val();
        self.first_line.next = self.first.q.val();
        self.last_line.next = self.last.q.val();
        self.lines.next = self.count.q.val();
        self.reads.ready.next = self.settled.val() & self.flash.reads.ready.val();
        self.bytes.valid.next = (self.phase.q.val() == Phase::Settled) & self.flash.bytes.valid.val();
        self.bytes.data.next = self.flash.bytes.data.val();

        self.flash.reads.valid.next = self.phase.q.val() == Phase::Asking;
        // An entry is 16 bytes.
        self.flash.reads.data.next.address = self.directory.val() + bits_of::<24>(self.chosen.q.val().index() << 4);
        self.flash.reads.data.next.last_byte = self.last_entry_byte.val();
        self.flash.bytes.ready.next = true;
        self.entry_byte.step.next = self.flash.bytes.valid.val() & (self.phase.q.val() == Phase::Reading);
        self.entry_byte.clear.next = false;
        match self.phase.q.val() {
            Phase::Asking => {
                self.is_ours.d.next = self.chosen.q.val().any() | !self.own_is_first.val();
                if self.flash.reads.ready.val() {
                    self.phase.d.next = Phase::Reading;
                }
            }
            Phase::Reading => {
                if self.flash.bytes.valid.val() {
                    for i in 0..8 {
                        if (self.entry_byte.value.val().index() == i)
                            & (self.flash.bytes.data.val() != self.signature[i].val())
                        {
                            self.is_ours.d.next = false;
                        }
                    }
                    // The bytes pass through all three registers, so the entry's last eight stay in them.
                    self.first.d.next =
                        bits_of::<24>((self.first.q.val().index() << 8) | (self.last.q.val().index() >> 16));
                    self.last.d.next =
                        bits_of::<24>((self.last.q.val().index() << 8) | (self.count.q.val().index() >> 8));
                    self.count.d.next =
                        bits_of::<16>((self.count.q.val().index() << 8) | self.flash.bytes.data.val().index());
                }
                if self.flash.reads.ready.val() {
                    self.phase.d.next = Phase::Settled;
                    if !self.is_ours.q.val() & self.chosen.q.val().any() {
                        self.chosen.d.next = 0.into();
                        self.phase.d.next = Phase::Asking;
                    }
                }
            }
            _ => {
                self.flash.reads.valid.next = self.reads.valid.val() & self.settled.val();
                self.flash.reads.data.next.address = self.reads.data.val();
                self.flash.reads.data.next.last_byte = self.last_byte.val();
                self.flash.bytes.ready.next = self.bytes.ready.val();
                if self.moves_on.q.val() & self.flash.reads.ready.val() {
                    self.moves_on.d.next = false;
                    self.chosen.d.next = self.chosen.q.val() + 1;
                    self.phase.d.next = Phase::Asking;
                }
            }
        }
        if self.pressed.val() {
            self.moves_on.d.next = true;
        }
    }
}
