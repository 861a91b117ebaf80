//! Plays a design on one of the engines, and decodes what its LEDs would show.

pub mod bench;
pub mod cube;
pub mod decode;
mod netlist;
pub mod panel;
pub mod parts;
pub mod rtl;
pub mod sequencer;
pub mod trace;
pub mod vcd;
pub mod verify;
pub mod verilator;
pub mod wand;

use crate::blocks::button::REARM_US;
use crate::board::clock::ClockRate;
use crate::designs::{Design, Hardware};
use crate::model::player::Button;
use crate::picture::scene::HEIGHT;
use crate::protocol;
use crate::toolchain::Progress;
use crate::toolchain::build::Built;
use anyhow::Result;
use bench::{Bench, Device, Wiring};
use parts::flash::Flash;
use parts::lis3dh::Force;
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
    /// top.bin, turned back into a netlist (needs the build tools, IceStorm and Verilator)
    Bitstream,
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

/// The events that the design notices: a press is not one while its button has yet to re-arm.
pub fn noticed(events: &[Event]) -> Vec<&Event> {
    let mut events: Vec<&Event> = events.iter().collect();
    events.sort_by_key(|event| event.at_us);
    let mut armed_us = [0; 2];
    events.retain(|event| match event.action {
        Action::Press(button) => {
            event.at_us >= std::mem::replace(&mut armed_us[button as usize], event.at_us + PRESS_US + REARM_US)
        }
        Action::Upload(_) => true,
    });
    events
}

#[derive(Clone, Default)]
pub struct Simulation<'a> {
    pub engine: Engine,
    pub end_us: u64,
    pub events: Vec<Event>,
    /// Swings a second, felt by the wand's sensor. Without this, or `tilt`, no sensor is plugged in.
    pub swing_hz: Option<f64>,
    pub trigger_hz: Option<f64>,
    pub tilt: Option<panel::Tilt>,
    pub link: cube::Link,
    pub vcd: Option<PathBuf>,
    /// What the bitstream engine runs. Without it, the design is built first.
    pub built: Option<&'a Built>,
}

pub fn button_port(button: Button) -> &'static str {
    match button {
        Button::Pattern => "button_pattern_n",
        Button::Brightness => "button_brightness_n",
    }
}

/// The strings in a design's pictures, and the LEDs on each. A panel's rows count as strings.
pub fn picture_size(design: &Design) -> (usize, usize) {
    match design {
        Design::Sequencer(design) => (design.strings.count, design.strings.wired_leds()),
        Design::Wand(design) => (1, design.leds),
        Design::Cube(design) => (design.strings, design.leds),
        Design::Panel(design) => (HEIGHT, design.width),
    }
}

impl Simulation<'_> {
    /// Plays it into `sink`. Gives notes on what was run, and on anything else that the design did.
    pub fn run(&self, hardware: &Hardware, sink: FrameSink, progress: Progress) -> Result<Vec<String>> {
        let (rate, wiring) = (self.rate(hardware), Wiring::new(&hardware.pinout));
        let mut flash = Flash::with_content(&hardware.flash_content()?.unwrap_or_default());
        let mut notes = Vec::new();
        let device: Box<dyn Device> = match self.engine {
            Engine::Model => return self.run_model(hardware, sink).map(|()| notes),
            Engine::Rtl => Box::new(rtl::RtlDevice::new(&hardware.design, &wiring, rate, true)),
            Engine::Verilog => Box::new(verilator::VerilatorDevice::emitted(&hardware.verilog()?, &wiring, progress)?),
            Engine::Bitstream => {
                let fresh = self.built.is_none().then(|| hardware.job()?.build_aside(progress)).transpose()?;
                let built = self.built.or(fresh.as_ref()).expect("one of the two is there");
                let (device, what) = netlist::device(hardware, built, &wiring, progress)?;
                notes.push(format!("ran {what}"));
                flash = Flash::new(built.image.clone());
                Box::new(device)
            }
        };
        let mut bench = Bench::new(device, wiring, rate.hz());
        bench.recorder = self.vcd.as_ref().map(|path| vcd::PinRecorder::create(path, &bench.wiring)).transpose()?;
        progress("simulating");
        let (mut bench, played) = self.run_pins(hardware, bench, flash, sink);
        // A waveform is wanted most when the decoders have found a fault in it.
        bench.finish()?;
        notes.extend(played?);
        Ok(notes)
    }

    fn run_pins(
        &self,
        hardware: &Hardware,
        mut bench: Bench,
        flash: Flash,
        sink: FrameSink,
    ) -> (Bench, Result<Vec<String>>) {
        let (rate, end_us) = (self.rate(hardware), self.end_us);
        let strict = rate == hardware.clock.rate();
        if !matches!(hardware.design, Design::Sequencer(_)) {
            self.events.iter().for_each(|event| bench.press(1000 * event.at_us, button_port(Button::Pattern)));
        }
        match &hardware.design {
            Design::Sequencer(design) => {
                let mut rig = sequencer::Rig::new(design, bench, strict);
                self.events.iter().for_each(|event| rig.schedule(event));
                let played = rig.play(end_us, sink);
                let answers = rig.answers.received.chunks(2).map(|answer| format!("uart_tx answered {answer:02X?}"));
                (rig.bench, played.map(|()| answers.collect()))
            }
            Design::Wand(design) => {
                let mut rig = wand::Rig::new(
                    design,
                    bench,
                    flash,
                    self.swing_hz.map(|hertz| wand::steady_swing(design.swing_axis, hertz)),
                );
                self.trigger_hz.into_iter().for_each(|hertz| rig.spin(hertz, end_us));
                let played = rig.play(end_us, sink);
                (rig.bench, played.map(|()| Vec::new()))
            }
            Design::Cube(design) => {
                let played = cube::play_pins(design, &mut bench, strict, self.link, end_us, sink);
                (bench, played.map(|()| Vec::new()))
            }
            Design::Panel(design) => {
                let force =
                    self.tilt.map(|tilt| panel::felt(design, tilt)).map(|felt| Box::new(move |_| felt) as Force);
                let mut rig = panel::Rig::new(design, bench, flash, force);
                if design.hosted {
                    rig.send_picture(design);
                }
                let played = rig.play(rate, end_us, sink);
                (rig.bench, played.map(Vec::from_iter))
            }
        }
    }

    /// The true clock, unless the `rtl` engine can get the same show from a slower one.
    fn rate(&self, hardware: &Hardware) -> ClockRate {
        let uploads = self.events.iter().any(|event| matches!(event.action, Action::Upload(_)));
        match &hardware.design {
            _ if self.engine != Engine::Rtl || self.vcd.is_some() => hardware.clock.rate(),
            Design::Sequencer(design) if !(uploads && design.baud > Some(protocol::BAUD)) => {
                sequencer::slowest_rate(design)
            }
            Design::Wand(design) => wand::slowest_rate(design, hardware.clock.rate()),
            _ => hardware.clock.rate(),
        }
    }

    fn run_model(&self, hardware: &Hardware, sink: FrameSink) -> Result<()> {
        let ((strings, leds), rate, end_us) = (picture_size(&hardware.design), hardware.clock.rate(), self.end_us);
        let mut recorder = self.vcd.as_ref().map(|path| vcd::ColorRecorder::create(path, strings, leds)).transpose()?;
        let both: FrameSink = &mut |time_us, picture| {
            recorder.as_mut().map_or(Ok(()), |recorder| recorder.record(time_us, picture))?;
            sink(time_us, picture)
        };
        let presses_us: Vec<u64> = noticed(&self.events).iter().map(|event| event.at_us).collect();
        match &hardware.design {
            Design::Sequencer(design) => sequencer::play_model(design, &self.events, end_us, both)?,
            Design::Wand(design) => wand::play_model(design, rate, &presses_us, end_us, both)?,
            Design::Cube(design) => cube::play_model(design, self.link, end_us, both)?,
            Design::Panel(design) => panel::play_model(design, rate, self.tilt, &presses_us, end_us, both)?,
        }
        recorder.map_or(Ok(()), |recorder| recorder.finish(end_us))
    }
}
