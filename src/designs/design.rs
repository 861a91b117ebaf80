//! A design with its settings: what the commands need of every one.

use crate::board::clock::ClockRate;
use crate::board::pcf::Assignment;
use crate::board::ports::{Pinout, Port};
use crate::board::{BoardSpec, defaults};
use crate::designs::abilities::{Abilities, Program};
use crate::led::power::Power;
use crate::led::shown::Coding;
use crate::preview::{Preview, View};
use crate::settings::Settings;
use crate::sim::Rig;
use crate::sim::bench::PinBench;
use crate::sim::core::Core;
use crate::sim::parts::flash::FlashModel;
use crate::sim::stimulus::{Flags, Stimulus};
use crate::sim::trace::FrameSink;
use anyhow::Result;
use std::any::Any;
use std::fmt::Debug;

pub trait Design: Any + Debug + Send + Sync {
    /// The settings that shape its logic, for the heading of `top.v`. None may be text that a user wrote.
    fn settings(&self) -> Vec<(&'static str, String)>;
    /// Every port that it can have, but for the clock.
    fn ports(&self) -> Vec<Port>;
    /// The name that its default pins go by in a board's file, if that is not its family's.
    fn pin_layout(&self) -> Option<&'static str> {
        None
    }
    /// Leaves out the logic behind ports that have no pins.
    fn fit_to(&mut self, _pinout: &Pinout) {}
    /// Reads its patterns or pictures.
    fn read_content(&mut self, settings: &mut Settings) -> Result<Vec<Program>>;
    /// Its outermost block.
    fn core(&self, rate: ClockRate) -> Box<dyn Core>;

    /// How its LEDs are fed.
    fn power(&self) -> Power;
    /// The most that its content draws, in milliamps.
    fn peak_ma(&self) -> u64;
    /// The most that it can draw, if its content does not tell, as an input or a host decides what it shows.
    fn driven_peak_ma(&self) -> Option<u64> {
        None
    }

    /// The strings in its pictures, and the LEDs on each.
    fn picture_size(&self) -> (usize, usize);
    fn coding(&self) -> Coding {
        Coding::Bytes
    }
    /// Plays its plain Rust model.
    fn play_model(&self, rate: ClockRate, stimulus: &Stimulus, sink: FrameSink) -> Result<()>;
    /// Wires it up on a bench, with all of the stimulus but the presses. `strict` holds pulses to the
    /// LEDs' datasheet.
    fn rig(&self, bench: PinBench, flash: FlashModel, stimulus: &Stimulus, strict: bool) -> Box<dyn Rig>;
    fn verify_plan(&self, pinout: &Pinout) -> Plan;
    fn preview(&self, rate: ClockRate, view: &View) -> Preview;

    /// What it can do that not every design can.
    fn abilities(&self) -> Abilities<'_>;
}

impl dyn Design {
    /// `family` is its family's name.
    pub fn default_pins(&self, family: &str, board: &BoardSpec) -> Vec<Assignment> {
        defaults::of(board, self.pin_layout().unwrap_or(family))
    }
}

/// How `verify` plays a design.
#[derive(Clone, Debug)]
pub struct Plan {
    /// What the pattern button steps through.
    pub shows: usize,
    /// The time before a show's first picture.
    pub lead_us: u64,
    pub flags: Flags,
    /// No picture may be left out, however short.
    pub every_picture: bool,
}
