//! The designs. Each is a folder behind the traits [`Family`] and [`Design`], and a line in [`FAMILIES`].

mod abilities;
mod design;
mod family;
mod hardware;
mod programs;

mod cube;
mod panel;
mod pixel;
mod selftest;
mod sequencer;
mod wand;

pub use abilities::{
    Abilities, Animation, Command, Commander, ControlValues, Controls, Feed, Firing, FlashContent, Language, Program,
    SimFlags, SlowClock, Status, Streaming, StringWiring, Upload, Uploader,
};
pub use design::{Design, Plan};
pub use family::{Family, FamilyInfo};
pub use hardware::Hardware;
pub use programs::{BuiltIn, Fit, Kit, Playlists, Preset, Programs};

/// The one list that commands, tests, the benchmark and the proofs go by.
#[rustfmt::skip]
pub const FAMILIES: &[&dyn Family] = &[
    &sequencer::RING,
    &sequencer::STAR,
    &wand::WandFamily,
    &cube::CubeFamily,
    &panel::PanelFamily,
    &pixel::PixelFamily,
    &selftest::SelfTestFamily,
];

/// Finds a family, whatever the letter case.
pub fn named(name: &str) -> Option<&'static dyn Family> {
    FAMILIES.iter().copied().find(|family| family.name().eq_ignore_ascii_case(name))
}

pub fn names() -> Vec<&'static str> {
    FAMILIES.iter().map(|family| family.name()).collect()
}
