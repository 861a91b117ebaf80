//! `cube` on a bench, with a host.

use super::sender::{Link, colors, schedule};
use super::settings::Cube;
use crate::led::adalight::frame_of;
use crate::led::chip::Wire;
use crate::sim::Rig;
use crate::sim::bench::PinBench;
use crate::sim::decode::strings::StringsDecoder;
use crate::sim::pin_map::Pin;
use crate::sim::trace::FrameSink;
use anyhow::Result;

/// The host's end of the SPI bus.
#[derive(Clone, Copy, Debug)]
pub struct SpiHost {
    /// Clock, data, select, and data or command.
    pins: [Pin; 4],
    half_period_ns: f64,
}

impl SpiHost {
    pub fn new(bench: &PinBench, hz: f64) -> SpiHost {
        SpiHost {
            pins: ["spi_sck", "spi_mosi", "spi_cs_n", "spi_dc"].map(|name| bench.pins.pin(name)),
            half_period_ns: 0.5e9 / hz,
        }
    }

    /// One transaction of the first `bits` of some bytes. Gives the time of each rising clock edge,
    /// and then that of the end.
    pub fn send_bits(&self, bench: &mut PinBench, at_ns: u64, is_data: bool, bytes: &[u8], bits: usize) -> Vec<u64> {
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
    pub fn send(&self, bench: &mut PinBench, at_ns: u64, command: u8, data: &[u8]) -> u64 {
        let at_ns = self.send_bits(bench, at_ns, false, &[command], 8)[8];
        self.send_bits(bench, at_ns, true, data, 8 * data.len())[8 * data.len()]
    }
}

pub struct CubeRig {
    bench: PinBench,
    design: Cube,
    link: Link,
    decoder: StringsDecoder,
    /// Frames that the host has begun.
    sent: usize,
}

impl CubeRig {
    /// `strict` holds pulses to the chip's datasheet.
    pub fn new(design: &Cube, bench: PinBench, link: Link, strict: bool) -> CubeRig {
        let mut wire = design.chip.wire;
        if let Wire::OneWire(_, limits) = &mut wire {
            // A user who sets a shorter latch than the datasheet's vouches for their LEDs, so that is the limit.
            limits.latch_us = limits.latch_us.min(design.latch_us as u32);
        }
        let decoder = StringsDecoder::new(wire, design.order, design.strings, design.leds, strict);
        CubeRig { bench, design: design.clone(), link, decoder, sent: 0 }
    }
}

impl Rig for CubeRig {
    fn bench(&mut self) -> &mut PinBench {
        &mut self.bench
    }

    fn play(&mut self, until_us: u64, sink: FrameSink) -> Result<()> {
        let CubeRig { bench, design, link, decoder, sent } = self;
        let uart_rx = bench.pins.pin("uart_rx");
        for (begins_us, _, leds) in schedule(design, *link).skip(*sent) {
            decoder.watch(bench, begins_us.min(until_us), sink, &mut |_| Ok(()))?;
            if begins_us >= until_us {
                break;
            } else if let Some(hz) = link.spi_hz {
                let transfer = colors(design, leds)?;
                SpiHost::new(bench, hz).send(bench, begins_us * 1000, transfer.command, &transfer.data);
            } else {
                let bytes = frame_of(leds)?;
                bench.send_serial(begins_us * 1000, uart_rx, design.baud.into(), &bytes);
            }
            *sent += 1;
        }
        Ok(())
    }
}
