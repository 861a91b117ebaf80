//! Talking to a `cube` from a host: its four SPI commands, its link tables, and Adalight frames.
//!
//! ```
//! use glowgate::cube::{Host, LinkTable};
//!
//! // Eight layers of 8 × 8, each wired to and fro.
//! let host = Host::new(8, 64)?;
//! let transfers = [
//!     host.configure(),
//!     host.links(&vec![LinkTable::serpentine(64, 8)?; 8])?,
//!     host.colors(&[[0, 32, 0]; 8 * 64])?,
//! ];
//! for transfer in &transfers {
//!     // Send `transfer.command` with spi_dc low, then `transfer.data` with it high.
//!     assert!(!transfer.data.is_empty());
//! }
//! # Ok::<(), glowgate::Error>(())
//! ```

use crate::led::layout::serpentine;
use crate::support::error::{Error, Result};

pub use crate::led::adalight::adalight_frame;

pub(crate) const CONFIGURE: u8 = 0x2A;
pub(crate) const LINKS: u8 = 0x2B;
pub(crate) const COLORS: u8 = 0x2C;
pub(crate) const READ: u8 = 0x3A;
pub(crate) const REVISION: u8 = 0x40;
pub(crate) const MAX_STRINGS: usize = 16;
pub(crate) const MAX_LEDS: usize = 256;

/// One command and its data.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Transfer {
    /// To send with `spi_dc` low.
    pub command: u8,
    /// To send after it, with `spi_dc` high.
    pub data: Vec<u8>,
}

/// Encodes the commands for strings of one size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Host {
    strings: usize,
    leds: usize,
    /// In tens of nanoseconds, less one.
    times: [u8; 4],
}

impl Host {
    /// For 1 to 16 strings of 1 to 256 LEDs, with the WS2812's timing.
    pub fn new(strings: usize, leds: usize) -> Result<Host> {
        Error::unless((1..=MAX_STRINGS).contains(&strings), || {
            format!("a cube has 1 to {MAX_STRINGS} strings, not {strings}")
        })?;
        check_length(leds)?;
        Host { strings, leds, times: [0; 4] }.with_profile(crate::led::chip::DEFAULT_PROFILE)
    }

    pub(crate) fn with_profile(self, profile: crate::led::chip::Profile) -> Result<Host> {
        let [zero, one] =
            [profile.zero_high_ns, profile.one_high_ns].map(|high| (high, crate::led::chip::BIT_NS - high));
        self.with_timing(zero, one)
    }

    /// Sets the (high, low) times of a zero and of a one, each from 10 to 2,560 ns.
    pub fn with_timing(mut self, zero_ns: (u32, u32), one_ns: (u32, u32)) -> Result<Host> {
        for (time, nanoseconds) in self.times.iter_mut().zip([zero_ns.0, zero_ns.1, one_ns.0, one_ns.1]) {
            Error::unless((10..=2560).contains(&nanoseconds), || {
                format!("a pulse lasts 10 to 2560 ns, not {nanoseconds}")
            })?;
            *time = ((nanoseconds + 5) / 10 - 1) as u8;
        }
        Ok(self)
    }

    pub(crate) fn config_bytes(&self) -> [u8; 6] {
        let [zero_high, zero_low, one_high, one_low] = self.times;
        [zero_high, zero_low, one_high, one_low, (self.leds - 1) as u8, (self.strings - 1) as u8]
    }

    /// Command 2A: the timing and the size.
    pub fn configure(&self) -> Transfer {
        Transfer { command: CONFIGURE, data: self.config_bytes().to_vec() }
    }

    /// Command 2B: a table for each string.
    pub fn links(&self, tables: &[LinkTable]) -> Result<Transfer> {
        let fits = tables.len() == self.strings && tables.iter().all(|table| table.0.len() == self.leds);
        Error::unless(fits, || format!("the links must be {} tables of {} slots", self.strings, self.leds))?;
        Ok(Transfer { command: LINKS, data: tables.iter().flat_map(|table| table.0.clone()).collect() })
    }

    /// Command 2C: every slot of every string in turn, each in the LEDs' own byte order.
    pub fn colors(&self, colors: &[[u8; 3]]) -> Result<Transfer> {
        let slots = self.strings * self.leds;
        Error::unless(colors.len() == slots, || format!("a frame has {slots} colours, not {}", colors.len()))?;
        Ok(Transfer { command: COLORS, data: colors.concat() })
    }

    /// Command 3A. While its data goes out, 00, the revision and the six configure bytes come back.
    pub fn read(&self) -> Transfer {
        Transfer { command: READ, data: vec![0; 8] }
    }
}

fn check_length(leds: usize) -> Result<()> {
    Error::unless((1..=MAX_LEDS).contains(&leds), || format!("a string has 1 to {MAX_LEDS} LEDs, not {leds}"))
}

/// The order in which one string's slots go down its wire.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LinkTable(Vec<u8>);

impl LinkTable {
    /// Slot 0, then 1, and so on.
    pub fn in_order(leds: usize) -> Result<LinkTable> {
        LinkTable::serpentine(leds, leds)
    }

    /// Slots are numbered in rows of `width`, and the wire runs back along every second row.
    pub fn serpentine(leds: usize, width: usize) -> Result<LinkTable> {
        check_length(leds)?;
        Error::unless(width > 0 && leds.is_multiple_of(width), || {
            format!("{leds} LEDs do not make whole rows of {width}")
        })?;
        LinkTable::through(leds, &(0..leds).map(|led| serpentine(led, width)).collect::<Vec<usize>>())
    }

    /// Any order that begins with slot 0 and has no slot twice. A shorter one makes a shorter string.
    pub fn through(leds: usize, slots: &[usize]) -> Result<LinkTable> {
        check_length(leds)?;
        let is_new = |(index, slot): (usize, &usize)| *slot < leds && !slots[..index].contains(slot);
        Error::unless(slots.first() == Some(&0) && slots.iter().enumerate().all(is_new), || {
            format!("an order begins with slot 0, and has each slot under {leds} once at most")
        })?;
        let mut links = vec![0; leds];
        slots.windows(2).for_each(|pair| links[pair[0]] = pair[1] as u8);
        Ok(LinkTable(links))
    }
}
