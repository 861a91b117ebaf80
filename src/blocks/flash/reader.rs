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
const MAX_HZ: u32 = 20_000_000;
/// The wait after the wake command: 70 µs at least. The slowest common parts wake in 30.
const WAKING_TICKS: u64 = 8;
/// The command and its address.
const HEADER_BYTES: u64 = 4;

/// A run of bytes to read.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct FlashRead {
    /// The address of the first byte.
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
    /// Delays the wake command. A transaction is never cut short.
    pub reset: Signal<In, Bit>,
    /// From a [`TimeBase`](crate::parts::TimeBase).
    pub tick: Signal<In, Bit>,
    /// Read requests. `ready` is high once the flash is awake and the last read's bytes have been taken.
    pub reads: Sink<FlashRead>,
    /// What was read.
    pub bytes: Source<Bits<8>>,
    /// To the flash.
    pub wires: SpiWires,
    spi: SpiMaster,
    wake_sent: DFF<Bit>,
    awake: DFF<Bit>,
    wake_timer: Counter<3>,
    /// The transaction has more bytes to give to the SPI master.
    sending: DFF<Bit>,
    busy: DFF<Bit>,
    address: DFF<Bits<24>>,
    /// Data bytes still to read, less one.
    remaining: DFF<Bits<24>>,
    header_byte: Counter<2>,
    header_done: DFF<Bit>,
    data_reg: DFF<Bits<8>>,
    data_valid: DFF<Bit>,
    start: Signal<Local, Bit>,
    /// A new read is requested, so the open-ended one must end.
    abort: Signal<Local, Bit>,
    remaining_mask: Constant<Bits<24>>,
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

    /// For reads of up to `max_bytes` bytes, which takes fewer cells.
    pub(crate) fn for_reads_of(max_bytes: usize, rate: ClockRate) -> Self {
        assemble! {
            spi: SpiMaster::new(rate, MAX_HZ).expect("no FPGA's clock is too fast to divide to that"),
            wake_timer: Counter::new(WAKING_TICKS),
            header_byte: Counter::new(HEADER_BYTES),
            remaining_mask: mask(max_bytes - 1),
            is_open_ended: Constant::new(false),
            wakes_on_reset: Constant::new(false),
            read_command: constant(READ),
            wake_command: constant(WAKE),
            .. clock, reset, tick, reads, bytes, wires, wake_sent, awake, sending, busy, address, remaining,
            header_done, data_reg, data_valid, start, abort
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
        dff_setup!(self, clock, wake_sent, awake, sending, busy, address, remaining, header_done, data_reg, data_valid);
        clock!(self, clock, spi, wake_timer, header_byte);
        SpiWires::link(&mut self.wires, &mut self.spi.wires);
        self.reads.ready.next = self.awake.q.val() & !self.busy.q.val() & !self.data_valid.q.val();
        self.bytes.valid.next = self.data_valid.q.val();
        self.bytes.data.next = self.data_reg.q.val();

        self.wake_timer.step.next = self.tick.val();
        self.wake_timer.clear.next = !self.wake_sent.q.val();
        self.wake_sent.d.next = self.wake_sent.q.val() | !self.reset.val();
        self.awake.d.next = self.wake_sent.q.val() & (self.awake.q.val() | self.wake_timer.wraps.val());
        self.start.next =
            (self.reads.ready.val() & self.reads.valid.val()) | (!self.wake_sent.q.val() & !self.reset.val());
        self.busy.d.next = self.start.val() | !self.spi.idle.val();

        self.abort.next = self.is_open_ended.val() & self.reads.valid.val();
        // A byte begins only when there will be room for it.
        self.spi.send.valid.next = self.start.val()
            | (self.sending.q.val() & (!self.data_valid.q.val() | self.bytes.ready.val() | self.abort.val()));
        self.spi.send.data.next.last = !self.awake.q.val()
            | (self.header_done.q.val()
                & !self.remaining.q.val().any()
                & (self.abort.val() | !self.is_open_ended.val()));
        match self.header_byte.value.val().index() {
            0 => self.spi.send.data.next.value = self.read_command.val(),
            1 => self.spi.send.data.next.value = self.address.q.val().get_bits::<8>(16),
            2 => self.spi.send.data.next.value = self.address.q.val().get_bits::<8>(8),
            _ => self.spi.send.data.next.value = self.address.q.val().get_bits::<8>(0),
        }
        if !self.awake.q.val() {
            self.spi.send.data.next.value = self.wake_command.val();
        }
        if self.start.val() {
            self.sending.d.next = true;
        } else if self.spi.send.valid.val() & self.spi.send.ready.val() {
            self.sending.d.next = !self.spi.send.data.val().last;
        }

        self.header_byte.step.next = self.spi.done.val();
        self.header_byte.clear.next = self.spi.idle.val();
        self.header_done.d.next = self.header_done.q.val() | self.header_byte.wraps.val();
        self.data_valid.d.next = self.data_valid.q.val() & !self.bytes.ready.val() & !self.abort.val();
        if self.spi.done.val() & self.header_done.q.val() {
            self.data_reg.d.next = self.spi.received.val();
            self.data_valid.d.next = true;
            self.remaining.d.next = (self.remaining.q.val() - 1) & self.remaining_mask.val();
        }
        if self.reads.ready.val() {
            self.address.d.next = self.reads.data.val().address;
            self.remaining.d.next = self.reads.data.val().last_byte & self.remaining_mask.val();
            self.header_done.d.next = false;
            if self.wakes_on_reset.val() & self.reset.val() & !self.reads.valid.val() {
                self.wake_sent.d.next = false;
                self.awake.d.next = false;
            }
        }
    }
}
