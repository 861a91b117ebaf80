//! From a design's name or a project file, and flags, to checked [`Hardware`].

mod common;
mod cube;
pub mod keys;
mod panel;
pub mod pins;
mod sequencer;
pub mod settings;
pub mod template;
mod wand;

use crate::board::clock::ClockSource;
use crate::board::{BOARDS, UPDUINO};
use crate::designs::{Design, Hardware};
use crate::diagnostic::Report;
use crate::strings::Shape;
use anyhow::Result;
use settings::{Entry, Settings, Value};
use std::path::{Path, PathBuf};

#[derive(Clone, Debug)]
pub enum Target {
    Design(&'static str),
    File(PathBuf),
}

/// What the command line lays over a target's own settings.
#[derive(Clone, Debug, Default)]
pub struct Overrides {
    pub settings: Vec<(String, Entry)>,
    /// Sets 0 and on; the others stay as they are.
    pub patterns: Vec<PathBuf>,
}

#[derive(Clone, Debug)]
pub struct Project {
    pub hardware: Hardware,
    /// The host's serial port, if one is named.
    pub port: Option<String>,
    /// The user's pattern files, each with its warnings.
    pub patterns: Vec<(PathBuf, Report)>,
}

impl Project {
    pub fn load(target: &Target, overrides: &Overrides) -> Result<Project> {
        Project::from_settings(target.settings(overrides)?, overrides)
    }

    pub fn from_settings(mut settings: Settings, overrides: &Overrides) -> Result<Project> {
        let mut project = Project::without_content(&mut settings)?;
        let Hardware { design, board, .. } = &mut project.hardware;
        if !overrides.patterns.is_empty() {
            design.sequencer()?;
        }
        match design {
            Design::Sequencer(design) => {
                project.patterns = sequencer::read_sets(&mut settings, design, &overrides.patterns)?
            }
            Design::Wand(design) => wand::read_pictures(&mut settings, design, board)?,
            Design::Cube(design) => cube::read_animation(&mut settings, design)?,
            Design::Panel(design) => panel::read_scenes(&mut settings, design)?,
        }
        settings.finish()?;
        Ok(project)
    }

    /// The project without its patterns and pictures, for commands that only need its LEDs and its port.
    pub fn without_content(settings: &mut Settings) -> Result<Project> {
        let Some(name) = settings.design() else { return Err(settings.report.clone().into()) };
        let board = settings.choice("board", &BOARDS.map(|board| (board.name, board))).unwrap_or(&UPDUINO);
        let clocks = [("external", board.pll()), ("internal", ClockSource::Internal)];
        let mut clock = settings.choice("clock", &clocks).unwrap_or(board.pll());
        if clock == ClockSource::Internal && !board.ultra_plus {
            let message = format!("the {} has no internal oscillator", board.name);
            settings.refuse("clock", message, "use \"external\": its crystal needs no soldering");
            clock = board.pll();
        }
        let mut design = match name {
            "ring" => Design::Sequencer(sequencer::read(settings, Shape::Ring)),
            "star" => Design::Sequencer(sequencer::read(settings, Shape::Star)),
            "wand" => Design::Wand(wand::read(settings, clock.rate())),
            "cube" => Design::Cube(cube::read(settings, board, clock.rate())),
            _ => Design::Panel(panel::read(settings)),
        };
        let pinout = pins::resolve(settings, name, &design.ports(), board, clock)?;
        if let Design::Sequencer(sequencer) = &mut design {
            sequencer.baud = sequencer.baud.filter(|_| pinout.has("uart_rx"));
        }
        let port = settings.text("port");
        settings.finish()?;
        Ok(Project { hardware: Hardware { design, board, clock, pinout }, port, patterns: Vec::new() })
    }
}

impl Target {
    /// The design's name, if it can be told.
    pub fn design(&self, overrides: &Overrides) -> Option<&'static str> {
        self.settings(overrides).ok()?.design()
    }

    /// Every file that goes into it, as far as can be told.
    pub fn files(&self, overrides: &Overrides) -> Vec<PathBuf> {
        let mut files = overrides.patterns.clone();
        if let Target::File(path) = self {
            files.push(path.clone());
        }
        if let Ok(settings) = self.settings(overrides) {
            files.extend(template::PATH_KEYS.iter().flat_map(|key| settings.paths(key)));
        }
        files
    }

    pub fn settings(&self, overrides: &Overrides) -> Result<Settings> {
        let mut settings = match self {
            Target::File(path) => {
                Settings::parse(crate::files::read_text(path)?, path.parent().unwrap_or(Path::new("")))?
            }
            Target::Design(name) => {
                let mut settings = Settings::default();
                settings.set("design", Entry::flag(Value::Text((*name).to_owned())));
                settings
            }
        };
        for (key, entry) in &overrides.settings {
            settings.set(key, entry.clone());
        }
        Ok(settings)
    }
}
