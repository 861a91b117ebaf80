//! A new project, from what LEDs someone has.

use super::form::{self, Field};
use super::scene;
use super::workspace::Snapshot;
use crate::designs::{self, FAMILIES, Family, Playlists, Preset};
use crate::project::{Overrides, Project, Target, create};
use crate::settings::keys::Section;
use crate::settings::value::Entry;
use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::path::Path;

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Answers {
    design: String,
    /// Each value as `--set` takes it.
    settings: BTreeMap<String, String>,
}

/// A kind of LEDs.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Choice {
    title: &'static str,
    designs: Vec<DesignChoice>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct DesignChoice {
    design: &'static str,
    summary: &'static str,
    /// The answers that it begins with.
    settings: BTreeMap<&'static str, &'static str>,
}

/// The keys that are worth asking for at the start: the design's own, and then the board's.
fn first_questions(family: &dyn Family) -> Vec<&'static str> {
    let mut keys = family.keys();
    keys.sort_by_key(|key| key.section == Section::Board);
    keys.into_iter().filter(|key| key.is_asked_first).map(|key| key.name).collect()
}

/// Kinds of LEDs, each with the designs that drive them. A design that is named for a kind, as `ring` is, is one of
/// that kind's; the rest come last, together.
pub fn choices() -> Vec<Choice> {
    let design = |family: &dyn Family, settings: Preset| DesignChoice {
        design: family.name(),
        summary: family.info().summary,
        settings: settings.iter().copied().collect(),
    };
    let mut others: Vec<&dyn Family> = FAMILIES.iter().copied().filter(|family| !family.has_playlist()).collect();
    let mut choices = Vec::new();
    for family in FAMILIES.iter().copied() {
        for kit in family.playlists().map(Playlists::kits).unwrap_or_default() {
            let namesakes = others.extract_if(.., |other| kit.title.ends_with(other.name()));
            let designs = [design(family, kit.settings)].into_iter().chain(namesakes.map(|other| design(other, &[])));
            choices.push(Choice { title: kit.title, designs: designs.collect() });
        }
    }
    let designs = others.into_iter().map(|family| design(family, &[])).collect();
    choices.push(Choice { title: "Something else", designs });
    choices
}

impl Answers {
    fn read(&self) -> Result<(&'static dyn Family, Overrides)> {
        let family = designs::named(&self.design).context("there is no such design")?;
        ensure!(
            self.settings.keys().all(|key| first_questions(family).contains(&key.as_str())),
            "that is set once there is a project"
        );
        let settings = self.settings.iter().map(|(key, value)| (key.clone(), Entry::typed(value))).collect();
        Ok((family, Overrides { settings, ..Overrides::default() }))
    }

    /// The fields that are worth filling in, given the answers so far.
    pub fn questions(&self) -> Result<Vec<Field>> {
        let (family, overrides) = self.read()?;
        let snapshot = Snapshot { target: Target::Design(family), overrides };
        let (form, inapplicable) =
            (form::describe(snapshot.settings()?, family), form::inapplicable(&snapshot, family));
        let field = |key: &str| form.fields.iter().find(|field| field.name == key && field.matters).cloned();
        Ok(first_questions(family).into_iter().filter(|key| !inapplicable.contains(key)).filter_map(field).collect())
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
