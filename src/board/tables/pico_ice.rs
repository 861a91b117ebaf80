//! tinyVision's pico-ice Rev3, with its default firmware.

use super::ultra_plus::{BUTTON_PORTS, CLOCK, FLASH_CS, FLASH_MISO, FLASH_MOSI, FLASH_SCK};
use crate::board::header::Header;
use crate::board::spec::Primary::{Blue, Green, Red};
use crate::board::spec::{BoardSpec, FlashLayout, Held, KnownBy, Leds, Programmer, UsbSerial, When, reserved};

pub const SPEC: BoardSpec = BoardSpec {
    name: "pico-ice",
    title: "pico-ice",
    device: "up5k",
    package: "sg48",
    ultra_plus: true,
    // A download begins at address 0 and must be short, so the log and the content follow the bitstream's 104,090 bytes.
    flash: FlashLayout { bytes: 4 << 20, log_start: 0x1_A000, log_bytes: 0x1000, content_start: 0x1_B000 },
    crystal_hz: 12e6,
    clock_pad: CLOCK.pad,
    pll_pad: CLOCK.pad,
    header: Header::Numbered { ground: "G" },
    pads: "2 3 4 6 9 11 18 19 20 21 23 26 28 31 32 34 36 38 42 43 44 45 46 47 48",
    reserved: &[
        CLOCK,
        FLASH_SCK,
        FLASH_MOSI,
        FLASH_MISO,
        FLASH_CS,
        reserved("12", "the flash", &[]),
        reserved("13", "the flash", &[]),
        reserved("37", "the SRAM's select", &[]),
        reserved("27", "the USB serial port", &["uart_rx"]),
        reserved("25", "the USB serial port", &["uart_tx"]),
        reserved("10", "the board's button", BUTTON_PORTS),
        reserved("39", "the board's green LED", &["led_green_n"]),
        reserved("40", "the board's blue LED", &["led_blue_n"]),
        reserved("41", "the board's red LED", &["led_red_n"]),
    ],
    // High selects the SRAM, which is on the flash's wires.
    held: &[Held { port: "board_sram_cs", pad: "37", is_high: false, when: When::Always }],
    leds: Leds::Rgb([Green, Blue, Red]),
    default_pins: include_str!("../../../constraints/pico-ice.toml"),
    usb_id: (0x1209, 0xB1C0),
    // The firmware calls itself for each block of a download, and should run out of stack after 350 to 500 KB.
    programmer: Programmer::Dfu { alt: 0, max_bytes: 320 * 1024 },
    // The second of three. Its control interface names it on Linux and Windows, and its data interface on macOS.
    serial: UsbSerial { interfaces: &[2, 3], lossy_fifo_bytes: Some(32), ..UsbSerial::new("27", "25", KnownBy::UsbId) },
    clock_caution: Some(
        "The RP2040 must run the default firmware, v1.6.1, which starts the FPGA and gives it its clock.",
    ),
    cautions: &[
        (When::Always, "Ground is printed G. But the G that is next to R and B is the green LED's pin."),
        (
            When::AnyOf("18 19 20 21 23 26"),
            "Pins 18 to 21, 23 and 26 also go to the RP2040, which pulls them down weakly. Put no button there.",
        ),
    ],
};
