//! Whether a dropped map suits the project's LEDs.

use crate::project::Project;
use crate::settings::Settings;
use anyhow::Result;
use serde::Serialize;

/// A map is for another number of LEDs than the project has.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Mismatch {
    pub map_leds: usize,
    /// The project may keep its number, as the map then only leaves some LEDs out.
    may_keep: bool,
}

/// Fails if the map cannot be used for any other reason.
pub fn mismatch(mut settings: Settings) -> Result<Option<Mismatch>> {
    let loaded = Project::without_content(&mut settings);
    match settings.map_leds {
        Some(map_leds) => Ok(Some(Mismatch { map_leds, may_keep: loaded.is_ok() })),
        None => loaded.map(|_| None),
    }
}
