//! The pictures in the flash, and the button that steps through them.

use super::serial::flash::FlashReader;
use super::{assemble, constant};
use crate::blocks::fast::bits_of;
use crate::picture::catalog::{ADDRESS, ENTRY_BYTES, Signature};
use rust_hdl::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Phase {
    /// The chosen entry has yet to be read.
    Asking,
    Reading,
    Settled,
}

/// Looks each picture up in the flash's directory (see [`crate::picture::catalog`]), then lends the
/// flash to whoever draws it.
///
/// While `found` is low a design draws a picture of its own, made by logic. That happens when the
/// flash has no picture with its signature, and can also be made the first stop of the round.
#[derive(LogicBlock)]
pub struct Catalog {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub tick: Signal<In, Bit>,
    /// Moves on to the next picture, once the read in progress has ended.
    pub pressed: Signal<In, Bit>,
    /// The outputs below describe the chosen picture. It falls at each press.
    pub settled: Signal<Out, Bit>,
    /// The picture is in the flash.
    pub found: Signal<Out, Bit>,
    pub first_line: Signal<Out, Bits<24>>,
    pub last_line: Signal<Out, Bits<24>>,
    pub lines: Signal<Out, Bits<16>>,
    /// Reads `read_bytes` from `address`, while `idle`.
    pub start: Signal<In, Bit>,
    pub address: Signal<In, Bits<24>>,
    pub idle: Signal<Out, Bit>,
    pub arrived: Signal<Out, Bit>,
    pub data: Signal<Out, Bits<8>>,
    pub sck: Signal<Out, Bit>,
    pub mosi: Signal<Out, Bit>,
    pub miso: Signal<In, Bit>,
    pub cs_n: Signal<Out, Bit>,
    flash: FlashReader,
    phase: DFF<Phase>,
    /// The stop of the round.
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
    last_byte: Constant<Bits<14>>,
}

impl Catalog {
    /// With `own_is_first`, the design's own picture comes at power-up and after the last entry.
    pub fn new(signature: Signature, read_bytes: usize, own_is_first: bool) -> Self {
        assemble! {
            flash: FlashReader::new(read_bytes.max(ENTRY_BYTES) as u64),
            signature: signature.map(constant),
            own_is_first: Constant::new(own_is_first),
            directory: constant(ADDRESS - if own_is_first { ENTRY_BYTES } else { 0 }),
            last_byte: constant(read_bytes - 1),
            .. clock, reset, tick, pressed, settled, found, first_line, last_line, lines, start, address, idle,
            arrived, data, sck, mosi, miso, cs_n, phase, chosen, moves_on, is_ours, first, last, count
        }
    }
}

impl Logic for Catalog {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, phase, chosen, moves_on, is_ours, first, last, count);
        clock!(self, clock, flash);
        self.flash.reset.next = self.reset.val();
        self.flash.tick.next = self.tick.val();
        self.flash.miso.next = self.miso.val();
        self.sck.next = self.flash.sck.val();
        self.mosi.next = self.flash.mosi.val();
        self.cs_n.next = self.flash.cs_n.val();
        self.settled.next = (self.phase.q.val() == Phase::Settled) & !self.moves_on.q.val();
        self.found.next = self.is_ours.q.val();
        self.first_line.next = self.first.q.val();
        self.last_line.next = self.last.q.val();
        self.lines.next = self.count.q.val();
        self.idle.next = self.settled.val() & self.flash.idle.val();
        self.arrived.next = (self.phase.q.val() == Phase::Settled) & self.flash.arrived.val();
        self.data.next = self.flash.data.val();

        self.flash.start.next = self.phase.q.val() == Phase::Asking;
        self.flash.address.next = self.directory.val() + bits_of::<24>(self.chosen.q.val().index() << 4);
        self.flash.last.next = self.flash.index.val() == 15;
        match self.phase.q.val() {
            Phase::Asking => {
                self.is_ours.d.next = self.chosen.q.val().any() | !self.own_is_first.val();
                if self.flash.idle.val() {
                    self.phase.d.next = Phase::Reading;
                }
            }
            Phase::Reading => {
                if self.flash.arrived.val() {
                    for i in 0..8 {
                        if (self.flash.index.val().index() == i) & (self.flash.data.val() != self.signature[i].val()) {
                            self.is_ours.d.next = false;
                        }
                    }
                    self.first.d.next =
                        bits_of::<24>((self.first.q.val().index() << 8) | (self.last.q.val().index() >> 16));
                    self.last.d.next =
                        bits_of::<24>((self.last.q.val().index() << 8) | (self.count.q.val().index() >> 8));
                    self.count.d.next =
                        bits_of::<16>((self.count.q.val().index() << 8) | self.flash.data.val().index());
                }
                if self.flash.idle.val() {
                    self.phase.d.next = Phase::Settled;
                    if !self.is_ours.q.val() & self.chosen.q.val().any() {
                        self.chosen.d.next = 0.into();
                        self.phase.d.next = Phase::Asking;
                    }
                }
            }
            _ => {
                self.flash.start.next = self.start.val() & self.settled.val();
                self.flash.address.next = self.address.val();
                self.flash.last.next = self.flash.index.val() == self.last_byte.val();
                if self.moves_on.q.val() & self.flash.idle.val() {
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
