//! Records the latest sound for the processor, independently of what the processor is doing.

use super::filter_bank::FilterBank;
use crate::blocks::counter::Counter;
use crate::blocks::fast::{FastSlice, bits_of};
use crate::blocks::i2s::{I2sReceiver, I2sWires};
use crate::blocks::{assemble, constant};
use crate::board::clock::ClockRate;
use crate::designs::pixel::isa::sound::{BASS_BAND, BASS_START, BLOCK_SAMPLES, BLOCKS};
use rust_hdl::prelude::*;

/// Writes the two tables of [`sound`](crate::designs::pixel::isa::sound) as ring buffers, from power-up on.
///
/// ```text
/// mic -> [I2sReceiver] -+--------------------------------> samples
///                       +-> FilterBank -> sums and bass -> history
/// ```
///
/// A block's sums and a sample of the bass are written at every sample, and the last of those writes stays.
#[derive(LogicBlock)]
pub struct Recorder {
    pub clock: Signal<In, Clock>,
    pub wires: I2sWires,
    /// The block that is being recorded in bits 16:10, and the count of its samples so far in bits 9:0.
    pub position: Signal<Out, Bits<17>>,
    pub index: Signal<In, Bits<10>>,
    /// The tables' words at `index`, a cycle later.
    pub sample: Signal<Out, Bits<16>>,
    pub history_word: Signal<Out, Bits<16>>,
    receiver: I2sReceiver,
    filters: FilterBank,
    samples: RAM<Bits<16>, 10>,
    history: RAM<Bits<16>, 9>,
    in_block: Counter<10>,
    block: Counter<7>,
    restarts: DFF<Bit>,
    bass_band: Constant<Bits<2>>,
    bass_start: Constant<Bits<9>>,
}

impl Recorder {
    pub fn new(rate: ClockRate) -> Self {
        assemble! {
            receiver: I2sReceiver::new(rate).expect("the system clock is 24 MHz"),
            in_block: Counter::new(BLOCK_SAMPLES as u64),
            block: Counter::new(BLOCKS as u64),
            bass_band: constant(BASS_BAND),
            bass_start: constant(BASS_START),
            .. clock, wires, position, index, sample, history_word, filters, samples, history, restarts
        }
    }
}

impl Logic for Recorder {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, restarts);
        clock!(self, clock, receiver, filters, in_block, block);
        I2sWires::link(&mut self.wires, &mut self.receiver.wires);
        // The low 8 bits are under the microphone's own noise.
        self.filters.samples.data.next = self.receiver.samples.data.val().get_bits::<16>(8);
        self.filters.samples.valid.next = self.receiver.samples.valid.val();
        self.receiver.samples.ready.next = self.filters.samples.ready.val();
        self.filters.restarts.next = self.restarts.q.val();
        self.in_block.step.next = self.filters.samples.ready.val();
        self.block.step.next = self.in_block.wraps.val();
        self.in_block.clear.next = false;
        self.block.clear.next = false;
        if self.in_block.step.val() {
            self.restarts.d.next = self.in_block.at_last.val();
        }
        self.position.next = bits_of::<17>((self.block.value.val().index() << 10) | self.in_block.value.val().index());

        self.samples.read_clock.next = self.clock.val();
        self.samples.write_clock.next = self.clock.val();
        self.samples.write_enable.next = self.receiver.samples.valid.val();
        self.samples.write_address.next = self.in_block.value.val();
        self.samples.write_data.next = self.filters.samples.data.val() ^ 0x8000;
        self.samples.read_address.next = self.index.val();
        self.sample.next = self.samples.read_data.val();

        self.history.read_clock.next = self.clock.val();
        self.history.write_clock.next = self.clock.val();
        self.history.write_enable.next =
            self.filters.stores.val() & (self.filters.is_sum.val() | (self.filters.band.val() == self.bass_band.val()));
        self.history.write_address.next =
            self.bass_start.val() | bit_cast::<9, 7>(self.position.val().get_bits::<7>(5));
        if self.filters.is_sum.val() {
            self.history.write_address.next =
                bits_of::<9>((self.block.value.val().index() << 2) | self.filters.band.val().index());
        }
        self.history.write_data.next = self.filters.result.val();
        self.history.read_address.next = self.index.val().get_bits::<9>(0);
        self.history_word.next = self.history.read_data.val();
    }
}
