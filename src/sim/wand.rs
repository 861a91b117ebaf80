//! Plays `wand`.

use super::bench::Bench;
use super::decode::strings::StringsDecoder;
use super::parts::{flash::Flash, lis3dh::Force, lis3dh::Lis3dh, spi::SpiTarget};
use super::trace::FrameSink;
use crate::axis::Axis;
use crate::board::clock::ClockRate;
use crate::chip::dotstar_frame_bits;
use crate::designs::wand::Wand;
use crate::model::wand::SineShow;
use anyhow::Result;
use std::f64::consts::TAU;

/// From power-up until the flash is awake and has been looked in.
const STARTING_US: f64 = 260.0;

/// The slowest clock that still keeps up with the columns and the sensor.
pub fn slowest_rate(design: &Wand, true_rate: ClockRate) -> ClockRate {
    let hz = (2 * dotstar_frame_bits(design.leds) * design.column_rate).max(2_400_000).next_multiple_of(100_000);
    if hz as f64 >= true_rate.hz() { true_rate } else { ClockRate::exactly(hz as f64) }
}

/// Running free, as with no trigger pulses and no sensor. A column that a press overtakes is left out.
pub fn play_model(design: &Wand, rate: ClockRate, presses_us: &[u64], end_us: u64, sink: FrameSink) -> Result<()> {
    let microseconds = |cycles: u64| cycles as f64 * 1e6 / rate.hz();
    let (period_us, sending_us) = (microseconds(design.period_cycles(rate)), microseconds(design.column_cycles(rate)));
    let mut sine = SineShow::new(design.leds, design.brightness);
    let (mut presses, mut column) = (0, 0);
    for due_us in (1_u64..).map(|count| count as f64 * period_us).skip_while(|&due_us| due_us < STARTING_US) {
        let pressed = |by_us: f64| presses_us.iter().filter(|&&at_us| at_us as f64 <= by_us).count();
        if pressed(due_us) != presses {
            (presses, column) = (pressed(due_us), 0);
        }
        let (leds, drawing_cycles) = match (presses % (design.pictures.len() + 1)).checked_sub(1) {
            None => (sine.column(column % SineShow::WIDTH), 12 * design.leds),
            Some(index) => {
                let picture = &design.pictures[index];
                (picture[column * design.leds % picture.len()..][..design.leds].to_vec(), 17 * (4 + 3 * design.leds))
            }
        };
        column += 1;
        let shown_us = due_us + microseconds(drawing_cycles as u64) + sending_us;
        if shown_us > end_us as f64 {
            break;
        } else if pressed(shown_us) == presses {
            sink(shown_us as u64, &leds)?;
        }
    }
    Ok(())
}

/// What a sensor feels half a metre up a wand that is held upright, when the wand is `angle` radians
/// from the vertical toward `axis`, and that angle is accelerating by `acceleration`.
pub fn felt_in_swing(axis: Axis, angle: f64, acceleration: f64) -> [f64; 3] {
    let along = 0.5 * acceleration / 9.81 - angle.sin();
    let mut felt = [angle.cos(), 0.0, 0.0];
    felt.rotate_right((axis.index + 1) % 3);
    felt[axis.index] = if axis.flipped { -along } else { along };
    felt
}

/// A steady swing of half a radian each way.
pub fn steady_swing(axis: Axis, hertz: f64) -> Force {
    Box::new(move |seconds| {
        let angle = 0.5 * (TAU * hertz * seconds).sin();
        felt_in_swing(axis, angle, -(TAU * hertz).powi(2) * angle)
    })
}

/// A wand on a bench, with its strip, its flash, and perhaps its sensor.
pub struct Rig {
    pub bench: Bench,
    pub sensor: Option<SpiTarget<Lis3dh>>,
    flash: SpiTarget<Flash>,
    decoder: StringsDecoder,
}

impl Rig {
    pub fn new(design: &Wand, bench: Bench, flash: Flash, force: Option<Force>) -> Rig {
        let decoder = StringsDecoder::new(design.chip.wire, design.order, 1, design.leds, true);
        Rig {
            sensor: force.map(|force| SpiTarget::new(Lis3dh::new(force), &bench)),
            flash: SpiTarget::new(flash, &bench),
            bench,
            decoder,
        }
    }

    /// Pulses `trigger_n` for a millisecond, at a steady rate.
    pub fn spin(&mut self, hertz: f64, end_us: u64) {
        let pin = self.bench.wiring.pin("trigger_n");
        for at_ns in
            (1_u32..).map(|turn| (f64::from(turn) * 1e9 / hertz) as u64).take_while(|&at_ns| at_ns < 1000 * end_us)
        {
            self.bench.schedule(at_ns, pin, false);
            self.bench.schedule(at_ns + 1_000_000, pin, true);
        }
    }

    pub fn play(&mut self, until_us: u64, sink: FrameSink) -> Result<()> {
        let [data, clock] = ["led_data", "led_clock"].map(|name| self.bench.wiring.pin(name));
        while self.bench.next_change(until_us * 1000)? {
            self.flash.observe(&mut self.bench)?;
            self.sensor.as_mut().map_or(Ok(()), |sensor| sensor.observe(&mut self.bench))?;
            self.decoder.observe(self.bench.now_ns(), self.bench.output(data), self.bench.is_high(clock), sink)?;
        }
        Ok(())
    }
}
