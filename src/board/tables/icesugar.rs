//! MuseLab's iCESugar v1.5.

use super::ultra_plus::{CLOCK, FLASH_CS, FLASH_MISO, FLASH_MOSI, FLASH_SCK};
use crate::board::header::{Header, Pmod};
use crate::board::spec::Primary::{Blue, Green, Red};
use crate::board::spec::{BoardSpec, FlashLayout, KnownBy, Leds, Programmer, UsbSerial, When, reserved};

pub const SPEC: BoardSpec = BoardSpec {
    name: "icesugar",
    title: "iCESugar",
    device: "up5k",
    package: "sg48",
    ultra_plus: true,
    flash: FlashLayout::usual(8 << 20),
    crystal_hz: 12e6,
    clock_pad: CLOCK.pad,
    pll_pad: CLOCK.pad,
    header: Header::Pmods(&[
        Pmod { printed: "PMOD1", prefix: "P1_", pins: "1:10 3:3 4:48 9:47 10:2 12:9" },
        Pmod { printed: "PMOD2", prefix: "P2_", pins: "1:46 2:44 3:42 4:37 9:36 10:38 11:43 12:45" },
        Pmod { printed: "PMOD3", prefix: "P3_", pins: "1:34 2:31 3:27 4:25 9:23 10:26 11:28 12:32" },
        Pmod { printed: "PMOD4", prefix: "P4_", pins: "1:21 2:20 3:19 4:18" },
    ]),
    pads: "2 3 9 10 18 19 20 21 23 25 26 27 28 31 32 34 36 37 38 42 43 44 45 46 47 48",
    reserved: &[
        CLOCK,
        FLASH_SCK,
        FLASH_MOSI,
        FLASH_MISO,
        FLASH_CS,
        reserved("4", "the USB serial port", &["uart_rx"]),
        reserved("6", "the USB serial port", &["uart_tx"]),
        reserved("39", "the board's blue LED", &["led_blue_n"]),
        reserved("40", "the board's red LED", &["led_red_n"]),
        reserved("41", "the board's green LED", &["led_green_n"]),
    ],
    held: &[],
    leds: Leds::Rgb([Blue, Red, Green]),
    default_pins: include_str!("../../../constraints/icesugar.toml"),
    usb_id: (0x1D50, 0x602B),
    programmer: Programmer::IceLink,
    serial: UsbSerial::new("4", "6", KnownBy::UsbId),
    clock_caution: Some("Leave the jumper J1 on: the clock comes through it."),
    cautions: &[
        (When::Always, "Use the USB-C socket, with the jumpers J3 set to Prog Flash."),
        (
            When::Always,
            "On PMOD1 to PMOD3, pins 1 to 4 run from the square pad toward GND, and 9 to 12 come back along the other row.",
        ),
        (When::PortOn("uart_rx", "4"), "Leave the jumpers J5 on: the serial port goes through them."),
        (When::AnyOf("9 10"), "PMOD1's pins 1 and 12 also go to the micro-USB socket. Leave that empty."),
        (
            When::AnyOf("18 19 20 21"),
            "PMOD4's jumpers join its pins 4, 3, 2 and 1 to the switches 1 to 4, which can stand in for buttons. Leave \
             them off: on and off again is a press.",
        ),
    ],
};
