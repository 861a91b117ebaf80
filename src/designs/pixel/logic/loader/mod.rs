//! Brings shows in, from the flash or from an upload.
//!
//! [`Loader`] is the sequence. It takes bytes from the flash's [`arbiter`] or from the serial port, has them joined into
//! [`words`] and their [`crc`] checked, and gives the first words to the [`header`]'s registers.

mod arbiter;
mod crc;
mod flash;
mod header;
mod words;

use super::ShowSettings;
use crate::blocks::counter::Counter;
use crate::blocks::fast::FastSlice;
use crate::blocks::ram::RamWriter;
use crate::blocks::spi::SpiWires;
use crate::blocks::stream::{Sink, Source};
use crate::blocks::{assemble, constant};
use crate::board::clock::ClockRate;
use crate::board::spec::FlashLayout;
use crate::designs::pixel::isa::{MEMORY_WORDS, PAGE_WORDS, SOUND_WORDS, runtime_words};
use crate::designs::pixel::layout::inputs::Inputs;
use crate::designs::pixel::show::format::runtime_address;
use arbiter::FlashArbiter;
use header::HeaderRegisters;
use rust_hdl::prelude::*;
use std::ops::Range;
use words::WordReader;

/// The delay from a failure to the next try, which also waits for the failure's signal to reach the LEDs: 82 ms.
const RETRY_SLOW_TICKS: u64 = 16;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Stage {
    /// Waits for the last refresh to end.
    Draining,
    Seeking,
    Header,
    /// Writes zeros to the registers, and to as much of the memory as the header has asked for.
    Clearing,
    Body,
    /// Ends the read, and starts the show if its signature and its CRC are right.
    CheckCrc,
    Playing,
    /// The processor is stopped, and frames come from the serial port.
    Live,
    /// Waits to try the same show again.
    Failed,
}

/// Reads a show's header into `settings` and its body into the processor, and lets it run only if its
/// signature and its CRC are right. Each header in the flash leads to the next show.
///
/// Whenever the runtime is not in the memory, at power-up or after a show that displaced it, that is loaded first.
///
/// The board's USB chip can spoil a read of the flash, so a show that fails is tried again, for ever.
///
/// If the design has any sensor input, a show begins at a slow tick. What it senses then depends only on its own
/// cycles, which the model counts exactly, and not on how long the loading took.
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
    /// With `ended`: the show has found its clip or its map damaged.
    pub damaged: Signal<In, Bit>,
    /// The processor is in a resident program, whose state must not be left half changed.
    pub in_resident: Signal<In, Bit>,
    /// A one for each page of the memory that such a program has.
    pub resident_pages: Signal<Out, Bits<8>>,
    /// The base address in memory of the record that is being loaded.
    pub origin: Signal<Out, Bits<14>>,
    /// No refresh is going out.
    pub is_free: Signal<In, Bit>,
    /// A panel's refreshes go on while a show loads.
    pub is_refreshing: Signal<In, Bit>,
    /// A live frame has begun.
    pub has_frame: Signal<In, Bit>,
    /// No live frame has come for `idle_seconds`.
    pub is_idle: Signal<In, Bit>,
    /// A show is waiting in `upload`.
    pub has_upload: Signal<In, Bit>,
    pub upload: Sink<Bits<8>>,
    /// A pulse once the upload has been read. If it is undamaged, `running` rises with this pulse.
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
    /// The flash is blank or damaged. Stays high until a show runs.
    pub failed: Signal<Out, Bit>,
    /// The button ended the last show.
    pub ended_by_button: Signal<Out, Bit>,
    arbiter: FlashArbiter<ADDRESS_BITS>,
    reader: WordReader,
    header: HeaderRegisters,
    stage: DFF<Stage>,
    is_playing: DFF<Bit>,
    is_relaying: DFF<Bit>,
    has_failed: DFF<Bit>,
    was_pressed: DFF<Bit>,
    wants_next: DFF<Bit>,
    from_upload: DFF<Bit>,
    has_runtime: DFF<Bit>,
    loads_runtime: DFF<Bit>,
    /// A pulse as [`Stage::CheckCrc`] ends.
    was_checked: DFF<Bit>,
    /// The flash addresses of the present show and of the next. The top bit marks the sound program.
    address: DFF<Bits<LINK_BITS>>,
    next_address: DFF<Bits<LINK_BITS>>,
    /// Counts the words of the header, then those that are cleared, and then those of the body.
    words: Counter<14>,
    retry: Counter<4>,
    may_begin: Signal<Local, Bit>,
    /// `words` has counted into the resident pages.
    is_past_end: Signal<Local, Bit>,
    first_address: Constant<Bits<LINK_BITS>>,
    runtime_address: Constant<Bits<ADDRESS_BITS>>,
    runtime_start: Constant<Bits<14>>,
    runtime_page: Constant<Bits<8>>,
    within_page: Constant<Bits<14>>,
    /// Both are 0 with no microphone.
    sound_start: Constant<Bits<14>>,
    sound_pages: Constant<Bits<8>>,
    has_inputs: Constant<Bit>,
}

impl<const ADDRESS_BITS: usize, const LINK_BITS: usize> Loader<ADDRESS_BITS, LINK_BITS> {
    pub fn new(signature: u32, flash: FlashLayout, has_log: bool, inputs: &Inputs, rate: ClockRate) -> Self {
        let (runtime, sound) =
            (runtime_words(inputs.microphone.is_some()), inputs.microphone.map_or(0..0, |_| SOUND_WORDS));
        let pages =
            |words: &Range<usize>| constant((1 << (words.end / PAGE_WORDS)) - (1 << (words.start / PAGE_WORDS)));
        assemble! {
            arbiter: FlashArbiter::new(has_log.then(|| flash.log()), rate),
            header: HeaderRegisters::new(signature),
            words: Counter::new(MEMORY_WORDS as u64),
            retry: Counter::new(RETRY_SLOW_TICKS),
            first_address: constant(flash.content_start),
            runtime_address: constant(runtime_address(flash)),
            runtime_start: constant(runtime.start),
            runtime_page: pages(&runtime),
            within_page: constant(PAGE_WORDS - 1),
            sound_start: constant(sound.start),
            sound_pages: pages(&sound),
            has_inputs: Constant::new(inputs.any()),
            .. clock, reset, tick, slow_tick, pressed, ended, damaged, in_resident, origin, is_free, is_refreshing,
            has_frame, is_idle, has_upload, upload, took_upload, wires, seeks, bytes, releases, log, chooses_show, memory,
            entries, settings, running, is_live, failed, ended_by_button, reader, stage, is_playing, is_relaying,
            has_failed, was_pressed, wants_next, from_upload, was_checked, address, next_address, may_begin,
            resident_pages, has_runtime, loads_runtime, is_past_end
        }
    }
}

impl<const ADDRESS_BITS: usize, const LINK_BITS: usize> Logic for Loader<ADDRESS_BITS, LINK_BITS> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, stage, is_playing, is_relaying, has_failed, was_pressed, wants_next, from_upload);
        dff_setup!(self, clock, was_checked, address, next_address, has_runtime, loads_runtime);
        clock!(self, clock, arbiter, reader, header, words, retry);
        self.running.next = self.is_playing.q.val();
        self.is_live.next = self.is_relaying.q.val();
        self.failed.next = self.has_failed.q.val();
        self.ended_by_button.next = self.was_pressed.q.val();
        self.took_upload.next = self.was_checked.q.val() & self.from_upload.q.val();

        // ---- The flash. If it has missed its wake command it answers no read, so each retry sends that again.
        self.arbiter.reset.next = self.reset.val() | (self.stage.q.val() == Stage::Failed);
        self.arbiter.tick.next = self.tick.val();
        self.arbiter.opens.next = (self.stage.q.val() == Stage::Seeking) & !self.from_upload.q.val();
        self.arbiter.record_address.next = self.address.q.val().get_bits::<ADDRESS_BITS>(0);
        if self.loads_runtime.q.val() {
            self.arbiter.record_address.next = self.runtime_address.val();
        }
        self.arbiter.closes.next = (self.stage.q.val() == Stage::Draining)
            | (self.stage.q.val() == Stage::CheckCrc)
            | (self.stage.q.val() == Stage::Live)
            | (self.stage.q.val() == Stage::Failed);
        self.arbiter.running.next = self.is_playing.q.val();
        self.arbiter.releases.next = self.releases.val();
        SpiWires::link(&mut self.wires, &mut self.arbiter.wires);
        Sink::<Bits<ADDRESS_BITS>>::link(&mut self.seeks, &mut self.arbiter.seeks);
        Source::<Bits<8>>::link(&mut self.bytes, &mut self.arbiter.bytes);
        Sink::<Bits<24>>::link(&mut self.log, &mut self.arbiter.log);

        // ---- The record's words, from the flash or from the upload.
        self.reader.restart.next = self.stage.q.val() == Stage::Draining;
        self.reader.clear.next = self.stage.q.val() == Stage::Clearing;
        self.reader.enable.next = (self.stage.q.val() == Stage::Header) | (self.stage.q.val() == Stage::Body);
        self.reader.bytes.data.next = self.arbiter.record.data.val();
        self.reader.bytes.valid.next = self.arbiter.record.valid.val();
        if self.from_upload.q.val() {
            self.reader.bytes.data.next = self.upload.data.val();
            self.reader.bytes.valid.next = self.upload.valid.val();
        }
        self.arbiter.record.ready.next = self.reader.bytes.ready.val();
        self.upload.ready.next = self.reader.bytes.ready.val() & self.from_upload.q.val();
        self.words.step.next = self.reader.has_word.val();
        self.words.clear.next = false;

        // ---- The header, and the link to the next record, which the show may replace.
        self.header.writes.next = (self.stage.q.val() == Stage::Header) & self.reader.has_word.val();
        self.header.position.next = self.words.value.val().get_bits::<7>(0);
        self.header.word.next = self.reader.word.val();
        self.settings.next = self.header.settings.val();
        RamWriter::<Bits<6>, Bits<16>>::link(&mut self.entries, &mut self.header.strings);
        if self.chooses_show.val() {
            self.next_address.d.next = bit_cast::<LINK_BITS, ADDRESS_BITS>(self.seeks.data.val());
        }
        if self.header.writes.val() & self.header.at_link.val() & !self.from_upload.q.val() {
            self.next_address.d.next = self.reader.word.val().get_bits::<LINK_BITS>(0);
        }

        // ---- The processor's memory.
        self.origin.next = 0.into();
        // A loop of one pass, as a constant can be an index in no other way.
        for flag in ADDRESS_BITS..LINK_BITS {
            if self.address.q.val().get_bit(flag) & !self.from_upload.q.val() {
                self.origin.next = self.sound_start.val();
            }
        }
        self.memory.address.next = self.words.value.val() | self.origin.val();
        if self.loads_runtime.q.val() {
            self.memory.address.next = (self.words.value.val() & self.within_page.val()) | self.runtime_start.val();
        }
        if self.header.displaces_runtime.val() {
            self.has_runtime.d.next = false;
        }
        self.resident_pages.next = self.sound_pages.val();
        if self.has_runtime.q.val() {
            self.resident_pages.next = self.sound_pages.val() | self.runtime_page.val();
        }
        self.is_past_end.next = self.resident_pages.val().get_bit(self.words.value.val().get_bits::<3>(11).index());
        self.memory.data.next = self.reader.word.val();
        self.memory.enable.next = false;

        // ---- The sequence.
        self.retry.step.next = self.slow_tick.val();
        self.retry.clear.next = self.stage.q.val() != Stage::Failed;
        self.was_checked.d.next = false;
        self.wants_next.d.next = self.wants_next.q.val() | self.pressed.val();
        // A panel goes on showing its last frame. The new show begins with a refresh, so that its frames have the same
        // phase against the refreshes however long it took to load.
        self.may_begin.next = self.slow_tick.val() | !self.has_inputs.val();
        if self.is_refreshing.val() {
            self.may_begin.next = self.is_free.val();
        }
        match self.stage.q.val() {
            Stage::Draining => {
                self.words.clear.next = true;
                self.loads_runtime.d.next = !self.has_runtime.q.val();
                self.from_upload.d.next = self.has_upload.val() & self.has_runtime.q.val();
                if self.is_free.val() & !self.was_checked.q.val() {
                    self.stage.d.next = Stage::Seeking;
                }
            }
            Stage::Seeking => {
                if self.arbiter.is_free.val() {
                    self.stage.d.next = Stage::Header;
                }
            }
            Stage::Header => {
                if self.reader.has_word.val() & self.header.at_last.val() {
                    self.words.clear.next = true;
                    self.stage.d.next = Stage::CheckCrc;
                    if self.header.has_signature.val() {
                        self.stage.d.next = Stage::Clearing;
                    }
                }
            }
            Stage::Clearing => {
                self.words.step.next = true;
                self.memory.enable.next = !self.is_past_end.val();
                if self.words.at_last.val() | self.is_past_end.val() {
                    self.words.clear.next = true;
                    self.stage.d.next = Stage::Body;
                }
            }
            Stage::Body => {
                // The last word is the CRC, which stays out of the memory.
                if self.words.value.val() != self.header.body_words.val() {
                    self.memory.enable.next = self.reader.has_word.val() & !self.is_past_end.val();
                } else if self.reader.has_word.val() {
                    self.stage.d.next = Stage::CheckCrc;
                }
            }
            Stage::CheckCrc => {
                if self.loads_runtime.q.val() & self.header.has_signature.val() & self.reader.crc_ok.val() {
                    self.has_runtime.d.next = true;
                    self.stage.d.next = Stage::Draining;
                } else if self.arbiter.is_free.val() & self.may_begin.val() {
                    self.was_checked.d.next = true;
                    if self.header.has_signature.val() & self.reader.crc_ok.val() {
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
