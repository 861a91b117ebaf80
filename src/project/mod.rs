//! From a design's name or a project file, and flags, to checked [`Hardware`].

pub mod keys;
pub mod pins;
mod sequencer;
pub mod settings;
pub mod template;

use crate::board::clock::ClockSource;
use crate::board::{BOARDS, UPDUINO};
use crate::designs::{Design, Hardware};
use crate::diagnostic::Report;
use crate::pattern::{self, gallery};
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
    pub warnings: Vec<Report>,
    /// The user's pattern files.
    pub patterns: Vec<PathBuf>,
}

impl Project {
    pub fn load(target: &Target, overrides: &Overrides) -> Result<Project> {
        Project::from_settings(target.settings(overrides)?, overrides)
    }

    pub fn from_settings(mut settings: Settings, overrides: &Overrides) -> Result<Project> {
        let mut project = Project::without_content(&mut settings)?;
        let Design::Sequencer(design) = &mut project.hardware.design;
        let listed = settings.files("patterns");
        if settings.report.has_errors() {
            return Err(settings.report.into());
        }
        for (index, set) in design.sets.iter_mut().enumerate() {
            let path = overrides.patterns.get(index).or(listed.get(index));
            let mut pattern = match path {
                Some(path) => pattern::read(path, Some(&design.strings))?,
                None => gallery::default_set(&design.strings, index)?,
            };
            *set = pattern.finished();
            project.warnings.extend(path.map(|_| pattern.report));
            project.patterns.extend(path.cloned());
        }
        Ok(project)
    }

    /// The project with a sequencer's sets left empty, for commands that only need its LEDs and its port.
    pub fn without_content(settings: &mut Settings) -> Result<Project> {
        let Some(name) = settings.design() else { return Err(settings.report.clone().into()) };
        let board = settings.choice("board", &BOARDS.map(|board| (board.name, board))).unwrap_or(&UPDUINO);
        let mut clock = settings
            .choice("clock", &[("external", board.pll()), ("internal", ClockSource::Internal)])
            .unwrap_or(board.pll());
        if clock == ClockSource::Internal && !board.ultra_plus {
            settings.refuse(
                "clock",
                format!("the {} has no internal oscillator", board.name),
                "use \"external\": its crystal needs no soldering",
            );
            clock = board.pll();
        }
        let shape = if name == "ring" { Shape::Ring } else { Shape::Star };
        let mut design = Design::Sequencer(sequencer::read(settings, shape));
        let pinout = pins::resolve(settings, name, &design.ports(), board, clock)?;
        let Design::Sequencer(sequencer) = &mut design;
        sequencer.baud = sequencer.baud.filter(|_| pinout.has("uart_rx"));
        let port = settings.text("port");
        if settings.report.has_errors() {
            return Err(settings.report.clone().into());
        }
        Ok(Project {
            hardware: Hardware { design, board, clock, pinout },
            port,
            warnings: Vec::new(),
            patterns: Vec::new(),
        })
    }
}

impl Target {
    /// Every file that goes into it, as far as can be told.
    pub fn files(&self, overrides: &Overrides) -> Vec<PathBuf> {
        let mut files = overrides.patterns.clone();
        if let Target::File(path) = self {
            files.push(path.clone());
        }
        if let Ok(mut settings) = self.settings(overrides) {
            files.extend(template::PATH_KEYS.iter().flat_map(|key| settings.files(key)));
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
