//! Puts a picture in the frame, and its grains in the sand.

use super::Position;
use super::pixel_word::{BLUE, GRAIN, GREEN, OCCUPIED, PixelFields, RED};
use crate::blocks::counter::Counter;
use crate::blocks::fast::{FastSlice, bits_of};
use crate::blocks::ram::RamWriter;
use crate::blocks::stream::Sink;
use crate::blocks::{assemble, constant};
use rust_hdl::prelude::*;

/// Takes a picture's bytes from the flash: four to a pixel, most significant first, row by row.
/// If there is no picture it makes one: eight rows of coloured grains.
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
    busy_reg: DFF<Bit>,
    from_flash: DFF<Bit>,
    word: DFF<Bits<32>>,
    word_valid: DFF<Bit>,
    byte_count: Counter<2>,
    x: Counter<6>,
    y: Counter<5>,
    /// A grain of each of four colours.
    own_grains: [Constant<Bits<32>>; 4],
}

impl Loader {
    /// `level` is the brightness of the loader's own picture, for when the flash has none.
    pub fn new(width: usize, level: u16) -> Self {
        let (full, some) = (u32::from(level), u32::from(level) / 4);
        let colors = [[full, 0, 0], [full, some, 0], [0, full, 0], [0, some, full]];
        let grain = |[red, green, blue]: [u32; 3]| {
            GRAIN.put(true) | OCCUPIED.put(true) | RED.put(red) | GREEN.put(green) | BLUE.put(blue)
        };
        assemble! {
            byte_count: Counter::new(4),
            x: Counter::new(width as u64),
            y: Counter::new(32),
            own_grains: colors.map(|color| constant(grain(color))),
            .. clock, start, found, busy, bytes, frame, adds_grain, busy_reg, from_flash, word, word_valid
        }
    }
}

impl Logic for Loader {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, busy_reg, from_flash, word, word_valid);
        clock!(self, clock, byte_count, x, y);
        self.busy.next = self.busy_reg.q.val();
        self.frame.address.next.x = self.x.value.val();
        self.frame.address.next.y = self.y.value.val();
        self.frame.enable.next = self.word_valid.q.val();
        self.bytes.ready.next = true;
        self.frame.data.next = self.word.q.val().get_bits::<31>(0);
        self.adds_grain.next = self.word_valid.q.val() & self.word.q.val().get_value_grain();
        self.byte_count.step.next = self.busy_reg.q.val() & (self.bytes.valid.val() | !self.from_flash.q.val());
        self.word_valid.d.next = self.byte_count.wraps.val();
        self.x.step.next = self.word_valid.q.val();
        self.y.step.next = self.x.wraps.val();
        self.byte_count.clear.next = !self.busy_reg.q.val();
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
            self.busy_reg.d.next = true;
            self.from_flash.d.next = self.found.val();
        } else if self.y.wraps.val() {
            self.busy_reg.d.next = false;
        }
    }
}
