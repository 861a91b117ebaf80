//! What the page asks to see: the project with its unsaved text, or one of its shows alone.

use super::workspace::Snapshot;
use crate::designs::{BuiltIn, Family};
use crate::project::Project;
use crate::project::edit::PathSegment;
use crate::settings::Settings;
use crate::settings::value::{Content, Entry, Value};
use crate::support::overlay::Overlay;
use anyhow::{Context, Result};
use jiff::civil::DateTime;
use serde::{Deserialize, Serialize};
use std::path::PathBuf;

/// The keys that list what a design plays, in the order in which it plays them.
const LISTS: [&str; 4] = ["show", "patterns", "images", "text"];
pub const LAYERS: &str = "layer";
pub const SECONDS: &str = "seconds";
const THEN: &str = "then";
/// The keys of a show that are not its layer's.
pub const SHOW_KEYS: [&str; 4] = [SECONDS, THEN, "name", "playlist"];
const COMPOSING_KEYS: [&str; 4] = [LAYERS, "segment", "blend", "opacity"];

/// A show's place in one of those lists.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Place {
    pub list: String,
    pub index: usize,
    /// One of its layers, from the lowest.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub layer: Option<usize>,
}

#[derive(Default, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields = nullable))]
#[serde(default)]
pub struct Scene {
    #[serde(alias = "drafts")]
    pub overlay: Overlay,
    /// A show to play alone.
    pub solo: Option<Place>,
    /// Or a built-in one, to try.
    pub built_in: Option<String>,
    /// The other keys of the show that is tried, as a TOML table.
    pub trial: Option<String>,
    /// Or all of them, as after this many presses of the pattern button.
    pub presses: Option<u8>,
    /// The local time that they begin at, if not now.
    #[cfg_attr(test, ts(type = "string | null", optional))]
    pub date: Option<DateTime>,
    pub start_ms: u32,
    pub cue: Cue,
    /// The stage that the page is playing.
    pub stage: Option<u32>,
    /// That is not to play on, even if only its controls have changed.
    pub restarts: bool,
}

/// What a stage is to hear, and from where.
#[derive(Clone, Copy, Default, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields = nullable))]
#[serde(default)]
pub struct Cue {
    /// With none, it is the built-in beat.
    pub song: Option<u32>,
    pub at_ms: u32,
}

pub fn lists(family: &dyn Family) -> impl Iterator<Item = &'static str> {
    LISTS.into_iter().filter(move |list| family.keys().iter().any(|key| key.name == *list))
}

/// The place of each show, in the order in which they play.
pub fn shows(settings: &Settings, family: &dyn Family) -> Vec<Place> {
    let count = |list: &str| settings.entry(list).map_or(0, |entry| entry.items().len());
    lists(family).flat_map(|list| (0..count(list)).map(move |index| Place::of_show(list, index))).collect()
}

pub fn built_in(family: &dyn Family, name: &str) -> Result<BuiltIn> {
    let found = family.built_ins().into_iter().find(|built_in| built_in.name == name);
    found.with_context(|| format!("the {} has no built-in show of this name", family.name()))
}

/// The project, with this built-in show in place of its own.
pub fn with_built_in(mut settings: Settings, built_in: &BuiltIn) -> Result<Project> {
    settings.programs = vec![PathBuf::from(&built_in.file)];
    settings.overlay = std::mem::take(&mut settings.overlay).with(built_in.file.as_ref(), built_in.text);
    Project::from_settings(settings)
}

/// The layers of a show. One that has none is its own.
pub fn layers_of(show: &Entry) -> &[Entry] {
    show.field(LAYERS).unwrap_or(show).items()
}

fn has_clip(show: &Entry) -> bool {
    let kinds = [Content::Image, Content::Sequence];
    layers_of(show).iter().any(|layer| kinds.iter().any(|kind| layer.field(kind.name()).is_some()))
}

fn remove_fields(table: &mut Entry, keys: &[&str]) {
    if let Value::Table(fields) = &mut table.value {
        fields.retain(|(key, _)| !keys.contains(&key.as_str()));
    }
}

impl Place {
    pub fn of_show(list: &str, index: usize) -> Place {
        Place { list: list.into(), index, layer: None }
    }

    /// The list that it is an item of, and its index there.
    pub fn in_list(&self) -> (Vec<PathSegment>, usize) {
        let list = self.list.as_str().into();
        match self.layer {
            Some(layer) => (vec![list, PathSegment::Index(self.index), LAYERS.into()], layer),
            None => (vec![list], self.index),
        }
    }

    pub fn entry(&self, settings: &Settings) -> Option<Entry> {
        let list = settings.entry(&self.list).filter(|_| LISTS.contains(&self.list.as_str()))?;
        let show = list.items().get(self.index)?;
        self.layer.map_or(Some(show), |layer| layers_of(show).get(layer)).cloned()
    }

    /// The file, or the built-in's name, if the show is a program.
    pub fn program(&self, settings: &Settings, family: &dyn Family) -> Option<PathBuf> {
        let item = self.entry(settings).filter(|_| self.list == family.programs_key())?;
        let Value::Text(name) = &item.field(Content::Effect.name()).unwrap_or(&item).value else { return None };
        Some(settings.locate(name, &item))
    }

    /// The same for each of its layers.
    pub fn programs(&self, settings: &Settings, family: &dyn Family) -> Vec<Option<PathBuf>> {
        let count = self.entry(settings).map_or(0, |show| layers_of(&show).len());
        (0..count).map(|layer| Place { layer: Some(layer), ..self.clone() }.program(settings, family)).collect()
    }

    /// Whether the show is more than its subject on all the LEDs.
    pub fn is_composed(&self, settings: &Settings) -> bool {
        self.entry(settings).is_some_and(|show| COMPOSING_KEYS.iter().any(|key| show.field(key).is_some()))
    }

    /// Leaves only this show in the settings. Its `seconds` go, unless they trim a clip. A layer that is alone has
    /// nothing to blend with.
    pub fn isolate(&self, settings: &mut Settings) {
        let Some(mut item) = self.entry(settings) else { return };
        settings.is_excerpt = true;
        let unused: &[&str] = if has_clip(&item) { &[THEN] } else { &[THEN, SECONDS] };
        remove_fields(&mut item, unused);
        if self.layer.is_some() {
            remove_fields(&mut item, &["blend", "opacity"]);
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
    /// The project's settings, with only what this scene plays.
    pub fn settings(&self, snapshot: &Snapshot) -> Result<Settings> {
        let mut settings = snapshot.settings()?;
        let Some(family) = snapshot.family() else { return Ok(settings) };
        if let Some(name) = self.built_in.as_ref().filter(|_| family.has_playlist()) {
            let mut fields = Entry::typed(self.trial.as_deref().unwrap_or_default()).fields().to_vec();
            fields.retain(|(key, _)| ["controls", "palette"].contains(&key.as_str()));
            let name = built_in(family, name)?.name;
            fields.push((Content::Effect.name().into(), Entry::flag(Value::Text(name.into()))));
            // With no shows to displace, only this says that the project's knob was not meant for it.
            if settings.entry(family.programs_key()).is_none() {
                settings.programs = vec![name.into()];
            }
            settings.set(family.programs_key(), Entry::flag(Value::Table(fields)));
            settings.is_excerpt = true;
        } else if let Some(place) = &self.solo {
            place.isolate(&mut settings);
        }
        Ok(settings)
    }

    /// The project that this scene plays, as it would be built.
    pub fn project(&self, snapshot: &Snapshot) -> Result<Project> {
        self.load(snapshot, false)
    }

    /// The same, with controls that can be moved while one show plays, unless it then no longer fits the memory.
    pub fn adjustable_project(&self, snapshot: &Snapshot) -> Result<Project> {
        if self.solo.is_none() && self.built_in.is_none() {
            return self.project(snapshot);
        }
        self.load(snapshot, true).or_else(|_| self.project(snapshot))
    }

    fn load(&self, snapshot: &Snapshot, is_adjustable: bool) -> Result<Project> {
        let mut settings = self.settings(snapshot)?;
        let family = snapshot.family();
        if let Some((name, family)) = self.built_in.as_ref().zip(family.filter(|family| !family.has_playlist())) {
            return with_built_in(settings, &built_in(family, name)?);
        }
        if self.solo.is_some() && !self.has_clip(&settings) {
            settings.start_ms = self.start_ms.into();
        }
        settings.is_adjustable = is_adjustable;
        Project::from_settings(settings)
    }

    /// Whether the show that is alone in these settings plays from the flash.
    pub fn has_clip(&self, settings: &Settings) -> bool {
        self.solo.as_ref().and_then(|place| settings.entry(&place.list)?.items().first()).is_some_and(has_clip)
    }

    /// The show that is played alone, without its `controls`, if it has any and loads without them.
    pub fn without_controls(&self, snapshot: &Snapshot) -> Option<Project> {
        let (place, mut settings) = (self.solo.as_ref()?, snapshot.settings().ok()?);
        let mut layers = layers_of(&place.entry(&settings)?).to_vec();
        layers.iter().find_map(|layer| layer.field("controls"))?;
        layers.iter_mut().for_each(|layer| remove_fields(layer, &[&SHOW_KEYS[..], &["controls"]].concat()));
        settings.is_excerpt = true;
        settings.set(&place.list, Entry::flag(Value::Table(vec![(LAYERS.into(), Entry::flag(Value::List(layers)))])));
        Project::from_settings(settings).ok()
    }

    /// The program that is being played alone.
    pub fn program(&self, snapshot: &Snapshot) -> Option<PathBuf> {
        self.solo.as_ref()?.program(&snapshot.settings().ok()?, snapshot.family()?)
    }
}
