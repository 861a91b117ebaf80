//! What the page's forms do to the project file. Each gives its new text, which the page saves as it saves any other.

mod maps;

use super::form::{RULES, SEGMENTS};
use super::problems;
use super::scene::{self, Place, Scene};
use super::workspace::{Snapshot, Workspace, add_to, find_same};
use crate::designs::{FAMILIES, Family, Programs};
use crate::project::edit::{PathSegment, ProjectText};
use crate::project::{Project, Target};
use crate::settings::Settings;
use crate::settings::value::{Content, Entry, Value};
use crate::support::diagnostic::{Report, Span, failure};
use crate::support::exports::Export;
use crate::support::files::{decode_text, has_ending, remove_output};
use crate::support::overlay::Overlay;
use anyhow::{Context, Result, anyhow, ensure};
use maps::Mismatch;
use serde::{Deserialize, Serialize};
use std::path::Path;

const PICTURE_ENDINGS: [&str; 7] = ["gif", "png", "apng", "jpg", "jpeg", "webp", "bmp"];
const PROGRAM_ENDINGS: [&str; 8] = ["js", "epe", "glow", "mem", "hex", "txt", "csv", "bin"];
const MAP_ENDINGS: [&str; 4] = ["json", "csv", "xmodel", "xml"];
const MAP: &str = "map";
const LEDS: &str = "leds";
const STRINGS: &str = "strings";
const LAYOUT: &str = "layout";
/// Keys that decide which others a project can have.
pub const SHAPING_KEYS: [&str; 3] = ["chip", LAYOUT, MAP];
/// A map is not looked at further until it has as many points as these make LEDs.
const COUNTING_KEYS: [&str; 2] = [LEDS, STRINGS];

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
pub enum Edit {
    /// A value as `--set` takes it, or none for the default.
    Set(Vec<PathSegment>, Option<String>),
    /// Gives a key another name.
    Rename(Vec<PathSegment>, String),
    Remove(Place),
    Move(Place, usize),
    /// A built-in show by name; or, if `copied` or the design has no other way, a copy of it.
    AddBuiltIn {
        name: String,
        copied: bool,
    },
    AddText(String),
    /// As a TOML table.
    AddRule(String),
    /// The file that came with the request, and its name.
    AddFile(String),
    /// Puts a file that can be edited in the place of a show that cannot.
    MakeEditable(Place),
    /// Several, as one.
    All(Vec<Edit>),
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields = nullable))]
pub struct EditRequest {
    #[serde(alias = "drafts")]
    overlay: Overlay,
    edit: Edit,
    /// What is added becomes a layer of this show, and not a show of its own.
    onto: Option<Place>,
    /// More keys for what is added, as a TOML table.
    with: Option<String>,
    /// The answer to a [`Mismatch`]: whether the project is to have as many LEDs as the map.
    takes_map_leds: Option<bool>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Edited {
    text: String,
    /// Where a show has been put.
    place: Option<Place>,
    /// With one, nothing has been changed, and the edit must be asked for again with an answer.
    mismatch: Option<Mismatch>,
}

struct Editor<'a> {
    workspace: &'a Workspace,
    /// The project before the edit.
    before: Snapshot,
    family: &'static dyn Family,
    project: ProjectText,
    onto: Option<Place>,
    with: Vec<(String, Entry)>,
    takes_map_leds: Option<bool>,
    /// What has to be asked before the edit can be made.
    mismatch: Option<Mismatch>,
    /// A file that this edit has created, and that is removed again if the edit is not made.
    created_file: Option<String>,
}

pub fn apply(workspace: &Workspace, request: EditRequest, file: &[u8]) -> Result<Edited> {
    let EditRequest { overlay, edit, onto, with, takes_map_leds } = request;
    let before = workspace.snapshot(&overlay)?;
    let family = before.family().context("the project file has a mistake; mend it in the editor first")?;
    let text = overlay.read_text(&workspace.project)?.text;
    let project = ProjectText { text: text.clone(), keys: family.keys() };
    let with = Entry::typed(&with.unwrap_or_default()).fields().to_vec();
    let mut editor =
        Editor { workspace, before, family, project, onto, with, takes_map_leds, mismatch: None, created_file: None };
    let edited = editor.apply(edit, file).and_then(|place| {
        let after = workspace.snapshot(&overlay.with(&workspace.project, &editor.project.text))?;
        place.as_ref().map_or(Ok(()), |place| check_new_show(&after, place))?;
        let text = if editor.mismatch.is_some() { text } else { editor.project.text.clone() };
        Ok(Edited { text, place, mismatch: editor.mismatch.take() })
    });
    let is_made = edited.as_ref().is_ok_and(|edited| edited.mismatch.is_none());
    if let Some(created_file) = editor.created_file.as_ref().filter(|_| !is_made) {
        remove_output(created_file.as_ref())?;
    }
    // Lines of a project file that was never written would mean nothing.
    edited.map_err(|error| {
        let report = Report::of(&error);
        if workspace.project == Path::new(&report.source.name) {
            anyhow!(problems::in_words(&report, false))
        } else {
            error
        }
    })
}

/// Fails if a new show is one too many, or cannot be played.
fn check_new_show(snapshot: &Snapshot, place: &Place) -> Result<()> {
    Project::without_content(&mut snapshot.settings()?)?;
    Scene { solo: Some(Place { layer: None, ..place.clone() }), ..Scene::default() }.project(snapshot).map(drop)
}

impl Editor<'_> {
    fn apply(&mut self, edit: Edit, file: &[u8]) -> Result<Option<Place>> {
        match edit {
            Edit::Set(path, value) => self.set(&path, value.map(|value| Entry::typed(&value).value)).map(|()| None),
            Edit::Rename(path, name) => self.project.rename(&path, &name).map(|()| None),
            Edit::Remove(place) => {
                let (list, index) = place.in_list();
                self.project.remove(&list, index).map(|()| None)
            }
            Edit::Move(place, to) => {
                let (list, from) = place.in_list();
                self.project.move_item(&list, from, to).map(|()| None)
            }
            Edit::All(edits) => edits.into_iter().try_fold(None, |_, edit| {
                ensure!(
                    matches!(edit, Edit::Set(..) | Edit::Rename(..) | Edit::AddRule(_)),
                    "only keys and values can be changed together"
                );
                self.apply(edit, file)
            }),
            Edit::AddRule(table) => self.project.push(&[RULES.into()], &Entry::typed(&table).value).map(|_| None),
            Edit::AddText(text) => self.add(Content::Text, text),
            Edit::AddBuiltIn { name, copied } => {
                let show = scene::built_in(self.family, &name)?;
                let is_named = self.family.has_playlist() && !copied;
                let name = if is_named { name } else { self.write(&show.file, show.text.as_bytes())? };
                self.add(Content::Effect, name)
            }
            Edit::AddFile(name) => {
                let is_export = Export::of(&decode_text(&name, file).text).is_some();
                let takes_maps = self.family.keys().iter().any(|key| key.name == MAP);
                let is_map = takes_maps && !is_export && has_any_ending(name.as_ref(), &MAP_ENDINGS);
                let kind = if is_export || is_map { Content::Effect } else { kind_of(name.as_ref())? };
                let name = find_same(&name, file).map_or_else(|| self.write(&name, file), Ok)?;
                if is_map {
                    return self.set_map(name).map(|()| None);
                }
                self.add(kind, name)
            }
            Edit::MakeEditable(place) => self.make_editable(place),
        }
    }

    /// The settings in the text as it now is.
    fn settings(&self) -> Result<Settings> {
        let mut edited = self.before.clone();
        edited.overrides.overlay = edited.overrides.overlay.with(&self.workspace.project, &self.project.text);
        edited.settings()
    }

    /// The settings that the design refuses, and the ports that it lacks. A pin that is merely taken is the user's to move.
    fn refused_keys(&self) -> Result<Vec<Vec<String>>> {
        let mut settings = self.settings()?;
        // Only what it has recorded on the way matters.
        let _ = Project::without_content(&mut settings);
        let errors = settings.report.diagnostics.iter().filter(|diagnostic| diagnostic.is_error);
        let refused = |span: &Span| {
            if let Some((port, ..)) = settings.pins().into_iter().find(|(_, name, _)| name.as_ref() == Some(span)) {
                return Some(vec!["pins".to_owned(), port]);
            }
            let key = problems::path_to(&settings, self.family, span)?.remove(0);
            let is_setting =
                ["pins", SEGMENTS, RULES].into_iter().chain(scene::lists(self.family)).all(|other| other != key);
            is_setting.then(|| vec![key])
        };
        Ok(errors.filter_map(|error| refused(error.span.as_ref()?)).collect())
    }

    /// With another kind of LEDs, the settings that were only for the old kind go.
    fn set(&mut self, path: &[PathSegment], value: Option<Value>) -> Result<()> {
        let change = |project: &mut ProjectText| match &value {
            Some(value) => project.set(path, value),
            None => project.unset(path),
        };
        let has_map = self.settings()?.entry(MAP).is_some();
        let is_shaping = |key: &str| SHAPING_KEYS.contains(&key) || has_map && COUNTING_KEYS.contains(&key);
        let key = match path {
            [PathSegment::Key(key)] if is_shaping(key) => key,
            _ => return change(&mut self.project),
        };
        let mut settled = self.refused_keys()?;
        change(&mut self.project)?;
        settled.push(vec![key.clone()]);
        if key == LAYOUT && value.is_some() {
            self.project.unset(&[MAP.into()])?;
        }
        // A design may name only the first of several such keys.
        while let Some(refused) = self.refused_keys()?.into_iter().find(|refused| !settled.contains(refused)) {
            self.project.unset(&refused.iter().map(|name| name.as_str().into()).collect::<Vec<PathSegment>>())?;
            settled.push(refused);
        }
        Ok(())
    }

    /// Whether a list has only the show that a new project begins with, and that is just as it was written.
    fn has_only_starter(&self, list: &str) -> Result<bool> {
        let (settings, Some((name, text))) = (self.settings()?, self.family.programs().map(Programs::starter)) else {
            return Ok(false);
        };
        let Some([only]) = settings.entry(list).map(Entry::items) else { return Ok(false) };
        let is_named =
            Place::of_show(list, 0).program(&settings, self.family).is_some_and(|file| file == Path::new(name));
        Ok(is_named
            && only.fields().len() <= 1
            && settings.overlay.read_text(name.as_ref()).is_ok_and(|own| own.text == text))
    }

    fn write(&mut self, wanted: &str, bytes: &[u8]) -> Result<String> {
        Ok(self.created_file.insert(add_to(Path::new(""), wanted, bytes)?).clone())
    }

    fn add(&mut self, kind: Content, name: String) -> Result<Option<Place>> {
        let setting = |family: &dyn Family| match kind {
            Content::Effect => Some(family.programs_setting(vec![name.clone()])),
            _ => family.content_settings(&[(kind, name.clone())]).pop(),
        };
        let suits = |family: &dyn Family| {
            let is_file = Path::new(&name).is_file();
            let is_foreign = kind == Content::Effect && is_file && !Target::suits(family, name.as_ref());
            setting(family).filter(|(list, _)| !is_foreign && scene::lists(family).any(|own| own == *list))
        };
        let others: Vec<&str> =
            FAMILIES.iter().filter(|other| suits(**other).is_some()).map(|other| other.name()).collect();
        let (list, items) = suits(self.family).ok_or_else(|| {
            failure(
                format!("the {} cannot play {name}", self.family.name()),
                format!("it is for {}", others.join(" or ")),
            )
        })?;
        let mut item = Entry::flag(items).items()[0].value.clone();
        if let Value::Table(fields) = &mut item {
            fields.append(&mut self.with);
        }
        if let Some(show) = self.onto.take().filter(|_| self.family.has_playlist()) {
            let show = Place { layer: None, ..show };
            let (layers, _) = Place { layer: Some(0), ..show.clone() }.in_list();
            if show.entry(&self.settings()?).context("that show is gone")?.field(scene::LAYERS).is_none() {
                self.project.nest(&layers, &scene::SHOW_KEYS)?;
            }
            return Ok(Some(Place { layer: Some(self.project.push(&layers, &item)?), ..show }));
        }
        let replaces_starter = self.has_only_starter(list)?;
        let index = self.project.push(&[list.into()], &item)?;
        if replaces_starter {
            self.project.remove(&[list.into()], 0)?;
        }
        Ok(Some(Place::of_show(list, if replaces_starter { 0 } else { index })))
    }

    fn make_editable(&mut self, place: Place) -> Result<Option<Place>> {
        let settings = self.settings()?;
        let program = place.program(&settings, self.family).context("this show is not a program")?;
        let (text, ending) =
            self.family.programs().context("this design runs no programs")?.as_source(&program, &settings.overlay)?;
        let name = self.write(&program.with_extension(ending).to_string_lossy(), text.as_bytes())?;
        let ((list, index), name) = (place.in_list(), Value::Text(name));
        if self.family.has_playlist() {
            self.project
                .set(&[list, vec![PathSegment::Index(index), Content::Effect.name().into()]].concat(), &name)?;
        } else {
            let last = self.project.push(&list, &name)?;
            self.project.move_item(&list, last, index)?;
            self.project.remove(&list, index + 1)?;
        }
        Ok(Some(place))
    }
}

fn has_any_ending(file: &Path, endings: &[&str]) -> bool {
    endings.iter().any(|ending| has_ending(file, ending))
}

fn kind_of(file: &Path) -> Result<Content> {
    if has_any_ending(file, &PICTURE_ENDINGS) {
        return Ok(Content::Image);
    } else if has_ending(file, "fseq") {
        return Ok(Content::Sequence);
    }
    let help =
        "drop a picture, an effect (.js or .epe), a pattern (.glow or .mem), a sequence (.fseq), a map or a song";
    ensure!(has_any_ending(file, &PROGRAM_ENDINGS), failure(format!("{} is not a show", file.display()), help));
    Ok(Content::Effect)
}
