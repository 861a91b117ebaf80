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
    _is_on_pll_pad: bool,
}

impl ClockGenerator {
    /// A reference that is on the PLL's own pad reaches it only through the pad primitive, and any other only through
    /// the core one.
    pub fn new(source: ClockSource, is_on_pll_pad: bool) -> Self {
        Self {
            reference: Signal::default(),
            system: Signal::default(),
            locked: Signal::default(),
            _source: source,
            _is_on_pll_pad: is_on_pll_pad,
        }
    }
}

impl Logic for ClockGenerator {
    fn update(&mut self) {}

    fn connect(&mut self) {
        self.system.connect();
        self.locked.connect();
    }

    fn hdl(&self) -> Verilog {
        let (primitive, input) =
            if self._is_on_pll_pad { ("SB_PLL40_PAD", "PACKAGEPIN") } else { ("SB_PLL40_CORE", "REFERENCECLK") };
        let code = match self._source {
            ClockSource::Pll(pll) => format!(
                "{primitive} #(.FEEDBACK_PATH(\"SIMPLE\"), .DIVR(4'd{}), .DIVF(7'd{}), .DIVQ(3'd{}), \
                 .FILTER_RANGE(3'd{}))\n\
                 pll(.{input}(reference), .PLLOUTGLOBAL(system), .LOCK(locked), .RESETB(1'b1), .BYPASS(1'b0));",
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
