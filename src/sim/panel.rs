//! Plays `panel`.

use super::bench::Bench;
use super::decode::hub75::{Hub75Panel, Refresh};
use super::parts::{flash::Flash, lis3dh::Force, lis3dh::Lis3dh, spi::SpiTarget};
use super::trace::FrameSink;
use crate::blocks::panel::scanner::Scanner;
use crate::board::clock::ClockRate;
use crate::color::Rgb;
use crate::designs::panel::Panel;
use crate::model::sand::{ONE_G, Sand};
use crate::picture::scene::{HEIGHT, Scene, shown};
use anyhow::Result;

/// The panel's tilt: the pull on the grains to the right and downward, in g.
pub type Tilt = [f64; 2];

/// What the sensor feels, mounted as the settings say.
pub fn felt(design: &Panel, [right, down]: Tilt) -> [f64; 3] {
    let mut felt = [(1.0 - right * right - down * down).max(0.0).sqrt(); 3];
    for (axis, along) in [(design.right_axis, -right), (design.up_axis, down)] {
        felt[axis.index] = if axis.flipped { -along } else { along };
    }
    felt
}

/// The pull that a tilt gives: the sensor's 1 mg digits, in sixty-fours.
pub fn pull(tilt: Tilt) -> [i32; 2] {
    tilt.map(|g| (g * 1000.0 / 1024.0 * f64::from(ONE_G) + 0.5).floor() as i32)
}

/// About how long a step of the sand takes, with the refreshes before the next.
pub fn step_us(design: &Panel, rate: ClockRate, grains: usize) -> f64 {
    (design.refreshes_per_step(rate) as usize * (Scanner::refresh_cycles(design.width) + 1) + 8 * grains) as f64 * 1e6
        / rate.hz()
}

fn picture(levels: impl Iterator<Item = [u16; 3]>) -> Vec<Rgb> {
    levels.map(|levels| Rgb(levels.map(shown))).collect()
}

/// A picture in which each channel is fully on or off, as the simulated host sends it.
fn one_bit(design: &Panel, scene: &Scene) -> Vec<[bool; 3]> {
    scene.pixels.iter().map(|(_, levels)| levels.map(|level| level > design.level() / 5)).collect()
}

const HOST_BEGINS_US: u64 = 200;
const HOST_ROW_US: u64 = 112;

pub fn play_model(
    design: &Panel,
    rate: ClockRate,
    tilt: Option<Tilt>,
    presses_us: &[u64],
    end_us: u64,
    sink: FrameSink,
) -> Result<()> {
    let microseconds = |cycles: usize| cycles as f64 * 1e6 / rate.hz();
    let refresh_us = microseconds(Scanner::refresh_cycles(design.width));
    if design.hosted {
        let levels =
            one_bit(design, &design.scenes[0]).into_iter().map(|lit| lit.map(|on| u16::from(on) * design.level()));
        let shown_us = HOST_BEGINS_US + HOST_ROW_US * HEIGHT as u64 + (1.5 * refresh_us) as u64;
        return if shown_us <= end_us { sink(shown_us, &picture(levels)) } else { Ok(()) };
    }
    let starts_us: Vec<u64> = [0].iter().chain(presses_us).copied().collect();
    for (index, scene) in design.scenes.iter().cycle().take(starts_us.len()).enumerate() {
        let until_us = starts_us.get(index + 1).map_or(end_us, |&next_us| next_us.min(end_us));
        let mut sand = Sand::new(scene.clone());
        let mut now_us = starts_us[index] as f64 + 300.0 + microseconds(17 * 4 * scene.pixels.len()) + refresh_us;
        while now_us <= until_us as f64 {
            sink(now_us as u64, &picture(sand.scene.pixels.iter().map(|&(_, levels)| levels)))?;
            sand.step(tilt.map_or(sand.turning_pull(), pull));
            now_us += step_us(design, rate, sand.grains.len());
        }
    }
    Ok(())
}

/// A panel design on a bench, with its panel, its flash, and perhaps its sensor.
pub struct Rig {
    pub bench: Bench,
    pub panel: Hub75Panel,
    flash: SpiTarget<Flash>,
    sensor: Option<SpiTarget<Lis3dh>>,
}

impl Rig {
    pub fn new(design: &Panel, bench: Bench, flash: Flash, force: Option<Force>) -> Rig {
        let panel = Hub75Panel::new(&bench, design.width, design.fm6126a);
        Rig {
            sensor: force.map(|force| SpiTarget::new(Lis3dh::new(force), &bench)),
            flash: SpiTarget::new(flash, &bench),
            bench,
            panel,
        }
    }

    /// Sends a row as the host does, at 1 MHz. It takes 112 µs.
    pub fn send_row(&mut self, at_us: u64, number: u16, pixels: &[[bool; 3]]) {
        let [sck, mosi, ready, write] =
            ["spi_sck", "spi_mosi", "ready", "write"].map(|name| self.bench.wiring.pin(name));
        let bits = (0..12).rev().map(|bit| number >> bit & 1 == 1).chain(pixels.iter().flatten().copied());
        let mut changes =
            vec![(0, ready, true), (109_000, ready, false), (110_000, write, true), (111_000, write, false)];
        for (at_ns, high) in (500..).step_by(1000).zip(bits) {
            changes.extend([(at_ns, mosi, high), (at_ns + 500, sck, true), (at_ns + 1000, sck, false)]);
        }
        changes.into_iter().for_each(|(after_ns, pin, high)| self.bench.schedule(1000 * at_us + after_ns, pin, high));
    }

    /// Has the simulated host send the design's first picture.
    pub fn send_picture(&mut self, design: &Panel) {
        for (number, row) in (0..).zip(one_bit(design, &design.scenes[0]).chunks(design.width)) {
            self.send_row(HOST_BEGINS_US + HOST_ROW_US * u64::from(number), number, row);
        }
    }

    /// The next whole refresh, if one ends by `until_us`.
    pub fn refresh(&mut self, until_us: u64) -> Result<Option<Refresh>> {
        while self.bench.next_change(until_us * 1000)? {
            self.flash.observe(&mut self.bench)?;
            self.sensor.as_mut().map_or(Ok(()), |sensor| sensor.observe(&mut self.bench))?;
            if let Some(refresh) = self.panel.observe(&self.bench)? {
                return Ok(Some(refresh));
            }
        }
        Ok(None)
    }

    /// Gives a note on the scan's rate and duty, as measured.
    pub fn play(&mut self, rate: ClockRate, until_us: u64, sink: FrameSink) -> Result<Option<String>> {
        let (mut first_ns, mut scan, mut last) = (None, (0_u32, 0, 0), Vec::new());
        while let Some(refresh) = self.refresh(until_us)? {
            if let Some(first_ns) = first_ns {
                scan = (scan.0 + 1, scan.1 + refresh.lit_ns, refresh.end_ns - first_ns);
            }
            first_ns.get_or_insert(refresh.end_ns);
            let levels = refresh.levels(rate);
            if levels != last {
                sink(refresh.end_ns / 1000, &picture(levels.iter().copied()))?;
                last = levels;
            }
        }
        let (refreshes, lit_ns, all_ns) = (f64::from(scan.0), scan.1 as f64, scan.2 as f64);
        Ok((scan.0 > 0).then(|| {
            format!(
                "{:.0} refreshes a second, lit {:.1} % of the time",
                refreshes * 1e9 / all_ns,
                100.0 * lit_ns / all_ns
            )
        }))
    }
}

impl Refresh {
    /// Each LED's light in clock cycles, which is its level.
    pub fn levels(&self, rate: ClockRate) -> Vec<[u16; 3]> {
        self.light_ns
            .iter()
            .map(|light| light.map(|nanoseconds| (nanoseconds as f64 * rate.hz() / 1e9).round() as u16))
            .collect()
    }
}
