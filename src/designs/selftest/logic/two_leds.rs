//! Shows a colour on a red and a green LED.

use crate::blocks::ice40::rgb_driver::{BLUE, GREEN, RED};
use crate::blocks::{assemble, constant};
use rust_hdl::prelude::*;

/// Maps an RGB colour to two LEDs. Blue lights both.
#[derive(LogicBlock)]
pub struct TwoLeds {
    /// As an `RgbDriver` takes it.
    pub color: Signal<In, Bits<3>>,
    /// On the iCEBreaker V1.1 the green LED's pin also selects a RAM that is on the flash's wires, and would answer
    /// the flash's reads. So green is dark while the flash is selected.
    pub flash_cs_n: Signal<In, Bit>,
    pub red_n: Signal<Out, Bit>,
    pub green_n: Signal<Out, Bit>,
    lights_red: Constant<Bits<3>>,
    lights_green: Constant<Bits<3>>,
}

impl Default for TwoLeds {
    fn default() -> Self {
        assemble! {
            lights_red: constant(RED | BLUE),
            lights_green: constant(GREEN | BLUE),
            .. color, flash_cs_n, red_n, green_n
        }
    }
}

impl Logic for TwoLeds {
    #[hdl_gen]
    fn update(&mut self) {
        self.red_n.next = !(self.color.val() & self.lights_red.val()).any();
        self.green_n.next = !(self.color.val() & self.lights_green.val()).any() | !self.flash_cs_n.val();
    }
}
