//! What a board's table holds. No code outside the tables asks which board it has.

use super::clock::{ClockSource, PllSettings, TARGET_HZ};
use super::header::Header;
use std::ops::Range;

#[derive(Debug)]
pub struct BoardSpec {
    pub name: &'static str,
    /// As its maker calls it.
    pub title: &'static str,
    /// nextpnr's name for the device.
    pub device: &'static str,
    pub package: &'static str,
    /// UltraPlus parts have SPRAM and an internal oscillator.
    pub ultra_plus: bool,
    pub flash: FlashLayout,

    pub crystal_hz: f64,
    /// The pad that the crystal drives.
    pub clock_pad: &'static str,
    /// The PLL takes over this pad's input path, so while it is in use the only input there can be its own reference.
    pub pll_pad: &'static str,

    pub header: Header,
    /// The free pads, separated by spaces.
    pub pads: &'static str,
    pub reserved: &'static [Reserved],
    pub held: &'static [Held],
    pub leds: Leds,
    /// The text of its file in `constraints/`.
    pub default_pins: &'static str,

    /// Vendor and product of its USB chip.
    pub usb_id: (u16, u16),
    pub programmer: Programmer,
    pub serial: UsbSerial,

    /// What must be so for the crystal's clock to arrive.
    pub clock_caution: Option<&'static str>,
    pub cautions: &'static [(When, &'static str)],
}

/// Where things lie in a board's flash, behind the bitstream.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FlashLayout {
    pub bytes: usize,
    /// Where pictures or shows begin.
    pub content_start: usize,
    /// What `pixel` may write, for `remember`. Its length is a power of two, up to a block, and it begins at a multiple of that.
    pub log_start: usize,
    pub log_bytes: usize,
}

impl FlashLayout {
    /// What an erase command takes.
    pub const BLOCK_BYTES: usize = 1 << 16;

    /// The content begins at a block that is past the largest iCE40 bitstream, and the log is the last block.
    pub const fn usual(bytes: usize) -> FlashLayout {
        FlashLayout {
            bytes,
            content_start: 0x4_0000,
            log_start: bytes - Self::BLOCK_BYTES,
            log_bytes: Self::BLOCK_BYTES,
        }
    }

    /// From the content's start to the flash's end.
    pub const fn content(self) -> Range<usize> {
        self.content_start..self.bytes
    }

    pub const fn log(self) -> Range<usize> {
        self.log_start..self.log_start + self.log_bytes
    }

    pub fn is_log_behind_content(self) -> bool {
        self.log_start > self.content_start
    }
}

/// A pad that is wired to something on the board.
#[derive(Debug, PartialEq)]
pub struct Reserved {
    pub pad: &'static str,
    pub purpose: &'static str,
    /// The ports that it is meant for, and that may be put on it.
    pub ports: &'static [&'static str],
}

pub const fn reserved(pad: &'static str, purpose: &'static str, ports: &'static [&'static str]) -> Reserved {
    Reserved { pad, purpose, ports }
}

/// A pad that `top` keeps at one level if no port is on it. Left alone, it would have only the FPGA's weak pull-up.
#[derive(Debug, PartialEq)]
pub struct Held {
    /// The output that `top` gets for it.
    pub port: &'static str,
    pub pad: &'static str,
    pub is_high: bool,
    pub when: When,
}

/// A condition on a design's pins.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum When {
    Always,
    /// It uses any of these pads, which are separated by spaces.
    AnyOf(&'static str),
    /// This port is on this pad.
    PortOn(&'static str, &'static str),
}

/// The board's own LEDs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Leds {
    /// One RGB LED on the UltraPlus's LED driver. These are the colours on its outputs 0, 1 and 2.
    Rgb([Primary; 3]),
    /// A red and a green one, on plain pads.
    RedAndGreen,
    /// A row of plain ones.
    Row,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Primary {
    Red,
    Green,
    Blue,
}

/// What writes the board's flash.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Programmer {
    /// An FTDI chip, through iceprog or openFPGALoader.
    Ftdi {
        /// openFPGALoader's name for the chip.
        cable: &'static str,
        /// The flash is locked at power-up, and iceprog cannot unlock it.
        is_locked: bool,
    },
    /// A microcontroller that takes the flash's image on this alternate setting of USB DFU, through dfu-util.
    Dfu {
        alt: u8,
        /// The longest download that its firmware is sure to survive.
        max_bytes: usize,
    },
    /// MuseLab's iCELink, through icesprog.
    IceLink,
}

/// The serial port on the board's own USB socket.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct UsbSerial {
    /// The pad that it drives.
    pub rx_pad: &'static str,
    /// The pad that it reads.
    pub tx_pad: &'static str,
    pub known_by: KnownBy,
    /// The USB interfaces that make up this port, on a board that has others too.
    pub interfaces: &'static [u8],
    /// Flashing takes it away until the board is plugged in again.
    pub needs_replug: bool,
    /// The size of the bridge's buffer, if it drops the bytes that do not fit.
    pub lossy_fifo_bytes: Option<usize>,
}

impl UsbSerial {
    /// A board's only port, with no faults. To be extended with `..`.
    pub const fn new(rx_pad: &'static str, tx_pad: &'static str, known_by: KnownBy) -> UsbSerial {
        UsbSerial { rx_pad, tx_pad, known_by, interfaces: &[], needs_replug: false, lossy_fifo_bytes: None }
    }
}

/// How the computer tells a board's own ports from an adapter's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum KnownBy {
    Nothing,
    UsbId,
    /// Adapters have the same USB ID, but its product's name begins with its title.
    Title,
}

impl BoardSpec {
    /// The crystal through the PLL, as near to the target frequency as it gets.
    pub fn pll(&self) -> ClockSource {
        let settings = PllSettings::nearest(self.crystal_hz, TARGET_HZ);
        ClockSource::Pll(settings.expect("every board's crystal is in the PLL's range"))
    }

    /// The longest image that its programmer takes, if that is less than the flash holds.
    pub fn max_image_bytes(&self) -> Option<usize> {
        if let Programmer::Dfu { max_bytes, .. } = self.programmer { Some(max_bytes) } else { None }
    }

    /// Each name on the header, with its pad.
    pub fn header(&self) -> Vec<(String, String)> {
        self.header.pins(self.pads)
    }

    pub fn is_free(&self, pad: &str) -> bool {
        self.pads.split_whitespace().any(|free| free == pad)
    }

    pub fn reservation(&self, pad: &str) -> Option<&Reserved> {
        self.reserved.iter().find(|reserved| reserved.pad == pad)
    }

    /// The pad behind a header name. A reserved pad goes by its own name, and so may one that has a plain number.
    pub fn pad_of(&self, pin: &str) -> Option<String> {
        let pin = pin.to_uppercase();
        if let Some((_, pad)) = self.header().into_iter().find(|(name, _)| *name == pin) {
            return Some(pad);
        }
        let is_numbered = pin.parse::<u8>().is_ok() && self.is_free(&pin);
        if is_numbered || self.reservation(&pin).is_some() { Some(pin) } else { None }
    }

    /// The inverse of [`BoardSpec::pad_of`].
    pub fn pin_name(&self, pad: &str) -> String {
        self.header().into_iter().find(|(_, behind)| behind == pad).map_or(pad.to_owned(), |(name, _)| name)
    }

    pub fn is_usb_pad(&self, pad: &str) -> bool {
        [self.serial.rx_pad, self.serial.tx_pad].contains(&pad)
    }

    /// Whether its USB serial port is on the flash's wires, so that a design can have only one of the two.
    pub fn serial_shares_flash(&self) -> bool {
        self.reservation(self.serial.rx_pad).is_some_and(|reserved| reserved.ports.contains(&"flash_sck"))
    }
}
