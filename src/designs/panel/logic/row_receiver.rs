//! RowReceiver mode: rows of one-bit colours over SPI.

use super::{FrameUser, Position};
use crate::blocks::counter::Counter;
use crate::blocks::fast::{FastSlice, bits_of};
use crate::blocks::{assemble, constant};
use rust_hdl::prelude::*;

/// Takes the last 108 bits before each pulse on `write` as a row, at up to 2 MHz, and copies whole
/// pictures to the frame.
///
/// The protocol marks no end of a picture, so one ends with row 31, or after 10 to 15 ms without a row.
/// Each row has two banks, so the host can go on while a picture waits for the end of a refresh.
///
/// ```text
/// ready   _/-------------------------------\______
/// sck     ___/\/\/\/\/\/\/\/\ .. /\/\/\/\_________
/// mosi    --< row number >< R G B > .. < R G B >--
/// write   ____________________________________/\__
/// ```
#[derive(LogicBlock)]
pub struct RowReceiver {
    pub clock: Signal<In, Clock>,
    pub slow_tick: Signal<In, Bit>,
    pub sck: Signal<In, Bit>,
    pub mosi: Signal<In, Bit>,
    /// Clocks count only while this is high.
    pub ready: Signal<In, Bit>,
    /// Its rising edge stores the row.
    pub write: Signal<In, Bit>,
    /// A picture waits to be copied.
    pub pending: Signal<Out, Bit>,
    /// Begins the copy, which takes 1,025 cycles.
    pub start: Signal<In, Bit>,
    pub busy: Signal<Out, Bit>,
    pub frame: FrameUser,
    sck_in: BitSynchronizer,
    mosi_in: BitSynchronizer,
    ready_in: BitSynchronizer,
    write_in: BitSynchronizer,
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
    target: DFF<Position>,
    writes: DFF<Bit>,
    shifts: Signal<Local, Bit>,
    stores: Signal<Local, Bit>,
    row: Signal<Local, Bits<5>>,
    bank: Signal<Local, Bit>,
    carried: Signal<Local, Bit>,
    eight: Signal<Local, Bits<24>>,
    /// One pixel's red, green and blue.
    color_bits: Signal<Local, Bits<3>>,
    column: Signal<Local, Bits<6>>,
    write_address: Signal<Local, Bits<8>>,
    read_address: Signal<Local, Bits<8>>,
    /// Blue, green and red, each alone and lit.
    lit: [Constant<Bits<31>>; 3],
}

impl RowReceiver {
    /// A channel that is on gets `level`.
    pub fn new(level: u16) -> Self {
        assemble! {
            quiet: Counter::new(3),
            x: Counter::new(32),
            y: Counter::new(32),
            lit: [0, 10, 20].map(|shift| constant(u32::from(level) << shift)),
            .. clock, slow_tick, sck, mosi, ready, write, pending, start, busy, frame, sck_in, mosi_in, ready_in, write_in, clock_was,
            write_was, number, incoming, rows, latest, whole, dirty, ended, waiting, copying, target, writes, color_bits, shifts, stores, row,
            bank, carried, eight, column, write_address, read_address
        }
    }
}

impl Logic for RowReceiver {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, clock_was, write_was, number, latest, whole, dirty, ended, waiting, copying, target);
        dff_setup!(self, clock, writes);
        clock!(self, clock, quiet, x, y);
        clock!(self, clock, sck_in, mosi_in, ready_in, write_in);
        self.sck_in.sig_in.next = self.sck.val();
        self.mosi_in.sig_in.next = self.mosi.val();
        self.ready_in.sig_in.next = self.ready.val();
        self.write_in.sig_in.next = self.write.val();
        self.clock_was.d.next = self.sck_in.sig_out.val();
        self.write_was.d.next = self.write_in.sig_out.val();
        self.shifts.next = self.sck_in.sig_out.val() & !self.clock_was.q.val() & self.ready_in.sig_out.val();
        self.stores.next =
            self.write_in.sig_out.val() & !self.write_was.q.val() & !self.number.q.val().get_bits::<7>(5).any();

        self.row.next = self.number.q.val().get_bits::<5>(0);
        self.bank.next = !self.whole.q.val().get_bit(self.row.val().index());
        self.write_address.next = bit_cast::<8, 5>(self.row.val()).replace_bit(5, self.bank.val());
        self.read_address.next =
            bit_cast::<8, 5>(self.y.value.val()).replace_bit(5, self.whole.q.val().get_bit(self.y.value.val().index()));
        self.column.next = self.target.q.val().x;
        self.carried.next = self.mosi_in.sig_out.val();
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
        self.busy.next = self.copying.q.val() | self.writes.q.val();
        self.x.step.next = self.copying.q.val();
        self.y.step.next = self.x.wraps.val();
        self.x.clear.next = false;
        self.y.clear.next = false;
        if self.y.wraps.val() {
            self.copying.d.next = false;
        }
        self.target.d.next.x = bit_cast::<6, 5>(self.x.value.val());
        self.target.d.next.y = self.y.value.val();
        self.writes.d.next = self.copying.q.val();
        self.frame.address.next = self.target.q.val();
        self.frame.write.next = self.writes.q.val();
        for i in 0..4 {
            if self.column.val().get_bits::<2>(3).index() == 3 - i {
                self.eight.next = self.rows[i].read_data.val();
            }
        }
        self.color_bits.next = 0.into();
        for i in 0..8 {
            if self.column.val().get_bits::<3>(0).index() == i {
                self.color_bits.next = self.eight.val().get_bits::<3>(21);
            }
            self.eight.next = bits_of::<24>(self.eight.val().index() << 3);
        }
        self.frame.write_data.next = 0.into();
        for i in 0..3 {
            if self.color_bits.val().get_bit(i) {
                self.frame.write_data.next = self.frame.write_data.val() | self.lit[i].val();
            }
        }
    }
}
