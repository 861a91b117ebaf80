//! A design with its settings: all that the commands need from one.

use crate::board::clock::ClockRate;
use crate::board::ports::{Pinout, Port};
use crate::board::{BoardSpec, Constraints};
use crate::led::color::Rgb;
use crate::led::power::Power;
use crate::preview::{Preview, View};
use crate::settings::Settings;
use crate::sim::bench::PinBench;
use crate::sim::core::Core;
use crate::sim::parts::flash::FlashModel;
use crate::sim::stimulus::{Flag, Flags, Stimulus};
use crate::sim::trace::FrameSink;
use crate::sim::{Engine, Rig};
use crate::support::diagnostic::{Report, failure};
use anyhow::Result;
use serialport::SerialPort;
use std::any::Any;
use std::fmt::Debug;
use std::path::{Path, PathBuf};

pub trait Design: Any + Debug {
    /// The settings that shape its logic, for the heading of `top.v`. None may be text that a user wrote.
    fn settings(&self) -> Vec<(&'static str, String)>;
    /// Every port that it can have, but for the clock.
    fn ports(&self) -> Vec<Port>;
    /// Its default pins, if with these settings they are not its family's.
    fn constraints(&self) -> Option<Constraints> {
        None
    }
    /// Leaves out the logic behind ports that have no pins.
    fn fit_to(&mut self, _pinout: &Pinout) {}
    /// Reads its patterns or pictures.
    fn read_content(&mut self, settings: &mut Settings, board: &BoardSpec) -> Result<Vec<Program>>;
    /// Its outermost block.
    fn core(&self, rate: ClockRate) -> Box<dyn Core>;
    /// What goes in the flash behind the bitstream.
    fn flash_content(&self, _board: &BoardSpec) -> Result<Option<Vec<u8>>> {
        Ok(None)
    }

    /// The file that `emit` writes that to.
    fn content_name(&self) -> &'static str {
        "pictures.bin"
    }

    /// How its LEDs are fed.
    fn power(&self) -> Power;
    /// The most that its content draws, in milliamps.
    fn peak_ma(&self) -> u64;

    /// The strings in its pictures, and the LEDs on each.
    fn picture_size(&self) -> (usize, usize);
    /// Plays its plain Rust model.
    fn play_model(&self, rate: ClockRate, stimulus: &Stimulus, sink: FrameSink) -> Result<()>;
    /// Wires it up on a bench, with all of the stimulus but the presses. `strict` holds pulses to the
    /// LEDs' datasheet.
    fn rig(&self, bench: PinBench, flash: FlashModel, stimulus: &Stimulus, strict: bool) -> Box<dyn Rig>;
    /// The slowest clock on which the blocks give the same show, which the `rtl` engine runs sooner.
    fn slowest_rate(&self, true_rate: ClockRate, _stimulus: &Stimulus) -> ClockRate {
        true_rate
    }
    /// Whether, with these settings, one of its family's flags has any effect.
    fn notices(&self, _flag: &Flag) -> bool {
        true
    }
    /// Refuses flags that cannot work together, on this engine or with these pins.
    fn check_flags(&self, _flags: &Flags, _engine: Engine, _pinout: &Pinout) -> Result<()> {
        Ok(())
    }
    fn verify_plan(&self, pinout: &Pinout) -> Plan;

    fn preview(&self, rate: ClockRate, view: &View) -> Preview;
    fn language(&self) -> Option<&dyn Language> {
        None
    }
    fn feed(&self) -> Option<Feed> {
        None
    }
    /// For a design with a [`Feed`], reads what `stream` plays on it.
    fn read_animation(&mut self, _settings: &mut Settings) -> Result<Animation> {
        Ok(Animation::new())
    }
}

/// One of the user's files in a design's language.
#[derive(Clone, Debug)]
pub struct Program {
    pub path: PathBuf,
    pub warnings: Report,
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

/// How long each frame stays, in µs, and its LEDs in wire order.
pub type Animation = Vec<(u64, Vec<Rgb>)>;
/// Each control that is given a value, by name.
pub type ControlValues = Vec<(String, Vec<f64>)>;

/// How a running design takes Adalight.
pub struct Feed {
    pub baud: u32,
    /// The last frame stays this long; 0 for ever.
    pub idle_seconds: u64,
    /// Of the picture, in pixels.
    pub size: (usize, usize),
}

/// A program, ready for the serial port.
pub struct Upload {
    pub bytes: Vec<u8>,
    /// As in "12 words".
    pub size: String,
}

/// What the commands that take a lone file need of a design that runs programs. Each gives the file's
/// warnings with its result.
pub trait Language {
    /// Gives a summary for a person.
    fn check(&self, file: &Path) -> Result<(Report, String)>;
    /// Gives its machine code, as suits the name of `output`. Fails if that is a file of the user's own making.
    fn assemble(&self, file: &Path, output: Option<&Path>) -> Result<(Report, Vec<u8>)>;
    /// Gives its code as text, or what one of its compiler's passes makes, and fails likewise.
    fn disassemble(&self, file: &Path, pass: Option<&str>, output: Option<&Path>) -> Result<(Report, Vec<u8>)>;
    fn uploader(&self) -> Result<&dyn Uploader> {
        Err(failure("this design takes no uploads", "`glowgate flash` puts a new show on it"))
    }
}

/// What `upload` needs of a design that takes programs over its serial port.
pub trait Uploader {
    /// `controls` are laid over the project's.
    fn upload(&self, file: &Path, controls: &ControlValues) -> Result<(Report, Upload)>;
    fn brightness(&self, _level: u8) -> Result<Upload> {
        Err(failure("this design's brightness cannot be set over the serial port", "use its button"))
    }
    /// The serial port's speed: the one asked for, if the design can have it, or else its own.
    fn baud(&self, asked: Option<u32>) -> Result<u32>;
    /// Sends an upload, and says how the device answered. `sent` is told of each few bytes.
    fn send(&self, port: &mut dyn SerialPort, upload: &Upload, sent: &mut dyn FnMut(usize)) -> Result<String>;
}
