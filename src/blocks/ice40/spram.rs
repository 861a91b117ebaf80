//! The UltraPlus's single-port RAM.

use crate::blocks::assemble;
use rust_hdl::prelude::*;

/// What the simulation gives where the chip is undefined. It is not 0, so that a test notices if it is used.
const UNDEFINED: u16 = 0xA5A5;

/// `SB_SPRAM256KA`: 16,384 words of 16 bits, undefined at power-up. A read takes a cycle.
#[derive(LogicBlock)]
pub struct Spram {
    pub clock: Signal<In, Clock>,
    pub address: Signal<In, Bits<14>>,
    pub write: Signal<In, Bit>,
    /// The write mask, with a bit for each nibble.
    pub nibbles: Signal<In, Bits<4>>,
    pub write_data: Signal<In, Bits<16>>,
    /// Undefined after a write.
    pub read_data: Signal<Out, Bits<16>>,
    _words: Vec<u16>,
}

impl Default for Spram {
    fn default() -> Self {
        assemble! { _words: vec![UNDEFINED; 1 << 14], .. clock, address, write, nibbles, write_data, read_data }
    }
}

impl Logic for Spram {
    fn update(&mut self) {
        if self.clock.pos_edge() {
            let word = &mut self._words[self.address.val().index()];
            if self.write.val() {
                let mask: u16 =
                    (0..4).filter(|&nibble| self.nibbles.val().get_bit(nibble)).map(|nibble| 15 << (4 * nibble)).sum();
                *word = *word & !mask | self.write_data.val().index() as u16 & mask;
            }
            self.read_data.next = u64::from(if self.write.val() { UNDEFINED } else { *word }).into();
        }
    }

    fn connect(&mut self) {
        self.read_data.connect();
    }

    fn hdl(&self) -> Verilog {
        let code = "SB_SPRAM256KA ram(.CLOCK(clock), .ADDRESS(address), .WREN(write), .MASKWREN(nibbles), .DATAIN(write_data),\n\
                    .DATAOUT(read_data), .CHIPSELECT(1'b1), .STANDBY(1'b0), .SLEEP(1'b0), .POWEROFF(1'b1));";
        Verilog::Wrapper(Wrapper { code: code.to_owned(), cores: String::new() })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tests::support::*;

    #[test]
    fn it_writes_only_the_chosen_nibbles_and_reads_a_cycle_later() {
        let mut bench = on_bench!(Spram::default());
        let mut access = |address: u64, write: Option<(u64, u64)>| {
            let (ram, (nibbles, data)) = (bench.design(), write.unwrap_or_default());
            (ram.address.next, ram.write.next) = (address.into(), write.is_some());
            (ram.nibbles.next, ram.write_data.next) = (nibbles.into(), data.into());
            bench.cycle().unwrap();
            bench.design().read_data.val().to_u64()
        };
        access(0x3FFF, Some((0b1111, 0x1234)));
        assert_ne!(access(0x3FFF, Some((0b0101, 0xFFFF))), 0x1234, "a write leaves the output undefined");
        assert_eq!(access(0x3FFF, None), 0x1F3F);
        assert_ne!(access(0, None), 0, "so is a word that has not been written");
    }
}
