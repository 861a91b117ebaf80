//! Takes a record's header apart.

use crate::blocks::fast::FastSlice;
use crate::blocks::fields::fields;
use crate::blocks::ram::RamWriter;
use crate::blocks::{assemble, constant};
use crate::designs::pixel::logic::ShowSettings;
use crate::designs::pixel::show::header::*;
use rust_hdl::prelude::*;

fields! {
    HeaderFields;
    numbers: BODY_WORDS, CODE_WORDS, LAST_LED, LAST_POSITION, FRAME_CYCLES, REFRESH_CYCLES, BUDGET, BRIGHTNESS,
        DITHER_MASK, ROUNDING, COLOR_ORDER, LAYOUT_CRC, IDLE_SECONDS, RED_BALANCE, GREEN_BALANCE, BLUE_BALANCE;
    flags: DISPLACES_RUNTIME;
}

/// Keeps each field of the header's settings as its word goes by, and passes the strings' words on.
#[derive(LogicBlock)]
pub struct HeaderRegisters {
    pub clock: Signal<In, Clock>,
    /// A pulse for each word of a header.
    pub writes: Signal<In, Bit>,
    /// The index of `word` in the header, from 0.
    pub position: Signal<In, Bits<7>>,
    pub word: Signal<In, Bits<32>>,
    /// `position` is that of the link to the next record, or of the header's last word.
    pub at_link: Signal<Out, Bit>,
    pub at_last: Signal<Out, Bit>,
    /// The record was made for this logic.
    pub has_signature: Signal<Out, Bit>,
    /// A pulse, if the header says so.
    pub displaces_runtime: Signal<Out, Bit>,
    pub body_words: Signal<Out, Bits<14>>,
    pub settings: Signal<Out, ShowSettings>,
    pub strings: RamWriter<Bits<6>, Bits<16>>,
    has_signature_reg: DFF<Bit>,
    body_words_reg: DFF<Bits<14>>,
    settings_reg: DFF<ShowSettings>,
    signature: Constant<Bits<32>>,
    // The positions of the words.
    signature_word: Constant<Bits<7>>,
    link_word: Constant<Bits<7>>,
    sizes_word: Constant<Bits<7>>,
    leds_word: Constant<Bits<7>>,
    frame_cycles_word: Constant<Bits<7>>,
    refresh_cycles_word: Constant<Bits<7>>,
    rounded_budget_word: Constant<Bits<7>>,
    budget_word: Constant<Bits<7>>,
    levels_word: Constant<Bits<7>>,
    serial_word: Constant<Bits<7>>,
    white_balance_word: Constant<Bits<7>>,
    first_string_word: Constant<Bits<6>>,
    last_word: Constant<Bits<7>>,
}

impl HeaderRegisters {
    pub fn new(signature: u32) -> Self {
        assemble! {
            signature: constant(signature),
            signature_word: constant(Word::Signature as u8),
            link_word: constant(Word::Link as u8),
            sizes_word: constant(Word::Sizes as u8),
            leds_word: constant(Word::Leds as u8),
            frame_cycles_word: constant(Word::FrameCycles as u8),
            refresh_cycles_word: constant(Word::RefreshCycles as u8),
            rounded_budget_word: constant(Word::RoundedBudget as u8),
            budget_word: constant(Word::Budget as u8),
            levels_word: constant(Word::Levels as u8),
            serial_word: constant(Word::Serial as u8),
            white_balance_word: constant(Word::WhiteBalance as u8),
            first_string_word: constant(SETTINGS_WORDS),
            last_word: constant(HEADER_WORDS - 1),
            .. clock, writes, position, word, at_link, at_last, has_signature, displaces_runtime, body_words, settings, strings,
            has_signature_reg, body_words_reg, settings_reg
        }
    }
}

impl Logic for HeaderRegisters {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, has_signature_reg, body_words_reg, settings_reg);
        self.has_signature.next = self.has_signature_reg.q.val();
        self.body_words.next = self.body_words_reg.q.val();
        self.settings.next = self.settings_reg.q.val();
        self.at_link.next = self.position.val() == self.link_word.val();
        self.at_last.next = self.position.val() == self.last_word.val();

        // The address wraps, so the settings are written here too. The last strings' words then overwrite them.
        self.strings.address.next = self.position.val().get_bits::<6>(0) - self.first_string_word.val();
        self.strings.data.next = self.word.val().get_bits::<16>(0);
        self.strings.enable.next = self.writes.val();

        self.displaces_runtime.next = false;
        if self.writes.val() {
            if self.position.val() == self.signature_word.val() {
                self.has_signature_reg.d.next = self.word.val() == self.signature.val();
            }
            if self.position.val() == self.sizes_word.val() {
                self.settings_reg.d.next.code_words = self.word.val().get_value_code_words();
                self.body_words_reg.d.next = self.word.val().get_value_body_words();
                self.displaces_runtime.next = self.word.val().get_value_displaces_runtime();
            }
            if self.position.val() == self.leds_word.val() {
                self.settings_reg.d.next.last_led = self.word.val().get_value_last_led();
                self.settings_reg.d.next.last_position = self.word.val().get_value_last_position();
            }
            if self.position.val() == self.frame_cycles_word.val() {
                self.settings_reg.d.next.frame_cycles = self.word.val().get_value_frame_cycles();
            }
            if self.position.val() == self.refresh_cycles_word.val() {
                self.settings_reg.d.next.refresh_cycles = self.word.val().get_value_refresh_cycles();
            }
            if self.position.val() == self.rounded_budget_word.val() {
                self.settings_reg.d.next.rounded_budget = self.word.val().get_value_budget();
            }
            if self.position.val() == self.budget_word.val() {
                self.settings_reg.d.next.budget = self.word.val().get_value_budget();
            }
            if self.position.val() == self.levels_word.val() {
                self.settings_reg.d.next.brightness = self.word.val().get_value_brightness();
                // The bits that are masked are always 0, so they need no flip-flops.
                self.settings_reg.d.next.dither_mask = self.word.val().get_value_dither_mask() & 0xF0;
                self.settings_reg.d.next.rounding = self.word.val().get_value_rounding() & 0xF8;
                self.settings_reg.d.next.order = self.word.val().get_value_color_order();
            }
            if self.position.val() == self.serial_word.val() {
                self.settings_reg.d.next.layout_crc = self.word.val().get_value_layout_crc();
                self.settings_reg.d.next.idle_seconds = self.word.val().get_value_idle_seconds();
            }
            if self.position.val() == self.white_balance_word.val() {
                self.settings_reg.d.next.red_balance = self.word.val().get_value_red_balance();
                self.settings_reg.d.next.green_balance = self.word.val().get_value_green_balance();
                self.settings_reg.d.next.blue_balance = self.word.val().get_value_blue_balance();
            }
        }
    }
}
