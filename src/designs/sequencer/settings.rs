//! The settings of `ring` and `star`.

use super::isa::{HOUR_US, MAX_LEDS, MAX_POINTS, SETS};
use super::pattern::{self, gallery};
use super::protocol;
use super::strings::{Shape, Strings};
use crate::designs::Program;
use crate::led::chip::Chip;
use crate::settings::Settings;
use crate::settings::common::{chip_and_order, count};
use crate::settings::keys::{self, Key, Section, key, path_key};
use crate::support::diagnostic::WrongUsage;
use crate::support::overlay::Overlay;
use anyhow::{Result, ensure};

pub fn keys(shape: Shape) -> Vec<Key> {
    let size = match shape {
        Shape::Ring => vec![keys::leds("24")],
        Shape::Star => vec![keys::leds("7"), keys::strings("8")],
    };
    let rest = vec![
        key("rotation", "0", "How many LEDs along the wire the pattern's LED 0 is."),
        key("double_sided", "false", "Each string has `leds` more LEDs, as a second half that repeats the first."),
        key("brightness_cap", "255", "No write is brighter than this, out of 255.").under(Section::Color),
        path_key(
            "patterns",
            "[\"show.glow\"]",
            "Up to four pattern files, relative to this file. A set that is not given keeps the built-in one.",
        ),
        keys::baud("9600"),
        keys::USB_SERIAL,
        keys::PORT,
    ];
    [vec![keys::ANY_CHIP, keys::order("\"grb\"")], size, rest].concat()
}

#[derive(Clone, Debug)]
pub struct Sequencer {
    pub strings: Strings,
    pub sets: [Vec<u32>; SETS],
    /// The baud rate of uploads, if there are any.
    pub baud: Option<u32>,
    /// The timer's hour. Tests shrink it.
    pub hour_us: u64,
    /// What patterns are read through.
    pub overlay: Overlay,
}

impl Sequencer {
    /// Everything but the sets, which are left empty.
    pub fn read(settings: &mut Settings, shape: Shape) -> Sequencer {
        let standard = Strings::standard(shape);
        let (chip, order) = chip_and_order(settings, standard.chip.name, Chip::takes_bytes);
        let leds = count(settings, "leds", MAX_LEDS, standard.leds);
        let strings = Strings {
            shape,
            chip,
            order,
            leds,
            count: if shape == Shape::Star { count(settings, "strings", MAX_POINTS, standard.count) } else { 1 },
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
        Sequencer {
            strings,
            sets: Default::default(),
            baud: Some(baud),
            hour_us: HOUR_US,
            overlay: settings.overlay.clone(),
        }
    }

    /// Fills in the sets. Gives each of the user's files, with its warnings.
    pub fn read_sets(&mut self, settings: &mut Settings) -> Result<Vec<Program>> {
        let too_many = format!("--pattern can be given {SETS} times at most, as a device holds {SETS} sets");
        ensure!(settings.programs.len() <= SETS, WrongUsage(too_many));
        let (listed, mut files) = (settings.files("patterns"), Vec::new());
        settings.finish()?;
        for (index, set) in self.sets.iter_mut().enumerate() {
            let path = settings.programs.get(index).or(listed.get(index));
            let mut pattern = match path {
                Some(path) => pattern::read(path, Some(&self.strings), &self.overlay)?,
                None => gallery::default_set(&self.strings, index)?,
            };
            *set = pattern.finished();
            files.extend(path.map(|path| Program { path: path.clone(), warnings: pattern.report, is_layer: false }));
        }
        Ok(files)
    }
}
