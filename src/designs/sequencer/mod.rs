//! `ring` and `star`: one pattern sequencer, told apart by its [`Strings`](strings::Strings).

mod check;
mod isa;
mod language;
mod logic;
mod model;
mod pattern;
mod preview;
mod protocol;
mod rig;
mod settings;
mod strings;
#[cfg(test)]
mod tests;
mod upload;

use crate::board::BoardSpec;
use crate::board::clock::ClockRate;
use crate::board::ports::{Pinout, Port, UART_RX};
use crate::designs::{Abilities, BuiltIn, Design, Family, FamilyInfo, Fit, Plan, Preset, Program, Programs, SlowClock};
use crate::led::power::Power;
use crate::preview::{Preview, View};
use crate::settings::Settings;
use crate::settings::keys::Key;
use crate::sim::Rig;
use crate::sim::bench::PinBench;
use crate::sim::core::Core;
use crate::sim::parts::flash::FlashModel;
use crate::sim::stimulus::{Action, Flags, Stimulus};
use crate::sim::trace::FrameSink;
use crate::support::overlay::Overlay;
use anyhow::Result;
use logic::core::SequencerCore;
use pattern::{gallery, glow};
use preview::LiveSequencer;
use rig::SequencerRig;
use settings::Sequencer;
use std::path::Path;
use strings::Shape;

const FIRST_SHOW: &str = include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/patterns/first.glow"));

#[derive(Debug)]
pub struct SequencerFamily(Shape);

pub const RING: SequencerFamily = SequencerFamily(Shape::Ring);
pub const STAR: SequencerFamily = SequencerFamily(Shape::Star);

impl Family for SequencerFamily {
    fn info(&self) -> FamilyInfo {
        let summary = match self.0 {
            Shape::Ring => "Patterns on one string, as on the Dazzelite board",
            Shape::Star => "Patterns on up to 12 strings, as on the Starlite board",
        };
        // The pin has no pull-down, so on a bare UPduino it would float and could hold the ring dark.
        let recommended: Preset = if self.0 == Shape::Ring { &[("pins.power_off", "\"none\"")] } else { &[] };
        FamilyInfo { recommended, ..FamilyInfo::new(self.0.name(), summary) }
    }

    fn own_keys(&self) -> Vec<Key> {
        settings::keys(self.0)
    }

    fn read(&self, settings: &mut Settings, _: &BoardSpec, _: ClockRate) -> Box<dyn Design> {
        Box::new(Sequencer::read(settings, self.0))
    }

    fn programs(&self) -> Option<&dyn Programs> {
        Some(self)
    }

    #[cfg(test)]
    fn samples(&self) -> &'static [&'static str] {
        match self.0 {
            Shape::Ring => &[""],
            Shape::Star => &["", "strings = 3; leds = 4; chip = 'sk9822'"],
        }
    }
}

impl Programs for SequencerFamily {
    fn fit(&self, file: &Path) -> Fit {
        if pattern::shape_of(file) == self.0 { Fit::Likely } else { Fit::Possible }
    }

    fn starter(&self) -> (&'static str, String) {
        ("show.glow", FIRST_SHOW.replace("design ring", &format!("design {}", self.0.name())))
    }

    fn built_ins(&self) -> Vec<BuiltIn> {
        let for_strips = gallery::SHOWS.iter().copied().filter(|(path, _)| path.starts_with("strip/"));
        let built_in = |(path, text): (&'static str, &'static str)| {
            let name = path.split_once('/').map_or(path, |(_, name)| name);
            BuiltIn { name, file: format!("{name}.glow"), text, tags: Vec::new() }
        };
        gallery::shows_for(self.0).chain(for_strips.filter(|_| self.0 == Shape::Ring)).map(built_in).collect()
    }

    fn reference(&self) -> &'static str {
        include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/language.md"))
    }

    fn as_source(&self, file: &Path, overlay: &Overlay) -> Result<(String, &'static str)> {
        Ok((glow::disassemble(&pattern::read(file, None, overlay)?.words, self.0), "glow"))
    }
}

impl Design for Sequencer {
    fn settings(&self) -> Vec<(&'static str, String)> {
        let strings = &self.strings;
        let mut settings = vec![
            ("chip", strings.chip.name.to_owned()),
            ("order", strings.order.to_string()),
            ("leds", strings.leds.to_string()),
            ("rotation", strings.rotation.to_string()),
            ("double_sided", strings.double_sided.to_string()),
            ("brightness_cap", strings.brightness_cap.to_string()),
        ];
        if strings.shape == Shape::Star {
            settings.push(("strings", strings.count.to_string()));
        }
        if let Some(baud) = self.baud {
            settings.push(("baud", baud.to_string()));
        }
        settings
    }

    fn ports(&self) -> Vec<Port> {
        let mut ports = vec![Port::output("led").wide(self.strings.count)];
        if self.strings.chip.is_clocked() {
            ports.push(Port::output("led_clock"));
        }
        ports.extend(
            [
                Port::output("buffer_off"),
                Port::pulled_up("button_pattern_n"),
                Port::pulled_up("button_brightness_n"),
                UART_RX,
                Port::output("uart_tx"),
                Port::pulled_up("reset_n"),
                Port::input("power_off"),
                Port::output("flash_cs_n"),
            ]
            .map(Port::optional),
        );
        ports
    }

    fn fit_to(&mut self, pinout: &Pinout) {
        self.baud = self.baud.filter(|_| pinout.has("uart_rx"));
    }

    fn read_content(&mut self, settings: &mut Settings) -> Result<Vec<Program>> {
        self.read_sets(settings)
    }

    fn power(&self) -> Power {
        self.strings.chip.power()
    }

    fn peak_ma(&self) -> u64 {
        self.sets.iter().map(|words| pattern::measure::measure(words, &self.strings, 0).peak_ma).fold(0, u64::max)
    }

    fn core(&self, rate: ClockRate) -> Box<dyn Core> {
        Box::new(SequencerCore::new(self, rate))
    }

    fn picture_size(&self) -> (usize, usize) {
        (self.strings.count, self.strings.wired_leds())
    }

    fn play_model(&self, _: ClockRate, stimulus: &Stimulus, sink: FrameSink) -> Result<()> {
        model::play(self, stimulus, sink)
    }

    fn rig(&self, bench: PinBench, _: FlashModel, stimulus: &Stimulus, strict: bool) -> Box<dyn Rig> {
        let mut rig = SequencerRig::new(self, bench, strict);
        let uploads = stimulus.events.iter().filter(|event| matches!(event.action, Action::Upload(_)));
        uploads.for_each(|event| rig.schedule(event));
        Box::new(rig)
    }

    fn verify_plan(&self, _: &Pinout) -> Plan {
        let lead_us = (self.strings.leds.min(isa::SHORT_STRING) as u64 + 2) * self.strings.write_us();
        Plan { shows: isa::SETS, lead_us, flags: Flags::default(), every_picture: false }
    }

    fn preview(&self, _: ClockRate, view: &View) -> Preview {
        Preview::live(LiveSequencer::new(self, view.as_strip), view)
    }

    fn abilities(&self) -> Abilities<'_> {
        Abilities { language: Some(self), uploader: Some(self), slow_clock: Some(self), ..Abilities::default() }
    }
}

impl SlowClock for Sequencer {
    fn slowest_rate(&self, true_rate: ClockRate, stimulus: &Stimulus) -> ClockRate {
        let uploads = stimulus.events.iter().any(|event| matches!(event.action, Action::Upload(_)));
        if uploads && self.baud > Some(protocol::BAUD) { true_rate } else { rig::slowest_rate(self) }
    }
}
