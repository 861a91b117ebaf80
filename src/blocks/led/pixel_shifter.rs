//! From pixels to slices.

use super::{LANES, Pixel, Slice};
use crate::blocks::counter::Counter;
use crate::blocks::fast::bits_of;
use crate::blocks::stream::{Sink, Source};
use crate::blocks::{assemble, constant};
use crate::led::color::Order;
use rust_hdl::prelude::*;

/// Shifts each pixel out on lane 0, in a chip's byte order. On an RGBW chip, white takes what red,
/// green and blue have in common.
///
/// The next pixel is buffered while one goes out, so the source has a whole LED's time to give it.
#[derive(LogicBlock)]
pub struct PixelShifter {
    pub clock: Signal<In, Clock>,
    /// Drops the frame.
    pub reset: Signal<In, Bit>,
    pub pixels: Sink<Pixel>,
    pub slices: Source<Slice>,
    next_pixel: DFF<Pixel>,
    next_valid: DFF<Bit>,
    /// The pixel's bytes, in wire order. Bit 31 is the one being sent.
    shift: DFF<Bits<32>>,
    shift_valid: DFF<Bit>,
    bit_count: Counter<5>,
    led_count: Counter<16>,
    white: Signal<Local, Bits<8>>,
    level: Signal<Local, Bits<8>>,
    word: Signal<Local, Bits<32>>,
    /// The channel of each byte on the wire: red 0, green 1, blue 2, white 3.
    channels: [Constant<Bits<2>>; 4],
    has_white: Constant<Bit>,
}

impl PixelShifter {
    pub fn new(leds: usize, order: Order) -> Self {
        let channels = order.channels();
        assemble! {
            bit_count: Counter::new(8 * channels.len() as u64),
            led_count: Counter::new(leds as u64),
            channels: std::array::from_fn(|place| constant(channels.get(place).copied().unwrap_or(3))),
            has_white: Constant::new(order.has_white()),
            .. clock, reset, pixels, slices, next_pixel, next_valid, shift, shift_valid, white, level, word
        }
    }
}

impl Logic for PixelShifter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, next_pixel, next_valid, shift, shift_valid);
        clock!(self, clock, bit_count, led_count);
        self.pixels.ready.next = !self.next_valid.q.val() & !self.reset.val();
        self.slices.valid.next = self.shift_valid.q.val();
        self.slices.data.next.bits = bits_of::<LANES>(self.shift.q.val().index() >> 31);
        self.slices.data.next.last = self.bit_count.at_last.val() & self.led_count.at_last.val();
        self.bit_count.step.next = self.shift_valid.q.val() & self.slices.ready.val();
        self.led_count.step.next = self.bit_count.wraps.val();
        self.bit_count.clear.next = self.reset.val();
        self.led_count.clear.next = self.reset.val();

        self.white.next = 0.into();
        if self.has_white.val() {
            self.white.next = self.next_pixel.q.val().red;
            if self.next_pixel.q.val().green < self.white.val() {
                self.white.next = self.next_pixel.q.val().green;
            }
            if self.next_pixel.q.val().blue < self.white.val() {
                self.white.next = self.next_pixel.q.val().blue;
            }
        }
        self.word.next = 0.into();
        for i in 0..4 {
            match self.channels[i].val().index() {
                0 => self.level.next = self.next_pixel.q.val().red - self.white.val(),
                1 => self.level.next = self.next_pixel.q.val().green - self.white.val(),
                2 => self.level.next = self.next_pixel.q.val().blue - self.white.val(),
                _ => self.level.next = self.white.val(),
            }
            self.word.next = bits_of::<32>((self.word.val().index() << 8) | self.level.val().index());
        }

        if self.bit_count.step.val() {
            self.shift.d.next = bits_of::<32>(self.shift.q.val().index() << 1);
        }
        if !self.shift_valid.q.val() | self.bit_count.wraps.val() {
            self.shift.d.next = self.word.val();
            self.shift_valid.d.next = self.next_valid.q.val();
            self.next_valid.d.next = false;
        }
        if self.pixels.valid.val() & self.pixels.ready.val() {
            self.next_pixel.d.next = self.pixels.data.val();
            self.next_valid.d.next = true;
        }
        if self.reset.val() {
            self.next_valid.d.next = false;
            self.shift_valid.d.next = false;
        }
    }
}
