//! `preview`.

use super::screen::{self, Key, Screen};
use super::target::{self, Options, TargetArguments, seconds};
use super::{console, watch::Watch, wrong_usage};
use crate::designs::{Design, Hardware};
use crate::files::write_atomically;
use crate::pattern;
use crate::preview::sequencer::LiveSequencer;
use crate::preview::{Input, Live, files, terminal};
use crate::project::{Project, Target};
use anyhow::Result;
use clap::Args;
use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

/// How much is drawn in a file, unless told.
const FILE_US: u64 = 6_000_000;
const LONGEST_FILE_US: u64 = 600_000_000;
const FRAME: Duration = Duration::from_millis(33);

#[derive(Args)]
pub struct Preview {
    /// A design, a project file (.toml) or a pattern file
    #[arg(value_name = "TARGET", value_parser = subject, value_hint = clap::ValueHint::FilePath)]
    subject: Subject,
    /// Write an animation
    #[arg(long, value_name = "FILE")]
    gif: Option<PathBuf>,
    /// Write a timeline
    #[arg(long, value_name = "FILE")]
    png: Option<PathBuf>,
    /// How long to play [default: 6 for a file, and until `q` in the terminal]
    #[arg(long, value_name = "S", value_parser = seconds)]
    seconds: Option<u64>,
    /// Begin as if the pattern button had been pressed this many times
    #[arg(long, value_name = "N", default_value_t = 0)]
    show: u8,
    /// The GIF's width or height, whichever is more [default: to suit the layout]
    #[arg(long, value_name = "PIXELS", value_parser = clap::value_parser!(u32).range(16..=2000))]
    size: Option<u32>,
    /// Lay the strings out straight
    #[arg(long)]
    strip: bool,
    /// Begin again each time one of the files is saved
    #[arg(long)]
    watch: bool,
    #[command(flatten)]
    options: Options,
}

#[derive(Clone)]
enum Subject {
    Target(Target),
    Pattern(PathBuf),
}

fn subject(text: &str) -> Result<Subject, String> {
    let is_file = Path::new(text).extension().is_some();
    target::target(text)
        .map(Subject::Target)
        .or_else(|error| if is_file { Ok(Subject::Pattern(text.into())) } else { Err(error) })
}

impl Preview {
    pub fn run(self) -> Result<()> {
        let to_files = self.gif.is_some() || self.png.is_some();
        if !to_files && std::io::stdout().is_terminal() {
            return self.animate();
        }
        if self.seconds > Some(LONGEST_FILE_US) {
            wrong_usage(format!("a picture can show {} seconds at most", LONGEST_FILE_US / 1_000_000));
        }
        loop {
            let mut watch = self.watch();
            let drawn = self.arguments().load().and_then(|project| self.draw(&project.hardware, to_files));
            if !self.watch {
                return drawn;
            }
            drawn.unwrap_or_else(|error| console::error(&error));
            watch.wait();
        }
    }

    fn arguments(&self) -> TargetArguments {
        let mut options = self.options.clone();
        let target = match &self.subject {
            Subject::Target(target) => target.clone(),
            Subject::Pattern(file) => {
                options.pattern.insert(0, file.clone());
                Target::Design(pattern::shape_of(file).name())
            }
        };
        TargetArguments { target, options }
    }

    /// Watches every file that is named, even while one of them has a mistake in it.
    fn watch(&self) -> Watch {
        let arguments = self.arguments();
        Watch::new(if self.watch { arguments.target.files(&arguments.options.overrides()) } else { Vec::new() })
    }

    fn live(&self, hardware: &Hardware) -> Result<Box<dyn Live>> {
        let mut show: Box<dyn Live> = match &hardware.design {
            Design::Sequencer(design) => Box::new(LiveSequencer::new(design, self.strip)),
        };
        (0..self.show).for_each(|_| show.input(Input::Pattern));
        Ok(show)
    }

    fn draw(&self, hardware: &Hardware, to_files: bool) -> Result<()> {
        let end_us = self.seconds.unwrap_or(FILE_US).max(1000);
        if let Some(path) = &self.gif {
            let mut show = self.live(hardware)?;
            let size = self.size.unwrap_or((show.layout().size.0 as u32 * 14).clamp(320, 720));
            write_atomically(path, files::gif(show.as_mut(), end_us, size)?)?;
            console::result(&path.display().to_string())?;
        }
        if let Some(path) = &self.png {
            write_atomically(path, files::png(&files::timeline(self.live(hardware)?.as_mut(), end_us))?)?;
            console::result(&path.display().to_string())?;
        }
        if !to_files {
            console::note("this is not a terminal, so here is only the last picture; --gif and --png write it all");
            let mut show = self.live(hardware)?;
            show.advance(end_us - 1000);
            let lights = show.advance(end_us);
            console::result(&terminal::lines(show.layout(), &lights, screen::size(), screen::palette()).join("\n"))?;
        }
        Ok(())
    }

    fn animate(&self) -> Result<()> {
        let mut watch = self.watch();
        let mut project = self.arguments().load()?;
        let (mut show, mut started) = (self.live(&project.hardware)?, Instant::now());
        let mut messages = if self.watch { messages(&project) } else { Vec::new() };
        let (screen, opened) = (Screen::open()?, Instant::now());
        while self.seconds.is_none_or(|end_us| opened.elapsed() < Duration::from_micros(end_us)) {
            let (columns, rows) = screen::size();
            let lights = show.advance(started.elapsed().as_micros() as u64);
            let room = rows.saturating_sub(1 + (messages.len() as u16).min(rows / 2));
            let mut lines = terminal::lines(show.layout(), &lights, (columns, room), screen::palette());
            lines.push(format!("{}   [r] restart   [q] quit", show.status()));
            screen.draw(&[&lines[..], &messages].concat())?;
            let mut restarts = false;
            match screen.key(FRAME)? {
                Some(Key::Quit) => break,
                Some(Key::Restart) => restarts = true,
                Some(Key::Show(input)) => show.input(input),
                None => {}
            }
            if watch.changed() {
                watch = self.watch();
                let arguments = self.arguments();
                // After a mistake the last good show plays on, above the error.
                match Project::load(&arguments.target, &arguments.options.overrides()) {
                    Ok(loaded) => (messages, project, restarts) = (self::messages(&loaded), loaded, true),
                    Err(error) => messages = text_lines(&console::styled(&error)),
                }
            }
            if restarts {
                (show, started) = (self.live(&project.hardware)?, Instant::now());
            }
        }
        Ok(())
    }
}

fn messages(project: &Project) -> Vec<String> {
    project.warnings.iter().flat_map(|report| text_lines(&report.styled())).collect()
}

fn text_lines(styled: &str) -> Vec<String> {
    let is_plain = screen::palette() == terminal::Palette::None;
    styled
        .lines()
        .map(|line| if is_plain { anstream::adapter::strip_str(line).to_string() } else { line.to_owned() })
        .collect()
}
