//! Host mode: rows of one-bit colours over SPI.

use super::pixel_word::{BLUE, GREEN, RED};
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
    /// A rising edge stores the row.
    pub write: Signal<In, Bit>,
    /// A picture waits to be copied.
    pub pending: Signal<Out, Bit>,
    /// Begins the copy, which takes 1,025 cycles.
    pub start: Signal<In, Bit>,
    pub busy: Signal<Out, Bit>,
    pub frame: FrameUser,
    sck_sync: BitSynchronizer,
    mosi_sync: BitSynchronizer,
    ready_sync: BitSynchronizer,
    write_sync: BitSynchronizer,
    last_sck: DFF<Bit>,
    last_write: DFF<Bit>,
    row_number: DFF<Bits<12>>,
    // Eight pixels each, the first in the top bits.
    incoming: [DFF<Bits<24>>; 4],
    rows: [RAM<Bits<24>, 8>; 4],
    /// For each row, the bank that was written last, and the bank of the last whole picture.
    newest_banks: DFF<Bits<32>>,
    picture_banks: DFF<Bits<32>>,
    dirty: DFF<Bit>,
    ended: DFF<Bit>,
    pending_reg: DFF<Bit>,
    quiet_timer: Counter<2>,
    copying: DFF<Bit>,
    x: Counter<5>,
    y: Counter<5>,
    target: DFF<Position>,
    write_reg: DFF<Bit>,
    shift_in: Signal<Local, Bit>,
    store_row: Signal<Local, Bit>,
    row: Signal<Local, Bits<5>>,
    bank: Signal<Local, Bit>,
    carry: Signal<Local, Bit>,
    eight_pixels: Signal<Local, Bits<24>>,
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
            quiet_timer: Counter::new(3),
            x: Counter::new(32),
            y: Counter::new(32),
            lit: [BLUE, GREEN, RED].map(|channel| constant(channel.put(level))),
            .. clock, slow_tick, sck, mosi, ready, write, pending, start, busy, frame, sck_sync, mosi_sync, ready_sync,
            write_sync, last_sck, last_write, row_number, incoming, rows, newest_banks, picture_banks, dirty, ended,
            pending_reg, copying, target, write_reg, color_bits, shift_in, store_row, row, bank, carry, eight_pixels,
            column, write_address, read_address
        }
    }
}

impl Logic for RowReceiver {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            last_sck,
            last_write,
            row_number,
            newest_banks,
            picture_banks,
            dirty,
            ended,
            pending_reg,
            copying,
            target
        );
        dff_setup!(self, clock, write_reg);
        clock!(self, clock, quiet_timer, x, y);
        clock!(self, clock, sck_sync, mosi_sync, ready_sync, write_sync);

        // ---- Synchronisers and edge detection.
        self.sck_sync.sig_in.next = self.sck.val();
        self.mosi_sync.sig_in.next = self.mosi.val();
        self.ready_sync.sig_in.next = self.ready.val();
        self.write_sync.sig_in.next = self.write.val();
        self.last_sck.d.next = self.sck_sync.sig_out.val();
        self.last_write.d.next = self.write_sync.sig_out.val();
        self.shift_in.next = self.sck_sync.sig_out.val() & !self.last_sck.q.val() & self.ready_sync.sig_out.val();
        // A row number of 32 or more is ignored.
        self.store_row.next =
            self.write_sync.sig_out.val() & !self.last_write.q.val() & !self.row_number.q.val().get_bits::<7>(5).any();

        // ---- The shift register, and the row RAMs that it is stored in.
        self.row.next = self.row_number.q.val().get_bits::<5>(0);
        self.bank.next = !self.picture_banks.q.val().get_bit(self.row.val().index());
        self.write_address.next = bit_cast::<8, 5>(self.row.val()).replace_bit(5, self.bank.val());
        self.read_address.next = bit_cast::<8, 5>(self.y.value.val())
            .replace_bit(5, self.picture_banks.q.val().get_bit(self.y.value.val().index()));
        self.column.next = self.target.q.val().x;
        self.carry.next = self.mosi_sync.sig_out.val();
        self.eight_pixels.next = 0.into();
        // Register 0 has the last eight pixels.
        for i in 0..4 {
            self.incoming[i].clock.next = self.clock.val();
            self.incoming[i].d.next = self.incoming[i].q.val();
            self.eight_pixels.next = self.incoming[i].q.val();
            if self.shift_in.val() {
                self.incoming[i].d.next =
                    bits_of::<24>(self.eight_pixels.val().index() << 1).replace_bit(0, self.carry.val());
            }
            self.carry.next = self.eight_pixels.val().get_bit(23);
            self.rows[i].read_clock.next = self.clock.val();
            self.rows[i].write_clock.next = self.clock.val();
            self.rows[i].read_address.next = self.read_address.val();
            self.rows[i].write_address.next = self.write_address.val();
            self.rows[i].write_data.next = self.eight_pixels.val();
            self.rows[i].write_enable.next = self.store_row.val();
        }
        if self.shift_in.val() {
            self.row_number.d.next =
                bits_of::<12>(self.row_number.q.val().index() << 1).replace_bit(0, self.carry.val());
        }

        // ---- The end of a picture, and the banks that hold it.
        self.quiet_timer.step.next = self.slow_tick.val();
        self.quiet_timer.clear.next = self.store_row.val();
        if self.dirty.q.val() & self.quiet_timer.wraps.val() {
            self.ended.d.next = true;
        }
        if self.start.val() {
            self.pending_reg.d.next = false;
            self.copying.d.next = true;
        } else if self.ended.q.val() & !self.copying.q.val() & !self.store_row.val() {
            self.picture_banks.d.next = self.newest_banks.q.val();
            self.dirty.d.next = false;
            self.ended.d.next = false;
            self.pending_reg.d.next = true;
        }
        if self.store_row.val() {
            self.newest_banks.d.next = self.newest_banks.q.val().replace_bit(self.row.val().index(), self.bank.val());
            self.dirty.d.next = true;
            self.ended.d.next = self.ended.q.val() | self.row.val().all();
        }

        // ---- The copy to the frame.
        self.pending.next = self.pending_reg.q.val();
        self.busy.next = self.copying.q.val() | self.write_reg.q.val();
        self.x.step.next = self.copying.q.val();
        self.y.step.next = self.x.wraps.val();
        self.x.clear.next = false;
        self.y.clear.next = false;
        if self.y.wraps.val() {
            self.copying.d.next = false;
        }
        self.target.d.next.x = bit_cast::<6, 5>(self.x.value.val());
        self.target.d.next.y = self.y.value.val();
        self.write_reg.d.next = self.copying.q.val();
        self.frame.address.next = self.target.q.val();
        self.frame.write.next = self.write_reg.q.val();

        // ---- One pixel's three bits, expanded to a frame word.
        for i in 0..4 {
            if self.column.val().get_bits::<2>(3).index() == 3 - i {
                self.eight_pixels.next = self.rows[i].read_data.val();
            }
        }
        self.color_bits.next = 0.into();
        for i in 0..8 {
            if self.column.val().get_bits::<3>(0).index() == i {
                self.color_bits.next = self.eight_pixels.val().get_bits::<3>(21);
            }
            self.eight_pixels.next = bits_of::<24>(self.eight_pixels.val().index() << 3);
        }
        self.frame.write_data.next = 0.into();
        for i in 0..3 {
            if self.color_bits.val().get_bit(i) {
                self.frame.write_data.next = self.frame.write_data.val() | self.lit[i].val();
            }
        }
    }
}
