//! `pixel`: a processor that computes every LED of every frame, and the compiler of its effects.

mod clip;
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
mod panel;
mod playlist;
mod preview;
mod profile;
mod protocol;
mod rig;
mod settings;
mod show;
mod shows;
#[cfg(test)]
mod tests;
mod upload;

use crate::board::clock::ClockRate;
use crate::board::ports::{FLASH, Pinout, Port, UART_RX};
use crate::board::{BoardSpec, Constraints};
use crate::designs::{Animation, BuiltIn, Design, Family, Feed, Fit, Kit, Language, Plan, Program};
use crate::led::power::Power;
use crate::preview::{Control, Preview, View};
use crate::settings::Settings;
use crate::settings::keys::Key;
use crate::settings::value::{Content, Value};
use crate::sim::Rig;
use crate::sim::bench::PinBench;
use crate::sim::core::Core;
use crate::sim::parts::flash::FlashModel;
use crate::sim::stimulus::{Flags, Stimulus};
use crate::sim::trace::FrameSink;
use anyhow::Result;
use lights::Output;
use logic::core::PixelCore;
use settings::{PANEL_CHIP, Pixel};
use std::path::Path;

/// What the loader takes to clear the memory, with some to spare, and to read a byte. A show takes less for its map.
const CLEARING_US: u64 = 5000;
const BYTE_US: u64 = 1;
/// The built-in effects are too many to play on a netlist, and one shows of the logic what another does.
const VERIFIED_BUILT_INS: usize = 3;
/// `peak_ma` plays all the shows for no more than this together.
const WATCHED_US: u64 = 20_000_000;

#[derive(Debug)]
pub struct PixelFamily;

impl Family for PixelFamily {
    fn name(&self) -> &'static str {
        "pixel"
    }

    fn summary(&self) -> &'static str {
        "Effects, pictures, text and xLights sequences, on up to 4,096 LEDs in strings or a HUB75 panel"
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
        let is_built_in = !file.exists() && effects::names().any(|name| file == Path::new(name));
        if effects::is_effect_file(file) || is_built_in { Fit::Certain } else { Fit::None }
    }

    fn first_show(&self) -> Option<(&'static str, String)> {
        Some(("show.js", effects::FIRST.to_owned()))
    }

    fn listing(&self, files: Vec<String>) -> (&'static str, Value) {
        ("show", Value::shows(files.into_iter().map(|file| (Content::Effect, file))))
    }

    fn built_ins(&self) -> Vec<BuiltIn> {
        effects::BUILT_IN.iter().map(|&(name, text)| BuiltIn { name, file: format!("{name}.js"), text }).collect()
    }

    fn showcase(&self) -> &'static [(&'static str, &'static str)] {
        &[("leds", "256"), ("width", "16"), ("fps", "20"), ("dither", "false"), ("current_limit_ma", "0")]
    }

    fn kits(&self) -> &'static [Kit] {
        settings::KITS
    }

    fn reference(&self) -> &'static str {
        include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/effects.md"))
    }

    fn editable(&self, file: &Path) -> Result<(String, &'static str)> {
        Ok((effects::read(file)?.text, "js"))
    }

    fn controls(&self, text: &str) -> Vec<Control> {
        compiler::controls(text)
    }

    fn palettes(&self) -> Vec<(&'static str, &'static str)> {
        compiler::palettes().collect()
    }

    fn takes_streams(&self) -> bool {
        true
    }

    #[cfg(test)]
    fn samples(&self) -> &'static [&'static str] {
        &[
            "leds = 24; show = [{ effect = 'fire' }, { effect = 'plasma' }]",
            "chip = 'hub75'; height = 16; show = { text = 'Hi' }",
        ]
    }
}

impl Design for Pixel {
    fn settings(&self) -> Vec<(&'static str, String)> {
        let own = match self.lights.output {
            Output::Strings(chip) => {
                vec![("chip", chip.name.to_owned()), ("strings", self.lights.lengths.len().to_string())]
            }
            Output::Panel(panel) => vec![
                ("chip", PANEL_CHIP.to_owned()),
                ("width", panel.width.to_string()),
                ("height", panel.height.to_string()),
                ("tiles", format!("[{}, {}]", panel.tiles.0, panel.tiles.1)),
                ("scan", panel.scan.to_string()),
                ("fm6126a", panel.fm6126a.to_string()),
                ("shortest_pulse_ns", panel.shortest_pulse_ns.to_string()),
            ],
        };
        [own, vec![("baud", self.baud.to_string())]].concat()
    }

    fn ports(&self) -> Vec<Port> {
        let outputs = match self.lights.output {
            Output::Strings(chip) => {
                let clock = chip.is_clocked().then_some(Port::output("led_clock"));
                [Port::output("led").wide(self.lights.lengths.len())].into_iter().chain(clock).collect()
            }
            Output::Panel(panel) => Port::hub75(panel.scan).to_vec(),
        };
        let optional = [
            Port::output("buffer_off"),
            Port::pulled_up("button_pattern_n"),
            Port::pulled_up("button_brightness_n"),
            UART_RX,
            Port::output("uart_tx"),
        ];
        [&outputs[..], &optional.map(Port::optional), &FLASH].concat()
    }

    fn constraints(&self) -> Option<Constraints> {
        self.lights.panel().map(|_| [include_str!("upduino-hub75.pcf"), "", ""])
    }

    fn fit_to(&mut self, pinout: &Pinout) {
        self.can_answer = pinout.has("uart_tx");
    }

    fn read_content(&mut self, settings: &mut Settings, board: &BoardSpec) -> Result<Vec<Program>> {
        self.read_shows(settings, board.flash_bytes)
    }

    fn power(&self) -> Power {
        self.lights.power()
    }

    fn peak_ma(&self) -> u64 {
        let each_us = profile::WATCHED_US.min(WATCHED_US / self.shows.len().max(1) as u64);
        self.shows.iter().map(|show| profile::Profile::of(self, show, each_us).peak_ma).fold(0, u64::max)
    }

    fn core(&self, rate: ClockRate) -> Box<dyn Core> {
        Box::new(PixelCore::new(&self.lights, self.baud, rate))
    }

    fn flash_content(&self, _: &BoardSpec) -> Result<Option<Vec<u8>>> {
        Ok(Some(content::pack(&self.lights, self.rate, &self.data, &self.records())))
    }

    fn content_name(&self) -> &'static str {
        "content.bin"
    }

    /// A shorter string is filled up with black. A panel's rows count as strings.
    fn picture_size(&self) -> (usize, usize) {
        (self.lights.lengths.len(), self.lights.longest())
    }

    fn play_model(&self, _: ClockRate, stimulus: &Stimulus, sink: FrameSink) -> Result<()> {
        model::play(self, stimulus, sink)
    }

    fn rig(&self, bench: PinBench, flash: FlashModel, stimulus: &Stimulus, strict: bool) -> Box<dyn Rig> {
        Box::new(rig::PixelRig::new(self, bench, flash, stimulus, strict))
    }

    fn verify_plan(&self, _: &Pinout) -> Plan {
        let refresh_us = content::Pace::new(&self.lights, self.rate).refresh_cycles as f64 * 1e6 / self.rate.hz();
        let largest =
            self.records().iter().map(content::Record::byte_count).fold(0, usize::max) + self.lights.map.bytes().len();
        Plan {
            shows: if self.playlist.is_built_in { VERIFIED_BUILT_INS } else { self.shows.len() },
            lead_us: CLEARING_US + BYTE_US * largest as u64 + 3 * refresh_us as u64,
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

    fn feed(&self) -> Option<Feed> {
        let (count, resolution) = (self.lights.count(), self.lights.map.resolution);
        let size = if resolution.0 * resolution.1 == count { resolution } else { (count, 1) };
        Some(Feed { baud: self.baud, idle_seconds: self.lights.idle_seconds, size })
    }

    fn read_animation(&mut self, _: &mut Settings) -> Result<Animation> {
        self.animation()
    }
}
