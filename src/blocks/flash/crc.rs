//! A checksum of the bytes that are read.

use crate::blocks::fast::bits_of;
use crate::blocks::{assemble, constant};
use rust_hdl::prelude::*;

/// CRC-16/XMODEM, a byte at a time.
#[derive(LogicBlock)]
pub struct Crc16 {
    pub clock: Signal<In, Clock>,
    /// Begins a new checksum; wins over `enable`.
    pub clear: Signal<In, Bit>,
    /// Takes `data` in.
    pub enable: Signal<In, Bit>,
    pub data: Signal<In, Bits<8>>,
    pub value: Signal<Out, Bits<16>>,
    remainder: DFF<Bits<16>>,
    shifted: Signal<Local, Bits<16>>,
    polynomial: Constant<Bits<16>>,
}

impl Default for Crc16 {
    fn default() -> Self {
        assemble! {
            polynomial: constant(crc::CRC_16_XMODEM.poly),
            .. clock, clear, enable, data, value, remainder, shifted
        }
    }
}

impl Logic for Crc16 {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, remainder);
        self.value.next = self.remainder.q.val();
        self.shifted.next = self.remainder.q.val() ^ bits_of::<16>(self.data.val().index() << 8);
        if self.enable.val() {
            for _bit in 0..8 {
                if self.shifted.val().get_bit(15) {
                    self.shifted.next = bits_of::<16>(self.shifted.val().index() << 1) ^ self.polynomial.val();
                } else {
                    self.shifted.next = bits_of::<16>(self.shifted.val().index() << 1);
                }
            }
            self.remainder.d.next = self.shifted.val();
        }
        if self.clear.val() {
            self.remainder.d.next = 0.into();
        }
    }
}
