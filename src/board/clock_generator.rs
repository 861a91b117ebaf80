//! The PLL and the internal oscillator.

use super::clock::ClockSource;
use rust_hdl::prelude::*;

/// Makes the system clock. It stays outside the simulated core, so it has no behaviour in Rust.
#[derive(LogicBlock)]
pub struct ClockGenerator {
    /// The crystal; the internal oscillator ignores it.
    pub reference: Signal<In, Clock>,
    pub system: Signal<Out, Clock>,
    pub locked: Signal<Out, Bit>,
    _source: ClockSource,
}

impl ClockGenerator {
    pub fn new(source: ClockSource) -> Self {
        Self { reference: Signal::default(), system: Signal::default(), locked: Signal::default(), _source: source }
    }
}

impl Logic for ClockGenerator {
    fn update(&mut self) {}

    fn connect(&mut self) {
        self.system.connect();
        self.locked.connect();
    }

    fn hdl(&self) -> Verilog {
        let code = match self._source {
            // `SB_PLL40_PAD` would not route from the UPduino's clock pin.
            ClockSource::Pll(pll) => format!(
                "SB_PLL40_CORE #(.FEEDBACK_PATH(\"SIMPLE\"), .DIVR(4'd{}), .DIVF(7'd{}), .DIVQ(3'd{}), \
                 .FILTER_RANGE(3'd{}))\n\
                 pll(.REFERENCECLK(reference), .PLLOUTGLOBAL(system), .LOCK(locked), .RESETB(1'b1), .BYPASS(1'b0));",
                pll.divr,
                pll.divf,
                pll.divq,
                pll.filter_range(),
            ),
            ClockSource::Internal => "SB_HFOSC #(.CLKHF_DIV(\"0b01\"))\n\
                 oscillator(.CLKHFPU(1'b1), .CLKHFEN(1'b1), .CLKHF(system));\n\
                 assign locked = 1'b1;"
                .to_owned(),
        };
        Verilog::Wrapper(Wrapper { code, cores: String::new() })
    }
}
