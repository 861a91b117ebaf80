//! Pictures, sand and gravity together.

use super::FrameUser;
use super::gravity::Gravity;
use super::loader::Loader;
use super::sand::Sand;
use crate::blocks::assemble;
use crate::blocks::counter::Counter;
use crate::blocks::stream::{Sink, Source};
use rust_hdl::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum State {
    Idle,
    WaitForCatalog,
    LoadPicture,
    SampleGravity,
    StepSand,
}

/// Asks for the frame when there is a new picture, and every few refreshes for a step of the sand.
#[derive(LogicBlock)]
pub struct SandMode {
    pub clock: Signal<In, Clock>,
    /// A pulse as each refresh begins.
    pub refreshing: Signal<In, Bit>,
    /// Requests the frame buffer.
    pub pending: Signal<Out, Bit>,
    /// Grants the frame buffer, from this pulse until `busy` falls.
    pub start: Signal<In, Bit>,
    pub busy: Signal<Out, Bit>,
    pub frame: FrameUser,
    // To a `Catalog`.
    pub settled: Signal<In, Bit>,
    pub found: Signal<In, Bit>,
    pub first_line: Signal<In, Bits<24>>,
    /// Asks for the picture.
    pub reads: Source<Bits<24>>,
    pub bytes: Sink<Bits<8>>,
    // From a `Lis3dh`.
    pub present: Signal<In, Bit>,
    /// In mg, signed: the reading along the panel to the left.
    pub leftward: Signal<In, Bits<12>>,
    /// In mg, signed: the reading along the panel upward.
    pub upward: Signal<In, Bits<12>>,
    loader: Loader,
    sand: Sand,
    gravity: Gravity,
    refreshes: Counter<5>,
    state: DFF<State>,
    loaded: DFF<Bit>,
    step_due: DFF<Bit>,
    start_load: Signal<Local, Bit>,
}

impl SandMode {
    pub fn new(width: usize, level: u16, refreshes_per_step: u64) -> Self {
        assemble! {
            loader: Loader::new(width, level),
            sand: Sand::new(width),
            refreshes: Counter::new(refreshes_per_step),
            .. clock, refreshing, pending, start, busy, frame, settled, found, first_line,
            reads, bytes, present, leftward, upward, gravity, state, loaded, step_due, start_load
        }
    }
}

impl Logic for SandMode {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, state, loaded, step_due);
        clock!(self, clock, loader, sand, gravity, refreshes);
        self.pending.next = self.step_due.q.val() | !self.loaded.q.val();
        self.busy.next = self.state.q.val() != State::Idle;
        self.start_load.next = (self.state.q.val() == State::WaitForCatalog) & self.reads.ready.val();
        self.reads.valid.next = (self.state.q.val() == State::WaitForCatalog) & self.found.val();
        self.reads.data.next = self.first_line.val();
        self.refreshes.step.next = self.refreshing.val();
        self.refreshes.clear.next = self.start_load.val();
        self.loader.start.next = self.start_load.val();
        self.loader.found.next = self.found.val();
        Sink::<Bits<8>>::link(&mut self.bytes, &mut self.loader.bytes);
        self.gravity.clear.next = self.start_load.val();
        self.gravity.step.next = self.state.q.val() == State::SampleGravity;
        self.gravity.present.next = self.present.val();
        self.gravity.readings[0].next = self.leftward.val();
        self.gravity.readings[1].next = self.upward.val();
        self.sand.clear.next = self.start_load.val();
        self.sand.add.next = self.loader.adds_grain.val();
        self.sand.add_at.next = self.loader.frame.address.val();
        self.sand.start.next = self.state.q.val() == State::SampleGravity;
        self.sand.pull_x.next = self.gravity.acceleration[0].val();
        self.sand.pull_y.next = self.gravity.acceleration[1].val();
        self.sand.frame.read_data.next = self.frame.read_data.val();
        self.frame.address.next = self.sand.frame.address.val();
        self.frame.write.next = self.sand.frame.write.val();
        self.frame.write_data.next = self.sand.frame.write_data.val();

        self.step_due.d.next = self.refreshes.wraps.val() | (self.step_due.q.val() & !self.start.val());
        match self.state.q.val() {
            State::Idle => {
                if self.start.val() & self.loaded.q.val() {
                    self.state.d.next = State::SampleGravity;
                } else if self.start.val() {
                    self.state.d.next = State::WaitForCatalog;
                }
            }
            State::WaitForCatalog => {
                if self.start_load.val() {
                    self.loaded.d.next = true;
                    self.state.d.next = State::LoadPicture;
                }
            }
            State::LoadPicture => {
                self.frame.address.next = self.loader.frame.address.val();
                self.frame.write.next = self.loader.frame.enable.val();
                self.frame.write_data.next = self.loader.frame.data.val();
                if !self.loader.busy.val() {
                    self.state.d.next = State::Idle;
                }
            }
            State::SampleGravity => self.state.d.next = State::StepSand,
            _ => {
                if !self.sand.busy.val() {
                    self.state.d.next = State::Idle;
                }
            }
        }
        if !self.settled.val() {
            self.loaded.d.next = false;
        }
    }
}
