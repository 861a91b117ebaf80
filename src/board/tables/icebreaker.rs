//! 1BitSquared's iCEBreaker V1.0 and V1.1.

use super::ultra_plus::{BUTTON_PORTS, CLOCK, FLASH_CS, FLASH_MISO, FLASH_MOSI, FLASH_SCK};
use crate::board::header::{Header, Pmod};
use crate::board::spec::{BoardSpec, FlashLayout, Held, KnownBy, Leds, Programmer, UsbSerial, When, reserved};

/// The panel's address line A is where the HUB75 Pmod has it.
const HAS_HUB75_PMOD: When = When::PortOn("row", "43");

pub const SPEC: BoardSpec = BoardSpec {
    name: "icebreaker",
    title: "iCEBreaker",
    device: "up5k",
    package: "sg48",
    ultra_plus: true,
    flash: FlashLayout::usual(16 << 20),
    crystal_hz: 12e6,
    clock_pad: CLOCK.pad,
    pll_pad: CLOCK.pad,
    header: Header::Pmods(&[
        Pmod { printed: "PMOD1A", prefix: "P1A", pins: "1:4 2:2 3:47 4:45 7:3 8:48 9:46 10:44" },
        Pmod { printed: "PMOD1B", prefix: "P1B", pins: "1:43 2:38 3:34 4:31 7:42 8:36 9:32 10:28" },
        Pmod { printed: "PMOD2", prefix: "P2_", pins: "1:27 2:25 3:21 4:19 7:26 8:23 9:20 10:18" },
    ]),
    pads: "2 3 4 18 19 20 21 23 25 26 27 28 31 32 34 36 38 42 43 44 45 46 47 48",
    reserved: &[
        CLOCK,
        FLASH_SCK,
        FLASH_MOSI,
        FLASH_MISO,
        FLASH_CS,
        reserved("12", "the flash", &[]),
        reserved("13", "the flash", &[]),
        reserved("6", "the USB serial port", &["uart_rx"]),
        reserved("9", "the USB serial port", &["uart_tx"]),
        reserved("10", "the board's button", BUTTON_PORTS),
        reserved("11", "the board's red LED", &["led_red_n"]),
        reserved("37", "the board's green LED", &["led_green_n"]),
    ],
    held: &[
        Held { port: "board_flash_wp_n", pad: "12", is_high: true, when: When::Always },
        Held { port: "board_flash_hold_n", pad: "13", is_high: true, when: When::Always },
        // The Pmod always drives these two lines, and a panel that has no use for them may join them to ground.
        Held { port: "board_row_d", pad: "31", is_high: false, when: HAS_HUB75_PMOD },
        Held { port: "board_row_e", pad: "28", is_high: false, when: HAS_HUB75_PMOD },
    ],
    leds: Leds::RedAndGreen,
    default_pins: include_str!("../../../constraints/icebreaker.toml"),
    usb_id: (0x0403, 0x6010),
    programmer: Programmer::Ftdi { cable: "ft2232", is_locked: false },
    serial: UsbSerial { interfaces: &[1], ..UsbSerial::new("6", "9", KnownBy::Title) },
    clock_caution: None,
    cautions: &[
        (
            HAS_HUB75_PMOD,
            "The default pins are those of the HUB75 Pmod: plugged into PMOD1A and PMOD1B, it needs no wires.",
        ),
        (
            When::AnyOf("27 25 21 19 26 23 20 18"),
            "PMOD2 is joined to the LEDs and buttons of the snap-off part. Break that off before you wire anything to \
             PMOD2, and until then do not press its buttons.",
        ),
    ],
};
