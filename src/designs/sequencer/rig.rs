//! `ring` and `star` on a bench.

use super::logic::frame_buffer::FrameBuffer;
use super::protocol;
use super::settings::Sequencer;
use crate::board::clock::ClockRate;
use crate::led::chip::DOTSTAR_HZ;
use crate::sim::Rig;
use crate::sim::bench::PinBench;
use crate::sim::decode::strings::StringsDecoder;
use crate::sim::decode::uart::UartListener;
use crate::sim::stimulus::{Action, Event, HOLD_US};
use crate::sim::trace::FrameSink;
use anyhow::Result;

/// The slowest clock at which the blocks keep real time. One-wire pulses are then too coarse for
/// the datasheet, but still read as the right bits.
pub fn slowest_rate(design: &Sequencer) -> ClockRate {
    let cycles = FrameBuffer::slice_cycles(&design.strings);
    let hz = if design.strings.chip.is_clocked() { 2 * cycles.div_ceil(2) * DOTSTAR_HZ } else { cycles * 800_000 };
    ClockRate::exactly(hz as f64)
}

/// A sequencer on a bench, with LEDs on its outputs and a listener on its serial port.
pub struct SequencerRig {
    pub bench: PinBench,
    pub answers: UartListener,
    decoder: StringsDecoder,
    baud: u32,
}

impl SequencerRig {
    /// `strict` holds pulses to the chip's datasheet.
    pub fn new(design: &Sequencer, bench: PinBench, strict: bool) -> SequencerRig {
        let strings = &design.strings;
        let decoder =
            StringsDecoder::new(strings.chip.wire, strings.order, strings.count, strings.wired_leds(), strict);
        let baud = design.baud.unwrap_or(protocol::BAUD);
        SequencerRig { bench, answers: UartListener::new(baud), decoder, baud }
    }

    pub fn schedule(&mut self, event: &Event) {
        let at_ns = event.at_us * 1000;
        match &event.action {
            Action::Press(button) => self.bench.press(at_ns, button.port()),
            Action::Hold(button) => self.bench.hold(at_ns, button.port(), HOLD_US),
            Action::Upload(bytes) => {
                self.bench.send_serial(at_ns, self.bench.pins.pin("uart_rx"), self.baud.into(), bytes);
            }
        }
    }
}

impl Rig for SequencerRig {
    fn bench(&mut self) -> &mut PinBench {
        &mut self.bench
    }

    fn play(&mut self, until_us: u64, sink: FrameSink) -> Result<()> {
        let uart_tx = self.bench.pins.pin("uart_tx");
        self.decoder.watch(&mut self.bench, until_us, sink, &mut |bench| {
            self.answers.observe(bench.now_ns(), uart_tx.width == 0 || bench.is_high(uart_tx))
        })
    }

    fn notes(&self) -> Vec<String> {
        self.answers.received.chunks(2).map(|answer| format!("uart_tx answered {answer:02X?}")).collect()
    }
}
