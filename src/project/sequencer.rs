//! The settings of `ring` and `star`.

use super::common::chip_and_order;
use super::settings::Settings;
use crate::designs::sequencer::Sequencer;
use crate::diagnostic::Report;
use crate::isa::{MAX_LEDS, MAX_POINTS, SETS};
use crate::model::player::HOUR_US;
use crate::pattern::{self, gallery};
use crate::protocol;
use crate::strings::{Shape, Strings};
use std::path::PathBuf;

/// Everything but the sets, which are left empty.
pub fn read(settings: &mut Settings, shape: Shape) -> Sequencer {
    let standard = Strings::standard(shape);
    let (chip, order) = chip_and_order(settings, standard.chip.name, |_| true);
    let leds = settings.integer("leds", 1..=MAX_LEDS, standard.leds);
    let strings = Strings {
        shape,
        chip,
        order,
        leds,
        count: if shape == Shape::Star { settings.integer("strings", 1..=MAX_POINTS, standard.count) } else { 1 },
        rotation: settings.integer("rotation", 0..=leds - 1, 0),
        double_sided: settings.switch("double_sided").unwrap_or(false),
        brightness_cap: settings.integer("brightness_cap", 1..=u8::MAX, u8::MAX),
    };
    if strings.wired_leds() > MAX_LEDS {
        let message = format!("two sides of {leds} LEDs are more than the {MAX_LEDS} that a string can have");
        settings.refuse("double_sided", message, "`leds` counts one side");
    }
    if settings.entry("patterns").is_some_and(|entry| entry.items().len() > SETS) {
        settings.refuse("patterns", format!("a device holds {SETS} sets"), format!("list {SETS} files at most"));
    }
    let baud = settings.integer("baud", 300..=protocol::MAX_BAUD, protocol::BAUD);
    Sequencer { strings, sets: Default::default(), baud: Some(baud), hour_us: HOUR_US }
}

/// Fills in the sets. Gives each of the user's files, with its warnings.
pub fn read_sets(
    settings: &mut Settings,
    design: &mut Sequencer,
    overrides: &[PathBuf],
) -> anyhow::Result<Vec<(PathBuf, Report)>> {
    let (listed, mut files) = (settings.files("patterns"), Vec::new());
    settings.finish()?;
    for (index, set) in design.sets.iter_mut().enumerate() {
        let path = overrides.get(index).or(listed.get(index));
        let mut pattern = match path {
            Some(path) => pattern::read(path, Some(&design.strings))?,
            None => gallery::default_set(&design.strings, index)?,
        };
        *set = pattern.finished();
        files.extend(path.map(|path| (path.clone(), pattern.report)));
    }
    Ok(files)
}
