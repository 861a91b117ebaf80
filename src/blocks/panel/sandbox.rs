//! Pictures, sand and gravity together.

use super::{Access, gravity::Gravity, loader::Loader, sand::Sand};
use crate::blocks::{assemble, counter::Counter};
use rust_hdl::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Task {
    Idle,
    /// For the catalog to find the picture.
    Waiting,
    Loading,
    Weighing,
    Stepping,
}

/// Asks for the frame when there is a new picture, and every few refreshes for a step of the sand.
#[derive(LogicBlock)]
pub struct Sandbox {
    pub clock: Signal<In, Clock>,
    /// A pulse as each refresh begins.
    pub refreshing: Signal<In, Bit>,
    pub pending: Signal<Out, Bit>,
    /// The frame is its own from this pulse until `busy` falls.
    pub start: Signal<In, Bit>,
    pub busy: Signal<Out, Bit>,
    pub access: Signal<Out, Access>,
    pub write_data: Signal<Out, Bits<31>>,
    pub pixel: Signal<In, Bits<31>>,
    // To a `Catalog`.
    pub settled: Signal<In, Bit>,
    pub found: Signal<In, Bit>,
    pub flash_idle: Signal<In, Bit>,
    pub flash_start: Signal<Out, Bit>,
    pub arrived: Signal<In, Bit>,
    pub data: Signal<In, Bits<8>>,
    // From a `Lis3dh`.
    pub present: Signal<In, Bit>,
    pub leftward: Signal<In, Bits<12>>,
    pub upward: Signal<In, Bits<12>>,
    loader: Loader,
    sand: Sand,
    gravity: Gravity,
    refreshes: Counter<5>,
    errand: DFF<Task>,
    loaded: DFF<Bit>,
    step_due: DFF<Bit>,
    loads: Signal<Local, Bit>,
}

impl Sandbox {
    pub fn new(width: usize, level: u16, refreshes_per_step: u64) -> Self {
        assemble! {
            loader: Loader::new(width, level),
            sand: Sand::new(width),
            refreshes: Counter::new(refreshes_per_step),
            .. clock, refreshing, pending, start, busy, access, write_data, pixel, settled, found, flash_idle,
            flash_start, arrived, data, present, leftward, upward, gravity, errand, loaded, step_due, loads
        }
    }
}

impl Logic for Sandbox {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, errand, loaded, step_due);
        clock!(self, clock, loader, sand, gravity, refreshes);
        self.pending.next = self.step_due.q.val() | !self.loaded.q.val();
        self.busy.next = self.errand.q.val() != Task::Idle;
        self.loads.next = (self.errand.q.val() == Task::Waiting) & self.flash_idle.val();
        self.flash_start.next = self.loads.val() & self.found.val();
        self.refreshes.step.next = self.refreshing.val();
        self.refreshes.clear.next = self.loads.val();
        self.loader.start.next = self.loads.val();
        self.loader.found.next = self.found.val();
        self.loader.arrived.next = self.arrived.val();
        self.loader.data.next = self.data.val();
        self.gravity.clear.next = self.loads.val();
        self.gravity.step.next = self.errand.q.val() == Task::Weighing;
        self.gravity.present.next = self.present.val();
        self.gravity.readings[0].next = self.leftward.val();
        self.gravity.readings[1].next = self.upward.val();
        self.sand.clear.next = self.loads.val();
        self.sand.add.next = self.loader.adds_grain.val();
        self.sand.add_at.next = self.loader.access.val();
        self.sand.start.next = self.errand.q.val() == Task::Weighing;
        self.sand.pull_x.next = self.gravity.pulls[0].val();
        self.sand.pull_y.next = self.gravity.pulls[1].val();
        self.sand.pixel.next = self.pixel.val();
        self.access.next = self.sand.access.val();
        self.write_data.next = self.sand.write_data.val();

        self.step_due.d.next = self.refreshes.wraps.val() | (self.step_due.q.val() & !self.start.val());
        match self.errand.q.val() {
            Task::Idle => {
                if self.start.val() & self.loaded.q.val() {
                    self.errand.d.next = Task::Weighing;
                } else if self.start.val() {
                    self.errand.d.next = Task::Waiting;
                }
            }
            Task::Waiting => {
                if self.loads.val() {
                    self.loaded.d.next = true;
                    self.errand.d.next = Task::Loading;
                }
            }
            Task::Loading => {
                self.access.next = self.loader.access.val();
                self.write_data.next = self.loader.pixel.val();
                if !self.loader.busy.val() {
                    self.errand.d.next = Task::Idle;
                }
            }
            Task::Weighing => self.errand.d.next = Task::Stepping,
            _ => {
                if !self.sand.busy.val() {
                    self.errand.d.next = Task::Idle;
                }
            }
        }
        if !self.settled.val() {
            self.loaded.d.next = false;
        }
    }
}
