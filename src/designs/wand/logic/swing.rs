//! Strokes from an accelerometer.

use super::StrokeSource;
use super::tracker::{STEP_US, Tracker};
use crate::blocks::assemble;
use crate::blocks::counter::Counter;
use crate::blocks::fast::{FastSlice, bits_of};
use rust_hdl::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum State {
    Track,
    ScaleSpan,
    SubtractOlderSpan,
    StartStroke,
}

/// Finds where in its swing the wand is.
///
/// In a to-and-fro motion the acceleration is toward the middle, and grows with the distance from it. So
/// the reading itself is a position: its extremes are the turning points, and the picture is laid
/// over the middle three quarters between them. Nothing is predicted from the clock, so the picture
/// stays put when the pace changes.
///
/// Levels are in sixteenths of a 12 mg digit. While the level falls the wand moves the way the
/// sensor's axis points, which is forward.
#[derive(LogicBlock)]
pub struct Swing {
    pub clock: Signal<In, Clock>,
    pub tick: Signal<In, Bit>,
    pub slow_tick: Signal<In, Bit>,
    /// An accelerometer is connected.
    pub present: Signal<In, Bit>,
    /// Along the swing, in 12 mg digits and two's complement.
    pub reading: Signal<In, Bits<12>>,
    /// `guided` means that the last two strokes were each of 0.8 g or more, and the latest began under 1.3 s ago.
    pub strokes: StrokeSource,
    tracker: Tracker,
    still_timer: Counter<8>,
    state: DFF<State>,
    rising: DFF<Bit>,
    // These levels are inverted while the tracker's level falls, so that they always rise through a stroke.
    progress: DFF<Bits<17>>,
    peak: DFF<Bits<17>>,
    /// The turning point that this stroke began at.
    trough: DFF<Bits<17>>,
    /// How far the picture has been played.
    played: DFF<Bits<17>>,
    span: DFF<Bits<17>>,
    older_span: DFF<Bits<17>>,
    /// From the turning point to the picture's edge.
    margin: DFF<Bits<17>>,
    picture_width: DFF<Bits<18>>,
    drop_from_peak: DFF<Bits<18>>,
    /// For each of the last two strokes, whether it was of 0.8 g or more.
    strong_strokes: DFF<Bits<2>>,
    begins_reg: DFF<Bit>,
    advance_reg: DFF<Bit>,
    above_peak: Signal<Local, Bit>,
    has_turned: Signal<Local, Bit>,
    is_strong: Signal<Local, Bit>,
}

impl Swing {
    /// `lead_us` is how late the sensor's readings are.
    pub fn new(lead_us: u64) -> Self {
        assemble! {
            tracker: Tracker::new((lead_us + STEP_US / 2) / STEP_US),
            still_timer: Counter::new(256),
            .. clock, tick, slow_tick, present, reading, strokes, state, rising, progress, peak, trough, played, span,
            older_span, margin, picture_width, drop_from_peak, strong_strokes, begins_reg, advance_reg, above_peak,
            has_turned, is_strong
        }
    }
}

impl Logic for Swing {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, state, rising, progress, peak, trough, played, span, older_span, margin);
        dff_setup!(self, clock, picture_width, drop_from_peak, strong_strokes, begins_reg, advance_reg);
        clock!(self, clock, tracker, still_timer);
        self.tracker.tick.next = self.tick.val();
        self.tracker.clear.next = !self.present.val();
        self.tracker.reading.next = self.reading.val();
        self.strokes.guided.next = self.strong_strokes.q.val().all();
        self.strokes.begins.next = self.begins_reg.q.val();
        self.strokes.backward.next = self.rising.q.val();
        self.strokes.length.next = self.picture_width.q.val();
        self.strokes.advance.next = self.advance_reg.q.val();
        self.still_timer.step.next = self.slow_tick.val();
        self.still_timer.clear.next = self.begins_reg.q.val();
        self.progress.d.next = self.tracker.level.val();
        if !self.rising.q.val() {
            self.progress.d.next = !self.tracker.level.val();
        }
        self.drop_from_peak.d.next = bit_cast::<18, 17>(self.peak.q.val()) - bit_cast::<18, 17>(self.progress.q.val());
        self.above_peak.next = self.drop_from_peak.q.val().get_bit(17);
        // A drop of 256 sixteenths, 0.2 g, is a turn; noise is less. A span of 1,024 is 0.8 g.
        self.has_turned.next = !self.above_peak.val() & self.drop_from_peak.q.val().get_bits::<9>(8).any();
        self.is_strong.next = self.span.q.val().get_bits::<7>(10).any();
        self.begins_reg.d.next = false;
        self.advance_reg.d.next = false;

        match self.state.q.val() {
            State::Track => {
                if self.above_peak.val() & (self.progress.q.val() > self.peak.q.val()) {
                    self.peak.d.next = self.progress.q.val();
                }
                self.advance_reg.d.next = self.played.q.val() < self.peak.q.val();
                if self.advance_reg.q.val() & self.strokes.advanced.val() {
                    self.played.d.next = self.played.q.val() + 1;
                    self.advance_reg.d.next = false;
                }
                if self.has_turned.val() {
                    self.older_span.d.next = self.span.q.val();
                    self.span.d.next = self.peak.q.val() - self.trough.q.val();
                    self.trough.d.next = !self.peak.q.val();
                    self.peak.d.next = !self.peak.q.val();
                    self.rising.d.next = !self.rising.q.val();
                    self.advance_reg.d.next = false;
                    self.state.d.next = State::ScaleSpan;
                }
            }
            // The last three turning points, weighted 1, 2, 1, give a middle that is free of gravity
            // and of steady growth: 3/4 of the last span, less 1/4 of the one before, from this turn.
            // In a swing that is gathering pace the acceleration turns late, by about 1/16 of the growth in
            // span. The picture begins 3/8 of a span sooner still, which leaves 5/16 less 3/16.
            State::ScaleSpan => {
                self.picture_width.d.next =
                    bits_of::<18>((self.span.q.val().index() >> 1) + (self.span.q.val().index() >> 2));
                self.margin.d.next = bits_of::<17>((self.span.q.val().index() >> 2) + (self.span.q.val().index() >> 4));
                self.state.d.next = State::SubtractOlderSpan;
            }
            State::SubtractOlderSpan => {
                self.margin.d.next = self.margin.q.val()
                    - bits_of::<17>((self.older_span.q.val().index() >> 3) + (self.older_span.q.val().index() >> 4));
                self.state.d.next = State::StartStroke;
            }
            State::StartStroke => {
                self.played.d.next = self.trough.q.val() + self.margin.q.val();
                self.strong_strokes.d.next =
                    bits_of::<2>(self.strong_strokes.q.val().index() << 1).replace_bit(0, self.is_strong.val());
                self.begins_reg.d.next = true;
                self.state.d.next = State::Track;
            }
        }
        if self.still_timer.wraps.val() | !self.present.val() {
            self.strong_strokes.d.next = 0.into();
        }
    }
}
