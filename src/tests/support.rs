//! What the tests share.

use crate::board::clock::ClockRate;
use crate::color::Rgb;
use crate::designs::sequencer::Sequencer;
use crate::designs::{Design, Hardware};
use crate::diagnostic::Source;
use crate::pattern;
use crate::project::settings::Settings;
use crate::project::{Overrides, Project};
use crate::sim::bench::{Bench, Device, Wiring};
use crate::sim::rtl::RtlDevice;
use crate::sim::sequencer::{Rig, play_model, slowest_rate};
use crate::sim::trace::{FrameSink, HELD_US, Recording};
use crate::sim::verilator::VerilatorDevice;
use crate::sim::{Action, Event};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use std::path::Path;

pub const MS: u64 = 1000;

pub fn random(seed: u64) -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(seed)
}

/// A seeded, quick property test.
pub fn cases(count: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    proptest::test_runner::Config { cases: count, rng_seed, failure_persistence: None, ..Default::default() }
}

pub fn project_in(folder: &Path, toml: &str) -> anyhow::Result<Project> {
    let settings = Settings::parse(Source { name: "test.toml".into(), text: toml.into() }, folder)?;
    Project::from_settings(settings, &Overrides::default())
}

/// `settings` are project file lines, separated by `;`.
pub fn hardware(design: &str, settings: &str) -> Hardware {
    project_in(Path::new("."), &format!("design = '{design}'\n{}", settings.replace(';', "\n"))).unwrap().hardware
}

pub fn sequencer_mut(hardware: &mut Hardware) -> &mut Sequencer {
    match &mut hardware.design {
        Design::Sequencer(design) => design,
        _ => panic!("not a sequencer"),
    }
}

pub fn words(glow: &str) -> Vec<u32> {
    pattern::parse("test.glow", glow.as_bytes(), None).unwrap_or_else(|report| panic!("{report}")).finished()
}

/// A sequencer with these sets, written in the pattern language.
pub fn playing(design: &str, settings: &str, sets: &[&str]) -> Hardware {
    let mut hardware = hardware(design, settings);
    let design = sequencer_mut(&mut hardware);
    for (set, glow) in design.sets.iter_mut().zip(sets) {
        *set = pattern::parse("test.glow", glow.as_bytes(), Some(&design.strings)).unwrap().finished();
    }
    hardware
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum On {
    Rust,
    Verilog,
    /// Both, with every output compared in every cycle.
    Lockstep,
}

struct Lockstep(RtlDevice, VerilatorDevice, u64, u64);

impl Device for Lockstep {
    fn run(&mut self, inputs: u64, cycles: u64) -> (u64, u64) {
        let Lockstep(rust, verilog, cycle, outputs) = self;
        let before = *outputs;
        for done in 0..=cycles {
            let step = done.min(1);
            let (in_rust, in_verilog) = (rust.run(inputs, step), verilog.run(inputs, step));
            *cycle += step;
            assert_eq!(in_rust, in_verilog, "Rust and Verilog differ in cycle {cycle}");
            *outputs = in_rust.1;
            if *outputs != before {
                return (done, *outputs);
            }
        }
        (cycles, *outputs)
    }
}

pub fn bench(hardware: &Hardware, rate: ClockRate, on: On) -> Bench {
    let wiring = Wiring::new(&hardware.pinout);
    let rust = || RtlDevice::new(&hardware.design, &wiring, rate, on == On::Rust);
    let verilog = || VerilatorDevice::emitted(&hardware.verilog_at(rate).unwrap(), &wiring, &|_| {}).unwrap();
    let device: Box<dyn Device> = match on {
        On::Rust => Box::new(rust()),
        On::Verilog => Box::new(verilog()),
        On::Lockstep => Box::new(Lockstep(rust(), verilog(), 0, 0)),
    };
    Bench::new(device, wiring, rate.hz())
}

/// A sequencer on its slowest clock.
pub fn rig(hardware: &Hardware, on: On) -> Rig {
    let design = hardware.design.sequencer().unwrap();
    Rig::new(design, bench(hardware, slowest_rate(design), on), false)
}

/// A sequencer on its true clock, held to its chip's datasheet.
pub fn exact_rig(hardware: &Hardware, on: On) -> Rig {
    Rig::new(hardware.design.sequencer().unwrap(), bench(hardware, hardware.clock.rate(), on), true)
}

/// Every frame from now to `until_us`, whether it changes the picture or not.
pub fn frames(rig: &mut Rig, until_us: u64) -> Vec<(u64, Vec<Rgb>)> {
    collect(|sink| rig.play(until_us, sink))
}

pub fn collect(play: impl FnOnce(FrameSink) -> anyhow::Result<()>) -> Vec<(u64, Vec<Rgb>)> {
    let mut frames = Vec::new();
    play(&mut |time_us, picture| {
        frames.push((time_us, picture.to_vec()));
        Ok(())
    })
    .unwrap();
    frames
}

/// Each colour that LED 0 is given from now to `until_us`, without repeats.
pub fn first_led(rig: &mut Rig, until_us: u64) -> Vec<String> {
    let mut colors: Vec<String> = frames(rig, until_us).iter().map(|(_, picture)| picture[0].to_string()).collect();
    colors.dedup();
    colors
}

pub fn modelled(hardware: &Hardware, events: &[Event], end_us: u64) -> Recording {
    Recording::of(end_us, |sink| play_model(hardware.design.sequencer().unwrap(), events, end_us, sink)).unwrap()
}

/// Checks that the pins show what the model shows, and gives the number of pictures.
pub fn agrees_with_model(hardware: &Hardware, mut rig: Rig, events: &[Event], end_us: u64, slack_us: u64) -> usize {
    events.iter().for_each(|event| rig.schedule(event));
    let shown = Recording::of(end_us, |sink| rig.play(end_us, sink)).unwrap();
    let difference = shown.difference(&modelled(hardware, events, end_us), |time_us| slack_us + time_us / 250, HELD_US);
    assert_eq!(
        difference,
        None,
        "{:08X?}",
        hardware.design.sequencer().map(|design| (&design.sets[0], design.strings))
    );
    shown.pictures.len()
}

pub fn at(at_us: u64, action: Action) -> Event {
    Event { at_us, action }
}
