//! tinyVision's UPduino v3.0 and v3.1.

use crate::board::header::Header;
use crate::board::spec::Primary::{Blue, Green, Red};
use crate::board::spec::{BoardSpec, FlashLayout, KnownBy, Leds, Programmer, UsbSerial, When, reserved};

pub const SPEC: BoardSpec = BoardSpec {
    name: "upduino",
    title: "UPduino",
    device: "up5k",
    package: "sg48",
    ultra_plus: true,
    flash: FlashLayout::usual(4 << 20),
    crystal_hz: 12e6,
    clock_pad: "20",
    pll_pad: "35",
    header: Header::Rows([
        "GND VIO RST DONE 41 39 40 5V 3V3 GND 23 25 26 27 32 35 31 37 34 43 36 42 38 28",
        "16 15 17 14 20 10 12M GND 12 21 13 19 18 11 9 6 44 4 3 48 45 47 46 2",
    ]),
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
    held: &[],
    leds: Leds::Rgb([Green, Blue, Red]),
    default_pins: include_str!("../../../constraints/upduino.toml"),
    usb_id: (0x0403, 0x6014),
    programmer: Programmer::Ftdi { cable: "ft232", is_locked: false },
    serial: UsbSerial { needs_replug: true, ..UsbSerial::new("15", "14", KnownBy::Title) },
    clock_caution: Some("Close the solder jumper marked OSC. It is open as sold, and then there is no clock."),
    cautions: &[
        (When::Always, "On a v3.0 the labels GND and 12M are exchanged. Ground is the pin next to pin 12."),
        (
            When::PortOn("uart_rx", "15"),
            "On the UPduino's own USB port, a program that leaves DTR asserted, as Hyperion and Prismatik do, \
             fights pin 16. Give such programs a serial adapter on other pins.",
        ),
    ],
};
