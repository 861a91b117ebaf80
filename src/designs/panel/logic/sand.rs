//! One step of the sand.

use super::motion::Motion;
use super::{FrameUser, Position};
use crate::blocks::assemble;
use crate::blocks::fast::{FastSlice, bits_of};
use rust_hdl::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Phase {
    Idle,
    // The four cycles that `Motion` takes.
    Reading,
    Pushing,
    Limiting,
    Moving,
    /// The frame takes the pixel that the grain would go to, with `blocked` as it stands.
    Probing,
    Judging,
    /// The frame takes the grain's own pixel, for its colour.
    Lifting,
    Dropping,
    /// The old pixel is cleared, if the grain has left it, and the grain is stored.
    Storing,
}

/// Moves each grain in turn. A grain's colour lives in the frame, and moves with it; the frame's
/// "taken" bit is all that grains know of the picture and of one another, so none can be lost or
/// doubled. A grain takes 7 to 13 cycles.
#[derive(LogicBlock)]
pub struct Sand {
    pub clock: Signal<In, Clock>,
    /// Forgets every grain.
    pub clear: Signal<In, Bit>,
    /// Adds a grain, which must be in the frame too. Any past 512 stay where they are.
    pub add: Signal<In, Bit>,
    pub add_at: Signal<In, Position>,
    /// A pulse that begins a step.
    pub start: Signal<In, Bit>,
    pub busy: Signal<Out, Bit>,
    /// Signed, in 256ths of a pixel a step, each step. They must stay while `busy`.
    pub pull_x: Signal<In, Bits<7>>,
    pub pull_y: Signal<In, Bits<7>>,
    pub frame: FrameUser,
    across: Motion,
    down: Motion,
    phase: DFF<Phase>,
    count: DFF<Bits<10>>,
    index: DFF<Bits<10>>,
    /// A 16-bit xorshift generator, which steps for each grain.
    noise: DFF<Bits<16>>,
    /// Bit 0 for x, bit 1 for y.
    blocked: DFF<Bits<2>>,
    crosses: DFF<Bits<2>>,
    x_is_faster: DFF<Bit>,
    /// Tries so far at this grain.
    tries: DFF<Bits<2>>,
    leaves: DFF<Bit>,
    mixed: Signal<Local, Bits<16>>,
    places: Signal<Local, Bit>,
}

impl Sand {
    pub fn new(width: usize) -> Self {
        assemble! {
            across: Motion::new(width),
            down: Motion::new(32),
            .. clock, clear, add, add_at, start, busy, pull_x, pull_y, frame, phase, count, index,
            noise, blocked, crosses, x_is_faster, tries, leaves, mixed, places
        }
    }
}

impl Logic for Sand {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, phase, count, index, noise, blocked, crosses, x_is_faster, tries, leaves);
        clock!(self, clock, across, down);
        self.busy.next = self.phase.q.val() != Phase::Idle;
        self.places.next = self.add.val() & !self.count.q.val().get_bit(9);
        self.across.index.next = self.index.q.val().get_bits::<9>(0);
        self.down.index.next = self.index.q.val().get_bits::<9>(0);
        self.across.pull.next = self.pull_x.val();
        self.down.pull.next = self.pull_y.val();
        self.across.jitter.next = self.noise.q.val().get_bits::<4>(0);
        self.down.jitter.next = self.noise.q.val().get_bits::<4>(4);
        self.across.store.next = self.phase.q.val() == Phase::Storing;
        self.down.store.next = self.phase.q.val() == Phase::Storing;
        self.across.blocked.next = self.blocked.q.val().get_bit(0);
        self.down.blocked.next = self.blocked.q.val().get_bit(1);
        self.across.place.next = self.places.val();
        self.down.place.next = self.places.val();
        self.across.place_at.next = self.add_at.val().x;
        self.down.place_at.next = bit_cast::<6, 5>(self.add_at.val().y);
        self.x_is_faster.d.next = self.across.pace.val() >= self.down.pace.val();
        self.crosses.d.next = 0.into();
        if self.across.target.val() != self.across.pixel.val() {
            self.crosses.d.next = 1.into();
        }
        if self.down.target.val() != self.down.pixel.val() {
            self.crosses.d.next = 2.into();
            if self.across.target.val() != self.across.pixel.val() {
                self.crosses.d.next = 3.into();
            }
        }
        self.mixed.next = self.noise.q.val() ^ bits_of::<16>(self.noise.q.val().index() << 7);
        self.mixed.next = self.mixed.val() ^ bits_of::<16>(self.mixed.val().index() >> 9);
        self.mixed.next = self.mixed.val() ^ bits_of::<16>(self.mixed.val().index() << 8);

        self.frame.address.next.x = self.across.pixel.val();
        self.frame.address.next.y = self.down.pixel.val().get_bits::<5>(0);
        self.frame.write.next = false;
        self.frame.write_data.next = 0.into();
        if (self.phase.q.val() == Phase::Probing) | (self.phase.q.val() == Phase::Dropping) {
            if !self.blocked.q.val().get_bit(0) {
                self.frame.address.next.x = self.across.target.val();
            }
            if !self.blocked.q.val().get_bit(1) {
                self.frame.address.next.y = self.down.target.val().get_bits::<5>(0);
            }
        }

        match self.phase.q.val() {
            Phase::Idle => {
                if self.places.val() {
                    self.count.d.next = self.count.q.val() + 1;
                    self.index.d.next = self.index.q.val() + 1;
                }
                if self.start.val() {
                    self.index.d.next = 0.into();
                    self.phase.d.next = Phase::Reading;
                }
            }
            Phase::Reading => {
                self.blocked.d.next = 0.into();
                self.tries.d.next = 0.into();
                self.leaves.d.next = false;
                self.phase.d.next = Phase::Pushing;
                if self.index.q.val() == self.count.q.val() {
                    self.phase.d.next = Phase::Idle;
                }
            }
            Phase::Pushing => self.phase.d.next = Phase::Limiting,
            Phase::Limiting => self.phase.d.next = Phase::Moving,
            Phase::Moving => self.phase.d.next = Phase::Probing,
            Phase::Probing => self.phase.d.next = Phase::Judging,
            Phase::Judging => {
                self.tries.d.next = self.tries.q.val() + 1;
                self.phase.d.next = Phase::Probing;
                if !self.frame.read_data.val().get_bit(30) {
                    self.leaves.d.next = true;
                    self.phase.d.next = Phase::Lifting;
                } else if !self.crosses.q.val().all() | (self.tries.q.val() == 2) {
                    // A grain that stays in its pixel finds that taken, and has no axis to block.
                    self.blocked.d.next = self.crosses.q.val();
                    self.phase.d.next = Phase::Storing;
                } else if self.x_is_faster.q.val() == self.tries.q.val().any() {
                    // A blocked diagonal tries its faster axis alone, and then the other.
                    self.blocked.d.next = 1.into();
                } else {
                    self.blocked.d.next = 2.into();
                }
            }
            Phase::Lifting => self.phase.d.next = Phase::Dropping,
            Phase::Dropping => {
                self.frame.write.next = true;
                self.frame.write_data.next = self.frame.read_data.val();
                self.phase.d.next = Phase::Storing;
            }
            _ => {
                self.frame.write.next = self.leaves.q.val();
                self.noise.d.next = self.mixed.val();
                self.index.d.next = self.index.q.val() + 1;
                self.phase.d.next = Phase::Reading;
            }
        }
        if self.clear.val() {
            self.count.d.next = 0.into();
            self.index.d.next = 0.into();
            self.noise.d.next = 1.into();
        }
    }
}
