//! The settings of `ring` and `star`.

use super::settings::Settings;
use crate::chip::{CHIPS, Chip};
use crate::color::Order;
use crate::designs::sequencer::Sequencer;
use crate::isa::{MAX_LEDS, MAX_POINTS, SETS};
use crate::model::player::HOUR_US;
use crate::protocol;
use crate::strings::{Shape, Strings};

/// The chip, from among those that `suits` the design, and its colour order.
pub fn chip_and_order(settings: &mut Settings, default: Chip, suits: fn(&Chip) -> bool) -> (Chip, Order) {
    let chips: Vec<(&str, Chip)> = CHIPS.into_iter().filter(suits).map(|chip| (chip.name, chip)).collect();
    let chip = settings.choice("chip", &chips).unwrap_or(default);
    let usual = chip.usual_order();
    let Some(text) = settings.text("order") else { return (chip, usual) };
    let order = Order::parse(&text).filter(|order| order.has_white() == usual.has_white());
    if order.is_none() {
        let help = format!("arrange the letters of \"{usual}\", each once");
        settings.refuse("order", format!("`{text}` is not a colour order for the {}", chip.name), help);
    }
    (chip, order.unwrap_or(usual))
}

/// Everything but the sets, which are left empty.
pub fn read(settings: &mut Settings, shape: Shape) -> Sequencer {
    let standard = Strings::standard(shape);
    let (chip, order) = chip_and_order(settings, standard.chip, |_| true);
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
