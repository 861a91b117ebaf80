//! A new project, from what LEDs someone has.

use super::{form, scene};
use crate::designs::{self, FAMILIES, Family, Playlists, Preset};
use crate::project::{Overrides, Project, Target, create};
use crate::settings::value::Entry;
use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use serde_json::{Value as Json, json};
use std::collections::BTreeMap;
use std::path::Path;

/// What is worth asking at the start, of a design that has these keys.
pub const FIRST_QUESTIONS: [&str; 9] =
    ["chip", "strings", "leds", "layout", "width", "height", "serpentine", "board", "clock"];

#[derive(Deserialize)]
pub struct Answers {
    design: String,
    /// Each value as `--set` takes it.
    settings: BTreeMap<String, String>,
}

/// Kinds of LEDs, each with the designs that drive them. A design that is named for a kind, as `ring` is, is one of
/// that kind's; the rest come last, together.
pub fn choices() -> Vec<Json> {
    let design = |family: &dyn Family, settings: Preset| {
        let settings: BTreeMap<&str, &str> = settings.iter().copied().collect();
        json!({ "design": family.name(), "summary": family.info().summary, "settings": settings })
    };
    let mut others: Vec<&dyn Family> = FAMILIES.iter().copied().filter(|family| !family.has_playlist()).collect();
    let mut choices = Vec::new();
    for family in FAMILIES.iter().copied() {
        for kit in family.playlists().map(Playlists::kits).unwrap_or_default() {
            let namesakes = others.extract_if(.., |other| kit.title.ends_with(other.name()));
            let designs = [design(family, kit.settings)].into_iter().chain(namesakes.map(|other| design(other, &[])));
            choices.push(json!({ "title": kit.title, "designs": designs.collect::<Json>() }));
        }
    }
    let designs: Json = others.into_iter().map(|family| design(family, &[])).collect();
    choices.push(json!({ "title": "Something else", "designs": designs }));
    choices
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
        let inapplicable = form::inapplicable(&Target::Design(family), &overrides, family);
        Ok(FIRST_QUESTIONS.iter().filter(|key| !inapplicable.contains(key)).filter_map(field).cloned().collect())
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
