//! `preview`.

mod animate;

use super::screen;
use super::target::{self, Options, TargetArguments, seconds};
use super::{console, watch::Watch, wrong_usage};
use crate::designs::wand::Wand;
use crate::designs::{Design, Hardware};
use crate::files::{spare_inputs, write_atomically};
use crate::preview::exposure;
use crate::preview::grid::{LiveCube, LivePanel};
use crate::preview::sequencer::LiveSequencer;
use crate::preview::{Input, Live, files, terminal};
use crate::project::Target;
use crate::sim::panel::Tilt;
use anyhow::{Context, Result};
use clap::Args;
use std::io::IsTerminal;
use std::path::{Path, PathBuf};

/// How much is drawn in a file, unless told.
const FILE_US: u64 = 6_000_000;
const LONGEST_FILE_US: u64 = 600_000_000;

#[derive(Args)]
pub struct Preview {
    /// A design, a project file (.toml) or a pattern file
    #[arg(value_name = "TARGET", value_parser = subject, value_hint = clap::ValueHint::FilePath)]
    subject: Subject,
    /// Write an animation
    #[arg(long, value_name = "FILE")]
    gif: Option<PathBuf>,
    /// Write a timeline; or for the wand a photograph of a swing, and for the cube or the panel the last picture
    #[arg(long, value_name = "FILE")]
    png: Option<PathBuf>,
    /// How long to play [default: 6 for a file, and until `q` in the terminal]
    #[arg(long, value_name = "S", value_parser = seconds)]
    seconds: Option<u64>,
    /// Begin as if the pattern button had been pressed this many times
    #[arg(long, value_name = "N")]
    show: Option<u8>,
    /// Hold the panel at a tilt: the pull to the right and downward, in g, as in 0,1
    #[arg(long, value_name = "RIGHT,DOWN", value_parser = super::sim::tilt, allow_hyphen_values = true)]
    tilt: Option<Tilt>,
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
        let arguments = self.arguments();
        spare_inputs(self.gif.iter().chain(&self.png), &arguments.files())?;
        let is_wand = arguments.target.design(&arguments.options.overrides()) == Some("wand");
        if !to_files && !is_wand && std::io::stdout().is_terminal() {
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
                target::implied_by(file)
            }
        };
        TargetArguments { target, options }
    }

    /// Watches every file that is named, even while one of them has a mistake in it.
    fn watch(&self) -> Watch {
        Watch::new(if self.watch { self.arguments().files() } else { Vec::new() })
    }

    /// `None` for the wand, whose picture is a still one.
    fn live(&self, hardware: &Hardware) -> Option<Box<dyn Live>> {
        let mut show: Box<dyn Live> = match &hardware.design {
            Design::Sequencer(design) => Box::new(LiveSequencer::new(design, self.strip)),
            Design::Cube(design) => Box::new(LiveCube::new(design)),
            Design::Panel(design) => Box::new(LivePanel::new(design, hardware.clock.rate(), self.tilt)),
            Design::Wand(_) => return None,
        };
        (0..self.show.unwrap_or(0)).for_each(|_| show.input(Input::Pattern));
        Some(show)
    }

    fn save(path: &Option<PathBuf>, make: impl FnOnce() -> Result<Vec<u8>>) -> Result<()> {
        let Some(path) = path else { return Ok(()) };
        write_atomically(path, make()?)?;
        console::result(&path.display().to_string())
    }

    fn draw(&self, hardware: &Hardware, to_files: bool) -> Result<()> {
        if let Design::Wand(design) = &hardware.design {
            return self.photograph(design, to_files);
        }
        let end_us = self.seconds.unwrap_or(FILE_US).max(1000);
        let live = || self.live(hardware).context("this design has no moving picture");
        let layout = live()?.layout().clone();
        let size = self.size.unwrap_or((layout.size.0 as u32 * 12).clamp(320, 640));
        Self::save(&self.gif, || files::gif(live()?.as_mut(), end_us, size))?;
        Self::save(&self.png, || {
            let mut show = live()?;
            files::png(&if layout.is_screen {
                files::snapshot(show.as_mut(), end_us, size)
            } else {
                files::timeline(show.as_mut(), end_us)
            })
        })?;
        if !to_files {
            console::note("this is not a terminal, so here is only the last picture; --gif writes it all");
            let mut show = live()?;
            show.advance(end_us - 1000);
            console::result(
                &terminal::lines(&layout, &show.advance(end_us), screen::size(), screen::palette()).join("\n"),
            )?;
        }
        Ok(())
    }

    fn photograph(&self, design: &Wand, to_files: bool) -> Result<()> {
        // The user's own first picture is what they have come to see, not the sine wave.
        let show = self.show.map_or(usize::from(design.has_own_pictures), usize::from);
        let columns = exposure::columns(design, show);
        let size = |usual: u32| (self.size.unwrap_or(usual), self.size.unwrap_or(usual));
        Self::save(&self.png, || files::png(&exposure::photograph(&columns, size(960), 1.0)))?;
        let swept = |step: u8| {
            (exposure::photograph(&columns, size(640), f32::from(step) / 16.0), if step == 16 { 150 } else { 4 })
        };
        Self::save(&self.gif, || files::encode_gif((1..=16).map(swept)))?;
        if !to_files {
            let (width, rows) = screen::size();
            let photograph = exposure::photograph(&columns, (width.into(), 2 * u32::from(rows.saturating_sub(2))), 1.0);
            console::result(&terminal::image_lines(&photograph, screen::palette()).join("\n"))?;
            console::note(&format!("this is show {show}; --show picks another, from 0 to {}", design.pictures.len()));
        }
        Ok(())
    }
}
