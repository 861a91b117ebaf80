//! The all-or-nothing upload.

use crate::blocks::counter::Counter;
use crate::blocks::fast::{FastSlice, bits_of};
use crate::blocks::ram::RamWriter;
use crate::blocks::time_base::{TICK_US, TimeBase};
use crate::blocks::uart::rx::UartRx;
use crate::blocks::uart::tx::UartTx;
use crate::blocks::{assemble, constant};
use crate::board::clock::ClockRate;
use crate::designs::sequencer::isa::Opcode;
use crate::designs::sequencer::protocol;
use rust_hdl::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum State {
    Receiving,
    /// After a fault, until the line is idle.
    Ignoring,
    // The copy into set 0 takes these two cycles for each byte.
    CopyRead,
    CopyWrite,
}

/// Collects bytes in a RAM of its own, so the running set is untouched until a Finish arrives; then
/// copies them into set 0 (in 86 µs at most) and answers with their checksum.
///
/// A refusal is sent only once the receiver is ready for a new upload. `reset` drops an unfinished
/// upload, but lets a copy finish, so set 0 is never half replaced.
///
/// ```text
/// uart_rx   < word >< word >< Finish >-----------------------
/// storing   _________________________/-- copy --\____________
/// uart_tx   -------------------------------------< 06 >< CRC >
/// ```
#[derive(LogicBlock)]
pub struct UploadReceiver {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub tick: Signal<In, Bit>,
    pub uart_rx: Signal<In, Bit>,
    pub uart_tx: Signal<Out, Bit>,
    /// High for the whole copy.
    pub storing: Signal<Out, Bit>,
    /// To the bytes of set 0.
    pub store: RamWriter<Bits<10>, Bits<8>>,
    /// A pulse for a word with the Reset opcode.
    pub reboot: Signal<Out, Bit>,
    /// Something is under way that counts clock cycles, not ticks.
    pub busy: Signal<Out, Bit>,
    receiver: UartRx,
    transmitter: UartTx,
    staging: RAM<Bits<8>, 10>,
    silence: Counter<18>,
    state: DFF<State>,
    /// Bytes so far; bit 10 means full.
    length: DFF<Bits<11>>,
    is_finish: DFF<Bit>,
    is_reset: DFF<Bit>,
    reboot_reg: DFF<Bit>,
    checksum: DFF<Bits<8>>,
    /// Bytes of the reply still to send.
    reply_bytes: DFF<Bits<2>>,
    accepted: DFF<Bit>,
    opcode: Signal<Local, Bits<4>>,
    byte_taken: Signal<Local, Bit>,
    word_ends: Signal<Local, Bit>,
    refuse: Signal<Local, Bit>,
    abandon: Signal<Local, Bit>,
    /// The line has been idle for eight ticks, which is longer than the gap between two bytes of an upload.
    line_is_quiet: Signal<Local, Bit>,
    remainder: Signal<Local, Bits<8>>,
    finish_opcode: Constant<Bits<4>>,
    reset_opcode: Constant<Bits<4>>,
    recovery: Constant<Bits<18>>,
    polynomial: Constant<Bits<8>>,
    accepted_byte: Constant<Bits<8>>,
    refused_byte: Constant<Bits<8>>,
}

impl UploadReceiver {
    pub fn new(rate: ClockRate, baud: u32) -> Self {
        assert!(baud <= protocol::MAX_BAUD, "a copy would outlast a byte");
        let tick_cycles = TimeBase::tick_cycles(rate);
        let ticks = |microseconds: u64| rate.cycles((microseconds - TICK_US) as f64 * 1e3) / tick_cycles;
        assemble! {
            receiver: UartRx::new(rate, baud),
            transmitter: UartTx::new(rate, baud),
            silence: Counter::new(ticks(protocol::SILENCE_US)),
            finish_opcode: constant(Opcode::Finish as u8),
            reset_opcode: constant(Opcode::Reset as u8),
            recovery: constant(ticks(protocol::RECOVERY_US)),
            polynomial: constant(protocol::CHECKSUM.poly),
            accepted_byte: constant(protocol::ACCEPTED),
            refused_byte: constant(protocol::REFUSED),
            .. clock, reset, tick, uart_rx, uart_tx, storing, store, reboot,
            busy, staging, state, length, is_finish, is_reset, reboot_reg, checksum, reply_bytes, accepted,
            opcode, byte_taken, word_ends, refuse, abandon, line_is_quiet, remainder
        }
    }
}

impl Logic for UploadReceiver {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, state, length, is_finish, is_reset, reboot_reg, checksum, reply_bytes, accepted);
        clock!(self, clock, receiver, transmitter, silence);

        // ---- Outputs.
        self.storing.next = (self.state.q.val() == State::CopyRead) | (self.state.q.val() == State::CopyWrite);
        self.store.enable.next = self.state.q.val() == State::CopyWrite;
        self.store.address.next = self.length.q.val().get_bits::<10>(0);
        self.store.data.next = self.staging.read_data.val();
        self.reboot.next = self.reboot_reg.q.val();
        self.busy.next = self.receiver.busy.val() | self.storing.val() | self.reply_bytes.q.val().any();

        // ---- From the UART to the staging RAM.
        self.receiver.pin.next = self.uart_rx.val();
        self.receiver.bytes.ready.next = !self.storing.val();
        self.silence.step.next = self.tick.val();
        self.silence.clear.next = self.receiver.busy.val();
        self.byte_taken.next = (self.state.q.val() == State::Receiving) & self.receiver.bytes.valid.val();
        self.staging.read_clock.next = self.clock.val();
        self.staging.write_clock.next = self.clock.val();
        self.staging.read_address.next = self.store.address.val();
        self.staging.write_address.next = self.store.address.val();
        self.staging.write_data.next = self.receiver.bytes.data.val();
        self.staging.write_enable.next = self.byte_taken.val();

        // ---- Word boundaries, and the Finish and Reset opcodes.
        // Receiving and copying walk the bytes in the same way, each up to the Finish.
        self.opcode.next = self.receiver.bytes.data.val().get_bits::<4>(4);
        if self.storing.val() {
            self.opcode.next = self.staging.read_data.val().get_bits::<4>(4);
        }
        self.word_ends.next = false;
        if self.byte_taken.val() | self.store.enable.val() {
            self.length.d.next = self.length.q.val() + 1;
            self.word_ends.next = self.length.q.val().get_bits::<2>(0).all();
            if !self.length.q.val().get_bits::<2>(0).any() {
                self.is_finish.d.next = self.opcode.val() == self.finish_opcode.val();
                self.is_reset.d.next = self.opcode.val() == self.reset_opcode.val();
            }
        }
        self.reboot_reg.d.next = self.word_ends.val() & self.is_reset.q.val();

        // ---- The CRC, a byte at a time.
        self.remainder.next = self.checksum.q.val() ^ self.staging.read_data.val();
        for _bit in 0..8 {
            if self.remainder.val().get_bit(7) {
                self.remainder.next = bits_of::<8>(self.remainder.val().index() << 1) ^ self.polynomial.val();
            } else {
                self.remainder.next = bits_of::<8>(self.remainder.val().index() << 1);
            }
        }

        // ---- The reply.
        self.transmitter.bytes.valid.next = self.reply_bytes.q.val().any();
        self.transmitter.bytes.data.next = self.checksum.q.val();
        if self.reply_bytes.q.val().get_bit(1) {
            self.transmitter.bytes.data.next = self.refused_byte.val();
            if self.accepted.q.val() {
                self.transmitter.bytes.data.next = self.accepted_byte.val();
            }
        }
        if self.transmitter.bytes.ready.val() {
            self.reply_bytes.d.next = bits_of::<2>(self.reply_bytes.q.val().index() >> 1);
        }
        self.uart_tx.next = self.transmitter.pin.val();

        // ---- The state machine.
        self.refuse.next = false;
        match self.state.q.val() {
            State::Receiving => {
                self.refuse.next = self.silence.wraps.val() & self.length.q.val().any();
                if self.receiver.framing_error.val() | (self.byte_taken.val() & self.length.q.val().get_bit(10)) {
                    self.state.d.next = State::Ignoring;
                } else if self.word_ends.val() & self.is_finish.q.val() {
                    self.state.d.next = State::CopyRead;
                    self.checksum.d.next = 0.into();
                }
            }
            State::Ignoring => {
                self.refuse.next = (self.silence.value.val() & self.recovery.val()) == self.recovery.val();
            }
            State::CopyRead => self.state.d.next = State::CopyWrite,
            State::CopyWrite => {
                self.checksum.d.next = self.remainder.val();
                self.state.d.next = State::CopyRead;
                if self.word_ends.val() & self.is_finish.q.val() {
                    self.state.d.next = State::Receiving;
                    self.accepted.d.next = true;
                    self.reply_bytes.d.next = 2.into();
                }
            }
        }
        if self.refuse.val() {
            self.checksum.d.next = 0.into();
            self.accepted.d.next = false;
            self.reply_bytes.d.next = 2.into();
        }
        if self.word_ends.val() & (self.is_finish.q.val() | self.is_reset.q.val()) {
            self.length.d.next = 0.into();
        }

        // ---- Reset.
        // What is left of an upload that a reset has cut into must not be taken for a new one.
        self.line_is_quiet.next = self.silence.value.val().get_bit(3);
        self.abandon.next = self.reset.val() & !self.storing.val();
        if self.abandon.val() & self.receiver.busy.val() & self.length.q.val().any() {
            self.state.d.next = State::Ignoring;
        }
        if self.refuse.val() | (self.abandon.val() & self.line_is_quiet.val()) {
            self.state.d.next = State::Receiving;
            self.length.d.next = 0.into();
        }
    }
}
