//! How long each part of a refresh lasts, worked out before any logic is built.

use super::PLANES;
use crate::board::clock::ClockRate;

/// The default shortest pulse. Shorter ones on the enable line unbalance the colours of real panels.
pub const DEFAULT_PULSE_NS: u32 = 125;
/// The blanking on each side of the latch.
const GUARD_NS: f64 = 165.0;
/// On a slow clock the blanking is still two panel clocks.
const MIN_GUARD_CYCLES: usize = 4;
/// Where the row changes, the row drivers get this many more guards to turn off.
const ROW_GUARDS: usize = 3;

/// A refresh, in clock cycles. Each bit plane has a slot, and its times count from that slot's start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ScanTiming {
    pub width: usize,
    /// Pairs of rows.
    pub rows: usize,
    /// The latch pulse, and the light of the lowest plane.
    pub unit: usize,
    guard: usize,
}

impl ScanTiming {
    /// `shortest_pulse_ns` is in whole nanoseconds, so a pulse that rounds to it is long enough.
    pub fn new(width: usize, height: usize, shortest_pulse_ns: u32, rate: ClockRate) -> Self {
        let unit = rate.cycles_at_least(f64::from(shortest_pulse_ns) - 0.5) as usize;
        Self { width, rows: height / 2, unit, guard: MIN_GUARD_CYCLES.max(rate.cycles(GUARD_NS) as usize) }
    }

    pub fn light_begins(&self) -> usize {
        self.unit + self.guard
    }

    pub fn light_ends(&self, plane: usize) -> usize {
        self.light_begins() + (self.unit << plane)
    }

    /// The cycle in which the row address changes. Only the slot of a row's last plane is long enough to reach it.
    pub fn row_changes(&self) -> usize {
        self.light_ends(PLANES - 1) + self.guard
    }

    pub fn slot(&self, plane: usize) -> usize {
        let guards = if plane == PLANES - 1 { 1 + ROW_GUARDS } else { 1 };
        // Shifting follows the latch, and takes two cycles a column and two more to reach the pins.
        (self.light_ends(plane) + guards * self.guard).max(self.unit + 2 * self.width + 2)
    }

    /// The cycles of a refresh. It begins with an extra slot, which only shifts the first plane in.
    pub fn refresh(&self) -> usize {
        self.slot(0) + self.rows * (0..PLANES).map(|plane| self.slot(plane)).sum::<usize>()
    }
}
