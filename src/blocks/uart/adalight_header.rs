//! Tells Adalight's headers from the bytes between them.

use crate::blocks::fast::{FastSlice, bits_of};
use crate::blocks::{assemble, constant};
use crate::led::adalight::{CHECK, COMMAND_LETTER};
use rust_hdl::prelude::*;

const HEADER_BYTES: usize = 6;

/// Holds bytes back for as long as they could be the start of a header, and lets them out in order
/// once they cannot. So a header is found anywhere, and none of its bytes is taken for a colour.
///
/// A header is `Ada`, HyperHDR's `Awa` or `AwA`, or perhaps a command's `Aga`; a count in two bytes; and their check.
/// Bytes must come at least 20 cycles apart, and leave at least 2 apart.
///
/// ```text
/// in_valid   _/\A___/\d___/\x________/\A__/\d__/\a__/\hi_/\lo_/\sum__
/// out_valid  ______________/\A/\d/\x_________________________________
/// found      ___________________________________________________/\__
/// ```
#[derive(LogicBlock)]
pub struct HeaderFinder {
    pub clock: Signal<In, Clock>,
    /// A pulse for each byte of `in_data`.
    pub in_valid: Signal<In, Bit>,
    pub in_data: Signal<In, Bits<8>>,
    /// Lets out every byte that is held.
    pub flush: Signal<In, Bit>,
    /// A pulse for each byte of `out_data`.
    pub out_valid: Signal<Out, Bit>,
    pub out_data: Signal<Out, Bits<8>>,
    /// A pulse for each header, whose count is `last_led`.
    pub found: Signal<Out, Bit>,
    pub last_led: Signal<Out, Bits<16>>,
    /// With `found`: the header is a command's.
    pub is_command: Signal<Out, Bit>,
    pub is_empty: Signal<Out, Bit>,
    /// The bytes that are held back, oldest first.
    window: [DFF<Bits<8>>; HEADER_BYTES],
    /// A one for each place of the window that is in use, from bit 0.
    occupied: DFF<Bits<HEADER_BYTES>>,
    /// The oldest byte is to go out.
    shift_out: DFF<Bit>,
    /// The window is a whole header.
    is_header: DFF<Bit>,
    /// For each place, whether a header could have that byte there.
    byte_matches: Signal<Local, Bits<HEADER_BYTES>>,
    one_more_occupied: Signal<Local, Bits<HEADER_BYTES>>,
    mismatches: Signal<Local, Bits<HEADER_BYTES>>,
    is_awa: Signal<Local, Bit>,
    is_match: Signal<Local, Bit>,
    capital_a: Constant<Bits<8>>,
    small_a: Constant<Bits<8>>,
    small_d: Constant<Bits<8>>,
    small_w: Constant<Bits<8>>,
    command_letter: Constant<Bits<8>>,
    takes_commands: Constant<Bit>,
    check_byte: Constant<Bits<8>>,
}

impl HeaderFinder {
    pub fn new(takes_commands: bool) -> Self {
        assemble! {
            capital_a: constant(b'A'),
            small_a: constant(b'a'),
            small_d: constant(b'd'),
            small_w: constant(b'w'),
            command_letter: constant(COMMAND_LETTER),
            takes_commands: Constant::new(takes_commands),
            check_byte: constant(CHECK),
            .. clock, in_valid, in_data, flush, out_valid, out_data, found, last_led, is_command, is_empty, window,
            occupied, shift_out, is_header, byte_matches, one_more_occupied, mismatches, is_awa, is_match
        }
    }
}

impl Logic for HeaderFinder {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, occupied, shift_out, is_header);
        self.out_valid.next = self.shift_out.q.val();
        self.out_data.next = self.window[0].q.val();
        self.found.next = self.is_header.q.val();
        self.last_led.next = bits_of::<16>((self.window[3].q.val().index() << 8) | self.window[4].q.val().index());
        self.is_empty.next = !self.occupied.q.val().get_bit(0);

        // Any count fits, in places 3 and 4.
        self.byte_matches.next = 0b01_1000.into();
        self.is_awa.next = self.window[1].q.val() == self.small_w.val();
        self.is_match.next = self.window[0].q.val() == self.capital_a.val();
        self.byte_matches.next = self.byte_matches.val().replace_bit(0, self.is_match.val());
        self.is_command.next = self.takes_commands.val() & (self.window[1].q.val() == self.command_letter.val());
        self.is_match.next = self.is_awa.val() | self.is_command.val() | (self.window[1].q.val() == self.small_d.val());
        self.byte_matches.next = self.byte_matches.val().replace_bit(1, self.is_match.val());
        self.is_match.next = (self.window[2].q.val() == self.small_a.val())
            | (self.is_awa.val() & (self.window[2].q.val() == self.capital_a.val()));
        self.byte_matches.next = self.byte_matches.val().replace_bit(2, self.is_match.val());
        self.is_match.next =
            (self.window[3].q.val() ^ self.window[4].q.val() ^ self.window[5].q.val()) == self.check_byte.val();
        self.byte_matches.next = self.byte_matches.val().replace_bit(5, self.is_match.val());
        self.mismatches.next = self.occupied.q.val() & !self.byte_matches.val();
        self.shift_out.d.next =
            !self.shift_out.q.val() & (self.mismatches.val().any() | (self.flush.val() & !self.is_empty.val()));
        self.is_header.d.next =
            !self.is_header.q.val() & self.occupied.q.val().get_bit(5) & !self.mismatches.val().any();

        self.one_more_occupied.next = bits_of::<HEADER_BYTES>((self.occupied.q.val().index() << 1) | 1);
        for i in 0..6 {
            self.window[i].clock.next = self.clock.val();
            self.window[i].d.next = self.window[i].q.val();
            if !self.occupied.q.val().get_bit(i) {
                self.window[i].d.next = self.in_data.val();
            }
        }
        if self.in_valid.val() {
            self.occupied.d.next = self.one_more_occupied.val();
        }
        if self.shift_out.q.val() {
            self.occupied.d.next = bit_cast::<HEADER_BYTES, 5>(self.occupied.q.val().get_bits::<5>(1));
            for i in 1..6 {
                self.window[i - 1].d.next = self.window[i].q.val();
            }
        }
        if self.is_header.q.val() {
            self.occupied.d.next = 0.into();
        }
    }
}
