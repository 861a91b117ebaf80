//! `pixel`: a processor that computes every LED of every frame, and the compiler of its effects.
//!
//! Settings flow one way, and each part uses only those before it:
//!
//! | Part | Holds |
//! | --- | --- |
//! | [`isa`] | The processor's instructions |
//! | [`layout`] | The LEDs: strings, panels and maps |
//! | [`compiler`] | From an effect's text to the processor's words |
//! | [`show`] | From the playlist to the flash's bytes |
//! | [`protocol`] | Commands over the serial port |
//! | [`control`] | Commands in words, rules and the calendar |
//! | [`settings`] | The keys, and the whole design as they describe it |
//! | [`logic`], [`model`] | The device in rust-hdl, and in plain Rust |
//! | [`host`] | `check`, listings, previews, uploads and the simulation's rig |

mod compiler;
mod control;
mod host;
mod isa;
mod layout;
mod logic;
mod model;
mod protocol;
mod settings;
mod show;
#[cfg(test)]
mod tests;

use crate::board::BoardSpec;
use crate::board::clock::ClockRate;
use crate::board::ports::{FLASH, Pinout, Port, UART_RX};
use crate::designs::{
    Abilities, Animation, BuiltIn, Design, Family, FamilyInfo, Feed, Fit, FlashContent, Kit, Plan, Playlists, Preset,
    Program, Programs, SimFlags, Streaming, StringWiring,
};
use crate::led::palette::Palette;
use crate::led::power::Power;
use crate::led::shown::Coding;
use crate::preview::{Control, Preview, View};
use crate::settings::Settings;
use crate::settings::common::font;
use crate::settings::keys::Key;
use crate::sim::Rig;
use crate::sim::bench::PinBench;
use crate::sim::core::Core;
use crate::sim::parts::flash::FlashModel;
use crate::sim::stimulus::{Flag, Flags, Stimulus};
use crate::sim::tilt::TILT;
use crate::sim::trace::FrameSink;
use crate::support::overlay::Overlay;
use anyhow::Result;
use control::lints::Linter;
use host::{preview, profile, rig};
use layout::inputs::{GPIO, MAX_GPIO_PINS};
use layout::pace::Pace;
use layout::{Output, PANEL_CHIP};
use logic::core::PixelCore;
use settings::Pixel;
use show::format::{LONG_ADDRESS_BITS, SHORT_ADDRESS_BITS};
use show::playlist::Subject;
use show::{effects, format};
use std::ops::Range;
use std::path::Path;
use std::sync::LazyLock;

/// What the loader takes to clear the memory for the chooser and for a show, with some to spare, and to read a byte. A show takes less for its map.
const CLEARING_US: u64 = 7000;
const BYTE_US: u64 = 1;
/// With any input, each of three loads waits for a slow tick. A microphone is heard only once it has settled.
const TICKS_US: u64 = 16_000;
const SETTLING_US: u64 = 110_000;
/// What `led_power` waits, with some to spare.
const POWER_UP_US: u64 = 120_000;
/// The built-in effects are too many to play on a netlist, and one shows of the logic what another does.
const VERIFIED_BUILT_INS: usize = 3;
/// `peak_ma` plays all the shows for no more than this together.
const WATCHED_US: u64 = 20_000_000;

const LED_POWER: Port = Port::output("led_power").optional();

static OPTIONAL_PORTS: LazyLock<[(&str, String); 1]> = LazyLock::new(|| {
    [(GPIO, format!("Up to {MAX_GPIO_PINS} pins, each with a switch to ground, that effects read with `digitalRead`."))]
});

#[derive(Debug)]
pub struct PixelFamily;

impl Family for PixelFamily {
    fn info(&self) -> FamilyInfo {
        FamilyInfo {
            needs_ultra_plus: true,
            takes_streams: true,
            flags: &[&TILT],
            recommended: &[("transition", "\"dissolve\""), ("remember", "true")],
            optional_ports: &*OPTIONAL_PORTS,
            ..FamilyInfo::new(
                "pixel",
                "Effects, pictures, text and xLights sequences, on up to 4,096 LEDs in strings or a HUB75 panel",
            )
        }
    }

    fn own_keys(&self) -> Vec<Key> {
        settings::KEYS.to_vec()
    }

    fn read(&self, settings: &mut Settings, board: &BoardSpec, rate: ClockRate) -> Box<dyn Design> {
        Box::new(Pixel::read(settings, board, rate, model::used_words))
    }

    fn programs(&self) -> Option<&dyn Programs> {
        Some(self)
    }

    fn playlists(&self) -> Option<&dyn Playlists> {
        Some(self)
    }

    #[cfg(test)]
    fn samples(&self) -> &'static [&'static str] {
        &[
            "leds = 24; show = [{ effect = 'fire' }, { effect = 'plasma' }]",
            "chip = 'hub75'; height = 16; show = { text = 'Hi' }",
        ]
    }
}

impl Programs for PixelFamily {
    fn fit(&self, file: &Path) -> Fit {
        let is_built_in = !file.exists() && effects::names().any(|name| file == Path::new(name));
        if effects::is_effect_file(file) || is_built_in { Fit::Certain } else { Fit::None }
    }

    fn starter(&self) -> (&'static str, String) {
        ("show.js", effects::FIRST.to_owned())
    }

    fn built_ins(&self) -> Vec<BuiltIn> {
        effects::BUILT_IN
            .iter()
            .map(|&(name, text)| BuiltIn { name, file: format!("{name}.js"), text, tags: effects::tags(text) })
            .collect()
    }

    fn reference(&self) -> &'static str {
        include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/effects.md"))
    }

    fn as_source(&self, file: &Path, overlay: &Overlay) -> Result<(String, &'static str)> {
        Ok((effects::read(file, overlay)?.text, "js"))
    }
}

impl Playlists for PixelFamily {
    fn kits(&self) -> &'static [Kit] {
        settings::KITS
    }

    fn showcase(&self) -> Preset {
        &[("leds", "256"), ("width", "16"), ("fps", "20"), ("dither", "false"), ("current_limit_ma", "0")]
    }

    fn controls(&self, text: &str) -> Vec<Control> {
        compiler::controls(text)
    }

    fn takes_palette(&self, text: &str) -> bool {
        effects::takes_palette(text)
    }

    fn palettes(&self) -> Vec<(&'static str, &'static str, Palette)> {
        compiler::palettes().collect()
    }
}

impl Design for Pixel {
    fn settings(&self) -> Vec<(&'static str, String)> {
        let own = match self.lights.output {
            Output::Strings(chip) => {
                vec![("chip", chip.name.to_owned()), ("strings", self.lights.strings.len().to_string())]
            }
            Output::Panel(panel) => vec![
                ("chip", PANEL_CHIP.to_owned()),
                ("width", panel.width.to_string()),
                ("height", panel.height.to_string()),
                ("tiles", format!("[{}, {}]", panel.tiles.0, panel.tiles.1)),
                ("serpentine", panel.serpentine.to_string()),
                ("scan", panel.scan.to_string()),
                ("fm6126a", panel.fm6126a.to_string()),
                ("shortest_pulse_ns", panel.shortest_pulse_ns.to_string()),
            ],
        };
        let inputs = &self.lights.inputs;
        let mut shared =
            vec![("baud", self.baud.to_string()), ("remember", self.playlist.playback.remember.to_string())];
        shared.extend(self.lights.white_kelvin.map(|kelvin| ("white_kelvin", kelvin.to_string())));
        shared.extend(inputs.microphone.map(|_| ("microphone", true.to_string())));
        shared.extend(inputs.accelerometer.map(|_| ("accelerometer", true.to_string())));
        shared.extend(inputs.has_event_log().then(|| ("rule", "one with a pin, a button or a remote".to_owned())));
        shared.extend(inputs.accelerometer.map(|sensor| ("sensor_clock_khz", (sensor.clock_hz / 1000).to_string())));
        shared.extend(inputs.is_knob_half_step.then(|| ("knob_half_step", true.to_string())));
        [own, shared].concat()
    }

    fn ports(&self) -> Vec<Port> {
        let outputs = match self.lights.output {
            Output::Strings(chip) => {
                let clock = chip.is_clocked().then_some(Port::output("led_clock"));
                [Port::output("led").wide(self.lights.strings.len())]
                    .into_iter()
                    .chain(clock)
                    .chain([LED_POWER])
                    .collect()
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
        [&outputs[..], &optional.map(Port::optional), &FLASH, &self.lights.inputs.ports()].concat()
    }

    fn fit_to(&mut self, pinout: &Pinout) {
        self.pinout = pinout.clone();
        self.lights.has_power_switch = pinout.has(LED_POWER.name);
        self.lights.inputs.fit_to(pinout);
    }

    fn pin_layout(&self) -> Option<&'static str> {
        self.lights.panel().map(|_| "pixel-hub75")
    }

    fn read_content(&mut self, settings: &mut Settings) -> Result<Vec<Program>> {
        settings.finish()?;
        let programs = self.build_content(settings)?;
        if self
            .playlist
            .shows
            .iter()
            .flat_map(|show| &show.layers)
            .any(|layer| matches!(layer.subject, Subject::Text(_)))
        {
            self.font = font(settings)?.into();
        }
        let Pixel { rules, playlist, shows, lights, pinout, .. } = &*self;
        Linter { rules, playlist, shows, inputs: &lights.inputs, pinout }.report(settings);
        Ok(programs)
    }

    fn power(&self) -> Power {
        self.lights.power()
    }

    fn peak_ma(&self) -> u64 {
        let each_us = profile::WATCHED_US.min(WATCHED_US / self.shows.len().max(1) as u64);
        self.shows.iter().map(|show| profile::peak_ma(self, show, each_us)).fold(0, u64::max)
    }

    fn driven_peak_ma(&self) -> Option<u64> {
        let is_driven = self.shows.iter().any(|show| show.program.follows_inputs());
        // Shows that are all dark can only be there to wait for live frames.
        (is_driven || self.expects_live_frames || self.peak_ma() == 0).then(|| self.lights.max_milliamps())
    }

    fn core(&self, rate: ClockRate) -> Box<dyn Core> {
        let (lights, flash, has_log) = (&self.lights, self.flash, self.playlist.playback.remember);
        if format::address_bits(flash) == SHORT_ADDRESS_BITS {
            Box::new(PixelCore::<SHORT_ADDRESS_BITS, { SHORT_ADDRESS_BITS + 1 }>::new(
                lights, self.baud, flash, has_log, rate,
            ))
        } else {
            Box::new(PixelCore::<LONG_ADDRESS_BITS, { LONG_ADDRESS_BITS + 1 }>::new(
                lights, self.baud, flash, has_log, rate,
            ))
        }
    }

    /// A shorter string is filled up with black. A panel's rows count as strings.
    fn picture_size(&self) -> (usize, usize) {
        (self.lights.strings.len(), self.lights.longest_wire())
    }

    fn coding(&self) -> Coding {
        self.lights.coding()
    }

    fn play_model(&self, _: ClockRate, stimulus: &Stimulus, sink: FrameSink) -> Result<()> {
        model::play(self, stimulus, sink)
    }

    fn rig(&self, bench: PinBench, flash: FlashModel, stimulus: &Stimulus, strict: bool) -> Box<dyn Rig> {
        Box::new(rig::PixelRig::new(self, bench, flash, stimulus, strict))
    }

    fn verify_plan(&self, _: &Pinout) -> Plan {
        let refresh_us = Pace::new(&self.lights, self.rate).refresh_cycles as f64 * 1e6 / self.rate.hz();
        let records = self.records();
        let largest = records.shows.iter().map(format::Record::byte_count).fold(0, usize::max);
        let loaded =
            largest + records.runtime.byte_count() + records.chooser.byte_count() + self.lights.map.bytes().len();
        let inputs = &self.lights.inputs;
        let for_inputs_us = if inputs.microphone.is_some() { SETTLING_US } else { u64::from(inputs.any()) * TICKS_US };
        // A panel goes on refreshing, and each load waits for that as it begins and as it ends.
        let refreshes = if self.lights.panel().is_some() { 6 } else { 3 };
        // If the lights begin off, the first press only switches them on.
        let listed = self.shows.iter().filter(|show| show.is_listed).count();
        let power_us = u64::from(self.lights.has_power_switch) * POWER_UP_US;
        Plan {
            shows: if self.playlist.is_built_in { VERIFIED_BUILT_INS } else { listed.max(1) }
                + usize::from(self.automation.starts_off),
            lead_us: CLEARING_US + BYTE_US * loaded as u64 + refreshes * refresh_us as u64 + for_inputs_us + power_us,
            flags: Flags::default(),
            every_picture: true,
        }
    }

    fn preview(&self, _: ClockRate, view: &View) -> Preview {
        Preview::Live(Box::new(preview::LivePixel::new(self, view)))
    }

    fn abilities(&self) -> Abilities<'_> {
        Abilities {
            language: Some(self),
            controls: Some(self),
            uploader: Some(self),
            commander: Some(self),
            flash_content: Some(self),
            streaming: Some(self),
            sim_flags: Some(self),
            string_wiring: Some(self),
            ..Abilities::default()
        }
    }
}

impl FlashContent for Pixel {
    fn bytes(&self) -> Result<Vec<u8>> {
        Ok(self.records().pack(&self.lights, self.rate, self.flash, &self.data))
    }

    fn log(&self) -> Option<Range<usize>> {
        self.playlist.playback.remember.then_some(self.flash.log())
    }

    fn file_name(&self) -> &'static str {
        "content.bin"
    }
}

impl Streaming for Pixel {
    fn feed(&self) -> Feed {
        let (count, resolution) = (self.lights.count(), self.lights.map.resolution);
        let size = if resolution.0 * resolution.1 == count { resolution } else { (count, 1) };
        Feed { baud: self.baud, idle_seconds: self.lights.idle_seconds, size, gamma: self.lights.gamma }
    }

    fn read_animation(&self, _: &mut Settings) -> Result<Animation> {
        self.builder().animation(&self.playlist)
    }
}

impl SimFlags for Pixel {
    fn notices(&self, _: &Flag) -> bool {
        self.lights.inputs.accelerometer.is_some()
    }
}

impl StringWiring for Pixel {
    fn describe_string(&self, string: usize) -> Option<String> {
        self.lights.describe_string(string)
    }

    fn led_count(&self) -> usize {
        self.lights.count()
    }
}
