//! Plays `cube`, with a simulated host that sends it the design's animation.

use super::bench::{Bench, Pin};
use super::decode::strings::StringsDecoder;
use super::trace::FrameSink;
use crate::chip::{BIT_NS, Wire};
use crate::color::Rgb;
use crate::cube::{Transfer, adalight_frame};
use crate::designs::cube::Cube;
use crate::model::cube::CubeModel;
use anyhow::Result;

/// A host waits this long for the design to come out of reset.
pub const READY_US: u64 = 200;

/// How the simulated host is connected, and how it paces itself.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Link {
    /// The SPI clock; `None` for Adalight.
    pub spi_hz: Option<f64>,
    /// Sends frames as fast as it can, whatever their own times.
    pub flat_out: bool,
}

impl Default for Link {
    fn default() -> Self {
        Self { spi_hz: Some(8e6), flat_out: false }
    }
}

/// How long the host takes to send a frame.
pub fn sending_us(design: &Cube, link: Link) -> u64 {
    let bytes = (3 * design.strings * design.leds) as f64;
    let seconds = link.spi_hz.map_or(10.0 * (bytes + 6.0) / f64::from(design.baud), |hz| 8.0 * (bytes + 2.0) / hz);
    (seconds * 1e6).ceil() as u64 + 1
}

/// Each frame that the host sends: when it begins, when it ends, and its LEDs.
fn schedule(design: &Cube, link: Link) -> impl Iterator<Item = (u64, u64, &[Rgb])> {
    let sending_us = sending_us(design, link);
    design.animation.iter().cycle().scan(READY_US, move |due_us, (stays_us, leds)| {
        let begins_us = *due_us;
        *due_us += if link.flat_out { sending_us } else { sending_us.max(*stays_us) };
        Some((begins_us, begins_us + sending_us, &leds[..]))
    })
}

fn colors(design: &Cube, leds: &[Rgb]) -> Result<Transfer> {
    Ok(design.host().colors(&leds.iter().map(|&led| design.order.encode(led)).collect::<Vec<[u8; 3]>>())?)
}

pub fn play_model(design: &Cube, link: Link, end_us: u64, sink: FrameSink) -> Result<()> {
    let mut model = CubeModel::new(design.host().config_bytes());
    let mut frames = schedule(design, link).peekable();
    let mut free_us = READY_US + design.latch_us;
    while let Some((_, arrived_us, leds)) = frames.next() {
        if frames.peek().is_some_and(|&(_, newer_us, _)| newer_us <= free_us) {
            continue;
        }
        let transfer = colors(design, leds)?;
        let refresh = model.command(transfer.command, &transfer.data).unwrap_or_default();
        let bits = 8 * refresh.iter().map(Vec::len).max().unwrap_or(0) as u64;
        let shown_us = arrived_us.max(free_us) + 3 + bits * u64::from(BIT_NS) / 1000;
        if shown_us > end_us {
            break;
        }
        sink(shown_us, &refresh.concat().chunks(3).map(|bytes| design.order.decode(bytes)).collect::<Vec<Rgb>>())?;
        free_us = shown_us + design.latch_us;
    }
    Ok(())
}

/// The host's end of the SPI bus.
#[derive(Clone, Copy, Debug)]
pub struct SpiHost {
    /// Clock, data, select, and data or command.
    pins: [Pin; 4],
    half_period_ns: f64,
}

impl SpiHost {
    pub fn new(bench: &Bench, hz: f64) -> SpiHost {
        SpiHost {
            pins: ["spi_sck", "spi_mosi", "spi_cs_n", "spi_dc"].map(|name| bench.wiring.pin(name)),
            half_period_ns: 0.5e9 / hz,
        }
    }

    /// One transaction of the first `bits` of some bytes. Gives the time of each rising clock edge,
    /// and then that of the end.
    pub fn send_bits(&self, bench: &mut Bench, at_ns: u64, is_data: bool, bytes: &[u8], bits: usize) -> Vec<u64> {
        let [sck, mosi, cs_n, dc] = self.pins;
        let time = |halves: usize| at_ns + (halves as f64 * self.half_period_ns) as u64;
        bench.schedule(at_ns, dc, is_data);
        bench.schedule(at_ns, cs_n, false);
        let mut level = None;
        for bit in 0..bits {
            let high = bytes[bit / 8] << (bit % 8) & 0x80 != 0;
            if level.replace(high) != Some(high) {
                bench.schedule(time(2 * bit), mosi, high);
            }
            bench.schedule(time(2 * bit + 1), sck, true);
            bench.schedule(time(2 * bit + 2), sck, false);
        }
        bench.schedule(time(2 * bits + 1), cs_n, true);
        (0..bits).map(|bit| time(2 * bit + 1)).chain([time(2 * bits + 2)]).collect()
    }

    /// A transaction for the command and another for its data. Gives the time of the end.
    pub fn send(&self, bench: &mut Bench, at_ns: u64, command: u8, data: &[u8]) -> u64 {
        let at_ns = self.send_bits(bench, at_ns, false, &[command], 8)[8];
        self.send_bits(bench, at_ns, true, data, 8 * data.len())[8 * data.len()]
    }
}

/// `strict` holds pulses to the chip's datasheet.
pub fn play_pins(
    design: &Cube,
    bench: &mut Bench,
    strict: bool,
    link: Link,
    end_us: u64,
    sink: FrameSink,
) -> Result<()> {
    let mut wire = design.chip.wire;
    if let Wire::OneWire(_, limits) = &mut wire {
        // A shorter latch is the user's word that their LEDs are content with it.
        limits.latch_us = limits.latch_us.min(design.latch_us as u32);
    }
    let mut decoder = StringsDecoder::new(wire, design.order, design.strings, design.leds, strict);
    let [led, uart_rx] = ["led", "uart_rx"].map(|name| bench.wiring.pin(name));
    let mut frames = schedule(design, link).peekable();
    while let Some((begins_us, _, leds)) = frames.next().filter(|&(begins_us, ..)| begins_us < end_us) {
        if let Some(hz) = link.spi_hz {
            let transfer = colors(design, leds)?;
            SpiHost::new(bench, hz).send(bench, begins_us * 1000, transfer.command, &transfer.data);
        } else {
            let bytes = adalight_frame(&leds.iter().map(|led| led.0).collect::<Vec<[u8; 3]>>())?;
            bench.send_serial(begins_us * 1000, uart_rx, design.baud.into(), &bytes);
        }
        let until_ns = 1000 * frames.peek().map_or(end_us, |&(next_us, ..)| next_us.min(end_us));
        while bench.next_change(until_ns)? {
            decoder.observe(bench.now_ns(), bench.output(led), false, sink)?;
        }
        decoder.observe(bench.now_ns(), bench.output(led), false, sink)?;
    }
    Ok(())
}
