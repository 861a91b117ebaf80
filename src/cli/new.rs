//! `new`.

use super::console;
use super::target::{Options, design, is_project_file};
use crate::designs;
use crate::designs::Family;
use crate::project::DEFAULT_NAME;
use crate::project::create::create;
use crate::support::diagnostic::failure;
use anyhow::Result;
use clap::Args;
use std::path::PathBuf;

#[derive(Args)]
pub struct New {
    #[arg(help = designs::names().join(", "), value_parser = design)]
    design: &'static dyn Family,
    /// The project file to write, or a folder for it
    #[arg(default_value = DEFAULT_NAME)]
    path: PathBuf,
    #[command(flatten)]
    options: Options,
}

impl New {
    pub fn run(self) -> Result<()> {
        let path = if is_project_file(&self.path) { self.path.clone() } else { self.path.join(DEFAULT_NAME) };
        if path.symlink_metadata().is_ok() {
            return Err(failure(
                format!("{} is there already", path.display()),
                format!("give another name: `glowgate new {} other.toml`", self.design.name()),
            ));
        }
        let (project, written) = create(self.design, &path, self.options.overrides())?;
        project.reports().for_each(console::report);
        written.iter().try_for_each(|file| console::result(&file.display().to_string()))?;
        console::note(&format!("next: glowgate preview {} --watch", path.display()));
        Ok(())
    }
}
