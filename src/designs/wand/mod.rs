//! `wand`: persistence of vision on a DotStar strip.

mod logic;
mod model;
mod pictures;
mod preview;
mod rig;
mod settings;
#[cfg(test)]
mod tests;

use crate::board::BoardSpec;
use crate::board::clock::ClockRate;
use crate::board::ports::{FLASH, Pinout, Port, SENSOR};
use crate::designs::{Abilities, Design, Family, FamilyInfo, FlashContent, Plan, Program, SimFlags, SlowClock};
use crate::led::power::Power;
use crate::picture::directory;
use crate::preview::{Preview, View};
use crate::settings::Settings;
use crate::settings::keys::Key;
use crate::sim::bench::PinBench;
use crate::sim::core::Core;
use crate::sim::parts::flash::FlashModel;
use crate::sim::stimulus::{Flag, Flags, Stimulus};
use crate::sim::trace::FrameSink;
use crate::sim::{Engine, Rig};
use crate::support::diagnostic::WrongUsage;
use anyhow::Result;
use anyhow::ensure;
use logic::core::WandCore;
use preview::WandExposure;
use rig::{SWING, TRIGGER, WandRig};
use settings::{Timing, Wand};

#[derive(Debug)]
pub struct WandFamily;

impl Family for WandFamily {
    fn info(&self) -> FamilyInfo {
        FamilyInfo {
            flags: &[&SWING, &TRIGGER],
            recommended: &[("led_clock_khz", "6000")],
            ..FamilyInfo::new("wand", "Pictures and text, drawn in the air by a DotStar strip")
        }
    }

    fn own_keys(&self) -> Vec<Key> {
        settings::KEYS.to_vec()
    }

    fn read(&self, settings: &mut Settings, board: &BoardSpec, rate: ClockRate) -> Box<dyn Design> {
        Box::new(Wand::read(settings, board.flash, rate))
    }

    #[cfg(test)]
    fn samples(&self) -> &'static [&'static str] {
        &[""]
    }
}

impl Design for Wand {
    fn settings(&self) -> Vec<(&'static str, String)> {
        vec![
            ("chip", self.chip.name.to_owned()),
            ("order", self.order.to_string()),
            ("leds", self.leds.to_string()),
            ("brightness", self.brightness.to_string()),
            ("led_clock_khz", (self.led_clock_hz / 1000).to_string()),
            ("timing", format!("{:?}", self.timing).to_lowercase()),
            ("column_rate", self.column_rate.to_string()),
            ("swing_axis", self.swing_axis.name().to_owned()),
            ("sensor_clock_khz", (self.sensor_clock_hz / 1000).to_string()),
            ("swing_lead_us", self.swing_lead_us.to_string()),
        ]
    }

    fn ports(&self) -> Vec<Port> {
        let own = [Port::output("led_clock"), Port::output("led_data"), Port::pulled_up("button_pattern_n").optional()];
        let trigger = Port { optional: self.timing != Timing::Trigger, ..Port::pulled_up("trigger_n") };
        let sensor = SENSOR.map(|port| Port { optional: self.timing != Timing::Swing, ..port });
        [&own[..], &[trigger], &sensor, &FLASH].concat()
    }

    fn read_content(&mut self, settings: &mut Settings) -> Result<Vec<Program>> {
        self.read_pictures(settings).map(|()| Vec::new())
    }

    fn power(&self) -> Power {
        self.chip.power()
    }

    fn peak_ma(&self) -> u64 {
        let columns = self.pictures.iter().flat_map(|picture| picture.chunks(self.leds));
        columns.map(|column| self.power().milliamps(column)).fold(0, u64::max)
    }

    fn core(&self, rate: ClockRate) -> Box<dyn Core> {
        Box::new(WandCore::new(self, rate))
    }

    fn picture_size(&self) -> (usize, usize) {
        (1, self.leds)
    }

    fn play_model(&self, rate: ClockRate, stimulus: &Stimulus, sink: FrameSink) -> Result<()> {
        model::play(self, rate, stimulus, sink)
    }

    fn rig(&self, bench: PinBench, flash: FlashModel, stimulus: &Stimulus, _: bool) -> Box<dyn Rig> {
        let force = stimulus.flags.number(&SWING).map(|hertz| rig::steady_swing(self.swing_axis, hertz));
        let mut rig = WandRig::new(self, bench, flash, force);
        if let Some(hertz) = stimulus.flags.number(&TRIGGER) {
            rig.spin(hertz, stimulus.end_us);
        }
        Box::new(rig)
    }

    fn verify_plan(&self, _: &Pinout) -> Plan {
        let (shows, lead_us) = (1 + self.pictures.len(), 2_000_000 / self.column_rate);
        Plan { shows, lead_us, flags: Flags::default(), every_picture: true }
    }

    fn preview(&self, _: ClockRate, view: &View) -> Preview {
        Preview::Exposure(Box::new(WandExposure::new(self, view.show)))
    }

    fn abilities(&self) -> Abilities<'_> {
        Abilities { flash_content: Some(self), sim_flags: Some(self), slow_clock: Some(self), ..Abilities::default() }
    }
}

impl FlashContent for Wand {
    fn bytes(&self) -> Result<Vec<u8>> {
        self.packed()
    }

    fn file_name(&self) -> &'static str {
        directory::FILE_NAME
    }
}

impl SimFlags for Wand {
    fn notices(&self, flag: &Flag) -> bool {
        self.timing == if flag.name == SWING.name { Timing::Swing } else { Timing::Trigger }
    }

    fn check_flags(&self, flags: &Flags, engine: Engine, _: &Pinout) -> Result<()> {
        let runs_free = !flags.has(&SWING) && !flags.has(&TRIGGER);
        let limit = "the wand's model only runs free; use --engine verilog or rtl";
        ensure!(runs_free || engine != Engine::Model, WrongUsage(limit.into()));
        Ok(())
    }
}

impl SlowClock for Wand {
    fn slowest_rate(&self, true_rate: ClockRate, _: &Stimulus) -> ClockRate {
        rig::slowest_rate(self, true_rate)
    }
}
