//! Makes a dropped map the project's, if it suits the LEDs.

use super::{Editor, LEDS, MAP, STRINGS};
use crate::project::Project;
use crate::settings::Settings;
use crate::settings::value::Value;
use anyhow::Result;
use serde::Serialize;

/// No design has more.
const MAX_STRINGS: usize = 16;

/// A map is for another number of LEDs than the project has.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Mismatch {
    map_leds: usize,
    /// The project may keep its number, as the map then only leaves some LEDs out.
    may_keep: bool,
}

/// Fails if the map cannot be used for any other reason.
fn mismatch(mut settings: Settings) -> Result<Option<Mismatch>> {
    let loaded = Project::without_content(&mut settings);
    match settings.map_leds {
        Some(map_leds) => Ok(Some(Mismatch { map_leds, may_keep: loaded.is_ok() })),
        None => loaded.map(|_| None),
    }
}

impl Editor<'_> {
    pub(super) fn set_map(&mut self, name: String) -> Result<()> {
        self.set(&[MAP.into()], Some(Value::Text(name)))?;
        match (mismatch(self.settings()?)?, self.takes_map_leds) {
            (None, _) => Ok(()),
            (mismatch, None) => {
                self.mismatch = mismatch;
                Ok(())
            }
            (Some(Mismatch { map_leds, .. }), Some(true)) => self.set_count(map_leds),
            (Some(_), Some(false)) => Project::without_content(&mut self.settings()?).map(drop),
        }
    }

    /// Gives the project so many LEDs: on the strings that it has if they can share them, or else on the fewest that can.
    fn set_count(&mut self, count: usize) -> Result<()> {
        let mut settings = self.settings()?;
        let listed = settings.entry(LEDS).map_or(1, |leds| leds.items().len().max(1));
        let present = settings.integer(STRINGS, 1..=MAX_STRINGS, listed);
        let (before, mut first_error) = (self.project.text.clone(), None);
        for strings in [present].into_iter().chain(1..=MAX_STRINGS).filter(|&strings| count.is_multiple_of(strings)) {
            self.project.text.clone_from(&before);
            if strings != present || listed > 1 {
                self.project.set(&[STRINGS.into()], &Value::Integer(strings as i64))?;
            }
            self.set(&[LEDS.into()], Some(Value::Integer(i64::try_from(count / strings)?)))?;
            match Project::without_content(&mut self.settings()?) {
                Ok(_) => return Ok(()),
                Err(error) => first_error.get_or_insert(error),
            };
        }
        first_error.map_or(Ok(()), Err)
    }
}
