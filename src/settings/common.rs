//! Settings that several designs have.

use super::Settings;
use crate::blocks::sensor::axis::Axis;
use crate::led::chip::{CHIPS, Chip};
use crate::led::color::Order;

/// The chip, from among those that `suits` the design, and its colour order.
pub fn chip_and_order(settings: &mut Settings, default: &str, suits: fn(&Chip) -> bool) -> (Chip, Order) {
    let chips: Vec<(&str, Chip)> = CHIPS.into_iter().filter(suits).map(|chip| (chip.name, chip)).collect();
    let names: Vec<&str> = chips.iter().map(|&(name, _)| name).collect();
    let chosen = match settings.text("chip").and_then(|name| Chip::named(&name)) {
        Some(chip) if !suits(&chip) => {
            settings.refuse(
                "chip",
                format!("this design cannot drive the {}", chip.name),
                format!("choose from {}", names.join(", ")),
            );
            None
        }
        known => known.or_else(|| settings.choice("chip", &chips)),
    };
    let chip = chosen.or(Chip::named(default)).unwrap_or(chips[0].1);
    let usual = chip.usual_order();
    let Some(text) = settings.text("order") else { return (chip, usual) };
    let help = format!("arrange the letters of \"{usual}\", each once");
    let order = chip.order(&text).inspect_err(|error| settings.refuse("order", error.to_string(), help));
    (chip, order.unwrap_or(usual))
}

pub fn axis(settings: &mut Settings, key: &str, default: Axis) -> Axis {
    settings.choice(key, &Axis::NAMED).unwrap_or(default)
}
