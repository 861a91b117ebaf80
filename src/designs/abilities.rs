//! What only some designs can do, each as a small trait.

use super::{Command, Commander, Link};
use crate::board::clock::ClockRate;
use crate::board::ports::Pinout;
use crate::led::color::Rgb;
use crate::preview::Adjustments;
use crate::settings::Settings;
use crate::settings::control::ControlValue;
use crate::sim::Engine;
use crate::sim::stimulus::{Flag, Flags, Stimulus};
use crate::support::diagnostic::{Report, failure};
use anyhow::Result;
use std::ops::Range;
use std::path::{Path, PathBuf};

/// A design's abilities. Each that it lacks is `None`.
#[derive(Default)]
pub struct Abilities<'a> {
    pub flash_content: Option<&'a dyn FlashContent>,
    pub language: Option<&'a dyn Language>,
    pub controls: Option<&'a dyn Controls>,
    pub uploader: Option<&'a dyn Uploader>,
    pub commander: Option<&'a dyn Commander>,
    pub streaming: Option<&'a dyn Streaming>,
    pub sim_flags: Option<&'a dyn SimFlags>,
    pub slow_clock: Option<&'a dyn SlowClock>,
    pub string_wiring: Option<&'a dyn StringWiring>,
}

/// A design that reads its content from the flash, behind the bitstream.
pub trait FlashContent {
    fn bytes(&self) -> Result<Vec<u8>>;
    /// The file that `emit` writes them to.
    fn file_name(&self) -> &'static str;
    /// The part of the flash that the design itself writes, which must be left erased when the board is flashed.
    fn log(&self) -> Option<Range<usize>> {
        None
    }
}

/// One of the user's files in a design's language.
#[derive(Clone, Debug)]
pub struct Program {
    pub path: PathBuf,
    pub warnings: Report,
    /// It is only part of a show, so [`Language::check_layered`] speaks for it.
    pub is_layer: bool,
}

/// What the commands that take a lone file need of a design that runs programs. Each gives the file's
/// warnings with its result.
pub trait Language {
    /// Compiles and plays the file, and gives a summary for a person.
    fn check(&self, file: &Path) -> Result<(Report, String)>;
    /// The same for each of the project's shows that is a built-in effect, or has layers or a segment, with the
    /// warnings of each layer.
    fn check_layered(&self) -> Vec<(Vec<Report>, String)> {
        Vec::new()
    }
    /// Gives its machine code, as suits the name of `output`. Fails if that is a file of the user's own making.
    fn assemble(&self, file: &Path, output: Option<&Path>) -> Result<(Report, Vec<u8>)>;
    /// Gives its code as text, or what one of its compiler's passes makes. Spares `output` as `assemble` does.
    fn disassemble(&self, file: &Path, pass: Option<&str>, output: Option<&Path>) -> Result<(Report, Vec<u8>)>;
}

/// Each control that is given a value, by name.
pub type ControlValues = Vec<(String, Vec<f64>)>;

/// A design whose programs have controls, such as sliders and colour pickers.
pub trait Controls {
    /// The numbers that the program in `file` takes for the values that the user has given.
    fn control_values(&self, file: &Path, given: &[(String, ControlValue)]) -> Result<ControlValues>;
}

/// A program, ready for the serial port.
#[derive(Default)]
pub struct Upload {
    pub bytes: Vec<u8>,
    /// Its size for a person, as in "12 words".
    pub size: String,
    /// If the device is playing this program already, these are all that it needs.
    pub adjustments: Option<Adjustments>,
    /// The likeliest reason for the device to refuse it, if it has one of its own.
    pub if_refused: Option<String>,
}

/// What `upload` needs of a design that takes programs over its serial port.
pub trait Uploader {
    /// `controls` are laid over the project's.
    fn upload(&self, file: &Path, controls: &ControlValues) -> Result<(Report, Upload)>;
    /// One of the project's own shows, with all its layers. Warnings about the project go to the settings' report.
    fn upload_show(&self, _settings: &mut Settings, _index: usize) -> Result<(Vec<Report>, Upload)> {
        Err(failure("this design takes one pattern at a time, not a project", "give the pattern's file"))
    }
    fn command(&self, command: &Command) -> Result<Upload> {
        Err(match command {
            Command::Brightness(_) => {
                failure("this design's brightness cannot be set over the serial port", "use its button")
            }
            _ => failure("this design takes only patterns over its serial port", "`pixel` has live control"),
        })
    }
    /// What a command's check starts from. A device refuses those that were made with another.
    fn layout_crc(&self) -> u16 {
        0
    }
    /// What someone who makes such commands on a microcontroller needs to know of this device.
    fn note_on_commands(&self) -> Option<String> {
        None
    }
    /// Sends some of an upload's [`Adjustments`], and says whether the device has taken them all.
    fn adjust(&self, _port: &mut dyn Link, _messages: &[&[u8]]) -> Result<bool> {
        Ok(false)
    }
    /// The serial port's speed: the one asked for, if the design can have it, or else its own.
    fn baud(&self, asked: Option<u32>) -> Result<u32>;
    /// Sends an upload, and says how the device answered. `sent` is called with each count of bytes written.
    fn send(&self, port: &mut dyn Link, upload: &Upload, sent: &mut dyn FnMut(usize)) -> Result<String>;
}

/// How long each frame stays, in µs, and its LEDs in wire command.
pub type Animation = Vec<(u64, Vec<Rgb>)>;

/// How a running design takes Adalight.
pub struct Feed {
    pub baud: u32,
    /// The last frame stays this long; 0 for ever.
    pub idle_seconds: u64,
    /// The picture's width and height, in pixels.
    pub size: (usize, usize),
    /// What a sender's levels are raised to before they go to the device.
    pub gamma: f64,
}

/// What `stream` needs of a design that shows live frames.
pub trait Streaming {
    fn feed(&self) -> Feed;
    /// Reads the pictures that `stream` plays on it.
    fn read_animation(&self, settings: &mut Settings) -> Result<Animation>;
}

/// A design whose family has flags of its own for `sim`.
pub trait SimFlags {
    /// Whether, with these settings, the flag has any effect.
    fn notices(&self, _flag: &Flag) -> bool {
        true
    }
    /// Refuses flags that cannot work together, on this engine or with these pins.
    fn check_flags(&self, _flags: &Flags, _engine: Engine, _pinout: &Pinout) -> Result<()> {
        Ok(())
    }
}

/// A design that gives the same show on a slower clock, so that the `rtl` engine has fewer cycles to run.
pub trait SlowClock {
    fn slowest_rate(&self, true_rate: ClockRate, stimulus: &Stimulus) -> ClockRate;
}

/// A design whose strings need not all be wired alike.
pub trait StringWiring {
    /// What is unusual about a string, as in "fed from far end".
    fn describe_string(&self, string: usize) -> Option<String>;
    /// The LEDs that can be lit, on all the strings together.
    fn led_count(&self) -> usize;
}
