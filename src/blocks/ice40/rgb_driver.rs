//! The UltraPlus's driver for an RGB LED. The UPduino's LED has no resistors, so plain outputs would overdrive it.

use crate::blocks::assemble;
use crate::board::spec::Primary;
use rust_hdl::prelude::*;

// The bits of `lit`.
pub const RED: u8 = 0b100;
pub const GREEN: u8 = 0b010;
pub const BLUE: u8 = 0b001;

/// `SB_RGBA_DRV`, sinking 2 mA for each colour. Its outputs must go straight to pads 39, 40 and 41.
#[derive(LogicBlock)]
pub struct RgbDriver {
    /// Red in bit 2, green in bit 1 and blue in bit 0. High is lit.
    pub lit: Signal<In, Bits<3>>,
    pub red_n: Signal<Out, Bit>,
    pub green_n: Signal<Out, Bit>,
    pub blue_n: Signal<Out, Bit>,
    _colors: [Primary; 3],
}

impl RgbDriver {
    /// `colors` are those of the LED's dies on pads 39, 40 and 41.
    pub fn new(colors: [Primary; 3]) -> Self {
        assemble! { _colors: colors, .. lit, red_n, green_n, blue_n }
    }
}

impl Logic for RgbDriver {
    fn update(&mut self) {
        self.red_n.next = !self.lit.val().get_bit(2);
        self.green_n.next = !self.lit.val().get_bit(1);
        self.blue_n.next = !self.lit.val().get_bit(0);
    }

    fn connect(&mut self) {
        [&mut self.red_n, &mut self.green_n, &mut self.blue_n].into_iter().for_each(Signal::connect);
    }

    fn hdl(&self) -> Verilog {
        let [(bit_0, pad_0), (bit_1, pad_1), (bit_2, pad_2)] = self._colors.map(|color| match color {
            Primary::Red => (RED.ilog2(), "red_n"),
            Primary::Green => (GREEN.ilog2(), "green_n"),
            Primary::Blue => (BLUE.ilog2(), "blue_n"),
        });
        let code = format!(
            "SB_RGBA_DRV #(.CURRENT_MODE(\"0b1\"), .RGB0_CURRENT(\"0b000001\"), .RGB1_CURRENT(\"0b000001\"), \
             .RGB2_CURRENT(\"0b000001\"))\n\
             driver(.CURREN(1'b1), .RGBLEDEN(1'b1), .RGB0PWM(lit[{bit_0}]), .RGB1PWM(lit[{bit_1}]), \
             .RGB2PWM(lit[{bit_2}]), .RGB0({pad_0}), .RGB1({pad_1}), .RGB2({pad_2}));"
        );
        Verilog::Wrapper(Wrapper { code, cores: String::new() })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lit_colour_pulls_its_own_pin_low() {
        let mut driver = RgbDriver::new([Primary::Green, Primary::Blue, Primary::Red]);
        for (lit, levels) in [(4, [false, true, true]), (2, [true, false, true]), (1, [true, true, false])] {
            driver.lit.next = lit.into();
            assert!(crate::sim::rtl::settle(&mut driver));
            assert_eq!([driver.red_n.val(), driver.green_n.val(), driver.blue_n.val()], levels);
        }
    }
}
