//! The arithmetic of a write.

use crate::blocks::fast::{FastSlice, bits_of};
use crate::blocks::{assemble, constant};
use rust_hdl::prelude::*;

/// Turns a brightness and a 12-bit colour into an LED's bytes, `(B * channel) >> 4` each, one bit
/// of the colour a cycle through a single adder. With `rgbw`, the part that the three channels
/// share goes to a fourth.
///
/// The inputs are read while `paint` is low, and must have been steady for two cycles when it
/// rises. For as long as it stays high the same LED's worth of bytes comes out, again and again.
#[derive(LogicBlock)]
pub struct Painter {
    pub clock: Signal<In, Clock>,
    pub color: Signal<In, Bits<12>>,
    pub brightness: Signal<In, Bits<8>>,
    /// Adds half to the brightness.
    pub boost: Signal<In, Bit>,
    /// Forces the brightness to 0.
    pub black: Signal<In, Bit>,
    /// The brightness button's level: as written, half, quarter, double.
    pub level: Signal<In, Bits<2>>,
    /// High for as long as bytes are wanted.
    pub paint: Signal<In, Bit>,
    /// Red 0, green 1, blue 2, white 3.
    pub channel: Signal<Out, Bits<2>>,
    pub data: Signal<Out, Bits<8>>,
    /// A pulse for each byte.
    pub write: Signal<Out, Bit>,
    /// This write is the LED's last.
    pub done: Signal<Out, Bit>,
    given: DFF<Bits<8>>,
    factor: DFF<Bits<8>>,
    color_bits: DFF<Bits<12>>,
    /// The channel in bits 3:2 and its bit in 1:0.
    phase: DFF<Bits<4>>,
    product: DFF<Bits<8>>,
    common: DFF<Bits<4>>,
    white: DFF<Bits<8>>,
    boosted: Signal<Local, Bits<9>>,
    levelled: Signal<Local, Bits<8>>,
    least: Signal<Local, Bits<4>>,
    in_white: Signal<Local, Bit>,
    adds: Signal<Local, Bit>,
    sum: Signal<Local, Bits<9>>,
    rgbw: Constant<Bit>,
    first_phase: Constant<Bits<4>>,
    cap: Constant<Bits<8>>,
    capped: Constant<Bit>,
}

impl Painter {
    pub fn new(rgbw: bool, brightness_cap: u8) -> Self {
        assemble! {
            rgbw: Constant::new(rgbw),
            // White goes first, as the other channels have it taken off.
            first_phase: constant(if rgbw { 0b11_00 } else { 0 }),
            cap: constant(brightness_cap),
            capped: Constant::new(brightness_cap < u8::MAX),
            .. clock, color, brightness, boost, black, level, paint, channel, data, write, done,
            given, factor, color_bits, phase, product, common, white, boosted, levelled, least, in_white, adds, sum
        }
    }
}

impl Logic for Painter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, given, factor, color_bits, phase, product, common, white);
        self.given.d.next = self.brightness.val();
        self.boosted.next = 0.into();
        if self.boost.val() {
            self.boosted.next = bits_of::<9>(self.given.q.val().index() >> 1);
        }
        self.boosted.next = self.boosted.val() + bit_cast::<9, 8>(self.given.q.val());
        if self.boosted.val().get_bit(8) {
            self.boosted.next = 255.into();
        }
        self.levelled.next = self.boosted.val().get_bits::<8>(0);
        match self.level.val().index() {
            1 => self.levelled.next = bits_of::<8>(self.levelled.val().index() >> 1),
            2 => self.levelled.next = bits_of::<8>(self.levelled.val().index() >> 2),
            3 => {
                self.levelled.next = bits_of::<8>(self.levelled.val().index() << 1);
                if self.boosted.val().get_bit(7) {
                    self.levelled.next = 255.into();
                }
            }
            _ => {}
        }
        self.least.next = self.color_bits.q.val().get_bits::<4>(0);
        if self.color_bits.q.val().get_bits::<4>(4) < self.least.val() {
            self.least.next = self.color_bits.q.val().get_bits::<4>(4);
        }
        if self.color_bits.q.val().get_bits::<4>(8) < self.least.val() {
            self.least.next = self.color_bits.q.val().get_bits::<4>(8);
        }

        self.channel.next = self.phase.q.val().get_bits::<2>(2);
        self.write.next = self.paint.val() & self.phase.q.val().get_bits::<2>(0).all();
        // Blue's last bit.
        self.done.next = self.phase.q.val() == 0b10_11;
        self.in_white.next = self.rgbw.val() & self.channel.val().all();
        self.adds.next = self.color_bits.q.val().get_bit(0);
        if self.in_white.val() {
            self.adds.next = self.common.q.val().get_bit(self.phase.q.val().get_bits::<2>(0).index());
        }
        self.sum.next = 0.into();
        if self.adds.val() {
            self.sum.next = bit_cast::<9, 8>(self.factor.q.val());
            if self.capped.val() & (self.factor.q.val() > self.cap.val()) {
                self.sum.next = bit_cast::<9, 8>(self.cap.val());
            }
        }
        self.sum.next = self.sum.val() + bit_cast::<9, 8>(self.product.q.val());
        self.product.d.next = self.sum.val().get_bits::<8>(1);
        self.data.next = self.sum.val().get_bits::<8>(1);
        if self.in_white.val() {
            self.white.d.next = self.sum.val().get_bits::<8>(1);
        } else if self.rgbw.val() {
            self.data.next = self.data.val() - self.white.q.val();
        }

        self.phase.d.next = self.phase.q.val() + 1;
        if !self.paint.val() {
            self.factor.d.next = self.levelled.val();
            self.color_bits.d.next = self.color.val();
            self.common.d.next = self.least.val();
            if self.black.val() {
                self.factor.d.next = 0.into();
            }
        } else if !self.in_white.val() {
            self.color_bits.d.next =
                bits_of::<12>((self.color_bits.q.val().index() >> 1) | (self.color_bits.q.val().index() << 11));
        }
        if !self.paint.val() | self.write.val() {
            self.product.d.next = 0.into();
        }
        if !self.paint.val() | self.done.val() {
            self.phase.d.next = self.first_phase.val();
        }
    }
}
