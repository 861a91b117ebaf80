//! Reads the board's SPI flash.

use super::spi_master::SpiMaster;
use crate::blocks::fast::FastSlice;
use crate::blocks::{assemble, counter::Counter};
use rust_hdl::prelude::*;

/// Reads runs of bytes at half the system clock: one every 17 cycles, with no way to pause.
///
/// Configuration leaves the flash in deep power-down, so it is first woken, and given 60 µs.
#[derive(LogicBlock)]
pub struct FlashReader {
    pub clock: Signal<In, Clock>,
    /// Only delays the waking: a transaction is never cut short.
    pub reset: Signal<In, Bit>,
    pub tick: Signal<In, Bit>,
    /// Begins a read, while `idle`.
    pub start: Signal<In, Bit>,
    /// Taken with `start`.
    pub address: Signal<In, Bits<24>>,
    /// This byte is the last that is wanted. It may depend on `index`.
    pub last: Signal<In, Bit>,
    pub idle: Signal<Out, Bit>,
    /// A pulse for each byte.
    pub arrived: Signal<Out, Bit>,
    pub data: Signal<Out, Bits<8>>,
    /// The number of the byte that is arriving, or will next, from 0.
    pub index: Signal<Out, Bits<14>>,
    pub sck: Signal<Out, Bit>,
    pub mosi: Signal<Out, Bit>,
    pub miso: Signal<In, Bit>,
    pub cs_n: Signal<Out, Bit>,
    spi: SpiMaster,
    called: DFF<Bit>,
    awake: DFF<Bit>,
    waking: Counter<3>,
    from: DFF<Bits<24>>,
    in_data: DFF<Bit>,
    latest: DFF<Bits<8>>,
    has_byte: DFF<Bit>,
    count: Counter<14>,
    working: DFF<Bit>,
}

impl FlashReader {
    /// For reads of up to `longest` bytes.
    pub fn new(longest: u64) -> Self {
        assemble! {
            spi: SpiMaster::new(1, 4),
            waking: Counter::new(8),
            count: Counter::new(longest.next_power_of_two()),
            .. clock, reset, tick, start, address, last, idle, arrived, data, index, sck, mosi, miso, cs_n,
            called, awake, from, in_data, latest, has_byte, working
        }
    }
}

impl Logic for FlashReader {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, called, awake, from, in_data, latest, has_byte, working);
        clock!(self, clock, spi, waking, count);
        self.sck.next = self.spi.sck.val();
        self.mosi.next = self.spi.mosi.val();
        self.cs_n.next = self.spi.cs_n.val();
        self.spi.miso.next = self.miso.val();
        self.idle.next = self.awake.q.val() & !self.working.q.val();
        self.arrived.next = self.has_byte.q.val();
        self.data.next = self.latest.q.val();
        self.index.next = self.count.value.val();
        self.count.step.next = self.has_byte.q.val();
        self.count.clear.next = self.idle.val();

        self.waking.step.next = self.tick.val();
        self.waking.clear.next = !self.called.q.val();
        self.called.d.next = self.called.q.val() | !self.reset.val();
        self.awake.d.next = self.awake.q.val() | self.waking.wraps.val();
        self.spi.start.next = (self.idle.val() & self.start.val()) | (!self.called.q.val() & !self.reset.val());
        self.working.d.next = self.spi.start.val() | !self.spi.idle.val();
        self.spi.last.next = !self.awake.q.val() | (self.in_data.q.val() & self.last.val());
        match self.spi.index.val().index() {
            0 => self.spi.data.next = 0x03.into(),
            1 => self.spi.data.next = self.from.q.val().get_bits::<8>(16),
            2 => self.spi.data.next = self.from.q.val().get_bits::<8>(8),
            _ => self.spi.data.next = self.from.q.val().get_bits::<8>(0),
        }
        if !self.awake.q.val() {
            self.spi.data.next = 0xAB.into();
        }

        self.has_byte.d.next = self.spi.done.val() & self.in_data.q.val();
        if self.spi.done.val() {
            self.latest.d.next = self.spi.received.val();
            self.in_data.d.next = self.in_data.q.val() | (self.spi.index.val() == 3);
        }
        if self.idle.val() {
            self.from.d.next = self.address.val();
            self.in_data.d.next = false;
        }
    }
}
