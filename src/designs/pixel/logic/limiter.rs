//! Brightness, fades and the current limit.

use super::ShowSettings;
use crate::blocks::assemble;
use crate::blocks::counter::Counter;
use crate::blocks::fast::bits_of;
use crate::blocks::ice40::dsp::Dsp;
use rust_hdl::prelude::*;

/// A load, the 17 bits of a quotient, and a decision.
const PASS_CYCLES: u64 = 19;

/// Works out what a refresh scales its frame by, before the first LED is sent.
///
/// It divides a budget by what the frame would draw. The first pass takes the budget that leaves room
/// for every byte to be rounded up. If the chosen brightness is over that, a second takes the whole
/// budget, and the bytes are rounded down.
#[derive(LogicBlock)]
pub struct Limiter {
    pub clock: Signal<In, Clock>,
    pub settings: Signal<In, ShowSettings>,
    /// A pulse that halves the brightness, or from an eighth goes back to all of it.
    pub dims: Signal<In, Bit>,
    /// Unless it is 0, it takes the place of the show's brightness.
    pub brightness: Signal<In, Bits<8>>,
    /// A pulse that takes `drive` and `fade`, for a new frame.
    pub swap: Signal<In, Bit>,
    pub drive: Signal<In, Bits<30>>,
    pub fade: Signal<In, Bits<9>>,
    pub start: Signal<In, Bit>,
    /// A pulse as the next two are settled.
    pub done: Signal<Out, Bit>,
    pub scale: Signal<Out, Bits<16>>,
    /// Bytes may be rounded up.
    pub has_room: Signal<Out, Bit>,
    steps: Counter<5>,
    /// The brightness times the fade.
    faded: Dsp,
    halvings: DFF<Bits<2>>,
    shown_fade: DFF<Bits<9>>,
    shown_drive: DFF<Bits<30>>,
    working: DFF<Bit>,
    is_second: DFF<Bit>,
    remainder: DFF<Bits<31>>,
    quotient: DFF<Bits<17>>,
    /// The brightness, and then the scale.
    chosen: DFF<Bits<16>>,
    finished: DFF<Bit>,
    difference: Signal<Local, Bits<32>>,
    goes: Signal<Local, Bit>,
    fits: Signal<Local, Bit>,
}

impl Default for Limiter {
    fn default() -> Self {
        assemble! {
            steps: Counter::new(PASS_CYCLES),
            .. clock, settings, dims, brightness, swap, drive, fade, faded, shown_fade, start, done, scale, has_room, halvings, shown_drive, working,
            is_second, remainder, quotient, chosen, finished, difference, goes, fits
        }
    }
}

impl Logic for Limiter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            halvings,
            shown_drive,
            shown_fade,
            working,
            is_second,
            remainder,
            quotient,
            chosen,
            finished
        );
        clock!(self, clock, steps, faded);
        self.steps.step.next = self.working.q.val();
        self.steps.clear.next = false;
        self.done.next = self.finished.q.val();
        self.scale.next = self.chosen.q.val();
        self.has_room.next = !self.is_second.q.val();
        if self.dims.val() {
            self.halvings.d.next = self.halvings.q.val() + 1;
        }
        if self.swap.val() {
            self.shown_drive.d.next = self.drive.val();
            self.shown_fade.d.next = self.fade.val();
        }
        self.faded.a.next = bit_cast::<16, 8>(self.settings.val().brightness);
        if self.brightness.val().any() {
            self.faded.a.next = bit_cast::<16, 8>(self.brightness.val());
        }
        self.faded.b.next = bit_cast::<16, 9>(self.shown_fade.q.val());
        // By this step of the first pass, a new frame's fade has been through the DSP.
        if (self.steps.value.val() == 4) & !self.is_second.q.val() {
            self.chosen.d.next =
                bits_of::<16>((self.faded.product.val().index() & 0xFFFF) >> self.halvings.q.val().index());
        }

        self.difference.next =
            bit_cast::<32, 31>(self.remainder.q.val()) - bit_cast::<32, 30>(self.shown_drive.q.val());
        self.goes.next = !self.difference.val().get_bit(31);
        self.quotient.d.next = bits_of::<17>(self.quotient.q.val().index() << 1).replace_bit(0, self.goes.val());
        self.remainder.d.next = bits_of::<31>(self.remainder.q.val().index() << 1);
        if self.goes.val() {
            self.remainder.d.next = bits_of::<31>(self.difference.val().index() << 1);
        }
        if !self.steps.value.val().any() {
            self.remainder.d.next = self.settings.val().rounded_budget;
            if self.is_second.q.val() {
                self.remainder.d.next = self.settings.val().budget;
            }
        }

        self.fits.next = self.quotient.q.val() >= bit_cast::<17, 16>(self.chosen.q.val());
        self.finished.d.next = self.steps.wraps.val() & (self.fits.val() | self.is_second.q.val());
        if self.steps.wraps.val() {
            self.working.d.next = !self.fits.val() & !self.is_second.q.val();
            if !self.fits.val() {
                self.is_second.d.next = true;
                if self.is_second.q.val() {
                    self.chosen.d.next = bits_of::<16>(self.quotient.q.val().index());
                }
            }
        }
        if self.start.val() {
            self.working.d.next = true;
            self.is_second.d.next = false;
        }
    }
}
