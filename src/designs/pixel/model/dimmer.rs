//! The two buttons, the brightness's steps, and off.
//!
//! The model runs a frame's code all at once, and may know of presses before they come. So each change is kept with
//! its cycle, until the time has passed.

use crate::sim::stimulus::ButtonId;

const BRIGHTNESS_STEPS: u32 = 4;

#[derive(Clone, Copy, Debug)]
pub enum Change {
    Press(ButtonId),
    /// The brightness button has been down for a second.
    Held,
    /// What the show's code has set.
    Halvings(u32),
    Off(bool),
}

#[derive(Clone, Copy, Debug, Default)]
pub struct DimmerState {
    pub halvings: u32,
    pub is_off: bool,
    /// When the next show was first asked for, if that is yet to be heeded.
    pub asked_for_next: Option<u64>,
    /// Code has set one of the first two, and its next frame is yet to be shown.
    pub is_deferred: bool,
    /// The latest press took a step, and may yet become a long one.
    may_hold: bool,
}

impl DimmerState {
    fn after(mut self, &(cycle, change): &(u64, Change)) -> DimmerState {
        match change {
            Change::Press(ButtonId::Pattern) if !self.is_off => _ = self.asked_for_next.get_or_insert(cycle),
            Change::Press(ButtonId::Pattern) => self.is_off = false,
            Change::Press(ButtonId::Brightness) => {
                (self.may_hold, self.is_off) = (!self.is_off, false);
                self.halvings = (self.halvings + u32::from(self.may_hold)) % BRIGHTNESS_STEPS;
            }
            Change::Held if self.may_hold => {
                (self.may_hold, self.is_off) = (false, true);
                self.halvings = (self.halvings + BRIGHTNESS_STEPS - 1) % BRIGHTNESS_STEPS;
            }
            Change::Held => {}
            Change::Halvings(halvings) => (self.halvings, self.is_deferred) = (halvings % BRIGHTNESS_STEPS, true),
            Change::Off(is_off) => (self.is_off, self.is_deferred) = (is_off, true),
        }
        self
    }
}

#[derive(Clone, Debug, Default)]
pub struct Dimmer {
    pub settled: DimmerState,
    /// In the order of their cycles.
    coming: Vec<(u64, Change)>,
}

impl Dimmer {
    fn count_until(&self, cycle: u64) -> usize {
        self.coming.partition_point(|&(due, _)| due <= cycle)
    }

    pub fn add(&mut self, cycle: u64, change: Change) {
        self.coming.insert(self.count_until(cycle), (cycle, change));
    }

    pub fn at(&self, cycle: u64) -> DimmerState {
        self.coming[..self.count_until(cycle)].iter().fold(self.settled, DimmerState::after)
    }

    /// Nothing asks about a cycle before this one again.
    pub fn settle(&mut self, cycle: u64) {
        self.settled = self.at(cycle);
        self.coming.drain(..self.count_until(cycle));
    }
}
