//! What the tests share.

pub use super::devices::*;
pub use crate::sim::Rig;

use crate::blocks::spi::SpiWires;
use crate::board::clock::ClockRate;
use crate::designs::{Design, FAMILIES, Hardware};
use crate::led::color::Rgb;
use crate::led::shown::Shown;
use crate::project::Project;
use crate::settings::Settings;
use crate::sim::parts::spi::{SpiChip, SpiTarget};
use crate::sim::stimulus::{Action, Event};
use crate::sim::trace::FrameSink;
use crate::support::diagnostic::Source;
use crate::toolchain::job::BuildReport;
use proptest::prelude::{Strategy, any, prop, prop_oneof};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use std::any::Any;
use std::path::Path;
use std::time::Duration;

pub const MS: u64 = 1000;
/// Where the content begins on the default board.
pub const ADDRESS: usize = crate::board::UPDUINO.flash.content_start;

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
    Project::from_settings(settings)
}

/// `settings` are project file lines, separated by `;`.
pub fn hardware(design: &str, settings: &str) -> Hardware {
    project_in(Path::new("."), &format!("design = '{design}'\n{}", settings.replace(';', "\n"))).unwrap().hardware
}

/// Each frame, to the nearest byte.
pub fn collect(play: impl FnOnce(FrameSink) -> anyhow::Result<()>) -> Vec<(u64, Vec<Rgb>)> {
    let in_bytes = |picture: Vec<Shown>| picture.into_iter().map(Shown::rgb).collect();
    collect_exactly(play).into_iter().map(|(time_us, picture)| (time_us, in_bytes(picture))).collect()
}

pub fn collect_exactly(play: impl FnOnce(FrameSink) -> anyhow::Result<()>) -> Vec<(u64, Vec<Shown>)> {
    let mut frames = Vec::new();
    play(&mut |time_us, picture| {
        frames.push((time_us, picture.to_vec()));
        Ok(())
    })
    .unwrap();
    frames
}

pub fn at(at_us: u64, action: Action) -> Event {
    Event { at_us, action }
}

pub fn design<T: Design>(hardware: &Hardware) -> &T {
    (hardware.design.as_ref() as &dyn Any).downcast_ref().expect("it is another design")
}

pub fn design_mut<T: Design>(hardware: &mut Hardware) -> &mut T {
    (hardware.design.as_mut() as &mut dyn Any).downcast_mut().expect("it is another design")
}

/// Each design with each of its sample settings, and a name for it.
pub fn samples() -> impl Iterator<Item = (String, Hardware)> {
    FAMILIES.iter().flat_map(|family| {
        family
            .samples()
            .iter()
            .map(|settings| (format!("{} {settings}", family.name()), hardware(family.name(), settings)))
    })
}

/// The pins of some hardware, by the names on its board's header: `clock 20; led 6 9 11`.
pub fn pins(hardware: &Hardware) -> String {
    let port = |(port, pads): &(crate::board::ports::Port, Vec<String>)| {
        let names: Vec<String> = pads.iter().map(|pad| hardware.platform.board.pin_name(pad)).collect();
        format!("{} {}", port.name, names.join(" "))
    };
    hardware.platform.pinout.0.iter().map(port).collect::<Vec<_>>().join("; ")
}

pub fn mhz(megahertz: f64) -> ClockRate {
    ClockRate::exactly(megahertz * 1e6)
}

pub fn us(microseconds: u64) -> Duration {
    Duration::from_micros(microseconds)
}

/// A block on a [`Bench`](crate::bench::Bench), at 24 MHz unless another rate is given.
macro_rules! on_bench {
    ($block:expr) => {
        on_bench!($block, mhz(24.0))
    };
    ($block:expr, $rate:expr) => {
        crate::bench::Bench::new($block, $rate, |block| &mut block.clock).unwrap()
    };
}
pub(crate) use on_bench;

/// Fuzzer input: mostly random runs of the `|`-separated tokens, which get further into a parser than random bytes do.
pub fn token_soup(parts: &'static str) -> impl Strategy<Value = Vec<u8>> {
    let part = prop::sample::select(parts.split('|').collect::<Vec<_>>());
    let text = prop::collection::vec(part, 0..40).prop_map(|parts| parts.concat().into_bytes());
    prop_oneof![4 => text, 1 => prop::collection::vec(any::<u8>(), 0..300)]
}

pub fn built(design: &str, settings: &str) -> BuildReport {
    let out = tempfile::tempdir().unwrap();
    let report = hardware(design, settings).job().unwrap().build(out.path(), &|_| {}).unwrap().report;
    assert!(out.path().join("top.bin").exists() && out.path().join("logs/nextpnr-ice40.log").exists());
    assert_eq!(report.dsps > 0, design == "pixel");
    report
}

/// Connects a chip's model to a block's SPI wires, for one cycle.
pub fn answer(chip: &mut SpiTarget<impl SpiChip>, now: Duration, wires: &mut SpiWires) {
    wires.miso.next =
        chip.exchange(now.as_nanos() as u64, wires.sck.val(), wires.mosi.val(), wires.cs_n.val()).unwrap();
}
