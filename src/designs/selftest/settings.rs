//! The settings of `selftest`.

use crate::board::BoardSpec;
use crate::board::clock::ClockRate;
use crate::board::spec::Leds;
use crate::led::chip::Chip;
use crate::led::color::Order;
use crate::settings::Settings;
use crate::settings::common::chip_and_order;
use crate::settings::keys::{self, Key};

pub const KEYS: &[Key] = &[keys::ANY_CHIP, keys::order("\"grb\""), keys::leds("300"), keys::USB_SERIAL];

/// Every channel that is lit has this level, so that USB can power the strip.
pub const LEVEL: u8 = 24;
/// Every LED whose number from 1 divides by this is white.
pub const MARK_EVERY: usize = 10;
const MAX_LEDS: usize = 4096;

#[derive(Clone, Debug)]
pub struct SelfTest {
    pub chip: Chip,
    pub order: Order,
    pub leds: usize,
    /// It runs on the internal oscillator, so it can tell whether the crystal's clock arrives.
    pub watches_crystal: bool,
    pub board_leds: Leds,
    /// The flash has all its pins, so it can be tried.
    pub probes_flash: bool,
}

impl SelfTest {
    pub fn read(settings: &mut Settings, board: &BoardSpec, rate: ClockRate) -> SelfTest {
        let (chip, order) = chip_and_order(settings, "ws2812b", Chip::takes_bytes);
        let leds = settings.integer("leds", 1..=MAX_LEDS, 300);
        SelfTest { chip, order, leds, watches_crystal: !rate.is_exact(), board_leds: board.leds, probes_flash: true }
    }
}
