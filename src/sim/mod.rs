//! Plays a design on one of the engines, and decodes what its LEDs would show.

pub mod bench;
pub mod decode;
pub mod rtl;
pub mod sequencer;
pub mod trace;
pub mod vcd;
pub mod verilator;

use crate::board::clock::ClockRate;
use crate::designs::{Design, Hardware};
use crate::model::player::Button;
use crate::protocol;
use crate::toolchain::Progress;
use anyhow::Result;
use bench::{Bench, Device, Wiring};
use std::path::PathBuf;
use trace::FrameSink;

/// How long a simulated finger stays on a button.
pub const PRESS_US: u64 = 20_000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Engine {
    /// A plain Rust model of the design
    #[default]
    Model,
    /// The rust-hdl blocks, in Rust
    Rtl,
    /// The emitted Verilog at its real clock (needs Verilator)
    Verilog,
}

#[derive(Clone, Debug)]
pub enum Action {
    Press(Button),
    /// The whole set, up to and including its Finish.
    Upload(Vec<u32>),
}

#[derive(Clone, Debug)]
pub struct Event {
    pub at_us: u64,
    pub action: Action,
}

#[derive(Clone, Debug, Default)]
pub struct Simulation {
    pub engine: Engine,
    pub end_us: u64,
    pub events: Vec<Event>,
    pub vcd: Option<PathBuf>,
}

pub fn button_port(button: Button) -> &'static str {
    match button {
        Button::Pattern => "button_pattern_n",
        Button::Brightness => "button_brightness_n",
    }
}

/// The strings in a design's pictures, and the LEDs on each.
pub fn picture_size(design: &Design) -> (usize, usize) {
    match design {
        Design::Sequencer(design) => (design.strings.count, design.strings.wired_leds()),
    }
}

impl Simulation {
    /// Plays it into `sink`. Gives notes on anything else that the design did.
    pub fn run(&self, hardware: &Hardware, sink: FrameSink, progress: Progress) -> Result<Vec<String>> {
        if self.engine == Engine::Model {
            return self.run_model(&hardware.design, sink).map(|()| Vec::new());
        }
        let rate = self.rate(hardware);
        let wiring = Wiring::new(&hardware.pinout);
        let device: Box<dyn Device> = match self.engine {
            Engine::Model | Engine::Rtl => Box::new(rtl::RtlDevice::new(&hardware.design, &wiring, rate, true)),
            Engine::Verilog => Box::new(verilator::VerilatorDevice::emitted(&hardware.verilog()?, &wiring, progress)?),
        };
        let mut bench = Bench::new(device, wiring, rate.hz());
        bench.recorder = self.vcd.as_ref().map(|path| vcd::PinRecorder::create(path, &bench.wiring)).transpose()?;
        progress("simulating");
        let Design::Sequencer(design) = &hardware.design;
        let mut rig = sequencer::Rig::new(design, bench, rate == hardware.clock.rate());
        self.events.iter().for_each(|event| rig.schedule(event));
        let played = rig.play(self.end_us, sink);
        // A waveform is wanted most when the decoders have found a fault in it.
        rig.bench.finish().and(played)?;
        Ok(rig.answers.received.chunks(2).map(|answer| format!("uart_tx answered {answer:02X?}")).collect())
    }

    /// The true clock, unless the `rtl` engine can get the same show from a slower one.
    fn rate(&self, hardware: &Hardware) -> ClockRate {
        let uploads = self.events.iter().any(|event| matches!(event.action, Action::Upload(_)));
        match &hardware.design {
            Design::Sequencer(design)
                if self.engine == Engine::Rtl
                    && self.vcd.is_none()
                    && !(uploads && design.baud > Some(protocol::BAUD)) =>
            {
                sequencer::slowest_rate(design)
            }
            _ => hardware.clock.rate(),
        }
    }

    fn run_model(&self, design: &Design, sink: FrameSink) -> Result<()> {
        let (strings, leds) = picture_size(design);
        let mut recorder = self.vcd.as_ref().map(|path| vcd::ColorRecorder::create(path, strings, leds)).transpose()?;
        let both: FrameSink = &mut |time_us, picture| {
            recorder.as_mut().map_or(Ok(()), |recorder| recorder.record(time_us, picture))?;
            sink(time_us, picture)
        };
        match design {
            Design::Sequencer(design) => sequencer::play_model(design, &self.events, self.end_us, both)?,
        }
        recorder.map_or(Ok(()), |recorder| recorder.finish(self.end_us))
    }
}
