//! The list of shows, as a project file and the flags give it.

mod entry;

pub use entry::{PlaylistEntry, PlaylistLayer, Subject};

use super::effects;
use super::playback::Playback;
use crate::designs::pixel::layout::Lights;
use crate::designs::pixel::layout::segment::Segments;
use crate::settings::Settings;
use crate::settings::channels::Channels;
use crate::settings::value::Entry;
use entry::ShowReader;
use std::path::Path;

const MAX_SHOWS: usize = 250;

#[derive(Clone, Debug, Default)]
pub struct Playlist {
    pub shows: Vec<PlaylistEntry>,
    /// Nothing was listed, so those are the built-in effects.
    pub is_built_in: bool,
    pub playback: Playback,
    /// The project's own shows, even if flags have replaced them.
    own: Vec<PlaylistEntry>,
}

impl Playlist {
    /// Opens an effect only to see which picker a colour is for. Mistakes go to the settings' report.
    pub fn read(settings: &mut Settings, lights: &Lights) -> Playlist {
        let (given, displaced) = (settings.entry("show").cloned(), settings.displaced("show").cloned());
        let (channels, segments) = (Channels::read(settings), Segments::read(settings, lights));
        let mut reader = ShowReader { settings, segments, channels };
        let mut list = |entry: Option<Entry>| -> Vec<PlaylistEntry> {
            entry.iter().flat_map(Entry::items).filter_map(|show| reader.show(show)).collect()
        };
        let (given, displaced) = (list(given), list(displaced));
        let own = if displaced.is_empty() { given.clone() } else { displaced };
        let playback = Playback::read(settings);
        let mut playlist = Playlist { own, playback, ..Playlist::default() };
        let lone = settings.programs.iter().map(|file| playlist.entry_for(file));
        let flagged = given.iter().map(|show| match show.plain().map(|layer| &layer.subject) {
            Some(Subject::Effect(file)) if !settings.content.is_empty() => playlist.entry_for(file),
            _ => show.clone(),
        });
        playlist.shows = if settings.programs.is_empty() || !settings.content.is_empty() {
            lone.chain(flagged).collect()
        } else {
            lone.collect()
        };
        if playlist.shows.is_empty() {
            playlist.shows = effects::names().map(|name| PlaylistEntry::effect(name.as_ref())).collect();
            playlist.is_built_in = true;
        } else if playlist.shows.len() > MAX_SHOWS {
            let message = format!("{} shows are too many", playlist.shows.len());
            settings.refuse("show", message, format!("keep {MAX_SHOWS} at most"));
        }
        playlist
    }

    /// An effect that is given alone has all the LEDs. It keeps the controls and the palette that the project gives
    /// it: as a plain show if it is one, or else as a layer.
    pub fn entry_for(&self, file: &Path) -> PlaylistEntry {
        let mut entry = PlaylistEntry::effect(file);
        let mut layers =
            self.own.iter().filter_map(PlaylistEntry::plain).chain(self.own.iter().flat_map(|show| &show.layers));
        if let Some(own) = layers.find(|layer| layer.is_effect(file)) {
            (entry.layers[0].controls, entry.layers[0].palette) = (own.controls.clone(), own.palette);
        }
        entry
    }
}
