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
/// takes    _/\A___/\d___/\x________/\A__/\d__/\a__/\hi_/\lo_/\sum__
/// passes   ______________/\A/\d/\x_________________________________
/// found    ___________________________________________________/\__
/// ```
#[derive(LogicBlock)]
pub struct HeaderFinder {
    pub clock: Signal<In, Clock>,
    /// A pulse for each byte of `incoming`.
    pub takes: Signal<In, Bit>,
    pub incoming: Signal<In, Bits<8>>,
    /// Lets out every byte that is held.
    pub flush: Signal<In, Bit>,
    /// A pulse for each byte of `outgoing`.
    pub passes: Signal<Out, Bit>,
    pub outgoing: Signal<Out, Bits<8>>,
    /// A pulse for each header, whose count is `last_led`.
    pub found: Signal<Out, Bit>,
    pub last_led: Signal<Out, Bits<16>>,
    /// With `found`: the header is a command's.
    pub is_command: Signal<Out, Bit>,
    pub is_empty: Signal<Out, Bit>,
    /// The oldest first.
    window: [DFF<Bits<8>>; HEADER_BYTES],
    /// A one for each place of the window that is in use, from bit 0.
    held: DFF<Bits<HEADER_BYTES>>,
    /// The oldest byte is to go out.
    rejects: DFF<Bit>,
    /// The window is a whole header.
    accepts: DFF<Bit>,
    /// For each place, whether a header could have that byte there.
    fits: Signal<Local, Bits<HEADER_BYTES>>,
    /// `held`, with one more.
    grown: Signal<Local, Bits<HEADER_BYTES>>,
    misfits: Signal<Local, Bits<HEADER_BYTES>>,
    is_awa: Signal<Local, Bit>,
    suits: Signal<Local, Bit>,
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
            .. clock, takes, incoming, flush, passes, outgoing, found, last_led, is_command, is_empty, window, held, rejects,
            accepts, fits, grown, misfits, is_awa, suits
        }
    }
}

impl Logic for HeaderFinder {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, held, rejects, accepts);
        self.passes.next = self.rejects.q.val();
        self.outgoing.next = self.window[0].q.val();
        self.found.next = self.accepts.q.val();
        self.last_led.next = bits_of::<16>((self.window[3].q.val().index() << 8) | self.window[4].q.val().index());
        self.is_empty.next = !self.held.q.val().get_bit(0);

        // Any count fits, in places 3 and 4.
        self.fits.next = 0b01_1000.into();
        self.is_awa.next = self.window[1].q.val() == self.small_w.val();
        self.suits.next = self.window[0].q.val() == self.capital_a.val();
        self.fits.next = self.fits.val().replace_bit(0, self.suits.val());
        self.is_command.next = self.takes_commands.val() & (self.window[1].q.val() == self.command_letter.val());
        self.suits.next = self.is_awa.val() | self.is_command.val() | (self.window[1].q.val() == self.small_d.val());
        self.fits.next = self.fits.val().replace_bit(1, self.suits.val());
        self.suits.next = (self.window[2].q.val() == self.small_a.val())
            | (self.is_awa.val() & (self.window[2].q.val() == self.capital_a.val()));
        self.fits.next = self.fits.val().replace_bit(2, self.suits.val());
        self.suits.next =
            (self.window[3].q.val() ^ self.window[4].q.val() ^ self.window[5].q.val()) == self.check_byte.val();
        self.fits.next = self.fits.val().replace_bit(5, self.suits.val());
        self.misfits.next = self.held.q.val() & !self.fits.val();
        self.rejects.d.next =
            !self.rejects.q.val() & (self.misfits.val().any() | (self.flush.val() & !self.is_empty.val()));
        self.accepts.d.next = !self.accepts.q.val() & self.held.q.val().get_bit(5) & !self.misfits.val().any();

        self.grown.next = bits_of::<HEADER_BYTES>((self.held.q.val().index() << 1) | 1);
        for i in 0..6 {
            self.window[i].clock.next = self.clock.val();
            self.window[i].d.next = self.window[i].q.val();
            if !self.held.q.val().get_bit(i) {
                self.window[i].d.next = self.incoming.val();
            }
        }
        if self.takes.val() {
            self.held.d.next = self.grown.val();
        }
        if self.rejects.q.val() {
            self.held.d.next = bit_cast::<HEADER_BYTES, 5>(self.held.q.val().get_bits::<5>(1));
            for i in 1..6 {
                self.window[i - 1].d.next = self.window[i].q.val();
            }
        }
        if self.accepts.q.val() {
            self.held.d.next = 0.into();
        }
    }
}
