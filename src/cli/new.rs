//! `new`.

use super::console;
use super::target::{Options, design, is_project_file};
use crate::diagnostic::failure;
use crate::files::write_new;
use crate::project::settings::Value;
use crate::project::{Project, Target, template};
use anyhow::Result;
use clap::Args;
use std::path::PathBuf;

const FIRST_SHOW: &str = include_str!("../../patterns/first.glow");

#[derive(Args)]
pub struct New {
    /// ring, star, wand, cube or panel
    #[arg(value_parser = design)]
    design: &'static str,
    /// The project file to write, or a folder for it
    #[arg(default_value = "glowgate.toml")]
    path: PathBuf,
    #[command(flatten)]
    options: Options,
}

impl New {
    pub fn run(self) -> Result<()> {
        let path = if is_project_file(&self.path) { self.path.clone() } else { self.path.join("glowgate.toml") };
        if path.symlink_metadata().is_ok() {
            return Err(failure(
                format!("{} is there already", path.display()),
                format!("give another name: `glowgate new {} other.toml`", self.design),
            ));
        }
        let overrides = self.options.overrides();
        let project = Project::load(&Target::Design(self.design), &overrides)?;
        let mut chosen: Vec<(String, Value)> =
            overrides.settings.into_iter().map(|(key, entry)| (key, entry.value)).collect();
        let patterns = overrides.patterns.iter().map(|file| file.to_string_lossy().into_owned());
        let show = path.with_file_name("show.glow");
        let starts_show = project.hardware.design.sequencer().is_ok()
            && overrides.patterns.is_empty()
            && !chosen.iter().any(|(key, _)| key == "patterns");
        chosen.extend((!overrides.patterns.is_empty()).then(|| ("patterns".to_owned(), Value::texts(patterns))));
        // A path on the command line is from here, but one in the file is from the file.
        if path.parent().is_some_and(|folder| !folder.as_os_str().is_empty()) {
            chosen
                .iter_mut()
                .filter(|(key, _)| template::PATH_KEYS.contains(&key.as_str()))
                .for_each(|(_, value)| template::make_absolute(value));
        }
        chosen.extend(starts_show.then(|| ("patterns".to_owned(), Value::texts(["show.glow".to_owned()]))));
        write_new(&path, template::text(&project.hardware, &chosen))?;
        console::result(&path.display().to_string())?;
        if starts_show && show.symlink_metadata().is_err() {
            write_new(&show, FIRST_SHOW.replace("design ring", &format!("design {}", self.design)))?;
            console::result(&show.display().to_string())?;
        }
        console::note(&format!("next: glowgate preview {} --watch", path.display()));
        Ok(())
    }
}
