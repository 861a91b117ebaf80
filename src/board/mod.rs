//! The boards, as tables, and what joins a design to one: its clock, its pins and module `top`.

pub mod clock;
mod clock_generator;
pub mod header;
pub mod pcf;
pub mod pins;
pub mod ports;
pub mod top;

use clock::{ClockSource, PllSettings, TARGET_HZ};
use header::Header;
use rust_hdl_bsp_alchitry_cu::pins as cu;

/// A pad that is wired to something on the board.
#[derive(Debug, PartialEq)]
pub struct Reserved {
    pub pad: &'static str,
    pub purpose: &'static str,
    /// The ports that it is meant for, and that may be put on it.
    pub ports: &'static [&'static str],
}

#[derive(Debug, PartialEq)]
pub struct BoardSpec {
    pub name: &'static str,
    /// As its maker calls it.
    pub title: &'static str,
    pub header: Header,
    /// Its flash is locked at power-up, and iceprog cannot unlock it.
    pub has_locked_flash: bool,
    /// nextpnr's name for the device.
    pub device: &'static str,
    pub package: &'static str,
    pub crystal_hz: f64,
    /// UltraPlus parts have SPRAM and an internal oscillator.
    pub ultra_plus: bool,
    pub block_rams: usize,
    pub flash_bytes: usize,
    /// Vendor and product of its FTDI chip.
    pub usb_id: (u16, u16),
    /// openFPGALoader's name for that chip.
    pub loader_cable: &'static str,
    /// The pad that the crystal drives.
    pub clock_pad: &'static str,
    /// This pad cannot be an input while the PLL is in use, as the PLL takes over its input path.
    pub pll_pad: &'static str,
    /// The pads that the USB serial port drives and reads.
    pub usb_serial: (&'static str, &'static str),
    /// The free pads, separated by spaces.
    pub pads: &'static str,
    pub reserved: &'static [Reserved],
}

const fn reserved(pad: &'static str, purpose: &'static str, ports: &'static [&'static str]) -> Reserved {
    Reserved { pad, purpose, ports }
}

pub const UPDUINO: BoardSpec = BoardSpec {
    name: "upduino",
    title: "UPduino",
    header: Header::Upduino,
    has_locked_flash: false,
    device: "up5k",
    package: "sg48",
    crystal_hz: 12e6,
    ultra_plus: true,
    block_rams: 30,
    flash_bytes: 4 << 20,
    usb_id: (0x0403, 0x6014),
    loader_cable: "ft232",
    clock_pad: "20",
    pll_pad: "35",
    usb_serial: ("15", "14"),
    pads: "2 3 4 6 9 10 11 12 13 18 19 20 21 23 25 26 27 28 31 32 34 35 36 37 38 42 43 44 45 46 47 48",
    reserved: &[
        reserved("14", "the flash and the USB serial port", &["flash_mosi", "uart_tx"]),
        reserved("15", "the flash and the USB serial port", &["flash_sck", "uart_rx"]),
        reserved("16", "the flash's select", &["flash_cs_n"]),
        reserved("17", "the flash", &["flash_miso"]),
        reserved("39", "the board's green LED", &["led_green_n"]),
        reserved("40", "the board's blue LED", &["led_blue_n"]),
        reserved("41", "the board's red LED", &["led_red_n"]),
    ],
};

pub const ALCHITRY_CU: BoardSpec = BoardSpec {
    name: "alchitry-cu",
    title: "Alchitry Cu V1",
    header: Header::Cu,
    has_locked_flash: false,
    device: "hx8k",
    package: "cb132",
    crystal_hz: cu::CLOCK_SPEED_100MHZ as f64,
    ultra_plus: false,
    block_rams: 32,
    flash_bytes: 4 << 20,
    usb_id: (0x0403, 0x6010),
    loader_cable: "ft2232",
    clock_pad: "P7",
    pll_pad: "A6",
    usb_serial: ("P14", "M9"),
    pads: "A1 A2 A3 A4 A5 A6 A7 A10 A11 A12 B1 B14 C1 C3 C4 C5 C6 C7 C9 C10 C11 C12 C14 D1 D3 D4 D5 D6 D7 \
           D9 D10 D11 D12 D14 E1 E4 E11 E12 E14 F3 F4 F11 F12 F14 G1 G3 G4 G11 G12 G14 H1 H3 H4 H11 H12 J1 \
           J3 J11 J12 K3 K4 K11 K12 K14 L1 L4 L5 L6 L8 L9 L12 L14 M1 M3 M4 M6 M7 M12 N1 N14 P1 P2 P3 P4 P5 \
           P9 P10",
    reserved: &[
        reserved("P7", "the 100 MHz oscillator", &["clock"]),
        reserved("P8", "the reset button", &["reset_n", "button_pattern_n", "button_brightness_n"]),
        reserved("P14", "the USB serial port", &["uart_rx"]),
        reserved("M9", "the USB serial port", &["uart_tx"]),
        reserved("M11", "the flash", &["flash_mosi"]),
        reserved("P11", "the flash", &["flash_miso"]),
        reserved("P12", "the flash", &["flash_sck"]),
        reserved("P13", "the flash's select", &["flash_cs_n"]),
    ],
};

pub const ALCHITRY_CU_V2: BoardSpec = BoardSpec {
    name: "alchitry-cu-v2",
    title: "Alchitry Cu V2",
    header: Header::CuV2,
    has_locked_flash: true,
    ..ALCHITRY_CU
};

pub const BOARDS: [&BoardSpec; 3] = [&UPDUINO, &ALCHITRY_CU, &ALCHITRY_CU_V2];

/// A design's pin files, in the order of [`BOARDS`].
pub type Constraints = [&'static str; BOARDS.len()];

/// Embeds a design's [`Constraints`]: the files `<start><board>.pcf`.
macro_rules! constraints {
    ($start:literal) => {
        $crate::board::constraints!($start: "upduino", "alchitry-cu", "alchitry-cu-v2")
    };
    ($start:literal: $($board:literal),*) => {
        [$(include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/", $start, $board, ".pcf"))),*]
    };
}
pub(crate) use constraints;

impl BoardSpec {
    pub fn named(name: &str) -> Option<&'static BoardSpec> {
        BOARDS.into_iter().find(|board| board.name.eq_ignore_ascii_case(name))
    }

    /// This board's file among a design's.
    pub fn constraints(&self, files: Constraints) -> &'static str {
        BOARDS.into_iter().zip(files).find(|&(board, _)| board == self).map_or("", |(_, file)| file)
    }

    /// The crystal through the PLL, as near to the target frequency as it gets.
    pub fn pll(&self) -> ClockSource {
        let settings = PllSettings::nearest(self.crystal_hz, TARGET_HZ);
        ClockSource::Pll(settings.expect("every board's crystal is in the PLL's range"))
    }

    /// Each name printed on the header, with its pad.
    pub fn header(&self) -> Vec<(String, String)> {
        self.header.pins(self.pads)
    }

    /// The pad behind a header name. A reserved pad goes by its own name.
    pub fn pad_of(&self, pin: &str) -> Option<String> {
        let pin = pin.to_uppercase();
        if let Some((_, pad)) = self.header().into_iter().find(|(name, _)| *name == pin) {
            return Some(pad);
        }
        if self.reserved.iter().any(|reserved| reserved.pad == pin) { Some(pin) } else { None }
    }

    /// The inverse of [`BoardSpec::pad_of`].
    pub fn pin_name(&self, pad: &str) -> String {
        self.header().into_iter().find(|(_, behind)| behind == pad).map_or(pad.to_owned(), |(name, _)| name)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_pll_settings_are_those_of_icepll() {
        let settings = |board: &BoardSpec| match board.pll() {
            ClockSource::Pll(pll) => (pll.divr, pll.divf, pll.divq, pll.filter_range(), pll.output_hz().round()),
            _ => unreachable!(),
        };
        assert_eq!(settings(&UPDUINO), (0, 63, 5, 1, 24e6));
        assert_eq!(settings(&ALCHITRY_CU), (2, 22, 5, 3, 23_958_333.0));
    }
}
