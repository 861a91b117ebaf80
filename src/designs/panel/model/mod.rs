//! The panel's behaviour in plain Rust, written apart from its logic.

pub mod sand;

use super::scene::{HEIGHT, PIXEL_BYTES, Scene, shown};
use super::settings::Panel;
use crate::board::clock::ClockRate;
use crate::led::color::Rgb;
use crate::led::shown::Shown;
use crate::sim::tilt::Tilt;
use crate::sim::trace::FrameSink;
use anyhow::Result;
use sand::{ONE_G, Sand};

// When the simulated host sends its first row, and how long each takes.
pub const HOST_BEGINS_US: u64 = 200;
pub const HOST_ROW_US: u64 = 112;
/// From power-up or a press until the picture begins to load.
const STARTING_US: f64 = 300.0;
const FLASH_BYTE_CYCLES: usize = 17;
/// What a grain usually takes of a step.
const GRAIN_CYCLES: usize = 8;

/// The pull that a tilt gives: the sensor's reading in mg, over 64 and rounded.
pub fn pull(tilt: Tilt) -> [i32; 2] {
    tilt.map(|g| (g * 1000.0 / 1024.0 * f64::from(ONE_G) + 0.5).floor() as i32)
}

/// About how long a step of the sand takes, with the refreshes before the next.
pub fn step_us(design: &Panel, rate: ClockRate, grains: usize) -> f64 {
    (design.refreshes_per_step(rate) as usize * (design.timing(rate).refresh() + 1) + GRAIN_CYCLES * grains) as f64
        * 1e6
        / rate.hz()
}

/// Levels as a trace has them.
pub fn picture(levels: impl Iterator<Item = [u16; 3]>) -> Vec<Rgb> {
    levels.map(|levels| Rgb(levels.map(shown))).collect()
}

/// A picture in which each channel is fully on or off, as the simulated host sends it.
pub fn one_bit(design: &Panel, scene: &Scene) -> Vec<[bool; 3]> {
    scene.pixels.iter().map(|(_, levels)| levels.map(|level| level > design.level() / 5)).collect()
}

pub fn play(
    design: &Panel,
    rate: ClockRate,
    tilt: Option<Tilt>,
    presses_us: &[u64],
    end_us: u64,
    sink: FrameSink,
) -> Result<()> {
    let microseconds = |cycles: usize| cycles as f64 * 1e6 / rate.hz();
    let refresh_us = microseconds(design.timing(rate).refresh());
    if design.hosted {
        let levels =
            one_bit(design, &design.scenes[0]).into_iter().map(|lit| lit.map(|on| u16::from(on) * design.level()));
        let shown_us = HOST_BEGINS_US + HOST_ROW_US * HEIGHT as u64 + (1.5 * refresh_us) as u64;
        return if shown_us <= end_us { sink(shown_us, &Shown::all(&picture(levels))) } else { Ok(()) };
    }
    let starts_us: Vec<u64> = [0].iter().chain(presses_us).copied().collect();
    for (index, scene) in design.scenes.iter().cycle().take(starts_us.len()).enumerate() {
        let until_us = starts_us.get(index + 1).map_or(end_us, |&next_us| next_us.min(end_us));
        let mut sand = Sand::new(scene.clone());
        let mut now_us = starts_us[index] as f64
            + STARTING_US
            + microseconds(FLASH_BYTE_CYCLES * PIXEL_BYTES * scene.pixels.len())
            + refresh_us;
        while now_us <= until_us as f64 {
            sink(now_us as u64, &Shown::all(&picture(sand.scene.pixels.iter().map(|&(_, levels)| levels))))?;
            sand.step(tilt.map_or(sand.turning_pull(), pull));
            now_us += step_us(design, rate, sand.grains.len());
        }
    }
    Ok(())
}
