//! `check`.

use super::console;
use super::target::{LoneFileOptions, default_project, is_project_file};
use crate::designs::{self, Hardware, Language};
use crate::project::{Project, Target};
use anyhow::Result;
use clap::Args;
use std::path::{Path, PathBuf};

#[derive(Args)]
pub struct Check {
    /// A pattern or an effect; or a project file or a design, to check it and all its content [default: glowgate.toml]
    file: Option<PathBuf>,
    #[command(flatten)]
    options: LoneFileOptions,
}

impl Check {
    pub fn run(self) -> Result<()> {
        let file = self.file.map_or_else(default_project, Ok)?;
        let target = match file.to_str().and_then(designs::named) {
            Some(family) if !file.is_file() => Target::Design(family),
            _ if is_project_file(&file) => Target::File(file.clone()),
            _ => return check(&self.options.project(&file, Target::implied_by)?.hardware, &file),
        };
        let Project { hardware, programs, warnings, .. } = Project::load(&target, &self.options.overrides())?;
        console::report(&warnings);
        programs.iter().filter(|program| !program.is_layer).try_for_each(|program| check(&hardware, &program.path))?;
        for (warnings, summary) in hardware.design.abilities().language.map(Language::check_layered).unwrap_or_default()
        {
            warnings.iter().for_each(console::report);
            console::result(&summary)?;
        }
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
        console::result(&format!(
            "{}: no errors in this {design} for the {board}\n  current: {peak}{cause}",
            file.display()
        ))
    }
}

fn check(hardware: &Hardware, file: &Path) -> Result<()> {
    let (warnings, summary) = hardware.language()?.check(file)?;
    console::report(&warnings);
    console::result(&summary)
}
