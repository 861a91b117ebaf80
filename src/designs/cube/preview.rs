//! `cube`, live.

use super::settings::Cube;
use crate::led::layout::Layout;
use crate::preview::{Input, Light, Live};

/// The cube, showing what its host would send.
pub struct LiveCube {
    design: Cube,
    layout: Layout,
}

impl LiveCube {
    pub fn new(design: &Cube) -> Self {
        Self { design: design.clone(), layout: Layout::of_grid(&design.grid) }
    }
}

impl Live for LiveCube {
    fn layout(&self) -> &Layout {
        &self.layout
    }

    fn advance(&mut self, until_us: u64) -> Vec<Light> {
        let frames = &self.design.animation;
        let mut left_us = until_us.saturating_sub(1) % frames.iter().map(|(stays_us, _)| stays_us).sum::<u64>();
        let showing = frames
            .iter()
            .find(|(stays_us, _)| left_us.checked_sub(*stays_us).map(|rest_us| left_us = rest_us).is_none());
        showing.iter().flat_map(|(_, leds)| leds).map(|led| led.0.map(f32::from)).collect()
    }

    fn input(&mut self, _: Input) {}

    fn status(&self) -> String {
        format!("{} strings of {}", self.design.strings, self.design.leds)
    }
}
