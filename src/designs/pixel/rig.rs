//! `pixel` on a bench, with its strings and its flash.

use super::lights::Lights;
use crate::sim::Rig;
use crate::sim::bench::PinBench;
use crate::sim::decode::strings::StringsDecoder;
use crate::sim::parts::flash::FlashModel;
use crate::sim::parts::spi::SpiTarget;
use crate::sim::trace::FrameSink;
use anyhow::Result;

pub struct PixelRig {
    bench: PinBench,
    decoder: StringsDecoder,
    flash: SpiTarget<FlashModel>,
}

impl PixelRig {
    /// `strict` holds pulses to the chip's datasheet.
    pub fn new(lights: &Lights, bench: PinBench, flash: FlashModel, strict: bool) -> Self {
        let decoder = StringsDecoder::of_lengths(lights.chip.wire, lights.order, &lights.lengths, strict);
        Self { flash: SpiTarget::new(flash, &bench.pins), bench, decoder }
    }
}

impl Rig for PixelRig {
    fn bench(&mut self) -> &mut PinBench {
        &mut self.bench
    }

    fn play(&mut self, until_us: u64, sink: FrameSink) -> Result<()> {
        self.decoder.watch(&mut self.bench, until_us, sink, &mut |bench| self.flash.observe(bench))
    }
}
