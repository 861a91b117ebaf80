//! `new`.

use super::console;
use super::target::{Options, design, is_project_file};
use crate::designs;
use crate::designs::Family;
use crate::project::{Project, Target, USUAL_NAME, template};
use crate::settings::value::{Entry, Value};
use crate::support::diagnostic::failure;
use crate::support::files::write_new;
use anyhow::{Context, Result};
use clap::Args;
use std::path::PathBuf;

#[derive(Args)]
pub struct New {
    #[arg(help = designs::names().join(", "), value_parser = design)]
    design: &'static dyn Family,
    /// The project file to write, or a folder for it
    #[arg(default_value = USUAL_NAME)]
    path: PathBuf,
    #[command(flatten)]
    options: Options,
}

impl New {
    pub fn run(self) -> Result<()> {
        let path = if is_project_file(&self.path) { self.path.clone() } else { self.path.join(USUAL_NAME) };
        if path.symlink_metadata().is_ok() {
            return Err(failure(
                format!("{} is there already", path.display()),
                format!("give another name: `glowgate new {} other.toml`", self.design.name()),
            ));
        }
        let mut overrides = self.options.overrides();
        // A pin file gives all the pins.
        let recommended =
            self.design.recommended().iter().filter(|(key, _)| self.options.pcf.is_none() || !key.starts_with("pins."));
        overrides.settings.splice(0..0, recommended.map(|&(key, value)| (key.to_owned(), Entry::typed(value))));
        let project = Project::load(&Target::Design(self.design), &overrides)?;
        project.reports().for_each(console::report);
        let mut chosen: Vec<(String, Value)> =
            overrides.settings.into_iter().map(|(key, entry)| (key, entry.value)).collect();
        let patterns = overrides.patterns.iter().map(|file| file.to_string_lossy().into_owned());
        let (list_key, listed) = self.design.listing(patterns.collect());
        chosen.extend((!overrides.patterns.is_empty()).then(|| (list_key.to_owned(), listed)));
        let first_show = self.design.first_show().filter(|_| chosen.iter().all(|(key, _)| key != list_key));
        // A path on the command line is from here, but one in the file is from the file.
        if let Some(folder) = path.parent().filter(|folder| !folder.as_os_str().is_empty()) {
            std::fs::create_dir_all(folder).with_context(|| format!("cannot create {}", folder.display()))?;
            chosen
                .iter_mut()
                .filter(|(key, _)| self.design.keys().iter().any(|known| known.is_path && known.name == key))
                .for_each(|(_, value)| template::rebase(value, folder));
        }
        chosen.extend(
            first_show.iter().map(|&(name, _)| (list_key.to_owned(), self.design.listing(vec![name.to_owned()]).1)),
        );
        write_new(&path, template::text(&project.hardware, &chosen))?;
        console::result(&path.display().to_string())?;
        if let Some((show, text)) = first_show.map(|(name, text)| (path.with_file_name(name), text))
            && show.symlink_metadata().is_err()
        {
            write_new(&show, text)?;
            console::result(&show.display().to_string())?;
        }
        console::note(&format!("next: glowgate preview {} --watch", path.display()));
        Ok(())
    }
}
