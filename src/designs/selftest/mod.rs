//! `selftest`: the first thing to flash. It tries the clock, the flash, the buttons, the strip and the serial port.

mod logic;
mod model;
mod rig;
mod settings;
#[cfg(test)]
mod tests;

use crate::board::BoardSpec;
use crate::board::clock::ClockRate;
use crate::board::ports::{FLASH, Pinout, Port};
use crate::board::spec::Leds;
use crate::designs::{Abilities, Design, Family, FamilyInfo, Plan, Program};
use crate::led::power::Power;
use crate::led::shown::Shown;
use crate::preview::{Preview, View};
use crate::settings::Settings;
use crate::settings::keys::Key;
use crate::sim::Rig;
use crate::sim::bench::PinBench;
use crate::sim::core::Core;
use crate::sim::parts::flash::FlashModel;
use crate::sim::stimulus::{Flags, Stimulus};
use crate::sim::trace::FrameSink;
use anyhow::Result;
use logic::core::SelfTestCore;
use rig::SelfTestRig;
use settings::SelfTest;

#[derive(Debug)]
pub struct SelfTestFamily;

impl Family for SelfTestFamily {
    fn info(&self) -> FamilyInfo {
        FamilyInfo {
            prefers_internal_clock: true,
            ..FamilyInfo::new(
                "selftest",
                "Tries a new board's clock, flash, buttons, strip and serial port; flash it first",
            )
        }
    }

    fn own_keys(&self) -> Vec<Key> {
        settings::KEYS.to_vec()
    }

    fn read(&self, settings: &mut Settings, board: &BoardSpec, rate: ClockRate) -> Box<dyn Design> {
        Box::new(SelfTest::read(settings, board, rate))
    }

    #[cfg(test)]
    fn samples(&self) -> &'static [&'static str] {
        &["leds = 25", "board = 'alchitry-cu-v2'; chip = 'sk9822'; leds = 120"]
    }
}

impl Design for SelfTest {
    fn settings(&self) -> Vec<(&'static str, String)> {
        vec![("chip", self.chip.name.to_owned()), ("order", self.order.to_string()), ("leds", self.leds.to_string())]
    }

    fn ports(&self) -> Vec<Port> {
        let mut ports = vec![Port::output("led")];
        if self.chip.is_clocked() {
            ports.push(Port::output("led_clock"));
        }
        ports.push(Port::output("buffer_off").optional());
        ports.extend(
            ["button_pattern_n", "button_brightness_n", "uart_rx"].map(|name| Port::pulled_up(name).optional()),
        );
        ports.push(Port::output("uart_tx").optional());
        if self.watches_crystal {
            ports.push(Port::pulled_up("crystal"));
        }
        let [red, green, blue] =
            ["led_red_n", "led_green_n", "led_blue_n"].map(|name| Port { fixed: true, ..Port::output(name) });
        match self.board_leds {
            Leds::Rgb(_) => ports.extend([red, green, blue]),
            Leds::RedAndGreen => ports.extend([red, green]),
            Leds::Row => ports.push(Port::output("status").wide(3)),
        }
        ports.extend(FLASH.map(Port::optional));
        ports
    }

    fn fit_to(&mut self, pinout: &Pinout) {
        self.probes_flash = FLASH.iter().all(|port| pinout.has(port.name));
    }

    fn read_content(&mut self, _: &mut Settings) -> Result<Vec<Program>> {
        Ok(Vec::new())
    }

    fn power(&self) -> Power {
        self.chip.power()
    }

    fn peak_ma(&self) -> u64 {
        self.power().milliamps(&model::picture(self))
    }

    fn core(&self, rate: ClockRate) -> Box<dyn Core> {
        Box::new(SelfTestCore::new(self, rate))
    }

    fn picture_size(&self) -> (usize, usize) {
        (1, self.leds)
    }

    fn play_model(&self, _: ClockRate, stimulus: &Stimulus, sink: FrameSink) -> Result<()> {
        let shown_us = model::first_frame_us(self);
        if shown_us <= stimulus.end_us { sink(shown_us, &Shown::all(&model::picture(self))) } else { Ok(()) }
    }

    fn rig(&self, bench: PinBench, flash: FlashModel, _: &Stimulus, strict: bool) -> Box<dyn Rig> {
        Box::new(SelfTestRig::new(self, bench, flash, strict))
    }

    fn verify_plan(&self, _: &Pinout) -> Plan {
        Plan { shows: 1, lead_us: model::first_frame_us(self), flags: Flags::default(), every_picture: false }
    }

    fn preview(&self, _: ClockRate, view: &View) -> Preview {
        Preview::live(model::LiveSelfTest::new(self), view)
    }

    fn abilities(&self) -> Abilities<'_> {
        Abilities::default()
    }
}
