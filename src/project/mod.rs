//! From a design's name or a project file, and flags, to checked [`Hardware`]; and playing that.

pub mod build;
pub mod create;
pub mod edit;
pub mod ready;
pub mod simulation;
pub mod template;
pub mod verify;
pub mod wiring;

use crate::board::clock::ClockSource;
use crate::board::ports::Platform;
use crate::board::{BOARDS, UPDUINO};
use crate::designs::{FAMILIES, Family, Fit, Hardware, Program};
use crate::settings::keys::Key;
use crate::settings::value::{Content, Entry, Value};
use crate::settings::{Settings, pins};
use crate::support::diagnostic::{Diagnostic, Report};
use crate::support::overlay::Overlay;
use anyhow::Result;
use std::path::{Path, PathBuf};

/// The name that `new` gives a project file.
pub const DEFAULT_NAME: &str = "glowgate.toml";

#[derive(Clone, Debug)]
pub enum Target {
    Design(&'static dyn Family),
    File(PathBuf),
}

/// What the command line or the studio lays over a target's own settings.
#[derive(Clone, Debug, Default)]
pub struct Overrides {
    pub settings: Vec<(String, Entry)>,
    /// The files of `--pattern`, which replace the sets from 0 on. The other sets stay as they are.
    pub patterns: Vec<PathBuf>,
    pub content: Vec<(Content, String)>,
    pub overlay: Overlay,
}

#[derive(Debug)]
pub struct Project {
    pub hardware: Hardware,
    /// The host's serial port, if one is named.
    pub port: Option<String>,
    pub programs: Vec<Program>,
    /// The warnings about its settings and its pictures. Each program has its own.
    pub warnings: Report,
}

/// The keys of all the designs, each name once.
pub fn all_keys() -> Vec<Key> {
    let mut all: Vec<Key> = Vec::new();
    for key in FAMILIES.iter().flat_map(|family| family.keys()) {
        if all.iter().all(|known| known.name != key.name) {
            all.push(key);
        }
    }
    all
}

/// The family that the settings name, once every key has been checked against it.
fn family(settings: &mut Settings) -> Option<&'static dyn Family> {
    if settings.entry("design").is_none() {
        let has_shows = settings.entry("show").is_some();
        let likeliest = FAMILIES.iter().find(|family| has_shows && family.has_playlist()).unwrap_or(&FAMILIES[0]);
        let help = format!("add a line such as `design = \"{}\"`", likeliest.name());
        settings.report.push(Diagnostic::error("no design is named").at(0..0).help(help));
    }
    let options: Vec<(&str, &dyn Family)> = FAMILIES.iter().map(|&family| (family.name(), family)).collect();
    let family = settings.choice("design", &options);
    for (key, value) in family.map(|family| family.content_settings(&settings.content)).unwrap_or_default() {
        // These replace what the project file says, but not what `--set` says.
        if settings.entry(key).is_none_or(|entry| entry.span.is_some()) {
            settings.set(key, Entry::flag(value));
        }
    }
    settings.check_keys(family.map(|family| (family.name(), family.keys())), &all_keys());
    family
}

impl Project {
    pub fn load(target: &Target, overrides: &Overrides) -> Result<Project> {
        Project::from_settings(target.settings(overrides)?)
    }

    pub fn from_settings(mut settings: Settings) -> Result<Project> {
        let mut project = Project::without_content(&mut settings)?;
        let hardware = &mut project.hardware;
        if !settings.programs.is_empty() {
            hardware.language()?;
        }
        project.programs = hardware.design.read_content(&mut settings)?;
        settings.finish()?;
        Ok(Project { warnings: settings.report, ..project })
    }

    /// Its own warnings, and those of each of its programs.
    pub fn reports(&self) -> impl Iterator<Item = &Report> {
        [&self.warnings].into_iter().chain(self.programs.iter().map(|program| &program.warnings))
    }

    /// The project without its patterns and pictures, for commands that only need its LEDs and its port.
    pub fn without_content(settings: &mut Settings) -> Result<Project> {
        let Some(family) = family(settings) else { return Err(settings.report.clone().into()) };
        let boards: Vec<_> = BOARDS.iter().map(|&board| (board.name, board)).collect();
        let board = settings.choice("board", &boards).unwrap_or(&UPDUINO);
        let clocks = [("external", board.pll()), ("internal", ClockSource::Internal)];
        let default_clock =
            if family.info().prefers_internal_clock && board.ultra_plus { ClockSource::Internal } else { board.pll() };
        settings.record_default("clock", if default_clock == ClockSource::Internal { "internal" } else { "external" });
        let mut clock = settings.choice("clock", &clocks).unwrap_or(default_clock);
        if clock == ClockSource::Internal && !board.ultra_plus {
            let message = format!("the {} has no internal oscillator", board.name);
            settings.refuse("clock", message, "use \"external\": its crystal needs no soldering");
            clock = board.pll();
        }
        let mut design = family.read(settings, board, clock.rate());
        if !family.runs_on(board) {
            settings.finish()?;
        }
        let defaults = design.default_pins(family.name(), board);
        let pinout = pins::resolve(settings, defaults, &design.ports(), board, clock)?;
        design.fit_to(&pinout);
        let port = settings.text("port");
        settings.finish()?;
        let hardware = Hardware { family, design, platform: Platform { board, clock, pinout } };
        Ok(Project { hardware, port, programs: Vec::new(), warnings: Report::default() })
    }
}

impl Target {
    /// The design that a lone file names or suggests.
    pub fn suggested_by(file: &Path) -> Target {
        // Of equals, `max_by_key` gives the last.
        Target::Design(FAMILIES.iter().rev().max_by_key(|family| family.fit(file)).unwrap_or(&FAMILIES[0]).to_owned())
    }

    /// Whether only one family reads such a file.
    pub fn is_certain(file: &Path) -> bool {
        FAMILIES.iter().any(|family| family.fit(file) == Fit::Certain)
    }

    /// Whether a family runs such a file.
    pub fn suits(family: &dyn Family, file: &Path) -> bool {
        family.fit(file) >= if Target::is_certain(file) { Fit::Certain } else { Fit::Possible }
    }

    /// What a lone file is for: the project beside it, if that takes such files, or else the design that it suggests.
    pub fn implied_by(file: &Path) -> Target {
        let project = Target::File(file.with_file_name(DEFAULT_NAME));
        let takes_it = project.family(&Overrides::default()).is_some_and(|family| Target::suits(family, file));
        if takes_it { project } else { Target::suggested_by(file) }
    }

    /// Its family, if that can be told.
    pub fn family(&self, overrides: &Overrides) -> Option<&'static dyn Family> {
        family(&mut self.settings(overrides).ok()?)
    }

    /// Every file that goes into it, as far as can be told.
    pub fn files(&self, overrides: &Overrides) -> Vec<PathBuf> {
        let mut files = overrides.patterns.clone();
        files.extend(overrides.content.iter().filter(|(kind, _)| *kind != Content::Text).map(|(_, name)| name.into()));
        if let Target::File(path) = self {
            files.push(path.clone());
        }
        if let Ok(settings) = self.settings(overrides) {
            files.extend(all_keys().iter().filter(|key| key.is_path).flat_map(|key| settings.paths(key.name)));
        }
        files
    }

    pub fn settings(&self, overrides: &Overrides) -> Result<Settings> {
        let mut settings = match self {
            Target::File(path) => Settings::read(path, &overrides.overlay)?,
            Target::Design(family) => {
                let mut settings = Settings::default();
                settings.set("design", Entry::flag(Value::Text(family.name().to_owned())));
                settings
            }
        };
        for (key, entry) in &overrides.settings {
            settings.set(key, entry.clone());
        }
        settings.programs = overrides.patterns.clone();
        settings.content = overrides.content.clone();
        settings.overlay = overrides.overlay.clone();
        Ok(settings)
    }
}
