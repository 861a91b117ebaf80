//! One step of the sand.

use super::motion::Motion;
use super::pixel_word::PixelFields;
use super::{FrameUser, Position};
use crate::blocks::assemble;
use crate::blocks::fast::{FastSlice, bits_of};
use rust_hdl::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum State {
    Idle,
    // The four cycles that `Motion` takes.
    ReadGrain,
    AddPull,
    LimitSpeed,
    Move,
    /// Reads the pixel that the grain would go to, along the axes that are not `blocked`.
    ReadTarget,
    /// If the target is occupied, blocks an axis and tries again, or gives up.
    CheckTarget,
    /// Reads the grain's own pixel, for its colour.
    ReadColor,
    WriteTarget,
    /// The old pixel is cleared, if the grain has left it, and the grain is stored.
    StoreGrain,
}

/// Moves each grain in turn. A grain's colour lives in the frame, and moves with it; the frame's
/// "occupied" bit is all that grains know of the picture and of one another, so none can be lost or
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
    /// The acceleration: signed, in 256ths of a pixel per step squared. Both must be stable while `busy`.
    pub pull_x: Signal<In, Bits<7>>,
    pub pull_y: Signal<In, Bits<7>>,
    pub frame: FrameUser,
    x_axis: Motion,
    y_axis: Motion,
    state: DFF<State>,
    count: DFF<Bits<10>>,
    index: DFF<Bits<10>>,
    /// A 16-bit xorshift generator, which steps for each grain.
    noise: DFF<Bits<16>>,
    /// The axes along which the grain may not move: bit 0 for x, bit 1 for y.
    blocked: DFF<Bits<2>>,
    /// The axes along which the grain would leave its pixel.
    crosses: DFF<Bits<2>>,
    x_is_faster: DFF<Bit>,
    /// Tries so far at this grain.
    tries: DFF<Bits<2>>,
    has_moved: DFF<Bit>,
    next_noise: Signal<Local, Bits<16>>,
    insert_grain: Signal<Local, Bit>,
}

impl Sand {
    pub fn new(width: usize) -> Self {
        assemble! {
            x_axis: Motion::new(width),
            y_axis: Motion::new(32),
            .. clock, clear, add, add_at, start, busy, pull_x, pull_y, frame, state, count, index,
            noise, blocked, crosses, x_is_faster, tries, has_moved, next_noise, insert_grain
        }
    }
}

impl Logic for Sand {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, state, count, index, noise, blocked, crosses, x_is_faster, tries, has_moved);
        clock!(self, clock, x_axis, y_axis);
        self.busy.next = self.state.q.val() != State::Idle;

        // ---- The two axes.
        // Bit 9 of the count sets at 512, when the RAMs are full.
        self.insert_grain.next = self.add.val() & !self.count.q.val().get_bit(9);
        self.x_axis.index.next = self.index.q.val().get_bits::<9>(0);
        self.y_axis.index.next = self.index.q.val().get_bits::<9>(0);
        self.x_axis.pull.next = self.pull_x.val();
        self.y_axis.pull.next = self.pull_y.val();
        self.x_axis.jitter.next = self.noise.q.val().get_bits::<4>(0);
        self.y_axis.jitter.next = self.noise.q.val().get_bits::<4>(4);
        self.x_axis.store.next = self.state.q.val() == State::StoreGrain;
        self.y_axis.store.next = self.state.q.val() == State::StoreGrain;
        self.x_axis.blocked.next = self.blocked.q.val().get_bit(0);
        self.y_axis.blocked.next = self.blocked.q.val().get_bit(1);
        self.x_axis.insert.next = self.insert_grain.val();
        self.y_axis.insert.next = self.insert_grain.val();
        self.x_axis.insert_at.next = self.add_at.val().x;
        self.y_axis.insert_at.next = bit_cast::<6, 5>(self.add_at.val().y);
        self.x_is_faster.d.next = self.x_axis.abs_speed.val() >= self.y_axis.abs_speed.val();
        self.crosses.d.next = 0.into();
        if self.x_axis.target.val() != self.x_axis.pixel.val() {
            self.crosses.d.next = 1.into();
        }
        if self.y_axis.target.val() != self.y_axis.pixel.val() {
            self.crosses.d.next = 2.into();
            if self.x_axis.target.val() != self.x_axis.pixel.val() {
                self.crosses.d.next = 3.into();
            }
        }

        // ---- The xorshift generator.
        self.next_noise.next = self.noise.q.val() ^ bits_of::<16>(self.noise.q.val().index() << 7);
        self.next_noise.next = self.next_noise.val() ^ bits_of::<16>(self.next_noise.val().index() >> 9);
        self.next_noise.next = self.next_noise.val() ^ bits_of::<16>(self.next_noise.val().index() << 8);

        // ---- The frame's address: the grain's own pixel, or its target.
        self.frame.address.next.x = self.x_axis.pixel.val();
        self.frame.address.next.y = self.y_axis.pixel.val().get_bits::<5>(0);
        self.frame.write.next = false;
        self.frame.write_data.next = 0.into();
        if (self.state.q.val() == State::ReadTarget) | (self.state.q.val() == State::WriteTarget) {
            if !self.blocked.q.val().get_bit(0) {
                self.frame.address.next.x = self.x_axis.target.val();
            }
            if !self.blocked.q.val().get_bit(1) {
                self.frame.address.next.y = self.y_axis.target.val().get_bits::<5>(0);
            }
        }

        // ---- The state machine.
        match self.state.q.val() {
            State::Idle => {
                if self.insert_grain.val() {
                    self.count.d.next = self.count.q.val() + 1;
                    self.index.d.next = self.index.q.val() + 1;
                }
                if self.start.val() {
                    self.index.d.next = 0.into();
                    self.state.d.next = State::ReadGrain;
                }
            }
            State::ReadGrain => {
                self.blocked.d.next = 0.into();
                self.tries.d.next = 0.into();
                self.has_moved.d.next = false;
                self.state.d.next = State::AddPull;
                if self.index.q.val() == self.count.q.val() {
                    self.state.d.next = State::Idle;
                }
            }
            State::AddPull => self.state.d.next = State::LimitSpeed,
            State::LimitSpeed => self.state.d.next = State::Move,
            State::Move => self.state.d.next = State::ReadTarget,
            State::ReadTarget => self.state.d.next = State::CheckTarget,
            State::CheckTarget => {
                self.tries.d.next = self.tries.q.val() + 1;
                self.state.d.next = State::ReadTarget;
                if !self.frame.read_data.val().get_value_occupied() {
                    self.has_moved.d.next = true;
                    self.state.d.next = State::ReadColor;
                } else if !self.crosses.q.val().all() | (self.tries.q.val() == 2) {
                    // A grain that stays in its pixel comes here too, as it finds itself there. It crosses no axis.
                    self.blocked.d.next = self.crosses.q.val();
                    self.state.d.next = State::StoreGrain;
                } else if self.x_is_faster.q.val() == self.tries.q.val().any() {
                    // A blocked diagonal tries its faster axis alone, and then the other.
                    self.blocked.d.next = 1.into();
                } else {
                    self.blocked.d.next = 2.into();
                }
            }
            State::ReadColor => self.state.d.next = State::WriteTarget,
            State::WriteTarget => {
                self.frame.write.next = true;
                self.frame.write_data.next = self.frame.read_data.val();
                self.state.d.next = State::StoreGrain;
            }
            _ => {
                self.frame.write.next = self.has_moved.q.val();
                self.noise.d.next = self.next_noise.val();
                self.index.d.next = self.index.q.val() + 1;
                self.state.d.next = State::ReadGrain;
            }
        }
        if self.clear.val() {
            self.count.d.next = 0.into();
            self.index.d.next = 0.into();
            self.noise.d.next = 1.into();
        }
    }
}
