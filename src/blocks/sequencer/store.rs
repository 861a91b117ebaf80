//! The pattern RAMs.

use crate::blocks::assemble;
use crate::blocks::fast::{FastSlice, bits_of};
use crate::isa::{FINISH, SET_WORDS, SETS};
use rust_hdl::prelude::*;

/// Four sets of 256 words. The RAMs are split by byte, not by set, so choosing a set is only more
/// address and an upload can write a byte at a time.
#[derive(LogicBlock)]
pub struct Store {
    pub clock: Signal<In, Clock>,
    pub set: Signal<In, Bits<2>>,
    pub address: Signal<In, Bits<8>>,
    /// A cycle after `set` and `address`.
    pub word: Signal<Out, Bits<32>>,
    /// A byte of set 0, in the order of an upload.
    pub write_address: Signal<In, Bits<10>>,
    pub write_data: Signal<In, Bits<8>>,
    pub write: Signal<In, Bit>,
    /// Most significant first.
    bytes: [RAM<Bits<8>, 10>; 4],
    part: Signal<Local, Bits<8>>,
    joined: Signal<Local, Bits<32>>,
}

impl Store {
    /// Short sets are padded with Finish.
    pub fn new(sets: &[Vec<u32>; SETS]) -> Self {
        let words = || sets.iter().flat_map(|set| (0..SET_WORDS).map(|at| set.get(at).copied().unwrap_or(FINISH)));
        let lane = |lane: usize| words().map(|word| Bits::from(u64::from(word.to_be_bytes()[lane]))).into();
        assemble! {
            bytes: std::array::from_fn(lane),
            .. clock, set, address, word, write_address, write_data, write, part, joined
        }
    }
}

impl Logic for Store {
    #[hdl_gen]
    fn update(&mut self) {
        self.joined.next = 0.into();
        for i in 0..4 {
            self.bytes[i].read_clock.next = self.clock.val();
            self.bytes[i].read_address.next = bits_of::<10>((self.set.val().index() << 8) | self.address.val().index());
            self.bytes[i].write_clock.next = self.clock.val();
            self.bytes[i].write_address.next = bits_of::<10>(self.write_address.val().index() >> 2);
            self.bytes[i].write_data.next = self.write_data.val();
            self.bytes[i].write_enable.next =
                self.write.val() & (self.write_address.val().get_bits::<2>(0).index() == i);
            self.part.next = self.bytes[i].read_data.val();
            self.joined.next = bits_of::<32>((self.joined.val().index() << 8) | self.part.val().index());
        }
        self.word.next = self.joined.val();
    }
}
