//! The CRC of a record.

use crate::blocks::fast::bits_of;
use crate::blocks::{assemble, constant};
use crate::designs::pixel::show::format::RECORD_CRC;
use rust_hdl::prelude::*;

/// [`RECORD_CRC`], a bit at a time.
#[derive(LogicBlock)]
pub struct RecordCrc {
    pub clock: Signal<In, Clock>,
    /// Begins a new record; wins over `shifts`.
    pub restart: Signal<In, Bit>,
    /// Takes `data`.
    pub shifts: Signal<In, Bit>,
    pub data: Signal<In, Bit>,
    /// The residue is zero, as it is after an undamaged record's own CRC.
    pub is_ok: Signal<Out, Bit>,
    remainder: DFF<Bits<32>>,
    initial_value: Constant<Bits<32>>,
    polynomial: Constant<Bits<32>>,
}

impl Default for RecordCrc {
    fn default() -> Self {
        assemble! {
            initial_value: constant(RECORD_CRC.algorithm.init),
            polynomial: constant(RECORD_CRC.algorithm.poly),
            .. clock, restart, shifts, data, is_ok, remainder
        }
    }
}

impl Logic for RecordCrc {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, remainder);
        self.is_ok.next = !self.remainder.q.val().any();
        if self.shifts.val() {
            self.remainder.d.next = bits_of::<32>(self.remainder.q.val().index() << 1);
            if self.remainder.q.val().get_bit(31) != self.data.val() {
                self.remainder.d.next = bits_of::<32>(self.remainder.q.val().index() << 1) ^ self.polynomial.val();
            }
        }
        if self.restart.val() {
            self.remainder.d.next = self.initial_value.val();
        }
    }
}
