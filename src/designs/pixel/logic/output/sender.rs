//! From a frame to the slices of its strings.

use super::slicer::Slicer;
use crate::blocks::counter::Counter;
use crate::blocks::fast::{FastSlice, bits_of};
use crate::blocks::ice40::dsp::Dsp;
use crate::blocks::led::{LANES, Slice};
use crate::blocks::ram::{RamReader, WritePort};
use crate::blocks::stream::Source;
use crate::blocks::{assemble, constant};
use crate::designs::pixel::layout::Lights;
use crate::designs::pixel::layout::pace::byte_cycles;
use crate::designs::pixel::logic::{FrameAddress, ShowSettings};
use crate::designs::pixel::show::format::SIGNAL_LEVEL;
use crate::led::shown::Coding;
use rust_hdl::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Phase {
    Idle,
    /// The limiter is at work.
    Waiting,
    /// One byte is being made for each string.
    Gathering,
    /// The gathered bytes wait for the slicer.
    Gathered,
    /// The last byte is going out.
    Ending,
}

/// Makes one byte for each string in turn, while the bytes before go out. Each takes seven cycles:
///
/// ```text
/// 0 look the string up   1 its LED   2 its channel; read white   3 read the channel   4, 5 scale   6 dither
/// ```
///
/// A white die of a known colour takes eight, as the DSP first finds how much of the channel that die gives:
///
/// ```text
/// 0 look the string up   1 its LED   2 its channel; read white   3 weigh it   4 read the channel   5, 6 scale   7 dither
/// ```
///
/// A channel of 16 bits is made twice, for its high byte and then its low one, and is not dithered.
#[derive(LogicBlock)]
pub struct Sender {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub settings: Signal<In, ShowSettings>,
    /// Four words for each string, which `show/format.rs` describes.
    pub entries: WritePort<Bits<6>, Bits<16>>,
    /// A show is playing. While this is low, the dither's phase is reset.
    pub running: Signal<In, Bit>,
    /// With `refresh`: sends the signal that there is no show, in place of a frame.
    pub failed: Signal<In, Bit>,
    /// A pulse as a refresh begins.
    pub refresh: Signal<In, Bit>,
    /// A pulse once `scale` and `has_room` are valid.
    pub limited: Signal<In, Bit>,
    pub scale: Signal<In, Bits<16>>,
    pub has_room: Signal<In, Bit>,
    pub idle: Signal<Out, Bit>,
    pub frame: RamReader<FrameAddress, Bits<16>>,
    /// Read request to the frame RAM; at most two cycles in a row.
    pub reads: Signal<Out, Bit>,
    /// The strings that have not ended.
    pub lanes: Signal<Out, Bits<LANES>>,
    pub slices: Source<Slice>,
    strings: RAM<Bits<16>, 8>,
    slicer: Slicer,
    dsp: Dsp,
    phase: DFF<Phase>,
    steps: Counter<3>,
    lane: Counter<4>,
    part: Counter<3>,
    position: Counter<12>,
    refreshes: DFF<Bits<4>>,
    led: DFF<Bits<12>>,
    channel: DFF<Bits<2>>,
    /// The string reaches this position; and, for `is_skipped`, this is one of the LEDs that it skips.
    is_alive: DFF<Bit>,
    is_skipped: DFF<Bit>,
    white: DFF<Bits<16>>,
    offset: DFF<Bits<8>>,
    is_signal: DFF<Bit>,
    order_bit: Signal<Local, Bits<3>>,
    /// The position, or on a reversed string its ones' complement.
    along: Signal<Local, Bits<12>>,
    entry: Signal<Local, Bits<16>>,
    /// The position is less than the entry.
    is_before: Signal<Local, Bit>,
    turn: Signal<Local, Bits<4>>,
    reversed: Signal<Local, Bits<8>>,
    rounded: Signal<Local, Bits<16>>,
    is_final: Signal<Local, Bit>,
    /// The part of the channel that the white die gives.
    from_white: Signal<Local, Bits<16>>,
    sent_byte: Signal<Local, Bits<8>>,
    has_white: Constant<Bit>,
    weighs_white: Constant<Bit>,
    /// The white die's share of each channel.
    shares: [Constant<Bits<16>>; 4],
    /// The step in which the channel is read.
    channel_step: Constant<Bits<3>>,
    sends_words: Constant<Bit>,
    signal_level: Constant<Bits<9>>,
    /// Bit 8 of a slicer's entry, which says that the string reaches this position.
    alive_bit: Constant<Bits<9>>,
}

impl Sender {
    pub fn new(lights: &Lights) -> Self {
        let (strings, die) = (lights.strings.len(), lights.power().white_die());
        let [red, green, blue] = die.map_or([0; 3], |die| die.0);
        assemble! {
            steps: Counter::new(byte_cycles(lights.power())),
            lane: Counter::new(strings as u64),
            part: Counter::new(lights.bytes_per_led() as u64),
            position: Counter::new(1 << 12),
            slicer: Slicer::new(strings),
            has_white: Constant::new(lights.has_white()),
            weighs_white: Constant::new(die.is_some()),
            shares: [red, green, blue, 0].map(constant),
            channel_step: constant(3 + u8::from(die.is_some())),
            sends_words: Constant::new(lights.coding() == Coding::Words),
            alive_bit: constant(1 << 8),
            signal_level: constant(SIGNAL_LEVEL),
            .. clock, reset, settings, entries, running, failed, refresh, limited, scale, has_room, idle, frame, lanes,
            slices, strings, dsp, phase, refreshes, led, is_alive, white, offset, reads, is_signal, is_skipped,
            order_bit, channel, along, entry, is_before, turn,
            reversed, rounded, is_final, from_white, sent_byte
        }
    }
}

impl Logic for Sender {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, phase, refreshes, led, channel, is_alive, is_skipped, white, offset);
        dff_setup!(self, clock, is_signal);
        clock!(self, clock, dsp, slicer, steps, lane, part, position);
        self.idle.next = self.phase.q.val() == Phase::Idle;

        // ---- The slicer's handshake, and the counters.
        self.lanes.next = self.slicer.lanes.val();
        Source::<Slice>::link(&mut self.slices, &mut self.slicer.slices);
        self.slicer.reset.next = self.reset.val();
        self.slicer.banks.valid.next = self.phase.q.val() == Phase::Gathered;
        self.steps.step.next = self.phase.q.val() == Phase::Gathering;
        self.lane.step.next = self.steps.wraps.val();
        self.part.step.next = self.slicer.banks.valid.val() & self.slicer.banks.ready.val();
        self.position.step.next = self.part.wraps.val();
        self.steps.clear.next = self.idle.val();
        self.lane.clear.next = self.idle.val();
        self.part.clear.next = self.idle.val();
        self.position.clear.next = self.idle.val();

        // ---- The string table.
        self.strings.read_clock.next = self.clock.val();
        self.strings.write_clock.next = self.clock.val();
        self.strings.write_address.next = bit_cast::<8, 6>(self.entries.address.val());
        self.strings.write_data.next = self.entries.data.val();
        self.strings.write_enable.next = self.entries.enable.val();
        // The string's four words are here in steps 1 to 4.
        self.strings.read_address.next =
            bits_of::<8>((self.lane.value.val().index() << 2) | (self.steps.value.val().index() & 3));
        self.entry.next = self.strings.read_data.val();
        self.along.next = self.position.value.val();
        if self.entry.val().get_bit(15) {
            self.along.next = !self.position.value.val();
        }
        self.order_bit.next = bits_of::<3>(self.part.value.val().index() << 1);
        if self.sends_words.val() {
            self.order_bit.next = self.part.value.val() & 6;
        }
        self.is_before.next = bit_cast::<13, 12>(self.position.value.val()) < self.entry.val().get_bits::<13>(0);
        match self.steps.value.val().index() {
            1 => self.led.d.next = self.entry.val().get_bits::<12>(0) + self.along.val(),
            2 => self.channel.d.next = bits_of::<2>(self.entry.val().index() >> self.order_bit.val().index()),
            3 => self.is_alive.d.next = self.is_before.val(),
            4 => self.is_skipped.d.next = self.is_before.val(),
            _ => {}
        }

        // ---- The frame read, less any white, and scaled.
        self.reads.next = (self.steps.value.val() == 2) | (self.steps.value.val() == self.channel_step.val());
        self.frame.address.next = bits_of::<14>((self.led.q.val().index() << 2) | self.channel.q.val().index());
        if self.has_white.val() & (self.steps.value.val() == 2) {
            self.frame.address.next = self.frame.address.val() | 3;
        }
        self.white.d.next = 0.into();
        if self.has_white.val() & (self.channel.q.val() != 3) {
            self.white.d.next = self.frame.data.val();
        }
        self.from_white.next = self.white.q.val();
        self.dsp.b.next = self.scale.val();
        if self.weighs_white.val() {
            self.from_white.next = self.dsp.product.val().get_bits::<16>(16);
            if self.steps.value.val() < self.channel_step.val() {
                self.from_white.next = 0.into();
                for i in 0..4 {
                    if self.channel.q.val().index() == i {
                        self.dsp.b.next = self.shares[i].val();
                    }
                }
            }
        }
        if self.sends_words.val() {
            // The greatest scale is a byte of ones, and is stretched to a word of them.
            self.dsp.b.next = self.scale.val() + bit_cast::<16, 8>(self.scale.val().get_bits::<8>(8));
        }
        self.dsp.a.next = self.frame.data.val() - self.from_white.val();

        // ---- Temporal dither.
        // A bit-reversed count spreads the refreshes that round up evenly. Neighbouring LEDs are out of phase.
        self.turn.next = self.refreshes.q.val() + self.position.value.val().get_bits::<4>(0);
        self.reversed.next = 0.into();
        for i in 0..4 {
            self.reversed.next = self.reversed.val().replace_bit(7 - i, self.turn.val().get_bit(i));
        }
        self.offset.d.next = 0.into();
        if self.has_room.val() {
            self.offset.d.next = (self.reversed.val() & self.settings.val().dither_mask) | self.settings.val().rounding;
        }
        self.rounded.next = self.dsp.product.val().get_bits::<16>(16) + bit_cast::<16, 8>(self.offset.q.val());
        if self.sends_words.val() {
            // Only the greatest scale is rounded up, which leaves each level as it is.
            self.rounded.next = self.dsp.product.val().get_bits::<16>(16);
            if self.scale.val().get_bits::<8>(8).all() & self.dsp.product.val().get_bits::<16>(0).any() {
                self.rounded.next = self.dsp.product.val().get_bits::<16>(16) + 1;
            }
        }
        if self.is_skipped.q.val() {
            self.rounded.next = 0.into();
        }
        self.sent_byte.next = self.rounded.val().get_bits::<8>(8);
        if self.sends_words.val() & self.part.value.val().get_bit(0) {
            self.sent_byte.next = self.rounded.val().get_bits::<8>(0);
        }

        // ---- The byte for the slicer, or the failure signal.
        self.slicer.bytes.enable.next = self.steps.wraps.val();
        self.slicer.bytes.address.next = self.lane.value.val();
        self.slicer.bytes.data.next = bit_cast::<9, 8>(self.sent_byte.val()).replace_bit(8, self.is_alive.q.val());
        self.is_final.next = self.position.value.val() == self.settings.val().last_position;
        if self.is_signal.q.val() {
            self.is_final.next = self.position.at_last.val();
            self.slicer.bytes.data.next = self.alive_bit.val();
            if !self.position.value.val().any() {
                self.slicer.bytes.data.next = self.signal_level.val() | self.alive_bit.val();
            }
        }

        self.slicer.banks.data.next = self.part.at_last.val() & self.is_final.val();

        // ---- The state machine.
        match self.phase.q.val() {
            Phase::Idle => {
                if self.refresh.val() {
                    self.phase.d.next = Phase::Waiting;
                    self.is_signal.d.next = self.failed.val();
                    self.refreshes.d.next = self.refreshes.q.val() + 1;
                } else if !self.running.val() {
                    self.refreshes.d.next = 0.into();
                }
            }
            Phase::Waiting => {
                if self.limited.val() {
                    self.phase.d.next = Phase::Gathering;
                }
            }
            Phase::Gathering => {
                if self.lane.wraps.val() {
                    self.phase.d.next = Phase::Gathered;
                }
            }
            Phase::Gathered => {
                if self.part.wraps.val() & self.is_final.val() {
                    self.phase.d.next = Phase::Ending;
                } else if self.part.step.val() {
                    self.phase.d.next = Phase::Gathering;
                }
            }
            Phase::Ending => {
                if self.slicer.idle.val() {
                    self.phase.d.next = Phase::Idle;
                }
            }
        }
        if self.reset.val() {
            self.phase.d.next = Phase::Idle;
        }
    }
}
