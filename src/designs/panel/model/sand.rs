//! The panel's sand, step by step.

use crate::designs::panel::scene::{HEIGHT, Kind, Scene};

/// Places and speeds are in these parts of a pixel.
const PIXEL: i32 = 256;
/// The pull of 1 g, in parts of a pixel a step, each step.
pub const ONE_G: i32 = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Grain {
    /// x to the right, then y downward.
    pub place: [i32; 2],
    pub speed: [i32; 2],
}

#[derive(Clone, Debug)]
pub struct Sand {
    /// The picture as it now stands, grains and all.
    pub scene: Scene,
    pub grains: Vec<Grain>,
    noise: u16,
    steps: u32,
}

/// Half the speed, the other way.
fn bounced(speed: i32) -> i32 {
    -(speed >> 1)
}

impl Sand {
    pub fn new(scene: Scene) -> Sand {
        let at_rest = |index: usize| Grain {
            place: [index % scene.width, index / scene.width].map(|pixel| pixel as i32 * PIXEL + PIXEL / 2),
            speed: [0; 2],
        };
        let grains =
            (0..scene.pixels.len()).filter(|&index| scene.pixels[index].0 == Kind::Grain).map(at_rest).collect();
        Sand { scene, grains, noise: 1, steps: 0 }
    }

    /// The pull that it gets with no sensor: down at first, then round once in 1,024 steps.
    pub fn turning_pull(&self) -> [i32; 2] {
        let triangle = |sixty_fourths: u32| ONE_G - (sixty_fourths as i32 % 64 - 32).abs();
        [16, 32].map(|ahead| triangle(self.steps / 16 % 64 + ahead))
    }

    pub fn step(&mut self, pull: [i32; 2]) {
        for index in 0..self.grains.len() {
            self.grains[index] = self.moved(self.grains[index], pull);
            self.noise ^= self.noise << 7;
            self.noise ^= self.noise >> 9;
            self.noise ^= self.noise << 8;
        }
        self.steps = self.steps.wrapping_add(1);
    }

    pub fn pixel_of(&self, [x, y]: [i32; 2]) -> usize {
        (y / PIXEL) as usize * self.scene.width + (x / PIXEL) as usize
    }

    fn moved(&mut self, grain: Grain, pull: [i32; 2]) -> Grain {
        let mut unblocked = grain;
        for (axis, pixels) in [self.scene.width, HEIGHT].into_iter().enumerate() {
            let noise = i32::from(self.noise >> (4 * axis));
            let speed = (grain.speed[axis] + pull[axis] + (noise & 3) - (noise >> 2 & 3)).clamp(-PIXEL, PIXEL);
            unblocked.place[axis] = (grain.place[axis] + speed).clamp(0, pixels as i32 * PIXEL - 1);
            unblocked.speed[axis] =
                if unblocked.place[axis] == grain.place[axis] + speed { speed } else { bounced(speed) };
        }
        let crossing: Vec<usize> =
            (0..2).filter(|&axis| unblocked.place[axis] / PIXEL != grain.place[axis] / PIXEL).collect();
        let (faster, slower) = if unblocked.speed[0].abs() >= unblocked.speed[1].abs() { (0, 1) } else { (1, 0) };
        let stopped = |axes: &[usize]| {
            axes.iter().fold(unblocked, |mut outcome, &axis| {
                (outcome.place[axis], outcome.speed[axis]) = (grain.place[axis], bounced(unblocked.speed[axis]));
                outcome
            })
        };
        let mut choices = vec![unblocked];
        if crossing.len() == 2 {
            choices.extend([stopped(&[slower]), stopped(&[faster])]);
        }
        let is_free = |choice: &Grain| self.scene.pixels[self.pixel_of(choice.place)].0 == Kind::Empty;
        let outcome = choices.into_iter().find(is_free).unwrap_or_else(|| stopped(&crossing));
        let (from, to) = (self.pixel_of(grain.place), self.pixel_of(outcome.place));
        self.scene.pixels.swap(from, to);
        outcome
    }
}
