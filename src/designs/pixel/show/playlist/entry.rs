//! One `[[show]]`, and its layers.

use super::palettes::Palettes;
use crate::designs::ControlValues;
use crate::designs::pixel::compiler::is_plain;
use crate::designs::pixel::isa::Blend;
use crate::designs::pixel::layout::segment::{Segment, Segments};
use crate::designs::pixel::show::clip::picture::PictureFit;
use crate::designs::pixel::show::clip::text::SCROLLER;
use crate::designs::pixel::show::{controls, effects};
use crate::led::palette::Palette;
use crate::settings::Settings;
use crate::settings::channels::{Channels, FIRST_CHANNELS, RGB, RGBW};
use crate::settings::value::{Content, Entry, Value};
use crate::support::diagnostic::{Diagnostic, Span};
use crate::support::overlay::Overlay;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

const MAX_LAYERS: usize = 16;
/// The clock's low word holds the longest.
const STAYS_SECONDS: RangeInclusive<f64> = 0.01..=1_000_000.0;
/// The keys of a whole show.
const SHOW_KEYS: [&str; 5] = ["seconds", "layer", "name", "playlist", "then"];
/// Those of a layer, beside the one for its subject, each with the kinds of layer that take it.
const LAYER_KEYS: [(&str, &[Content]); 8] = [
    ("segment", &Content::ALL),
    ("blend", &Content::ALL),
    ("opacity", &Content::ALL),
    ("controls", &[Content::Effect, Content::Text]),
    ("palette", &[Content::Effect]),
    ("fit", &[Content::Image]),
    ("first_channel", &[Content::Sequence]),
    ("channels_per_led", &[Content::Sequence]),
];
const BLENDS: [(&str, Blend); 7] = [
    ("normal", Blend::Normal),
    ("add", Blend::Add),
    ("multiply", Blend::Multiply),
    ("lighten", Blend::Lighten),
    ("screen", Blend::Screen),
    ("difference", Blend::Difference),
    ("stencil", Blend::Stencil),
];
const FITS: [(&str, PictureFit); 3] =
    [("stretch", PictureFit::Stretch), ("contain", PictureFit::Contain), ("cover", PictureFit::Cover)];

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
pub struct PlaylistEntry {
    /// The lowest first. A show with no `[[show.layer]]` is its own one layer.
    pub layers: Vec<PlaylistLayer>,
    /// Where the project file begins it.
    pub span: Option<Span>,
    /// Without it, the show stays until the button is pressed.
    pub stay_ms: Option<u32>,
    /// The one that the project gives it.
    pub name: Option<(String, Option<Span>)>,
    /// Time, a shuffle and `next` lead to it.
    pub is_listed: bool,
    /// The commands that take the place of moving on, still to be read.
    pub then: Option<Entry>,
}

#[derive(Clone, Debug)]
pub struct PlaylistLayer {
    pub subject: Subject,
    /// Where the project file names that.
    pub span: Option<Span>,
    pub controls: ControlValues,
    pub controls_span: Option<Span>,
    pub palette: Option<Palette>,
    /// Where its LEDs are in a sequence.
    pub channels: Channels,
    pub fit: PictureFit,
    /// Without one, it has all the LEDs.
    pub segment: Option<Segment>,
    pub blend: Blend,
    pub opacity: f64,
}

impl PlaylistEntry {
    pub fn effect(file: &Path) -> PlaylistEntry {
        let layers = vec![PlaylistLayer::of(Subject::Effect(file.to_owned()))];
        PlaylistEntry { layers, span: None, stay_ms: None, name: None, is_listed: true, then: None }
    }

    /// Its one layer, if that covers all the LEDs just as it is.
    pub fn plain(&self) -> Option<&PlaylistLayer> {
        let [layer] = &self.layers[..] else { return None };
        Some(layer).filter(|layer| is_plain(&layer.segment, layer.blend, layer.opacity))
    }
}

impl PlaylistLayer {
    fn of(subject: Subject) -> PlaylistLayer {
        PlaylistLayer {
            subject,
            span: None,
            controls: Vec::new(),
            controls_span: None,
            palette: None,
            channels: Channels::default(),
            fit: PictureFit::Stretch,
            segment: None,
            blend: Blend::Normal,
            opacity: 1.0,
        }
    }

    /// Whether its frames lie in the flash.
    pub fn is_clip(&self) -> bool {
        matches!(self.subject, Subject::Image(_) | Subject::Sequence(_))
    }

    pub fn is_effect(&self, file: &Path) -> bool {
        let Subject::Effect(own) = &self.subject else { return false };
        own == file || own.canonicalize().is_ok_and(|own| file.canonicalize().is_ok_and(|file| own == file))
    }
}

/// What a table in the project file is, in the words of a message.
#[derive(Clone, Copy, PartialEq)]
struct Level {
    noun: &'static str,
    header: &'static str,
}

const SHOW: Level = Level { noun: "show", header: "`[[show]]`" };
const LAYER: Level = Level { noun: "layer", header: "`[[show.layer]]`" };

fn content_of(key: &str) -> Option<Content> {
    Content::ALL.into_iter().find(|kind| kind.name() == key)
}

/// Reads the tables of shows. Mistakes go to the settings' report.
pub struct ShowReader<'a> {
    pub settings: &'a mut Settings,
    pub segments: Segments,
    pub palettes: Palettes,
    /// The project's, for a sequence that has none of its own.
    pub channels: Channels,
}

impl ShowReader<'_> {
    pub fn show(&mut self, table: &Entry) -> Option<PlaylistEntry> {
        let stay_ms =
            table.field("seconds").and_then(|entry| self.settings.milliseconds("seconds", entry, STAYS_SECONDS));
        let layers = match table.field("layer") {
            Some(list) => self.layers(table, list)?,
            None => vec![self.layer(table, SHOW)?],
        };
        let name =
            table.field("name").and_then(|entry| Some((self.settings.text_of("name", entry)?, entry.span.clone())));
        let is_listed = self.settings.within(table, |show| show.switch("playlist")).unwrap_or(true);
        Some(PlaylistEntry {
            layers,
            span: table.span.clone(),
            stay_ms,
            name,
            is_listed,
            then: table.field("then").cloned(),
        })
    }

    fn refuse(&mut self, entry: &Entry, message: impl Into<String>, help: impl Into<String>) {
        self.settings.report.push(Diagnostic::error(message).at(entry.span.clone()).help(help));
    }

    fn layers(&mut self, show: &Entry, list: &Entry) -> Option<Vec<PlaylistLayer>> {
        for (key, entry) in show.fields().iter().filter(|(key, _)| !SHOW_KEYS.contains(&key.as_str())) {
            if content_of(key).is_some() {
                let help = "put `[[show.layer]]` above this line, to make it the lowest layer";
                self.refuse(entry, format!("this show has both `{key}` and layers"), help);
                break;
            } else if LAYER_KEYS.iter().any(|(known, _)| known == key) {
                let help = "move this line under the `[[show.layer]]` that it is for";
                self.refuse(entry, format!("in a show with layers, `{key}` belongs to a layer"), help);
            } else {
                self.refuse_unknown(key, entry, SHOW);
            }
        }
        let tables = list.items();
        if tables.is_empty() {
            self.refuse(list, "this show has no layers", "write `[[show.layer]]`, and under it what it plays");
        } else if let Some(extra) = tables.get(MAX_LAYERS) {
            let message = format!("this show has {} layers, and {MAX_LAYERS} is the most", tables.len());
            self.refuse(extra, message, "remove some, or begin another `[[show]]`");
        }
        let layers: Vec<PlaylistLayer> = tables.iter().filter_map(|table| self.layer(table, LAYER)).collect();
        Some(layers).filter(|layers| !layers.is_empty())
    }

    fn layer(&mut self, table: &Entry, level: Level) -> Option<PlaylistLayer> {
        let (kind, mut layer) = self.subject(table, level)?;
        for (key, entry) in table.fields().iter().filter(|(key, _)| content_of(key).is_none()) {
            match LAYER_KEYS.iter().find(|(known, _)| known == key) {
                Some((_, kinds)) if kinds.contains(&kind) => self.set(&mut layer, key, entry),
                Some((_, kinds)) => {
                    let kinds: Vec<&str> = kinds.iter().map(|kind| kind.name()).collect();
                    let help = format!("remove it: it is for `{}`", kinds.join("` and `"));
                    self.refuse(entry, format!("this kind of {} has no `{key}`", level.noun), help);
                }
                None if !SHOW_KEYS.contains(&key.as_str()) => self.refuse_unknown(key, entry, level),
                None if level == LAYER => {
                    let help = "move this line up, to just under its `[[show]]`";
                    self.refuse(entry, format!("`{key}` is for a whole show, not a layer"), help);
                }
                None => {}
            }
        }
        Some(layer)
    }

    fn refuse_unknown(&mut self, key: &str, entry: &Entry, level: Level) {
        let noun = level.noun;
        if self.settings.is_key(key) {
            let help = "move this line above the first `[[show]]`, and above any `[segments]` or `[palettes]`";
            return self.refuse(entry, format!("`{key}` is a setting, not part of a {noun}"), help);
        }
        let of_show = SHOW_KEYS.into_iter().filter(|_| level == SHOW);
        let known: Vec<&str> = of_show.chain(LAYER_KEYS.map(|(key, _)| key)).collect();
        let help = format!("it may have {}", known.join(", "));
        let error = Diagnostic::error(format!("a {noun} has no such `{key}`")).at(entry.span.clone());
        self.settings.report.push(error.suggest(key, known, help));
    }

    /// A layer with only its subject.
    fn subject(&mut self, table: &Entry, level: Level) -> Option<(Content, PlaylistLayer)> {
        let Level { noun, header } = level;
        let mut named = table.fields().iter().filter_map(|(key, entry)| Some((content_of(key)?, entry)));
        let Some((kind, entry)) = named.next() else {
            let help = match table.field("layers") {
                Some(_) => "write `[[show.layer]]`, without the s".to_owned(),
                None => format!(
                    "write {header}, and under it one of `effect`, `image`, `text` and `sequence`, as in `effect = \"fire\"`"
                ),
            };
            self.refuse(table, format!("this {noun} names nothing to play"), help);
            return None;
        };
        if let Some((other, second)) = named.next() {
            let message = format!("this {noun} has both `{}` and `{}`", kind.name(), other.name());
            let layering = if level == SHOW { "; or to play them together, a `[[show.layer]]` for each" } else { "" };
            self.refuse(second, message, format!("begin another {header} for each{layering}"));
        }
        let text = self.settings.text_of(kind.name(), entry)?;
        let path = self.settings.locate(&text, entry);
        let subject = match kind {
            Content::Effect if !path.is_file() && path.extension().is_none() => Subject::Effect(text.into()),
            Content::Effect => Subject::Effect(path),
            Content::Image => Subject::Image(path),
            Content::Text => Subject::Text(text),
            Content::Sequence => Subject::Sequence(path),
        };
        Some((kind, PlaylistLayer { span: entry.span.clone(), channels: self.channels, ..PlaylistLayer::of(subject) }))
    }

    /// Takes one of [`LAYER_KEYS`].
    fn set(&mut self, layer: &mut PlaylistLayer, key: &str, entry: &Entry) {
        match key {
            "segment" => layer.segment = self.segments.named(self.settings, entry),
            "blend" => layer.blend = self.settings.choice_of(key, entry, &BLENDS).unwrap_or(layer.blend),
            "opacity" => match entry.number().filter(|opacity| (0.0..=1.0).contains(opacity)) {
                Some(opacity) => layer.opacity = opacity,
                None => self.refuse(entry, "`opacity` cannot be this", "give a number from 0 to 1, such as 0.5"),
            },
            "controls" => {
                (layer.controls, layer.controls_span) = (self.control_values(entry, &layer.subject), entry.span.clone())
            }
            "palette" => layer.palette = self.palettes.given(self.settings, entry),
            "fit" => layer.fit = self.settings.choice_of(key, entry, &FITS).unwrap_or(layer.fit),
            "first_channel" => match entry.whole_number(FIRST_CHANNELS) {
                Some(first) => layer.channels.first = first,
                None => self.refuse(entry, "this is not a channel", "give a whole number, from 1"),
            },
            "channels_per_led" => match entry.whole_number(RGB..=RGBW) {
                Some(per_led) => layer.channels.per_led = Some(per_led),
                None => self.refuse(entry, "`channels_per_led` cannot be this", "give 3 for RGB, or 4 for RGBW"),
            },
            _ => unreachable!("a layer has no {key}"),
        }
    }

    fn control_values(&mut self, table: &Entry, subject: &Subject) -> ControlValues {
        if !matches!(table.value, Value::Table(_)) {
            self.refuse(table, "`controls` must be a table", "write it like `controls = { speed = 0.5 }`");
        }
        // An effect that cannot be read gets its error when it is compiled.
        let effect = |overlay: &Overlay| match subject {
            Subject::Effect(file) => effects::read(file, overlay).map(|source| source.text).unwrap_or_default(),
            _ => SCROLLER.to_owned(),
        };
        let mut values = ControlValues::new();
        for (name, entry) in table.fields() {
            match controls::read(name, entry, || effect(&self.settings.overlay)) {
                Ok(numbers) => values.push((name.clone(), numbers)),
                Err(error) => self.settings.report.push(error.at(entry.span.clone())),
            }
        }
        values
    }
}
