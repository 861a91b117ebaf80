//! Brightness, fades and the current limit.

use crate::blocks::counter::Counter;
use crate::blocks::fast::{FastSlice, bits_of};
use crate::blocks::{assemble, constant};
use crate::designs::pixel::isa::FADE_BITS;
use crate::designs::pixel::layout::pace::LIMITER_CYCLES;
use crate::designs::pixel::logic::ShowSettings;
use rust_hdl::prelude::*;

/// Works out what a refresh scales its frame by, before the first LED is sent:
///
/// ```text
/// scale = min(brightness, gain) × fade × the button's step        gain = min(ceiling, budget / drive)
/// ```
///
/// The show's code chooses the fade and the ceiling, which is how the gain recovers slowly. Both can only dim, so no
/// code can take a refresh over the budget.
///
/// The limiter makes two passes, each of a load, the 17 bits of a quotient, and a decision. The first finds the gain.
/// The second multiplies, a bit at a time, while it finds whether there is room to round every byte up.
#[derive(LogicBlock)]
pub struct Limiter {
    pub clock: Signal<In, Clock>,
    pub settings: Signal<In, ShowSettings>,
    /// From the dimmer; both are sampled at `start`.
    pub halvings: Signal<In, Bits<2>>,
    pub is_off: Signal<In, Bit>,
    /// A pulse as code changes those two. They then wait for its next frame, whose fade goes with them.
    pub defers_dimmer: Signal<In, Bit>,
    /// Replaces the show's brightness, unless it is 0.
    pub live_brightness: Signal<In, Bits<8>>,
    /// A pulse that latches `drive`, `fade` and `ceiling`, for a new frame.
    pub swap: Signal<In, Bit>,
    /// What the frame would draw, in steps of a byte, rounded down.
    pub drive: Signal<In, Bits<22>>,
    /// With [`FADE_BITS`] bits below the point. Anything over 1 counts as 1.
    pub fade: Signal<In, Bits<13>>,
    pub ceiling: Signal<In, Bits<16>>,
    pub start: Signal<In, Bit>,
    /// A pulse as `gain`, `scale` and `has_room` become valid.
    pub done: Signal<Out, Bit>,
    pub gain: Signal<Out, Bits<16>>,
    pub scale: Signal<Out, Bits<16>>,
    /// Bytes may be rounded up.
    pub has_room: Signal<Out, Bit>,
    /// `is_off`, as this refresh has it.
    pub shown_off: Signal<Out, Bit>,
    step: Counter<5>,
    is_deferred: DFF<Bit>,
    is_working: DFF<Bit>,
    is_second_pass: DFF<Bit>,
    is_finished: DFF<Bit>,
    shown_halvings: DFF<Bits<2>>,
    is_dark: DFF<Bit>,
    shown_fade: DFF<Bits<16>>,
    /// The drive, inverted: adding this subtracts the drive plus one, which rounds the drive up.
    inverse_drive: DFF<Bits<22>>,
    shown_gain: DFF<Bits<16>>,
    remainder: DFF<Bits<23>>,
    quotient: DFF<Bits<17>>,
    product: DFF<Bits<16>>,
    leaves_room: DFF<Bit>,
    difference: Signal<Local, Bits<24>>,
    quotient_bit: Signal<Local, Bit>,
    brightness: DFF<Bits<8>>,
    /// The lesser of the brightness and the gain.
    unfaded: Signal<Local, Bits<16>>,
    sum: Signal<Local, Bits<17>>,
    /// What the quotient is compared with: the gain in the first pass, and the scale in the second.
    wanted: Signal<Local, Bits<16>>,
    fits: Signal<Local, Bit>,
    fade_bits: Constant<Bits<5>>,
}

impl Default for Limiter {
    fn default() -> Self {
        assemble! {
            step: Counter::new(LIMITER_CYCLES / 2),
            fade_bits: constant(FADE_BITS),
            .. clock, settings, halvings, is_off, live_brightness, swap, drive, fade, ceiling, start, done, gain, scale,
            has_room, is_working, is_second_pass, is_finished, shown_halvings, is_dark, shown_fade, inverse_drive,
            shown_gain, remainder, quotient, product, leaves_room, difference, quotient_bit, brightness, unfaded, sum, wanted,
            fits, defers_dimmer, shown_off, is_deferred
        }
    }
}

impl Logic for Limiter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, is_working, is_second_pass, is_finished, shown_halvings, is_dark, shown_fade);
        dff_setup!(self, clock, inverse_drive, shown_gain, remainder, quotient, product, leaves_room, brightness);
        dff_setup!(self, clock, is_deferred);
        clock!(self, clock, step);
        self.shown_off.next = self.is_dark.q.val();
        self.step.step.next = self.is_working.q.val();
        self.step.clear.next = false;
        self.done.next = self.is_finished.q.val();
        self.gain.next = self.shown_gain.q.val();
        self.scale.next = self.product.q.val();
        self.has_room.next = self.leaves_room.q.val();

        // Dividing. If the budget is twice the drive or more, only the quotient's top bit is right, which is enough.
        self.difference.next =
            bit_cast::<24, 23>(self.remainder.q.val()) + (bit_cast::<24, 22>(self.inverse_drive.q.val()) | 0xC0_0000);
        self.quotient_bit.next = !self.difference.val().get_bit(23);
        self.quotient.d.next =
            bits_of::<17>(self.quotient.q.val().index() << 1).replace_bit(0, self.quotient_bit.val());
        self.remainder.d.next = bits_of::<23>(self.remainder.q.val().index() << 1);
        if self.quotient_bit.val() {
            self.remainder.d.next = bits_of::<23>(self.difference.val().index() << 1);
        }
        if !self.step.value.val().any() {
            self.remainder.d.next = self.settings.val().budget;
            if self.is_second_pass.q.val() {
                self.remainder.d.next = self.settings.val().rounded_budget;
            }
        }

        // Multiplying: each of the fade's bits adds and halves, and the button's steps halve some more.
        self.brightness.d.next = self.settings.val().brightness;
        if self.live_brightness.val().any() {
            self.brightness.d.next = self.live_brightness.val();
        }
        self.unfaded.next = self.shown_gain.q.val();
        if self.shown_gain.q.val().get_bits::<8>(8) >= self.brightness.q.val() {
            self.unfaded.next = bits_of::<16>(self.brightness.q.val().index() << 8);
        }
        self.sum.next = bit_cast::<17, 16>(self.product.q.val());
        if (self.step.value.val() < self.fade_bits.val())
            & self.shown_fade.q.val().get_bit(self.step.value.val().get_bits::<4>(0).index())
        {
            self.sum.next = bit_cast::<17, 16>(self.product.q.val()) + bit_cast::<17, 16>(self.unfaded.val());
        }
        if self.is_second_pass.q.val() {
            if self.step.value.val() < (self.fade_bits.val() | bit_cast::<5, 2>(self.shown_halvings.q.val())) {
                self.product.d.next = self.sum.val().get_bits::<16>(1);
            }
            if self.shown_fade.q.val().get_bit(12) & (self.step.value.val() < self.fade_bits.val()) {
                self.product.d.next = self.unfaded.val();
            }
        }
        if self.is_working.q.val() & (!self.is_second_pass.q.val() | self.is_dark.q.val()) {
            self.product.d.next = 0.into();
        }

        self.wanted.next = self.shown_gain.q.val();
        if self.is_second_pass.q.val() {
            self.wanted.next = self.product.q.val();
        }
        self.fits.next = self.quotient.q.val() >= bit_cast::<17, 16>(self.wanted.val());
        self.is_finished.d.next = self.step.wraps.val() & self.is_second_pass.q.val();
        if self.step.wraps.val() {
            self.is_second_pass.d.next = !self.is_second_pass.q.val();
            self.is_working.d.next = !self.is_second_pass.q.val();
            self.leaves_room.d.next = self.fits.val();
            if !self.fits.val() & !self.is_second_pass.q.val() {
                self.shown_gain.d.next = self.quotient.q.val().get_bits::<16>(0);
            }
        }
        if self.start.val() {
            self.is_working.d.next = true;
        }
        self.is_deferred.d.next = (self.is_deferred.q.val() | self.defers_dimmer.val()) & !self.swap.val();
        if self.swap.val() | (self.start.val() & !self.is_deferred.q.val()) {
            self.shown_halvings.d.next = self.halvings.val();
            self.is_dark.d.next = self.is_off.val();
        }
        if self.swap.val() {
            self.inverse_drive.d.next = !self.drive.val();
            self.shown_fade.d.next = bit_cast::<16, 13>(self.fade.val());
            self.shown_gain.d.next = self.ceiling.val();
        }
    }
}
