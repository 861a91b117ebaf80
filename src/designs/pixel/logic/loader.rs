//! Brings shows in, from the flash or from an upload.

use super::ShowSettings;
use super::flash::SharedFlash;
use crate::blocks::counter::Counter;
use crate::blocks::fast::{FastSlice, bits_of};
use crate::blocks::ram::RamWriter;
use crate::blocks::spi::SpiWires;
use crate::blocks::stream::{Sink, Source};
use crate::blocks::{assemble, constant};
use crate::board::clock::ClockRate;
use crate::designs::pixel::isa::{MEMORY_WORDS, RESIDENT_WORDS};
use crate::designs::pixel::layout::inputs::Inputs;
use crate::designs::pixel::show::format::{CHECK, HEADER_WORDS, SETTINGS_WORDS};
use crate::picture::directory::ADDRESS;
use rust_hdl::prelude::*;

/// From a failure until the next try, which also waits for the signal of that failure to go out: 82 ms.
const RETRY_SLOW_TICKS: u64 = 16;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Stage {
    /// Waits for the last refresh to end.
    Draining,
    /// Writes zeros to the memory and the registers.
    Clearing,
    Seeking,
    Header,
    Body,
    /// Lets go of the flash, and goes by the signature and the check.
    CheckCrc,
    Playing,
    /// The processor is stopped, and frames come from the serial port.
    Live,
    /// Waits to try the same show again.
    Failed,
}

/// Reads a show's header into `settings` and its body into the processor, and lets it run only if its
/// signature and its check are right. Each header in the flash leads to the next show.
///
/// The board's USB chip shares the flash's wires. So the flash is selected only while it is read, and a show that fails
/// is tried again, for ever.
///
/// With any input, a show begins at a slow tick. What it senses then depends only on its own cycles, which the model
/// counts exactly, and not on how long the loading took.
///
/// A header's link has `LINK_BITS`: an address in the flash, and one bit above that.
#[derive(LogicBlock)]
pub struct Loader<const ADDRESS_BITS: usize, const LINK_BITS: usize> {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    /// From a `TimeBase`.
    pub tick: Signal<In, Bit>,
    pub slow_tick: Signal<In, Bit>,
    /// A pulse that asks for the next show, now or once this one has been read.
    pub pressed: Signal<In, Bit>,
    /// The show cannot go on.
    pub ended: Signal<In, Bit>,
    /// With `ended`: it has found its clip or its map damaged.
    pub damaged: Signal<In, Bit>,
    /// The processor is in the sound program, whose state must not be left half changed.
    pub in_resident: Signal<In, Bit>,
    /// Where what is being loaded lies in the memory.
    pub origin: Signal<Out, Bits<14>>,
    /// No refresh is going out.
    pub is_free: Signal<In, Bit>,
    /// A panel's refreshes go on while a show loads.
    pub is_refreshing: Signal<In, Bit>,
    /// A live frame has begun.
    pub has_frame: Signal<In, Bit>,
    /// None has for `idle_seconds`.
    pub is_idle: Signal<In, Bit>,
    /// A show is waiting in `upload`.
    pub has_upload: Signal<In, Bit>,
    pub upload: Sink<Bits<8>>,
    /// A pulse once that has been read. If it is sound, `running` rises with it.
    pub took_upload: Signal<Out, Bit>,
    pub wires: SpiWires,
    /// The flash, lent to the show that is running.
    pub seeks: Sink<Bits<ADDRESS_BITS>>,
    pub bytes: Source<Bits<8>>,
    pub releases: Signal<In, Bit>,
    pub log: Sink<Bits<24>>,
    /// A pulse that makes `seeks.data` the address of the next show.
    pub chooses_show: Signal<In, Bit>,
    pub memory: RamWriter<Bits<14>, Bits<32>>,
    /// The header's four words for each string.
    pub entries: RamWriter<Bits<6>, Bits<16>>,
    pub settings: Signal<Out, ShowSettings>,
    pub running: Signal<Out, Bit>,
    pub is_live: Signal<Out, Bit>,
    /// The flash is blank or damaged. It stays high until a show runs.
    pub failed: Signal<Out, Bit>,
    /// It was the button that ended the last show.
    pub ended_by_button: Signal<Out, Bit>,
    flash: SharedFlash<ADDRESS_BITS>,
    was_pressed: DFF<Bit>,
    stage: DFF<Stage>,
    is_playing: DFF<Bit>,
    is_relaying: DFF<Bit>,
    has_failed: DFF<Bit>,
    retry: Counter<4>,
    /// A read of the flash is wanted to go on.
    holds_flash: DFF<Bit>,
    wants_next: DFF<Bit>,
    from_upload: DFF<Bit>,
    was_checked: DFF<Bit>,
    header: DFF<ShowSettings>,
    /// Of the flash's present show, and of the one after it. The top bit says that it is the sound program.
    address: DFF<Bits<LINK_BITS>>,
    next_address: DFF<Bits<LINK_BITS>>,
    last_word: DFF<Bits<14>>,
    words: Counter<14>,
    bit_count: Counter<5>,
    word: DFF<Bits<32>>,
    has_word: DFF<Bit>,
    check: DFF<Bits<32>>,
    has_signature: DFF<Bit>,
    is_reading: Signal<Local, Bit>,
    may_begin: Signal<Local, Bit>,
    offered: Signal<Local, Bits<8>>,
    incoming: Signal<Local, Bit>,
    place: Signal<Local, Bits<3>>,
    signature: Constant<Bits<32>>,
    polynomial: Constant<Bits<32>>,
    first_address: Constant<Bits<LINK_BITS>>,
    /// 0 with no microphone.
    resident_start: Constant<Bits<14>>,
    has_inputs: Constant<Bit>,
    last_header_word: Constant<Bits<7>>,
    first_string_word: Constant<Bits<6>>,
}

impl<const ADDRESS_BITS: usize, const LINK_BITS: usize> Loader<ADDRESS_BITS, LINK_BITS> {
    pub fn new(signature: u32, log_start: Option<usize>, inputs: &Inputs, rate: ClockRate) -> Self {
        let resident_start = inputs.microphone.map(|_| RESIDENT_WORDS.start);
        assemble! {
            flash: SharedFlash::new(log_start, rate),
            words: Counter::new(resident_start.unwrap_or(MEMORY_WORDS) as u64),
            resident_start: constant(resident_start.unwrap_or(0)),
            has_inputs: Constant::new(inputs.any()),
            bit_count: Counter::new(32),
            signature: constant(signature),
            polynomial: constant(CHECK.algorithm.poly),
            first_address: constant(ADDRESS),
            last_header_word: constant(HEADER_WORDS - 1),
            first_string_word: constant(SETTINGS_WORDS),
            retry: Counter::new(RETRY_SLOW_TICKS),
            .. clock, reset, tick, pressed, ended, damaged, is_free, is_refreshing, has_frame, is_idle, has_upload, upload,
            took_upload, wires, seeks, bytes, memory, entries, settings, running, is_live, failed, stage, is_playing,
            is_relaying, wants_next, from_upload, was_checked, header, address, next_address, last_word, word, has_word,
            check, has_signature, is_reading, offered, incoming, place, slow_tick, releases, chooses_show, has_failed,
            holds_flash, log, ended_by_button, was_pressed, in_resident, origin, may_begin
        }
    }
}

impl<const ADDRESS_BITS: usize, const LINK_BITS: usize> Logic for Loader<ADDRESS_BITS, LINK_BITS> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, stage, is_playing, is_relaying, wants_next, from_upload, was_checked, header);
        dff_setup!(self, clock, address, next_address, last_word, word, has_word, check, has_signature);
        dff_setup!(self, clock, has_failed, holds_flash, was_pressed);
        clock!(self, clock, flash, words, bit_count, retry);
        SpiWires::link(&mut self.wires, &mut self.flash.wires);
        // A flash that has missed its wake command answers no read, so each new try sends that again.
        self.flash.reset.next = self.reset.val() | (self.stage.q.val() == Stage::Failed);
        self.flash.tick.next = self.tick.val();
        Sink::<Bits<24>>::link(&mut self.log, &mut self.flash.log);
        self.ended_by_button.next = self.was_pressed.q.val();
        self.settings.next = self.header.q.val();
        self.running.next = self.is_playing.q.val();
        self.is_live.next = self.is_relaying.q.val();
        self.failed.next = self.has_failed.q.val();
        self.retry.step.next = self.slow_tick.val();
        self.retry.clear.next = self.stage.q.val() != Stage::Failed;
        self.took_upload.next = self.was_checked.q.val() & self.from_upload.q.val();
        self.was_checked.d.next = false;
        self.wants_next.d.next = self.wants_next.q.val() | self.pressed.val();

        // Each byte goes into the word and the check a bit at a time.
        self.is_reading.next =
            ((self.stage.q.val() == Stage::Header) | (self.stage.q.val() == Stage::Body)) & !self.has_word.q.val();
        self.offered.next = self.flash.bytes.data.val();
        self.bit_count.step.next = self.is_reading.val() & self.flash.bytes.valid.val();
        if self.from_upload.q.val() {
            self.offered.next = self.upload.data.val();
            self.bit_count.step.next = self.is_reading.val() & self.upload.valid.val();
        }
        self.bit_count.clear.next = self.stage.q.val() == Stage::Clearing;
        self.place.next = !self.bit_count.value.val().get_bits::<3>(0);
        self.upload.ready.next = !self.place.val().any() & self.from_upload.q.val();
        self.flash.bytes.ready.next = !self.place.val().any() | self.bytes.ready.val();
        self.incoming.next = self.offered.val().get_bit(self.place.val().index());
        self.has_word.d.next = self.bit_count.wraps.val();
        if self.bit_count.step.val() {
            self.word.d.next = bits_of::<32>(self.word.q.val().index() << 1).replace_bit(0, self.incoming.val());
            self.check.d.next = bits_of::<32>(self.check.q.val().index() << 1);
            if self.check.q.val().get_bit(31) != self.incoming.val() {
                self.check.d.next = bits_of::<32>(self.check.q.val().index() << 1) ^ self.polynomial.val();
            }
        }

        self.bytes.data.next = self.flash.bytes.data.val();
        self.bytes.valid.next = self.flash.bytes.valid.val();
        self.seeks.ready.next = self.flash.reads.ready.val();
        // A read that is offered ends the one that is open. This one is withdrawn before it can begin.
        self.flash.reads.valid.next =
            self.seeks.valid.val() | (!self.holds_flash.q.val() & !self.flash.reads.ready.val());
        if self.seeks.valid.val() {
            self.holds_flash.d.next = true;
        }
        if self.releases.val() {
            self.holds_flash.d.next = false;
        }
        if self.chooses_show.val() {
            self.next_address.d.next = bit_cast::<LINK_BITS, ADDRESS_BITS>(self.seeks.data.val());
        }
        self.flash.reads.data.next = self.address.q.val().get_bits::<ADDRESS_BITS>(0);
        if self.is_playing.q.val() {
            self.flash.reads.data.next = self.seeks.data.val();
        }

        self.words.step.next = self.has_word.q.val();
        self.words.clear.next = false;
        self.origin.next = 0.into();
        // A loop of one pass, as a constant can be an index in no other way.
        for flag in ADDRESS_BITS..LINK_BITS {
            if self.address.q.val().get_bit(flag) & !self.from_upload.q.val() {
                self.origin.next = self.resident_start.val();
            }
        }
        self.memory.address.next = self.words.value.val() | self.origin.val();
        self.memory.data.next = self.word.q.val();
        self.memory.enable.next = false;
        // The settings are written there too, and the last strings' words then take their places.
        self.entries.address.next = self.words.value.val().get_bits::<6>(0) - self.first_string_word.val();
        self.entries.data.next = self.word.q.val().get_bits::<16>(0);
        self.entries.enable.next = false;
        // A panel goes on showing its last frame. The new show begins with a refresh, so that its frames keep the same
        // step with those however long it took to load.
        self.may_begin.next = self.slow_tick.val() | !self.has_inputs.val();
        if self.is_refreshing.val() {
            self.may_begin.next = self.is_free.val();
        }
        match self.stage.q.val() {
            Stage::Draining => {
                self.holds_flash.d.next = false;
                self.words.clear.next = true;
                self.word.d.next = 0.into();
                self.from_upload.d.next = self.has_upload.val();
                if self.is_free.val() & !self.was_checked.q.val() {
                    self.stage.d.next = Stage::Clearing;
                }
            }
            Stage::Clearing => {
                self.words.step.next = true;
                self.memory.enable.next = true;
                self.check.d.next = 0xFFFF_FFFF_u64.into();
                if self.words.at_last.val() {
                    self.stage.d.next = Stage::Seeking;
                }
            }
            Stage::Seeking => {
                self.flash.reads.valid.next = !self.from_upload.q.val();
                self.holds_flash.d.next = !self.from_upload.q.val();
                if self.flash.reads.ready.val() {
                    self.stage.d.next = Stage::Header;
                }
            }
            Stage::Header => {
                self.entries.enable.next = self.has_word.q.val();
                if self.has_word.q.val() {
                    match self.words.value.val().get_bits::<7>(0).index() {
                        0 => self.has_signature.d.next = self.word.q.val() == self.signature.val(),
                        1 => {
                            if !self.from_upload.q.val() {
                                self.next_address.d.next = self.word.q.val().get_bits::<LINK_BITS>(0);
                            }
                        }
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
                        6 => self.header.d.next.rounded_budget = self.word.q.val().get_bits::<23>(0),
                        7 => self.header.d.next.budget = self.word.q.val().get_bits::<23>(0),
                        8 => {
                            self.header.d.next.brightness = self.word.q.val().get_bits::<8>(24);
                            self.header.d.next.dither_mask = self.word.q.val().get_bits::<8>(16) & 0xF0;
                            self.header.d.next.rounding = self.word.q.val().get_bits::<8>(8) & 0xF8;
                            self.header.d.next.order = self.word.q.val().get_bits::<8>(0);
                        }
                        9 => {
                            self.header.d.next.layout_crc = self.word.q.val().get_bits::<16>(16);
                            self.header.d.next.idle_seconds = self.word.q.val().get_bits::<12>(0);
                        }
                        10 => {
                            self.header.d.next.red_balance = self.word.q.val().get_bits::<9>(18);
                            self.header.d.next.green_balance = self.word.q.val().get_bits::<9>(9);
                            self.header.d.next.blue_balance = self.word.q.val().get_bits::<9>(0);
                        }
                        _ => {}
                    }
                    if self.words.value.val().get_bits::<7>(0) == self.last_header_word.val() {
                        self.words.clear.next = true;
                        self.stage.d.next = Stage::CheckCrc;
                        if self.has_signature.q.val() {
                            self.stage.d.next = Stage::Body;
                        }
                    }
                }
            }
            Stage::Body => {
                // The last word is the check, which stays out of the memory.
                if self.words.value.val() != self.last_word.q.val() {
                    self.memory.enable.next = self.has_word.q.val();
                } else if self.has_word.q.val() {
                    self.stage.d.next = Stage::CheckCrc;
                }
            }
            Stage::CheckCrc => {
                self.holds_flash.d.next = false;
                if self.flash.reads.ready.val() & self.may_begin.val() {
                    self.was_checked.d.next = true;
                    if self.has_signature.q.val() & !self.check.q.val().any() {
                        self.is_playing.d.next = true;
                        self.has_failed.d.next = false;
                        self.stage.d.next = Stage::Playing;
                    } else if self.from_upload.q.val() {
                        self.stage.d.next = Stage::Draining;
                    } else {
                        // The header's link cannot be trusted, so the button leads to the start.
                        self.next_address.d.next = self.first_address.val();
                        self.has_failed.d.next = true;
                        self.stage.d.next = Stage::Failed;
                    }
                }
            }
            Stage::Playing => {
                if self.ended.val() & self.damaged.val() {
                    self.is_playing.d.next = false;
                    self.has_failed.d.next = true;
                    self.stage.d.next = Stage::Failed;
                } else if self.in_resident.val() & !self.ended.val() {
                    self.stage.d.next = Stage::Playing;
                } else if self.wants_next.q.val() | self.ended.val() {
                    self.address.d.next = self.next_address.q.val();
                    self.was_pressed.d.next = self.wants_next.q.val();
                    self.wants_next.d.next = false;
                    self.is_playing.d.next = false;
                    self.stage.d.next = Stage::Draining;
                } else if self.has_upload.val() & !self.took_upload.val() {
                    self.is_playing.d.next = false;
                    self.stage.d.next = Stage::Draining;
                } else if self.has_frame.val() {
                    self.is_playing.d.next = false;
                    self.is_relaying.d.next = true;
                    self.stage.d.next = Stage::Live;
                }
            }
            Stage::Live => {
                self.holds_flash.d.next = false;
                if self.wants_next.q.val() | self.has_upload.val() | self.is_idle.val() {
                    self.is_relaying.d.next = false;
                    self.wants_next.d.next = false;
                    self.stage.d.next = Stage::Draining;
                }
                if self.wants_next.q.val() {
                    self.address.d.next = self.next_address.q.val();
                    self.was_pressed.d.next = true;
                }
            }
            Stage::Failed => {
                self.holds_flash.d.next = false;
                if self.wants_next.q.val() {
                    self.address.d.next = self.next_address.q.val();
                    self.wants_next.d.next = false;
                }
                if self.wants_next.q.val() | self.has_upload.val() | self.retry.wraps.val() {
                    self.stage.d.next = Stage::Draining;
                }
            }
        }
        if self.reset.val() {
            self.address.d.next = self.first_address.val();
            self.is_playing.d.next = false;
            self.is_relaying.d.next = false;
            self.has_failed.d.next = false;
            self.wants_next.d.next = false;
            self.stage.d.next = Stage::Draining;
        }
    }
}
