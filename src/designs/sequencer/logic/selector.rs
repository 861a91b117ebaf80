//! The state that outlives a restart of the set: which set it is, and the brightness.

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
    set_reg: DFF<Bits<2>>,
    level_reg: DFF<Bits<2>>,
    start_reg: DFF<Bit>,
    dark_reg: DFF<Bit>,
}

impl Logic for Selector {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, set_reg, level_reg, start_reg, dark_reg);
        self.set.next = self.set_reg.q.val();
        self.level.next = self.level_reg.q.val();
        self.start.next = self.start_reg.q.val() | self.reset.val();
        self.dark.next = self.dark_reg.q.val();
        self.start_reg.d.next = self.pattern_pressed.val() | self.storing.val() | self.timer_changes.val();
        if self.timer_changes.val() {
            self.dark_reg.d.next = self.timer_dark.val();
        }
        if self.pattern_pressed.val() | self.storing.val() | self.reset.val() {
            self.dark_reg.d.next = false;
        }
        if self.pattern_pressed.val() {
            self.set_reg.d.next = self.set_reg.q.val() + 1;
        }
        if self.brightness_pressed.val() {
            self.level_reg.d.next = self.level_reg.q.val() + 1;
        }
        if self.storing.val() | self.reset.val() {
            self.set_reg.d.next = 0.into();
        }
        if self.reset.val() {
            self.level_reg.d.next = 0.into();
        }
    }
}
