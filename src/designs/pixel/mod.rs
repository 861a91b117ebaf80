//! `pixel`: a processor that computes every LED of every frame, and the compiler of its effects.

mod compiler;
mod content;
mod effects;
mod isa;
mod language;
mod lights;
mod listing;
mod logic;
mod map;
mod map_file;
mod model;
mod preview;
mod profile;
mod rig;
mod settings;
#[cfg(test)]
mod tests;

use crate::board::clock::ClockRate;
use crate::board::ports::{FLASH, Pinout, Port};
use crate::board::{BoardSpec, Constraints};
use crate::designs::{Design, Family, Fit, Language, Plan, Program};
use crate::led::power::Power;
use crate::preview::{Preview, View};
use crate::settings::Settings;
use crate::settings::keys::Key;
use crate::settings::value::{Entry, Value};
use crate::sim::Rig;
use crate::sim::bench::PinBench;
use crate::sim::core::Core;
use crate::sim::parts::flash::FlashModel;
use crate::sim::stimulus::{Flags, Stimulus};
use crate::sim::trace::FrameSink;
use anyhow::Result;
use logic::core::PixelCore;
use settings::Pixel;
use std::path::Path;

/// The longest that a show takes to load.
const LOADING_US: u64 = 70_000;

#[derive(Debug)]
pub struct PixelFamily;

impl Family for PixelFamily {
    fn name(&self) -> &'static str {
        "pixel"
    }

    fn summary(&self) -> &'static str {
        "Effects in Pixelblaze's language, computed for up to 4,096 LEDs on 16 strings"
    }

    fn own_keys(&self) -> Vec<Key> {
        settings::KEYS.to_vec()
    }

    fn runs_on(&self, board: &BoardSpec) -> bool {
        board.ultra_plus
    }

    fn constraints(&self) -> Constraints {
        [include_str!("upduino.pcf"), "", ""]
    }

    fn read(&self, settings: &mut Settings, board: &BoardSpec, rate: ClockRate) -> Box<dyn Design> {
        Box::new(Pixel::read(settings, board, rate))
    }

    fn fit(&self, file: &Path) -> Fit {
        if effects::is_effect_file(file) { Fit::Certain } else { Fit::None }
    }

    fn first_show(&self) -> Option<(&'static str, String)> {
        Some(("show.js", effects::FIRST.to_owned()))
    }

    fn listing(&self, files: Vec<String>) -> (&'static str, Value) {
        let show =
            |file: String| Entry::flag(Value::Table(vec![("effect".to_owned(), Entry::flag(Value::Text(file)))]));
        ("show", Value::List(files.into_iter().map(show).collect()))
    }

    #[cfg(test)]
    fn samples(&self) -> &'static [&'static str] {
        &["leds = 24; show = [{ effect = 'fire' }, { effect = 'plasma' }]"]
    }
}

impl Design for Pixel {
    fn settings(&self) -> Vec<(&'static str, String)> {
        vec![("chip", self.lights.chip.name.to_owned()), ("strings", self.lights.lengths.len().to_string())]
    }

    fn ports(&self) -> Vec<Port> {
        let mut ports = vec![Port::output("led").wide(self.lights.lengths.len())];
        ports.extend(self.lights.chip.is_clocked().then_some(Port::output("led_clock")));
        ports.extend(
            [Port::output("buffer_off"), Port::pulled_up("button_pattern_n"), Port::pulled_up("button_brightness_n")]
                .map(Port::optional),
        );
        [&ports[..], &FLASH].concat()
    }

    fn read_content(&mut self, settings: &mut Settings, _: &BoardSpec) -> Result<Vec<Program>> {
        self.read_shows(settings)
    }

    fn power(&self) -> Power {
        self.lights.chip.power()
    }

    fn peak_ma(&self) -> u64 {
        self.shows.iter().map(|show| profile::Profile::of(self, show).peak_ma).fold(0, u64::max)
    }

    fn core(&self, rate: ClockRate) -> Box<dyn Core> {
        Box::new(PixelCore::new(&self.lights, rate))
    }

    fn flash_content(&self, _: &BoardSpec) -> Result<Option<Vec<u8>>> {
        let shows: Vec<&compiler::Executable> = self.shows.iter().map(|show| &show.executable).collect();
        Ok(Some(content::pack(&self.lights, self.rate, &shows)))
    }

    fn content_name(&self) -> &'static str {
        "content.bin"
    }

    /// A shorter string is filled up with black.
    fn picture_size(&self) -> (usize, usize) {
        (self.lights.lengths.len(), self.lights.longest())
    }

    fn play_model(&self, _: ClockRate, stimulus: &Stimulus, sink: FrameSink) -> Result<()> {
        model::play(self, stimulus, sink)
    }

    fn rig(&self, bench: PinBench, flash: FlashModel, _: &Stimulus, strict: bool) -> Box<dyn Rig> {
        Box::new(rig::PixelRig::new(&self.lights, bench, flash, strict))
    }

    fn verify_plan(&self, _: &Pinout) -> Plan {
        let refresh_us = content::Pace::new(&self.lights, self.rate).refresh_cycles as f64 * 1e6 / self.rate.hz();
        Plan {
            shows: self.shows.len(),
            lead_us: LOADING_US + 3 * refresh_us as u64,
            flags: Flags::default(),
            every_picture: true,
        }
    }

    fn preview(&self, _: ClockRate, view: &View) -> Preview {
        Preview::Live(Box::new(preview::LivePixel::new(self, view)))
    }

    fn language(&self) -> Option<&dyn Language> {
        Some(self)
    }
}
