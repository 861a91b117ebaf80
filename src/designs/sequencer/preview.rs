//! `ring` and `star`, live.

use super::model::player::Player;
use super::settings::Sequencer;
use super::strings::Shape;
use crate::led::color::Rgb;
use crate::led::layout::{Arrangement, Layout};
use crate::preview::{Input, Light, Live, Reading};

/// A longer "ring" is shown as a strip.
const MAX_RING_LEDS: usize = 64;

pub struct LiveSequencer {
    player: Player,
    layout: Layout,
    shown: Vec<Rgb>,
    now_us: u64,
    frames: u64,
}

impl LiveSequencer {
    pub fn new(design: &Sequencer, as_strip: bool) -> Self {
        let strings = &design.strings;
        let arrangement = match strings.shape {
            _ if as_strip || strings.leds > MAX_RING_LEDS => Arrangement::Strip,
            Shape::Ring => Arrangement::Ring,
            Shape::Star => Arrangement::Star,
        };
        let player = Player::new(design.strings, &design.sets, design.hour_us);
        Self {
            shown: player.picture().to_vec(),
            player,
            layout: Layout::of_strings(arrangement, strings.count, strings.leds, strings.wired_leds()),
            now_us: 0,
            frames: 0,
        }
    }
}

impl Live for LiveSequencer {
    fn layout(&self) -> &Layout {
        &self.layout
    }

    fn advance(&mut self, until_us: u64) -> Vec<Light> {
        let until_us = until_us.max(self.now_us + 1);
        let exposure_us = (until_us - self.now_us) as f32;
        let mut lights = vec![[0.0; 3]; self.shown.len()];
        loop {
            let frame_us = self.player.next_frame(until_us);
            let changes_us = frame_us.unwrap_or(until_us).max(self.now_us);
            let share = (changes_us - self.now_us) as f32 / exposure_us;
            for (light, shown) in lights.iter_mut().flatten().zip(self.shown.iter().flat_map(|led| led.0)) {
                *light += share * f32::from(shown);
            }
            self.now_us = changes_us;
            if frame_us.is_none() {
                return lights;
            }
            self.shown.copy_from_slice(self.player.picture());
            self.frames += 1;
        }
    }

    fn input(&mut self, input: Input) {
        if let Some(button) = input.button() {
            self.player.press(button, self.now_us);
        }
    }

    fn reading(&self) -> Reading {
        Reading { frames: Some(self.frames), show: Some(self.player.selected()), ..Reading::default() }
    }

    fn status(&self) -> String {
        let level = ["normal", "half", "quarter", "double"][usize::from(self.player.level())];
        format!("[p] set {}   [b] brightness {level}", self.player.selected())
    }
}
