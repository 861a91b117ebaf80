//! What survives a start.

use rust_hdl::prelude::*;

/// Keeps the selected set and the brightness level, and gathers every cause of a start.
#[derive(LogicBlock, Default)]
pub struct Selector {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub pattern_pressed: Signal<In, Bit>,
    pub brightness_pressed: Signal<In, Bit>,
    /// An upload is being copied into set 0.
    pub storing: Signal<In, Bit>,
    /// A pulse as the timer goes dark or lit.
    pub timer_changes: Signal<In, Bit>,
    pub timer_dark: Signal<In, Bit>,
    pub set: Signal<Out, Bits<2>>,
    /// The brightness level: as written, half, quarter, double.
    pub level: Signal<Out, Bits<2>>,
    /// High while any cause of a start lasts.
    pub start: Signal<Out, Bit>,
    /// The latest start was the timer going dark.
    pub dark: Signal<Out, Bit>,
    selected: DFF<Bits<2>>,
    brightness: DFF<Bits<2>>,
    starts: DFF<Bit>,
    asleep: DFF<Bit>,
}

impl Logic for Selector {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, selected, brightness, starts, asleep);
        self.set.next = self.selected.q.val();
        self.level.next = self.brightness.q.val();
        self.start.next = self.starts.q.val() | self.reset.val();
        self.dark.next = self.asleep.q.val();
        self.starts.d.next = self.pattern_pressed.val() | self.storing.val() | self.timer_changes.val();
        if self.timer_changes.val() {
            self.asleep.d.next = self.timer_dark.val();
        }
        if self.pattern_pressed.val() | self.storing.val() | self.reset.val() {
            self.asleep.d.next = false;
        }
        if self.pattern_pressed.val() {
            self.selected.d.next = self.selected.q.val() + 1;
        }
        if self.brightness_pressed.val() {
            self.brightness.d.next = self.brightness.q.val() + 1;
        }
        if self.storing.val() | self.reset.val() {
            self.selected.d.next = 0.into();
        }
        if self.reset.val() {
            self.brightness.d.next = 0.into();
        }
    }
}
