//! The names that are printed beside a board's pins.

use rust_hdl_bsp_alchitry_cu::pins as cu;

/// The numbers on the Cu V1's A header that reach the FPGA. The BSP panics on any other.
const CU_NUMBERS: [u8; 32] = [
    2, 3, 5, 6, 8, 9, 11, 12, 14, 15, 17, 18, 20, 21, 23, 24, 27, 28, 30, 31, 33, 34, 36, 37, 39, 40, 42, 43, 45, 46,
    48, 49,
];
const CU_LEDS: &str = "LED0:J11 LED1:K11 LED2:K12 LED3:K14 LED4:L12 LED5:L14 LED6:M12 LED7:N14";
/// Each name and its pad, as Alchitry gives them.
const CU_V2: &str = "A3:C1 A4:H3 A5:D3 A6:J1 A9:B1 A10:G3 A11:A1 A12:F3 A15:D4 A16:F4 A17:A2 A18:E1 A21:C3 A22:E4 A23:A3 A24:D1 \
    A27:C4 A28:H4 A29:A4 A30:G4 A33:C5 A34:D5 A35:A5 A36:D6 A39:C6 A40:D7 A41:A6 A42:H1 A45:C7 A46:D9 A47:A7 A48:G1 \
    A51:A10 A52:D10 A53:C9 A54:D11 A57:A11 A58:E11 A59:C10 A60:F11 A63:A12 A64:G11 A65:C11 A66:H11 A69:C12 A70:E12 \
    A71:B14 A72:D14 A75:D12 A76:F12 A77:C14 A78:E14 B3:L1 B4:P2 B5:J3 B6:L4 B9:M1 B10:P3 B11:K3 B12:M4 B15:N1 B16:P4 \
    B17:P1 B18:M6 B21:M3 B22:P5 B23:K4 B24:M7 B27:L5 B28:P9 B29:L6 B30:M12 B33:N14 B34:L9 B35:L12 B36:P10 B39:L8 \
    B41:G14 B42:F14 LED0:J11 LED1:K11 LED2:G12 LED3:H12 LED4:K14 LED5:J12 LED6:L14 LED7:K12";

/// The UPduino's two rows, from the USB socket down, with the parts facing up.
pub const UPDUINO_ROWS: [&str; 2] = [
    "GND VIO RST DONE 41 39 40 5V 3V3 GND 23 25 26 27 32 35 31 37 34 43 36 42 38 28",
    "16 15 17 14 20 10 12M GND 12 21 13 19 18 11 9 6 44 4 3 48 45 47 46 2",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Header {
    /// A pin is named as its pad is.
    Upduino,
    Cu,
    CuV2,
}

impl Header {
    /// Each name with its pad, on a board that has these free pads.
    pub fn pins(self, pads: &str) -> Vec<(String, String)> {
        let listed = |table: &'static str| {
            table.split(' ').filter_map(|entry| entry.split_once(':')).map(|(name, pad)| (name.into(), pad.into()))
        };
        match self {
            Header::Upduino => pads.split_whitespace().map(|pad| (pad.to_owned(), pad.to_owned())).collect(),
            Header::Cu => {
                let entry = |name: String| (name.clone(), cu::map_alchitry_pin_to_cu_pad(&name).to_owned());
                CU_NUMBERS.iter().map(|number| entry(format!("A{number}"))).chain(listed(CU_LEDS)).collect()
            }
            Header::CuV2 => listed(CU_V2).collect(),
        }
    }
}
