//! A pad that is only ever pulled low, as I2C's are.

use rust_hdl::prelude::*;

/// An `SB_IO` with its pull-up. It stays outside the simulated core, so it has no behaviour in Rust.
#[derive(LogicBlock, Default)]
pub struct OpenDrainPad {
    pub pad: Signal<InOut, Bit>,
    pub control: OpenDrainReceiver,
}

impl Logic for OpenDrainPad {
    fn update(&mut self) {}

    fn hdl(&self) -> Verilog {
        // The pin type is a plain input, and a plain output with an enable.
        let code = "SB_IO #(.PIN_TYPE(6'b101001), .PULLUP(1'b1))\n\
                    io(.PACKAGE_PIN(pad), .OUTPUT_ENABLE(control$drive_low), .D_OUT_0(1'b0), .D_IN_0(control$line_state));";
        Verilog::Wrapper(Wrapper { code: code.to_owned(), cores: String::new() })
    }
}
