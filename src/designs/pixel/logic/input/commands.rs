//! Sorts the commands that come over the serial port, and decides their answers.

use crate::blocks::fast::FastSlice;
use rust_hdl::prelude::*;

/// A command waits in the inbox until it is whole and its CRC is right, so one that is cut or damaged changes nothing.
/// A command of three bytes sets the brightness. One of under 256 is a message, which the show's code reads and
/// answers, unless a newer one takes its place first. Any other is a show for the loader. `protocol.rs` has the format.
///
/// ```text
/// uart_rx       < Aga, count >< header, code >< CRC >---------------------------
/// has_upload    _______________________________________/--------------\_________
/// took_upload   _____________________________________________________/\_________
/// uart_tx       -------------------------------------------------------< 06 >---
/// ```
#[derive(LogicBlock, Default)]
pub struct Commands {
    pub clock: Signal<In, Clock>,
    /// A pulse as the header of a command or of a live frame has come.
    pub begins: Signal<In, Bit>,
    /// With `begins`: the header is a command's.
    pub is_command: Signal<In, Bit>,
    /// A pulse as the inbox has the last byte of a command or of a live frame.
    pub ends: Signal<In, Bit>,
    /// With `ends`: the command's CRC is right, and all of it fits the inbox.
    pub is_intact: Signal<In, Bit>,
    pub byte_count: Signal<In, Bits<14>>,
    pub first_byte: Signal<In, Bits<8>>,
    // The ports of `SerialPort` that have the same names.
    pub brightness: Signal<Out, Bits<8>>,
    pub has_upload: Signal<Out, Bit>,
    pub took_upload: Signal<In, Bit>,
    pub running: Signal<In, Bit>,
    pub is_live: Signal<In, Bit>,
    pub answers: Signal<In, Bit>,
    pub accepts: Signal<In, Bit>,
    /// A message waits in the inbox for the show's code.
    pub has_message: Signal<Out, Bit>,
    /// Pulses that send an answer.
    pub sends_accepted: Signal<Out, Bit>,
    pub sends_refused: Signal<Out, Bit>,
    /// What is arriving is a command.
    in_command: DFF<Bit>,
    brightness_reg: DFF<Bits<8>>,
    has_upload_reg: DFF<Bit>,
    has_message_reg: DFF<Bit>,
}

impl Logic for Commands {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, in_command, brightness_reg, has_upload_reg, has_message_reg);
        self.brightness.next = self.brightness_reg.q.val();
        self.has_upload.next = self.has_upload_reg.q.val();
        self.has_message.next = self.has_message_reg.q.val();

        // ---- The loader answers for an upload.
        self.sends_accepted.next = self.took_upload.val() & self.running.val();
        self.sends_refused.next = self.took_upload.val() & !self.running.val();
        if self.took_upload.val() {
            self.has_upload_reg.d.next = false;
        }

        // ---- The show's code answers for a message. No code runs while frames are live, so a message is refused then.
        if self.has_message_reg.q.val() & (self.answers.val() | self.is_live.val()) {
            self.has_message_reg.d.next = false;
            self.sends_accepted.next = self.answers.val() & self.accepts.val();
            self.sends_refused.next = !(self.answers.val() & self.accepts.val());
        }

        // ---- A whole command is sorted by its length: 256 bytes or more, 4 or more, or fewer.
        if self.ends.val() & self.in_command.q.val() {
            if !self.is_intact.val() {
                self.sends_refused.next = true;
            } else if self.byte_count.val().get_bits::<6>(8).any() {
                self.has_upload_reg.d.next = true;
            } else if self.byte_count.val().get_bits::<6>(2).any() {
                self.has_message_reg.d.next = true;
            } else {
                self.brightness_reg.d.next = self.first_byte.val();
                self.sends_accepted.next = true;
            }
        }
        if self.begins.val() {
            self.in_command.d.next = self.is_command.val();
            self.has_message_reg.d.next = false;
        }
    }
}
