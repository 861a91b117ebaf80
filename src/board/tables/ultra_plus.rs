//! The pads that most boards with an iCE40UP5K have in common: 12 MHz on the PLL's own, and the flash on its usual ones.

use crate::board::spec::{Reserved, reserved};

pub const CLOCK: Reserved = reserved("35", "the 12 MHz clock", &["clock", "crystal"]);
pub const FLASH_SCK: Reserved = reserved("15", "the flash", &["flash_sck"]);
pub const FLASH_MOSI: Reserved = reserved("14", "the flash", &["flash_mosi"]);
pub const FLASH_MISO: Reserved = reserved("17", "the flash", &["flash_miso"]);
pub const FLASH_CS: Reserved = reserved("16", "the flash's select", &["flash_cs_n"]);

/// The ports that may be put on a board's own button. `button_n` is for a design of the user's own.
pub const BUTTON_PORTS: &[&str] =
    &["button_pattern_n", "button_brightness_n", "reset_n", "trigger_n", "gpio", "button_n"];
