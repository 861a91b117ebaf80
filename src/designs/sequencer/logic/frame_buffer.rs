//! The frame buffer, and the Points instruction.

use super::fields::Fields;
use crate::blocks::counter::Counter;
use crate::blocks::fast::bits_of;
use crate::blocks::led::{LANES, Slice};
use crate::blocks::ram::WritePort;
use crate::blocks::stream::Source;
use crate::blocks::{assemble, constant, mask};
use crate::designs::sequencer::isa::MAX_POINTS;
use crate::designs::sequencer::strings::{Shape, Strings};
use rust_hdl::prelude::*;

/// Holds one string's colours and streams them, as slices, to every string.
///
/// A frame begins when one has been asked for, the output is idle and the buffer is not locked. The
/// writer must wait for `reading` to fall, so no frame is ever torn; requests that come faster than
/// frames merge. Each slice is gathered with one RAM read for each string, and is valid
/// [`FrameBuffer::slice_cycles`] after the transfer before it.
#[derive(LogicBlock)]
pub struct FrameBuffer {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    /// An address has the LED in bits 9:2 and the channel in 1:0.
    pub write: WritePort<Bits<10>, Bits<8>>,
    /// No frame may begin.
    pub lock: Signal<In, Bit>,
    /// A pulse that asks for a frame.
    pub refresh: Signal<In, Bit>,
    /// Forgets the request and the Points setting. Like `set_points`, not for use while `reading`.
    pub clear: Signal<In, Bit>,
    pub word: Signal<In, Bits<32>>,
    /// A pulse that takes the Points instruction in `word`.
    pub set_points: Signal<In, Bit>,
    /// A frame has been asked for, and has not begun.
    pub pending: Signal<Out, Bit>,
    /// A frame is going out.
    pub reading: Signal<Out, Bit>,
    /// The serializer would begin a frame at once.
    pub output_idle: Signal<In, Bit>,
    /// The strings that are not blocked.
    pub lanes: Signal<Out, Bits<LANES>>,
    pub slices: Source<Slice>,
    buffer: RAM<Bits<8>, 10>,
    pending_reg: DFF<Bit>,
    reading_reg: DFF<Bit>,
    spread: DFF<Bit>,
    blocked: DFF<Bits<LANES>>,
    slice_reg: DFF<Bits<LANES>>,
    slice_valid: DFF<Bit>,
    /// The LED that the string being gathered shows.
    source: DFF<Bits<8>>,
    gather: Counter<4>,
    bit_count: Counter<3>,
    byte_count: Counter<2>,
    led: Counter<8>,
    side: Counter<1>,
    points_mask: Signal<Local, Bits<MAX_POINTS>>,
    mirrored: Signal<Local, Bits<LANES>>,
    shifted: Signal<Local, Bits<LANES>>,
    bit_index: Signal<Local, Bits<3>>,
    channel: Signal<Local, Bits<2>>,
    channels: Vec<Constant<Bits<2>>>,
    has_points: Constant<Bit>,
    lane_mask: Constant<Bits<LANES>>,
    top_lane: Constant<Bits<LANES>>,
    top_point: Constant<Bits<4>>,
    spare_points: Constant<Bits<4>>,
    last_led: Constant<Bits<8>>,
    led_mask: Constant<Bits<8>>,
}

impl FrameBuffer {
    pub fn new(strings: &Strings) -> Self {
        let channels = strings.order.channels();
        assemble! {
            gather: Counter::new(Self::slice_cycles(strings) - 1),
            bit_count: Counter::new(8),
            byte_count: Counter::new(channels.len() as u64),
            led: Counter::new(strings.leds as u64),
            side: Counter::new(1 + u64::from(strings.double_sided)),
            channels: channels.iter().map(|&channel| constant(channel)).collect(),
            has_points: Constant::new(strings.shape == Shape::Star),
            lane_mask: constant((1_u32 << strings.count) - 1),
            top_lane: constant(1_u32 << (strings.count - 1)),
            top_point: constant(MAX_POINTS - 1),
            spare_points: constant(MAX_POINTS - strings.count),
            last_led: constant(strings.leds - 1),
            led_mask: mask(strings.leds - 1),
            .. clock, reset, write, lock, refresh, clear, word, set_points,
            pending, reading, output_idle, lanes, slices, buffer, pending_reg, reading_reg,
            spread, blocked, slice_reg, slice_valid, source, points_mask, mirrored, shifted, bit_index, channel
        }
    }

    /// The fewest clock cycles from one slice to the next.
    pub fn slice_cycles(strings: &Strings) -> u64 {
        strings.count as u64 + 3
    }
}

impl Logic for FrameBuffer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, pending_reg, reading_reg, spread, blocked, slice_reg, slice_valid, source);
        clock!(self, clock, gather, bit_count, byte_count, led, side);
        self.buffer.read_clock.next = self.clock.val();
        self.buffer.write_clock.next = self.clock.val();
        self.buffer.write_address.next = self.write.address.val();
        self.buffer.write_data.next = self.write.data.val();
        self.buffer.write_enable.next = self.write.enable.val();
        self.pending.next = self.pending_reg.q.val();
        self.reading.next = self.reading_reg.q.val();
        self.lanes.next = !self.blocked.q.val() & self.lane_mask.val();
        self.slices.data.next.bits = self.slice_reg.q.val();
        self.slices.valid.next = self.slice_valid.q.val();
        self.slices.data.next.last = self.bit_count.at_last.val()
            & self.byte_count.at_last.val()
            & self.led.at_last.val()
            & self.side.at_last.val();

        // The mask's highest bit in use blocks output 0.
        self.points_mask.next = self.word.val().get_value_points_mask();
        self.mirrored.next = 0.into();
        for i in 0..MAX_POINTS {
            self.mirrored.next =
                self.mirrored.val().replace_bit(i, self.points_mask.val().get_bit(self.top_point.val().index() - i));
        }
        if self.has_points.val() & self.set_points.val() {
            self.spread.d.next = self.word.val().get_value_switch();
            self.blocked.d.next = bits_of::<LANES>(self.mirrored.val().index() >> self.spare_points.val().index());
        }

        self.bit_count.step.next = self.slice_valid.q.val() & self.slices.ready.val();
        self.byte_count.step.next = self.bit_count.wraps.val();
        self.led.step.next = self.byte_count.wraps.val();
        self.side.step.next = self.led.wraps.val();
        self.bit_count.clear.next = !self.reading_reg.q.val();
        self.byte_count.clear.next = !self.reading_reg.q.val();
        self.led.clear.next = !self.reading_reg.q.val();
        self.side.clear.next = !self.reading_reg.q.val();

        // Gathering sets `source` in its first cycle; string k's bit arrives in cycle k + 2.
        self.gather.step.next = !self.slice_valid.q.val();
        self.gather.clear.next = !self.reading_reg.q.val();
        self.source.d.next = self.led.value.val();
        if self.spread.q.val() & self.gather.value.val().any() {
            self.source.d.next = (self.source.q.val() - 1) & self.led_mask.val();
            if !self.source.q.val().any() {
                self.source.d.next = self.last_led.val();
            }
        }
        self.channel.next = 0.into();
        for i in 0..self.channels.len() {
            if self.byte_count.value.val().index() == i {
                self.channel.next = self.channels[i].val();
            }
        }
        self.buffer.read_address.next = bits_of::<10>((self.led.value.val().index() << 2) | self.channel.val().index());
        if self.has_points.val() {
            self.buffer.read_address.next =
                bits_of::<10>((self.source.q.val().index() << 2) | self.channel.val().index());
        }
        self.bit_index.next = !self.bit_count.value.val();
        self.shifted.next = bits_of::<LANES>((self.slice_reg.q.val() & self.lane_mask.val()).index() >> 1);
        if !self.slice_valid.q.val() {
            self.slice_reg.d.next = self.shifted.val();
            if self.buffer.read_data.val().get_bit(self.bit_index.val().index()) {
                self.slice_reg.d.next = self.shifted.val() | self.top_lane.val();
            }
            self.slice_valid.d.next = self.gather.wraps.val();
        } else if self.slices.ready.val() {
            self.slice_valid.d.next = false;
        }

        if self.pending_reg.q.val() & self.output_idle.val() & !self.lock.val() & !self.reading_reg.q.val() {
            self.pending_reg.d.next = false;
            self.reading_reg.d.next = true;
        }
        if self.refresh.val() {
            self.pending_reg.d.next = true;
        }
        if self.side.wraps.val() | self.reset.val() {
            self.reading_reg.d.next = false;
            self.slice_valid.d.next = false;
        }
        if self.clear.val() {
            self.pending_reg.d.next = false;
            self.spread.d.next = false;
            self.blocked.d.next = 0.into();
        }
    }
}
