//! `studio`.

use super::console;
use super::target::is_project_file;
use crate::project::DEFAULT_NAME;
use crate::studio::Studio;
use crate::support::diagnostic::failure;
use anyhow::Result;
use clap::Args;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// Opens an address in the usual browser.
const OPENER: &str = if cfg!(windows) {
    "explorer"
} else if cfg!(target_os = "macos") {
    "open"
} else {
    "xdg-open"
};

#[derive(Args)]
pub struct StudioCommand {
    /// A project file, or a folder; in one with no project, it asks what LEDs you have
    #[arg(default_value = ".")]
    path: PathBuf,
    /// Print the address, and open no browser
    #[arg(long)]
    no_open: bool,
}

impl StudioCommand {
    pub fn run(self) -> Result<()> {
        let project = if is_project_file(&self.path) { self.path } else { self.path.join(DEFAULT_NAME) };
        let folder = Path::new(".").join(project.parent().unwrap_or(Path::new("")));
        std::env::set_current_dir(&folder).map_err(|error| {
            let message = format!("cannot open the folder {}: {error}", project.with_file_name("").display());
            failure(message, "give a project file, or a folder that is there")
        })?;
        let studio = Studio::open(project.file_name().unwrap_or_default().as_ref())?;
        console::result(&studio.address())?;
        let mut opener = Command::new(OPENER);
        opener.arg(studio.address()).stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
        if !self.no_open {
            std::thread::spawn(move || opener.status());
        }
        console::note("The studio is at this address, on this computer only. Ctrl-C stops it.");
        studio.serve()
    }
}
