//! The serial port: live frames, and commands.

use super::inbox::Inbox;
use super::relay::Relay;
use super::replies::Replies;
use crate::blocks::assemble;
use crate::blocks::counter::Counter;
use crate::blocks::fast::{FastSlice, bits_of};
use crate::blocks::stream::Source;
use crate::blocks::uart::adalight::Adalight;
use crate::board::clock::ClockRate;
use crate::designs::pixel::logic::{LiveColor, ShowSettings};
use rust_hdl::prelude::*;

/// Everything that comes goes to the inbox. A command waits there until it is whole and its check is right,
/// so one that is cut or damaged changes nothing. A command of three bytes sets the brightness. One of under 256 is
/// a message, which the show's code reads and answers, unless a newer one takes its place first. Any other is a show
/// for the loader. `protocol.rs` has the format.
///
/// ```text
/// uart_rx       < Aga, count >< header, code >< check >-------------------------
/// has_upload    _______________________________________/--------------\_________
/// took_upload   _____________________________________________________/\_________
/// uart_tx       -------------------------------------------------------< 06 >---
/// ```
#[derive(LogicBlock)]
pub struct SerialPort {
    pub clock: Signal<In, Clock>,
    /// From a `TimeBase`.
    pub slow_tick: Signal<In, Bit>,
    pub uart_rx: Signal<In, Bit>,
    pub uart_tx: Signal<Out, Bit>,
    pub settings: Signal<In, ShowSettings>,
    /// The last that was sent, or 0.
    pub brightness: Signal<Out, Bits<8>>,
    // These meet the loader's ports of the same names.
    pub has_upload: Signal<Out, Bit>,
    pub upload: Source<Bits<8>>,
    pub took_upload: Signal<In, Bit>,
    pub running: Signal<In, Bit>,
    pub has_frame: Signal<Out, Bit>,
    pub is_idle: Signal<Out, Bit>,
    pub is_live: Signal<In, Bit>,
    /// A message's bytes, while one waits. Past its end they are undefined.
    pub message: Source<Bits<8>>,
    /// A pulse that answers it.
    pub answers: Signal<In, Bit>,
    pub accepts: Signal<In, Bit>,
    /// The back frame is whole, and waits to be sent.
    pub is_waiting: Signal<In, Bit>,
    // These are the relay's.
    pub starts: Signal<Out, Bit>,
    pub color: Signal<Out, LiveColor>,
    pub is_last: Signal<In, Bit>,
    adalight: Adalight,
    inbox: Inbox,
    relay: Relay,
    replies: Replies,
    silent_seconds: Counter<12>,
    /// What is arriving goes to the inbox. It does not while an upload is there.
    is_listening: DFF<Bit>,
    is_command: DFF<Bit>,
    /// The inbox has the start of a live frame that the relay has not begun.
    is_pending: DFF<Bit>,
    has_ended: DFF<Bit>,
    is_delivering: DFF<Bit>,
    has_message: DFF<Bit>,
    has_timed_out: DFF<Bit>,
    /// CRC-16/CCITT, begun from the header's `layout_crc`.
    check: DFF<Bits<16>>,
    chosen_brightness: DFF<Bits<8>>,
    begins: Signal<Local, Bit>,
    ends: Signal<Local, Bit>,
    crc_ok: Signal<Local, Bit>,
    mixed: Signal<Local, Bits<8>>,
}

impl SerialPort {
    pub fn new(rate: ClockRate, baud: u32, inbox_bytes: usize) -> Self {
        assemble! {
            adalight: Adalight::new(rate, baud, 1).with_commands(),
            inbox: Inbox::new(inbox_bytes),
            replies: Replies::new(rate, baud),
            silent_seconds: Counter::new(1 << 12),
            .. clock, slow_tick, uart_rx, uart_tx, settings, brightness, has_upload, upload, took_upload, running,
            has_frame, is_idle, is_live, is_waiting, starts, color, is_last, relay, is_listening, is_command,
            is_pending, has_ended, is_delivering, has_timed_out, check, chosen_brightness, begins, ends, crc_ok, mixed,
            message, answers, accepts, has_message
        }
    }
}

impl Logic for SerialPort {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, is_listening, is_command, is_pending, has_ended, is_delivering, has_timed_out);
        dff_setup!(self, clock, check, chosen_brightness, has_message);
        clock!(self, clock, adalight, inbox, relay, replies, silent_seconds);
        self.adalight.slow_tick.next = self.slow_tick.val();
        self.adalight.pin.next = self.uart_rx.val();
        self.uart_tx.next = self.replies.pin.val();
        self.begins.next = self.adalight.frames.begins.val() & !self.is_delivering.q.val();
        self.ends.next = self.adalight.frames.ends.val() & self.is_listening.q.val();
        self.inbox.clear.next = self.begins.val();
        self.inbox.arrived.next = self.adalight.frames.arrived.val() & self.is_listening.q.val();
        self.inbox.incoming.next = self.adalight.frames.data.val();
        self.inbox.is_endless.next = self.is_delivering.q.val();
        // A show may end halfway through a message, and the next must read it whole.
        self.inbox.rewinds.next = self.has_message.q.val() & !self.running.val();
        self.inbox.bytes.ready.next = self.upload.ready.val()
            | self.relay.bytes.ready.val()
            | (self.message.ready.val() & self.has_message.q.val());

        // Live frames.
        self.has_frame.next = self.is_pending.q.val();
        self.relay.is_live.next = self.is_live.val();
        self.relay.may_start.next = self.is_pending.q.val() & (!self.is_waiting.val() | self.inbox.is_half_full.val());
        self.relay.bytes.data.next = self.inbox.bytes.data.val();
        self.relay.bytes.valid.next = self.inbox.bytes.valid.val();
        self.relay.is_exhausted.next = self.inbox.is_empty.val() & (self.has_ended.q.val() | self.ends.val());
        self.relay.is_cut.next = self.begins.val();
        self.relay.is_last.next = self.is_last.val();
        self.starts.next = self.relay.starts.val();
        self.color.next = self.relay.color.val();
        if self.relay.starts.val() | self.inbox.overflowed.val() | self.adalight.frames.idle.val() {
            self.is_pending.d.next = false;
        }
        self.replies.greets.next = self.adalight.frames.idle.val();
        self.silent_seconds.step.next = self.adalight.frames.idle.val();
        self.silent_seconds.clear.next = self.is_pending.q.val() | !self.is_live.val();
        self.has_timed_out.d.next = (self.silent_seconds.value.val() == self.settings.val().idle_seconds)
            & self.settings.val().idle_seconds.any();
        self.is_idle.next = self.has_timed_out.q.val();

        // Commands. The check takes a byte in one cycle.
        self.mixed.next = self.check.q.val().get_bits::<8>(8) ^ self.adalight.frames.data.val();
        self.mixed.next = self.mixed.val() ^ bits_of::<8>(self.mixed.val().index() >> 4);
        if self.adalight.frames.arrived.val() {
            self.check.d.next = bits_of::<16>(
                (self.check.q.val().index() << 8)
                    ^ (self.mixed.val().index() << 12)
                    ^ (self.mixed.val().index() << 5)
                    ^ self.mixed.val().index(),
            );
        }
        self.crc_ok.next = !self.check.q.val().any() & !self.inbox.overflowed.val();
        self.brightness.next = self.chosen_brightness.q.val();
        self.has_upload.next = self.is_delivering.q.val();
        self.upload.data.next = self.inbox.bytes.data.val();
        self.upload.valid.next = self.inbox.bytes.valid.val();
        self.replies.accepts.next = self.took_upload.val() & self.running.val();
        self.replies.refuses.next = self.took_upload.val() & !self.running.val();
        if self.took_upload.val() {
            self.is_delivering.d.next = false;
        }
        self.message.data.next = self.inbox.bytes.data.val();
        self.message.valid.next = self.has_message.q.val();
        // No code runs while frames are live.
        if self.has_message.q.val() & (self.answers.val() | self.is_live.val()) {
            self.has_message.d.next = false;
            self.replies.accepts.next = self.answers.val() & self.accepts.val();
            self.replies.refuses.next = !self.replies.accepts.val();
        }
        if self.ends.val() & self.is_command.q.val() {
            if !self.crc_ok.val() {
                self.replies.refuses.next = true;
            } else if self.inbox.count.val().get_bits::<6>(8).any() {
                self.is_delivering.d.next = true;
            } else if self.inbox.count.val().get_bits::<6>(2).any() {
                self.has_message.d.next = true;
            } else {
                self.chosen_brightness.d.next = self.inbox.bytes.data.val();
                self.replies.accepts.next = true;
            }
        }

        self.has_ended.d.next = self.has_ended.q.val() | self.ends.val();
        if self.adalight.frames.begins.val() {
            self.is_listening.d.next = self.begins.val();
            self.is_command.d.next = self.adalight.frames.is_command.val();
            self.is_pending.d.next = self.begins.val() & !self.adalight.frames.is_command.val();
            self.has_ended.d.next = false;
            self.has_message.d.next = false;
            self.check.d.next = self.settings.val().layout_crc;
        }
    }
}
