//! Strokes from an accelerometer.

use super::StrokeSource;
use super::tracker::{STEP_US, Tracker};
use crate::blocks::assemble;
use crate::blocks::counter::Counter;
use crate::blocks::fast::{FastSlice, bits_of};
use rust_hdl::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Phase {
    Following,
    Measuring,
    Centring,
    Placing,
}

/// Finds where in its swing the wand is.
///
/// In a to-and-fro motion the push is toward the middle, and grows with the distance from it. So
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
    /// A sensor answers.
    pub present: Signal<In, Bit>,
    /// Along the swing, in 12 mg digits and two's complement.
    pub reading: Signal<In, Bits<12>>,
    /// `guided` means that the last two strokes were each of 0.8 g or more, and the latest began under 1.3 s ago.
    pub strokes: StrokeSource,
    tracker: Tracker,
    stillness: Counter<8>,
    phase: DFF<Phase>,
    rising: DFF<Bit>,
    // These levels are inverted while it falls, so that they always rise through a stroke.
    progress: DFF<Bits<17>>,
    peak: DFF<Bits<17>>,
    /// The turning point that this stroke began at.
    trough: DFF<Bits<17>>,
    /// How far the picture has been played.
    mark: DFF<Bits<17>>,
    span: DFF<Bits<17>>,
    older_span: DFF<Bits<17>>,
    /// From the turning point to the picture's edge.
    margin: DFF<Bits<17>>,
    picture: DFF<Bits<18>>,
    retreat: DFF<Bits<18>>,
    vigorous: DFF<Bits<2>>,
    began: DFF<Bit>,
    behind: DFF<Bit>,
}

impl Swing {
    /// `lead_us` is how late the sensor's readings are.
    pub fn new(lead_us: u64) -> Self {
        assemble! {
            tracker: Tracker::new((lead_us + STEP_US / 2) / STEP_US),
            stillness: Counter::new(256),
            .. clock, tick, slow_tick, present, reading, strokes, phase,
            rising, progress, peak, trough, mark, span, older_span, margin, picture, retreat, vigorous, began, behind
        }
    }
}

impl Logic for Swing {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, phase, rising, progress, peak, trough, mark, span, older_span, margin);
        dff_setup!(self, clock, picture, retreat, vigorous, began, behind);
        clock!(self, clock, tracker, stillness);
        self.tracker.tick.next = self.tick.val();
        self.tracker.clear.next = !self.present.val();
        self.tracker.reading.next = self.reading.val();
        self.strokes.guided.next = self.vigorous.q.val().all();
        self.strokes.begins.next = self.began.q.val();
        self.strokes.backward.next = self.rising.q.val();
        self.strokes.length.next = self.picture.q.val();
        self.strokes.advance.next = self.behind.q.val();
        self.stillness.step.next = self.slow_tick.val();
        self.stillness.clear.next = self.began.q.val();
        self.progress.d.next = self.tracker.level.val();
        if !self.rising.q.val() {
            self.progress.d.next = !self.tracker.level.val();
        }
        self.retreat.d.next = bit_cast::<18, 17>(self.peak.q.val()) - bit_cast::<18, 17>(self.progress.q.val());
        self.began.d.next = false;
        self.behind.d.next = false;

        match self.phase.q.val() {
            Phase::Following => {
                if self.retreat.q.val().get_bit(17) & (self.progress.q.val() > self.peak.q.val()) {
                    self.peak.d.next = self.progress.q.val();
                }
                self.behind.d.next = self.mark.q.val() < self.peak.q.val();
                if self.behind.q.val() & self.strokes.advanced.val() {
                    self.mark.d.next = self.mark.q.val() + 1;
                    self.behind.d.next = false;
                }
                // Falling 0.2 g back from the peak is a turn; noise is less.
                if !self.retreat.q.val().get_bit(17) & self.retreat.q.val().get_bits::<9>(8).any() {
                    self.older_span.d.next = self.span.q.val();
                    self.span.d.next = self.peak.q.val() - self.trough.q.val();
                    self.trough.d.next = !self.peak.q.val();
                    self.peak.d.next = !self.peak.q.val();
                    self.rising.d.next = !self.rising.q.val();
                    self.behind.d.next = false;
                    self.phase.d.next = Phase::Measuring;
                }
            }
            // The last three turning points, weighted 1, 2, 1, give a middle that is free of gravity
            // and of steady growth: 3/4 of the last span, less 1/4 of the one before, from this turn.
            // In a swing that is gathering pace the push turns late, by about 1/16 of the growth in
            // span. The picture begins 3/8 of a span sooner still, which leaves 5/16 less 3/16.
            Phase::Measuring => {
                self.picture.d.next =
                    bits_of::<18>((self.span.q.val().index() >> 1) + (self.span.q.val().index() >> 2));
                self.margin.d.next = bits_of::<17>((self.span.q.val().index() >> 2) + (self.span.q.val().index() >> 4));
                self.phase.d.next = Phase::Centring;
            }
            Phase::Centring => {
                self.margin.d.next = self.margin.q.val()
                    - bits_of::<17>((self.older_span.q.val().index() >> 3) + (self.older_span.q.val().index() >> 4));
                self.phase.d.next = Phase::Placing;
            }
            Phase::Placing => {
                self.mark.d.next = self.trough.q.val() + self.margin.q.val();
                self.vigorous.d.next = bits_of::<2>(self.vigorous.q.val().index() << 1)
                    .replace_bit(0, self.span.q.val().get_bits::<7>(10).any());
                self.began.d.next = true;
                self.phase.d.next = Phase::Following;
            }
        }
        if self.stillness.wraps.val() | !self.present.val() {
            self.vigorous.d.next = 0.into();
        }
    }
}
