//! Joins a record's bytes into words.

use super::crc::RecordCrc;
use crate::blocks::assemble;
use crate::blocks::counter::Counter;
use crate::blocks::fast::{FastSlice, bits_of};
use crate::blocks::stream::Sink;
use rust_hdl::prelude::*;

/// Shifts each byte into the word and into the CRC, a bit in each cycle, the most significant first.
#[derive(LogicBlock)]
pub struct WordReader {
    pub clock: Signal<In, Clock>,
    /// Begins a new record.
    pub restart: Signal<In, Bit>,
    /// Sets `word` to 0.
    pub clear: Signal<In, Bit>,
    /// While this is low, `bytes` wait.
    pub enable: Signal<In, Bit>,
    pub bytes: Sink<Bits<8>>,
    pub word: Signal<Out, Bits<32>>,
    /// A pulse when `word` is whole.
    pub has_word: Signal<Out, Bit>,
    /// All the bytes since `restart` are a record and its right CRC.
    pub crc_ok: Signal<Out, Bit>,
    crc: RecordCrc,
    bit_count: Counter<5>,
    word_reg: DFF<Bits<32>>,
    has_word_reg: DFF<Bit>,
    /// Which bit of the byte is next.
    bit_index: Signal<Local, Bits<3>>,
}

impl Default for WordReader {
    fn default() -> Self {
        assemble! {
            bit_count: Counter::new(32),
            .. clock, restart, clear, enable, bytes, word, has_word, crc_ok, crc, word_reg, has_word_reg, bit_index
        }
    }
}

impl Logic for WordReader {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, word_reg, has_word_reg);
        clock!(self, clock, crc, bit_count);
        self.word.next = self.word_reg.q.val();
        self.has_word.next = self.has_word_reg.q.val();
        self.crc_ok.next = self.crc.is_ok.val();

        self.bit_count.clear.next = self.restart.val();
        self.bit_count.step.next = self.enable.val() & self.bytes.valid.val() & !self.has_word_reg.q.val();
        self.bit_index.next = !self.bit_count.value.val().get_bits::<3>(0);
        self.bytes.ready.next = !self.bit_index.val().any();
        self.has_word_reg.d.next = self.bit_count.wraps.val();

        self.crc.restart.next = self.restart.val();
        self.crc.shifts.next = self.bit_count.step.val();
        self.crc.data.next = self.bytes.data.val().get_bit(self.bit_index.val().index());
        if self.bit_count.step.val() {
            self.word_reg.d.next =
                bits_of::<32>(self.word_reg.q.val().index() << 1).replace_bit(0, self.crc.data.val());
        }
        if self.clear.val() {
            self.word_reg.d.next = 0.into();
        }
    }
}
