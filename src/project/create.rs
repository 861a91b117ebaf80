//! Writes a new project.

use super::{Overrides, Project, Target, template};
use crate::designs::{Family, Programs};
use crate::settings::value::{Content, Entry, Value};
use crate::support::files::write_new;
use anyhow::{Context, Result};
use std::path::{Path, PathBuf};

/// Writes a project file that has the `overrides`, and beside it a first show, or a copy of each built-in effect
/// that they name. No file is replaced. Gives the project, and the files that were written.
pub fn create(family: &'static dyn Family, path: &Path, mut overrides: Overrides) -> Result<(Project, Vec<PathBuf>)> {
    // A pin file gives all the pins, so recommended pins would conflict with it.
    let has_pcf = overrides.settings.iter().any(|(key, _)| key == "pcf");
    let recommended = family.info().recommended.iter().filter(|(key, _)| !has_pcf || !key.starts_with("pins."));
    overrides.settings.splice(0..0, recommended.map(|&(key, value)| (key.to_owned(), Entry::typed(value))));
    let project = Project::load(&Target::Design(family), &overrides)?;

    // Paths on the command line are relative to the current folder, but those in a project are relative to its file.
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    if let Some(folder) = folder {
        std::fs::create_dir_all(folder).with_context(|| format!("cannot create {}", folder.display()))?;
    }
    let rebased = |name: &str| folder.map_or(name.to_owned(), |folder| template::rebased(name, folder));
    let mut chosen: Vec<(String, Value)> = Vec::new();
    for (key, mut entry) in overrides.settings {
        if family.keys().iter().any(|known| known.is_path && known.name == key) {
            entry.value.change_texts(&rebased);
        }
        chosen.push((key, entry.value));
    }
    let (built_ins, mut shows): (_, Vec<(String, String)>) = (family.built_ins(), Vec::new());
    for (kind, name) in overrides.content.iter_mut().filter(|(kind, _)| *kind != Content::Text) {
        let is_built_in = *kind == Content::Effect && !Path::new(name).is_file();
        let built_in = built_ins.iter().find(|built_in| is_built_in && built_in.name.eq_ignore_ascii_case(name));
        match built_in {
            Some(built_in) => {
                shows.push((built_in.file.clone(), built_in.text.to_owned()));
                name.clone_from(&built_in.file);
            }
            None => *name = rebased(name),
        }
    }
    chosen.splice(
        0..0,
        family.content_settings(&overrides.content).into_iter().map(|(key, value)| (key.to_owned(), value)),
    );
    let mut patterns: Vec<String> = overrides.patterns.iter().map(|file| rebased(&file.to_string_lossy())).collect();
    let list_key = family.programs_key();
    let has_no_show = patterns.is_empty() && chosen.iter().all(|(key, _)| key != list_key);
    if has_no_show && let Some((name, text)) = family.programs().map(Programs::starter) {
        patterns.push(name.to_owned());
        shows.push((name.to_owned(), text));
    }
    if !patterns.is_empty() {
        chosen.push((list_key.to_owned(), family.programs_setting(patterns).1));
    }

    write_new(path, template::text(&project.hardware, &chosen))?;
    let mut written = vec![path.to_owned()];
    for (show, text) in shows.into_iter().map(|(name, text)| (path.with_file_name(name), text)) {
        if show.symlink_metadata().is_err() {
            write_new(&show, text)?;
            written.push(show);
        }
    }
    Ok((project, written))
}
