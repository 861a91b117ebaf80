//! Host mode: rows of one-bit colours over SPI.

use super::Access;
use crate::blocks::fast::{FastSlice, bits_of};
use crate::blocks::{assemble, constant, counter::Counter};
use rust_hdl::prelude::*;

/// Takes the last 108 bits before each pulse on `write` as a row, at up to 2 MHz, and copies whole
/// pictures to the frame.
///
/// The protocol marks no end of a picture, so one ends with row 31, or after 10 to 15 ms without a row.
/// Each row has two banks, so the host can go on while a picture waits for the end of a refresh.
#[derive(LogicBlock)]
pub struct Host {
    pub clock: Signal<In, Clock>,
    pub slow_tick: Signal<In, Bit>,
    pub sck: Signal<In, Bit>,
    pub mosi: Signal<In, Bit>,
    /// Clocks count only while this is high.
    pub ready: Signal<In, Bit>,
    pub write: Signal<In, Bit>,
    /// A picture waits to be copied.
    pub pending: Signal<Out, Bit>,
    /// Begins the copy, which takes 1,025 cycles.
    pub start: Signal<In, Bit>,
    pub busy: Signal<Out, Bit>,
    pub access: Signal<Out, Access>,
    pub pixel: Signal<Out, Bits<31>>,
    /// For `sck`, `mosi`, `ready` and `write`.
    synchronizers: [BitSynchronizer; 4],
    clock_was: DFF<Bit>,
    write_was: DFF<Bit>,
    number: DFF<Bits<12>>,
    // Eight pixels each, the first in the top bits.
    incoming: [DFF<Bits<24>>; 4],
    rows: [RAM<Bits<24>, 8>; 4],
    /// For each row, the bank that was written last, and the bank of the last whole picture.
    latest: DFF<Bits<32>>,
    whole: DFF<Bits<32>>,
    dirty: DFF<Bit>,
    ended: DFF<Bit>,
    waiting: DFF<Bit>,
    quiet: Counter<2>,
    copying: DFF<Bit>,
    x: Counter<5>,
    y: Counter<5>,
    target: DFF<Access>,
    shifts: Signal<Local, Bit>,
    stores: Signal<Local, Bit>,
    row: Signal<Local, Bits<5>>,
    bank: Signal<Local, Bit>,
    carried: Signal<Local, Bit>,
    eight: Signal<Local, Bits<24>>,
    column: Signal<Local, Bits<6>>,
    write_address: Signal<Local, Bits<8>>,
    read_address: Signal<Local, Bits<8>>,
    /// Red, green and blue, each alone and lit.
    lit: [Constant<Bits<31>>; 3],
}

impl Host {
    /// A channel that is on gets `level`.
    pub fn new(level: u16) -> Self {
        assemble! {
            quiet: Counter::new(3),
            x: Counter::new(32),
            y: Counter::new(32),
            lit: [20, 10, 0].map(|shift| constant(u32::from(level) << shift)),
            .. clock, slow_tick, sck, mosi, ready, write, pending, start, busy, access, pixel, synchronizers, clock_was,
            write_was, number, incoming, rows, latest, whole, dirty, ended, waiting, copying, target, shifts, stores, row,
            bank, carried, eight, column, write_address, read_address
        }
    }
}

impl Logic for Host {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, clock_was, write_was, number, latest, whole, dirty, ended, waiting, copying, target);
        clock!(self, clock, quiet, x, y);
        for i in 0..4 {
            self.synchronizers[i].clock.next = self.clock.val();
        }
        self.synchronizers[0].sig_in.next = self.sck.val();
        self.synchronizers[1].sig_in.next = self.mosi.val();
        self.synchronizers[2].sig_in.next = self.ready.val();
        self.synchronizers[3].sig_in.next = self.write.val();
        self.clock_was.d.next = self.synchronizers[0].sig_out.val();
        self.write_was.d.next = self.synchronizers[3].sig_out.val();
        self.shifts.next =
            self.synchronizers[0].sig_out.val() & !self.clock_was.q.val() & self.synchronizers[2].sig_out.val();
        self.stores.next =
            self.synchronizers[3].sig_out.val() & !self.write_was.q.val() & !self.number.q.val().get_bits::<7>(5).any();

        self.row.next = self.number.q.val().get_bits::<5>(0);
        self.bank.next = !self.whole.q.val().get_bit(self.row.val().index());
        self.write_address.next = bit_cast::<8, 5>(self.row.val()).replace_bit(5, self.bank.val());
        self.read_address.next =
            bit_cast::<8, 5>(self.y.value.val()).replace_bit(5, self.whole.q.val().get_bit(self.y.value.val().index()));
        self.column.next = self.target.q.val().x;
        self.carried.next = self.synchronizers[1].sig_out.val();
        self.eight.next = 0.into();
        // Register 0 has the last eight pixels.
        for i in 0..4 {
            self.incoming[i].clock.next = self.clock.val();
            self.incoming[i].d.next = self.incoming[i].q.val();
            self.eight.next = self.incoming[i].q.val();
            if self.shifts.val() {
                self.incoming[i].d.next =
                    bits_of::<24>(self.eight.val().index() << 1).replace_bit(0, self.carried.val());
            }
            self.carried.next = self.eight.val().get_bit(23);
            self.rows[i].read_clock.next = self.clock.val();
            self.rows[i].write_clock.next = self.clock.val();
            self.rows[i].read_address.next = self.read_address.val();
            self.rows[i].write_address.next = self.write_address.val();
            self.rows[i].write_data.next = self.eight.val();
            self.rows[i].write_enable.next = self.stores.val();
        }
        if self.shifts.val() {
            self.number.d.next = bits_of::<12>(self.number.q.val().index() << 1).replace_bit(0, self.carried.val());
        }

        self.quiet.step.next = self.slow_tick.val();
        self.quiet.clear.next = self.stores.val();
        if self.dirty.q.val() & self.quiet.wraps.val() {
            self.ended.d.next = true;
        }
        if self.start.val() {
            self.waiting.d.next = false;
            self.copying.d.next = true;
        } else if self.ended.q.val() & !self.copying.q.val() & !self.stores.val() {
            self.whole.d.next = self.latest.q.val();
            self.dirty.d.next = false;
            self.ended.d.next = false;
            self.waiting.d.next = true;
        }
        if self.stores.val() {
            self.latest.d.next = self.latest.q.val().replace_bit(self.row.val().index(), self.bank.val());
            self.dirty.d.next = true;
            self.ended.d.next = self.ended.q.val() | self.row.val().all();
        }

        self.pending.next = self.waiting.q.val();
        self.busy.next = self.copying.q.val() | self.target.q.val().write.any();
        self.x.step.next = self.copying.q.val();
        self.y.step.next = self.x.wraps.val();
        self.x.clear.next = false;
        self.y.clear.next = false;
        if self.y.wraps.val() {
            self.copying.d.next = false;
        }
        self.target.d.next.x = bit_cast::<6, 5>(self.x.value.val());
        self.target.d.next.y = self.y.value.val();
        self.target.d.next.write = self.copying.q.val().into();
        self.access.next = self.target.q.val();
        for i in 0..4 {
            if self.column.val().get_bits::<2>(3).index() == 3 - i {
                self.eight.next = self.rows[i].read_data.val();
            }
        }
        self.pixel.next = 0.into();
        for i in 0..8 {
            for j in 0..3 {
                if (self.column.val().get_bits::<3>(0).index() == i) & self.eight.val().get_bit(23 - i - i - i - j) {
                    self.pixel.next = self.pixel.val() | self.lit[j].val();
                }
            }
        }
    }
}
