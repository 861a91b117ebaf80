//! The Sweep instruction.

use super::fields::Fields;
use super::lfsr::Lfsr;
use crate::blocks::counter::Counter;
use crate::blocks::fast::{FastSlice, bits_of};
use crate::blocks::{assemble, constant, mask};
use rust_hdl::prelude::*;

/// Tells which of the two travelling blocks cover the LED at its cursor. `shade` follows `word` by
/// a cycle. One `advance` pulse takes three cycles, during which `word` must stay.
#[derive(LogicBlock)]
pub struct Sweep {
    pub clock: Signal<In, Clock>,
    pub clear: Signal<In, Bit>,
    pub word: Signal<In, Bits<32>>,
    /// A pulse that moves the cursor on.
    pub advance: Signal<In, Bit>,
    /// The LED at the cursor.
    pub led: Signal<Out, Bits<8>>,
    /// Bit 0 left, bit 1 right, bits 3:2 the colour pair, bit 4 set once a pair has been drawn.
    pub shade: Signal<Out, Bits<5>>,
    cursor: Counter<8>,
    lfsr: Lfsr,
    position: DFF<Bits<10>>,
    inward: DFF<Bit>,
    turning: DFF<Bit>,
    /// Bits 4:2 of `shade`.
    pair: DFF<Bits<3>>,
    left: DFF<Bit>,
    right: DFF<Bit>,
    advanced: DFF<Bit>,
    lfsr_stepped: DFF<Bit>,
    extra: Signal<Local, Bits<3>>,
    /// LEDs from the left block's first to the end of the string, less one: -1 to N-1.
    room: Signal<Local, Bits<10>>,
    /// How far the cursor is into each block; negative values wrap to large ones.
    into_left: Signal<Local, Bits<10>>,
    into_right: Signal<Local, Bits<10>>,
    fits: Signal<Local, Bit>,
    increment: Signal<Local, Bits<10>>,
    last: Constant<Bits<10>>,
    third: Constant<Bits<8>>,
    two_thirds: Constant<Bits<8>>,
    position_mask: Constant<Bits<10>>,
    distance_mask: Constant<Bits<10>>,
}

impl Sweep {
    pub fn new(leds: usize) -> Self {
        assemble! {
            cursor: Counter::new(leds as u64),
            last: constant(leds - 1),
            third: constant(leds / 3),
            two_thirds: constant(2 * leds / 3),
            position_mask: mask(leds),
            // Wide enough that no negative distance looks like one of 0 to N, or 0 to 7.
            distance_mask: mask(leds + leds.max(8)),
            .. clock, clear, word, advance, led, shade, lfsr, position, inward, turning, pair,
            left, right, advanced, lfsr_stepped, extra, room, into_left, into_right, fits, increment
        }
    }
}

impl Logic for Sweep {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, position, inward, turning, pair, left, right, advanced, lfsr_stepped);
        clock!(self, clock, cursor, lfsr);
        self.led.next = self.cursor.value.val();
        self.shade.next = bits_of::<5>(self.pair.q.val().index() << 2);
        self.shade.next = self.shade.val().replace_bit(0, self.left.q.val());
        self.shade.next = self.shade.val().replace_bit(1, self.right.q.val());

        self.extra.next = self.word.val().get_value_sweep_extra();
        self.room.next = (self.last.val() - self.position.q.val()) & self.distance_mask.val();
        self.into_left.next =
            (bit_cast::<10, 8>(self.cursor.value.val()) - self.position.q.val()) & self.distance_mask.val();
        self.into_right.next =
            (self.room.val() - bit_cast::<10, 8>(self.cursor.value.val())) & self.distance_mask.val();
        self.fits.next = (self.room.val() != self.distance_mask.val())
            & (self.room.val().get_bits::<7>(3).any() | (self.room.val().get_bits::<3>(0) >= self.extra.val()));
        self.left.d.next =
            !self.into_left.val().get_bits::<7>(3).any() & (self.into_left.val().get_bits::<3>(0) <= self.extra.val());
        self.right.d.next = self.fits.val()
            & !self.into_right.val().get_bits::<7>(3).any()
            & (self.into_right.val().get_bits::<3>(0) <= self.extra.val());

        self.cursor.clear.next = self.clear.val();
        self.cursor.step.next = self.advance.val();
        self.advanced.d.next = self.advance.val();
        // The mask is all ones, which is -1.
        self.increment.next = 1.into();
        if self.inward.q.val() | !self.fits.val() {
            self.increment.next = self.position_mask.val();
        }
        if self.advanced.q.val() & (self.cursor.value.val() == self.third.val()) {
            self.turning.d.next = self.inward.q.val() & !self.position.q.val().any();
            self.inward.d.next = !self.fits.val();
            if self.inward.q.val() {
                self.inward.d.next = self.position.q.val().any();
            }
            if self.position.q.val().any() | (self.fits.val() & !self.inward.q.val()) {
                self.position.d.next = (self.position.q.val() + self.increment.val()) & self.position_mask.val();
            }
        }
        self.lfsr.clear.next = self.clear.val();
        self.lfsr.step.next = self.advanced.q.val() & (self.cursor.value.val() == self.two_thirds.val());
        self.lfsr_stepped.d.next = self.advanced.q.val() & (self.cursor.value.val() == self.two_thirds.val());
        if self.lfsr_stepped.q.val() & self.turning.q.val() {
            self.pair.d.next = bit_cast::<3, 2>(self.lfsr.value.val().get_bits::<2>(10)) | 4;
        }
        if self.clear.val() {
            self.position.d.next = 0.into();
            self.inward.d.next = false;
            self.turning.d.next = false;
            self.pair.d.next = 0.into();
        }
    }
}
