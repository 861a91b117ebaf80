//! The files that the studio may touch: the project file, and those that it names inside its folder.

use super::lock;
use crate::designs::Family;
use crate::project::{Overrides, Target};
use crate::settings::Settings;
use crate::support::diagnostic::failure;
use crate::support::files::{
    TEXT_LIMIT, decode_text, encode_like, has_ending, read_limited, write_atomically, write_new,
};
use crate::support::overlay::{Overlay, normalized};
use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Component, Path, PathBuf};
use std::sync::Mutex;

const TEXT_ENDINGS: [&str; 8] = ["js", "glow", "mem", "hex", "txt", "json", "csv", "pcf"];
const MAX_STEM_LENGTH: usize = 80;
const MAX_COPIES: usize = 1000;

pub struct Workspace {
    /// The project file's name.
    pub project: PathBuf,
    folder: PathBuf,
    /// Every file that the project has ever named, so that a mistake in it hides none from the page. Saves hold this
    /// lock, so that only one runs at a time.
    named: Mutex<BTreeSet<PathBuf>>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ListedFile {
    /// A digest or a time stamp, which changes with the file. A missing file has none.
    version: Option<String>,
    is_text: bool,
    /// The file's text, but only if the page has another version of it.
    text: Option<String>,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Save {
    name: PathBuf,
    text: String,
    /// The version that the text was made from.
    base: Option<String>,
    /// A copy of the version that is replaced is to be kept.
    #[serde(default)]
    keeps_copy: bool,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Saved {
    Version(String),
    /// The file has changed since `base`, and was left alone.
    #[serde(rename = "clash")]
    Conflict(ListedFile),
}

/// A project, with any unsaved text in the place of its files.
#[derive(Clone)]
pub struct Snapshot {
    pub target: Target,
    pub overrides: Overrides,
}

impl Snapshot {
    pub fn settings(&self) -> Result<Settings> {
        self.target.settings(&self.overrides)
    }

    pub fn family(&self) -> Option<&'static dyn Family> {
        self.target.family(&self.overrides)
    }

    fn named_files(&self) -> BTreeSet<PathBuf> {
        self.target.files(&self.overrides).iter().map(|path| normalized(path)).collect()
    }
}

pub fn name_of(path: &Path) -> String {
    path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}

fn version_of(bytes: &[u8]) -> String {
    format!("{:x}", Sha256::digest(bytes))
}

impl Workspace {
    pub fn new(project: &Path) -> Result<Workspace> {
        let folder = Path::new(".").canonicalize().context("cannot open this folder")?;
        Ok(Workspace { project: project.to_owned(), folder, named: Mutex::default() })
    }

    /// The whole path of the project file.
    pub fn project_path(&self) -> String {
        self.folder.join(&self.project).display().to_string()
    }

    /// The project as it is on the disk.
    pub fn saved(&self) -> Snapshot {
        Snapshot { target: Target::File(self.project.clone()), overrides: Overrides::default() }
    }

    /// Whether a path is inside the project's folder. Links are followed, and hidden files and folders count as outside.
    fn is_inside(&self, path: &Path) -> bool {
        let is_plain = |path: &Path| {
            path.components()
                .all(|part| matches!(part, Component::Normal(name) if !name.to_string_lossy().starts_with('.')))
        };
        let whole = self.folder.join(path);
        let real =
            whole.ancestors().find(|part| part.symlink_metadata().is_ok()).and_then(|part| part.canonicalize().ok());
        is_plain(path) && real.is_some_and(|real| real.strip_prefix(&self.folder).is_ok_and(is_plain))
    }

    fn is_text(&self, path: &Path) -> bool {
        path == self.project || (TEXT_ENDINGS.iter().any(|ending| has_ending(path, ending)) && self.is_inside(path))
    }

    fn own_files(&self) -> BTreeSet<PathBuf> {
        let mut named = lock(&self.named);
        named.extend(self.saved().named_files().into_iter().filter(|path| path.is_file() || *path == self.project));
        named.clone()
    }

    fn listed(&self, path: &Path, known: Option<&String>) -> ListedFile {
        let bytes = if self.is_text(path) { read_limited(path, TEXT_LIMIT).ok() } else { None };
        let stamp = || path.metadata().ok().map(|found| format!("{} {:?}", found.len(), found.modified().ok()));
        let version = bytes.as_deref().map(version_of).or_else(stamp);
        ListedFile {
            is_text: bytes.is_some() || (version.is_none() && self.is_text(path)),
            text: bytes.filter(|_| known != version.as_ref()).map(|bytes| decode_text("", &bytes).text),
            version,
        }
    }

    /// `known` has the versions that the page has already.
    pub fn list(&self, known: &BTreeMap<String, String>) -> BTreeMap<String, ListedFile> {
        let listed = |path: &PathBuf| (name_of(path), self.listed(path, known.get(&name_of(path))));
        self.own_files().iter().map(listed).collect()
    }

    /// The project as it would be with this text saved. Refuses text for a file that is not the project's, and a project
    /// that would newly name a file from elsewhere.
    pub fn snapshot(&self, overlay: &Overlay) -> Result<Snapshot> {
        let own = self.own_files();
        for (path, text) in overlay.texts() {
            let (name, help) = (path.display(), "the studio edits only what the project names, inside its folder");
            ensure!(
                own.contains(path) && self.is_text(path),
                failure(format!("{name} is not one of this project's files"), help)
            );
            ensure!(text.len() as u64 <= TEXT_LIMIT, "{name} would be larger than {} MB", TEXT_LIMIT / 1_000_000);
        }
        let is_foreign =
            |path: &&PathBuf| !own.contains(*path) && path.exists() && !path.is_dir() && !self.is_inside(path);
        let snapshot =
            Snapshot { overrides: Overrides { overlay: overlay.clone(), ..Overrides::default() }, ..self.saved() };
        match snapshot.named_files().iter().find(is_foreign) {
            Some(path) => Err(failure(
                format!("{} is outside the project's folder", path.display()),
                "copy it into the folder, or add this line in another editor",
            )),
            None => Ok(snapshot),
        }
    }

    pub fn save(&self, Save { name, text, base, keeps_copy }: Save) -> Result<Saved> {
        let name = normalized(&name);
        self.snapshot(&Overlay::default().with(&name, &text))?;
        let _saving = lock(&self.named);
        let old = if name.exists() { Some(read_limited(&name, TEXT_LIMIT)?) } else { None };
        if old.as_deref().map(version_of) != base {
            return Ok(Saved::Conflict(self.listed(&name, None)));
        }
        let encoded = encode_like(old.as_deref().unwrap_or_default(), &text);
        if let Some(old) = old.as_ref().filter(|_| keeps_copy || encoded.is_none()) {
            let ending = name.extension().unwrap_or_default().to_string_lossy();
            add_to(
                name.parent().unwrap_or(Path::new("")),
                &name_of(&name.with_extension(format!("kept.{ending}"))),
                old,
            )?;
        }
        let bytes = encoded.unwrap_or(text.into_bytes());
        write_atomically(&name, &bytes)?;
        Ok(Saved::Version(version_of(&bytes)))
    }
}

/// Names that are like the one wanted, and safe: first that one, and then with a number.
fn names_like(wanted: &str) -> impl Iterator<Item = String> + use<> {
    let name = wanted.rsplit(['/', '\\']).next().unwrap_or_default();
    let (stem, ending) = name.rsplit_once('.').unwrap_or((name, ""));
    let safe = |text: &str| -> String {
        let letter = |letter: char| if letter.is_alphanumeric() || " .-_".contains(letter) { letter } else { '_' };
        text.trim_start_matches(['.', '-', ' ']).chars().take(MAX_STEM_LENGTH).map(letter).collect()
    };
    let (stem, ending) = (Some(safe(stem)).filter(|stem| !stem.is_empty()).unwrap_or("show".into()), safe(ending));
    (1..MAX_COPIES)
        .map(move |copy| if copy == 1 { format!("{stem}.{ending}") } else { format!("{stem}-{copy}.{ending}") })
}

/// Puts a new file in a folder, under a free name that is like the one wanted. Gives the name.
pub fn add_to(folder: &Path, wanted: &str, bytes: &[u8]) -> Result<String> {
    let free = names_like(wanted).find(|name| folder.join(name).symlink_metadata().is_err());
    let name = free.with_context(|| format!("there are too many files like {wanted} already"))?;
    write_new(&folder.join(&name), bytes)?;
    Ok(name)
}

/// The file in the current folder that has such a name and just these bytes, if there is one.
pub fn find_same(wanted: &str, bytes: &[u8]) -> Option<String> {
    let mut present = names_like(wanted).map_while(|name| Some((Path::new(&name).symlink_metadata().ok()?, name)));
    let same = present.find(|(found, name)| {
        found.is_file() && read_limited(name.as_ref(), bytes.len() as u64).is_ok_and(|own| own == bytes)
    });
    same.map(|(_, name)| name)
}
