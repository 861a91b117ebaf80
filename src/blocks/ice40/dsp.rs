//! The UltraPlus's multiplier.

use rust_hdl::prelude::*;

/// How a factor's 16 bits are read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Factor {
    Unsigned,
    TwosComplement,
}

/// `SB_MAC16`, as a 16 × 16 multiplier that takes two cycles.
///
/// The input and output registers are the primitive's own, as nextpnr does not time a path through the multiplier.
#[derive(LogicBlock)]
pub struct Dsp {
    pub clock: Signal<In, Clock>,
    pub a: Signal<In, Bits<16>>,
    pub b: Signal<In, Bits<16>>,
    pub product: Signal<Out, Bits<32>>,
    _factors: [Factor; 2],
    _pending: u32,
}

impl Dsp {
    pub fn new(a: Factor, b: Factor) -> Self {
        crate::blocks::assemble! { _factors: [a, b], .. clock, a, b, product, _pending }
    }
}

impl Default for Dsp {
    fn default() -> Self {
        Self::new(Factor::Unsigned, Factor::Unsigned)
    }
}

impl Logic for Dsp {
    fn update(&mut self) {
        if self.clock.pos_edge() {
            let value = |bits: Bits<16>, factor: Factor| match factor {
                Factor::Unsigned => i64::from(bits.to_u16()),
                Factor::TwosComplement => i64::from(bits.to_u16() as i16),
            };
            let product = value(self.a.val(), self._factors[0]) * value(self.b.val(), self._factors[1]);
            self.product.next = u64::from(std::mem::replace(&mut self._pending, product as u32)).into();
        }
    }

    fn connect(&mut self) {
        self.product.connect();
    }

    fn hdl(&self) -> Verilog {
        let [a_signed, b_signed] = self._factors.map(|factor| u8::from(factor == Factor::TwosComplement));
        let code = format!(
            "SB_MAC16 #(.A_REG(1'b1), .B_REG(1'b1), .PIPELINE_16x16_MULT_REG2(1'b1), .TOPOUTPUT_SELECT(2'b11),\n\
             .BOTOUTPUT_SELECT(2'b11), .A_SIGNED(1'b{a_signed}), .B_SIGNED(1'b{b_signed}))\n\
             mac(.CLK(clock), .CE(1'b1), .A(a), .B(b), .C(16'b0), .D(16'b0), .O(product), .AHOLD(1'b0), .BHOLD(1'b0),\n\
             .CHOLD(1'b0), .DHOLD(1'b0), .IRSTTOP(1'b0), .IRSTBOT(1'b0), .ORSTTOP(1'b0), .ORSTBOT(1'b0), .OLOADTOP(1'b0),\n\
             .OLOADBOT(1'b0), .ADDSUBTOP(1'b0), .ADDSUBBOT(1'b0), .OHOLDTOP(1'b0), .OHOLDBOT(1'b0), .CI(1'b0));"
        );
        Verilog::Wrapper(Wrapper { code, cores: String::new() })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tests::support::*;

    #[test]
    fn the_product_comes_two_cycles_later_with_either_sign() {
        for (factor, product) in [(Factor::Unsigned, 0xFFFD_0002), (Factor::TwosComplement, 0xFFFF_0002)] {
            let mut bench = on_bench!(Dsp::new(factor, Factor::Unsigned));
            let seen = [(0xFFFF, 0xFFFE), (0, 0), (0, 0)].map(|(a, b): (u64, u64)| {
                (bench.design().a.next, bench.design().b.next) = (a.into(), b.into());
                bench.cycle().unwrap();
                bench.design().product.val().to_u32()
            });
            assert_eq!(seen, [0, product, 0]);
        }
    }
}
