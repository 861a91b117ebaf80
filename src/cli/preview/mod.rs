//! `preview`.

mod animate;

use super::flags::DesignFlags;
use super::surroundings::SurroundingsFlags;
use super::target::{self, Options, TargetArguments, seconds};
use super::watch::Watch;
use super::{console, picture, screen};
use crate::preview::{Exposure, Live, Preview, View, animation, files, terminal};
use crate::project::simulation::check_noticed;
use crate::project::{Project, Target};
use crate::sim::stimulus::Stimulus;
use crate::sim::tilt::TILT;
use crate::support::diagnostic::WrongUsage;
use crate::support::files::refuse_overwriting_inputs;
use crate::support::outputs::Kind;
use anyhow::{Result, bail, ensure};
use clap::Args;
use std::io::IsTerminal;
use std::path::{Path, PathBuf};

/// How much of a show a GIF or a PNG covers, without `--seconds`.
const DEFAULT_FILE_US: u64 = 6_000_000;
const MAX_FILE_US: u64 = 600_000_000;
/// The frames in which a GIF draws a photograph.
const SWEEP_STEPS: usize = 16;
/// How long each of those stays, and how long the last does, in hundredths of a second.
const SWEEP_STEP_HUNDREDTHS: u16 = 4;
const SWEEP_END_HUNDREDTHS: u16 = 150;
// The sizes of pictures in pixels, without `--size`.
const PIXELS_PER_LED: u32 = 12;
const MIN_SIZE: u32 = 320;
const MAX_SIZE: u32 = 640;
const PHOTOGRAPH_SIZE: u32 = 960;
/// A still picture is the average light over this long.
const EXPOSURE_US: u64 = 1000;

#[derive(Args)]
pub struct PreviewCommand {
    /// A design, a project file (.toml), a pattern file or an effect [default: glowgate.toml]
    #[arg(value_name = "TARGET", value_parser = subject, value_hint = clap::ValueHint::FilePath)]
    subject: Option<Subject>,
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
    #[command(flatten)]
    surroundings: SurroundingsFlags,
    #[command(flatten)]
    flags: DesignFlags<true>,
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
    let is_file = Path::new(text).extension().is_some() || Target::is_certain(text.as_ref());
    target::target(text)
        .map(Subject::Target)
        .or_else(|error| if is_file { Ok(Subject::Pattern(text.into())) } else { Err(error) })
}

/// A project, and how the flags ask to see it.
struct Scene {
    project: Project,
    view: View,
}

impl Scene {
    fn preview(&self) -> Preview {
        let hardware = &self.project.hardware;
        hardware.design.preview(hardware.rate(), &self.view)
    }

    fn live(&self) -> Result<Box<dyn Live>> {
        match self.preview() {
            Preview::Live(show) => Ok(show),
            Preview::Exposure(_) => {
                bail!("the {} has no moving picture; run `preview` again", self.project.hardware.name())
            }
        }
    }
}

impl PreviewCommand {
    pub fn run(self) -> Result<()> {
        let to_files = self.gif.is_some() || self.png.is_some();
        refuse_overwriting_inputs(self.gif.iter().chain(&self.png), &self.files())?;
        self.gif.iter().try_for_each(|path| Kind::Gif.check(path))?;
        self.png.iter().try_for_each(|path| Kind::Png.check(path))?;
        let animates = !to_files && std::io::stdout().is_terminal();
        let too_long = WrongUsage(format!("a picture can show {} seconds at most", MAX_FILE_US / 1_000_000));
        ensure!(animates || self.seconds <= Some(MAX_FILE_US), too_long);
        loop {
            let mut watch = self.watch();
            let drawn = match self.arguments().load().and_then(|project| self.scene(project)) {
                Ok(scene) if animates && scene.live().is_ok() => return self.animate(scene, watch),
                loaded => loaded.and_then(|scene| self.draw(&scene, to_files)),
            };
            if !self.watch {
                return drawn;
            }
            drawn.unwrap_or_else(|error| console::error(&error));
            console::note("waiting for a save; Ctrl-C stops");
            watch.wait();
        }
    }

    fn arguments(&self) -> TargetArguments {
        let mut options = self.options.clone();
        let target = match &self.subject {
            None => None,
            Some(Subject::Target(target)) => Some(target.clone()),
            Some(Subject::Pattern(file)) => {
                options.pattern.insert(0, file.clone());
                Some(Target::implied_by(file))
            }
        };
        TargetArguments { target, options }
    }

    /// Every file that is read.
    fn files(&self) -> Vec<PathBuf> {
        self.arguments().files().into_iter().chain(self.surroundings.sound.clone()).collect()
    }

    /// Watches every file that is named, even while one of them has a mistake in it.
    fn watch(&self) -> Watch {
        Watch::new(if self.watch { self.files() } else { Vec::new() })
    }

    fn scene(&self, project: Project) -> Result<Scene> {
        if self.flags.0.has(&TILT)
            && let Err(unnoticed) = check_noticed(&project.hardware, &TILT)
        {
            console::note(&format!("{unnoticed}, so it does nothing here"));
        }
        let Stimulus { surroundings, events, .. } = self.surroundings.apply(&project.hardware, Stimulus::default())?;
        let view = View { show: self.show, as_strip: self.strip, flags: self.flags.0.clone(), surroundings, events };
        Ok(Scene { project, view })
    }

    fn save(path: &Option<PathBuf>, make: impl FnOnce() -> Result<Vec<u8>>) -> Result<()> {
        let Some(path) = path else { return Ok(()) };
        picture::save(path, &make()?, "--gif and --png name what to write; to play a picture, give it after --image")
    }

    fn draw(&self, scene: &Scene, to_files: bool) -> Result<()> {
        if let Preview::Exposure(exposure) = scene.preview() {
            return self.photograph(exposure.as_ref(), to_files);
        }
        let end_us = self.seconds.unwrap_or(DEFAULT_FILE_US).max(EXPOSURE_US);
        let live = || scene.live();
        let layout = live()?.layout().clone();
        let default_size = (layout.size.0 as u32 * PIXELS_PER_LED).clamp(MIN_SIZE, MAX_SIZE);
        Self::save(&self.gif, || animation::gif_of_show(live()?.as_mut(), end_us, self.size, default_size))?;
        Self::save(&self.png, || {
            let mut show = live()?;
            files::png(&if layout.is_screen {
                files::snapshot(show.as_mut(), end_us, self.size.unwrap_or(default_size))
            } else {
                files::timeline(show.as_mut(), end_us)
            })
        })?;
        if !to_files {
            console::note("this is not a terminal, so here is only the last picture; --gif writes it all");
            let mut show = live()?;
            show.advance(end_us - EXPOSURE_US);
            console::picture(&terminal::lines(&layout, &show.advance(end_us), screen::size(), screen::color_depth()))?;
        }
        Ok(())
    }

    fn photograph(&self, exposure: &dyn Exposure, to_files: bool) -> Result<()> {
        let size = |default_size: u32| (self.size.unwrap_or(default_size), self.size.unwrap_or(default_size));
        Self::save(&self.png, || files::png(&exposure.photograph(size(PHOTOGRAPH_SIZE), 1.0)))?;
        let swept = |step: usize| {
            let hundredths = if step + 1 == SWEEP_STEPS { SWEEP_END_HUNDREDTHS } else { SWEEP_STEP_HUNDREDTHS };
            (exposure.photograph(size(MAX_SIZE), (step + 1) as f32 / SWEEP_STEPS as f32), hundredths)
        };
        Self::save(&self.gif, || animation::encode(SWEEP_STEPS, swept))?;
        if !to_files {
            let (width, rows) = screen::size();
            let photograph = exposure.photograph((width.into(), 2 * u32::from(rows.saturating_sub(2))), 1.0);
            console::picture(&terminal::image_lines(&photograph, screen::color_depth()))?;
            console::note(&exposure.caption());
        }
        Ok(())
    }
}
