//! `check`.

use super::console;
use super::target::{Purpose, is_project_file};
use crate::designs::Hardware;
use crate::project::{Overrides, Project, Target};
use anyhow::Result;
use clap::Args;
use std::path::{Path, PathBuf};

#[derive(Args)]
pub struct Check {
    /// A pattern file; or a project file, to check it and all its patterns
    file: PathBuf,
    #[command(flatten)]
    purpose: Purpose,
}

impl Check {
    pub fn run(self) -> Result<()> {
        if !is_project_file(&self.file) {
            return check(&self.purpose.project(&self.file, Target::implied_by)?.hardware, &self.file);
        }
        let Project { hardware, programs, .. } =
            Project::load(&Target::File(self.file.clone()), &Overrides::default())?;
        programs.iter().try_for_each(|program| check(&hardware, &program.path))?;
        let (design, board) = (hardware.name(), hardware.platform.board.name);
        console::result(&format!("{}: no errors in this {design} for the {board}", self.file.display()))
    }
}

fn check(hardware: &Hardware, file: &Path) -> Result<()> {
    let (warnings, summary) = hardware.language()?.check(file)?;
    console::report(&warnings);
    console::result(&summary)
}
