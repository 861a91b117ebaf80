//! The pattern RAMs.

use crate::blocks::assemble;
use crate::blocks::fast::{FastSlice, bits_of};
use crate::blocks::ram::{ReadPort, WritePort};
use crate::designs::sequencer::isa::{FINISH, SET_WORDS, SETS};
use rust_hdl::prelude::*;

/// Four sets of 256 words. The RAMs are split by byte, not by set, so choosing a set is only more
/// address and an upload can write a byte at a time.
#[derive(LogicBlock)]
pub struct Store {
    pub clock: Signal<In, Clock>,
    pub set: Signal<In, Bits<2>>,
    /// The words of `set`.
    pub read: ReadPort<Bits<8>, Bits<32>>,
    /// The bytes of set 0, in the order of an upload.
    pub write: WritePort<Bits<10>, Bits<8>>,
    /// One RAM for each byte of a word, most significant first.
    bytes: [RAM<Bits<8>, 10>; 4],
    lane_data: Signal<Local, Bits<8>>,
    word_data: Signal<Local, Bits<32>>,
}

impl Store {
    /// Short sets are padded with Finish.
    pub fn new(sets: &[Vec<u32>; SETS]) -> Self {
        let words = || sets.iter().flat_map(|set| (0..SET_WORDS).map(|at| set.get(at).copied().unwrap_or(FINISH)));
        let lane = |lane: usize| words().map(|word| Bits::from(u64::from(word.to_be_bytes()[lane]))).into();
        assemble! {
            bytes: std::array::from_fn(lane),
            .. clock, set, read, write, lane_data, word_data
        }
    }
}

impl Logic for Store {
    #[hdl_gen]
    fn update(&mut self) {
        self.word_data.next = 0.into();
        for i in 0..4 {
            self.bytes[i].read_clock.next = self.clock.val();
            self.bytes[i].read_address.next =
                bits_of::<10>((self.set.val().index() << 8) | self.read.address.val().index());
            self.bytes[i].write_clock.next = self.clock.val();
            self.bytes[i].write_address.next = bits_of::<10>(self.write.address.val().index() >> 2);
            self.bytes[i].write_data.next = self.write.data.val();
            self.bytes[i].write_enable.next =
                self.write.enable.val() & (self.write.address.val().get_bits::<2>(0).index() == i);
            self.lane_data.next = self.bytes[i].read_data.val();
            self.word_data.next = bits_of::<32>((self.word_data.val().index() << 8) | self.lane_data.val().index());
        }
        self.read.data.next = self.word_data.val();
    }
}
