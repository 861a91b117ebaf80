//! Keeps track of live frames: whether one waits, and whether they have stopped.

use crate::blocks::assemble;
use crate::blocks::counter::Counter;
use rust_hdl::prelude::*;

#[derive(LogicBlock)]
pub struct LiveFrames {
    pub clock: Signal<In, Clock>,
    /// A pulse as the header of a command or of a live frame has come.
    pub begins: Signal<In, Bit>,
    /// With `begins`: the header is a live frame's, and the inbox takes that frame.
    pub is_frame: Signal<In, Bit>,
    /// A pulse as the inbox has the last byte of a command or of a live frame.
    pub ends: Signal<In, Bit>,
    /// The frame waits no longer, as the relay has begun it or the inbox has overflowed.
    pub leaves: Signal<In, Bit>,
    /// A pulse for each second in which nothing has come.
    pub silent_second: Signal<In, Bit>,
    pub is_live: Signal<In, Bit>,
    /// The timeout for `is_idle`; 0 disables it.
    pub idle_seconds: Signal<In, Bits<12>>,
    /// The inbox has the start of a frame that the relay has not begun.
    pub is_pending: Signal<Out, Bit>,
    /// No more of the frame will come.
    pub has_ended: Signal<Out, Bit>,
    /// No frame has come for `idle_seconds`.
    pub is_idle: Signal<Out, Bit>,
    silent_seconds: Counter<12>,
    is_pending_reg: DFF<Bit>,
    has_ended_reg: DFF<Bit>,
    is_idle_reg: DFF<Bit>,
}

impl Default for LiveFrames {
    fn default() -> Self {
        assemble! {
            silent_seconds: Counter::new(1 << 12),
            .. clock, begins, is_frame, ends, leaves, silent_second, is_live, idle_seconds, is_pending, has_ended, is_idle,
            is_pending_reg, has_ended_reg, is_idle_reg
        }
    }
}

impl Logic for LiveFrames {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, is_pending_reg, has_ended_reg, is_idle_reg);
        clock!(self, clock, silent_seconds);
        self.is_pending.next = self.is_pending_reg.q.val();
        self.has_ended.next = self.has_ended_reg.q.val() | self.ends.val();
        self.is_idle.next = self.is_idle_reg.q.val();

        self.has_ended_reg.d.next = self.has_ended.val();
        if self.leaves.val() | self.silent_second.val() {
            self.is_pending_reg.d.next = false;
        }
        if self.begins.val() {
            self.is_pending_reg.d.next = self.is_frame.val();
            self.has_ended_reg.d.next = false;
        }

        self.silent_seconds.step.next = self.silent_second.val();
        self.silent_seconds.clear.next = self.is_pending_reg.q.val() | !self.is_live.val();
        self.is_idle_reg.d.next =
            (self.silent_seconds.value.val() == self.idle_seconds.val()) & self.idle_seconds.val().any();
    }
}
