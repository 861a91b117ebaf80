//! Commands in words, and what a running design says of itself.

use super::{Link, Upload};
use crate::led::color::Rgb;
use crate::preview::Live;
use crate::settings::control::ControlValue;
use crate::sim::stimulus::Stimulus;
use anyhow::Result;
use jiff::civil::DateTime;
use serde::Serialize;

/// What a running design can be told, beside a new program.
#[derive(Clone, Debug)]
pub enum Command {
    Brightness(u8),
    Show(u8),
    Next,
    On,
    Off,
    /// Sets a control of whatever is playing. With no numbers, it fires a trigger.
    Control(String, ControlValue),
    Previous,
    Toggle,
    /// The dimmer, from 1 to 100; and a step up or down from where it is.
    Level(f64),
    LevelStep(f64),
    /// Other words for the text that is playing. They go as an upload, which [`Commander::text`] makes.
    Text(String),
    /// Sets the clock: to this local time, or else to the computer's.
    Time(Option<DateTime>),
}

/// What a running design says of itself.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Status {
    pub on: bool,
    /// The show's name; or its number, if the board holds other shows than the project's.
    pub show: String,
    pub show_number: usize,
    /// An upload has taken that show's place.
    pub uploaded: bool,
    pub level: f64,
    /// Those of the show, if it is the project's.
    pub controls: Vec<ControlState>,
    /// A `text` command has replaced the show's words.
    pub reworded: bool,
    /// The local time, if the clock is known.
    pub time: Option<String>,
    pub fps: f64,
    pub current_ma: u64,
    /// The last code from a remote.
    pub ir: Option<u8>,
    pub ir_address: Option<u16>,
    /// The flash holds this project's shows and rules.
    pub same_project: bool,
    /// `remember` has no room left.
    pub log_full: bool,
    /// The project has a real-time clock, which does not answer.
    pub rtc_fault: bool,
}

/// One of a show's controls, and how it stands.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct ControlState {
    /// As a project names it.
    pub name: String,
    /// How the name of its function begins.
    pub kind: &'static str,
    /// A number, a switch, or a colour such as "#ff8000". It is null for a trigger, and until anything gives it one.
    pub value: serde_json::Value,
}

/// One of the project's shows, as it begins.
#[derive(Clone, Debug)]
pub struct ShowState {
    pub name: String,
    pub controls: Vec<ControlState>,
    /// The words of its top text layer.
    pub text: Option<String>,
}

/// One time at which a rule fires.
#[derive(Clone, Debug)]
pub struct Firing {
    pub time: DateTime,
    /// Its place among the project's rules.
    pub rule: usize,
    /// Its commands, as they are written.
    pub commands: Vec<String>,
}

/// A design that takes commands in words, and has rules that give the same commands.
pub trait Commander {
    fn parse(&self, text: &str) -> Result<Command>;
    /// Fails if the command is for a control that this show lacks; or with none, that all of them lack.
    fn check(&self, command: &Command, show: Option<usize>) -> Result<()>;
    fn shows(&self) -> Vec<ShowState>;
    /// A show's moving picture, whatever the playlist and the rules would do.
    fn preview_alone(&self, show: usize) -> Box<dyn Live>;
    /// One of the shows, with other words in its top text layer.
    fn text(&self, show: usize, words: &str) -> Result<Upload>;
    /// The current takes the board a pass over its LEDs, and is otherwise 0.
    fn status(&self, port: &mut dyn Link, with_current: bool) -> Result<Status>;
    /// While frames are streamed, the board takes no commands. This upload makes it take them for a moment, with the last
    /// frame still on the LEDs. The show then begins again, unless more frames come. Those are not dimmed by the level.
    fn interlude(&self) -> Result<Upload>;
    /// Dims a frame that is to be streamed, as a level would a show's.
    fn dim(&self, frame: &mut [Rgb], level: f64);
    /// The model, as a board that has just been switched on.
    fn virtual_board(&self) -> Box<dyn Link>;
    /// Adds commands to a simulation. Each is sent at its time in µs, or else once the one before has been answered.
    fn schedule(&self, commands: &[(Command, u64)], stimulus: &mut Stimulus) -> Result<()>;
    /// The address of the remote that a key's rule listens to.
    fn remote_address(&self, key: u8) -> u16;
    /// The computer's time, where the lights are.
    fn now(&self) -> DateTime;
    /// Those of so many days from a time, in their order.
    fn firings(&self, from: DateTime, days: u16) -> Vec<Firing>;
}
