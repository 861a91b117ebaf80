//! What the page's forms do to the project file. Each gives its new text, which the page saves as it saves any other.

use super::scene::{self, Place, Scene};
use super::workspace::{Workspace, add_to};
use crate::designs::{FAMILIES, Family};
use crate::project::edit::{PathSegment, ProjectText};
use crate::project::{Overrides, Project, Target};
use crate::settings::value::{Content, Entry, Value};
use crate::support::diagnostic::failure;
use crate::support::drafts::{self, Drafts};
use crate::support::files::{decode_text, has_ending, read_text, remove_output};
use crate::support::pixelblaze::Export;
use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use std::path::Path;

const PICTURE_ENDINGS: [&str; 7] = ["gif", "png", "apng", "jpg", "jpeg", "webp", "bmp"];
const PROGRAM_ENDINGS: [&str; 8] = ["js", "epe", "glow", "mem", "hex", "txt", "csv", "bin"];

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Edit {
    /// A value as `--set` takes it, or none for the default.
    Set(Vec<PathSegment>, Option<String>),
    Remove(Place),
    Move(Place, usize),
    /// A built-in show by name; or, if `copied` or the design has no other way, a copy of it.
    AddBuiltIn {
        name: String,
        copied: bool,
    },
    AddText(String),
    /// The file that came with the request, and its name.
    AddFile(String),
    /// Puts a file that can be edited in the place of a show that cannot.
    MakeEditable(Place),
}

#[derive(Deserialize)]
pub struct Request {
    drafts: Drafts,
    edit: Edit,
}

#[derive(Serialize)]
pub struct Edited {
    text: String,
    /// Where a show has been put.
    place: Option<Place>,
}

struct Editor<'a> {
    workspace: &'a Workspace,
    family: &'static dyn Family,
    project: ProjectText,
    /// A file that this edit has created, and that is removed again if the edit fails.
    created_file: Option<String>,
}

pub fn apply(workspace: &Workspace, Request { mut drafts, edit }: Request, file: &[u8]) -> Result<Edited> {
    let mut editor = workspace.with_drafts(&drafts, || {
        let family = workspace.target().family(&Overrides::default());
        let family = family.context("the project file has a mistake; mend it in the editor first")?;
        let project = ProjectText { text: read_text(&workspace.project)?.text, keys: family.keys() };
        Ok(Editor { workspace, family, project, created_file: None })
    })?;
    let edited = drafts::with(&drafts, || editor.apply(edit, file)).and_then(|place| {
        drafts.insert(workspace.project.clone(), editor.project.text.clone());
        workspace.with_drafts(&drafts, || place.as_ref().map_or(Ok(()), |place| check_new_show(workspace, place)))?;
        Ok(Edited { text: editor.project.text.clone(), place })
    });
    if let (Err(_), Some(created_file)) = (&edited, &editor.created_file) {
        remove_output(created_file.as_ref())?;
    }
    edited
}

/// Fails if a new show is one too many, or cannot be played.
fn check_new_show(workspace: &Workspace, place: &Place) -> Result<()> {
    Project::without_content(&mut workspace.target().settings(&Overrides::default())?)?;
    Scene { solo: Some(place.clone()), ..Scene::default() }.project(workspace).map(drop)
}

impl Editor<'_> {
    fn apply(&mut self, edit: Edit, file: &[u8]) -> Result<Option<Place>> {
        match edit {
            Edit::Set(path, Some(value)) => self.project.set(&path, &Entry::typed(&value).value).map(|()| None),
            Edit::Set(path, None) => self.project.unset(&path).map(|()| None),
            Edit::Remove(place) => self.project.remove(&[place.list.as_str().into()], place.index).map(|()| None),
            Edit::Move(place, to) => self.project.move_item(&[place.list.as_str().into()], place.index, to).map(|()| None),
            Edit::AddText(text) => self.add(Content::Text, text),
            Edit::AddBuiltIn { name, copied } => {
                let show = scene::built_in(self.family, &name)?;
                let is_named = self.family.has_playlist() && !copied;
                let name = if is_named { name } else { self.write(&show.file, show.text.as_bytes())? };
                self.add(Content::Effect, name)
            }
            Edit::AddFile(name) => {
                let is_export = Export::of(&decode_text(&name, file).text).is_some();
                let kind = if is_export { Content::Effect } else { kind_of(name.as_ref())? };
                let name = self.write(&name, file)?;
                self.add(kind, name)
            }
            Edit::MakeEditable(place) => self.make_editable(place),
        }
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
            let is_foreign =
                kind == Content::Effect && self.created_file.is_some() && !Target::suits(family, name.as_ref());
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
        let index = self.project.push(&[list.into()], &Entry::flag(items).items()[0].value)?;
        Ok(Some(Place { list: list.into(), index }))
    }

    fn make_editable(&mut self, place: Place) -> Result<Option<Place>> {
        let settings = self.workspace.target().settings(&Overrides::default())?;
        let program = place.program(&settings, self.family).context("this show is not a program")?;
        let (text, ending) = self.family.programs().context("this design runs no programs")?.as_source(&program)?;
        let name = self.write(&program.with_extension(ending).to_string_lossy(), text.as_bytes())?;
        let (list, name) = (&place.list, Value::Text(name));
        if self.family.has_playlist() {
            let path = [
                PathSegment::Key(list.clone()),
                PathSegment::Index(place.index),
                PathSegment::Key(Content::Effect.name().into()),
            ];
            self.project.set(&path, &name)?;
        } else {
            let last = self.project.push(&[list.as_str().into()], &name)?;
            self.project.move_item(&[list.as_str().into()], last, place.index)?;
            self.project.remove(&[list.as_str().into()], place.index + 1)?;
        }
        Ok(Some(place))
    }
}

fn kind_of(file: &Path) -> Result<Content> {
    let is_among = |endings: &[&str]| endings.iter().any(|ending| has_ending(file, ending));
    if is_among(&PICTURE_ENDINGS) {
        return Ok(Content::Image);
    } else if has_ending(file, "fseq") {
        return Ok(Content::Sequence);
    }
    let help = "drop a picture, an effect (.js or .epe), a pattern (.glow or .mem) or a sequence (.fseq)";
    ensure!(is_among(&PROGRAM_ENDINGS), failure(format!("{} is not a show", file.display()), help));
    Ok(Content::Effect)
}
