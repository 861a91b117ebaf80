//! The one counter that every multi-step instruction uses.

use super::fields::Fields;
use super::lfsr::Lfsr;
use crate::blocks::fast::{FastSlice, bits_of};
use crate::blocks::{assemble, constant, mask};
use crate::designs::sequencer::isa::{self, Opcode, SHORT_STRING};
use rust_hdl::prelude::*;

/// The most times that no-repeat draws again.
const MAX_REDRAWS: u8 = 63;
/// On a long string, `anywhere` moves the pen by up to this many LEDs.
const MAX_RANDOM_PLACE: u32 = 2047;

/// Loads an instruction's address, size or count, and counts it down.
#[derive(LogicBlock)]
pub struct Operand {
    pub clock: Signal<In, Clock>,
    /// Returns the LFSRs to their seed.
    pub clear: Signal<In, Bit>,
    pub word: Signal<In, Bits<32>>,
    pub opcode: Signal<In, Opcode>,
    /// The colour LFSR's value, for `anywhere`.
    pub random: Signal<In, Bits<12>>,
    /// The LED at the sweep's cursor.
    pub sweep_led: Signal<In, Bits<8>>,
    /// Takes the operand of `word`.
    pub load: Signal<In, Bit>,
    /// Comes before `load`, and loads [`MAX_REDRAWS`].
    pub decoding: Signal<In, Bit>,
    /// A fade is on and not at its floor, so random places stand still.
    pub mid_fade: Signal<In, Bit>,
    pub count_down: Signal<In, Bit>,
    pub is_zero: Signal<Out, Bit>,
    /// The count is 0 or 1.
    pub under_two: Signal<Out, Bit>,
    remaining: DFF<Bits<11>>,
    delay_lfsr: Lfsr,
    /// For `anywhere` on a long string.
    place_lfsr: Lfsr,
    amount: Signal<Local, Bits<8>>,
    place: Signal<Local, Bits<11>>,
    value: Signal<Local, Bits<11>>,
    leds: Constant<Bits<11>>,
    is_long: Constant<Bit>,
    max_redraws: Constant<Bits<11>>,
    address_mask: Constant<Bits<11>>,
    count_mask: Constant<Bits<11>>,
}

impl Operand {
    pub fn new(leds: usize) -> Self {
        let is_long = leds > SHORT_STRING;
        assemble! {
            place_lfsr: Lfsr::maximal(),
            leds: constant(leds),
            is_long: Constant::new(is_long),
            max_redraws: constant(MAX_REDRAWS),
            address_mask: mask(if is_long { isa::AMOUNT } else { isa::ADDRESS }.max()),
            count_mask: mask(if is_long { MAX_RANDOM_PLACE } else { isa::AMOUNT.max() }),
            .. clock, clear, word, opcode, random, sweep_led, load, decoding, mid_fade, count_down, is_zero,
            under_two, remaining, delay_lfsr, amount, place, value
        }
    }
}

impl Logic for Operand {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, remaining);
        clock!(self, clock, delay_lfsr, place_lfsr);
        self.under_two.next = !self.remaining.q.val().get_bits::<10>(1).any();
        self.is_zero.next = self.under_two.val() & !self.remaining.q.val().get_bit(0);
        self.amount.next = self.word.val().get_value_amount();
        self.delay_lfsr.clear.next = self.clear.val();
        self.delay_lfsr.step.next = self.load.val() & (self.opcode.val() == Opcode::Delay) & !self.amount.val().any();

        self.place_lfsr.clear.next = self.clear.val();
        self.place_lfsr.step.next = self.decoding.val()
            & (self.opcode.val() == Opcode::FromPalette)
            & self.word.val().get_value_palette_anywhere()
            & !self.mid_fade.val();
        self.place.next = self.place_lfsr.value.val().get_bits::<11>(0);
        // The originals' rule: six bits of the LFSR; or if that is past the string, three bits plus 0, 8 or 16.
        if !self.is_long.val() {
            self.place.next = bit_cast::<11, 6>(self.random.val().get_bits::<6>(4));
            if self.place.val() > self.leds.val() {
                self.place.next = bit_cast::<11, 3>(self.random.val().get_bits::<3>(9));
                if self.random.val().get_bit(6) & self.random.val().get_bit(5) {
                    self.place.next = self.place.val() | 8;
                } else if self.random.val().get_bit(6) {
                    self.place.next = self.place.val() | 16;
                }
            }
        }

        self.value.next = bit_cast::<11, 8>(self.amount.val());
        match self.opcode.val() {
            Opcode::Blackout => self.value.next = self.leds.val(),
            Opcode::Fill => {
                if !self.amount.val().any() {
                    self.value.next = self.leds.val();
                }
            }
            Opcode::Delay => {
                if !self.amount.val().any() {
                    self.value.next = bit_cast::<11, 6>(self.delay_lfsr.value.val().get_bits::<6>(0));
                }
            }
            Opcode::FromPalette => {
                self.value.next = (bits_of::<11>(self.word.val().get_value_palette_address_high().index() << 6)
                    | (self.value.val() & 63))
                    & self.address_mask.val();
                if self.word.val().get_value_palette_anywhere() {
                    self.value.next = self.place.val();
                }
            }
            Opcode::SetLed => self.value.next = self.value.val() & self.address_mask.val(),
            Opcode::Chase => self.value.next = self.value.val() & self.address_mask.val(),
            Opcode::Sweep => self.value.next = bit_cast::<11, 8>(self.sweep_led.val()),
            _ => {}
        }

        if self.count_down.val() {
            self.remaining.d.next = (self.remaining.q.val() - 1) & self.count_mask.val();
        }
        if self.load.val() {
            self.remaining.d.next = self.value.val();
        }
        if self.decoding.val() {
            self.remaining.d.next = self.max_redraws.val();
        }
    }
}
