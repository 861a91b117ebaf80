//! From the colour that an effect sets to the words of a frame.

use crate::blocks::assemble;
use crate::blocks::fast::{FastSlice, bits_of};
use crate::blocks::ice40::dsp::Dsp;
use crate::blocks::ram::RamWriter;
use crate::designs::pixel::logic::{FrameAddress, LiveColor, PaintPort, ShowSettings};
use crate::led::power::Power;
use rust_hdl::prelude::*;

/// Holds the colour of the LED that is being computed, writes it out, and adds up what the frame would draw.
///
/// In a hue, one channel has the whole value, one is lower by the chroma, and the third lies between.
/// They are written in that order, so that one DSP has time for both products.
///
/// A second DSP applies the white balance on the way to the frame.
///
/// ```text
/// cycle        0     1     2     3     4     5     6     7     8
/// finishes  /-----\________________________________________________
/// ready     ------\_____________________________/------------------
/// hue DSP   <v × s>     <chroma × along>
/// level                       < most><least><betw.>
/// frame                                   < most><least><betw.><white>
/// completes ___________________________________________________/-----\
/// ```
#[derive(LogicBlock)]
pub struct Painter {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub paint: PaintPort,
    /// Takes the place of `paint`, while `is_live`.
    pub live: Signal<In, LiveColor>,
    pub is_live: Signal<In, Bit>,
    pub settings: Signal<In, ShowSettings>,
    pub frame: RamWriter<FrameAddress, Bits<16>>,
    /// A pulse as the frame's last word is written.
    pub completes: Signal<Out, Bit>,
    /// The frame's sum, as `Power::drive` counts it, in steps of a byte. It is final from the cycle after `completes`.
    pub drive: Signal<Out, Bits<22>>,
    /// A pulse that begins a new sum.
    pub handed_over: Signal<In, Bit>,
    dsp: Dsp,
    balancer: Dsp,
    /// Hue or red, saturation or green, and value or blue.
    parts: [DFF<Bits<16>>; 3],
    is_hsv: DFF<Bit>,
    /// Bit n is high n + 1 cycles after `finishes`.
    phase: DFF<Bits<8>>,
    /// Which sixth of the wheel, and how far along it.
    sixths: DFF<Bits<19>>,
    chroma: DFF<Bits<16>>,
    level: DFF<Bits<16>>,
    /// The channel that `level` is for, in the lowest two bits, and those of the two cycles before.
    channels: DFF<Bits<6>>,
    channel: Signal<Local, Bits<2>>,
    balanced: Signal<Local, Bits<16>>,
    /// The least channel so far; or with dies in series, the greatest.
    extreme: DFF<Bits<16>>,
    led: DFF<Bits<12>>,
    at_last: DFF<Bit>,
    written_led: DFF<Bits<12>>,
    ends_frame: DFF<Bit>,
    total: DFF<Bits<30>>,
    first_clamped: Signal<Local, Bits<16>>,
    second_clamped: Signal<Local, Bits<16>>,
    /// The channels that are most, least and between, from the top.
    roles: Signal<Local, Bits<6>>,
    lowered: Signal<Local, Bits<16>>,
    has_level: Signal<Local, Bit>,
    live_sets: Signal<Local, Bits<3>>,
    addend: Signal<Local, Bits<30>>,
    has_white: Constant<Bit>,
    in_series: Constant<Bit>,
}

impl Painter {
    pub fn new(power: Power) -> Self {
        assemble! {
            has_white: Constant::new(power == Power::Rgbw),
            in_series: Constant::new(power == Power::Series),
            .. clock, reset, paint, live, is_live, settings, frame, completes, drive, handed_over, dsp, balancer, parts,
            is_hsv, phase, sixths, chroma, level, channels, channel, balanced, extreme,
            led, at_last, written_led, ends_frame, total, first_clamped,
            second_clamped, roles, lowered, has_level, live_sets, addend
        }
    }
}

impl Logic for Painter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, is_hsv, phase, sixths, chroma, level, channels, extreme);
        dff_setup!(self, clock, led, at_last, written_led, ends_frame, total);
        clock!(self, clock, dsp, balancer);
        self.paint.ready.next = !self.phase.q.val().get_bits::<5>(0).any();
        for i in 0..3 {
            self.parts[i].clock.next = self.clock.val();
            self.parts[i].d.next = self.parts[i].q.val();
        }
        self.phase.d.next = bits_of::<8>(self.phase.q.val().index() << 1)
            .replace_bit(0, self.paint.finishes.val() | self.live.val().finishes);

        // A hue wraps, and all else is clamped.
        self.first_clamped.next = self.paint.first.val().get_bits::<16>(0);
        if self.paint.part.val().get_bit(0) & self.paint.first.val().get_bits::<16>(16).any() {
            self.first_clamped.next = 0xFFFF.into();
            if self.paint.first.val().get_bit(31) {
                self.first_clamped.next = 0.into();
            }
        }
        self.second_clamped.next = self.paint.second.val().get_bits::<16>(0);
        if self.paint.second.val().get_bit(31) {
            self.second_clamped.next = 0.into();
        } else if self.paint.second.val().get_bits::<16>(16).any() {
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
        if self.paint.sets.val() {
            if self.paint.part.val().get_bit(1) {
                self.parts[2].d.next = self.second_clamped.val();
            } else {
                self.parts[0].d.next = self.first_clamped.val();
                self.parts[1].d.next = self.second_clamped.val();
                self.is_hsv.d.next = !self.paint.part.val().get_bit(0);
            }
        }

        self.sixths.d.next = bits_of::<19>((self.parts[0].q.val().index() << 2) + (self.parts[0].q.val().index() << 1));
        self.dsp.a.next = self.parts[2].q.val();
        self.dsp.b.next = self.parts[1].q.val();
        if self.phase.q.val().get_bit(1) {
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
        } else if self.phase.q.val().get_bit(2) {
            self.lowered.next = self.chroma.q.val();
        } else if self.phase.q.val().get_bit(3) {
            self.lowered.next = self.dsp.product.val().get_bits::<16>(16);
        }
        self.level.d.next = self.parts[2].q.val() - self.lowered.val();
        self.channel.next = self.roles.val().get_bits::<2>(0);
        if self.phase.q.val().get_bit(1) {
            self.channel.next = self.roles.val().get_bits::<2>(4);
            if !self.is_hsv.q.val() {
                self.level.d.next = self.parts[0].q.val();
            }
            self.written_led.d.next = self.led.q.val();
            self.ends_frame.d.next = self.at_last.q.val();
            self.led.d.next = self.led.q.val() + 1;
            if self.at_last.q.val() {
                self.led.d.next = 0.into();
            }
        }
        if self.phase.q.val().get_bit(2) {
            self.channel.next = self.roles.val().get_bits::<2>(2);
            if !self.is_hsv.q.val() {
                self.level.d.next = self.parts[1].q.val();
            }
        }
        self.at_last.d.next = self.led.q.val() == self.settings.val().last_led;
        self.paint.is_last.next = self.at_last.q.val();

        self.channels.d.next = bits_of::<6>((self.channels.q.val().index() << 2) | self.channel.val().index());
        self.balancer.a.next = self.level.q.val();
        match self.channels.q.val().get_bits::<2>(0).index() {
            0 => self.balancer.b.next = bit_cast::<16, 9>(self.settings.val().red_balance),
            1 => self.balancer.b.next = bit_cast::<16, 9>(self.settings.val().green_balance),
            _ => self.balancer.b.next = bit_cast::<16, 9>(self.settings.val().blue_balance),
        }
        self.balanced.next = self.balancer.product.val().get_bits::<16>(8);

        self.has_level.next = self.phase.q.val().get_bits::<3>(4).any();
        self.frame.enable.next = self.has_level.val();
        self.frame.data.next = self.balanced.val();
        self.frame.address.next =
            bits_of::<14>((self.written_led.q.val().index() << 2) | (self.channels.q.val().index() >> 4));
        self.addend.next = 0.into();
        if self.has_level.val() {
            if self.phase.q.val().get_bit(4) | ((self.balanced.val() < self.extreme.q.val()) != self.in_series.val()) {
                self.extreme.d.next = self.balanced.val();
            }
            if !self.in_series.val() {
                self.addend.next = bit_cast::<30, 16>(self.balanced.val());
            }
        } else if self.phase.q.val().get_bit(7) & self.has_white.val() {
            // White stands in for three channels, and costs one.
            self.frame.enable.next = true;
            self.frame.data.next = self.extreme.q.val();
            self.frame.address.next = self.frame.address.val() | 3;
            self.addend.next = bits_of::<30>(self.extreme.q.val().index() << 1);
            self.addend.next = !self.addend.val() + 1;
        } else if self.phase.q.val().get_bit(7) & self.in_series.val() {
            self.addend.next = bit_cast::<30, 16>(self.extreme.q.val());
        }
        self.total.d.next = self.total.q.val() + self.addend.val();
        self.drive.next = self.total.q.val().get_bits::<22>(8);
        self.completes.next = self.phase.q.val().get_bit(7) & self.ends_frame.q.val();

        if self.phase.q.val().get_bit(3) | self.reset.val() {
            for i in 0..3 {
                self.parts[i].d.next = 0.into();
            }
            self.is_hsv.d.next = false;
        }
        if self.handed_over.val() | self.reset.val() {
            self.total.d.next = 0.into();
        }
        if self.reset.val() {
            self.phase.d.next = 0.into();
            self.led.d.next = 0.into();
        }
    }
}
