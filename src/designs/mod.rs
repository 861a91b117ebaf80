//! The designs. Each is a folder behind the traits [`Family`] and [`Design`], and a line in [`FAMILIES`].

mod abilities;
mod commander;
mod design;
mod family;
mod hardware;
mod link;
mod programs;

mod cube;
mod panel;
mod pixel;
mod selftest;
mod sequencer;
mod wand;

pub use abilities::{
    Abilities, Animation, ControlValues, Controls, Feed, FlashContent, Language, Program, SimFlags, SlowClock,
    Streaming, StringWiring, Upload, Uploader,
};
pub use commander::{Command, Commander, ControlState, Firing, ShowState, Status};
pub use design::{Design, Plan};
pub use family::{Family, FamilyInfo};
pub use hardware::Hardware;
pub use link::Link;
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
