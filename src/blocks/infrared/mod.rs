//! The decoder of an infrared remote's NEC codes.

#[cfg(all(test, feature = "cli"))]
mod tests;

use super::fast::{FastSlice, bits_of};
use super::{assemble, constant};
use rust_hdl::prelude::*;

/// A level counts once it has led by this many ticks, which is longer than a lamp's stray pulse.
pub const FILTER_TICKS: u64 = 15;
/// The timer stops once this bit is set, after 164 ms. A key that is held repeats every 108.
const TIMEOUT_BIT: u32 = 14;

/// The least that each lasts, in units of 32 ticks, or 0.32 ms. A remote may be 10 % off, and a receiver stretches its bursts by 0.15 ms.
const ONE_GAP: u64 = 3;
const REPEAT_GAP: u64 = 4;
const LEADER_GAP: u64 = 10;
const LEADER_BURST: u64 = 20;

/// Decodes the NEC protocol, which nearly all cheap remotes send, from a receiver such as a TSOP38238 or a VS1838B.
///
/// A code is a leader and 32 bits, the least significant first: 16 of address, 8 of command, and their inverse. One whose
/// command does not match its inverse is dropped. A key that is held sends only a leader with a shorter gap.
///
/// ```text
/// pin_n     --\________/----\_/-\_/---\ .. _/-\_/---- .. --\________/--\_/--
///             |  9 ms  | 4.5| 0 |  1  |                    |  9 ms  |2.25
/// pressed   ___________________________________/\_____________________________
/// repeated  ____________________________________________________________/\____
/// ```
#[derive(LogicBlock)]
pub struct NecDecoder {
    /// The system clock.
    pub clock: Signal<In, Clock>,
    /// From a [`TimeBase`](super::time_base::TimeBase).
    pub tick: Signal<In, Bit>,
    /// Straight from the receiver; low during a burst.
    pub pin_n: Signal<In, Bit>,
    /// A pulse as a code has come.
    pub pressed: Signal<Out, Bit>,
    /// A pulse every 108 ms, for as long as that key is held.
    pub repeated: Signal<Out, Bit>,
    /// The remote's address, from either pulse until the next code begins. In most, the upper byte is the lower's inverse.
    pub address: Signal<Out, Bits<16>>,
    /// The key, for as long.
    pub command: Signal<Out, Bits<8>>,
    synchronizer: BitSynchronizer,
    /// Counts up in each tick of a burst and down in any other, as far as its ends.
    filter: DFF<Bits<4>>,
    in_burst: DFF<Bit>,
    /// The ticks since `in_burst` changed.
    timer: DFF<Bits<15>>,
    /// The last burst was a leader's.
    after_leader: DFF<Bit>,
    /// The bits so far come in from the top, behind a one that marks how far they have got.
    shifter: DFF<Bits<32>>,
    /// The marker has left the shifter.
    is_whole: DFF<Bit>,
    in_code: DFF<Bit>,
    has_key: DFF<Bit>,
    /// A pulse as a burst begins or ends.
    changes: Signal<Local, Bit>,
    units: Signal<Local, Bits<10>>,
    inverse: Signal<Local, Bits<8>>,
    filter_top: Constant<Bits<4>>,
    timeout: Constant<Bits<15>>,
    marker: Constant<Bits<32>>,
    one_gap: Constant<Bits<10>>,
    repeat_gap: Constant<Bits<10>>,
    leader_gap: Constant<Bits<10>>,
    leader_burst: Constant<Bits<10>>,
}

impl Default for NecDecoder {
    fn default() -> Self {
        assemble! {
            filter_top: constant(FILTER_TICKS),
            timeout: constant(1 << TIMEOUT_BIT),
            marker: constant(1_u64 << 31),
            one_gap: constant(ONE_GAP),
            repeat_gap: constant(REPEAT_GAP),
            leader_gap: constant(LEADER_GAP),
            leader_burst: constant(LEADER_BURST),
            .. clock, tick, pin_n, pressed, repeated, address, command, synchronizer, filter, in_burst, timer,
            after_leader, shifter, is_whole, in_code, has_key, changes, units, inverse
        }
    }
}

impl Logic for NecDecoder {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, filter, in_burst, timer, after_leader, shifter, is_whole, in_code, has_key);
        clock!(self, clock, synchronizer);

        // ---- Stray pulses are filtered out.
        self.synchronizer.sig_in.next = !self.pin_n.val();
        if self.tick.val() {
            if self.synchronizer.sig_out.val() & (self.filter.q.val() != self.filter_top.val()) {
                self.filter.d.next = self.filter.q.val() + 1;
            }
            if !self.synchronizer.sig_out.val() & self.filter.q.val().any() {
                self.filter.d.next = self.filter.q.val() - 1;
            }
        }
        self.changes.next = self.filter.q.val() == self.filter_top.val();
        if self.in_burst.q.val() {
            self.changes.next = !self.filter.q.val().any();
        }

        // ---- Each burst and each gap is timed.
        self.units.next = self.timer.q.val().get_bits::<10>(5);
        if (self.timer.q.val() & self.timeout.val()).any() {
            self.has_key.d.next = false;
        } else if self.tick.val() {
            self.timer.d.next = self.timer.q.val() + 1;
        }
        self.repeated.next = false;
        self.is_whole.d.next = false;
        if self.changes.val() {
            self.timer.d.next = 0.into();
            self.in_burst.d.next = !self.in_burst.q.val();
            // Nothing within a code lasts as long as a leader's gap.
            if self.units.val() >= self.leader_gap.val() {
                self.in_code.d.next = false;
            }
            if self.in_burst.q.val() {
                self.after_leader.d.next = self.units.val() >= self.leader_burst.val();
            } else if self.after_leader.q.val() & (self.units.val() >= self.leader_gap.val()) {
                self.shifter.d.next = self.marker.val();
                self.in_code.d.next = true;
                self.has_key.d.next = false;
            } else if self.after_leader.q.val() {
                self.repeated.next = self.has_key.q.val() & (self.units.val() >= self.repeat_gap.val());
            } else if self.in_code.q.val() {
                self.is_whole.d.next = (self.units.val() < self.leader_gap.val()) & self.shifter.q.val().get_bit(0);
                self.shifter.d.next = bits_of::<32>(self.shifter.q.val().index() >> 1)
                    .replace_bit(31, self.units.val() >= self.one_gap.val());
            }
        }

        // ---- A whole code is checked.
        self.address.next = self.shifter.q.val().get_bits::<16>(0);
        self.command.next = self.shifter.q.val().get_bits::<8>(16);
        self.inverse.next = !self.shifter.q.val().get_bits::<8>(24);
        self.pressed.next = false;
        if self.is_whole.q.val() {
            self.pressed.next = self.command.val() == self.inverse.val();
            self.has_key.d.next = self.pressed.val();
            self.in_code.d.next = false;
        }
    }
}
