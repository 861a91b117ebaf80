//! Adds up what a frame would draw.

use crate::blocks::assemble;
use crate::blocks::fast::{FastSlice, bits_of};
use crate::led::power::Power;
use rust_hdl::prelude::*;

/// Sees each LED's three channels as they are written.
#[derive(LogicBlock)]
pub struct Meter {
    pub clock: Signal<In, Clock>,
    /// Begins a new sum.
    pub clear: Signal<In, Bit>,
    /// A pulse with each channel.
    pub has_level: Signal<In, Bit>,
    pub level: Signal<In, Bits<16>>,
    /// A pulse after an LED's third channel.
    pub closes: Signal<In, Bit>,
    /// From a [`WhiteExtractor`](super::white::WhiteExtractor), if there is one: a pulse that takes `saving` off the sum.
    pub saves: Signal<In, Bit>,
    pub saving: Signal<In, Bits<17>>,
    /// With `closes`: the least channel, which a white die shows; or with dies in series, the greatest.
    pub extreme: Signal<Out, Bits<16>>,
    /// As `Power::drive` counts it, in steps of a byte. It is final from the cycle after `closes`.
    pub drive: Signal<Out, Bits<22>>,
    total: DFF<Bits<30>>,
    extreme_so_far: DFF<Bits<16>>,
    addend: Signal<Local, Bits<30>>,
    takes_away: Signal<Local, Bit>,
    has_neutral_white: Constant<Bit>,
    in_series: Constant<Bit>,
}

impl Meter {
    pub fn new(power: Power) -> Self {
        assemble! {
            has_neutral_white: Constant::new(power.has_white() && power.white_die().is_none()),
            in_series: Constant::new(power == Power::Series),
            .. clock, clear, has_level, level, closes, saves, saving, extreme, drive, total, extreme_so_far, addend, takes_away
        }
    }
}

impl Logic for Meter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, total, extreme_so_far);
        self.extreme.next = self.extreme_so_far.q.val();
        self.drive.next = self.total.q.val().get_bits::<22>(8);
        if self.has_level.val() & ((self.level.val() < self.extreme_so_far.q.val()) != self.in_series.val()) {
            self.extreme_so_far.d.next = self.level.val();
        }
        if self.closes.val() | self.clear.val() {
            self.extreme_so_far.d.next = 0xFFFF.into();
            if self.in_series.val() {
                self.extreme_so_far.d.next = 0.into();
            }
        }

        // A neutral white stands in for three channels, and costs one.
        self.takes_away.next = self.saves.val() | (self.closes.val() & self.has_neutral_white.val());
        self.addend.next = bit_cast::<30, 16>(self.level.val());
        if self.in_series.val() {
            self.addend.next = bit_cast::<30, 16>(self.extreme_so_far.q.val());
        } else if self.takes_away.val() {
            self.addend.next = bit_cast::<30, 17>(self.saving.val());
            if self.has_neutral_white.val() {
                self.addend.next = bits_of::<30>(self.extreme_so_far.q.val().index() << 1);
            }
            self.addend.next = !self.addend.val();
        }
        if (self.has_level.val() & !self.in_series.val())
            | (self.closes.val() & self.in_series.val())
            | self.takes_away.val()
        {
            self.total.d.next =
                self.total.q.val() + self.addend.val() + bit_cast::<30, 1>(self.takes_away.val().into());
        }
        if self.clear.val() {
            self.total.d.next = 0.into();
        }
    }
}
