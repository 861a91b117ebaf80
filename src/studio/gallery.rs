//! The built-in shows, each as a short film.

use super::{scene, stage};
use crate::designs::{Family, Playlists, Programs};
use crate::led::color::Rgb;
use crate::led::named::{NAMED, named};
use crate::picture::light::screen_byte;
use crate::preview::{Preview, View};
use crate::project::{Overrides, Target};
use crate::settings::value::Entry;
use crate::support::files::with_unix_line_ends;
use anyhow::{Result, bail};
use serde_json::{Value as Json, json};

const FRAME_US: u64 = 50_000;
const FRAMES: u64 = 120;

/// What the page shows of a design, whatever its settings.
pub fn library(family: &dyn Family) -> Json {
    let shows = family.built_ins().into_iter().map(|show| json!({ "name": show.name, "summary": show.summary() }));
    let palettes: Vec<&str> =
        family.playlists().into_iter().flat_map(Playlists::palettes).map(|(name, _)| name).collect();
    let reference = family.programs().map_or("", Programs::reference);
    let reference = with_unix_line_ends(reference);
    let colors: Json = NAMED.iter().filter_map(|&(name, _)| Some((name, screen_color(named(name)?)))).collect();
    json!({ "colors": colors, "built_ins": shows.collect::<Vec<Json>>(), "palettes": palettes, "reference": reference })
}

/// As in "#ff8000", for these amounts of light.
fn screen_color(light: [f64; 3]) -> String {
    format!("#{}", Rgb(light.map(|channel| screen_byte(channel as f32))))
}

/// A line of JSON, and then the colours of each frame.
pub fn film(family: &'static dyn Family, name: &str) -> Result<Vec<u8>> {
    let showcase = family.playlists().map(Playlists::showcase).unwrap_or_default();
    let settings = showcase.iter().map(|&(key, value)| (key.to_owned(), Entry::typed(value))).collect();
    let settings = Target::Design(family).settings(&Overrides { settings, ..Overrides::default() })?;
    let hardware = scene::with_built_in(settings, &scene::built_in(family, name)?)?.hardware;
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
