//! How much of a colour a white die can show, if the die has a colour of its own.

use crate::blocks::counter::Counter;
use crate::blocks::fast::{FastSlice, bits_of};
use crate::blocks::{assemble, constant};
use crate::led::white::WhiteDie;
use rust_hdl::prelude::*;

/// One channel's restoring division, of its level by the die's share of it.
#[derive(LogicBlock)]
struct Division {
    pub clock: Signal<In, Clock>,
    /// A pulse that takes `level`.
    pub loads: Signal<In, Bit>,
    /// One bit of the quotient is found in this cycle.
    pub steps: Signal<In, Bit>,
    pub level: Signal<In, Bits<16>>,
    /// The channel has enough left for the quotient's next bit to be 1.
    pub fits: Signal<Out, Bit>,
    /// So have the other two.
    pub subtracts: Signal<In, Bit>,
    remainder: DFF<Bits<16>>,
    /// The remainder has overflowed, and so is more than all the later bits can take.
    is_ample: DFF<Bit>,
    doubled: Signal<Local, Bits<18>>,
    difference: Signal<Local, Bits<18>>,
    left: Signal<Local, Bits<18>>,
    share: Constant<Bits<18>>,
}

impl Division {
    fn new(share: u16) -> Self {
        assemble! {
            share: constant(share),
            .. clock, loads, steps, level, fits, subtracts, remainder, is_ample, doubled, difference, left
        }
    }
}

impl Logic for Division {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, remainder, is_ample);
        self.doubled.next = bits_of::<18>(self.remainder.q.val().index() << 1);
        self.difference.next = self.doubled.val() - self.share.val();
        self.fits.next = self.is_ample.q.val() | !self.difference.val().get_bit(17);
        self.left.next = self.doubled.val();
        if self.subtracts.val() {
            self.left.next = self.difference.val();
        }
        if self.loads.val() {
            self.remainder.d.next = self.level.val();
            self.is_ample.d.next = false;
        } else if self.steps.val() {
            self.remainder.d.next = self.left.val().get_bits::<16>(0);
            self.is_ample.d.next = self.is_ample.q.val() | self.left.val().get_bit(16);
        }
    }
}

/// Finds the least of a colour's three channels over the die's, a bit in each cycle, as no DSP is free.
///
/// ```text
/// cycle    0   1  ..  15  16
/// starts  /-\________________
/// bit     <15><14> .. < 0>
/// done    ________________/-\
/// ```
#[derive(LogicBlock)]
pub struct WhiteExtractor {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    /// A pulse with each channel.
    pub has_level: Signal<In, Bit>,
    pub channel: Signal<In, Bits<2>>,
    pub level: Signal<In, Bits<16>>,
    /// A pulse after the third.
    pub starts: Signal<In, Bit>,
    /// A pulse, with the die's level.
    pub done: Signal<Out, Bit>,
    pub white: Signal<Out, Bits<16>>,
    /// A pulse for each bit of that level that is 1, with the drive that the bit saves, rounded down.
    pub saves: Signal<Out, Bit>,
    pub saving: Signal<Out, Bits<17>>,
    divisions: [Division; 3],
    bit_count: Counter<4>,
    /// The lowest bit of `quotient` was found in the cycle before.
    has_bit: DFF<Bit>,
    quotient: DFF<Bits<16>>,
    saving_reg: DFF<Bits<17>>,
    all_fit: Signal<Local, Bit>,
    top_saving: Constant<Bits<17>>,
}

impl WhiteExtractor {
    pub fn new(die: WhiteDie) -> Self {
        assemble! {
            divisions: die.0.map(Division::new),
            bit_count: Counter::new(u16::BITS.into()),
            top_saving: constant(die.saving() / 2),
            .. clock, reset, has_level, channel, level, starts, done, white, saves, saving, has_bit, quotient,
            saving_reg, all_fit
        }
    }
}

impl Logic for WhiteExtractor {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, has_bit, quotient, saving_reg);
        clock!(self, clock, bit_count);
        self.bit_count.step.next = self.starts.val() | self.bit_count.value.val().any();
        self.bit_count.clear.next = self.reset.val();
        self.has_bit.d.next = self.bit_count.step.val() & !self.reset.val();
        self.done.next = self.has_bit.q.val() & !self.bit_count.value.val().any();

        self.all_fit.next = self.divisions[0].fits.val() & self.divisions[1].fits.val() & self.divisions[2].fits.val();
        for i in 0..3 {
            self.divisions[i].clock.next = self.clock.val();
            self.divisions[i].loads.next = self.has_level.val() & (self.channel.val().index() == i);
            self.divisions[i].steps.next = self.bit_count.step.val();
            self.divisions[i].level.next = self.level.val();
            self.divisions[i].subtracts.next = self.all_fit.val();
        }
        self.quotient.d.next = bits_of::<16>(self.quotient.q.val().index() << 1).replace_bit(0, self.all_fit.val());
        self.white.next = self.quotient.q.val();

        self.saves.next = self.has_bit.q.val() & self.quotient.q.val().get_bit(0);
        self.saving.next = self.saving_reg.q.val();
        self.saving_reg.d.next = bits_of::<17>(self.saving_reg.q.val().index() >> 1);
        if self.starts.val() {
            self.saving_reg.d.next = self.top_saving.val();
        }
    }
}
