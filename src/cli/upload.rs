//! `upload`.

use super::console;
use super::target::{LoneFileOptions, default_project, is_project_file};
use super::watch::Watch;
use crate::designs::{FAMILIES, Upload};
use crate::device::port::{self, PortChoice};
use crate::project::{DEFAULT_NAME, Project, Target};
use crate::settings::control::ControlValue;
use crate::settings::value::{Entry, Value};
use crate::support::diagnostic::WrongUsage;
use anyhow::Result;
use clap::Args;
use indicatif::ProgressBar;
use std::path::{Path, PathBuf};

#[derive(Args)]
pub struct UploadCommand {
    /// A pattern file of any form, an effect's file, or a built-in effect's name; or a pixel's project file, to send
    /// one of its shows with all its layers
    #[arg(required_unless_present = "brightness")]
    file: Option<PathBuf>,
    /// Which of the project file's shows to send, counted from 0 [default: 0]
    #[arg(long, value_name = "N", requires = "file")]
    index: Option<usize>,
    /// Give one of the effect's controls a value, as in speed=0.8, color=0.3,1,1, color=#ff8000 or color=warm-white
    #[arg(long, value_name = "NAME=VALUE", value_parser = control, requires = "file")]
    control: Vec<(String, ControlValue)>,
    /// Set a pixel's brightness, from 1 to 255, until it is switched off
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..))]
    brightness: Option<u8>,
    /// The serial port [default: the project's, or the only USB one that suits it]
    #[arg(long)]
    port: Option<String>,
    /// [default: the project's; or 9600 for a ring or a star, and 115200 for a pixel]
    #[arg(long, value_parser = clap::value_parser!(u32).range(300..))]
    baud: Option<u32>,
    /// Upload again each time the file, or its project, is saved
    #[arg(long, requires = "file")]
    watch: bool,
    #[command(flatten)]
    options: LoneFileOptions,
}

fn control(text: &str) -> Result<(String, ControlValue), String> {
    let (name, value) = text.split_once('=').ok_or("write it as NAME=VALUE")?;
    let (name, value) = (name.trim(), value.trim().trim_matches(['[', ']', '"', '\'']));
    let mut entry = Entry::typed(&format!("[{value}]"));
    if !matches!(entry.value, Value::List(_)) {
        entry.value = Value::Text(value.to_owned());
    }
    let is_meant_as_number = value.starts_with(|first: char| first.is_ascii_digit() || "+-.".contains(first));
    match ControlValue::read(name, &entry) {
        Ok(value) => Ok((name.to_owned(), value)),
        Err(_) if is_meant_as_number => {
            Err("give a number such as 0.5, true or false, or three numbers with commas".into())
        }
        Err(error) => Err(format!("{}; {}", error.message, error.help.unwrap_or_default())),
    }
}

/// With no file: the project in this folder, or else the design that has a brightness to set.
fn default_target(_: &Path) -> Target {
    let design = FAMILIES.iter().copied().find(|family| family.has_playlist()).unwrap_or(FAMILIES[0]);
    default_project().map_or(Target::Design(design), Target::File)
}

impl UploadCommand {
    pub fn run(self) -> Result<()> {
        self.check_usage()?;
        let Some(file) = self.file.as_ref().filter(|_| self.watch) else { return self.upload() };
        loop {
            // A project may have come to name other files.
            let mut watch = Watch::new(match self.project_file() {
                Some(project) => Target::File(project.clone()).files(&self.options.overrides()),
                None => vec![file.clone(), self.options.project_file().unwrap_or(file.with_file_name(DEFAULT_NAME))],
            });
            self.upload().unwrap_or_else(|error| console::error(&error));
            console::note(&format!("watching {}; Ctrl-C stops", file.display()));
            watch.wait();
        }
    }

    /// The file to send from, if that is a project.
    fn project_file(&self) -> Option<&PathBuf> {
        self.file.as_ref().filter(|file| is_project_file(file))
    }

    fn check_usage(&self) -> Result<()> {
        let fault = match self.project_file() {
            None if self.index.is_some() => "--index chooses among a project file's shows; give that file",
            Some(_) if self.options.has_target() => "a project file is its own target; leave --target out",
            Some(_) if !self.control.is_empty() => {
                "--control is for one effect; set a show's `controls` in its project"
            }
            _ => return Ok(()),
        };
        Err(WrongUsage(fault.to_owned()).into())
    }

    fn of_program(&self, file: &Path) -> Result<(Project, Option<Upload>)> {
        let project = self.options.project(file, Target::implied_by)?;
        let uploader = project.hardware.uploader()?;
        let controls = match project.hardware.design.abilities().controls {
            Some(controls) => controls.control_values(file, &self.control)?,
            // The uploader refuses them by their names.
            None => self.control.iter().map(|(name, _)| (name.clone(), Vec::new())).collect(),
        };
        let (warnings, upload) = uploader.upload(file, &controls)?;
        console::report(&warnings);
        Ok((project, Some(upload)))
    }

    fn of_show(&self, project_file: &Path) -> Result<(Project, Option<Upload>)> {
        let mut settings = Target::File(project_file.to_owned()).settings(&self.options.overrides())?;
        let project = Project::without_content(&mut settings)?;
        let (warnings, upload) = project.hardware.uploader()?.upload_show(&mut settings, self.index.unwrap_or(0))?;
        warnings.iter().chain([&settings.report]).for_each(console::report);
        Ok((project, Some(upload)))
    }

    fn upload(&self) -> Result<()> {
        let (project, content) = match &self.file {
            Some(file) if is_project_file(file) => self.of_show(file)?,
            Some(file) => self.of_program(file)?,
            None => (self.options.project(Path::new(""), default_target)?, None),
        };
        let uploader = project.hardware.uploader()?;
        let baud = uploader.baud(self.baud)?;
        let brightness = self.brightness.map(|level| uploader.brightness(level)).transpose()?;
        let name = PortChoice::new(self.port.clone().or(project.port), &project.hardware).resolve()?;
        let mut port = port::open(&name, baud)?;
        for upload in brightness.into_iter().chain(content) {
            console::note(&format!("sending {} to {name} at {baud} baud", upload.size));
            let bar = ProgressBar::new(upload.bytes.len() as u64);
            let answer = uploader.send(port.as_mut(), &upload, &mut |bytes| bar.inc(bytes as u64));
            bar.finish_and_clear();
            console::result(&answer?)?;
        }
        Ok(())
    }
}
