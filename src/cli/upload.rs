//! `upload`.

use super::console;
use super::serial::SerialFlags;
use super::target::{LoneFileOptions, default_project, is_project_file};
use super::watch::Watch;
use crate::designs::{Command, FAMILIES, Upload};
use crate::project::{DEFAULT_NAME, Overrides, Project, Target};
use crate::settings::control::{self, ControlValue};
use crate::support::diagnostic::WrongUsage;
use anyhow::Result;
use clap::Args;
use indicatif::ProgressBar;
use std::path::{Path, PathBuf};

#[derive(Args)]
pub struct UploadCommand {
    /// A pattern file of any form, an effect's file, or a built-in effect's name; or a pixel's project file, to send
    /// one of its shows with all its layers
    #[arg(required_unless_present_any = ["brightness", "control", "show", "next", "on", "off"])]
    file: Option<PathBuf>,
    /// Which of the project file's shows to send, counted from 0 [default: 0]
    #[arg(long, value_name = "N", requires = "file")]
    index: Option<usize>,
    /// Give one of the effect's controls a value, as in speed=0.8, color=0.3,1,1, color=#ff8000 or color=warm-white;
    /// or fire a trigger, by its name alone. An effect that is playing does not restart
    #[arg(long, value_name = "NAME=VALUE", value_parser = control::parse_setting)]
    control: Vec<(String, ControlValue)>,
    /// Set a pixel's brightness, from 1 to 255, until it is switched off
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..))]
    brightness: Option<u8>,
    /// Go to this show of a pixel's playlist, counted from 0
    #[arg(long, value_name = "N", conflicts_with_all = ["file", "next"])]
    show: Option<u8>,
    /// Go to a pixel's next show
    #[arg(long, conflicts_with = "file")]
    next: bool,
    /// Switch a pixel's lights on
    #[arg(long, conflicts_with = "off")]
    on: bool,
    /// Switch a pixel's lights off
    #[arg(long)]
    off: bool,
    /// Send nothing, but print each command's bytes, for a microcontroller to send
    #[arg(long, conflicts_with_all = ["file", "port", "baud"])]
    print: bool,
    #[command(flatten)]
    serial: SerialFlags,
    /// Upload again each time the file, or its project, is saved
    #[arg(long, requires = "file")]
    watch: bool,
    #[command(flatten)]
    options: LoneFileOptions,
}

/// With no file: the project in this folder, or else the design that has a brightness to set.
pub fn default_target(_: &Path) -> Target {
    let design = FAMILIES.iter().copied().find(|family| family.has_playlist()).unwrap_or(FAMILIES[0]);
    default_project().map_or(Target::Design(design), Target::File)
}

/// One of a project file's shows, ready to be sent. It prints the warnings.
pub fn of_show(project_file: &Path, overrides: &Overrides, index: usize) -> Result<(Project, Upload)> {
    let mut settings = Target::File(project_file.to_owned()).settings(overrides)?;
    let project = Project::without_content(&mut settings)?;
    let (warnings, upload) = project.hardware.uploader()?.upload_show(&mut settings, index)?;
    warnings.iter().chain([&settings.report]).for_each(console::report);
    Ok((project, upload))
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
                "--control is for one effect, or for what is playing; leave the project file out"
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

    fn upload(&self) -> Result<()> {
        let (project, content) = match &self.file {
            Some(file) if is_project_file(file) => {
                let (project, upload) = of_show(file, &self.options.overrides(), self.index.unwrap_or(0))?;
                (project, Some(upload))
            }
            Some(file) => self.of_program(file)?,
            None => (self.options.project(Path::new(""), default_target)?, None),
        };
        let uploader = project.hardware.uploader()?;
        let baud = self.serial.baud(&project)?;
        let mut commands =
            self.commands().iter().map(|command| uploader.command(command)).collect::<Result<Vec<Upload>>>()?;
        if self.print {
            uploader.note_on_commands().iter().for_each(|note| console::note(note));
            return commands.iter().try_for_each(|command| console::result(&hex(&command.bytes)));
        }
        let (mut port, name) = self.serial.open(&project)?;
        // A new show switches the lights on, so `--off` follows it.
        let switching_off = commands.pop_if(|_| self.off);
        for upload in commands.into_iter().chain(content).chain(switching_off) {
            let adjustments = upload.adjustments.as_ref().filter(|_| !self.control.is_empty());
            let messages: Vec<&[u8]> =
                adjustments.iter().flat_map(|all| all.messages.values()).map(Vec::as_slice).collect();
            if !messages.is_empty() && uploader.adjust(&mut port, &messages)? {
                console::result("the device was playing it already, and has taken the values")?;
                continue;
            }
            console::note(&format!("sending {} to {name} at {baud} baud", upload.size));
            let bar = ProgressBar::new(upload.bytes.len() as u64);
            let answer = uploader.send(&mut port, &upload, &mut |bytes| bar.inc(bytes as u64));
            bar.finish_and_clear();
            console::result(&answer?)?;
        }
        Ok(())
    }

    /// A change of show comes before the controls, which are then that show's. Off comes last.
    fn commands(&self) -> Vec<Command> {
        let switches = [(self.next, Command::Next), (self.on, Command::On)];
        let switches = switches.into_iter().filter(|&(is_given, _)| is_given).map(|(_, command)| command);
        let controls = self.control.iter().filter(|_| self.file.is_none());
        let controls = controls.map(|(name, value)| Command::Control(name.clone(), value.clone()));
        let numbered = [self.brightness.map(Command::Brightness), self.show.map(Command::Show)];
        numbered.into_iter().flatten().chain(switches).chain(controls).chain(self.off.then_some(Command::Off)).collect()
    }
}

pub fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02X}")).collect::<Vec<String>>().join(" ")
}
