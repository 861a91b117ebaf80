//! The arguments that say what hardware is meant.

use super::console;
use super::flags::ContentFlags;
use crate::board;
use crate::designs;
use crate::designs::Family;
use crate::led::chip::{Chip, advice};
use crate::project::{DEFAULT_NAME, Overrides, Project, Target, all_keys};
use crate::settings::time::parse_seconds;
use crate::settings::value::{Entry, Value};
use crate::support::diagnostic::{WrongUsage, nearest};
use crate::support::files::has_ending;
use anyhow::{Result, ensure};
use clap::{Args, ValueHint};
use std::path::{Path, PathBuf};

/// Flags that override a project file.
#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Options of a target")]
pub struct Options {
    /// A pattern file; up to four, for sets 0 to 3
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub pattern: Vec<PathBuf>,
    #[command(flatten)]
    pub content: ContentFlags,
    #[command(flatten)]
    pub settings: SettingFlags,
}

/// Those of them that leave its content alone.
#[derive(Args, Clone, Default)]
pub struct SettingFlags {
    /// LEDs on each string
    #[arg(long, value_name = "N")]
    pub leds: Option<u32>,
    /// Strings
    #[arg(long, value_name = "N")]
    pub strings: Option<u32>,
    #[arg(long, help = board::choices(), value_parser = board)]
    pub board: Option<&'static str>,
    /// The LED chip, such as ws2812b, sk6812-rgbw, apa102 or hub75
    #[arg(long, value_name = "NAME", value_parser = chip)]
    pub chip: Option<&'static str>,
    /// A pin file of your own
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub pcf: Option<String>,
    /// Any key of a project file, such as order=rgb or pins.led=21
    #[arg(long, value_name = "KEY=VALUE", value_parser = assignment)]
    pub set: Vec<(String, Entry)>,
}

#[derive(Args, Clone)]
pub struct TargetArguments {
    #[arg(help = format!("A design ({}) or a project file (.toml) [default: {DEFAULT_NAME}]", designs::names().join(", ")), value_parser = target, value_hint = ValueHint::FilePath)]
    pub target: Option<Target>,
    #[command(flatten)]
    pub options: Options,
}

fn unknown(text: &str, known: &[&str], otherwise: &str) -> String {
    let guess = nearest(text, known.iter().copied()).map_or(String::new(), |name| format!("did you mean `{name}`? "));
    format!("{guess}Choose from {}{otherwise}", known.join(", "))
}

pub fn design(text: &str) -> Result<&'static dyn Family, String> {
    designs::named(text).ok_or_else(|| unknown(text, &designs::names(), ""))
}

pub fn is_project_file(path: &Path) -> bool {
    has_ending(path, "toml")
}

pub fn target(text: &str) -> Result<Target, String> {
    if is_project_file(Path::new(text)) {
        return Ok(Target::File(text.into()));
    }
    design(text).map(Target::Design).map_err(|_| {
        unknown(text, &designs::names(), ", or give a project file (.toml). A pattern file goes after --pattern")
    })
}

fn board(text: &str) -> Result<&'static str, String> {
    board::named(text).map(|board| board.name).ok_or_else(|| unknown(text, &board::names(), ""))
}

fn chip(text: &str) -> Result<&'static str, String> {
    // `hub75` is not in the table of chips, but a design that drives panels takes it as one.
    let panel = text.eq_ignore_ascii_case("hub75").then_some("hub75");
    Chip::named(text).map(|chip| chip.name).or(panel).ok_or_else(|| advice(text))
}

fn assignment(text: &str) -> Result<(String, Entry), String> {
    let (key, value) = text.split_once('=').ok_or("write it as KEY=VALUE")?;
    let (key, keys) = (key.trim(), all_keys());
    if !key.starts_with("pins.") && !keys.iter().any(|known| known.name == key) {
        let guess = nearest(key, keys.iter().map(|known| known.name));
        return Err(guess.map_or("no project file has this key".to_owned(), |name| format!("did you mean `{name}`?")));
    }
    Ok((key.to_owned(), Entry::typed(value.trim())))
}

impl Options {
    pub fn overrides(&self) -> Overrides {
        Overrides { patterns: self.pattern.clone(), content: self.content.0.clone(), ..self.settings.overrides() }
    }
}

impl SettingFlags {
    pub fn overrides(&self) -> Overrides {
        let text = |text: &str| Value::Text(text.to_owned());
        let number = |number: u32| Value::Integer(number.into());
        let flags = [
            ("leds", self.leds.map(number)),
            ("strings", self.strings.map(number)),
            ("board", self.board.map(text)),
            ("chip", self.chip.map(text)),
            ("pcf", self.pcf.as_deref().map(text)),
        ];
        let flags = flags.into_iter().filter_map(|(key, value)| Some((key.to_owned(), Entry::flag(value?))));
        Overrides { settings: flags.chain(self.set.clone()).collect(), ..Overrides::default() }
    }
}

/// The project file in this folder, for a command that was given no target. Fails if there is none.
pub fn default_project() -> Result<PathBuf> {
    let missing =
        format!("there is no {DEFAULT_NAME} here; name a project file or a design, or write one with `glowgate new`");
    ensure!(Path::new(DEFAULT_NAME).exists(), WrongUsage(missing));
    Ok(DEFAULT_NAME.into())
}

impl TargetArguments {
    pub fn target(&self) -> Target {
        self.target.clone().unwrap_or_else(|| Target::File(DEFAULT_NAME.into()))
    }

    /// Every file that goes into it.
    pub fn files(&self) -> Vec<PathBuf> {
        self.target().files(&self.options.overrides())
    }

    /// Loads the project, and prints its warnings.
    pub fn load(&self) -> Result<Project> {
        match &self.target {
            None => drop(default_project()?),
            Some(Target::Design(family)) if default_project().is_ok() => console::warn(
                &format!("this is the plain `{}`, without the settings in {DEFAULT_NAME}", family.name()),
                &format!("to use them, leave the target out, or give {DEFAULT_NAME}"),
            ),
            Some(_) => {}
        }
        let project = Project::load(&self.target(), &self.options.overrides())?;
        project.reports().for_each(console::report);
        Ok(project)
    }
}

/// What a lone pattern file is meant for.
#[derive(Args, Clone)]
pub struct LoneFileOptions {
    /// The design or project file that the pattern is for
    #[arg(long, visible_alias = "design", value_name = "TARGET", value_parser = target)]
    target: Option<Target>,
    #[command(flatten)]
    settings: SettingFlags,
}

impl LoneFileOptions {
    /// The project file that --target names.
    pub fn project_file(&self) -> Option<PathBuf> {
        if let Some(Target::File(path)) = &self.target { Some(path.clone()) } else { None }
    }

    /// The project that a file is for, without any content of its own.
    pub fn project(&self, file: &Path, by_default: fn(&Path) -> Target) -> Result<Project> {
        let target = self.target.clone().unwrap_or_else(|| by_default(file));
        Project::without_content(&mut target.settings(&self.overrides())?)
    }

    /// The same with its content.
    pub fn whole_project(&self, by_default: fn(&Path) -> Target) -> Result<Project> {
        Project::load(&self.target.clone().unwrap_or_else(|| by_default(Path::new(""))), &self.overrides())
    }

    pub fn has_target(&self) -> bool {
        self.target.is_some()
    }

    pub fn overrides(&self) -> Overrides {
        self.settings.overrides()
    }
}

/// A time in seconds, as microseconds.
pub fn seconds(text: &str) -> Result<u64, String> {
    let seconds = parse_seconds(text).filter(|seconds| (0.0..=1e9).contains(seconds));
    seconds
        .map(|seconds| (seconds * 1e6).round() as u64)
        .ok_or_else(|| "give a number of seconds, such as 1.5".to_owned())
}

/// Splits `WHAT@SECONDS`, and gives the time in microseconds.
pub fn timed(text: &str) -> Result<(String, u64), String> {
    let (what, when) = text.rsplit_once('@').ok_or("put `@` and a time in seconds after it")?;
    Ok((what.to_owned(), seconds(when)?))
}
