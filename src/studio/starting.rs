//! A new project, from what LEDs someone has.

use super::{form, scene};
use crate::designs::{self, FAMILIES, Family};
use crate::project::{Overrides, Project, Target, create};
use crate::settings::value::Entry;
use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use serde_json::{Value as Json, json};
use std::collections::BTreeMap;
use std::path::Path;

/// What is worth asking at the start, of a design that has these keys.
const FIRST_QUESTIONS: [&str; 9] =
    ["chip", "strings", "leds", "layout", "width", "height", "serpentine", "board", "clock"];

#[derive(Deserialize)]
pub struct Answers {
    design: String,
    /// Each value as `--set` takes it.
    settings: BTreeMap<String, String>,
}

/// Kinds of LEDs, and then the designs that are for one board or one use.
pub fn choices() -> Vec<Json> {
    let of_kits =
        FAMILIES.iter().flat_map(|family| {
            let settings = |pairs: &'static [(&str, &str)]| pairs.iter().copied().collect::<BTreeMap<&str, &str>>();
            family.playlists().map(|playlists| playlists.kits()).unwrap_or_default().iter().map(
                move |kit| json!({ "title": kit.title, "design": family.name(), "settings": settings(kit.settings) }),
            )
        });
    let of_family = |family: &&dyn Family| json!({ "title": family.name(), "summary": family.info().summary, "design": family.name(), "settings": {} });
    of_kits.chain(FAMILIES.iter().filter(|family| !family.has_playlist()).map(of_family)).collect()
}

impl Answers {
    fn read(&self) -> Result<(&'static dyn Family, Overrides)> {
        let family = designs::named(&self.design).context("there is no such design")?;
        ensure!(
            self.settings.keys().all(|key| FIRST_QUESTIONS.contains(&key.as_str())),
            "that is set once there is a project"
        );
        let settings = self.settings.iter().map(|(key, value)| (key.clone(), Entry::typed(value))).collect();
        Ok((family, Overrides { settings, ..Overrides::default() }))
    }

    /// The fields that are worth filling in, given the answers so far.
    pub fn questions(&self) -> Result<Vec<Json>> {
        let (family, overrides) = self.read()?;
        let form = form::describe(Target::Design(family).settings(&overrides)?, family);
        let field = |key: &&str| {
            form["fields"].as_array()?.iter().find(|field| field["name"] == *key && field["matters"] == true)
        };
        Ok(FIRST_QUESTIONS.iter().filter_map(field).cloned().collect())
    }

    pub fn project(&self) -> Result<Project> {
        let (family, overrides) = self.read()?;
        let settings = Target::Design(family).settings(&overrides)?;
        match family.built_ins().first() {
            Some(first) => scene::with_built_in(settings, first),
            None => Project::from_settings(settings),
        }
    }

    pub fn create(&self, path: &Path) -> Result<()> {
        let (family, overrides) = self.read()?;
        create::create(family, path, overrides).map(drop)
    }
}
