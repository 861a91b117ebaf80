//! The list of shows, as a project file and the flags give it.

mod entry;
mod names;
mod palettes;

pub use entry::{PlaylistEntry, PlaylistLayer, Subject};
pub use names::is_same_name;

use super::effects;
use super::playback::Playback;
use crate::designs::pixel::layout::Lights;
use crate::designs::pixel::layout::segment::Segments;
use crate::settings::Settings;
use crate::settings::channels::Channels;
use crate::settings::value::Entry;
use entry::ShowReader;
use palettes::Palettes;
use std::path::Path;

const MAX_SHOWS: usize = 250;

#[derive(Clone, Debug, Default)]
pub struct Playlist {
    pub shows: Vec<PlaylistEntry>,
    /// Nothing was listed, so those are the built-in effects.
    pub is_built_in: bool,
    pub playback: Playback,
    /// The project's own shows, even if flags have replaced them.
    pub own: Vec<PlaylistEntry>,
    /// Their names.
    pub names: Vec<String>,
    /// Flags have replaced them, so the rules, which were meant for them, do not play.
    pub is_replaced: bool,
}

impl Playlist {
    /// Opens an effect only to see which picker a colour is for. Mistakes go to the settings' report.
    pub fn read(settings: &mut Settings, lights: &Lights) -> Playlist {
        let (given, displaced) = (settings.entry("show").cloned(), settings.displaced("show").cloned());
        let (channels, segments) = (Channels::read(settings), Segments::read(settings, lights));
        let palettes = Palettes::read(settings);
        let mut reader = ShowReader { settings, segments, palettes, channels };
        let mut list = |entry: Option<Entry>| -> Vec<PlaylistEntry> {
            entry.iter().flat_map(Entry::items).filter_map(|show| reader.show(show)).collect()
        };
        let (given, displaced) = (list(given), list(displaced));
        let is_replaced = settings.is_excerpt || !displaced.is_empty() || !settings.programs.is_empty();
        let built_in = || {
            let entry = |name: &str| PlaylistEntry {
                is_listed: name != effects::FLASHING,
                ..PlaylistEntry::effect(name.as_ref())
            };
            effects::names().map(entry).collect()
        };
        let own = [displaced, given.clone()].into_iter().find(|shows| !shows.is_empty()).unwrap_or_else(built_in);
        let playback = Playback::read(settings);
        let mut playlist =
            Playlist { names: names::of(&own, settings), own, playback, is_replaced, ..Playlist::default() };
        settings.show_names = playlist.names.clone();
        let lone = settings.programs.iter().map(|file| playlist.entry_for(file));
        let flagged = given.iter().map(|show| match show.plain().map(|layer| &layer.subject) {
            Some(Subject::Effect(file)) if !settings.content.is_empty() => playlist.entry_for(file),
            _ if is_replaced => PlaylistEntry { is_listed: true, then: None, ..show.clone() },
            _ => show.clone(),
        });
        playlist.shows = if settings.programs.is_empty() || !settings.content.is_empty() {
            lone.chain(flagged).collect()
        } else {
            lone.collect()
        };
        if playlist.shows.is_empty() {
            playlist.shows = built_in();
            playlist.is_built_in = true;
        } else if playlist.shows.len() > MAX_SHOWS {
            let message = format!("{} shows are too many", playlist.shows.len());
            settings.refuse("show", message, format!("keep {MAX_SHOWS} at most"));
        }
        playlist
    }

    /// The first show that the playlist leads to, if it leads to any.
    pub fn first_listed(&self) -> Option<usize> {
        self.shows.iter().position(|show| show.is_listed)
    }

    /// An effect that is given alone has all the LEDs. It keeps the controls and the palette that the project gives
    /// it: as a plain show if it is one, or else as a layer.
    pub fn entry_for(&self, file: &Path) -> PlaylistEntry {
        let mut entry = PlaylistEntry::effect(file);
        let mut layers =
            self.own.iter().filter_map(PlaylistEntry::plain).chain(self.own.iter().flat_map(|show| &show.layers));
        if let Some(own) = layers.find(|layer| layer.is_effect(file)) {
            (entry.layers[0].controls, entry.layers[0].palette) = (own.controls.clone(), own.palette.clone());
        }
        entry
    }
}
