//! The colour that an effect sets, a channel at a time.

use crate::blocks::fast::{FastSlice, bits_of};
use crate::blocks::ice40::dsp::Dsp;
use crate::blocks::{assemble, constant};
use crate::designs::pixel::isa::STENCIL_DARK_BITS;
use crate::designs::pixel::logic::LiveColor;
use rust_hdl::prelude::*;

/// Holds the colour of the LED that is being computed, and turns a hue into red, green and blue.
///
/// In a hue, one channel has the whole value, one is lower by the chroma, and the third lies between. They are given in
/// that order, so that one DSP has time for both products. This is its quickest pace:
///
/// ```text
/// cycle        0     1     2     3     4     5
/// DSP's input <v × s>     <chroma × along>
/// steps                   < most><least><betw.>
/// level                         < most><least><betw.>
/// ```
#[derive(LogicBlock)]
pub struct ColorRegister {
    pub clock: Signal<In, Clock>,
    /// Makes it black.
    pub clear: Signal<In, Bit>,
    // These are the processor's, as in `PaintUser`.
    pub sets: Signal<In, Bit>,
    pub part: Signal<In, Bits<2>>,
    pub first: Signal<In, Bits<32>>,
    pub second: Signal<In, Bits<32>>,
    /// Takes their place, while `is_live`.
    pub live: Signal<In, LiveColor>,
    pub is_live: Signal<In, Bit>,
    /// Pulses that ask for each channel.
    pub takes_most: Signal<In, Bit>,
    pub takes_least: Signal<In, Bit>,
    pub takes_between: Signal<In, Bit>,
    /// A pulse two cycles before the last of those.
    pub prepares_between: Signal<In, Bit>,
    /// With each of the three: which channel that is.
    pub channel: Signal<Out, Bits<2>>,
    /// In the next cycle: its light.
    pub level: Signal<Out, Bits<16>>,
    /// As a stencil judges that, a cycle late.
    pub is_black: Signal<Out, Bit>,
    dsp: Dsp,
    /// Hue or red, saturation or green, and value or blue.
    parts: [DFF<Bits<16>>; 3],
    is_hsv: DFF<Bit>,
    /// Which sixth of the wheel, and how far along it.
    sixths: DFF<Bits<19>>,
    chroma: DFF<Bits<16>>,
    level_reg: DFF<Bits<16>>,
    was_black: DFF<Bit>,
    first_clamped: Signal<Local, Bits<16>>,
    second_clamped: Signal<Local, Bits<16>>,
    /// The channels that are most, least and between, from the top.
    roles: Signal<Local, Bits<6>>,
    lowered: Signal<Local, Bits<16>>,
    live_sets: Signal<Local, Bits<3>>,
    visible_bits: Constant<Bits<16>>,
}

impl Default for ColorRegister {
    fn default() -> Self {
        assemble! {
            visible_bits: constant(u16::MAX << STENCIL_DARK_BITS),
            .. clock, clear, sets, part, first, second, live, is_live, takes_most, takes_least, takes_between,
            prepares_between, channel, level, is_black, dsp, parts, is_hsv, sixths, chroma, level_reg, was_black,
            first_clamped, second_clamped, roles, lowered, live_sets
        }
    }
}

impl Logic for ColorRegister {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, is_hsv, sixths, chroma, level_reg, was_black);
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
        self.first_clamped.next = self.first.val().get_bits::<16>(0);
        if self.part.val().get_bit(0) & self.first.val().get_bits::<16>(16).any() {
            self.first_clamped.next = 0xFFFF.into();
            if self.first.val().get_bit(31) {
                self.first_clamped.next = 0.into();
            }
        }
        self.second_clamped.next = self.second.val().get_bits::<16>(0);
        if self.second.val().get_bit(31) {
            self.second_clamped.next = 0.into();
        } else if self.second.val().get_bits::<16>(16).any() {
            self.second_clamped.next = 0xFFFF.into();
        }
        if self.is_live.val() {
            self.first_clamped.next =
                bits_of::<16>((self.live.val().value.index() << 8) | self.live.val().value.index());
            self.second_clamped.next = self.first_clamped.val();
        }
        self.live_sets.next = self.live.val().sets;
        if self.live_sets.val().get_bit(0) {
            self.parts[0].d.next = self.first_clamped.val();
        }
        for i in 1..3 {
            if self.live_sets.val().get_bit(i) {
                self.parts[i].d.next = self.second_clamped.val();
            }
        }
        if self.sets.val() {
            if self.part.val().get_bit(1) {
                self.parts[2].d.next = self.second_clamped.val();
            } else {
                self.parts[0].d.next = self.first_clamped.val();
                self.parts[1].d.next = self.second_clamped.val();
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
        self.chroma.d.next = self.dsp.product.val().get_bits::<16>(16);
        match self.sixths.q.val().get_bits::<3>(16).index() {
            0 => self.roles.next = 0b00_10_01.into(),
            1 => self.roles.next = 0b01_10_00.into(),
            2 => self.roles.next = 0b01_00_10.into(),
            3 => self.roles.next = 0b10_00_01.into(),
            4 => self.roles.next = 0b10_01_00.into(),
            _ => self.roles.next = 0b00_01_10.into(),
        }
        self.lowered.next = 0.into();
        if !self.is_hsv.q.val() {
            self.roles.next = 0b00_01_10.into();
        } else if self.takes_least.val() {
            self.lowered.next = self.chroma.q.val();
        } else if self.takes_between.val() {
            self.lowered.next = self.dsp.product.val().get_bits::<16>(16);
        }
        self.level_reg.d.next = self.parts[2].q.val() - self.lowered.val();
        self.channel.next = self.roles.val().get_bits::<2>(0);
        if self.takes_most.val() {
            self.channel.next = self.roles.val().get_bits::<2>(4);
            if !self.is_hsv.q.val() {
                self.level_reg.d.next = self.parts[0].q.val();
            }
        }
        if self.takes_least.val() {
            self.channel.next = self.roles.val().get_bits::<2>(2);
            if !self.is_hsv.q.val() {
                self.level_reg.d.next = self.parts[1].q.val();
            }
        }

        if self.clear.val() {
            for i in 0..3 {
                self.parts[i].d.next = 0.into();
            }
            self.is_hsv.d.next = false;
        }
    }
}
