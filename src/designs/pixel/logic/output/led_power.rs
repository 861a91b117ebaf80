//! The LEDs' supply.

use crate::blocks::assemble;
use crate::blocks::counter::Counter;
use crate::designs::pixel::layout::pace::{POWER_DOWN_SLOW_TICKS, POWER_UP_SLOW_TICKS};
use rust_hdl::prelude::*;

/// Switches the supply on 100 ms before the first frame is sent, and off a second after the lights have gone off. It
/// decides only as a refresh begins, so no frame is cut.
///
/// ```text
/// is_dark        ---\__________________/--------------
/// is_powered     ____/------------------------\_______
/// is_connected   ___________/-----------------\_______
///                    | 0.1 s |          | 1 s |
/// ```
#[derive(LogicBlock)]
pub struct LedPower {
    pub clock: Signal<In, Clock>,
    /// From a `TimeBase`.
    pub slow_tick: Signal<In, Bit>,
    /// A pulse just before a refresh's first bit, and whether that refresh is of lights that are off.
    pub refresh: Signal<In, Bit>,
    pub is_dark: Signal<In, Bit>,
    /// There is no show, and the signal that says so needs the supply.
    pub failed: Signal<In, Bit>,
    pub is_powered: Signal<Out, Bit>,
    /// The supply has been on for long enough.
    pub is_ready: Signal<Out, Bit>,
    /// This refresh may go out. Data on an unpowered LED would feed it through its input.
    pub is_connected: Signal<Out, Bit>,
    powered_time: Counter<5>,
    dark_time: Counter<8>,
    was_dark: DFF<Bit>,
    is_powered_reg: DFF<Bit>,
    is_connected_reg: DFF<Bit>,
    stays_powered: Signal<Local, Bit>,
}

impl Default for LedPower {
    fn default() -> Self {
        assemble! {
            powered_time: Counter::new(POWER_UP_SLOW_TICKS + 1),
            dark_time: Counter::new(POWER_DOWN_SLOW_TICKS + 1),
            .. clock, slow_tick, refresh, is_dark, failed, is_powered, is_ready, is_connected, was_dark, is_powered_reg,
            is_connected_reg, stays_powered
        }
    }
}

impl Logic for LedPower {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, was_dark, is_powered_reg, is_connected_reg);
        clock!(self, clock, powered_time, dark_time);
        self.is_powered.next = self.is_powered_reg.q.val();
        self.is_ready.next = self.powered_time.at_last.val();
        self.is_connected.next = self.is_connected_reg.q.val();
        self.powered_time.step.next = self.slow_tick.val() & !self.powered_time.at_last.val();
        self.powered_time.clear.next = !self.is_powered_reg.q.val();
        self.dark_time.step.next = self.slow_tick.val() & !self.dark_time.at_last.val();
        self.dark_time.clear.next = !self.was_dark.q.val();

        self.stays_powered.next =
            self.failed.val() | !self.is_dark.val() | (self.is_powered_reg.q.val() & !self.dark_time.at_last.val());
        if self.refresh.val() {
            self.was_dark.d.next = self.is_dark.val();
            self.is_powered_reg.d.next = self.stays_powered.val();
            self.is_connected_reg.d.next = self.stays_powered.val() & self.powered_time.at_last.val();
        }
        if self.failed.val() {
            self.is_powered_reg.d.next = true;
        }
    }
}
