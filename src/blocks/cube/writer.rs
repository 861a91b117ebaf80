//! Carries out the host's commands.

use super::{Cell, Config};
use crate::blocks::fast::FastSlice;
use crate::blocks::{assemble, constant};
use crate::color::Order;
use crate::cube::{COLORS, CONFIGURE, LINKS};
use rust_hdl::prelude::*;

/// What data bytes are for.
#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Mode {
    Ignore,
    Configure,
    Links,
    Colors,
    /// Colours from Adalight.
    Serial,
    /// An Adalight frame has all its bytes, and waits to be certain.
    Filled,
}

/// Keeps the configuration, and gives each link and colour byte its cell. Bytes for LEDs that the
/// memory has no room for are counted, and dropped.
///
/// An Adalight header returns the configuration and the links to those of power-up, and gives way
/// to any SPI command.
#[derive(LogicBlock)]
pub struct Writer {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub spi_arrived: Signal<In, Bit>,
    pub spi_data: Signal<In, Bits<8>>,
    pub spi_is_command: Signal<In, Bit>,
    pub serial_begins: Signal<In, Bit>,
    pub serial_arrived: Signal<In, Bit>,
    pub serial_data: Signal<In, Bits<8>>,
    pub serial_certain: Signal<In, Bit>,
    pub serial_lost: Signal<In, Bit>,
    pub color_bank: Signal<In, Bits<2>>,
    pub link_bank: Signal<In, Bits<2>>,
    pub config_bytes: Signal<Out, Config>,
    pub write: Signal<Out, Bit>,
    pub place: Signal<Out, Cell>,
    pub data: Signal<Out, Bits<8>>,
    // Pulses.
    pub frame_ends: Signal<Out, Bit>,
    pub links_begin: Signal<Out, Bit>,
    pub links_end: Signal<Out, Bit>,
    /// The link table no longer covers every LED.
    pub links_void: Signal<Out, Bit>,
    mode: DFF<Mode>,
    settings: DFF<Config>,
    /// The byte of a colour, or of the configuration.
    part: DFF<Bits<3>>,
    slot: DFF<Bits<8>>,
    string_count: DFF<Bits<8>>,
    // These follow `slot` and `string_count` by a cycle; bytes are further apart than that.
    ends_string: DFF<Bit>,
    ends_strings: DFF<Bit>,
    has_room: DFF<Bit>,
    ended_frame: DFF<Bit>,
    ended_links: DFF<Bit>,
    voided: DFF<Bit>,
    takes: Signal<Local, Bit>,
    default_bytes: [Constant<Bits<8>>; 6],
    /// Where red, green and blue go on the wire.
    wire_places: [Constant<Bits<2>>; 3],
    configure_command: Constant<Bits<8>>,
    links_command: Constant<Bits<8>>,
    colors_command: Constant<Bits<8>>,
}

impl Writer {
    /// `defaults` are the configure bytes of power-up, which give the memory's size too.
    pub fn new(defaults: [u8; 6], order: Order) -> Self {
        let place = |channel: usize| order.channels().iter().take_while(|&&sent| usize::from(sent) != channel).count();
        assemble! {
            default_bytes: defaults.map(constant),
            wire_places: std::array::from_fn(|channel| constant(place(channel))),
            configure_command: constant(CONFIGURE),
            links_command: constant(LINKS),
            colors_command: constant(COLORS),
            .. clock, reset, spi_arrived, spi_data, spi_is_command, serial_begins, serial_arrived, serial_data,
            serial_certain, serial_lost, color_bank, link_bank, config_bytes, write, place, data, frame_ends,
            links_begin, links_end, links_void, mode, settings, part, slot, string_count, ends_string, ends_strings,
            has_room, ended_frame, ended_links, voided, takes
        }
    }
}

impl Logic for Writer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, mode, settings, part, slot, string_count, ends_string, ends_strings, has_room);
        dff_setup!(self, clock, ended_frame, ended_links, voided);
        self.config_bytes.next = self.settings.q.val();
        self.frame_ends.next = self.ended_frame.q.val();
        self.links_end.next = self.ended_links.q.val();
        self.links_void.next = self.voided.q.val();
        self.ended_frame.d.next = false;
        self.ended_links.d.next = false;
        self.voided.d.next = false;
        self.ends_string.d.next = self.slot.q.val() == self.settings.q.val().last_slot;
        self.ends_strings.d.next = self.string_count.q.val() == self.settings.q.val().last_string;
        self.has_room.d.next = (self.slot.q.val() <= self.default_bytes[4].val())
            & (self.string_count.q.val() <= self.default_bytes[5].val());

        self.data.next = self.spi_data.val();
        self.place.next.string = self.string_count.q.val().get_bits::<4>(0);
        self.place.next.slot = self.slot.q.val();
        self.place.next.bank = self.color_bank.val();
        self.place.next.part = self.part.q.val().get_bits::<2>(0);
        self.takes.next = false;
        match self.mode.q.val() {
            Mode::Configure => {
                if self.spi_arrived.val() & !self.spi_is_command.val() {
                    self.part.d.next = self.part.q.val() + 1;
                    match self.part.q.val().index() {
                        0 => self.settings.d.next.zero_high = self.spi_data.val(),
                        1 => self.settings.d.next.zero_low = self.spi_data.val(),
                        2 => self.settings.d.next.one_high = self.spi_data.val(),
                        3 => self.settings.d.next.one_low = self.spi_data.val(),
                        4 => {
                            self.settings.d.next.last_slot = self.spi_data.val();
                            self.voided.d.next = self.spi_data.val() > self.settings.q.val().last_slot;
                        }
                        _ => {
                            self.settings.d.next.last_string = self.spi_data.val();
                            self.voided.d.next = self.spi_data.val() > self.settings.q.val().last_string;
                            self.mode.d.next = Mode::Ignore;
                        }
                    }
                }
            }
            Mode::Links => {
                self.takes.next = self.spi_arrived.val() & !self.spi_is_command.val();
                self.place.next.bank = self.link_bank.val();
                self.place.next.part = 3.into();
            }
            Mode::Colors => self.takes.next = self.spi_arrived.val() & !self.spi_is_command.val(),
            Mode::Serial => {
                self.takes.next = self.serial_arrived.val();
                self.data.next = self.serial_data.val();
                for i in 0..3 {
                    if self.part.q.val().index() == i {
                        self.place.next.part = self.wire_places[i].val();
                    }
                }
                if self.serial_lost.val() {
                    self.mode.d.next = Mode::Ignore;
                }
            }
            Mode::Filled => {
                if self.serial_certain.val() {
                    self.ended_frame.d.next = true;
                    self.mode.d.next = Mode::Ignore;
                }
            }
            _ => {}
        }

        self.write.next = self.takes.val() & self.has_room.q.val();
        if self.takes.val() {
            self.part.d.next = self.part.q.val() + 1;
            if self.part.q.val().get_bit(1) | (self.mode.q.val() == Mode::Links) {
                self.part.d.next = 0.into();
                self.slot.d.next = self.slot.q.val() + 1;
                if self.ends_string.q.val() {
                    self.slot.d.next = 0.into();
                    self.string_count.d.next = self.string_count.q.val() + 1;
                }
                if self.ends_string.q.val() & self.ends_strings.q.val() {
                    self.ended_links.d.next = self.mode.q.val() == Mode::Links;
                    self.ended_frame.d.next = self.mode.q.val() == Mode::Colors;
                    self.mode.d.next = Mode::Ignore;
                    if self.mode.q.val() == Mode::Serial {
                        self.mode.d.next = Mode::Filled;
                    }
                }
            }
        }

        if self.serial_begins.val() | self.reset.val() {
            self.settings.d.next.zero_high = self.default_bytes[0].val();
            self.settings.d.next.zero_low = self.default_bytes[1].val();
            self.settings.d.next.one_high = self.default_bytes[2].val();
            self.settings.d.next.one_low = self.default_bytes[3].val();
            self.settings.d.next.last_slot = self.default_bytes[4].val();
            self.settings.d.next.last_string = self.default_bytes[5].val();
            self.voided.d.next = true;
            self.mode.d.next = Mode::Serial;
        }
        self.links_begin.next = false;
        if self.spi_arrived.val() & self.spi_is_command.val() {
            self.mode.d.next = Mode::Ignore;
            if self.spi_data.val() == self.configure_command.val() {
                self.mode.d.next = Mode::Configure;
            } else if self.spi_data.val() == self.links_command.val() {
                self.mode.d.next = Mode::Links;
                self.links_begin.next = true;
            } else if self.spi_data.val() == self.colors_command.val() {
                self.mode.d.next = Mode::Colors;
            }
        }
        if self.serial_begins.val() | (self.spi_arrived.val() & self.spi_is_command.val()) {
            self.part.d.next = 0.into();
            self.slot.d.next = 0.into();
            self.string_count.d.next = 0.into();
        }
        if self.reset.val() {
            self.mode.d.next = Mode::Ignore;
        }
    }
}
