//! The LEDs' supply.

use crate::designs::pixel::isa::SLOW_TICK_CYCLES;
use crate::designs::pixel::layout::pace::{POWER_DOWN_SLOW_TICKS, POWER_UP_SLOW_TICKS};

#[derive(Default)]
pub struct LedPower {
    /// Each is a slow tick's number.
    powered_since: Option<u64>,
    dark_since: Option<u64>,
}

impl LedPower {
    /// Gives whether a refresh that is about to go out reaches the LEDs.
    pub fn refresh(&mut self, is_dark: bool, cycle: u64) -> bool {
        let tick = cycle / SLOW_TICK_CYCLES;
        if !is_dark {
            (self.powered_since, self.dark_since) = (self.powered_since.or(Some(tick)), None);
        } else if tick - *self.dark_since.get_or_insert(tick) >= POWER_DOWN_SLOW_TICKS {
            self.powered_since = None;
        }
        self.powered_since.is_some_and(|since| tick - since >= POWER_UP_SLOW_TICKS)
    }
}
