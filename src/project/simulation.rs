//! Plays a design on one of the engines, and decodes what its LEDs would show.

use crate::board::clock::ClockRate;
use crate::designs::Hardware;
use crate::sim::bench::{Device, PinBench};
use crate::sim::parts::flash::FlashModel;
use crate::sim::pin_map::PinMap;
use crate::sim::rtl::RtlDevice;
use crate::sim::stimulus::{Flag, Stimulus};
use crate::sim::trace::FrameSink;
use crate::sim::vcd::{ColorRecorder, PinRecorder};
use crate::sim::verilator::VerilatorDevice;
use crate::sim::{Engine, Rig, netlist};
use crate::support::diagnostic::WrongUsage;
use crate::toolchain::Progress;
use anyhow::{Result, ensure};
use std::path::PathBuf;

#[derive(Clone, Default)]
pub struct Simulation<'a> {
    pub engine: Engine,
    pub stimulus: Stimulus,
    pub vcd: Option<PathBuf>,
    /// The flash that the bitstream engine boots from. Without it, the design is built first.
    pub image: Option<&'a [u8]>,
}

pub fn press_buttons(bench: &mut PinBench, stimulus: &Stimulus) {
    for event in &stimulus.events {
        if let Some((button, lasts_us)) = event.action.contact() {
            bench.hold(1000 * event.at_us, button.port(), lasts_us);
        }
    }
}

/// Wires a design up on a bench, with all of a stimulus still to come.
pub fn rig(hardware: &Hardware, mut bench: PinBench, flash: FlashModel, stimulus: &Stimulus) -> Box<dyn Rig> {
    press_buttons(&mut bench, stimulus);
    let strict = bench.rate == hardware.rate();
    hardware.design.rig(bench, flash, stimulus, strict)
}

/// Refuses a flag that the design would not notice.
pub fn check_noticed(hardware: &Hardware, flag: &Flag) -> Result<()> {
    let is_own = hardware.family.info().flags.iter().any(|own| own.name == flag.name);
    let is_noticed = is_own && hardware.design.abilities().sim_flags.is_some_and(|design| design.notices(flag));
    ensure!(is_noticed, WrongUsage(format!("--{} is for {}", flag.name, flag.meant_for)));
    Ok(())
}

impl Simulation<'_> {
    /// Refuses flags that the design, or the engine, would not notice.
    pub fn check(&self, hardware: &Hardware) -> Result<()> {
        self.stimulus.flags.0.iter().try_for_each(|(flag, _)| check_noticed(hardware, flag))?;
        let Some(design) = hardware.design.abilities().sim_flags else { return Ok(()) };
        design.check_flags(&self.stimulus.flags, self.engine, &hardware.platform.pinout)
    }

    /// Plays it into `sink`. Gives notes on what was run, and on anything else that the design did.
    pub fn run(&self, hardware: &Hardware, sink: FrameSink, progress: Progress) -> Result<Vec<String>> {
        let (design, rate, pins) = (&hardware.design, self.rate(hardware), PinMap::new(&hardware.platform.pinout));
        let mut flash = hardware.flash_model()?;
        let mut notes = Vec::new();
        let built;
        let image = match (self.engine, self.image) {
            (Engine::Model, _) => return self.run_model(hardware, sink).map(|()| notes),
            (Engine::Bitstream, None) => {
                built = hardware.job()?.build_in_temp(progress)?;
                &built.image
            }
            (_, image) => image.unwrap_or_default(),
        };
        if self.engine == Engine::Bitstream {
            notes.push("ran top.bin, unpacked to a netlist".to_owned());
            flash = FlashModel::new(image.to_vec());
        }
        let power_up = || -> Result<Box<dyn Device>> {
            Ok(match self.engine {
                Engine::Verilog => Box::new(VerilatorDevice::emitted(&hardware.verilog()?, &pins, progress)?),
                Engine::Bitstream => Box::new(netlist::device(&hardware.platform, image, &pins, progress)?),
                _ => Box::new(RtlDevice::new(design.core(rate), &design.ports(), &pins, rate, true)),
            })
        };
        let mut bench = PinBench::new(power_up()?, pins.clone(), rate);
        bench.recorder = self.vcd.as_ref().map(|path| PinRecorder::create(path, &bench.pins)).transpose()?;
        progress("simulating");
        let mut rig = rig(hardware, bench, flash, &self.stimulus);
        let mut cuts_us =
            self.stimulus.surroundings.power_cuts_us.iter().filter(|&&cut_us| cut_us < self.stimulus.end_us);
        let played = cuts_us.try_for_each(|&cut_us| {
            rig.play(cut_us, sink)?;
            rig.bench().restart(power_up()?);
            rig.cut_power(sink)
        });
        let played = played.and_then(|()| rig.play(self.stimulus.end_us, sink));
        // The waveform is finished before any error is passed on, since it is what shows the fault.
        rig.bench().finish()?;
        played?;
        notes.extend(rig.notes());
        Ok(notes)
    }

    /// The true clock, unless the `rtl` engine can get the same show from a slower one.
    fn rate(&self, hardware: &Hardware) -> ClockRate {
        let may_slow = self.engine == Engine::Rtl && self.vcd.is_none();
        match hardware.design.abilities().slow_clock {
            Some(design) if may_slow => design.slowest_rate(hardware.rate(), &self.stimulus),
            _ => hardware.rate(),
        }
    }

    fn run_model(&self, hardware: &Hardware, sink: FrameSink) -> Result<()> {
        let (strings, leds) = hardware.design.picture_size();
        let coding = hardware.design.coding();
        let mut recorder =
            self.vcd.as_ref().map(|path| ColorRecorder::create(path, strings, leds, coding)).transpose()?;
        hardware.design.play_model(hardware.rate(), &self.stimulus, &mut |time_us, picture| {
            recorder.as_mut().map_or(Ok(()), |recorder| recorder.record(time_us, picture))?;
            sink(time_us, picture)
        })?;
        recorder.map_or(Ok(()), |recorder| recorder.finish(self.stimulus.end_us))
    }
}
