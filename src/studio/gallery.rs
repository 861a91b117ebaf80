//! The built-in shows, each as a short film.

use super::starting::FIRST_QUESTIONS;
use super::{scene, stage};
use crate::designs::{Family, Playlists, Programs};
use crate::led::color::Rgb;
use crate::led::named::{NAMED, named};
use crate::picture::light::{GAMMA, screen_byte};
use crate::preview::{Preview, View};
use crate::project::{Overrides, Target};
use crate::settings::value::Entry;
use crate::support::files::with_unix_line_ends;
use anyhow::{Result, bail};
use serde_json::{Value as Json, json};

const FRAME_US: u64 = 50_000;
const FRAMES: u64 = 120;
/// With more LEDs than this, a project's own would make the films slow, and too fine for their cards.
const MAX_OWN_LEDS: usize = 1024;

/// What the page shows of a design, whatever its settings.
pub fn library(family: &dyn Family) -> Json {
    let shows = family
        .built_ins()
        .into_iter()
        .map(|show| json!({ "name": show.name, "summary": show.summary(), "tags": show.tags }));
    let palettes: Vec<&str> =
        family.playlists().into_iter().flat_map(Playlists::palettes).map(|(name, _)| name).collect();
    let reference = family.programs().map_or("", Programs::reference);
    let reference = with_unix_line_ends(reference);
    let colors: Json = NAMED.iter().filter_map(|&(name, _)| Some((name, screen_color(named(name)?)))).collect();
    json!({ "colors": colors, "gamma": GAMMA, "built_ins": shows.collect::<Vec<Json>>(), "palettes": palettes, "reference": reference })
}

/// As in "#ff8000", for these amounts of light.
fn screen_color(light: [f64; 3]) -> String {
    format!("#{}", Rgb(light.map(|channel| screen_byte(channel as f32))))
}

/// A line of JSON, and then the colours of each frame. It is on the project's own LEDs, if they will do.
pub fn film(project: &Target, family: &'static dyn Family, name: &str) -> Result<Vec<u8>> {
    let (showcase, show) =
        (family.playlists().map(Playlists::showcase).unwrap_or_default(), scene::built_in(family, name)?);
    let load = |target: &Target, keeps_leds: bool| {
        let settings = showcase.iter().filter(|(key, _)| !(keeps_leds && FIRST_QUESTIONS.contains(key)));
        let settings = settings.map(|&(key, value)| (key.to_owned(), Entry::typed(value))).collect();
        scene::with_built_in(target.settings(&Overrides { settings, ..Overrides::default() })?, &show)
    };
    let own = load(project, true).ok().filter(|own| {
        let (strings, leds) = own.hardware.design.picture_size();
        strings * leds <= MAX_OWN_LEDS
    });
    let hardware = own.map_or_else(|| load(&Target::Design(family), false), Ok)?.hardware;
    let Preview::Live(mut show) = hardware.design.preview(hardware.rate(), &View::default()) else {
        bail!("the {} has no moving picture", family.name())
    };
    let heading = json!({ "layout": stage::describe(show.layout()), "frame_ms": FRAME_US / 1000 });
    let mut bytes = format!("{heading}\n").into_bytes();
    for frame in 1..=FRAMES {
        let lights = show.advance(frame * FRAME_US);
        bytes.extend(stage::colors(show.as_ref(), &lights));
    }
    Ok(bytes)
}
