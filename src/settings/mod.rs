//! The values of a project file and of the flags that override it, each with where it came from.

pub mod channels;
pub mod common;
pub mod control;
pub mod keys;
pub mod pins;
pub mod time;
pub mod value;

use crate::led::palette::Palette;
use crate::support::diagnostic::{Diagnostic, Report, Source, Span};
use crate::support::files;
use crate::support::overlay::Overlay;
use keys::{Key, VERSION};
use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use toml_edit::{Document, TableLike};
use value::{Content, Entry, Value};

/// How a design uses one key. The studio makes its settings form from these.
#[derive(Clone, Debug, Default)]
pub struct KeyUsage {
    /// The texts that it takes, if they can be listed.
    pub choices: Vec<String>,
    /// Its default, where that is not the key's example.
    pub default: Option<String>,
}

/// A getter that meets a bad value records an error and gives the default, so that one run finds
/// every mistake.
#[derive(Debug, Default)]
pub struct Settings {
    pub report: Report,
    /// The files of `--pattern`, which replace the project's own.
    pub programs: Vec<PathBuf>,
    /// What `--effect`, `--image` and the like give, in their order.
    pub content: Vec<(Content, String)>,
    /// What the clock of an effect reads as it begins, so that one that is being edited goes on where it was.
    pub start_ms: u64,
    /// The shows are made so that their controls can be changed while they play.
    pub is_adjustable: bool,
    /// One show stands for all of the project's, so nothing is to lead away from it, and other shows' names are unknown.
    pub is_excerpt: bool,
    /// Unsaved text, through which every file that a setting names is read.
    pub overlay: Overlay,
    /// The keys that the design has read, and so those that matter with these settings.
    pub usage: BTreeMap<String, KeyUsage>,
    /// How many LEDs the map is for, if the project has another number.
    pub map_leds: Option<usize>,
    /// The index of each LED in each segment, for the studio to outline.
    pub segment_leds: BTreeMap<String, Vec<usize>>,
    /// Those of `[palettes]` and of files, by what the project calls them, for the studio to offer.
    pub palettes: BTreeMap<String, Palette>,
    /// What commands call the shows, for the studio to offer.
    pub show_names: Vec<String>,
    /// The project's own values of the keys that flags have set.
    displaced: BTreeMap<String, Entry>,
    /// The first error in a file that a setting names. It cannot go in `report`, which points into the project file.
    file_error: Option<anyhow::Error>,
    folder: PathBuf,
    /// The keys of every design.
    all_keys: Vec<&'static str>,
    /// Each key, with the place of its name in the file, and its value. A pin's key is `pins.` and its port.
    entries: BTreeMap<String, (Option<Span>, Entry)>,
}

impl Settings {
    pub fn read(path: &Path, overlay: &Overlay) -> anyhow::Result<Settings> {
        let bytes = overlay.read_limited(path, files::TEXT_LIMIT)?;
        let source = files::decode_text(&path.display().to_string(), &bytes);
        let mut settings = Settings::parse(source, path.parent().unwrap_or(Path::new("")))?;
        if !files::has_code_page(&bytes) {
            return Ok(settings);
        }
        let texts = settings.entries.values().flat_map(|(_, entry)| entry.texts());
        for (_, entry) in texts.filter(|(text, _)| !text.is_ascii()) {
            let warning =
                Diagnostic::warning("this file is not UTF-8, so these letters were taken as Western European");
            settings.report.push(warning.at(entry.span.clone()).help("if they are not, save the file as UTF-8"));
        }
        Ok(settings)
    }

    /// Reads a project file's text. Its paths are relative to `folder`.
    pub fn parse(source: Source, folder: &Path) -> Result<Settings, Report> {
        let document = Document::parse(source.text.clone());
        let mut settings = Settings { report: Report::new(source), folder: folder.to_owned(), ..Settings::default() };
        match document {
            Ok(document) => settings.take_table(document.as_table(), ""),
            Err(fault) => {
                let before = &settings.report.source.text[..fault.span().map_or(0, |span| span.start)];
                let help = if before.rsplit('\n').next().is_some_and(|line| line.contains('\\')) {
                    "write a path with / in place of \\, or in single quotes"
                } else {
                    "a project file is TOML: `key = 24`, `key = true` or `key = \"text\"`, one to a line"
                };
                settings.report.push(Diagnostic::error(fault.message().trim()).at(fault.span()).help(help));
                return Err(settings.report);
            }
        }
        // A file with no `version` is of version 1.
        match settings.entry("version").map(|entry| entry.value.clone()) {
            None | Some(Value::Integer(1..=VERSION)) => Ok(settings),
            Some(Value::Integer(newer)) if newer > VERSION => {
                settings.refuse(
                    "version",
                    format!("this file is of version {newer}, and this Glowgate reads up to {VERSION}"),
                    "install a newer Glowgate",
                );
                Err(settings.report)
            }
            Some(_) => {
                settings.refuse("version", "this is not a version", format!("write `version = {VERSION}`"));
                Err(settings.report)
            }
        }
    }

    fn take_table(&mut self, table: &dyn TableLike, prefix: &str) {
        for (name, item) in table.iter() {
            let key_span = table.key(name).and_then(|key| key.span());
            match item.as_table_like() {
                Some(pins) if prefix.is_empty() && name == "pins" => self.take_table(pins, "pins."),
                _ => {
                    let entry = Entry::from_item(item, key_span.clone());
                    self.entries.insert(format!("{prefix}{name}"), (key_span, entry));
                }
            }
        }
    }

    pub fn set(&mut self, key: &str, entry: Entry) {
        if let Some((Some(_), own)) = self.entries.insert(key.to_owned(), (None, entry)) {
            self.displaced.insert(key.to_owned(), own);
        }
    }

    /// What the project file gave for a key, before a flag set it.
    pub fn displaced(&self, key: &str) -> Option<&Entry> {
        self.displaced.get(key)
    }

    pub fn entry(&self, key: &str) -> Option<&Entry> {
        self.entries.get(key).map(|(_, entry)| entry)
    }

    /// The value of a key that the design reads for itself, which the studio's form then offers.
    pub fn used_entry(&mut self, key: &str) -> Option<Entry> {
        self.note_use(key);
        self.entry(key).cloned()
    }

    /// Lets `read` take the fields of a table as if they were the project's keys.
    pub fn within<T>(&mut self, table: &Entry, read: impl FnOnce(&mut Settings) -> T) -> T {
        let fields = table.fields().iter().map(|(key, entry)| (key.clone(), (None, entry.clone()))).collect();
        let own = (std::mem::replace(&mut self.entries, fields), std::mem::take(&mut self.usage));
        let value = read(self);
        (self.entries, self.usage) = own;
        value
    }

    /// Each `[pins]` entry: the port, where its name is, and the value.
    pub fn pins(&self) -> Vec<(String, Option<Span>, Entry)> {
        let pin = |(key, (span, entry)): (&String, &(Option<Span>, Entry))| {
            Some((key.strip_prefix("pins.")?.to_owned(), span.clone(), entry.clone()))
        };
        self.entries.iter().filter_map(pin).collect()
    }

    /// Fails with every mistake that has been recorded, if any has.
    pub fn finish(&mut self) -> anyhow::Result<()> {
        anyhow::ensure!(!self.report.has_errors(), self.report.clone());
        self.file_error.take().map_or(Ok(()), Err)
    }

    /// Records an error in a file that a setting names.
    pub fn record_file_error(&mut self, error: anyhow::Error) {
        self.file_error.get_or_insert(error);
    }

    /// Records an error at a key's value.
    pub fn refuse(&mut self, key: &str, message: impl Into<String>, help: impl Into<String>) {
        let span = self.entry(key).and_then(|entry| entry.span.clone());
        self.report.push(Diagnostic::error(message).at(span).help(help));
    }

    /// Records a warning at a key's value.
    pub fn warn(&mut self, key: &str, warning: Diagnostic) {
        let span = self.entry(key).and_then(|entry| entry.span.clone());
        self.report.push(warning.at(span));
    }

    /// Whether any design has this key. It is known once [`Settings::check_keys`] has run.
    pub fn is_key(&self, name: &str) -> bool {
        self.all_keys.contains(&name)
    }

    /// Refuses each key that the design lacks. With no design, any design's key passes.
    pub fn check_keys(&mut self, design: Option<(&str, Vec<Key>)>, all: &[Key]) {
        self.all_keys = all.iter().map(|key| key.name).collect();
        let own = design.as_ref().map_or(all, |(_, keys)| keys);
        let known: Vec<&str> = own.iter().map(|key| key.name).chain(["version", "design"]).collect();
        for (name, (span, _)) in &self.entries {
            if known.contains(&name.as_str()) || name.starts_with("pins.") {
                continue;
            }
            let keys = format!("its keys are {}", known.join(", "));
            self.report.push(match design.as_ref().filter(|_| self.is_key(name)) {
                Some((design, _)) => {
                    Diagnostic::error(format!("the {design} has no `{name}` setting")).at(span.clone()).help(keys)
                }
                None if name == "pins" => Diagnostic::error("`pins` must be a table")
                    .at(span.clone())
                    .help("write `[pins]`, then a line for each port"),
                None => Diagnostic::error(format!("unknown key `{name}`")).at(span.clone()).suggest(
                    name,
                    known.iter().copied().chain(["pins"]),
                    keys,
                ),
            });
        }
    }

    fn note_use(&mut self, key: &str) -> &mut KeyUsage {
        self.usage.entry(key.to_owned()).or_default()
    }

    /// Records a key's default, for the studio's form.
    pub fn record_default(&mut self, key: &str, value: impl ToString) {
        self.note_use(key).default = Some(value.to_string());
    }

    /// Records the texts that a key takes, for the studio's form.
    pub fn record_choices<'a>(&mut self, key: &str, choices: impl IntoIterator<Item = &'a str>) {
        self.note_use(key).choices = choices.into_iter().map(str::to_owned).collect();
    }

    pub fn integer<T>(&mut self, key: &str, allowed: RangeInclusive<T>, default: T) -> T
    where
        T: TryFrom<i64> + PartialOrd + std::fmt::Display,
    {
        self.record_default(key, &default);
        let (min, max) = (allowed.start(), allowed.end().to_string());
        let is_open = max == usize::MAX.to_string();
        let help =
            format!("give a whole number from {min} {}", if is_open { "up".to_owned() } else { format!("to {max}") });
        match self.entry(key).map(|entry| entry.value.clone()) {
            None => {}
            Some(Value::Integer(number)) => match T::try_from(number) {
                Ok(number) if allowed.contains(&number) => return number,
                _ => self.refuse(key, format!("`{key}` cannot be {number}"), help),
            },
            Some(_) => self.refuse(key, format!("`{key}` must be a whole number, without quotes"), help),
        }
        default
    }

    pub fn switch(&mut self, key: &str) -> Option<bool> {
        self.note_use(key);
        match self.entry(key)?.value {
            Value::Switch(on) => return Some(on),
            _ => self.refuse(key, format!("`{key}` must be on or off"), "write `true` or `false`, without quotes"),
        }
        None
    }

    pub fn text(&mut self, key: &str) -> Option<String> {
        self.note_use(key);
        let entry = self.entry(key)?.clone();
        self.text_of(key, &entry)
    }

    pub fn text_of(&mut self, key: &str, entry: &Entry) -> Option<String> {
        match &entry.value {
            Value::Text(text) => return Some(text.clone()),
            _ => self.report.push(
                Diagnostic::error(format!("`{key}` must be text"))
                    .at(entry.span.clone())
                    .help("put it in double quotes"),
            ),
        }
        None
    }

    /// One of the named options, in any letter case.
    pub fn choice<T: Copy>(&mut self, key: &str, options: &[(&str, T)]) -> Option<T> {
        self.record_choices(key, options.iter().map(|&(name, _)| name));
        let entry = self.entry(key)?.clone();
        self.choice_of(key, &entry, options)
    }

    pub fn choice_of<T: Copy>(&mut self, key: &str, entry: &Entry, options: &[(&str, T)]) -> Option<T> {
        let names: Vec<&str> = options.iter().map(|&(name, _)| name).collect();
        let Value::Text(text) = &entry.value else {
            let error = Diagnostic::error(format!("`{key}` must be text")).at(entry.span.clone());
            self.report.push(error.help(format!("choose from {}, in double quotes", names.join(", "))));
            return None;
        };
        let plain = |name: &str| name.to_lowercase().replace(['_', ' '], "-");
        let found = options.iter().find(|(name, _)| plain(name) == plain(text)).map(|&(_, value)| value);
        if found.is_none() {
            let error = Diagnostic::error(format!("unknown {key} `{text}`")).at(entry.span.clone());
            self.report.push(error.suggest(text, names.iter().copied(), format!("choose from {}", names.join(", "))));
        }
        found
    }

    /// Where a path leads: from the project file's folder if it was written there.
    pub fn locate(&self, path: &str, entry: &Entry) -> PathBuf {
        // A project written on Windows opens elsewhere too.
        if entry.span.is_some() { self.folder.join(path.replace('\\', "/")) } else { PathBuf::from(path) }
    }

    /// Where a key's paths lead, whether or not anything is there.
    pub fn paths(&self, key: &str) -> Vec<PathBuf> {
        self.entry(key).into_iter().flat_map(Entry::texts).map(|(text, entry)| self.locate(text, entry)).collect()
    }

    /// The files that a key names. One that is not there is an error at its line.
    pub fn files(&mut self, key: &str) -> Vec<PathBuf> {
        self.note_use(key);
        let entries: Vec<Entry> = self.entry(key).map_or(Vec::new(), |entry| entry.items().to_vec());
        entries.iter().filter_map(|entry| self.file_of(key, entry)).collect()
    }

    fn file_of(&mut self, key: &str, entry: &Entry) -> Option<PathBuf> {
        let text = self.text_of(key, entry)?;
        let path = self.locate(&text, entry);
        if entry.span.is_some() && !path.exists() {
            let error = Diagnostic::error(format!("there is no file {}", path.display())).at(entry.span.clone());
            self.report.push(error.help("paths are relative to the project file"));
            return None;
        }
        Some(path)
    }
}
