//! Follows every string's links, and turns its bytes into slices.

use super::exchange::LinkChoice;
use super::lane::Lane;
use super::{Cell, Config};
use crate::blocks::counter::Counter;
use crate::blocks::fast::bits_of;
use crate::blocks::led::{LANES, Slice};
use crate::blocks::stream::{Sink, Source};
use crate::blocks::{assemble, constant};
use rust_hdl::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Phase {
    Idle,
    /// The bit shape is being worked out.
    Preparing,
    /// One byte is being read for each string.
    Gathering,
    /// Those bytes wait to be used.
    Gathered,
    /// The last byte is going out.
    Ending,
}

/// Reads the memory in rounds of one byte for each string: three rounds of colours, then one of
/// links. The strings' slots circle in a ring, and their bytes come down a chain, so there is no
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
    pub preparing: Signal<In, Bit>,
    /// Sends each colour bit inverted.
    pub inverted: Signal<In, Bit>,
    /// With the next two, it describes the frame.
    pub color_bank: Signal<In, Bits<2>>,
    pub links: Signal<In, LinkChoice>,
    pub settings: Signal<In, Config>,
    pub reads: Source<Cell>,
    pub answers: Sink<Bits<8>>,
    /// The strings that have not ended.
    pub lanes: Signal<Out, Bits<LANES>>,
    pub slices: Source<Slice>,
    phase: DFF<Phase>,
    strings: Vec<Lane>,
    /// The strings that have not ended, as far as they have been read.
    alive: DFF<Bits<LANES>>,
    sending_lanes: DFF<Bits<LANES>>,
    loaded: DFF<Bit>,
    all_asked: DFF<Bit>,
    asked: Counter<4>,
    arrived: Counter<4>,
    part: Counter<2>,
    /// LEDs begun, mod 256, which is also the next slot when the links are in order.
    position: Counter<8>,
    bit_count: Counter<3>,
    fetched: Signal<Local, Bits<8>>,
    slice: Signal<Local, Bits<LANES>>,
    read_taken: Signal<Local, Bit>,
    goes_on: Signal<Local, Bit>,
    loads: Signal<Local, Bit>,
    follows: Signal<Local, Bit>,
    last_lane: Constant<Bits<4>>,
    last_slot: Constant<Bits<8>>,
    lanes_used: Constant<Bits<LANES>>,
}

impl Reader {
    pub fn new(strings: usize, leds: usize) -> Self {
        assemble! {
            strings: (0..strings).map(|_| Lane::default()).collect(),
            asked: Counter::new(strings as u64),
            arrived: Counter::new(strings as u64),
            part: Counter::new(4),
            position: Counter::new(256),
            bit_count: Counter::new(8),
            last_lane: constant(strings - 1),
            last_slot: constant(leds - 1),
            lanes_used: constant((1_u32 << strings) - 1),
            .. clock, reset, start, idle, preparing, inverted, color_bank, links, settings, reads, answers,
            lanes, slices, slice, read_taken, phase, alive, sending_lanes, loaded, all_asked,
            fetched, goes_on, loads, follows
        }
    }
}

impl Logic for Reader {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, phase, alive, sending_lanes, loaded, all_asked);
        clock!(self, clock, asked, arrived, part, position, bit_count);
        self.idle.next = self.phase.q.val() == Phase::Idle;
        self.reads.valid.next = (self.phase.q.val() == Phase::Gathering) & !self.all_asked.q.val();
        self.read_taken.next = self.reads.valid.val() & self.reads.ready.val();
        self.answers.ready.next = true;
        self.lanes.next = self.sending_lanes.q.val();
        self.slices.valid.next = self.loaded.q.val();
        self.slices.data.next.last = (self.phase.q.val() == Phase::Ending) & self.bit_count.at_last.val();
        self.bit_count.step.next = self.loaded.q.val() & self.slices.ready.val();
        self.loads.next = (self.phase.q.val() == Phase::Gathered)
            & !self.part.at_last.val()
            & (!self.loaded.q.val() | self.bit_count.wraps.val());
        self.follows.next = (self.phase.q.val() == Phase::Gathered) & self.part.at_last.val();
        self.part.step.next = self.loads.val() | self.follows.val();
        self.position.step.next = self.loads.val() & !self.part.value.val().any();
        self.asked.step.next = self.read_taken.val();
        self.arrived.step.next = self.answers.valid.val();
        self.bit_count.clear.next = self.idle.val();
        self.part.clear.next = self.idle.val();
        self.position.clear.next = self.idle.val();
        self.asked.clear.next = self.idle.val();
        self.arrived.clear.next = self.idle.val();

        self.all_asked.d.next =
            (self.phase.q.val() == Phase::Gathering) & (self.all_asked.q.val() | self.asked.wraps.val());
        self.reads.data.next.string = self.asked.value.val();
        self.reads.data.next.slot = self.strings[0].slot.val();
        self.reads.data.next.part = self.part.value.val();
        self.reads.data.next.bank = self.color_bank.val();
        self.fetched.next = self.answers.data.val();
        if self.part.at_last.val() {
            self.reads.data.next.bank = self.links.val().link_bank;
            if !self.links.val().linked.any() {
                self.fetched.next = self.position.value.val();
            }
        } else if self.inverted.val() {
            self.fetched.next = !self.answers.data.val();
        }

        // `alive` circles once in each round, taking in whether each string goes on.
        self.goes_on.next = self.alive.q.val().get_bit(0)
            & (bit_cast::<8, 4>(self.arrived.value.val()) <= self.settings.val().last_string);
        if self.part.at_last.val() {
            self.goes_on.next = self.goes_on.val()
                & self.fetched.val().any()
                & self.position.value.val().any()
                & (self.fetched.val() <= self.settings.val().last_slot)
                & (self.fetched.val() <= self.last_slot.val());
        }
        if self.answers.valid.val() {
            self.alive.d.next = bits_of::<LANES>((self.alive.q.val() & self.lanes_used.val()).index() >> 1)
                .replace_bit(self.last_lane.val().index(), self.goes_on.val());
        }

        self.slice.next = 0.into();
        for i in 0..self.strings.len() {
            self.strings[i].clock.next = self.clock.val();
            self.strings[i].clear.next = self.idle.val();
            self.strings[i].circle.next = self.read_taken.val();
            self.strings[i].pass.next = self.answers.valid.val();
            self.strings[i].follow.next = self.follows.val();
            self.strings[i].load.next = self.loads.val();
            self.strings[i].shift.next = self.bit_count.step.val();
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
        if self.loads.val() {
            self.loaded.d.next = true;
            self.sending_lanes.d.next = self.alive.q.val();
        }
        match self.phase.q.val() {
            Phase::Idle => {
                self.alive.d.next = self.lanes_used.val();
                if self.start.val() {
                    self.phase.d.next = Phase::Preparing;
                }
            }
            Phase::Preparing => {
                if !self.preparing.val() {
                    self.phase.d.next = Phase::Gathering;
                }
            }
            Phase::Gathering => {
                if self.arrived.wraps.val() {
                    self.phase.d.next = Phase::Gathered;
                }
            }
            Phase::Gathered => {
                if self.follows.val() & !self.alive.q.val().any() {
                    self.phase.d.next = Phase::Ending;
                } else if self.part.step.val() {
                    self.phase.d.next = Phase::Gathering;
                }
            }
            _ => {
                if !self.loaded.q.val() {
                    self.phase.d.next = Phase::Idle;
                }
            }
        }
        if self.reset.val() {
            self.phase.d.next = Phase::Idle;
            self.loaded.d.next = false;
        }
    }
}
