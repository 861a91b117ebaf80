//! `selftest` on a bench, with a strip and a flash.

use super::settings::SelfTest;
use crate::sim::Rig;
use crate::sim::bench::PinBench;
use crate::sim::decode::strings::StringsDecoder;
use crate::sim::parts::flash::FlashModel;
use crate::sim::parts::spi::SpiTarget;
use crate::sim::trace::FrameSink;
use anyhow::Result;

pub struct SelfTestRig {
    bench: PinBench,
    decoder: StringsDecoder,
    flash: SpiTarget<FlashModel>,
}

impl SelfTestRig {
    /// `strict` holds pulses to the chip's datasheet.
    pub fn new(design: &SelfTest, bench: PinBench, flash: FlashModel, strict: bool) -> Self {
        Self {
            flash: SpiTarget::new(flash, &bench.pins),
            bench,
            decoder: StringsDecoder::new(design.chip.wire, design.order, 1, design.leds, strict),
        }
    }
}

impl Rig for SelfTestRig {
    fn bench(&mut self) -> &mut PinBench {
        &mut self.bench
    }

    fn play(&mut self, until_us: u64, sink: FrameSink) -> Result<()> {
        self.decoder.watch(&mut self.bench, until_us, sink, &mut |bench| self.flash.observe(bench))
    }
}
