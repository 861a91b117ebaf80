//! `check`.

use super::console;
use super::surroundings::date;
use super::target::{Options, default_project, is_project_file, target};
use crate::designs::{self, Hardware, Language};
use crate::project::{Project, Target};
use crate::support::diagnostic::WrongUsage;
use crate::support::diagnostic::printable;
use anyhow::{Result, ensure};
use clap::Args;
use jiff::civil::DateTime;
use std::path::{Path, PathBuf};

#[derive(Args)]
pub struct Check {
    /// A pattern or an effect; or a project file or a design, to check it and all its content [default: glowgate.toml]
    file: Option<PathBuf>,
    /// The design or project file that the pattern or the effect is for
    #[arg(long, visible_alias = "design", value_name = "TARGET", value_parser = target)]
    target: Option<Target>,
    /// List the rules' firings of the week from this local time, as in 2027-06-21T21:00:00 [default: now]
    #[arg(long, value_parser = date)]
    date: Option<DateTime>,
    #[command(flatten)]
    options: Options,
}

impl Check {
    pub fn run(self) -> Result<()> {
        let overrides = self.options.overrides();
        let whole = self.file.as_ref().map(|file| match file.to_str().and_then(designs::named) {
            Some(family) if !file.is_file() => Ok(Target::Design(family)),
            _ if is_project_file(file) => Ok(Target::File(file.clone())),
            _ => Err(file),
        });
        let target = match (whole, self.target) {
            (Some(Ok(target)), _) | (None, Some(target)) => target,
            (None, None) => Target::File(default_project()?),
            (Some(Err(file)), target) => {
                let usage =
                    WrongUsage("give one file alone, or else a design or a project file with its content".into());
                ensure!(overrides.patterns.is_empty() && overrides.content.is_empty(), usage);
                let mut settings = target.unwrap_or_else(|| Target::implied_by(file)).settings(&overrides)?;
                return check(&Project::without_content(&mut settings)?.hardware, file);
            }
        };
        let Project { hardware, programs, warnings, .. } = Project::load(&target, &overrides)?;
        console::report(&warnings);
        programs.iter().filter(|program| !program.is_layer).try_for_each(|program| check(&hardware, &program.path))?;
        for (warnings, summary) in hardware.design.abilities().language.map(Language::check_layered).unwrap_or_default()
        {
            warnings.iter().for_each(console::report);
            console::result(&summary)?;
        }
        list_firings(&hardware, self.date)?;
        let (power, driven_ma) = (hardware.design.power(), hardware.design.driven_peak_ma());
        let peak_ma = driven_ma.unwrap_or_else(|| hardware.design.peak_ma());
        // A pattern's own check has said where it draws too much.
        if let Some(overload) =
            power.overloads_usb(peak_ma).filter(|_| programs.is_empty() || hardware.family.has_playlist())
        {
            console::warn(&overload, "give them a supply of their own, with a fuse; `glowgate wiring` shows how");
        }
        let (design, board, peak) = (hardware.name(), hardware.platform.board.name, power.describe_peak(peak_ma));
        let cause = if driven_ma.is_some() { ", if an input or a live frame lights them fully" } else { "" };
        let name = if let Target::File(path) = &target { path.to_string_lossy() } else { design.into() };
        console::result(&format!("{name}: no errors in this {design} for the {board}\n  current: {peak}{cause}"))
    }
}

fn list_firings(hardware: &Hardware, from: Option<DateTime>) -> Result<()> {
    const WEEK: u16 = 7;
    let Some(commander) = hardware.design.abilities().commander else { return Ok(()) };
    let firings = commander.firings(from.unwrap_or_else(|| commander.now()), WEEK);
    if firings.is_empty() {
        return Ok(());
    }
    let unset =
        if hardware.has_port("rtc_sda") { "" } else { "; with no `rtc`, run `glowgate send time` after each power-up" };
    console::result(&format!("the rules, in the next week{unset}"))?;
    firings.iter().try_for_each(|firing| {
        console::result(&format!(
            "  {}  {}",
            firing.time.strftime("%a %Y-%m-%d %H:%M"),
            printable(&firing.commands.join(", "))
        ))
    })
}

fn check(hardware: &Hardware, file: &Path) -> Result<()> {
    let (warnings, summary) = hardware.language()?.check(file)?;
    console::report(&warnings);
    console::result(&summary)
}
