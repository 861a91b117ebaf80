//! The colour that an effect sets, a channel at a time.

use crate::blocks::fast::{FastSlice, bits_of};
use crate::blocks::ice40::dsp::Dsp;
use crate::blocks::{assemble, constant};
use crate::designs::pixel::isa::STENCIL_DARK_BITS;
use crate::designs::pixel::logic::LiveColor;
use rust_hdl::prelude::*;

/// Clamps a number to the range 0 to 1, or gives a live byte in its place.
#[derive(LogicBlock, Default)]
struct Clamp {
    pub number: Signal<In, Bits<32>>,
    /// Takes just the number's fraction, as a hue needs, and does not clamp.
    pub wraps: Signal<In, Bit>,
    pub live_byte: Signal<In, Bits<8>>,
    pub is_live: Signal<In, Bit>,
    pub fraction: Signal<Out, Bits<16>>,
    is_outside: Signal<Local, Bit>,
    /// Chooses 1 and not 0, or the live byte and not the number. With two selects, a bit takes one look-up table.
    takes_second: Signal<Local, Bit>,
}

impl Logic for Clamp {
    #[hdl_gen]
    fn update(&mut self) {
        self.is_outside.next = self.number.val().get_bits::<16>(16).any() & !self.wraps.val() & !self.is_live.val();
        self.takes_second.next = self.is_live.val() | (self.is_outside.val() & !self.number.val().get_bit(31));
        if self.is_outside.val() {
            self.fraction.next = 0.into();
            if self.takes_second.val() {
                self.fraction.next = 0xFFFF.into();
            }
        } else if self.takes_second.val() {
            self.fraction.next = bits_of::<16>((self.live_byte.val().index() << 8) | self.live_byte.val().index());
        } else {
            self.fraction.next = self.number.val().get_bits::<16>(0);
        }
    }
}

/// Holds the colour of the LED that is being computed, and turns a hue into red, green and blue.
///
/// In a hue, one channel has the whole value, one is lower by the chroma, and the third lies between. They are given in
/// that order, so that one DSP has time for both products. This is its quickest pace:
///
/// ```text
/// cycle        0     1     2     3     4     5
/// DSP's input <  v × s   ><chroma × along>
/// steps                   < most><least><betw.>
/// level                         < most><least><betw.>
/// ```
#[derive(LogicBlock)]
pub struct ColorRegister {
    pub clock: Signal<In, Clock>,
    /// Sets the colour to black.
    pub clear: Signal<In, Bit>,
    // From the processor, as in `PaintUser`.
    pub sets: Signal<In, Bit>,
    pub part: Signal<In, Bits<2>>,
    pub first: Signal<In, Bits<32>>,
    pub second: Signal<In, Bits<32>>,
    /// Replaces the processor's inputs, while `is_live`.
    pub live: Signal<In, LiveColor>,
    pub is_live: Signal<In, Bit>,
    /// Pulses that ask for each channel.
    pub takes_most: Signal<In, Bit>,
    pub takes_least: Signal<In, Bit>,
    pub takes_between: Signal<In, Bit>,
    /// A pulse two cycles before `takes_between`.
    pub prepares_between: Signal<In, Bit>,
    /// With each `takes_` pulse: which of red, green and blue it selects.
    pub channel: Signal<Out, Bits<2>>,
    /// That channel's level, in the next cycle.
    pub level: Signal<Out, Bits<16>>,
    /// The colour counts as black for a stencil. This lags the colour by a cycle.
    pub is_black: Signal<Out, Bit>,
    dsp: Dsp,
    /// Hue or red, saturation or green, and value or blue.
    parts: [DFF<Bits<16>>; 3],
    is_hsv: DFF<Bit>,
    /// Which sixth of the wheel, and how far along it.
    sixths: DFF<Bits<19>>,
    level_reg: DFF<Bits<16>>,
    was_black: DFF<Bit>,
    first_clamp: Clamp,
    second_clamp: Clamp,
    /// The channels that are most, least and between, from the top.
    roles: Signal<Local, Bits<6>>,
    /// The level is `base + addend`.
    base: Signal<Local, Bits<16>>,
    addend: Signal<Local, Bits<16>>,
    subtracts: Signal<Local, Bit>,
    live_sets: Signal<Local, Bits<3>>,
    visible_bits: Constant<Bits<16>>,
}

impl Default for ColorRegister {
    fn default() -> Self {
        assemble! {
            visible_bits: constant(u16::MAX << STENCIL_DARK_BITS),
            .. clock, clear, sets, part, first, second, live, is_live, takes_most, takes_least, takes_between,
            prepares_between, channel, level, is_black, dsp, parts, is_hsv, sixths, level_reg, was_black,
            first_clamp, second_clamp, roles, base, addend, subtracts, live_sets
        }
    }
}

impl Logic for ColorRegister {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, is_hsv, sixths, level_reg, was_black);
        clock!(self, clock, dsp);
        for i in 0..3 {
            self.parts[i].clock.next = self.clock.val();
            self.parts[i].d.next = self.parts[i].q.val();
        }
        self.level.next = self.level_reg.q.val();
        self.is_black.next = self.was_black.q.val();
        self.was_black.d.next = !(self.parts[2].q.val() & self.visible_bits.val()).any()
            & (self.is_hsv.q.val()
                | !((self.parts[0].q.val() | self.parts[1].q.val()) & self.visible_bits.val()).any());

        // A hue wraps, and all else is clamped.
        self.first_clamp.number.next = self.first.val();
        self.first_clamp.wraps.next = !self.part.val().get_bit(0);
        self.first_clamp.live_byte.next = self.live.val().value;
        self.first_clamp.is_live.next = self.is_live.val();
        self.second_clamp.number.next = self.second.val();
        self.second_clamp.wraps.next = false;
        self.second_clamp.live_byte.next = self.live.val().value;
        self.second_clamp.is_live.next = self.is_live.val();
        self.live_sets.next = self.live.val().sets;
        if self.live_sets.val().get_bit(0) {
            self.parts[0].d.next = self.first_clamp.fraction.val();
        }
        for i in 1..3 {
            if self.live_sets.val().get_bit(i) {
                self.parts[i].d.next = self.second_clamp.fraction.val();
            }
        }
        if self.sets.val() {
            if self.part.val().get_bit(1) {
                self.parts[2].d.next = self.second_clamp.fraction.val();
            } else {
                self.parts[0].d.next = self.first_clamp.fraction.val();
                self.parts[1].d.next = self.second_clamp.fraction.val();
                self.is_hsv.d.next = !self.part.val().get_bit(0);
            }
        }

        self.sixths.d.next = bits_of::<19>((self.parts[0].q.val().index() << 2) + (self.parts[0].q.val().index() << 1));
        self.dsp.a.next = self.parts[2].q.val();
        self.dsp.b.next = self.parts[1].q.val();
        if self.prepares_between.val() {
            self.dsp.a.next = self.dsp.product.val().get_bits::<16>(16);
            // The channel between falls in the odd sixths, and rises in the even ones.
            self.dsp.b.next = self.sixths.q.val().get_bits::<16>(0);
            if !self.sixths.q.val().get_bit(16) {
                self.dsp.b.next = !self.sixths.q.val().get_bits::<16>(0);
            }
        }
        match self.sixths.q.val().get_bits::<3>(16).index() {
            0 => self.roles.next = 0b00_10_01.into(),
            1 => self.roles.next = 0b01_10_00.into(),
            2 => self.roles.next = 0b01_00_10.into(),
            3 => self.roles.next = 0b10_00_01.into(),
            4 => self.roles.next = 0b10_01_00.into(),
            _ => self.roles.next = 0b00_01_10.into(),
        }
        if !self.is_hsv.q.val() {
            self.roles.next = 0b00_01_10.into();
        }
        self.channel.next = self.roles.val().get_bits::<2>(0);
        if self.takes_most.val() {
            self.channel.next = self.roles.val().get_bits::<2>(4);
        }
        if self.takes_least.val() {
            self.channel.next = self.roles.val().get_bits::<2>(2);
        }

        // For HSV, the level is the value less the DSP's product. For RGB it is one of the three parts.
        self.base.next = self.parts[2].q.val();
        self.addend.next = 0.into();
        self.subtracts.next = self.is_hsv.q.val() & !self.takes_most.val();
        if self.subtracts.val() {
            self.addend.next = !self.dsp.product.val().get_bits::<16>(16);
        } else if self.takes_least.val() {
            self.base.next = 0.into();
            self.addend.next = self.parts[1].q.val();
        } else if self.takes_most.val() & !self.is_hsv.q.val() {
            self.base.next = self.parts[0].q.val();
        }
        self.level_reg.d.next = self.base.val() + self.addend.val() + bit_cast::<16, 1>(self.subtracts.val().into());

        if self.clear.val() {
            for i in 0..3 {
                self.parts[i].d.next = 0.into();
            }
            self.is_hsv.d.next = false;
        }
    }
}
