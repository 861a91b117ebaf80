//! The built-in shows, each as a short film.

use super::workspace::Snapshot;
use super::{scene, stage};
use crate::designs::{BuiltIn, Family, Playlists, Programs};
use crate::led::layout::Layout;
use crate::led::named::{NAMED, parse};
use crate::led::palette::Palette;
use crate::led::white::KELVINS;
use crate::picture::light::{GAMMA, screen_color};
use crate::preview::{Control, Live, Preview, View};
use crate::project::{Overrides, Target};
use crate::settings::value::Entry;
use crate::support::files::with_unix_line_ends;
use anyhow::{Result, bail};
use serde::Serialize;
use std::collections::BTreeMap;

/// The page shows any other temperature as the nearest of these.
const KELVIN_STEP: usize = 100;
const FRAME_US: u64 = 50_000;
const FRAMES: u64 = 120;
/// With more LEDs than this, a project's own would make the films slow, and too fine for their cards.
const MAX_OWN_LEDS: usize = 1024;
/// Of all its frames together. A film of more LEDs than those is shorter.
const MAX_FILM_LEDS: usize = MAX_OWN_LEDS * FRAMES as usize;

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct GalleryEntry {
    name: &'static str,
    summary: &'static str,
    tags: Vec<&'static str>,
    controls: Vec<Control>,
}

/// A palette, as a screen shows it.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Swatch {
    name: String,
    /// Places from 0 to 1, each with its colour as "#rrggbb".
    stops: Vec<(f64, String)>,
}

impl Swatch {
    pub fn new(name: &str, palette: &Palette) -> Swatch {
        let stops = palette.stops().into_iter().map(|(place, color)| (place, screen_color(color)));
        Swatch { name: name.to_owned(), stops: stops.collect() }
    }
}

/// What the page shows of a design, whatever its settings.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Library {
    built_ins: Vec<GalleryEntry>,
    palettes: Vec<Swatch>,
    /// Each named colour, and temperatures such as "2700k", as "#rrggbb".
    colors: BTreeMap<String, String>,
    gamma: f32,
    /// The manual of its language, in Markdown.
    reference: String,
}

/// What goes before the colours of a film's frames.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Film {
    layout: Layout,
    frame_ms: u64,
}

pub fn library(family: &dyn Family) -> Library {
    let entry = |show: BuiltIn| {
        let controls = family.playlists().map(|playlists| playlists.controls(show.text)).unwrap_or_default();
        GalleryEntry { name: show.name, summary: show.summary(), tags: show.tags, controls }
    };
    let swatch = |(name, _, palette): (&str, &str, Palette)| Swatch::new(name, &palette);
    let names = NAMED.iter().map(|&(name, _)| name.to_owned());
    let temperatures = KELVINS.step_by(KELVIN_STEP).map(|kelvin| format!("{kelvin}k"));
    Library {
        built_ins: family.built_ins().into_iter().map(entry).collect(),
        palettes: family.playlists().into_iter().flat_map(Playlists::palettes).map(swatch).collect(),
        colors: names
            .chain(temperatures)
            .filter_map(|name| Some((name.clone(), screen_color(parse(&name)?))))
            .collect(),
        gamma: GAMMA,
        reference: with_unix_line_ends(family.programs().map_or("", Programs::reference)),
    }
}

/// A built-in show, with the colours of each frame. It is on the project's own LEDs, if they will do.
pub fn film(project: &Snapshot, family: &'static dyn Family, name: &str) -> Result<(Film, Vec<u8>)> {
    let (showcase, show) =
        (family.playlists().map(Playlists::showcase).unwrap_or_default(), scene::built_in(family, name)?);
    let describes_leds = |name: &str| family.keys().iter().any(|key| key.name == name && key.is_asked_first);
    let load = |target: &Target, keeps_leds: bool| {
        let settings = showcase.iter().filter(|(key, _)| !(keeps_leds && describes_leds(key)));
        let settings = settings.map(|&(key, value)| (key.to_owned(), Entry::typed(value))).collect();
        scene::with_built_in(target.settings(&Overrides { settings, ..project.overrides.clone() })?, &show)
    };
    let own = load(&project.target, true).ok().filter(|own| {
        let (strings, leds) = own.hardware.design.picture_size();
        strings * leds <= MAX_OWN_LEDS
    });
    let hardware = own.map_or_else(|| load(&Target::Design(family), false), Ok)?.hardware;
    let Preview::Live(show) = hardware.design.preview(hardware.rate(), &View::default()) else {
        bail!("the {} has no moving picture", family.name())
    };
    Ok(shoot(show))
}

/// A show's first seconds, with the colours of each frame.
pub fn shoot(mut show: Box<dyn Live>) -> (Film, Vec<u8>) {
    let (frames, mut bytes) = (FRAMES.min((MAX_FILM_LEDS / show.layout().places.len()) as u64), Vec::new());
    for frame in 1..=frames {
        let lights = show.advance(frame * FRAME_US);
        bytes.extend(stage::colors(show.as_ref(), &lights));
    }
    (Film { layout: show.layout().clone(), frame_ms: FRAME_US / 1000 }, bytes)
}
