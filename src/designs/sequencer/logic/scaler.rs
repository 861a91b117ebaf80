//! Scales a colour by a brightness.

use crate::blocks::fast::{FastSlice, bits_of};
use crate::blocks::{assemble, constant};
use rust_hdl::prelude::*;

// Values of `bit_index`.
const BLUE_LAST_BIT: u8 = 0b10_11;
const WHITE_FIRST_BIT: u8 = 0b11_00;

/// Turns a brightness and a 12-bit colour into an LED's bytes, `(B * channel) >> 4` each, one bit
/// of the colour a cycle through a single adder. With `rgbw`, the part that the three channels
/// share goes to a fourth.
///
/// The inputs are read while `run` is low, and must have been steady for two cycles when it
/// rises. For as long as it stays high the same LED's worth of bytes comes out, again and again.
#[derive(LogicBlock)]
pub struct Scaler {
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
    pub run: Signal<In, Bit>,
    /// Red 0, green 1, blue 2, white 3.
    pub channel: Signal<Out, Bits<2>>,
    pub data: Signal<Out, Bits<8>>,
    /// A pulse for each byte.
    pub write: Signal<Out, Bit>,
    /// This write is the LED's last.
    pub done: Signal<Out, Bit>,
    brightness_reg: DFF<Bits<8>>,
    multiplicand: DFF<Bits<8>>,
    color_bits: DFF<Bits<12>>,
    /// The channel in bits 3:2 and its bit in 1:0.
    bit_index: DFF<Bits<4>>,
    product: DFF<Bits<8>>,
    white_level: DFF<Bits<4>>,
    white: DFF<Bits<8>>,
    boosted: Signal<Local, Bits<9>>,
    scaled: Signal<Local, Bits<8>>,
    min_channel: Signal<Local, Bits<4>>,
    in_white: Signal<Local, Bit>,
    multiplier_bit: Signal<Local, Bit>,
    sum: Signal<Local, Bits<9>>,
    rgbw: Constant<Bit>,
    first_bit: Constant<Bits<4>>,
    last_bit: Constant<Bits<4>>,
    cap: Constant<Bits<8>>,
    capped: Constant<Bit>,
}

impl Scaler {
    pub fn new(rgbw: bool, brightness_cap: u8) -> Self {
        assemble! {
            rgbw: Constant::new(rgbw),
            // White goes first, as the other channels have it taken off.
            first_bit: constant(if rgbw { WHITE_FIRST_BIT } else { 0 }),
            last_bit: constant(BLUE_LAST_BIT),
            cap: constant(brightness_cap),
            capped: Constant::new(brightness_cap < u8::MAX),
            .. clock, color, brightness, boost, black, level, run, channel, data, write, done, brightness_reg,
            multiplicand, color_bits, bit_index, product, white_level, white, boosted, scaled, min_channel, in_white,
            multiplier_bit, sum
        }
    }
}

impl Logic for Scaler {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, brightness_reg, multiplicand, color_bits, bit_index, product, white_level, white);
        self.brightness_reg.d.next = self.brightness.val();
        self.boosted.next = 0.into();
        if self.boost.val() {
            self.boosted.next = bits_of::<9>(self.brightness_reg.q.val().index() >> 1);
        }
        self.boosted.next = self.boosted.val() + bit_cast::<9, 8>(self.brightness_reg.q.val());
        if self.boosted.val().get_bit(8) {
            self.boosted.next = 255.into();
        }
        self.scaled.next = self.boosted.val().get_bits::<8>(0);
        match self.level.val().index() {
            1 => self.scaled.next = bits_of::<8>(self.scaled.val().index() >> 1),
            2 => self.scaled.next = bits_of::<8>(self.scaled.val().index() >> 2),
            3 => {
                self.scaled.next = bits_of::<8>(self.scaled.val().index() << 1);
                if self.boosted.val().get_bit(7) {
                    self.scaled.next = 255.into();
                }
            }
            _ => {}
        }
        self.min_channel.next = self.color_bits.q.val().get_bits::<4>(0);
        if self.color_bits.q.val().get_bits::<4>(4) < self.min_channel.val() {
            self.min_channel.next = self.color_bits.q.val().get_bits::<4>(4);
        }
        if self.color_bits.q.val().get_bits::<4>(8) < self.min_channel.val() {
            self.min_channel.next = self.color_bits.q.val().get_bits::<4>(8);
        }

        self.channel.next = self.bit_index.q.val().get_bits::<2>(2);
        self.write.next = self.run.val() & self.bit_index.q.val().get_bits::<2>(0).all();
        self.done.next = self.bit_index.q.val() == self.last_bit.val();
        self.in_white.next = self.rgbw.val() & self.channel.val().all();
        self.multiplier_bit.next = self.color_bits.q.val().get_bit(0);
        if self.in_white.val() {
            self.multiplier_bit.next =
                self.white_level.q.val().get_bit(self.bit_index.q.val().get_bits::<2>(0).index());
        }
        self.sum.next = 0.into();
        if self.multiplier_bit.val() {
            self.sum.next = bit_cast::<9, 8>(self.multiplicand.q.val());
            if self.capped.val() & (self.multiplicand.q.val() > self.cap.val()) {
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

        self.bit_index.d.next = self.bit_index.q.val() + 1;
        if !self.run.val() {
            self.multiplicand.d.next = self.scaled.val();
            self.color_bits.d.next = self.color.val();
            self.white_level.d.next = self.min_channel.val();
            if self.black.val() {
                self.multiplicand.d.next = 0.into();
            }
        } else if !self.in_white.val() {
            self.color_bits.d.next =
                bits_of::<12>((self.color_bits.q.val().index() >> 1) | (self.color_bits.q.val().index() << 11));
        }
        if !self.run.val() | self.write.val() {
            self.product.d.next = 0.into();
        }
        if !self.run.val() | self.done.val() {
            self.bit_index.d.next = self.first_bit.val();
        }
    }
}
