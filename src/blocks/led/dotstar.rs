//! The serializer for APA102 and SK9822 strings.

use super::{LANES, Slice};
use crate::blocks::assemble;
use crate::blocks::counter::Counter;
use crate::blocks::fast::FastSlice;
use crate::blocks::stream::Sink;
use crate::led::chip::dotstar_closing_words;
use rust_hdl::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Section {
    Idle,
    Opening,
    Leds,
    Closing,
}

/// Wraps the slices in a frame that suits both chips: 32 zero bits; for each LED eight ones and its
/// 24 colour bits; then 32 zero bits, and 32 more for each 64 LEDs or part of them.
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
    /// Drops the frame. The closing zeros follow.
    pub reset: Signal<In, Bit>,
    /// The lanes that get data. The others see only zeros, so their LEDs hold.
    pub lanes: Signal<In, Bits<LANES>>,
    pub slices: Sink<Slice>,
    /// Between frames.
    pub idle: Signal<Out, Bit>,
    pub led_clock: Signal<Out, Bit>,
    pub data: Signal<Out, Bits<LANES>>,
    section: DFF<Section>,
    line: DFF<Bits<LANES>>,
    clock_line: DFF<Bit>,
    /// A bit is on the lines, waiting for its rising edge.
    presented: DFF<Bit>,
    half_period: Counter<16>,
    bit_count: Counter<5>,
    closing_words: Counter<11>,
    wants_color: Signal<Local, Bit>,
    may_present: Signal<Local, Bit>,
    presents: Signal<Local, Bit>,
}

impl DotStar {
    /// The LED clock is high for `half_period` cycles and low for as many.
    pub fn new(leds: usize, half_period: u64) -> Self {
        assemble! {
            half_period: Counter::new(half_period),
            bit_count: Counter::new(32),
            closing_words: Counter::new(dotstar_closing_words(leds)),
            .. clock, reset, lanes, slices, idle, led_clock, data, section, line,
            clock_line, presented, wants_color, may_present, presents
        }
    }
}

impl Logic for DotStar {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, section, line, clock_line, presented);
        clock!(self, clock, half_period, bit_count, closing_words);
        self.data.next = self.line.q.val();
        self.led_clock.next = self.clock_line.q.val();
        self.idle.next = self.section.q.val() == Section::Idle;
        self.half_period.step.next = true;
        self.half_period.clear.next = false;

        // An LED's word is eight bits of header, then its colour.
        self.wants_color.next =
            (self.section.q.val() == Section::Leds) & self.bit_count.value.val().get_bits::<2>(3).any();
        self.may_present.next =
            self.half_period.wraps.val() & !self.presented.q.val() & !self.idle.val() & !self.reset.val();
        self.slices.ready.next = self.may_present.val() & self.wants_color.val();
        self.presents.next = self.may_present.val() & (self.slices.valid.val() | !self.wants_color.val());
        if self.half_period.wraps.val() {
            self.clock_line.d.next = self.presented.q.val();
            self.presented.d.next = self.presents.val();
        }
        if self.presents.val() {
            self.line.d.next = 0.into();
            if self.wants_color.val() {
                self.line.d.next = self.lanes.val() & self.slices.data.val().bits;
            } else if self.section.q.val() == Section::Leds {
                self.line.d.next = self.lanes.val();
            }
        }

        self.bit_count.step.next = self.presents.val();
        self.bit_count.clear.next = self.reset.val();
        self.closing_words.step.next = self.bit_count.wraps.val();
        self.closing_words.clear.next = self.reset.val() | (self.section.q.val() != Section::Closing);
        match self.section.q.val() {
            Section::Idle => {
                if self.slices.valid.val() {
                    self.section.d.next = Section::Opening;
                }
            }
            Section::Opening => {
                if self.bit_count.wraps.val() {
                    self.section.d.next = Section::Leds;
                }
            }
            Section::Leds => {
                if self.bit_count.wraps.val() & self.slices.data.val().last {
                    self.section.d.next = Section::Closing;
                }
            }
            Section::Closing => {
                if self.closing_words.wraps.val() {
                    self.section.d.next = Section::Idle;
                }
            }
        }
        // A reset may leave an LED part-way through its word; the closing zeros finish that.
        if self.reset.val() {
            self.section.d.next = Section::Closing;
            self.line.d.next = 0.into();
        }
    }
}
