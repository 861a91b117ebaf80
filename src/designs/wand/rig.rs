//! `wand` on a bench.

use super::settings::Wand;
use crate::blocks::sensor::axis::Axis;
use crate::board::clock::ClockRate;
use crate::led::chip::dotstar_frame_bits;
use crate::sim::Rig;
use crate::sim::bench::PinBench;
use crate::sim::decode::strings::StringsDecoder;
use crate::sim::parts::flash::FlashModel;
use crate::sim::parts::lis3dh::{Force, Lis3dhModel};
use crate::sim::parts::spi::SpiTarget;
use crate::sim::stimulus::{Flag, FlagValue, number};
use crate::sim::trace::FrameSink;

use anyhow::Result;
use std::f64::consts::TAU;

pub const SWING: Flag = Flag {
    name: "swing",
    help: "Swing the wand, so many times a second",
    value: Some(FlagValue { name: "HZ", parse: |text| Ok(vec![number(text, 0.1..=10.0)?]) }),
    meant_for: "a wand with `timing = \"swing\"`",
    in_preview: false,
};
pub const TRIGGER: Flag = Flag {
    name: "trigger",
    help: "Pulse the wand's trigger, so many times a second",
    value: Some(FlagValue { name: "HZ", parse: |text| Ok(vec![number(text, 0.1..=500.0)?]) }),
    meant_for: "a wand with `timing = \"trigger\"`",
    in_preview: false,
};

/// The slowest clock that still keeps up with the columns and the sensor.
pub fn slowest_rate(design: &Wand, true_rate: ClockRate) -> ClockRate {
    let hz = (2 * dotstar_frame_bits(design.leds) * design.column_rate).max(2_400_000).next_multiple_of(100_000);
    if hz as f64 >= true_rate.hz() { true_rate } else { ClockRate::exactly(hz as f64) }
}

/// What a sensor reads half a metre up a wand that is held upright, when the wand is `angle` radians
/// from the vertical toward `axis`, and that angle is accelerating by `acceleration`.
pub fn swing_reading(axis: Axis, angle: f64, acceleration: f64) -> [f64; 3] {
    let along = 0.5 * acceleration / 9.81 - angle.sin();
    let mut reading = [angle.cos(), 0.0, 0.0];
    reading.rotate_right((axis.index + 1) % 3);
    reading[axis.index] = if axis.flipped { -along } else { along };
    reading
}

/// A steady swing of half a radian each way.
pub fn steady_swing(axis: Axis, hertz: f64) -> Force {
    Box::new(move |seconds| {
        let angle = 0.5 * (TAU * hertz * seconds).sin();
        swing_reading(axis, angle, -(TAU * hertz).powi(2) * angle)
    })
}

/// A wand on a bench, with its strip, its flash, and perhaps its sensor.
pub struct WandRig {
    pub bench: PinBench,
    pub sensor: Option<SpiTarget<Lis3dhModel>>,
    pub flash: SpiTarget<FlashModel>,
    decoder: StringsDecoder,
}

impl WandRig {
    pub fn new(design: &Wand, bench: PinBench, flash: FlashModel, force: Option<Force>) -> WandRig {
        let decoder = StringsDecoder::new(design.chip.wire, design.order, 1, design.leds, true);
        WandRig {
            sensor: force.map(|force| SpiTarget::new(Lis3dhModel::new(force), &bench.pins)),
            flash: SpiTarget::new(flash, &bench.pins),
            bench,
            decoder,
        }
    }

    /// Pulses `trigger_n` for a millisecond, at a steady rate.
    pub fn spin(&mut self, hertz: f64, end_us: u64) {
        let pin = self.bench.pins.pin("trigger_n");
        for at_ns in
            (1_u32..).map(|turn| (f64::from(turn) * 1e9 / hertz) as u64).take_while(|&at_ns| at_ns < 1000 * end_us)
        {
            self.bench.schedule(at_ns, pin, false);
            self.bench.schedule(at_ns + 1_000_000, pin, true);
        }
    }
}

impl Rig for WandRig {
    fn bench(&mut self) -> &mut PinBench {
        &mut self.bench
    }

    fn play(&mut self, until_us: u64, sink: FrameSink) -> Result<()> {
        let [data, clock] = ["led_data", "led_clock"].map(|name| self.bench.pins.pin(name));
        while self.bench.next_change(until_us * 1000)? {
            self.flash.observe(&mut self.bench)?;
            self.sensor.as_mut().map_or(Ok(()), |sensor| sensor.observe(&mut self.bench))?;
            self.decoder.observe(self.bench.now_ns(), self.bench.output(data), self.bench.is_high(clock), sink)?;
        }
        Ok(())
    }
}
