//! `cube`: up to 16 strings, driven by a host over SPI or Adalight.

mod animation;
mod logic;
mod model;
mod preview;
mod rig;
mod sender;
mod settings;
#[cfg(test)]
mod tests;

use crate::board::BoardSpec;
use crate::board::clock::ClockRate;
use crate::board::ports::{Pinout, Port, UART_RX};
use crate::designs::{Abilities, Animation, Design, Family, FamilyInfo, Feed, Plan, Program, SimFlags, Streaming};
use crate::led::power::Power;
use crate::preview::{Preview, View};
use crate::settings::Settings;
use crate::settings::keys::Key;
use crate::sim::bench::PinBench;
use crate::sim::core::Core;
use crate::sim::parts::flash::FlashModel;
use crate::sim::stimulus::{Flags, Stimulus};
use crate::sim::trace::FrameSink;
use crate::sim::{Engine, Rig};
use crate::support::diagnostic::WrongUsage;
use anyhow::Result;
use anyhow::ensure;
use logic::core::CubeCore;
use preview::LiveCube;
use rig::CubeRig;
use sender::{ADALIGHT, FLAT_OUT, Link, SPI_MHZ};
use settings::Cube;

#[derive(Debug)]
pub struct CubeFamily;

impl Family for CubeFamily {
    fn info(&self) -> FamilyInfo {
        FamilyInfo {
            flags: &[&SPI_MHZ, &ADALIGHT, &FLAT_OUT],
            takes_streams: true,
            recommended: &[("idle_seconds", "15")],
            ..FamilyInfo::new("cube", "Up to 16 strings, fed pictures by a host over SPI or Adalight")
        }
    }

    fn own_keys(&self) -> Vec<Key> {
        settings::KEYS.to_vec()
    }

    fn read(&self, settings: &mut Settings, board: &BoardSpec, rate: ClockRate) -> Box<dyn Design> {
        Box::new(Cube::read(settings, board, rate))
    }

    #[cfg(test)]
    fn samples(&self) -> &'static [&'static str] {
        &["", "strings = 2; leds = 9; pins.spi_sck = 'none'; board = 'alchitry-cu'"]
    }
}

impl Design for Cube {
    fn settings(&self) -> Vec<(&'static str, String)> {
        vec![
            ("chip", self.chip.name.to_owned()),
            ("order", self.order.to_string()),
            ("strings", self.strings.to_string()),
            ("leds", self.leds.to_string()),
            ("latch_us", self.latch_us.to_string()),
            ("idle_seconds", self.idle_seconds.to_string()),
            ("baud", self.baud.to_string()),
        ]
    }

    fn ports(&self) -> Vec<Port> {
        let optional = [
            Port { frequency: Some(20), ..Port::input("spi_sck") },
            Port::input("spi_mosi"),
            Port::output("spi_miso"),
            Port::pulled_up("spi_cs_n"),
            Port::input("spi_dc"),
            Port::pulled_up("reset_n"),
            UART_RX,
            Port::output("flash_cs_n"),
        ];
        [&[Port::output("led").wide(self.strings)], &optional.map(Port::optional)[..]].concat()
    }

    fn read_content(&mut self, settings: &mut Settings) -> Result<Vec<Program>> {
        self.read_images(settings).map(|()| Vec::new())
    }

    fn power(&self) -> Power {
        self.chip.power()
    }

    fn peak_ma(&self) -> u64 {
        self.animation.iter().map(|(_, leds)| self.power().milliamps(leds)).fold(0, u64::max)
    }

    fn driven_peak_ma(&self) -> Option<u64> {
        Some(self.power().max_milliamps(self.strings * self.leds))
    }

    fn core(&self, rate: ClockRate) -> Box<dyn Core> {
        Box::new(CubeCore::new(self, rate))
    }

    fn picture_size(&self) -> (usize, usize) {
        (self.strings, self.leds)
    }

    fn play_model(&self, _: ClockRate, stimulus: &Stimulus, sink: FrameSink) -> Result<()> {
        model::play(self, Link::of(&stimulus.flags), stimulus.end_us, sink)
    }

    fn rig(&self, bench: PinBench, _: FlashModel, stimulus: &Stimulus, strict: bool) -> Box<dyn Rig> {
        Box::new(CubeRig::new(self, bench, Link::of(&stimulus.flags), strict))
    }

    fn verify_plan(&self, pinout: &Pinout) -> Plan {
        let only_serial = !pinout.has("spi_sck") && pinout.has("uart_rx");
        let flags = if only_serial { Flags(vec![(&ADALIGHT, Vec::new())]) } else { Flags::default() };
        Plan { shows: 1, lead_us: sender::sending_us(self, Link::of(&flags)), flags, every_picture: false }
    }

    fn preview(&self, _: ClockRate, view: &View) -> Preview {
        Preview::live(LiveCube::new(self), view)
    }

    fn abilities(&self) -> Abilities<'_> {
        Abilities { streaming: Some(self), sim_flags: Some(self), ..Abilities::default() }
    }
}

impl Streaming for Cube {
    fn feed(&self) -> Feed {
        Feed { baud: self.baud, idle_seconds: self.idle_seconds, size: (self.grid.width, self.grid.height), gamma: 1.0 }
    }

    fn read_animation(&self, settings: &mut Settings) -> Result<Animation> {
        let mut cube = self.clone();
        cube.read_images(settings)?;
        Ok(cube.animation)
    }
}

impl SimFlags for Cube {
    fn check_flags(&self, flags: &Flags, _: Engine, pinout: &Pinout) -> Result<()> {
        if flags.has(&ADALIGHT) {
            ensure!(!flags.has(&SPI_MHZ), WrongUsage("--adalight cannot be used with --spi-mhz".into()));
            ensure!(pinout.has("uart_rx"), WrongUsage("--adalight needs a pin for uart_rx".into()));
        }
        Ok(())
    }
}
