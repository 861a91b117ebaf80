//! When frames are computed, and when they are sent.

use crate::blocks::{assemble, constant};
use crate::designs::pixel::isa::WATCHDOG_CYCLES;
use crate::designs::pixel::logic::ShowSettings;
use rust_hdl::prelude::*;

/// A refresh sends the front frame to the LEDs. One begins when the refresh period is over and a new frame is complete;
/// with dither or on a panel, also without a new frame. The frames are swapped only as a refresh begins, so nothing
/// tears. The processor resumes once the limiter has dealt with the new frame and the frame period is over.
#[derive(LogicBlock)]
pub struct Pacer {
    pub clock: Signal<In, Clock>,
    /// A show is playing, or frames are live. Without it, no frame is begun, and no new one is sent.
    pub running: Signal<In, Bit>,
    /// There is no show: one refresh sends the failure signal, or on a panel every refresh does.
    pub failed: Signal<In, Bit>,
    pub settings: Signal<In, ShowSettings>,
    /// A pulse as the back frame becomes whole.
    pub completes: Signal<In, Bit>,
    /// A pulse that discards the back frame, complete or not.
    pub discards: Signal<In, Bit>,
    /// The back frame is whole, and waits to be sent.
    pub is_waiting: Signal<Out, Bit>,
    /// No refresh is going out.
    pub sender_idle: Signal<In, Bit>,
    /// A pulse as the limiter finishes.
    pub limited: Signal<In, Bit>,
    /// A panel has a frame, which it goes on showing while no show runs.
    pub is_refreshing: Signal<Out, Bit>,
    /// A refresh could begin.
    pub is_free: Signal<Out, Bit>,
    /// A pulse as a refresh begins.
    pub refresh: Signal<Out, Bit>,
    /// A pulse with `refresh`, if that sends a new frame.
    pub swap: Signal<Out, Bit>,
    /// A pulse as the next frame begins.
    pub resume: Signal<Out, Bit>,
    /// The cycles since the present frame began.
    pub elapsed: Signal<Out, Bits<26>>,
    /// The watchdog: `elapsed` has reached [`WATCHDOG_CYCLES`].
    pub timed_out: Signal<Out, Bit>,
    since_frame: DFF<Bits<26>>,
    is_due: DFF<Bit>,
    /// The cycles since the last refresh began, plus one, as comparing them takes a cycle.
    since_refresh: DFF<Bits<23>>,
    /// The refresh period is not over yet.
    awaits_period: DFF<Bit>,
    is_whole: DFF<Bit>,
    /// The frames have been swapped, and the limiter is at work; `swapped` follows once it is done.
    is_limiting: DFF<Bit>,
    swapped: DFF<Bit>,
    has_refreshed: DFF<Bit>,
    has_signalled: DFF<Bit>,
    counted: Signal<Local, Bits<26>>,
    refresh_cycles: Signal<Local, Bits<23>>,
    limit: Constant<Bits<26>>,
    is_panel: Constant<Bit>,
    panel_cycles: Constant<Bits<23>>,
}

impl Pacer {
    /// A panel is lit only while it is refreshed, so its pace does not depend on a show's header.
    pub fn new(panel_cycles: Option<u64>) -> Self {
        assemble! {
            limit: constant(WATCHDOG_CYCLES),
            is_panel: Constant::new(panel_cycles.is_some()),
            panel_cycles: constant(panel_cycles.unwrap_or(0)),
            .. clock, running, failed, settings, completes, discards, is_waiting, sender_idle, limited, is_refreshing,
            is_free, refresh, swap, resume, elapsed, timed_out, is_limiting, since_frame, is_due, since_refresh,
            awaits_period, is_whole, swapped, has_refreshed, has_signalled, counted, refresh_cycles
        }
    }
}

impl Logic for Pacer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, since_frame, is_due, since_refresh, awaits_period, is_whole, is_limiting, swapped);
        dff_setup!(self, clock, has_refreshed, has_signalled);
        self.is_free.next = !self.awaits_period.q.val() & self.sender_idle.val();
        self.is_refreshing.next = self.is_panel.val() & self.has_refreshed.q.val();
        self.swap.next = self.is_free.val() & self.running.val() & self.is_whole.q.val();
        self.refresh.next = self.swap.val()
            | (self.is_free.val() & self.is_refreshing.val())
            | (self.is_free.val()
                & self.running.val()
                & self.has_refreshed.q.val()
                & self.settings.val().dither_mask.any())
            | (self.is_free.val() & self.failed.val() & (!self.has_signalled.q.val() | self.is_panel.val()));
        self.is_waiting.next = self.is_whole.q.val();
        self.resume.next = self.swapped.q.val() & self.is_due.q.val();
        self.elapsed.next = self.since_frame.q.val();
        // Counting up, no value before the limit has all of its ones, so only those bits are tested.
        self.timed_out.next = (self.since_frame.q.val() & self.limit.val()) == self.limit.val();

        self.refresh_cycles.next = self.settings.val().refresh_cycles;
        if self.is_panel.val() {
            self.refresh_cycles.next = self.panel_cycles.val();
        }
        self.since_refresh.d.next = self.since_refresh.q.val() + 1;
        // A header that failed its check may hold any `refresh_cycles`, so that wait is skipped.
        if (self.since_refresh.q.val() == self.refresh_cycles.val()) | (self.failed.val() & !self.is_panel.val()) {
            self.awaits_period.d.next = false;
        }
        if self.refresh.val() {
            self.since_refresh.d.next = 2.into();
            self.awaits_period.d.next = true;
        }
        self.has_refreshed.d.next = (self.has_refreshed.q.val() | self.swap.val())
            & (self.running.val() | self.is_panel.val())
            & !self.failed.val();
        self.has_signalled.d.next = (self.has_signalled.q.val() | self.refresh.val()) & self.failed.val();
        self.is_whole.d.next = (self.is_whole.q.val() | self.completes.val())
            & !self.swap.val()
            & !self.discards.val()
            & self.running.val();
        self.is_limiting.d.next =
            (self.is_limiting.q.val() | self.swap.val()) & !self.limited.val() & self.running.val();
        self.swapped.d.next = (self.swapped.q.val() | (self.is_limiting.q.val() & self.limited.val()))
            & !self.resume.val()
            & self.running.val();

        self.counted.next = self.since_frame.q.val() + 1;
        self.since_frame.d.next = self.counted.val();
        self.is_due.d.next = self.is_due.q.val() | (self.counted.val() == self.settings.val().frame_cycles);
        if self.resume.val() | !self.running.val() {
            self.since_frame.d.next = bit_cast::<26, 1>(self.running.val().into());
            self.is_due.d.next = false;
        }
    }
}
