//! The most current that a show draws, from its first seconds.

use crate::designs::pixel::layout::Lights;
use crate::designs::pixel::model::player::Player;

#[derive(Default)]
pub struct Peak {
    seen_ma: u64,
    /// The sum of all the levels of the latest frame, and of the last one in the first half of the watch.
    light: u64,
    earlier_light: u64,
    has_fallen: bool,
}

impl Peak {
    /// Takes a refresh.
    pub fn watch(&mut self, lights: &Lights, player: &Player, is_early: bool) {
        self.seen_ma = self.seen_ma.max(lights.power().milliamps(player.leds()));
        let light = player.frame().as_flattened().iter().copied().map(u64::from).sum();
        self.has_fallen |= light < self.light;
        self.light = light;
        if is_early {
            self.earlier_light = light;
        }
    }

    /// It has only ever grown brighter, as a sunrise does, so its peak is yet to come.
    pub fn is_rising(&self) -> bool {
        !self.has_fallen && self.light > self.earlier_light
    }

    pub fn milliamps(&self, lights: &Lights) -> u64 {
        if self.is_rising() { lights.max_milliamps() } else { self.seen_ma }
    }

    pub fn is_dark(&self) -> bool {
        self.seen_ma == 0 && !self.is_rising()
    }
}
