//! The serializer for APA102, SK9822 and HD108 strings.

use super::{LANES, Slice};
use crate::blocks::counter::Counter;
use crate::blocks::stream::Sink;
use crate::blocks::{assemble, constant};
use crate::led::chip::{DotStarChip, dotstar_end_words};
use rust_hdl::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum State {
    Idle,
    StartFrame,
    Leds,
    EndFrame,
}

/// Wraps the slices in a frame that suits both the APA102 and the SK9822: 32 zero bits; for each LED eight ones and its
/// 24 colour bits; then 32 zero bits, and 32 more for each 64 LEDs or part of them. For the HD108 each of those is twice as
/// long, and the start frame four times. Its sheet ends a frame with ones, but those would light a spare LED.
///
/// The chips' own brightness stays at 31, as anything less flickers on an APA102. Data changes on
/// the falling clock. The clock pauses if the source is late, and has no gaps if it is not.
///
/// ```text
/// led_clock  __/-\_/-\_  ..  _/-\_/-\_/-\_  ..  _/-\_/-\____
/// data       < 32 zeros >< 8 ones >< 24 colour bits >< zeros >
///                        |<------ for each LED ---->|
/// ```
#[derive(LogicBlock)]
pub struct DotStar {
    pub clock: Signal<In, Clock>,
    /// Drops the frame. An end frame of zeros follows.
    pub reset: Signal<In, Bit>,
    /// The lanes that get data. The others see only zeros, so their LEDs hold.
    pub lanes: Signal<In, Bits<LANES>>,
    pub slices: Sink<Slice>,
    /// Between frames.
    pub idle: Signal<Out, Bit>,
    pub led_clock: Signal<Out, Bit>,
    pub data: Signal<Out, Bits<LANES>>,
    state: DFF<State>,
    data_reg: DFF<Bits<LANES>>,
    clock_reg: DFF<Bit>,
    /// A bit is on the lines, waiting for its rising edge.
    bit_loaded: DFF<Bit>,
    half_period: Counter<16>,
    bit_count: Counter<6>,
    start_words: Counter<1>,
    end_words: Counter<11>,
    in_color: Signal<Local, Bit>,
    can_load: Signal<Local, Bit>,
    load_bit: Signal<Local, Bit>,
    /// The bits of `bit_count` that say which quarter of a word it is in.
    quarter_mask: Constant<Bits<6>>,
}

impl DotStar {
    /// The LED clock is high for `half_period` cycles and low for as many.
    pub fn new(chip: DotStarChip, leds: usize, half_period: u64) -> Self {
        assemble! {
            half_period: Counter::new(half_period),
            bit_count: Counter::new(chip.word_bits()),
            start_words: Counter::new(chip.start_words()),
            quarter_mask: constant(chip.word_bits() / 4 * 3),
            end_words: Counter::new(dotstar_end_words(leds)),
            .. clock, reset, lanes, slices, idle, led_clock, data, state, data_reg,
            clock_reg, bit_loaded, in_color, can_load, load_bit
        }
    }
}

impl Logic for DotStar {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, state, data_reg, clock_reg, bit_loaded);
        clock!(self, clock, half_period, bit_count, start_words, end_words);
        self.data.next = self.data_reg.q.val();
        self.led_clock.next = self.clock_reg.q.val();
        self.idle.next = self.state.q.val() == State::Idle;
        self.half_period.step.next = true;
        self.half_period.clear.next = false;

        // An LED's word begins with a quarter of header.
        self.in_color.next =
            (self.state.q.val() == State::Leds) & (self.bit_count.value.val() & self.quarter_mask.val()).any();
        self.can_load.next =
            self.half_period.wraps.val() & !self.bit_loaded.q.val() & !self.idle.val() & !self.reset.val();
        self.slices.ready.next = self.can_load.val() & self.in_color.val();
        self.load_bit.next = self.can_load.val() & (self.slices.valid.val() | !self.in_color.val());
        if self.half_period.wraps.val() {
            self.clock_reg.d.next = self.bit_loaded.q.val();
            self.bit_loaded.d.next = self.load_bit.val();
        }
        if self.load_bit.val() {
            self.data_reg.d.next = 0.into();
            if self.in_color.val() {
                self.data_reg.d.next = self.lanes.val() & self.slices.data.val().bits;
            } else if self.state.q.val() == State::Leds {
                self.data_reg.d.next = self.lanes.val();
            }
        }

        self.bit_count.step.next = self.load_bit.val();
        self.bit_count.clear.next = self.reset.val();
        self.start_words.step.next = self.bit_count.wraps.val();
        self.start_words.clear.next = self.idle.val();
        self.end_words.step.next = self.bit_count.wraps.val();
        self.end_words.clear.next = self.reset.val() | (self.state.q.val() != State::EndFrame);
        match self.state.q.val() {
            State::Idle => {
                if self.slices.valid.val() {
                    self.state.d.next = State::StartFrame;
                }
            }
            State::StartFrame => {
                if self.start_words.wraps.val() {
                    self.state.d.next = State::Leds;
                }
            }
            State::Leds => {
                if self.bit_count.wraps.val() & self.slices.data.val().last {
                    self.state.d.next = State::EndFrame;
                }
            }
            State::EndFrame => {
                if self.end_words.wraps.val() {
                    self.state.d.next = State::Idle;
                }
            }
        }
        // A reset may leave an LED part-way through its word; the end frame's zeros finish that.
        if self.reset.val() {
            self.state.d.next = State::EndFrame;
            self.data_reg.d.next = 0.into();
        }
    }
}
