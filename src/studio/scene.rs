//! What the page asks to see: the project with its unsaved text, or one of its shows alone.

use super::workspace::Workspace;
use crate::designs::{BuiltIn, Family};
use crate::project::{Overrides, Project};
use crate::settings::Settings;
use crate::settings::value::{Content, Entry, Value};
use crate::support::drafts::{self, Drafts};
use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};
use std::path::PathBuf;

/// The keys that list what a design plays, in the order in which it plays them.
const LISTS: [&str; 4] = ["show", "patterns", "images", "text"];
const COMPOSING_KEYS: [&str; 4] = ["layer", "segment", "blend", "opacity"];

/// A show's place in one of those lists.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Place {
    pub list: String,
    pub index: usize,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Scene {
    pub drafts: Drafts,
    /// A show to play alone.
    pub solo: Option<Place>,
    /// Or a built-in one, to try.
    pub built_in: Option<String>,
    /// Or all of them, as after this many presses of the pattern button.
    pub presses: Option<u8>,
    pub start_ms: u32,
}

pub fn lists(family: &dyn Family) -> impl Iterator<Item = &'static str> {
    LISTS.into_iter().filter(move |list| family.keys().iter().any(|key| key.name == *list))
}

pub fn built_in(family: &dyn Family, name: &str) -> Result<BuiltIn> {
    let found = family.built_ins().into_iter().find(|built_in| built_in.name == name);
    found.with_context(|| format!("the {} has no built-in show of this name", family.name()))
}

/// The project, with this built-in show in place of its own.
pub fn with_built_in(mut settings: Settings, built_in: &BuiltIn) -> Result<Project> {
    settings.programs = vec![PathBuf::from(&built_in.file)];
    let text = Drafts::from([(built_in.file.clone().into(), built_in.text.to_owned())]);
    drafts::with(&text, || Project::from_settings(settings))
}

impl Place {
    pub fn entry(&self, settings: &Settings) -> Option<Entry> {
        settings.entry(&self.list).filter(|_| LISTS.contains(&self.list.as_str()))?.items().get(self.index).cloned()
    }

    /// The file, or the built-in's name, if the show is a program.
    pub fn program(&self, settings: &Settings, family: &dyn Family) -> Option<PathBuf> {
        let item = self.entry(settings).filter(|_| self.list == family.programs_key())?;
        let Value::Text(name) = &item.field(Content::Effect.name()).unwrap_or(&item).value else { return None };
        Some(settings.locate(name, &item))
    }

    /// Whether the show is more than its subject on all the LEDs.
    pub fn is_composed(&self, settings: &Settings) -> bool {
        self.entry(settings).is_some_and(|show| COMPOSING_KEYS.iter().any(|key| show.field(key).is_some()))
    }

    /// Leaves only this show in the settings. Its `seconds` go, unless they trim a clip.
    pub fn isolate(&self, settings: &mut Settings) {
        let Some(mut item) = self.entry(settings) else { return };
        let is_clip =
            |layer: &Entry| [Content::Image, Content::Sequence].iter().any(|kind| layer.field(kind.name()).is_some());
        let has_clip = item.field("layer").unwrap_or(&item).items().iter().any(is_clip);
        if let Value::Table(fields) = &mut item.value
            && !has_clip
        {
            fields.retain(|(key, _)| key != "seconds");
        }
        for list in LISTS {
            if let Some(span) = settings.entry(list).map(|entry| entry.span.clone()) {
                let items = if list == self.list { vec![item.clone()] } else { Vec::new() };
                settings.set(list, Entry { value: Value::List(items), span });
            }
        }
    }
}

impl Scene {
    /// The project that this scene plays. Call it inside [`Workspace::with_drafts`].
    pub fn project(&self, workspace: &Workspace) -> Result<Project> {
        let mut settings = workspace.target().settings(&Overrides::default())?;
        let Some(family) = workspace.target().family(&Overrides::default()) else {
            return Project::from_settings(settings);
        };
        if let Some(name) = &self.built_in {
            return with_built_in(settings, &built_in(family, name)?);
        }
        if let Some(place) = &self.solo {
            settings.start_ms = place.program(&settings, family).map_or(0, |_| self.start_ms.into());
            place.isolate(&mut settings);
        }
        Project::from_settings(settings)
    }

    /// The show that is played alone, without its `controls`, if it has any and loads without them.
    pub fn without_controls(&self, workspace: &Workspace) -> Option<Project> {
        let (place, mut settings) = (self.solo.as_ref()?, workspace.target().settings(&Overrides::default()).ok()?);
        let mut show = place.entry(&settings)?;
        let Value::Table(fields) = &mut show.value else { return None };
        fields.remove(fields.iter().position(|(key, _)| key == "controls")?);
        settings.set(&place.list, show);
        Project::from_settings(settings).ok()
    }

    /// The program that is being played alone.
    pub fn program(&self, workspace: &Workspace) -> Option<PathBuf> {
        let (target, overrides) = (workspace.target(), Overrides::default());
        self.solo.as_ref()?.program(&target.settings(&overrides).ok()?, target.family(&overrides)?)
    }
}
