//! Brings shows in from the flash.

use super::ShowSettings;
use crate::blocks::counter::Counter;
use crate::blocks::fast::{FastSlice, bits_of};
use crate::blocks::flash::reader::FlashReader;
use crate::blocks::ram::RamWriter;
use crate::blocks::spi::SpiWires;
use crate::blocks::{assemble, constant};
use crate::board::clock::ClockRate;
use crate::designs::pixel::content::{CHECK, HEADER_WORDS};
use crate::designs::pixel::isa::MEMORY_WORDS;
use crate::picture::directory::ADDRESS;
use rust_hdl::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Stage {
    /// Waits for the last refresh, and the last read, to end.
    Draining,
    /// Writes zeros to the memory and the registers.
    Clearing,
    AskHeader,
    Header,
    AskBody,
    Body,
    Judging,
    Playing,
    Failed,
}

/// Reads a show's header into `settings` and its body into the processor, and lets it run only if its
/// signature and its check are right. Each header leads to the next show.
#[derive(LogicBlock)]
pub struct Loader {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    /// From a `TimeBase`.
    pub tick: Signal<In, Bit>,
    /// A pulse that asks for the next show, now or once this one has been read.
    pub pressed: Signal<In, Bit>,
    /// The show cannot go on.
    pub ended: Signal<In, Bit>,
    /// No refresh is using `settings`.
    pub is_free: Signal<In, Bit>,
    pub wires: SpiWires,
    pub memory: RamWriter<Bits<14>, Bits<32>>,
    /// The header's word for each string.
    pub entries: RamWriter<Bits<4>, Bits<32>>,
    pub settings: Signal<Out, ShowSettings>,
    pub running: Signal<Out, Bit>,
    /// The flash is blank or damaged. It stays high until the signal of that has gone out, and the button is pressed.
    pub failed: Signal<Out, Bit>,
    flash: FlashReader,
    stage: DFF<Stage>,
    is_playing: DFF<Bit>,
    wants_next: DFF<Bit>,
    header: DFF<ShowSettings>,
    /// Of the show that is being read, and of the one after it.
    address: DFF<Bits<24>>,
    next_address: DFF<Bits<24>>,
    last_word: DFF<Bits<14>>,
    words: Counter<14>,
    bit_count: Counter<5>,
    word: DFF<Bits<32>>,
    has_word: DFF<Bit>,
    check: DFF<Bits<32>>,
    is_ours: DFF<Bit>,
    incoming: Signal<Local, Bit>,
    place: Signal<Local, Bits<3>>,
    signature: Constant<Bits<32>>,
    polynomial: Constant<Bits<32>>,
    first_address: Constant<Bits<24>>,
    header_bytes: Constant<Bits<24>>,
}

impl Loader {
    pub fn new(signature: u32, rate: ClockRate) -> Self {
        assemble! {
            flash: FlashReader::for_reads_of(4 * MEMORY_WORDS, rate),
            words: Counter::new(MEMORY_WORDS as u64),
            bit_count: Counter::new(32),
            signature: constant(signature),
            polynomial: constant(CHECK.algorithm.poly),
            first_address: constant(ADDRESS),
            header_bytes: constant(4 * HEADER_WORDS),
            .. clock, reset, tick, pressed, ended, is_free, wires, memory, entries, settings, running, failed, stage,
            is_playing, wants_next, header, address, next_address, last_word, word, has_word, check, is_ours,
            incoming, place
        }
    }
}

impl Logic for Loader {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, stage, is_playing, wants_next, header, address, next_address, last_word);
        dff_setup!(self, clock, word, has_word, check, is_ours);
        clock!(self, clock, flash, words, bit_count);
        SpiWires::link(&mut self.wires, &mut self.flash.wires);
        self.flash.reset.next = self.reset.val();
        self.flash.tick.next = self.tick.val();
        self.settings.next = self.header.q.val();
        self.running.next = self.is_playing.q.val();
        self.failed.next = self.stage.q.val() == Stage::Failed;
        self.wants_next.d.next = self.wants_next.q.val() | self.pressed.val();

        // Each byte goes into the word and the check a bit at a time.
        self.bit_count.step.next = self.flash.bytes.valid.val();
        self.bit_count.clear.next = self.stage.q.val() == Stage::Clearing;
        self.place.next = !self.bit_count.value.val().get_bits::<3>(0);
        self.flash.bytes.ready.next = !self.place.val().any();
        self.incoming.next = self.flash.bytes.data.val().get_bit(self.place.val().index());
        self.has_word.d.next = self.bit_count.wraps.val();
        if self.flash.bytes.valid.val() {
            self.word.d.next = bits_of::<32>(self.word.q.val().index() << 1).replace_bit(0, self.incoming.val());
            self.check.d.next = bits_of::<32>(self.check.q.val().index() << 1);
            if self.check.q.val().get_bit(31) != self.incoming.val() {
                self.check.d.next = bits_of::<32>(self.check.q.val().index() << 1) ^ self.polynomial.val();
            }
        }

        self.flash.reads.valid.next = false;
        self.flash.reads.data.next.address = self.address.q.val();
        self.flash.reads.data.next.last_byte = self.header_bytes.val() - 1;
        self.words.step.next = self.has_word.q.val();
        self.words.clear.next = false;
        self.memory.address.next = self.words.value.val();
        self.memory.data.next = self.word.q.val();
        self.memory.enable.next = false;
        self.entries.address.next = self.words.value.val().get_bits::<4>(0);
        self.entries.data.next = self.word.q.val();
        self.entries.enable.next = false;
        match self.stage.q.val() {
            Stage::Draining => {
                self.words.clear.next = true;
                self.word.d.next = 0.into();
                self.address.d.next = self.next_address.q.val();
                if self.is_free.val() & self.flash.reads.ready.val() {
                    self.stage.d.next = Stage::Clearing;
                }
            }
            Stage::Clearing => {
                self.words.step.next = true;
                self.memory.enable.next = true;
                self.check.d.next = 0xFFFF_FFFF_u64.into();
                if self.words.at_last.val() {
                    self.stage.d.next = Stage::AskHeader;
                }
            }
            Stage::AskHeader => {
                self.flash.reads.valid.next = true;
                if self.flash.reads.ready.val() {
                    self.stage.d.next = Stage::Header;
                }
            }
            Stage::Header => {
                self.entries.enable.next = self.has_word.q.val() & self.words.value.val().get_bit(4);
                if self.has_word.q.val() {
                    match self.words.value.val().get_bits::<5>(0).index() {
                        0 => self.is_ours.d.next = self.word.q.val() == self.signature.val(),
                        1 => self.next_address.d.next = self.word.q.val().get_bits::<24>(0),
                        2 => {
                            self.header.d.next.code_words = self.word.q.val().get_bits::<15>(16);
                            self.last_word.d.next = self.word.q.val().get_bits::<14>(0);
                        }
                        3 => {
                            self.header.d.next.last_led = self.word.q.val().get_bits::<12>(16);
                            self.header.d.next.last_position = self.word.q.val().get_bits::<12>(0);
                        }
                        4 => self.header.d.next.frame_cycles = self.word.q.val().get_bits::<26>(0),
                        5 => self.header.d.next.refresh_cycles = self.word.q.val().get_bits::<23>(0),
                        6 => self.header.d.next.rounded_budget = self.word.q.val().get_bits::<31>(0),
                        7 => self.header.d.next.budget = self.word.q.val().get_bits::<31>(0),
                        8 => {
                            self.header.d.next.brightness = self.word.q.val().get_bits::<8>(24);
                            self.header.d.next.dither_mask = self.word.q.val().get_bits::<8>(16);
                            self.header.d.next.rounding = self.word.q.val().get_bits::<8>(8);
                            self.header.d.next.order = self.word.q.val().get_bits::<8>(0);
                        }
                        31 => {
                            self.address.d.next = self.address.q.val() + self.header_bytes.val();
                            self.stage.d.next = Stage::AskBody;
                        }
                        _ => {}
                    }
                }
            }
            Stage::AskBody => {
                self.words.clear.next = true;
                self.flash.reads.valid.next = self.is_ours.q.val();
                self.flash.reads.data.next.last_byte = bits_of::<24>((self.last_word.q.val().index() << 2) | 3);
                if !self.is_ours.q.val() {
                    self.stage.d.next = Stage::Judging;
                } else if self.flash.reads.ready.val() {
                    self.stage.d.next = Stage::Body;
                }
            }
            Stage::Body => {
                // The last word is the check, which stays out of the memory.
                if self.words.value.val() != self.last_word.q.val() {
                    self.memory.enable.next = self.has_word.q.val();
                } else if self.has_word.q.val() {
                    self.stage.d.next = Stage::Judging;
                }
            }
            Stage::Judging => {
                if self.is_ours.q.val() & !self.check.q.val().any() {
                    self.is_playing.d.next = true;
                    self.stage.d.next = Stage::Playing;
                } else {
                    self.next_address.d.next = self.first_address.val();
                    self.wants_next.d.next = false;
                    self.stage.d.next = Stage::Failed;
                }
            }
            Stage::Playing => {
                if self.wants_next.q.val() | self.ended.val() {
                    self.wants_next.d.next = false;
                    self.is_playing.d.next = false;
                    self.stage.d.next = Stage::Draining;
                }
            }
            Stage::Failed => {
                if self.wants_next.q.val() & self.is_free.val() {
                    self.wants_next.d.next = false;
                    self.stage.d.next = Stage::Draining;
                }
            }
        }
        if self.reset.val() {
            self.next_address.d.next = self.first_address.val();
            self.is_playing.d.next = false;
            self.wants_next.d.next = false;
            self.stage.d.next = Stage::Draining;
        }
    }
}
