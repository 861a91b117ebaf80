//! `send`.

use super::console;
use super::serial::SerialFlags;
use super::target::LoneFileOptions;
use super::upload::{default_target, hex};
use crate::designs::{Command, Upload};
use crate::project::Project;
use crate::support::diagnostic::{failure, printable};
use anyhow::{Context, Result, ensure};
use clap::Args;
use std::path::Path;

/// The commands that take something after their word.
const TAKE_MORE: [&str; 3] = ["show", "level", "control"];

#[derive(Args)]
pub struct Send {
    /// on, off, toggle, next, previous, "show NAME", "level 40", "level +10", "control speed=0.8", "text WORDS" or time
    #[arg(value_name = "COMMAND", required = true, allow_negative_numbers = true)]
    commands: Vec<String>,
    /// Send nothing, but print each command's bytes, for a microcontroller to send
    #[arg(long, conflicts_with_all = ["port", "baud"])]
    print: bool,
    #[command(flatten)]
    serial: SerialFlags,
    #[command(flatten)]
    options: LoneFileOptions,
}

impl Send {
    /// A command needs no quotes: `level` takes the next argument, and `text` all the rest.
    fn texts(&self) -> Vec<String> {
        let (mut texts, mut arguments) = (Vec::new(), self.commands.iter().map(String::as_str));
        while let Some(first) = arguments.next() {
            let more = match first.to_lowercase().as_str() {
                "text" => usize::MAX,
                word => TAKE_MORE.contains(&word).into(),
            };
            texts.push([first].into_iter().chain(arguments.by_ref().take(more)).collect::<Vec<&str>>().join(" "));
        }
        texts
    }

    pub fn run(self) -> Result<()> {
        let (texts, mut project) = (self.texts(), self.options.project(Path::new(""), default_target)?);
        let commands =
            texts.iter().map(|text| project.hardware.commander()?.parse(text)).collect::<Result<Vec<Command>>>()?;
        // The shows take long to compile, and otherwise the board says for itself what it lacks.
        let needs_shows = |command: &Command| {
            matches!(command, Command::Text(_)) || self.print && matches!(command, Command::Control(..))
        };
        if commands.iter().any(needs_shows) {
            project = self.options.whole_project(default_target)?;
        }
        if self.print {
            return print(&project, &commands);
        }
        let (commander, uploader) = (project.hardware.commander()?, project.hardware.uploader()?);
        let (mut port, _) = self.serial.open(&project)?;
        for (command, text) in commands.iter().zip(texts.iter().map(|text| printable(text))) {
            let mut send = || {
                let Command::Text(words) = command else {
                    return uploader.send(&mut port, &uploader.command(command)?, &mut drop);
                };
                let status = commander.status(&mut port, false)?;
                ensure!(
                    status.same_project,
                    failure("the board holds other shows than this project's", "`glowgate flash` puts these on it")
                );
                uploader.send(&mut port, &commander.text(status.show_number, words)?, &mut drop)
            };
            console::result(&format!("{text}: {}", send().with_context(|| format!("`{text}` was not done"))?))?;
        }
        Ok(())
    }
}

/// With no board to ask, a text is for the show that an earlier command names, or else for the first.
fn print(project: &Project, commands: &[Command]) -> Result<()> {
    let (commander, uploader) = (project.hardware.commander()?, project.hardware.uploader()?);
    let (mut uploads, mut show): (Vec<Upload>, usize) = Default::default();
    for command in commands {
        commander.check(command, None)?;
        if let Command::Show(named) = command {
            show = (*named).into();
        }
        uploads.push(if let Command::Text(words) = command {
            commander.text(show, words)
        } else {
            uploader.command(command)
        }?);
    }
    uploader.note_on_commands().iter().for_each(|note| console::note(note));
    uploads.iter().try_for_each(|upload| console::result(&hex(&upload.bytes)))
}
