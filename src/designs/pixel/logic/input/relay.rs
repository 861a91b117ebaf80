//! Paints a live frame as its bytes come.

use crate::blocks::assemble;
use crate::blocks::counter::Counter;
use crate::blocks::fast::bits_of;
use crate::blocks::stream::Sink;
use crate::designs::pixel::logic::LiveColor;
use rust_hdl::prelude::*;

/// The cycles within which the painter has written an LED, and said whether the frame is complete.
const PAINTING_CYCLES: u64 = 10;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Phase {
    Idle,
    Reading,
    /// The frame had too few LEDs, and the rest are painted black.
    Padding,
}

/// A frame is begun once the one before has left the back frame; or sooner, in its place, if the inbox would
/// overflow. One that is broken off is never whole, and so is never shown.
#[derive(LogicBlock)]
pub struct Relay {
    pub clock: Signal<In, Clock>,
    /// Live mode: the relay owns the painter.
    pub is_live: Signal<In, Bit>,
    /// A frame has begun, and there is room to paint it.
    pub may_start: Signal<In, Bit>,
    /// A pulse as the relay begins a frame, which resets the painter.
    pub starts: Signal<Out, Bit>,
    pub bytes: Sink<Bits<8>>,
    /// The frame has ended, and all its bytes have been taken.
    pub is_exhausted: Signal<In, Bit>,
    /// A pulse as a header comes.
    pub is_cut: Signal<In, Bit>,
    pub color: Signal<Out, LiveColor>,
    /// From the painter.
    pub is_last: Signal<In, Bit>,
    phase: DFF<Phase>,
    channel: Counter<2>,
    painting: Counter<5>,
    finishes: DFF<Bit>,
    is_ready: Signal<Local, Bit>,
}

impl Relay {
    /// The painter takes `extraction_cycles` more than the usual.
    pub fn new(extraction_cycles: u64) -> Self {
        assemble! {
            channel: Counter::new(3),
            painting: Counter::new(PAINTING_CYCLES + extraction_cycles),
            .. clock, is_live, may_start, starts, bytes, is_exhausted, is_cut, color, is_last, phase, finishes, is_ready
        }
    }
}

impl Logic for Relay {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, phase, finishes);
        clock!(self, clock, channel, painting);
        self.painting.step.next = self.finishes.q.val() | self.painting.value.val().any();
        self.painting.clear.next = false;
        self.is_ready.next = !self.painting.step.val() & self.is_live.val();
        self.starts.next = self.is_ready.val() & (self.phase.q.val() == Phase::Idle) & self.may_start.val();
        self.bytes.ready.next = self.is_ready.val() & (self.phase.q.val() == Phase::Reading);
        self.channel.step.next = self.bytes.ready.val() & self.bytes.valid.val();
        self.channel.clear.next = self.starts.val();
        self.finishes.d.next =
            self.channel.wraps.val() | (self.is_ready.val() & (self.phase.q.val() == Phase::Padding));

        self.color.next.value = self.bytes.data.val();
        self.color.next.finishes = self.finishes.q.val();
        self.color.next.sets = 0.into();
        if self.channel.step.val() {
            self.color.next.sets = bits_of::<3>(1 << self.channel.value.val().index());
        }

        if self.starts.val() {
            self.phase.d.next = Phase::Reading;
        }
        if (self.phase.q.val() == Phase::Reading) & self.is_exhausted.val() {
            self.phase.d.next = Phase::Padding;
        } else if (self.phase.q.val() != Phase::Padding) & self.is_cut.val() {
            self.phase.d.next = Phase::Idle;
        }
        if (self.finishes.q.val() & self.is_last.val()) | !self.is_live.val() {
            self.phase.d.next = Phase::Idle;
        }
    }
}
