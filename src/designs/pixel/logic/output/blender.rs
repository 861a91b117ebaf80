//! Joins each channel of a colour with what the frame has already, and applies the white balance.

use crate::blocks::fast::{FastSlice, bits_of};
use crate::blocks::ice40::dsp::Dsp;
use crate::blocks::{assemble, constant};
use crate::designs::pixel::isa::Blend;
use crate::designs::pixel::isa::paint::FULL_WEIGHT;
use crate::designs::pixel::logic::{PaintMode, ShowSettings};
use rust_hdl::prelude::*;

/// With a the colour's level and b the frame's, the blender writes `top × weight + b × rest`:
///
/// | Blend | `top` | `rest` |
/// | --- | --- | --- |
/// | Normal; Stencil | a | 1 - opacity |
/// | Add | min(a + b, 1) | 1 - opacity |
/// | Multiply | ab | 1 - opacity |
/// | Difference | abs(a - b) | 1 - opacity |
/// | Lighten | max(a - b, 0) | 1 |
/// | Screen | a (1 - b) | 1 |
/// | Stencil, if black | 0 | 1 |
///
/// In a composite, `weight` is the opacity. In the last pass it is the white balance, and `rest` is 0.
///
/// One DSP makes all three products, and the frame has one port, so a channel can begin in every third cycle:
///
/// ```text
/// step          0      1        2         3         4      5
/// frame      <read b><read b>                           <write>
/// DSP's input       < a × b ><b × rest><top × weight>
/// ```
///
/// In a mode that does not blend, there is only a × weight in step 1, and the write in step 3. Then a channel can begin
/// in every cycle.
#[derive(LogicBlock)]
pub struct Blender {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub settings: Signal<In, ShowSettings>,
    pub mode: Signal<In, PaintMode>,
    /// A pulse that begins a channel.
    pub starts: Signal<In, Bit>,
    pub channel: Signal<In, Bits<2>>,
    /// The channel's level, in the cycle after `starts`.
    pub level: Signal<In, Bits<16>>,
    pub is_black: Signal<In, Bit>,
    /// To and from the frame RAM's port.
    pub frame_channel: Signal<Out, Bits<2>>,
    pub writes: Signal<Out, Bit>,
    pub result: Signal<Out, Bits<16>>,
    pub below: Signal<In, Bits<16>>,
    dsp: Dsp,
    /// Bit n is high in step n + 1.
    steps: DFF<Bits<5>>,
    /// The channel that is in each of those steps, two bits to a step.
    channels: DFF<Bits<10>>,
    /// `top`, if it needs no product.
    summed: DFF<Bits<16>>,
    keeps_below: DFF<Bit>,
    /// b × rest.
    remains: DFF<Bits<16>>,
    /// b, 1 - b, or 0.
    operand: Signal<Local, Bits<16>>,
    subtracts: Signal<Local, Bit>,
    sum: Signal<Local, Bits<17>>,
    is_clear: Signal<Local, Bit>,
    weight: Signal<Local, Bits<9>>,
    weighed_channel: Signal<Local, Bits<2>>,
    whole: Constant<Bits<9>>,
    normal: Constant<Bits<3>>,
    add: Constant<Bits<3>>,
    multiply: Constant<Bits<3>>,
    lighten: Constant<Bits<3>>,
    screen: Constant<Bits<3>>,
    difference: Constant<Bits<3>>,
    stencil: Constant<Bits<3>>,
}

impl Default for Blender {
    fn default() -> Self {
        let number = |blend: Blend| constant(blend as u8);
        assemble! {
            whole: constant(FULL_WEIGHT),
            normal: number(Blend::Normal),
            add: number(Blend::Add),
            multiply: number(Blend::Multiply),
            lighten: number(Blend::Lighten),
            screen: number(Blend::Screen),
            difference: number(Blend::Difference),
            stencil: number(Blend::Stencil),
            .. clock, reset, settings, mode, starts, channel, level, is_black, frame_channel, writes, result, below, dsp,
            steps, channels, summed, keeps_below, remains, operand, subtracts, sum, is_clear, weight, weighed_channel
        }
    }
}

impl Logic for Blender {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, steps, channels, summed, keeps_below, remains);
        clock!(self, clock, dsp);
        self.steps.d.next = bits_of::<5>(self.steps.q.val().index() << 1).replace_bit(0, self.starts.val());
        self.channels.d.next = bits_of::<10>((self.channels.q.val().index() << 2) | self.channel.val().index());
        if self.reset.val() {
            self.steps.d.next = 0.into();
        }

        // Step 1: the adder's part.
        self.subtracts.next = (self.mode.val().blend == self.lighten.val())
            | (self.mode.val().blend == self.screen.val())
            | (self.mode.val().blend == self.difference.val());
        self.operand.next = self.below.val();
        if self.subtracts.val() {
            self.operand.next = !self.below.val();
        } else if (self.mode.val().blend == self.normal.val()) | (self.mode.val().blend == self.stencil.val()) {
            self.operand.next = 0.into();
        }
        self.sum.next = bit_cast::<17, 16>(self.level.val())
            + bit_cast::<17, 16>(self.operand.val())
            + bit_cast::<17, 1>(self.subtracts.val().into());
        self.is_clear.next = (self.mode.val().blend == self.stencil.val()) & self.is_black.val();
        if self.steps.q.val().get_bit(0) {
            self.summed.d.next = self.sum.val().get_bits::<16>(0);
            if self.sum.val().get_bit(16) {
                if self.mode.val().blend == self.add.val() {
                    self.summed.d.next = 0xFFFF.into();
                }
            } else if self.mode.val().blend == self.difference.val() {
                self.summed.d.next = !self.sum.val().get_bits::<16>(0);
            } else if (self.mode.val().blend == self.lighten.val()) | self.is_clear.val() {
                self.summed.d.next = 0.into();
            }
            self.keeps_below.d.next = self.is_clear.val()
                | (self.mode.val().blend == self.lighten.val())
                | (self.mode.val().blend == self.screen.val());
        }

        // Steps 1 to 3: the products.
        self.weighed_channel.next = self.channels.q.val().get_bits::<2>(0);
        if self.mode.val().blends {
            self.weighed_channel.next = self.channels.q.val().get_bits::<2>(4);
        }
        match self.weighed_channel.val().index() {
            0 => self.weight.next = self.settings.val().red_balance,
            1 => self.weight.next = self.settings.val().green_balance,
            _ => self.weight.next = self.settings.val().blue_balance,
        }
        if self.mode.val().is_composite {
            self.weight.next = self.mode.val().opacity;
            if self.mode.val().blends & !self.steps.q.val().get_bit(2) {
                self.weight.next = self.whole.val() - self.mode.val().opacity;
                if self.keeps_below.q.val() {
                    self.weight.next = self.whole.val();
                }
            }
        }
        self.dsp.a.next = self.level.val();
        self.dsp.b.next = bit_cast::<16, 9>(self.weight.val());
        if self.mode.val().blends {
            if self.steps.q.val().get_bit(0) {
                self.dsp.b.next = self.operand.val();
            } else if self.steps.q.val().get_bit(1) {
                self.dsp.a.next = self.below.val();
            } else if (self.mode.val().blend == self.multiply.val()) | (self.mode.val().blend == self.screen.val()) {
                self.dsp.a.next = self.dsp.product.val().get_bits::<16>(16);
            } else {
                self.dsp.a.next = self.summed.q.val();
            }
        }

        // Steps 4 and 5: their sum.
        self.remains.d.next = 0.into();
        if self.mode.val().blends & self.mode.val().is_composite {
            self.remains.d.next = self.dsp.product.val().get_bits::<16>(8);
        }
        self.result.next = self.dsp.product.val().get_bits::<16>(8) + self.remains.q.val();
        self.writes.next = self.steps.q.val().get_bit(2);
        self.frame_channel.next = self.channels.q.val().get_bits::<2>(4);
        if self.mode.val().blends {
            self.writes.next = self.steps.q.val().get_bit(4);
            self.frame_channel.next = self.channel.val();
            if self.steps.q.val().get_bit(0) {
                self.frame_channel.next = self.channels.q.val().get_bits::<2>(0);
            } else if self.steps.q.val().get_bit(4) {
                self.frame_channel.next = self.channels.q.val().get_bits::<2>(8);
            }
        }
    }
}
