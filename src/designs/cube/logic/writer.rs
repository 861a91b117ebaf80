//! Carries out the host's commands.

use super::{BankUser, ByteAddress, Config, HostByte, LINK_PART, PAST_EVERY_LED, Position};
use crate::blocks::fast::{FastSlice, bits_of};
use crate::blocks::ram::RamWriter;
use crate::blocks::stream::Sink;
use crate::blocks::uart::adalight::AdalightSink;
use crate::blocks::{assemble, constant};
use crate::led::color::Order;
use crate::led::cube_protocol::{COLORS, CONFIGURE, LINKS};
use rust_hdl::prelude::*;

/// What data bytes are for.
#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum State {
    Ignore,
    Configure,
    Links,
    Colors,
    /// Colours from Adalight.
    Serial,
}

/// Keeps the configuration, and gives each link and colour byte its address. Bytes for LEDs that the
/// memory has no room for are counted, and dropped.
///
/// An Adalight header returns the configuration and the links to those of power-up, and gives way
/// to any SPI command. A frame with too few LEDs leaves the rest dark, and an
/// idle host causes a frame that is all dark.
#[derive(LogicBlock)]
pub struct Writer {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub spi: Sink<HostByte>,
    pub serial: AdalightSink,
    pub banks: BankUser,
    /// The configuration in force.
    pub config_bytes: Signal<Out, Config>,
    pub memory: RamWriter<ByteAddress, Bits<8>>,
    state: DFF<State>,
    config_reg: DFF<Config>,
    /// The byte of a colour, or of the configuration.
    part: DFF<Bits<3>>,
    slot: DFF<Bits<8>>,
    string_count: DFF<Bits<8>>,
    // These follow `slot` and `string_count` by a cycle; bytes are further apart than that.
    at_last_slot: DFF<Bit>,
    at_last_string: DFF<Bit>,
    has_room: DFF<Bit>,
    frame_ends_reg: DFF<Bit>,
    links_end_reg: DFF<Bit>,
    links_invalid_reg: DFF<Bit>,
    dark_from: DFF<Position>,
    /// The latest frame came over Adalight.
    streamed: DFF<Bit>,
    take_byte: Signal<Local, Bit>,
    defaults: Constant<Config>,
    // The last slot and string that the memory has room for.
    last_slot: Constant<Bits<8>>,
    last_string: Constant<Bits<8>>,
    /// Where red, green and blue go on the wire.
    wire_places: [Constant<Bits<2>>; 3],
    link_part: Constant<Bits<2>>,
    past_every_led: Constant<Position>,
    configure_command: Constant<Bits<8>>,
    links_command: Constant<Bits<8>>,
    colors_command: Constant<Bits<8>>,
}

impl Writer {
    /// `defaults` are the configure bytes of power-up, which give the memory's size too.
    pub fn new(defaults: [u8; 6], order: Order) -> Self {
        let [zero_high, zero_low, one_high, one_low, last_slot, last_string] = defaults.map(|byte| byte.to_bits());
        let place = |channel: usize| order.channels().iter().take_while(|&&sent| usize::from(sent) != channel).count();
        assemble! {
            defaults: Constant::new(Config { zero_high, zero_low, one_high, one_low, last_slot, last_string }),
            last_slot: Constant::new(last_slot),
            last_string: Constant::new(last_string),
            wire_places: std::array::from_fn(|channel| constant(place(channel))),
            link_part: constant(LINK_PART),
            past_every_led: constant(PAST_EVERY_LED),
            configure_command: constant(CONFIGURE),
            links_command: constant(LINKS),
            colors_command: constant(COLORS),
            .. clock, reset, spi, serial, banks, config_bytes, memory,
            state, config_reg, part, slot, string_count, at_last_slot, at_last_string,
            has_room, frame_ends_reg, links_end_reg, links_invalid_reg, dark_from, streamed, take_byte
        }
    }
}

impl Logic for Writer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, state, config_reg, part, slot, string_count, at_last_slot, at_last_string, has_room);
        dff_setup!(self, clock, frame_ends_reg, links_end_reg, links_invalid_reg, dark_from, streamed);

        // ---- Outputs, and the defaults of the pulses.
        self.banks.dark_from.next = self.dark_from.q.val();
        self.dark_from.d.next = self.past_every_led.val();
        self.spi.ready.next = true;
        self.config_bytes.next = self.config_reg.q.val();
        self.banks.frame_ends.next = self.frame_ends_reg.q.val();
        self.banks.links_end.next = self.links_end_reg.q.val();
        self.banks.links_invalid.next = self.links_invalid_reg.q.val();
        self.frame_ends_reg.d.next = false;
        self.links_end_reg.d.next = false;
        self.links_invalid_reg.d.next = false;

        // ---- The write address, and whether it is in range.
        self.at_last_slot.d.next = self.slot.q.val() == self.config_reg.q.val().last_slot;
        self.at_last_string.d.next = self.string_count.q.val() == self.config_reg.q.val().last_string;
        self.has_room.d.next =
            (self.slot.q.val() <= self.last_slot.val()) & (self.string_count.q.val() <= self.last_string.val());

        self.memory.data.next = self.spi.data.val().value;
        self.memory.address.next.string = self.string_count.q.val().get_bits::<4>(0);
        self.memory.address.next.slot = self.slot.q.val();
        self.memory.address.next.bank = self.banks.color_bank.val();
        self.memory.address.next.part = self.part.q.val().get_bits::<2>(0);

        // ---- Data bytes, by the command in progress.
        self.take_byte.next = false;
        match self.state.q.val() {
            State::Configure => {
                if self.spi.valid.val() & !self.spi.data.val().is_command {
                    self.part.d.next = self.part.q.val() + 1;
                    match self.part.q.val().index() {
                        0 => self.config_reg.d.next.zero_high = self.spi.data.val().value,
                        1 => self.config_reg.d.next.zero_low = self.spi.data.val().value,
                        2 => self.config_reg.d.next.one_high = self.spi.data.val().value,
                        3 => self.config_reg.d.next.one_low = self.spi.data.val().value,
                        4 => {
                            self.config_reg.d.next.last_slot = self.spi.data.val().value;
                            self.links_invalid_reg.d.next =
                                self.spi.data.val().value > self.config_reg.q.val().last_slot;
                        }
                        _ => {
                            self.config_reg.d.next.last_string = self.spi.data.val().value;
                            self.links_invalid_reg.d.next =
                                self.spi.data.val().value > self.config_reg.q.val().last_string;
                            self.state.d.next = State::Ignore;
                        }
                    }
                }
            }
            State::Links => {
                self.take_byte.next = self.spi.valid.val() & !self.spi.data.val().is_command;
                self.memory.address.next.bank = self.banks.link_bank.val();
                self.memory.address.next.part = self.link_part.val();
            }
            State::Colors => self.take_byte.next = self.spi.valid.val() & !self.spi.data.val().is_command,
            State::Serial => {
                self.take_byte.next = self.serial.arrived.val();
                self.memory.data.next = self.serial.data.val();
                for i in 0..3 {
                    if self.part.q.val().index() == i {
                        self.memory.address.next.part = self.wire_places[i].val();
                    }
                }
                if self.serial.ends.val() {
                    self.dark_from.d.next =
                        bits_of::<13>((self.string_count.q.val().index() << 8) | self.slot.q.val().index());
                    self.frame_ends_reg.d.next = true;
                    self.state.d.next = State::Ignore;
                }
            }
            _ => {}
        }

        // ---- The write, and the step to the next address.
        self.memory.enable.next = self.take_byte.val() & self.has_room.q.val();
        if self.take_byte.val() {
            self.part.d.next = self.part.q.val() + 1;
            if self.part.q.val().get_bit(1) | (self.state.q.val() == State::Links) {
                self.part.d.next = 0.into();
                self.slot.d.next = self.slot.q.val() + 1;
                if self.at_last_slot.q.val() {
                    self.slot.d.next = 0.into();
                    self.string_count.d.next = self.string_count.q.val() + 1;
                }
                if self.at_last_slot.q.val() & self.at_last_string.q.val() {
                    self.links_end_reg.d.next = self.state.q.val() == State::Links;
                    self.frame_ends_reg.d.next = self.state.q.val() != State::Links;
                    self.state.d.next = State::Ignore;
                }
            }
        }

        // ---- Adalight's timeout and header.
        if self.serial.idle.val() & self.streamed.q.val() {
            self.dark_from.d.next = 0.into();
            self.frame_ends_reg.d.next = true;
            self.streamed.d.next = false;
            self.state.d.next = State::Ignore;
        }
        if self.serial.begins.val() | self.reset.val() {
            self.streamed.d.next = self.serial.begins.val();
            self.config_reg.d.next = self.defaults.val();
            self.links_invalid_reg.d.next = true;
            self.state.d.next = State::Serial;
        }

        // ---- SPI commands, which override Adalight.
        self.banks.links_begin.next = false;
        if self.spi.valid.val() & self.spi.data.val().is_command {
            self.streamed.d.next = false;
            self.state.d.next = State::Ignore;
            if self.spi.data.val().value == self.configure_command.val() {
                self.state.d.next = State::Configure;
            } else if self.spi.data.val().value == self.links_command.val() {
                self.state.d.next = State::Links;
                self.banks.links_begin.next = true;
            } else if self.spi.data.val().value == self.colors_command.val() {
                self.state.d.next = State::Colors;
            }
        }
        if self.serial.begins.val() | (self.spi.valid.val() & self.spi.data.val().is_command) {
            self.part.d.next = 0.into();
            self.slot.d.next = 0.into();
            self.string_count.d.next = 0.into();
        }
        if self.reset.val() {
            self.state.d.next = State::Ignore;
        }
    }
}
