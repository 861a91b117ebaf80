//! Follows every string's links, and turns its bytes into slices.

use super::lane::Lane;
use super::triple_buffer::LinkChoice;
use super::{ByteAddress, Config};
use crate::blocks::counter::Counter;
use crate::blocks::fast::bits_of;
use crate::blocks::led::{LANES, Slice};
use crate::blocks::stream::{Sink, Source};
use crate::blocks::{assemble, constant};
use rust_hdl::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum State {
    Idle,
    /// The bit shape is being worked out.
    WaitForTimer,
    /// One byte is being read for each string.
    Fetch,
    /// The fetched bytes wait to be loaded into the lanes.
    Fetched,
    /// The last byte is going out.
    Drain,
}

/// Reads the memory in rounds of one byte for each string: three rounds of colours, then one of
/// links. The strings' slots rotate in a ring, and their bytes come down a chain, so there is no
/// wide multiplexer. While one byte's eight slices go out, two rounds have time to run.
///
/// A string ends at a link of 0, at one past its last slot, or after 256 LEDs.
#[derive(LogicBlock)]
pub struct Reader {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    /// A frame has been taken.
    pub start: Signal<In, Bit>,
    pub idle: Signal<Out, Bit>,
    /// The bit timer is still at work.
    pub timer_busy: Signal<In, Bit>,
    /// Sends each colour bit inverted.
    pub inverted: Signal<In, Bit>,
    /// `color_bank`, `links` and `frame_config` describe the frame.
    pub color_bank: Signal<In, Bits<2>>,
    pub links: Signal<In, LinkChoice>,
    pub frame_config: Signal<In, Config>,
    pub reads: Source<ByteAddress>,
    pub responses: Sink<Bits<8>>,
    /// The strings that have not ended.
    pub lanes: Signal<Out, Bits<LANES>>,
    pub slices: Source<Slice>,
    state: DFF<State>,
    strings: Vec<Lane>,
    /// The strings that have not ended, as far as they have been read.
    alive: DFF<Bits<LANES>>,
    lanes_reg: DFF<Bits<LANES>>,
    loaded: DFF<Bit>,
    all_requested: DFF<Bit>,
    request_count: Counter<4>,
    response_count: Counter<4>,
    part: Counter<2>,
    /// LEDs begun, mod 256, which is also the next slot when the links are in order.
    position: Counter<8>,
    bit_count: Counter<3>,
    fetched: Signal<Local, Bits<8>>,
    slice: Signal<Local, Bits<LANES>>,
    read_taken: Signal<Local, Bit>,
    stays_alive: Signal<Local, Bit>,
    load_bytes: Signal<Local, Bit>,
    follow_links: Signal<Local, Bit>,
    last_lane: Constant<Bits<4>>,
    last_slot: Constant<Bits<8>>,
    lane_mask: Constant<Bits<LANES>>,
}

impl Reader {
    pub fn new(strings: usize, leds: usize) -> Self {
        assemble! {
            strings: (0..strings).map(|_| Lane::default()).collect(),
            request_count: Counter::new(strings as u64),
            response_count: Counter::new(strings as u64),
            part: Counter::new(4),
            position: Counter::new(256),
            bit_count: Counter::new(8),
            last_lane: constant(strings - 1),
            last_slot: constant(leds - 1),
            lane_mask: constant((1_u32 << strings) - 1),
            .. clock, reset, start, idle, timer_busy, inverted, color_bank, links, frame_config, reads, responses,
            lanes, slices, slice, read_taken, state, alive, lanes_reg, loaded, all_requested,
            fetched, stays_alive, load_bytes, follow_links
        }
    }
}

impl Logic for Reader {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, state, alive, lanes_reg, loaded, all_requested);
        clock!(self, clock, request_count, response_count, part, position, bit_count);

        // ---- Handshakes and counters.
        self.idle.next = self.state.q.val() == State::Idle;
        self.reads.valid.next = (self.state.q.val() == State::Fetch) & !self.all_requested.q.val();
        self.read_taken.next = self.reads.valid.val() & self.reads.ready.val();
        self.responses.ready.next = true;
        self.lanes.next = self.lanes_reg.q.val();
        self.slices.valid.next = self.loaded.q.val();
        self.slices.data.next.last = (self.state.q.val() == State::Drain) & self.bit_count.at_last.val();
        self.bit_count.step.next = self.loaded.q.val() & self.slices.ready.val();
        self.load_bytes.next = (self.state.q.val() == State::Fetched)
            & !self.part.at_last.val()
            & (!self.loaded.q.val() | self.bit_count.wraps.val());
        self.follow_links.next = (self.state.q.val() == State::Fetched) & self.part.at_last.val();
        self.part.step.next = self.load_bytes.val() | self.follow_links.val();
        self.position.step.next = self.load_bytes.val() & !self.part.value.val().any();
        self.request_count.step.next = self.read_taken.val();
        self.response_count.step.next = self.responses.valid.val();
        self.bit_count.clear.next = self.idle.val();
        self.part.clear.next = self.idle.val();
        self.position.clear.next = self.idle.val();
        self.request_count.clear.next = self.idle.val();
        self.response_count.clear.next = self.idle.val();

        self.all_requested.d.next =
            (self.state.q.val() == State::Fetch) & (self.all_requested.q.val() | self.request_count.wraps.val());

        // ---- The read address, and the byte that comes back.
        self.reads.data.next.string = self.request_count.value.val();
        self.reads.data.next.slot = self.strings[0].slot.val();
        self.reads.data.next.part = self.part.value.val();
        self.reads.data.next.bank = self.color_bank.val();
        self.fetched.next = self.responses.data.val();
        if self.part.at_last.val() {
            self.reads.data.next.bank = self.links.val().link_bank;
            if !self.links.val().linked.any() {
                self.fetched.next = self.position.value.val();
            }
        } else if self.inverted.val() {
            self.fetched.next = !self.responses.data.val();
        }

        // ---- Which strings have ended.
        // `alive` rotates once in each round, and each string's bit is updated as it comes round.
        self.stays_alive.next = self.alive.q.val().get_bit(0)
            & (bit_cast::<8, 4>(self.response_count.value.val()) <= self.frame_config.val().last_string);
        if self.part.at_last.val() {
            self.stays_alive.next = self.stays_alive.val()
                & self.fetched.val().any()
                & self.position.value.val().any()
                & (self.fetched.val() <= self.frame_config.val().last_slot)
                & (self.fetched.val() <= self.last_slot.val());
        }
        if self.responses.valid.val() {
            self.alive.d.next = bits_of::<LANES>((self.alive.q.val() & self.lane_mask.val()).index() >> 1)
                .replace_bit(self.last_lane.val().index(), self.stays_alive.val());
        }

        // ---- The lanes: the ring of slots, the chain of bytes, and the slice.
        self.slice.next = 0.into();
        for i in 0..self.strings.len() {
            self.strings[i].clock.next = self.clock.val();
            self.strings[i].clear.next = self.idle.val();
            self.strings[i].rotate_slot.next = self.read_taken.val();
            self.strings[i].shift_byte.next = self.responses.valid.val();
            self.strings[i].follow_link.next = self.follow_links.val();
            self.strings[i].load.next = self.load_bytes.val();
            self.strings[i].shift_bit.next = self.bit_count.step.val();
            self.strings[i].next_slot.next = self.strings[0].slot.val();
            self.strings[i].next_byte.next = self.fetched.val();
            self.slice.next = self.slice.val().replace_bit(i, self.strings[i].color_bit.val());
        }
        self.slices.data.next.bits = self.slice.val();
        for i in 1..self.strings.len() {
            self.strings[i - 1].next_slot.next = self.strings[i].slot.val();
            self.strings[i - 1].next_byte.next = self.strings[i].fetched.val();
        }

        if self.bit_count.wraps.val() {
            self.loaded.d.next = false;
        }
        if self.load_bytes.val() {
            self.loaded.d.next = true;
            self.lanes_reg.d.next = self.alive.q.val();
        }

        // ---- The state machine.
        match self.state.q.val() {
            State::Idle => {
                self.alive.d.next = self.lane_mask.val();
                if self.start.val() {
                    self.state.d.next = State::WaitForTimer;
                }
            }
            State::WaitForTimer => {
                if !self.timer_busy.val() {
                    self.state.d.next = State::Fetch;
                }
            }
            State::Fetch => {
                if self.response_count.wraps.val() {
                    self.state.d.next = State::Fetched;
                }
            }
            State::Fetched => {
                if self.follow_links.val() & !self.alive.q.val().any() {
                    self.state.d.next = State::Drain;
                } else if self.part.step.val() {
                    self.state.d.next = State::Fetch;
                }
            }
            _ => {
                if !self.loaded.q.val() {
                    self.state.d.next = State::Idle;
                }
            }
        }
        if self.reset.val() {
            self.state.d.next = State::Idle;
            self.loaded.d.next = false;
        }
    }
}
