//! The strings: how long each is, and how it is wired.

use crate::blocks::led::LANES;
use crate::designs::pixel::isa::MAX_LEDS;
use crate::led::chip::Chip;
use crate::led::color::Order;
use crate::settings::Settings;
use crate::settings::value::{Entry, Value};

const DEFAULT_LEDS: usize = 60;

/// One string, or one row of a panel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LedString {
    /// Those that effects see.
    pub leds: usize,
    /// More LEDs at the start of the wire, which stay dark.
    pub skip: usize,
    /// It is fed from its far end.
    pub reverse: bool,
    pub order: Order,
}

impl LedString {
    pub fn plain(leds: usize, order: Order) -> LedString {
        LedString { leds, skip: 0, reverse: false, order }
    }

    pub fn wire_length(&self) -> usize {
        self.skip + self.leds
    }

    /// How far along the wire the LED is that effects see at `place`.
    pub fn wire_position(&self, place: usize) -> usize {
        self.skip + if self.reverse { self.leds - 1 - place } else { place }
    }

    /// What is unusual about its wiring, as in "fed from far end, 1 skipped".
    pub fn describe(&self, usual: Order) -> Option<String> {
        let mut parts = Vec::new();
        if self.reverse {
            parts.push("fed from far end".to_owned());
        }
        if self.skip > 0 {
            parts.push(format!("{} skipped", self.skip));
        }
        if self.order != usual {
            parts.push(format!("order {}", self.order));
        }
        if parts.is_empty() { None } else { Some(parts.join(", ")) }
    }
}

/// Reads a key that has one value for all the strings, or a list with one for each. `example` is such a list.
fn per_string<T: Clone>(
    settings: &mut Settings,
    (key, example): (&str, &str),
    count: usize,
    default: T,
    read: impl Fn(&Entry) -> Result<T, String>,
) -> Vec<T> {
    let values = match settings.entry(key) {
        None => Ok(vec![default.clone(); count]),
        Some(Entry { value: Value::List(items), .. }) if items.len() != count => {
            Err(format!("this is not a value for each of {count} strings"))
        }
        Some(Entry { value: Value::List(items), .. }) => items.iter().map(read).collect(),
        Some(entry) => read(entry).map(|value| vec![value; count]),
    };
    values.unwrap_or_else(|message| {
        settings.refuse(
            key,
            message,
            format!("give one value, or a list with one for each string, as in `{key} = {example}`"),
        );
        vec![default; count]
    })
}

fn lengths(settings: &mut Settings) -> Vec<usize> {
    let listed = settings
        .entry("leds")
        .filter(|entry| matches!(entry.value, Value::List(_)))
        .map(|entry| entry.items().to_vec());
    let strings =
        settings.integer("strings", 1..=LANES, listed.as_ref().map_or(1, |listed| listed.len().clamp(1, LANES)));
    let length = |entry: &Entry| match entry.value {
        Value::Integer(length @ 1..=0x7FFF_FFFF) => Some(length as usize),
        _ => None,
    };
    let lengths = match listed {
        Some(listed) => {
            listed.iter().map(length).collect::<Option<Vec<usize>>>().filter(|lengths| lengths.len() == strings)
        }
        None => Some(vec![settings.integer("leds", 1..=MAX_LEDS, DEFAULT_LEDS); strings]),
    };
    match lengths.map(|lengths| (lengths.iter().sum::<usize>(), lengths)) {
        Some((..=MAX_LEDS, lengths)) => return lengths,
        Some((count, _)) => {
            settings.refuse("leds", format!("that makes {count} LEDs in all"), format!("a frame holds {MAX_LEDS}"))
        }
        None => settings.refuse(
            "leds",
            format!("this is not a length for each of {strings} strings"),
            "write it like `leds = [60, 144]`, with 16 at most",
        ),
    }
    vec![DEFAULT_LEDS; strings]
}

/// Mistakes go to the settings' report, and a default stands in.
pub fn read(settings: &mut Settings, chip: Chip) -> Vec<LedString> {
    let lengths = lengths(settings);
    let count = lengths.len();
    let skips = per_string(settings, ("skip", "[1, 0]"), count, 0, |entry| {
        entry.whole_number(0..=MAX_LEDS - 1).ok_or_else(|| "`skip` is a whole number of LEDs, from 0".to_owned())
    });
    let reverses = per_string(settings, ("reverse", "[false, true]"), count, false, |entry| match entry.value {
        Value::Switch(reverse) => Ok(reverse),
        _ => Err("`reverse` is true or false".to_owned()),
    });
    let usual = chip.default_order();
    settings.record_default("order", usual);
    let orders = per_string(settings, ("order", &format!("[\"{usual}\", \"{usual}\"]")), count, usual, |entry| {
        let Value::Text(text) = &entry.value else { return Err("`order` is text, in quotes".to_owned()) };
        chip.order(text).map_err(|error| format!("{error}: arrange the letters of \"{usual}\", each once"))
    });
    let string = |index: usize| LedString {
        leds: lengths[index],
        skip: skips[index],
        reverse: reverses[index],
        order: orders[index],
    };
    let strings: Vec<LedString> = (0..count).map(string).collect();
    match strings.iter().map(LedString::wire_length).find(|&length| length > MAX_LEDS) {
        None => strings,
        Some(length) => {
            let message = format!("with those that are skipped, a string has {length} LEDs");
            settings.refuse("skip", message, format!("one wire takes {MAX_LEDS}"));
            strings.into_iter().map(|string| LedString { skip: 0, ..string }).collect()
        }
    }
}
