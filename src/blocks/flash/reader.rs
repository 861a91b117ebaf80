//! Reads the board's SPI flash.

#![allow(missing_docs, reason = "rust-hdl's derives make public methods that have none")]

use crate::blocks::counter::Counter;
use crate::blocks::fast::FastSlice;
use crate::blocks::spi::SpiWires;
use crate::blocks::spi::master::SpiMaster;
use crate::blocks::stream::{Sink, Source};
use crate::blocks::{assemble, constant, mask};
use crate::board::clock::ClockRate;
use rust_hdl::prelude::*;

const READ: u8 = 0x03;
const WAKE: u8 = 0xAB;
/// Every common flash takes the plain read command at this clock.
const FASTEST_HZ: u32 = 20_000_000;
/// These span 70 µs at least, and the slowest common parts wake in 30.
const WAKING_TICKS: u64 = 8;
/// The command and its address.
const HEADER_BYTES: u64 = 4;

/// A run of bytes to read.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct FlashRead {
    /// Of the first byte.
    pub address: Bits<24>,
    /// The number of bytes, less one.
    pub last_byte: Bits<24>,
}

/// Reads runs of bytes. At 24 MHz one comes every 17 cycles, and the flash waits if it is not taken.
///
/// Configuration leaves the flash in deep power-down, so it is first woken.
///
/// ```text
/// reads.valid   _/-\___________________________________________
/// cs_n          ---\_______________________________________/---
/// mosi          ---< 03 ><    address     >--------------------
/// miso          --------------------------<  A  ><  B  >-------
/// bytes.valid   ________________________________/-\____/-\_____
/// ```
#[derive(LogicBlock)]
pub struct FlashReader {
    /// The system clock.
    pub clock: Signal<In, Clock>,
    /// Only delays the waking: a transaction is never cut short.
    pub reset: Signal<In, Bit>,
    /// From a [`TimeBase`](crate::parts::TimeBase).
    pub tick: Signal<In, Bit>,
    /// What to read. It is ready once the flash is awake and the last read's bytes have been taken.
    pub reads: Sink<FlashRead>,
    /// What was read.
    pub bytes: Source<Bits<8>>,
    /// To the flash.
    pub wires: SpiWires,
    spi: SpiMaster,
    wake_sent: DFF<Bit>,
    awake: DFF<Bit>,
    waking: Counter<3>,
    /// The transaction has more bytes to begin.
    sending: DFF<Bit>,
    working: DFF<Bit>,
    address: DFF<Bits<24>>,
    /// Data bytes to begin, less one.
    remaining: DFF<Bits<24>>,
    header: Counter<2>,
    in_data: DFF<Bit>,
    latest: DFF<Bits<8>>,
    has_byte: DFF<Bit>,
    begins: Signal<Local, Bit>,
    /// Another read is waiting for an open-ended one to end.
    is_cut: Signal<Local, Bit>,
    remaining_used: Constant<Bits<24>>,
    is_open_ended: Constant<Bit>,
    wakes_on_reset: Constant<Bit>,
    read_command: Constant<Bits<8>>,
    wake_command: Constant<Bits<8>>,
}

impl FlashReader {
    /// For reads of any length.
    pub fn new(rate: ClockRate) -> Self {
        Self::for_reads_of(1 << 24, rate)
    }

    /// For reads of up to `longest` bytes, which takes fewer cells.
    pub(crate) fn for_reads_of(longest: usize, rate: ClockRate) -> Self {
        assemble! {
            spi: SpiMaster::new(rate, FASTEST_HZ).expect("no FPGA's clock is too fast to divide to that"),
            waking: Counter::new(WAKING_TICKS),
            header: Counter::new(HEADER_BYTES),
            remaining_used: mask(longest - 1),
            is_open_ended: Constant::new(false),
            wakes_on_reset: Constant::new(false),
            read_command: constant(READ),
            wake_command: constant(WAKE),
            .. clock, reset, tick, reads, bytes, wires, wake_sent, awake, sending, working, address, remaining,
            in_data, latest, has_byte, begins, is_cut
        }
    }

    /// Each read goes on, whatever its `last_byte`, until the next is offered. A byte not yet taken is then dropped.
    pub(crate) fn open_ended(rate: ClockRate) -> Self {
        Self { is_open_ended: Constant::new(true), ..Self::for_reads_of(1, rate) }
    }

    /// `reset`, while `reads` is ready and not valid, also sends the wake command again. Whatever garbles a read can
    /// garble that command too, and a flash that has missed it answers no read at all.
    pub(crate) fn waking_on_reset(self) -> Self {
        Self { wakes_on_reset: Constant::new(true), ..self }
    }
}

impl Logic for FlashReader {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, wake_sent, awake, sending, working, address, remaining, in_data, latest, has_byte);
        clock!(self, clock, spi, waking, header);
        SpiWires::link(&mut self.wires, &mut self.spi.wires);
        self.reads.ready.next = self.awake.q.val() & !self.working.q.val() & !self.has_byte.q.val();
        self.bytes.valid.next = self.has_byte.q.val();
        self.bytes.data.next = self.latest.q.val();

        self.waking.step.next = self.tick.val();
        self.waking.clear.next = !self.wake_sent.q.val();
        self.wake_sent.d.next = self.wake_sent.q.val() | !self.reset.val();
        self.awake.d.next = self.awake.q.val() | self.waking.wraps.val();
        self.begins.next =
            (self.reads.ready.val() & self.reads.valid.val()) | (!self.wake_sent.q.val() & !self.reset.val());
        self.working.d.next = self.begins.val() | !self.spi.idle.val();

        self.is_cut.next = self.is_open_ended.val() & self.reads.valid.val();
        // A byte begins only when there will be room for it.
        self.spi.send.valid.next = self.begins.val()
            | (self.sending.q.val() & (!self.has_byte.q.val() | self.bytes.ready.val() | self.is_cut.val()));
        self.spi.send.data.next.last = !self.awake.q.val()
            | (self.in_data.q.val() & !self.remaining.q.val().any() & (self.is_cut.val() | !self.is_open_ended.val()));
        match self.header.value.val().index() {
            0 => self.spi.send.data.next.value = self.read_command.val(),
            1 => self.spi.send.data.next.value = self.address.q.val().get_bits::<8>(16),
            2 => self.spi.send.data.next.value = self.address.q.val().get_bits::<8>(8),
            _ => self.spi.send.data.next.value = self.address.q.val().get_bits::<8>(0),
        }
        if !self.awake.q.val() {
            self.spi.send.data.next.value = self.wake_command.val();
        }
        if self.begins.val() {
            self.sending.d.next = true;
        } else if self.spi.send.valid.val() & self.spi.send.ready.val() {
            self.sending.d.next = !self.spi.send.data.val().last;
        }

        self.header.step.next = self.spi.done.val();
        self.header.clear.next = self.spi.idle.val();
        self.in_data.d.next = self.in_data.q.val() | self.header.wraps.val();
        self.has_byte.d.next = self.has_byte.q.val() & !self.bytes.ready.val() & !self.is_cut.val();
        if self.spi.done.val() & self.in_data.q.val() {
            self.latest.d.next = self.spi.received.val();
            self.has_byte.d.next = true;
            self.remaining.d.next = (self.remaining.q.val() - 1) & self.remaining_used.val();
        }
        if self.reads.ready.val() {
            self.address.d.next = self.reads.data.val().address;
            self.remaining.d.next = self.reads.data.val().last_byte & self.remaining_used.val();
            self.in_data.d.next = false;
            if self.wakes_on_reset.val() & self.reset.val() & !self.reads.valid.val() {
                self.wake_sent.d.next = false;
                self.awake.d.next = false;
            }
        }
    }
}
