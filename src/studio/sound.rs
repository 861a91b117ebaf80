//! The songs that pages play to the model's microphone, and a meter of what that hears.

use super::scene::Cue;
use super::workspace::add_to;
use super::{lock, problems, scene};
use crate::designs::{BuiltIn, Family};
use crate::preview::{Live, Preview, View};
use crate::project::{Overrides, Target};
use crate::settings::Settings;
use crate::settings::value::Entry;
use crate::sim::sound::{REFERENCE_DB, Sound};
use crate::sim::surroundings::Surroundings;
use crate::support::diagnostic::Report;
use anyhow::{Context, Result, anyhow, bail};
use serde::Serialize;
use std::collections::VecDeque;
use std::path::MAIN_SEPARATOR;
use std::sync::Mutex;

/// A song's samples take tens of megabytes.
const MAX_SONGS: usize = 2;
/// The project's keys that change what its microphone hears.
const HEARING_KEYS: [&str; 2] = ["mic_gain", "squelch_db"];
/// The meter is an effect on a device of its own, as the sound program finds no spectrum for a show that asks for none.
const METER: &str = include_str!("meter.js");
/// It has an LED for each of three readings, and for each of 16 bands. Nothing may dim them.
const METER_SETTINGS: [(&str, &str); 6] = [
    ("microphone", "true"),
    ("leds", "19"),
    ("fps", "60"),
    ("dither", "false"),
    ("current_limit_ma", "0"),
    ("fade_seconds", "0"),
];
/// A meter that is further than this from a new stage's sound is begun again.
const MAX_METER_GAP_US: u64 = 2_000_000;

/// A cue, with its song and the project's settings for its microphone.
#[derive(Default)]
pub struct Hearing {
    cue: Cue,
    whole: Option<Sound>,
    settings: Vec<(String, Entry)>,
}

/// The latest songs, each with its number.
#[derive(Default)]
pub struct Songs(Mutex<VecDeque<(u32, Sound)>>);

impl Songs {
    /// Gives its number. A song is not part of the project, and is kept only in memory.
    pub fn add(&self, name: &str, bytes: &[u8]) -> Result<u32> {
        let folder = tempfile::tempdir().context("cannot make a temporary folder")?;
        let file = folder.path().join(add_to(folder.path(), name, bytes)?);
        let prefix = format!("{}{MAIN_SEPARATOR}", folder.path().display());
        let sound = Sound::read(&file, REFERENCE_DB)
            .map_err(|error| anyhow!(problems::in_words(&Report::of(&error), false).replace(&prefix, "")))?;
        let (number, mut songs) = (rand::random(), lock(&self.0));
        songs.push_front((number, sound));
        songs.truncate(MAX_SONGS);
        Ok(number)
    }

    /// A song that is no longer kept is silence.
    pub fn hearing(&self, cue: Cue, settings: &Settings) -> Hearing {
        let song = |number: u32| lock(&self.0).iter().find(|(own, _)| *own == number).map(|(_, sound)| sound.clone());
        let whole = settings
            .entry("microphone")
            .map(|_| cue.song.map_or_else(Sound::demo, |number| song(number).unwrap_or_default()));
        let own = |key: &&str| Some((key.to_string(), Entry::flag(settings.entry(key)?.value.clone())));
        Hearing { cue, whole, settings: HEARING_KEYS.iter().filter_map(own).collect() }
    }
}

impl Hearing {
    pub fn start_us(&self) -> u64 {
        u64::from(self.cue.at_ms) * 1000
    }

    /// What the microphone hears from a stage's time 0.
    pub fn sound(&self) -> Option<Sound> {
        self.whole.clone().map(|sound| sound.starting_at(self.start_us() as f64 / 1e6))
    }
}

/// Each is out of 255, but for the tempo, which is in beats a minute.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Heard {
    phase: u8,
    bpm: u8,
    onset: u8,
    bands: Vec<u8>,
}

pub struct Meter {
    show: Box<dyn Live>,
    song: Option<u32>,
    settings: Vec<(String, Entry)>,
    /// Where the sound was at its time 0, and where it was last read.
    start_us: u64,
    read_us: u64,
}

impl Meter {
    pub fn new(family: &'static dyn Family, hearing: &Hearing) -> Result<Meter> {
        let settings = METER_SETTINGS.iter().map(|&(key, value)| (key.to_owned(), Entry::typed(value)));
        let overrides =
            Overrides { settings: settings.chain(hearing.settings.clone()).collect(), ..Overrides::default() };
        let effect = BuiltIn { name: "meter", file: "meter.js".into(), text: METER, tags: Vec::new() };
        let hardware = scene::with_built_in(Target::Design(family).settings(&overrides)?, &effect)?.hardware;
        let view = View {
            surroundings: Surroundings { sound: hearing.sound(), ..Surroundings::default() },
            ..View::default()
        };
        let Preview::Live(show) = hardware.design.preview(hardware.rate(), &view) else {
            bail!("the {} does not listen", family.name())
        };
        let (song, settings, start_us) = (hearing.cue.song, hearing.settings.clone(), hearing.start_us());
        Ok(Meter { show, song, settings, start_us, read_us: start_us })
    }

    /// Whether it can go on, for a stage that hears this.
    pub fn follows(&self, hearing: &Hearing) -> bool {
        (self.song, &self.settings) == (hearing.cue.song, &hearing.settings)
            && self.read_us.abs_diff(hearing.start_us()) < MAX_METER_GAP_US
    }

    /// Listens on, until this time of the sound.
    pub fn read(&mut self, sound_us: u64) -> Heard {
        self.read_us = sound_us.max(self.read_us);
        let mut levels = self.show.advance(self.read_us - self.start_us).into_iter().map(|[red, ..]| red.round() as u8);
        let [phase, bpm, onset] = [(); 3].map(|()| levels.next().unwrap_or(0));
        Heard { phase, bpm, onset, bands: levels.collect() }
    }
}
