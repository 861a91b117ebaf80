//! The list of shows, as a project file and the flags give it.

use super::playback::Playback;
use super::{controls, effects};
use crate::designs::ControlValues;
use crate::designs::pixel::compiler::palettes;
use crate::settings::Settings;
use crate::settings::channels::{Channels, FIRST_CHANNELS, RGB, RGBW};
use crate::settings::control::ControlValue;
use crate::settings::value::{Content, Entry, Value};
use crate::support::diagnostic::{Diagnostic, Span};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

const MAX_SHOWS: usize = 250;
/// The clock's low word holds the longest.
const STAYS_SECONDS: RangeInclusive<f64> = 0.01..=1_000_000.0;
const OTHER_KEYS: [&str; 5] = ["seconds", "controls", "palette", "first_channel", "channels_per_led"];
/// The effect that plays a text, and so has its controls.
const SCROLLER: &str = include_str!("clip/scroller.js");

#[derive(Clone, Debug)]
pub enum Subject {
    /// A file, or a built-in's name.
    Effect(PathBuf),
    Image(PathBuf),
    Text(String),
    Sequence(PathBuf),
}

/// One `[[show]]`.
#[derive(Clone, Debug)]
pub struct Listed {
    pub subject: Subject,
    /// Where the project file names that.
    pub span: Option<Span>,
    /// Without it, the show stays until the button is pressed.
    pub stay_ms: Option<u32>,
    pub controls: ControlValues,
    pub palette: Option<&'static str>,
    /// Where the LEDs are in a sequence.
    pub channels: Channels,
}

impl Listed {
    pub fn effect(file: &Path) -> Listed {
        let subject = Subject::Effect(file.to_owned());
        Listed {
            subject,
            span: None,
            stay_ms: None,
            controls: Vec::new(),
            palette: None,
            channels: Channels::default(),
        }
    }

    fn is_effect(&self, file: &Path) -> bool {
        let Subject::Effect(own) = &self.subject else { return false };
        own == file || own.canonicalize().is_ok_and(|own| file.canonicalize().is_ok_and(|file| own == file))
    }
}

#[derive(Clone, Debug, Default)]
pub struct Playlist {
    pub shows: Vec<Listed>,
    /// Nothing was listed, so those are the built-in effects.
    pub is_built_in: bool,
    pub fade_ms: u32,
    pub playback: Playback,
    /// The project's own shows, even if flags have replaced them.
    own: Vec<Listed>,
}

impl Playlist {
    /// Opens an effect only to see which picker a colour is for. Mistakes go to the settings' report.
    pub fn read(settings: &mut Settings) -> Playlist {
        let channels = Channels::read(settings);
        let (given, displaced) = (settings.entry("show").cloned(), settings.displaced("show").cloned());
        let mut list = |entry: Option<Entry>| -> Vec<Listed> {
            entry.iter().flat_map(Entry::items).filter_map(|show| listed(settings, show, channels)).collect()
        };
        let (given, displaced) = (list(given), list(displaced));
        let own = if displaced.is_empty() { given.clone() } else { displaced };
        let playback = Playback::read(settings);
        let mut playlist = Playlist { own, fade_ms: playback.fade_ms, playback, ..Playlist::default() };
        let lone = settings.programs.iter().map(|file| playlist.entry_for(file));
        let flagged = given.iter().map(|show| match &show.subject {
            Subject::Effect(file) if !settings.content.is_empty() => playlist.entry_for(file),
            _ => show.clone(),
        });
        playlist.shows = if settings.programs.is_empty() || !settings.content.is_empty() {
            lone.chain(flagged).collect()
        } else {
            lone.collect()
        };
        if playlist.shows.is_empty() {
            playlist.shows = effects::names().map(|name| Listed::effect(name.as_ref())).collect();
            playlist.is_built_in = true;
        } else if playlist.shows.len() > MAX_SHOWS {
            let message = format!("{} shows are too many", playlist.shows.len());
            settings.refuse("show", message, format!("keep {MAX_SHOWS} at most"));
        }
        playlist
    }

    /// An effect that is given alone keeps the controls and the palette that the project gives it.
    pub fn entry_for(&self, file: &Path) -> Listed {
        let mut listed = Listed::effect(file);
        if let Some(own) = self.own.iter().find(|show| show.is_effect(file)) {
            (listed.controls, listed.palette) = (own.controls.clone(), own.palette);
        }
        listed
    }
}

fn refuse(settings: &mut Settings, entry: &Entry, message: impl Into<String>, help: impl Into<String>) {
    settings.report.push(Diagnostic::error(message).at(entry.span.clone()).help(help));
}

fn subject(settings: &mut Settings, show: &Entry) -> Option<(Subject, Option<Span>)> {
    let kind = |key: &str| Content::ALL.into_iter().find(|kind| kind.name() == key);
    let mut named = show.fields().iter().filter_map(|(key, entry)| Some((kind(key)?, entry)));
    let Some((kind, entry)) = named.next() else {
        let help =
            "write `[[show]]`, and under it one of `effect`, `image`, `text` and `sequence`, as in `effect = \"fire\"`";
        refuse(settings, show, "this show names nothing to play", help);
        return None;
    };
    if let Some((other, second)) = named.next() {
        let message = format!("this show has both `{}` and `{}`", kind.name(), other.name());
        refuse(settings, second, message, "begin another `[[show]]` for each");
    }
    let text = settings.text_of(kind.name(), entry)?;
    let path = settings.locate(&text, entry);
    let subject = match kind {
        Content::Effect if !path.is_file() && path.extension().is_none() => Subject::Effect(text.into()),
        Content::Effect => Subject::Effect(path),
        Content::Image => Subject::Image(path),
        Content::Text => Subject::Text(text),
        Content::Sequence => Subject::Sequence(path),
    };
    Some((subject, entry.span.clone()))
}

fn listed(settings: &mut Settings, show: &Entry, channels: Channels) -> Option<Listed> {
    let (subject, span) = subject(settings, show)?;
    let mut listed = Listed { subject, span, channels, ..Listed::effect(Path::new("")) };
    for (key, entry) in show.fields().iter().filter(|(key, _)| Content::ALL.iter().all(|kind| kind.name() != key)) {
        match (key.as_str(), &listed.subject) {
            ("seconds", _) => listed.stay_ms = settings.milliseconds(key, entry, STAYS_SECONDS),
            ("controls", Subject::Effect(_) | Subject::Text(_)) => {
                listed.controls = control_values(settings, entry, &listed.subject)
            }
            ("palette", Subject::Effect(_)) => listed.palette = palette(settings, entry),
            ("first_channel", Subject::Sequence(_)) => match entry.whole_number(FIRST_CHANNELS) {
                Some(first) => listed.channels.first = first,
                None => refuse(settings, entry, "this is not a channel", "give a whole number, from 1"),
            },
            ("channels_per_led", Subject::Sequence(_)) => match entry.whole_number(RGB..=RGBW) {
                Some(per_led) => listed.channels.per_led = Some(per_led),
                None => refuse(settings, entry, "`channels_per_led` cannot be this", "give 3 for RGB, or 4 for RGBW"),
            },
            _ if OTHER_KEYS.contains(&key.as_str()) => {
                refuse(settings, entry, format!("this kind of show has no `{key}`"), "remove it")
            }
            _ if settings.is_key(key) => refuse(
                settings,
                entry,
                format!("`{key}` is a setting, not part of a show"),
                "move this line above the first `[[show]]`",
            ),
            _ => {
                let error = Diagnostic::error(format!("a show has no such `{key}`")).at(entry.span.clone());
                settings.report.push(error.suggest(key, OTHER_KEYS, format!("it may have {}", OTHER_KEYS.join(", "))));
            }
        }
    }
    Some(listed)
}

fn control_values(settings: &mut Settings, table: &Entry, subject: &Subject) -> ControlValues {
    if !matches!(table.value, Value::Table(_)) {
        refuse(settings, table, "`controls` must be a table", "write it like `controls = { speed = 0.5 }`");
    }
    // An effect that cannot be read gets its error when it is compiled.
    let effect = || match subject {
        Subject::Effect(file) => effects::read(file).map(|source| source.text).unwrap_or_default(),
        _ => SCROLLER.to_owned(),
    };
    let mut values = ControlValues::new();
    for (name, entry) in table.fields() {
        match ControlValue::read(name, entry).and_then(|value| controls::numbers(name, value, effect)) {
            Ok(numbers) => values.push((name.clone(), numbers)),
            Err(error) => settings.report.push(error.at(entry.span.clone())),
        }
    }
    values
}

fn palette(settings: &mut Settings, entry: &Entry) -> Option<&'static str> {
    let (text, names) = (settings.text_of("palette", entry)?, palettes().map(|(name, _)| name).collect::<Vec<&str>>());
    let found = names.iter().copied().find(|name| name.eq_ignore_ascii_case(&text));
    if found.is_none() {
        let error = Diagnostic::error(format!("unknown palette `{text}`")).at(entry.span.clone());
        settings.report.push(error.suggest(&text, names.iter().copied(), format!("choose from {}", names.join(", "))));
    }
    found
}
