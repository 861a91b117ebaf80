//! `panel` on a bench.

use super::model::{HOST_BEGINS_US, HOST_ROW_US, one_bit, picture};
use super::scene::HEIGHT;
use super::settings::Panel;
use crate::led::shown::Shown;
use crate::sim::Rig;
use crate::sim::bench::PinBench;
use crate::sim::decode::hub75::{Hub75Panel, PORTS, Refresh};
use crate::sim::parts::flash::FlashModel;
use crate::sim::parts::lis3dh::{Force, Lis3dhModel};
use crate::sim::parts::spi::SpiTarget;
use crate::sim::trace::FrameSink;
use anyhow::Result;

/// A panel design on a bench, with its panel, its flash, and perhaps its sensor.
pub struct PanelRig {
    pub bench: PinBench,
    pub panel: Hub75Panel,
    pub flash: SpiTarget<FlashModel>,
    sensor: Option<SpiTarget<Lis3dhModel>>,
    /// The light of the lowest plane.
    pub unit_ns: f64,
    shown: Vec<[u16; 3]>,
    /// The ends of the first refresh and of the latest.
    span_ns: Option<(u64, u64)>,
    // The count and the lit time of the refreshes after the first.
    refreshes: u32,
    lit_ns: u64,
}

impl PanelRig {
    pub fn new(design: &Panel, bench: PinBench, flash: FlashModel, force: Option<Force>) -> PanelRig {
        let panel = Hub75Panel::new(design.width, HEIGHT, design.fm6126a).with_shortest_pulse(design.shortest_pulse_ns);
        PanelRig {
            sensor: force.map(|force| SpiTarget::new(Lis3dhModel::new(force), &bench.pins)),
            flash: SpiTarget::new(flash, &bench.pins),
            unit_ns: design.timing(bench.rate).unit as f64 * 1e9 / bench.rate.hz(),
            bench,
            panel,
            shown: Vec::new(),
            span_ns: None,
            refreshes: 0,
            lit_ns: 0,
        }
    }

    /// Sends a row as the host does, at 1 MHz. It takes 112 µs.
    pub fn send_row(&mut self, at_us: u64, number: u16, pixels: &[[bool; 3]]) {
        let [sck, mosi, ready, write] = ["spi_sck", "spi_mosi", "ready", "write"].map(|name| self.bench.pins.pin(name));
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
        let pins = PORTS.map(|name| self.bench.pins.pin(name));
        while self.bench.next_change(until_us * 1000)? {
            self.flash.observe(&mut self.bench)?;
            self.sensor.as_mut().map_or(Ok(()), |sensor| sensor.observe(&mut self.bench))?;
            if let Some(refresh) = self.panel.observe(self.bench.now_ns(), pins.map(|pin| self.bench.output(pin)))? {
                return Ok(Some(refresh));
            }
        }
        Ok(None)
    }
}

impl Rig for PanelRig {
    fn bench(&mut self) -> &mut PinBench {
        &mut self.bench
    }

    fn play(&mut self, until_us: u64, sink: FrameSink) -> Result<()> {
        while let Some(refresh) = self.refresh(until_us)? {
            if self.span_ns.is_some() {
                self.refreshes += 1;
                self.lit_ns += refresh.lit_ns;
            }
            self.span_ns.get_or_insert((refresh.end_ns, 0)).1 = refresh.end_ns;
            let levels = refresh.levels(self.unit_ns);
            if levels != self.shown {
                sink(refresh.end_ns / 1000, &Shown::all(&picture(levels.iter().copied())))?;
                self.shown = levels;
            }
        }
        Ok(())
    }

    /// The scan's rate and duty, as measured.
    fn notes(&self) -> Vec<String> {
        let note = |(first_ns, last_ns): (u64, u64)| {
            let all_ns = (last_ns - first_ns) as f64;
            let (hertz, lit) = (f64::from(self.refreshes) * 1e9 / all_ns, 100.0 * self.lit_ns as f64 / all_ns);
            format!("{hertz:.0} refreshes a second, lit {lit:.1} % of the time")
        };
        self.span_ns.filter(|_| self.refreshes > 0).map(note).into_iter().collect()
    }
}
