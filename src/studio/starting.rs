//! A new project, from what LEDs someone has.

use super::editing::SHAPING_KEYS;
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
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields = nullable))]
pub struct Answers {
    design: String,
    /// Each value as `--set` takes it.
    settings: BTreeMap<String, String>,
    /// The key that was answered last, unless the design has been chosen since.
    changed: Option<String>,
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

    /// With another kind of LEDs, the answers that were only for the old kind go. Gives their keys.
    pub fn drop_inapplicable(&mut self) -> Result<Vec<String>> {
        let mut dropped = Vec::new();
        if self.changed.as_deref().is_none_or(|key| SHAPING_KEYS.contains(&key)) {
            while let Some(key) = self.refused_key()? {
                self.settings.remove(&key);
                dropped.push(key);
            }
        }
        Ok(dropped)
    }

    /// One that the design refuses, other than the one that was answered last.
    fn refused_key(&self) -> Result<Option<String>> {
        let (family, overrides) = self.read()?;
        let mut settings = Target::Design(family).settings(&overrides)?;
        // An answer has no place in a file, so each is given one by which its errors can be told.
        for (number, (key, value)) in self.settings.iter().enumerate() {
            settings.set(key, Entry { span: Some(number..number), ..Entry::typed(value) });
        }
        // Only what it has recorded on the way matters.
        let _ = Project::without_content(&mut settings);
        let errors = settings.report.diagnostics.iter().filter(|diagnostic| diagnostic.is_error);
        let mut refused = errors.filter_map(|error| self.settings.keys().nth(error.span.as_ref()?.start));
        Ok(refused.find(|&key| Some(key) != self.changed.as_ref()).cloned())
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
