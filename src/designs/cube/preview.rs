//! `cube`, live.

use super::settings::Cube;
use crate::led::layout::Layout;
use crate::preview::{Input, Light, Live, Reading};

/// The cube, showing what its host would send.
pub struct LiveCube {
    design: Cube,
    layout: Layout,
    frames: u64,
}

impl LiveCube {
    pub fn new(design: &Cube) -> Self {
        Self { design: design.clone(), layout: Layout::of_grid(&design.grid), frames: 0 }
    }
}

impl Live for LiveCube {
    fn layout(&self) -> &Layout {
        &self.layout
    }

    fn advance(&mut self, until_us: u64) -> Vec<Light> {
        let frames = &self.design.animation;
        let (now_us, round_us) = (until_us.saturating_sub(1), frames.iter().map(|(stays_us, _)| stays_us).sum::<u64>());
        let (mut showing, mut left_us) = (0, now_us % round_us);
        while left_us >= frames[showing].0 {
            left_us -= frames[showing].0;
            showing += 1;
        }
        self.frames = now_us / round_us * frames.len() as u64 + showing as u64 + 1;
        frames[showing].1.iter().map(|led| led.0.map(f32::from)).collect()
    }

    fn input(&mut self, _: Input) {}

    fn reading(&self) -> Reading {
        let showing = self.frames.saturating_sub(1) as usize % self.design.animation.len();
        let show = self.design.image_starts.iter().rposition(|&start| start <= showing);
        Reading { frames: Some(self.frames), show, ..Reading::default() }
    }

    fn status(&self) -> String {
        format!("{} strings of {}", self.design.strings, self.design.leds)
    }
}
