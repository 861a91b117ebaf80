//! The pictures in the flash, and the button that steps through them.

use super::reader::FlashReader;
use crate::blocks::counter::Counter;
use crate::blocks::crc::Crc16;
use crate::blocks::fast::bits_of;
use crate::blocks::spi::SpiWires;
use crate::blocks::stream::{Sink, Source};
use crate::blocks::{assemble, constant};
use crate::board::clock::ClockRate;
use crate::picture::directory::{ENTRY_BYTES, Signature};
use rust_hdl::prelude::*;

const SIGNATURE_BYTES: usize = size_of::<Signature>();
/// The longest wait for a recheck, in slow ticks: 159 ms.
const RECHECK_TICKS: u64 = 31;
/// A picture is trusted, and the flash left alone, once this many rechecks in a row have agreed.
const RECHECKS: u64 = 8;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum State {
    RequestEntry,
    ReadEntry,
    // Only in a recheck, and only of a picture that the design keeps a copy of.
    RequestPicture,
    ReadPicture,
    /// Ends a recheck.
    CompareCrc,
    /// The design has the flash.
    Idle,
}

/// How a design uses its pictures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// The design reads each line, of this many bytes, whenever it shows it, so a bad read is soon replaced. Its
    /// own picture comes at power-up, and after the last entry.
    Stream(usize),
    /// The design reads the whole picture, of this many bytes, once, and keeps it. So rechecks cover the picture too.
    Load(usize),
}

/// Looks each picture up in the flash's directory (see [`crate::picture::directory`]), then lends the
/// flash to whoever draws it. Past the last entry it wraps round to the first picture.
///
/// While `found` is low a design draws a picture of its own, made by logic.
///
/// # Bad reads
///
/// The directory has no checksum, so each lookup is *rechecked*: repeated in the background, every 159 ms or sooner,
/// with the outputs left as they are. If the CRC of the bytes is not that of the time before, `settled` falls and the
/// lookup begins anew. Rechecks end once eight in a row have agreed on a picture. While there is none they go on for
/// ever, and wake the flash again first.
#[derive(LogicBlock)]
pub struct Catalog {
    pub clock: Signal<In, Clock>,
    /// Delays the first lookup.
    pub reset: Signal<In, Bit>,
    pub tick: Signal<In, Bit>,
    pub slow_tick: Signal<In, Bit>,
    /// Moves on to the next picture, once the read in progress has ended.
    pub pressed: Signal<In, Bit>,
    /// The outputs below describe the chosen picture. Falls at each press, and when a recheck disagrees.
    pub settled: Signal<Out, Bit>,
    /// The picture is in the flash.
    pub found: Signal<Out, Bit>,
    /// The addresses of the picture's first and last lines.
    pub first_line: Signal<Out, Bits<24>>,
    pub last_line: Signal<Out, Bits<24>>,
    pub lines: Signal<Out, Bits<16>>,
    /// Addresses, from each of which a line or a picture is read, as the [`Access`] says.
    pub reads: Sink<Bits<24>>,
    pub bytes: Source<Bits<8>>,
    pub wires: SpiWires,
    flash: FlashReader,
    entry_byte: Counter<4>,
    state: DFF<State>,
    /// The chosen picture's number, the design's own included. It stays as it is past the last entry, since a bad read
    /// can look like the directory's end.
    chosen: DFF<Bits<8>>,
    press_pending: DFF<Bit>,
    // The lookup or recheck in progress.
    rechecking: DFF<Bit>,
    /// The chosen entry was not a picture, so the lookup has wrapped round to picture 0's.
    wrapping: DFF<Bit>,
    signature_matches: DFF<Bit>,
    crc: Crc16,
    // What the latest lookup found.
    wrapped: DFF<Bit>,
    has_picture: DFF<Bit>,
    first_address: DFF<Bits<24>>,
    last_address: DFF<Bits<24>>,
    line_count: DFF<Bits<16>>,
    // When to recheck the lookup.
    previous_crc: DFF<Bits<16>>,
    recheck_timer: Counter<5>,
    agreements: Counter<4>,
    flash_was_busy: DFF<Bit>,
    idle: Signal<Local, Bit>,
    /// The design's own picture is the chosen one, so there is nothing to find.
    own_is_chosen: Signal<Local, Bit>,
    trusted: Signal<Local, Bit>,
    recheck_due: Signal<Local, Bit>,
    start_recheck: Signal<Local, Bit>,
    start_lookup: Signal<Local, Bit>,
    signature: [Constant<Bits<8>>; SIGNATURE_BYTES],
    streams: Constant<Bit>,
    /// Where the entry for picture 0 is, or would be.
    directory: Constant<Bits<24>>,
    entry_shift: Constant<Bits<3>>,
    last_read_byte: Constant<Bits<24>>,
    last_entry_byte: Constant<Bits<24>>,
}

impl Catalog {
    /// `address` is that of the directory.
    pub fn new(address: usize, signature: Signature, access: Access, rate: ClockRate) -> Self {
        let (Access::Stream(read_bytes) | Access::Load(read_bytes)) = access;
        let streams = matches!(access, Access::Stream(_));
        assemble! {
            flash: FlashReader::for_reads_of(read_bytes.max(ENTRY_BYTES), rate).waking_on_reset(),
            entry_byte: Counter::new(ENTRY_BYTES as u64),
            recheck_timer: Counter::new(RECHECK_TICKS + 1),
            agreements: Counter::new(RECHECKS + 1),
            signature: signature.map(constant),
            streams: Constant::new(streams),
            directory: constant(address - if streams { ENTRY_BYTES } else { 0 }),
            entry_shift: constant(ENTRY_BYTES.ilog2()),
            last_read_byte: constant(read_bytes - 1),
            last_entry_byte: constant(ENTRY_BYTES - 1),
            .. clock, reset, tick, slow_tick, pressed, settled, found, first_line, last_line, lines, reads, bytes,
            wires, state, chosen, press_pending, rechecking, wrapping, signature_matches, crc, wrapped, has_picture,
            first_address, last_address, line_count, previous_crc, flash_was_busy, idle, own_is_chosen, trusted,
            recheck_due, start_recheck, start_lookup
        }
    }
}

impl Logic for Catalog {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, state, chosen, press_pending, rechecking, wrapping, signature_matches, wrapped);
        dff_setup!(self, clock, has_picture, first_address, last_address, line_count, previous_crc, flash_was_busy);
        clock!(self, clock, flash, entry_byte, crc, recheck_timer, agreements);

        // ---- The lookup's result.
        self.idle.next = self.state.q.val() == State::Idle;
        self.own_is_chosen.next = self.streams.val() & !self.chosen.q.val().any();
        self.settled.next = (self.idle.val() | self.rechecking.q.val()) & !self.press_pending.q.val();
        self.found.next = self.has_picture.q.val();
        self.first_line.next = self.first_address.q.val();
        self.last_line.next = self.last_address.q.val();
        self.lines.next = self.line_count.q.val();

        // ---- When to recheck.
        // After half the wait, a recheck begins as one of the design's reads ends, so it delays the next one least.
        self.flash_was_busy.d.next = !self.flash.reads.ready.val();
        self.trusted.next = self.own_is_chosen.val() | (self.has_picture.q.val() & self.agreements.at_last.val());
        self.recheck_due.next = self.recheck_timer.at_last.val()
            | (self.recheck_timer.value.val().get_bit(4) & self.flash_was_busy.q.val());
        self.start_recheck.next = self.idle.val()
            & self.flash.reads.ready.val()
            & self.recheck_due.val()
            & !self.trusted.val()
            & !self.press_pending.q.val();
        self.recheck_timer.step.next = self.slow_tick.val() & !self.recheck_timer.at_last.val();
        self.recheck_timer.clear.next = !self.idle.val();

        // ---- The flash, which is lent to the design while idle.
        SpiWires::link(&mut self.wires, &mut self.flash.wires);
        self.flash.reset.next = self.reset.val() | (self.start_recheck.val() & !self.has_picture.q.val());
        self.flash.tick.next = self.tick.val();
        self.reads.ready.next =
            self.idle.val() & self.flash.reads.ready.val() & !self.press_pending.q.val() & !self.start_recheck.val();
        self.bytes.valid.next = self.idle.val() & self.flash.bytes.valid.val();
        self.bytes.data.next = self.flash.bytes.data.val();
        self.flash.bytes.ready.next = self.bytes.ready.val() | !self.idle.val();
        self.flash.reads.valid.next = false;
        self.flash.reads.data.next.address = self.reads.data.val();
        self.flash.reads.data.next.last_byte = self.last_read_byte.val();

        // ---- The state machine.
        self.entry_byte.step.next = self.flash.bytes.valid.val() & (self.state.q.val() == State::ReadEntry);
        self.entry_byte.clear.next = false;
        self.agreements.step.next = (self.state.q.val() == State::CompareCrc) & !self.agreements.at_last.val();
        self.start_lookup.next = false;

        match self.state.q.val() {
            State::RequestEntry => {
                self.flash.reads.valid.next = true;
                self.flash.reads.data.next.last_byte = self.last_entry_byte.val();
                self.flash.reads.data.next.address =
                    self.directory.val() + bits_of::<24>(self.chosen.q.val().index() << self.entry_shift.val().index());
                self.signature_matches.d.next = !self.own_is_chosen.val();
                if self.wrapping.q.val() {
                    self.flash.reads.data.next.address = self.directory.val();
                    self.signature_matches.d.next = !self.streams.val();
                }
                if self.flash.reads.ready.val() {
                    self.state.d.next = State::ReadEntry;
                }
            }
            State::ReadEntry => {
                if self.flash.bytes.valid.val() {
                    for i in 0..SIGNATURE_BYTES {
                        if (self.entry_byte.value.val().index() == i)
                            & (self.flash.bytes.data.val() != self.signature[i].val())
                        {
                            self.signature_matches.d.next = false;
                        }
                    }
                }
                // The three registers are one shift register, so the entry's last eight bytes stay in them.
                if self.flash.bytes.valid.val() & !self.rechecking.q.val() {
                    self.first_address.d.next = bits_of::<24>(
                        (self.first_address.q.val().index() << 8) | (self.last_address.q.val().index() >> 16),
                    );
                    self.last_address.d.next = bits_of::<24>(
                        (self.last_address.q.val().index() << 8) | (self.line_count.q.val().index() >> 8),
                    );
                    self.line_count.d.next =
                        bits_of::<16>((self.line_count.q.val().index() << 8) | self.flash.bytes.data.val().index());
                }
                if self.flash.reads.ready.val() {
                    if !self.signature_matches.q.val() & self.chosen.q.val().any() & !self.wrapping.q.val() {
                        self.wrapping.d.next = true;
                        self.state.d.next = State::RequestEntry;
                    } else if !self.rechecking.q.val() {
                        self.has_picture.d.next = self.signature_matches.q.val();
                        self.wrapped.d.next = self.wrapping.q.val();
                        self.state.d.next = State::Idle;
                    } else if self.has_picture.q.val() & !self.streams.val() {
                        self.state.d.next = State::RequestPicture;
                    } else {
                        self.state.d.next = State::CompareCrc;
                    }
                }
            }
            State::RequestPicture => {
                self.flash.reads.valid.next = true;
                if !self.streams.val() {
                    self.flash.reads.data.next.address = self.first_address.q.val();
                }
                if self.flash.reads.ready.val() {
                    self.state.d.next = State::ReadPicture;
                }
            }
            State::ReadPicture => {
                if self.flash.reads.ready.val() {
                    self.state.d.next = State::CompareCrc;
                }
            }
            State::CompareCrc => {
                self.state.d.next = State::Idle;
                // With no picture either time the CRC is ignored, so noise cannot restart the design's own picture.
                self.start_lookup.next = (self.signature_matches.q.val() != self.has_picture.q.val())
                    | (self.has_picture.q.val() & (self.crc.value.val() != self.previous_crc.q.val()));
            }
            _ => {
                self.flash.reads.valid.next = self.reads.valid.val() & self.reads.ready.val();
                if self.press_pending.q.val() & self.flash.reads.ready.val() {
                    self.press_pending.d.next = false;
                    self.start_lookup.next = true;
                    self.chosen.d.next = self.chosen.q.val() + 1;
                    if self.wrapped.q.val() {
                        self.chosen.d.next = 1.into();
                    }
                }
            }
        }

        // ---- The CRC, and the start of a lookup or a recheck.
        self.agreements.clear.next = self.start_lookup.val();
        self.crc.clear.next = self.start_lookup.val() | self.start_recheck.val();
        self.crc.initial_value.next = 0.into();
        self.crc.enable.next =
            self.flash.bytes.valid.val() & self.flash.bytes.ready.val() & !(self.idle.val() & self.streams.val());
        self.crc.data.next = self.flash.bytes.data.val();
        if self.start_lookup.val() | self.start_recheck.val() {
            self.rechecking.d.next = self.start_recheck.val();
            self.previous_crc.d.next = self.crc.value.val();
            self.wrapping.d.next = false;
            self.state.d.next = State::RequestEntry;
        }
        if self.pressed.val() {
            self.press_pending.d.next = true;
        }
    }
}
