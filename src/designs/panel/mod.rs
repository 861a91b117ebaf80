//! `panel`: a HUB75 matrix, with tilt-driven sand or a host's pictures.

mod logic;
mod model;
mod preview;
mod rig;
mod scene;
mod settings;
#[cfg(test)]
mod tests;

use crate::board::BoardSpec;
use crate::board::clock::ClockRate;
use crate::board::ports::{FLASH, Pinout, Port, SENSOR};
use crate::designs::{Abilities, Design, Family, FamilyInfo, FlashContent, Plan, Program, SimFlags};
use crate::led::power::Power;
use crate::picture::directory;
use crate::preview::{Preview, View};
use crate::settings::Settings;
use crate::settings::keys::Key;
use crate::sim::Rig;
use crate::sim::bench::PinBench;
use crate::sim::core::Core;
use crate::sim::parts::flash::FlashModel;
use crate::sim::parts::lis3dh::Force;
use crate::sim::stimulus::{ButtonId, Flag, Flags, Stimulus};
use crate::sim::tilt::{self, TILT};
use crate::sim::trace::FrameSink;
use anyhow::Result;
use logic::core::PanelCore;
use preview::LivePanel;
use rig::PanelRig;
use settings::Panel;

#[derive(Debug)]
pub struct PanelFamily;

impl Family for PanelFamily {
    fn info(&self) -> FamilyInfo {
        FamilyInfo {
            flags: &[&TILT],
            ..FamilyInfo::new("panel", "Pictures on a HUB75 matrix, with sand that slides as it is tilted")
        }
    }

    fn own_keys(&self) -> Vec<Key> {
        settings::KEYS.to_vec()
    }

    fn read(&self, settings: &mut Settings, board: &BoardSpec, _: ClockRate) -> Box<dyn Design> {
        Box::new(Panel::read(settings, board.flash))
    }

    #[cfg(test)]
    fn samples(&self) -> &'static [&'static str] {
        &["", "mode = 'host'"]
    }
}

impl Design for Panel {
    fn settings(&self) -> Vec<(&'static str, String)> {
        vec![
            ("mode", if self.hosted { "host" } else { "sand" }.to_owned()),
            ("width", self.width.to_string()),
            ("fm6126a", self.fm6126a.to_string()),
            ("shortest_pulse_ns", self.shortest_pulse_ns.to_string()),
            ("sensor_clock_khz", (self.sensor_clock_hz / 1000).to_string()),
            ("brightness", self.brightness.to_string()),
            ("right_axis", self.right_axis.name().to_owned()),
            ("up_axis", self.up_axis.name().to_owned()),
        ]
    }

    fn ports(&self) -> Vec<Port> {
        let mut ports = Port::hub75(scene::HEIGHT / 2).to_vec();
        ports.push(Port::pulled_up("button_pattern_n").optional());
        if self.hosted {
            ports.extend([
                Port::input("spi_sck"),
                Port::input("spi_mosi"),
                Port::pulled_up("ready").optional(),
                Port::input("write"),
            ]);
        } else {
            ports.extend(SENSOR.map(Port::optional).into_iter().chain(FLASH));
        }
        ports
    }

    fn read_content(&mut self, settings: &mut Settings) -> Result<Vec<Program>> {
        self.read_scenes(settings).map(|()| Vec::new())
    }

    fn power(&self) -> Power {
        Power::Panel((scene::HEIGHT / 2) as u8)
    }

    fn peak_ma(&self) -> u64 {
        self.scenes.iter().map(|scene| self.power().milliamps(&scene.light())).fold(0, u64::max)
    }

    fn driven_peak_ma(&self) -> Option<u64> {
        self.hosted.then(|| self.power().max_milliamps(self.width * scene::HEIGHT))
    }

    fn core(&self, rate: ClockRate) -> Box<dyn Core> {
        Box::new(PanelCore::new(self, rate))
    }

    /// Its rows count as strings.
    fn picture_size(&self) -> (usize, usize) {
        (scene::HEIGHT, self.width)
    }

    fn play_model(&self, rate: ClockRate, stimulus: &Stimulus, sink: FrameSink) -> Result<()> {
        let presses_us = stimulus.presses_us(ButtonId::Pattern);
        model::play(self, rate, tilt::given(&stimulus.flags), &presses_us, stimulus.end_us, sink)
    }

    fn rig(&self, bench: PinBench, flash: FlashModel, stimulus: &Stimulus, _: bool) -> Box<dyn Rig> {
        let sensor_reading =
            tilt::given(&stimulus.flags).map(|tilt| tilt::sensor_reading(tilt, self.right_axis, self.up_axis));
        let mut rig = PanelRig::new(
            self,
            bench,
            flash,
            sensor_reading.map(|sensor_reading| Box::new(move |_| sensor_reading) as Force),
        );
        if self.hosted {
            rig.send_picture(self);
        }
        Box::new(rig)
    }

    fn verify_plan(&self, _: &Pinout) -> Plan {
        let shows = if self.hosted { 1 } else { self.scenes.len() };
        Plan { shows, lead_us: 0, flags: Flags::default(), every_picture: true }
    }

    fn preview(&self, rate: ClockRate, view: &View) -> Preview {
        Preview::live(LivePanel::new(self, rate, tilt::given(&view.flags)), view)
    }

    fn abilities(&self) -> Abilities<'_> {
        let flash_content: Option<&dyn FlashContent> = if self.hosted { None } else { Some(self) };
        Abilities { flash_content, sim_flags: Some(self), ..Abilities::default() }
    }
}

impl FlashContent for Panel {
    fn bytes(&self) -> Result<Vec<u8>> {
        self.packed()
    }

    fn file_name(&self) -> &'static str {
        directory::FILE_NAME
    }
}

impl SimFlags for Panel {
    fn notices(&self, _: &Flag) -> bool {
        !self.hosted
    }
}
