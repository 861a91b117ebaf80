//! From a byte for each string to eight slices across them all.

use crate::blocks::counter::Counter;
use crate::blocks::fast::bits_of;
use crate::blocks::led::{LANES, Slice};
use crate::blocks::ram::WritePort;
use crate::blocks::stream::{Sink, Source};
use crate::blocks::{assemble, constant};
use rust_hdl::prelude::*;

/// Two banks of a block RAM hold a byte for each string: one is written while the other is sliced. A slice is put
/// together a string in each cycle, from the cycle in which the one before it is taken.
#[derive(LogicBlock)]
pub struct Slicer {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    /// Addressed by string: its byte in bits 7:0, and in bit 8 whether the string reaches this position.
    pub bytes: WritePort<Bits<4>, Bits<9>>,
    /// Offers the bank that has been written, with whether it is the refresh's last.
    pub banks: Sink<Bit>,
    pub slices: Source<Slice>,
    /// The strings that have not ended. Stable whenever `slices` is valid.
    pub lanes: Signal<Out, Bits<LANES>>,
    /// Every slice has been taken.
    pub idle: Signal<Out, Bit>,
    ram: RAM<Bits<9>, 8>,
    written_bank: DFF<Bit>,
    sliced_bank: DFF<Bit>,
    has_bank: DFF<Bit>,
    is_last_bank: DFF<Bit>,
    lane: Counter<4>,
    bit_count: Counter<3>,
    slice: DFF<Bits<LANES>>,
    alive: DFF<Bits<LANES>>,
    is_whole: DFF<Bit>,
    is_last_slice: DFF<Bit>,
    /// The string whose byte is wanted in the next cycle.
    next_lane: Signal<Local, Bits<4>>,
    place: Signal<Local, Bits<3>>,
    /// A mask of the last string's bit, where bits are shifted into `slice` and `alive`.
    top: Constant<Bits<LANES>>,
}

impl Slicer {
    pub fn new(strings: usize) -> Self {
        assemble! {
            lane: Counter::new(strings as u64),
            bit_count: Counter::new(8),
            top: constant(1_u32 << (strings - 1)),
            .. clock, reset, bytes, banks, slices, lanes, idle, ram, written_bank, sliced_bank, has_bank, is_last_bank,
            slice, alive, is_whole, is_last_slice, next_lane, place
        }
    }
}

impl Logic for Slicer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, written_bank, sliced_bank, has_bank, is_last_bank);
        dff_setup!(self, clock, slice, alive, is_whole, is_last_slice);
        clock!(self, clock, lane, bit_count);
        self.slices.valid.next = self.is_whole.q.val();
        self.slices.data.next.bits = self.slice.q.val();
        self.slices.data.next.last = self.is_last_slice.q.val();
        self.lanes.next = self.alive.q.val();
        self.idle.next = !self.has_bank.q.val() & !self.is_whole.q.val();

        self.lane.step.next = self.has_bank.q.val() & (!self.is_whole.q.val() | self.slices.ready.val());
        self.bit_count.step.next = self.lane.wraps.val();
        self.lane.clear.next = self.reset.val();
        self.bit_count.clear.next = self.reset.val();
        self.banks.ready.next = !self.has_bank.q.val() | self.bit_count.wraps.val();
        if self.banks.ready.val() {
            self.has_bank.d.next = self.banks.valid.val();
            self.is_last_bank.d.next = self.banks.data.val();
            if self.banks.valid.val() {
                self.written_bank.d.next = !self.written_bank.q.val();
            }
        }
        if self.bit_count.wraps.val() {
            self.sliced_bank.d.next = !self.sliced_bank.q.val();
        }

        self.next_lane.next = self.lane.value.val();
        if self.lane.wraps.val() {
            self.next_lane.next = 0.into();
        } else if self.lane.step.val() {
            self.next_lane.next = self.lane.value.val() + 1;
        }
        self.ram.read_clock.next = self.clock.val();
        self.ram.write_clock.next = self.clock.val();
        self.ram.read_address.next = bit_cast::<8, 4>(self.next_lane.val());
        if self.sliced_bank.q.val() != self.bit_count.wraps.val() {
            self.ram.read_address.next = bit_cast::<8, 4>(self.next_lane.val()).replace_bit(4, true);
        }
        self.ram.write_address.next =
            bit_cast::<8, 4>(self.bytes.address.val()).replace_bit(4, self.written_bank.q.val());
        self.ram.write_data.next = self.bytes.data.val();
        self.ram.write_enable.next = self.bytes.enable.val();

        self.place.next = !self.bit_count.value.val();
        if self.lane.step.val() {
            self.slice.d.next = bits_of::<16>(self.slice.q.val().index() >> 1);
            if self.ram.read_data.val().get_bit(self.place.val().index()) {
                self.slice.d.next = bits_of::<16>(self.slice.q.val().index() >> 1) | self.top.val();
            }
            self.alive.d.next = bits_of::<16>(self.alive.q.val().index() >> 1);
            if self.ram.read_data.val().get_bit(8) {
                self.alive.d.next = bits_of::<16>(self.alive.q.val().index() >> 1) | self.top.val();
            }
            self.is_last_slice.d.next = self.is_last_bank.q.val() & self.bit_count.wraps.val();
        }
        self.is_whole.d.next = self.lane.wraps.val() | (self.is_whole.q.val() & !self.slices.ready.val());
        if self.reset.val() {
            self.written_bank.d.next = false;
            self.sliced_bank.d.next = false;
            self.has_bank.d.next = false;
            self.is_whole.d.next = false;
        }
    }
}
