//! `panel`, live.

use super::model::sand::Sand;
use super::model::{pull, step_us};
use super::scene::HEIGHT;
use super::settings::Panel;
use crate::blocks::hub75::FULL;
use crate::board::clock::ClockRate;
use crate::led::layout::{Grid, Layout};
use crate::preview::{Input, Light, Live, Reading};
use crate::sim::tilt::Tilt;

pub struct LivePanel {
    design: Panel,
    rate: ClockRate,
    layout: Layout,
    scene: usize,
    sand: Sand,
    /// Until it is tilted, it acts as with no sensor.
    tilt: Option<Tilt>,
    stepped_us: f64,
    steps: u64,
}

impl LivePanel {
    pub fn new(design: &Panel, rate: ClockRate, tilt: Option<Tilt>) -> Self {
        let layout = Layout::of_grid(&Grid::plain(design.width, HEIGHT));
        Self {
            design: design.clone(),
            rate,
            layout,
            scene: 0,
            sand: Sand::new(design.scenes[0].clone()),
            tilt,
            stepped_us: 0.0,
            steps: 0,
        }
    }
}

impl Live for LivePanel {
    fn layout(&self) -> &Layout {
        &self.layout
    }

    fn advance(&mut self, until_us: u64) -> Vec<Light> {
        let step_us = step_us(&self.design, self.rate, self.sand.grains.len());
        while self.stepped_us + step_us <= until_us as f64 && !self.design.hosted {
            self.sand.step(self.tilt.map_or(self.sand.turning_pull(), pull));
            self.stepped_us += step_us;
            self.steps += 1;
        }
        // The eye adapts to a dimmed panel.
        let full = f32::from(self.design.level());
        self.sand.scene.pixels.iter().map(|(_, levels)| levels.map(|level| f32::from(level) * 255.0 / full)).collect()
    }

    fn input(&mut self, input: Input) {
        match input {
            Input::Pattern => {
                self.scene = (self.scene + 1) % self.design.scenes.len();
                self.sand = Sand::new(self.design.scenes[self.scene].clone());
            }
            _ => self.tilt = input.tilt(self.tilt.unwrap_or_default()).or(self.tilt),
        }
    }

    fn reading(&self) -> Reading {
        let gain = f32::from(FULL) / f32::from(self.design.level());
        Reading {
            frames: Some(self.steps),
            gain,
            tilts: !self.design.hosted,
            show: Some(self.scene),
            ..Reading::default()
        }
    }

    fn status(&self) -> String {
        let tilt = self
            .tilt
            .map_or("turning by itself".to_owned(), |[right, down]| format!("{right:+.1} right, {down:+.1} down"));
        format!("[p] picture {}   [arrows] {tilt}", self.scene)
    }
}
