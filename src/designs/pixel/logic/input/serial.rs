//! The serial port: live frames, and commands.

use super::commands::Commands;
use super::inbox::Inbox;
use super::live::LiveFrames;
use super::relay::Relay;
use super::replies::Replies;
use crate::blocks::assemble;
use crate::blocks::crc::Crc16;
use crate::blocks::stream::{Sink, Source};
use crate::blocks::uart::adalight::Adalight;
use crate::board::clock::ClockRate;
use crate::designs::pixel::logic::{LiveColor, ShowSettings};
use rust_hdl::prelude::*;

/// Everything that comes goes to the inbox, which the loader, the show's code or the relay then reads.
#[derive(LogicBlock)]
pub struct SerialPort {
    pub clock: Signal<In, Clock>,
    /// From a `TimeBase`.
    pub slow_tick: Signal<In, Bit>,
    pub uart_rx: Signal<In, Bit>,
    pub uart_tx: Signal<Out, Bit>,
    pub settings: Signal<In, ShowSettings>,
    /// The brightness that the host last sent, or 0.
    pub brightness: Signal<Out, Bits<8>>,
    // To the loader's ports of the same names.
    pub has_upload: Signal<Out, Bit>,
    pub upload: Source<Bits<8>>,
    pub took_upload: Signal<In, Bit>,
    pub running: Signal<In, Bit>,
    pub has_frame: Signal<Out, Bit>,
    pub is_idle: Signal<Out, Bit>,
    pub is_live: Signal<In, Bit>,
    /// A message's bytes, while one waits. Past its end they are undefined.
    pub message: Source<Bits<8>>,
    /// A pulse that answers the message; `accepts` says yes or no.
    pub answers: Signal<In, Bit>,
    pub accepts: Signal<In, Bit>,
    /// The bytes that the code sends.
    pub sent: Sink<Bits<8>>,
    /// The back frame is whole, and waits to be sent.
    pub is_waiting: Signal<In, Bit>,
    // To the painter, as `Relay` has them.
    pub starts: Signal<Out, Bit>,
    pub color: Signal<Out, LiveColor>,
    pub is_last: Signal<In, Bit>,
    adalight: Adalight,
    inbox: Inbox,
    crc: Crc16,
    commands: Commands,
    live: LiveFrames,
    relay: Relay,
    replies: Replies,
    /// Arriving bytes go to the inbox. Low while the inbox holds an upload.
    is_listening: DFF<Bit>,
    /// Pulses at the start and at the end of what goes to the inbox.
    begins: Signal<Local, Bit>,
    ends: Signal<Local, Bit>,
    crc_ok: Signal<Local, Bit>,
}

impl SerialPort {
    pub fn new(rate: ClockRate, baud: u32, inbox_bytes: usize, extraction_cycles: u64) -> Self {
        assemble! {
            adalight: Adalight::new(rate, baud, 1).with_commands(),
            inbox: Inbox::new(inbox_bytes),
            replies: Replies::new(rate, baud),
            relay: Relay::new(extraction_cycles),
            .. clock, slow_tick, uart_rx, uart_tx, settings, brightness, has_upload, upload, took_upload, running,
            has_frame, is_idle, is_live, message, answers, accepts, sent, is_waiting, starts, color, is_last, crc, commands,
            live, is_listening, begins, ends, crc_ok
        }
    }
}

impl Logic for SerialPort {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, is_listening);
        clock!(self, clock, adalight, inbox, crc, commands, live, relay, replies);

        // ---- From the pin to the inbox.
        self.adalight.slow_tick.next = self.slow_tick.val();
        self.adalight.pin.next = self.uart_rx.val();
        self.begins.next = self.adalight.frames.begins.val() & !self.commands.has_upload.val();
        self.ends.next = self.adalight.frames.ends.val() & self.is_listening.q.val();
        if self.adalight.frames.begins.val() {
            self.is_listening.d.next = self.begins.val();
        }
        self.inbox.clear.next = self.begins.val();
        self.inbox.arrived.next = self.adalight.frames.arrived.val() & self.is_listening.q.val();
        self.inbox.incoming.next = self.adalight.frames.data.val();

        // ---- From the inbox to its three readers.
        self.upload.data.next = self.inbox.bytes.data.val();
        self.upload.valid.next = self.inbox.bytes.valid.val();
        self.message.data.next = self.inbox.bytes.data.val();
        self.message.valid.next = self.commands.has_message.val();
        self.relay.bytes.data.next = self.inbox.bytes.data.val();
        self.relay.bytes.valid.next = self.inbox.bytes.valid.val();
        self.inbox.bytes.ready.next = self.upload.ready.val()
            | self.relay.bytes.ready.val()
            | (self.message.ready.val() & self.commands.has_message.val());
        self.inbox.is_endless.next = self.commands.has_upload.val();
        // A show may end halfway through a message, and the next must read it whole.
        self.inbox.rewinds.next = self.commands.has_message.val() & !self.running.val();

        // ---- Live frames.
        self.live.begins.next = self.adalight.frames.begins.val();
        self.live.is_frame.next = self.begins.val() & !self.adalight.frames.is_command.val();
        self.live.ends.next = self.ends.val();
        self.live.leaves.next = self.relay.starts.val() | self.inbox.overflowed.val();
        self.live.silent_second.next = self.adalight.frames.idle.val();
        self.live.is_live.next = self.is_live.val();
        self.live.idle_seconds.next = self.settings.val().idle_seconds;
        self.has_frame.next = self.live.is_pending.val();
        self.is_idle.next = self.live.is_idle.val();
        self.relay.is_live.next = self.is_live.val();
        self.relay.may_start.next =
            self.live.is_pending.val() & (!self.is_waiting.val() | self.inbox.is_half_full.val());
        self.relay.is_exhausted.next = self.inbox.is_empty.val() & self.live.has_ended.val();
        self.relay.is_cut.next = self.begins.val();
        self.relay.is_last.next = self.is_last.val();
        self.starts.next = self.relay.starts.val();
        self.color.next = self.relay.color.val();

        // ---- Commands. Their CRC is seeded with the layout's, so a command made for other LEDs fails the check.
        self.crc.clear.next = self.adalight.frames.begins.val();
        self.crc.initial_value.next = self.settings.val().layout_crc;
        self.crc.enable.next = self.adalight.frames.arrived.val();
        self.crc.data.next = self.adalight.frames.data.val();
        // An undamaged command, with its CRC and any zeros that pad it, leaves a residue of zero.
        self.crc_ok.next = !self.crc.value.val().any();
        self.commands.begins.next = self.adalight.frames.begins.val();
        self.commands.is_command.next = self.adalight.frames.is_command.val();
        self.commands.ends.next = self.ends.val();
        self.commands.is_intact.next = self.crc_ok.val() & !self.inbox.overflowed.val();
        self.commands.byte_count.next = self.inbox.count.val();
        self.commands.first_byte.next = self.inbox.bytes.data.val();
        self.commands.took_upload.next = self.took_upload.val();
        self.commands.running.next = self.running.val();
        self.commands.is_live.next = self.is_live.val();
        self.commands.answers.next = self.answers.val();
        self.commands.accepts.next = self.accepts.val();
        self.brightness.next = self.commands.brightness.val();
        self.has_upload.next = self.commands.has_upload.val();

        // ---- Replies.
        self.replies.accepts.next = self.commands.sends_accepted.val();
        self.replies.refuses.next = self.commands.sends_refused.val();
        self.replies.greets.next = self.adalight.frames.idle.val();
        Sink::<Bits<8>>::link(&mut self.sent, &mut self.replies.bytes);
        self.uart_tx.next = self.replies.pin.val();
    }
}
