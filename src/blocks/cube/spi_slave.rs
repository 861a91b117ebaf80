//! The SPI port.

use super::Config;
use crate::blocks::fast::{FastSlice, bits_of};
use crate::blocks::ice40::flop::{Edge, Flop};
use crate::blocks::{assemble, constant};
use crate::cube::{READ, REVISION};
use rust_hdl::prelude::*;

/// Receives in mode 0 on the host's own clock, which may be nearly as fast as the system's.
///
/// Each byte is held in a register while a toggle crosses to the system clock; that takes four
/// cycles, and the register stays for eight host clocks. The Read command is answered here too, as
/// there is no time to cross and come back. `config` crosses unsynchronised: it has been still for
/// two bytes by the time that it is read.
#[derive(LogicBlock)]
pub struct SpiSlave {
    pub clock: Signal<In, Clock>,
    pub sck: Signal<In, Clock>,
    pub mosi: Signal<In, Bit>,
    pub miso: Signal<Out, Bit>,
    pub cs_n: Signal<In, Bit>,
    pub dc: Signal<In, Bit>,
    pub config_bytes: Signal<In, Config>,
    /// A pulse for each byte.
    pub arrived: Signal<Out, Bit>,
    pub data: Signal<Out, Bits<8>>,
    pub is_command: Signal<Out, Bit>,
    // On the host's rising edge.
    bit_count: [Flop; 3],
    shift: DFF<Bits<7>>,
    held: DFF<Bits<8>>,
    held_command: DFF<Bit>,
    toggle: DFF<Bit>,
    /// Which byte of the answer comes after this one; 0 for none.
    next_reply: DFF<Bits<3>>,
    reply: DFF<Bits<8>>,
    // On its falling edge. A select that rises inside a byte goes back to that byte's first bit.
    in_byte: Flop,
    first_bit: Flop,
    later_bit: Flop,
    // On the system clock.
    crossing: BitSynchronizer,
    seen: DFF<Bit>,
    latest: DFF<Bits<8>>,
    byte_is_command: DFF<Bit>,
    has_byte: DFF<Bit>,
    count: Signal<Local, Bits<3>>,
    next_count: Signal<Local, Bits<3>>,
    bit_index: Signal<Local, Bits<3>>,
    incoming: Signal<Local, Bits<8>>,
    read: Constant<Bits<8>>,
    revision: Constant<Bits<8>>,
}

impl Default for SpiSlave {
    fn default() -> Self {
        assemble! {
            bit_count: [Edge::Rising; 3].map(Flop::new),
            in_byte: Flop::new(Edge::Falling),
            first_bit: Flop::new(Edge::Falling),
            later_bit: Flop::new(Edge::Falling),
            read: constant(READ),
            revision: constant(REVISION),
            .. clock, sck, mosi, miso, cs_n, dc, config_bytes, arrived, data, is_command, shift, held, held_command,
            toggle, next_reply, reply, crossing, seen, latest, byte_is_command, has_byte, count, next_count, bit_index, incoming
        }
    }
}

impl Logic for SpiSlave {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, sck, shift, held, held_command, toggle, next_reply, reply);
        clock!(self, sck, in_byte, first_bit, later_bit);
        self.count.next = 0.into();
        for i in 0..3 {
            self.count.next = self.count.val().replace_bit(i, self.bit_count[i].q.val());
        }
        self.next_count.next = self.count.val() + 1;
        for i in 0..3 {
            self.bit_count[i].clock.next = self.sck.val();
            self.bit_count[i].reset.next = self.cs_n.val();
            self.bit_count[i].d.next = self.next_count.val().get_bit(i);
        }
        self.incoming.next = bits_of::<8>(self.shift.q.val().index() << 1).replace_bit(0, self.mosi.val());
        self.shift.d.next = self.incoming.val().get_bits::<7>(0);
        if self.count.val().all() {
            self.held.d.next = self.incoming.val();
            self.held_command.d.next = !self.dc.val();
            self.toggle.d.next = !self.toggle.q.val();
            if self.next_reply.q.val().any() {
                self.next_reply.d.next = self.next_reply.q.val() + 1;
            }
            match self.next_reply.q.val().index() {
                1 => self.reply.d.next = self.revision.val(),
                2 => self.reply.d.next = self.config_bytes.val().zero_high,
                3 => self.reply.d.next = self.config_bytes.val().zero_low,
                4 => self.reply.d.next = self.config_bytes.val().one_high,
                5 => self.reply.d.next = self.config_bytes.val().one_low,
                6 => self.reply.d.next = self.config_bytes.val().last_slot,
                7 => self.reply.d.next = self.config_bytes.val().last_string,
                _ => self.reply.d.next = 0.into(),
            }
            if !self.dc.val() {
                self.reply.d.next = 0.into();
                self.next_reply.d.next = 0.into();
                if self.incoming.val() == self.read.val() {
                    self.next_reply.d.next = 1.into();
                }
            }
        }

        self.bit_index.next = !self.count.val();
        self.in_byte.reset.next = self.cs_n.val();
        self.in_byte.d.next = self.count.val().any();
        self.first_bit.reset.next = false;
        self.first_bit.d.next = self.reply.q.val().get_bit(7);
        self.later_bit.reset.next = false;
        self.later_bit.d.next = self.reply.q.val().get_bit(self.bit_index.val().index());
        self.miso.next = self.first_bit.q.val();
        if self.in_byte.q.val() {
            self.miso.next = self.later_bit.q.val();
        }

        dff_setup!(self, clock, seen, latest, byte_is_command, has_byte);
        clock!(self, clock, crossing);
        self.crossing.sig_in.next = self.toggle.q.val();
        self.seen.d.next = self.crossing.sig_out.val();
        self.has_byte.d.next = self.seen.q.val() != self.crossing.sig_out.val();
        if self.seen.q.val() != self.crossing.sig_out.val() {
            self.latest.d.next = self.held.q.val();
            self.byte_is_command.d.next = self.held_command.q.val();
        }
        self.arrived.next = self.has_byte.q.val();
        self.data.next = self.latest.q.val();
        self.is_command.next = self.byte_is_command.q.val();
    }
}
