//! Puts a picture in the frame, and its grains in the sand.

use super::Position;
use crate::blocks::counter::Counter;
use crate::blocks::fast::{FastSlice, bits_of};
use crate::blocks::ram::RamWriter;
use crate::blocks::stream::Sink;
use crate::blocks::{assemble, constant};
use rust_hdl::prelude::*;

/// A pixel's flags: it is a grain, and so it is taken.
const GRAIN: u32 = 0b11 << 30;

/// Takes a picture's bytes from the flash: four to a pixel, most significant first, row by row, with
/// bit 31 set for a grain. If there is no picture it makes one: eight rows of coloured grains.
#[derive(LogicBlock)]
pub struct Loader {
    pub clock: Signal<In, Clock>,
    /// A pulse, given as the flash's read begins.
    pub start: Signal<In, Bit>,
    /// The flash has a picture.
    pub found: Signal<In, Bit>,
    pub busy: Signal<Out, Bit>,
    pub bytes: Sink<Bits<8>>,
    pub frame: RamWriter<Position, Bits<31>>,
    /// The pixel that is being written is a grain.
    pub adds_grain: Signal<Out, Bit>,
    loading: DFF<Bit>,
    from_flash: DFF<Bit>,
    word: DFF<Bits<32>>,
    complete: DFF<Bit>,
    byte_count: Counter<2>,
    x: Counter<6>,
    y: Counter<5>,
    /// A grain of each of four colours.
    own_grains: [Constant<Bits<32>>; 4],
}

impl Loader {
    /// `level` is the brightness of the picture that it makes itself.
    pub fn new(width: usize, level: u16) -> Self {
        let (full, some) = (u32::from(level), u32::from(level) / 4);
        let colors = [[full, 0, 0], [full, some, 0], [0, full, 0], [0, some, full]];
        assemble! {
            byte_count: Counter::new(4),
            x: Counter::new(width as u64),
            y: Counter::new(32),
            own_grains: colors.map(|[red, green, blue]| constant(GRAIN | red << 20 | green << 10 | blue)),
            .. clock, start, found, busy, bytes, frame, adds_grain, loading, from_flash, word, complete
        }
    }
}

impl Logic for Loader {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, loading, from_flash, word, complete);
        clock!(self, clock, byte_count, x, y);
        self.busy.next = self.loading.q.val();
        self.frame.address.next.x = self.x.value.val();
        self.frame.address.next.y = self.y.value.val();
        self.frame.enable.next = self.complete.q.val();
        self.bytes.ready.next = true;
        self.frame.data.next = self.word.q.val().get_bits::<31>(0);
        self.adds_grain.next = self.complete.q.val() & self.word.q.val().get_bit(31);
        self.byte_count.step.next = self.loading.q.val() & (self.bytes.valid.val() | !self.from_flash.q.val());
        self.complete.d.next = self.byte_count.wraps.val();
        self.x.step.next = self.complete.q.val();
        self.y.step.next = self.x.wraps.val();
        self.byte_count.clear.next = !self.loading.q.val();
        self.x.clear.next = false;
        self.y.clear.next = false;
        if self.bytes.valid.val() {
            self.word.d.next = bits_of::<32>((self.word.q.val().index() << 8) | self.bytes.data.val().index());
        }
        if !self.from_flash.q.val() {
            self.word.d.next = 0.into();
            for i in 0..4 {
                if (self.y.value.val() < 8) & (self.x.value.val().get_bits::<2>(3).index() == i) {
                    self.word.d.next = self.own_grains[i].val();
                }
            }
        }
        if self.start.val() {
            self.loading.d.next = true;
            self.from_flash.d.next = self.found.val();
        } else if self.y.wraps.val() {
            self.loading.d.next = false;
        }
    }
}
