//! The Alchitry Cu, V1 and V2.

use crate::board::header::{Header, listed};
use crate::board::spec::{BoardSpec, FlashLayout, KnownBy, Leds, Programmer, UsbSerial, reserved};
use rust_hdl_bsp_alchitry_cu::pins as bsp;

/// The numbers on the Cu V1's A header that reach the FPGA. The BSP panics on any other.
const V1_NUMBERS: [u8; 32] = [
    2, 3, 5, 6, 8, 9, 11, 12, 14, 15, 17, 18, 20, 21, 23, 24, 27, 28, 30, 31, 33, 34, 36, 37, 39, 40, 42, 43, 45, 46,
    48, 49,
];
const V1_LEDS: &str = "LED0:J11 LED1:K11 LED2:K12 LED3:K14 LED4:L12 LED5:L14 LED6:M12 LED7:N14";
/// Each name and its pad, as Alchitry gives them.
const V2_PINS: &str = "A3:C1 A4:H3 A5:D3 A6:J1 A9:B1 A10:G3 A11:A1 A12:F3 A15:D4 A16:F4 A17:A2 A18:E1 A21:C3 A22:E4 A23:A3 A24:D1 \
    A27:C4 A28:H4 A29:A4 A30:G4 A33:C5 A34:D5 A35:A5 A36:D6 A39:C6 A40:D7 A41:A6 A42:H1 A45:C7 A46:D9 A47:A7 A48:G1 \
    A51:A10 A52:D10 A53:C9 A54:D11 A57:A11 A58:E11 A59:C10 A60:F11 A63:A12 A64:G11 A65:C11 A66:H11 A69:C12 A70:E12 \
    A71:B14 A72:D14 A75:D12 A76:F12 A77:C14 A78:E14 B3:L1 B4:P2 B5:J3 B6:L4 B9:M1 B10:P3 B11:K3 B12:M4 B15:N1 B16:P4 \
    B17:P1 B18:M6 B21:M3 B22:P5 B23:K4 B24:M7 B27:L5 B28:P9 B29:L6 B30:M12 B33:N14 B34:L9 B35:L12 B36:P10 B39:L8 \
    B41:G14 B42:F14 LED0:J11 LED1:K11 LED2:G12 LED3:H12 LED4:K14 LED5:J12 LED6:L14 LED7:K12";

fn v1_pins() -> Vec<(String, String)> {
    let entry = |name: String| (name.clone(), bsp::map_alchitry_pin_to_cu_pad(&name).to_owned());
    V1_NUMBERS.iter().map(|number| entry(format!("A{number}"))).chain(listed(V1_LEDS)).collect()
}

pub const V1: BoardSpec = BoardSpec {
    name: "alchitry-cu",
    title: "Alchitry Cu V1",
    device: "hx8k",
    package: "cb132",
    ultra_plus: false,
    flash: FlashLayout::usual(4 << 20),
    crystal_hz: bsp::CLOCK_SPEED_100MHZ as f64,
    clock_pad: "P7",
    pll_pad: "A6",
    header: Header::Named(v1_pins),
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
    held: &[],
    leds: Leds::Row,
    default_pins: include_str!("../../../constraints/alchitry-cu.toml"),
    usb_id: (0x0403, 0x6010),
    programmer: Programmer::Ftdi { cable: "ft2232", is_locked: false },
    serial: UsbSerial { needs_replug: true, ..UsbSerial::new("P14", "M9", KnownBy::Nothing) },
    clock_caution: None,
    cautions: &[],
};

pub const V2: BoardSpec = BoardSpec {
    name: "alchitry-cu-v2",
    title: "Alchitry Cu V2",
    header: Header::Named(|| listed(V2_PINS).collect()),
    default_pins: include_str!("../../../constraints/alchitry-cu-v2.toml"),
    programmer: Programmer::Ftdi { cable: "ft2232", is_locked: true },
    ..V1
};
