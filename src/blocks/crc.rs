//! A checksum of a run of bytes.

use super::fast::{FastSlice, bits_of};
use rust_hdl::prelude::*;

/// The CRC with the CCITT polynomial, x^16 + x^12 + x^5 + 1, a byte at a time. Begun from 0, it is CRC-16/XMODEM.
#[derive(LogicBlock, Default)]
pub struct Crc16 {
    pub clock: Signal<In, Clock>,
    /// Begins a new checksum, from `initial_value`; wins over `enable`.
    pub clear: Signal<In, Bit>,
    pub initial_value: Signal<In, Bits<16>>,
    /// Takes `data` in.
    pub enable: Signal<In, Bit>,
    pub data: Signal<In, Bits<8>>,
    pub value: Signal<Out, Bits<16>>,
    remainder: DFF<Bits<16>>,
    /// The quotient of the remainder's top byte, XORed with `data`, divided by the polynomial.
    quotient: Signal<Local, Bits<8>>,
}

impl Logic for Crc16 {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, remainder);
        self.value.next = self.remainder.q.val();
        self.quotient.next = self.remainder.q.val().get_bits::<8>(8) ^ self.data.val();
        self.quotient.next = self.quotient.val() ^ bits_of::<8>(self.quotient.val().index() >> 4);
        if self.enable.val() {
            self.remainder.d.next = bits_of::<16>(
                (self.remainder.q.val().index() << 8)
                    ^ (self.quotient.val().index() << 12)
                    ^ (self.quotient.val().index() << 5)
                    ^ self.quotient.val().index(),
            );
        }
        if self.clear.val() {
            self.remainder.d.next = self.initial_value.val();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tests::support::*;

    #[test]
    fn the_crc_is_xmodem() {
        let mut bench = on_bench!(Crc16::default());
        for byte in *b"123456789" {
            (bench.design().enable.next, bench.design().data.next) = (true, u64::from(byte).into());
            bench.cycle().unwrap();
        }
        assert_eq!(bench.design().value.val().to_u16(), crc::CRC_16_XMODEM.check);
    }
}
