//! The SPI port.

use super::{Config, HostByte, HostWires};
use crate::blocks::fast::{FastSlice, bits_of};
use crate::blocks::ice40::flop::{Edge, Flop};
use crate::blocks::stream::Source;
use crate::blocks::{assemble, constant};
use crate::led::cube_protocol::{READ, REVISION};
use rust_hdl::prelude::*;

/// Receives in mode 0 on the host's own clock, which may be nearly as fast as the system's.
///
/// Each byte is held in a register while a toggle crosses to the system clock; that takes four
/// cycles, and the register stays for eight host clocks. The Read command is answered here too, as
/// there is no time to cross and come back. `config_bytes` crosses unsynchronised: it has been still for
/// two bytes by the time that it is read.
///
/// ```text
/// sck           _/\_/\_ .. _/\________________
/// mosi          < 7>< 6> .. < 0>--------------
/// toggle        _____________/----------------
/// clock         /\/\/\/\/\/\/\/\/\/\/\/\/\/\/\
/// bytes.valid   ___________________/-\________
/// ```
#[derive(LogicBlock)]
pub struct SpiSlave {
    pub clock: Signal<In, Clock>,
    pub wires: HostWires,
    /// What the Read command gives back.
    pub config_bytes: Signal<In, Config>,
    /// The host cannot be stalled, so each byte is valid for one cycle; `ready` is ignored.
    pub bytes: Source<HostByte>,
    /// A copy of `wires.sck`, as `dff_setup!` cannot name a signal inside an interface.
    sck: Signal<Local, Clock>,
    // On the host's rising edge.
    bit_count: [Flop; 3],
    shift: DFF<Bits<7>>,
    held: DFF<Bits<8>>,
    held_command: DFF<Bit>,
    toggle: DFF<Bit>,
    /// Which byte of the answer comes after this one; 0 for none.
    next_reply: DFF<Bits<3>>,
    reply: DFF<Bits<8>>,
    // On the host's falling edge. A select that rises inside a byte goes back to that byte's first bit.
    in_byte: Flop,
    first_bit: Flop,
    later_bit: Flop,
    // On the system clock.
    toggle_sync: BitSynchronizer,
    last_toggle: DFF<Bit>,
    data_reg: DFF<Bits<8>>,
    is_command_reg: DFF<Bit>,
    valid_reg: DFF<Bit>,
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
            .. clock, wires, config_bytes, bytes, sck, shift, held, held_command, toggle, next_reply, reply,
            toggle_sync, last_toggle, data_reg, is_command_reg, valid_reg, count, next_count, bit_index, incoming
        }
    }
}

impl Logic for SpiSlave {
    #[hdl_gen]
    fn update(&mut self) {
        self.sck.next = self.wires.sck.val();
        dff_setup!(self, sck, shift, held, held_command, toggle, next_reply, reply);
        clock!(self, sck, in_byte, first_bit, later_bit);
        self.count.next = 0.into();
        for i in 0..3 {
            self.count.next = self.count.val().replace_bit(i, self.bit_count[i].q.val());
        }
        self.next_count.next = self.count.val() + 1;
        for i in 0..3 {
            self.bit_count[i].clock.next = self.wires.sck.val();
            self.bit_count[i].reset.next = self.wires.cs_n.val();
            self.bit_count[i].d.next = self.next_count.val().get_bit(i);
        }
        self.incoming.next = bits_of::<8>(self.shift.q.val().index() << 1).replace_bit(0, self.wires.mosi.val());
        self.shift.d.next = self.incoming.val().get_bits::<7>(0);
        if self.count.val().all() {
            self.held.d.next = self.incoming.val();
            self.held_command.d.next = !self.wires.dc.val();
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
            if !self.wires.dc.val() {
                self.reply.d.next = 0.into();
                self.next_reply.d.next = 0.into();
                if self.incoming.val() == self.read.val() {
                    self.next_reply.d.next = 1.into();
                }
            }
        }

        self.bit_index.next = !self.count.val();
        self.in_byte.reset.next = self.wires.cs_n.val();
        self.in_byte.d.next = self.count.val().any();
        self.first_bit.reset.next = false;
        self.first_bit.d.next = self.reply.q.val().get_bit(7);
        self.later_bit.reset.next = false;
        self.later_bit.d.next = self.reply.q.val().get_bit(self.bit_index.val().index());
        self.wires.miso.next = self.first_bit.q.val();
        if self.in_byte.q.val() {
            self.wires.miso.next = self.later_bit.q.val();
        }

        dff_setup!(self, clock, last_toggle, data_reg, is_command_reg, valid_reg);
        clock!(self, clock, toggle_sync);
        self.toggle_sync.sig_in.next = self.toggle.q.val();
        self.last_toggle.d.next = self.toggle_sync.sig_out.val();
        self.valid_reg.d.next = self.last_toggle.q.val() != self.toggle_sync.sig_out.val();
        if self.last_toggle.q.val() != self.toggle_sync.sig_out.val() {
            self.data_reg.d.next = self.held.q.val();
            self.is_command_reg.d.next = self.held_command.q.val();
        }
        self.bytes.valid.next = self.valid_reg.q.val();
        self.bytes.data.next.value = self.data_reg.q.val();
        self.bytes.data.next.is_command = self.is_command_reg.q.val();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tests::support::*;
    use rand::Rng;

    /// Edges of the system clock for which the held byte has yet to arrive, after the toggle has.
    const UNSETTLED_EDGES: u32 = 2;

    /// Nothing times the wires between the two clocks, so the byte may be well behind its toggle. Here
    /// it is noise for as long as the synchroniser allows; with one stage fewer, that noise would be taken.
    #[test]
    fn a_byte_is_taken_only_once_it_has_settled() {
        let (mut bench, mut random) = (on_bench!(SpiSlave::default()), random(1));
        for _ in 0..50 {
            let (value, is_command): (u8, bool) = random.r#gen();
            bench.design().wires.dc.next = !is_command;
            for (bit, clock) in (0..8).rev().flat_map(|bit| [(bit, false), (bit, true)]) {
                bench.design().wires.mosi.next = value >> bit & 1 == 1;
                bench.design().wires.sck.next = clock.into();
                bench.settle().unwrap();
            }
            let slave = bench.design();
            let settled = (slave.held.q.val(), slave.held_command.q.val());
            (slave.held.q.next, slave.held_command.q.next) = (!settled.0, !settled.1);
            let mut taken = Vec::new();
            for edge in 1..=6 {
                bench.cycle().unwrap();
                let slave = bench.design();
                if edge == UNSETTLED_EDGES {
                    (slave.held.q.next, slave.held_command.q.next) = settled;
                }
                if slave.bytes.valid.val() {
                    taken.push(slave.bytes.data.val());
                }
            }
            assert_eq!(taken, [HostByte { value: value.to_bits(), is_command }]);
        }
    }
}
