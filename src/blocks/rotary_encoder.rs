//! A knob with two contacts.

use super::assemble;
use rust_hdl::prelude::*;

/// Counts the detents of a rotary encoder that rests with both contacts open.
///
/// A detent counts as the knob comes to rest, and only if the contact that opened last is not the one that closed
/// first. A bounce, or a turn that is taken back, ends with the contact that it began with. So no timer is needed, and
/// no turn is too fast.
///
/// A half-step encoder also rests with both closed. Its detent counts as it comes to the other rest.
///
/// ```text
/// a_n        --\_/\_____/-\/----------\____/-----
/// b_n        ------\_________/--\/---------------
/// position   <       0       ><          1
/// ```
#[derive(LogicBlock)]
pub struct RotaryEncoder {
    pub clock: Signal<In, Clock>,
    /// Straight from the pins; low is closed. Turning clockwise, `a_n` falls first.
    pub a_n: Signal<In, Bit>,
    pub b_n: Signal<In, Bit>,
    /// The detents clockwise since power-up, modulo 256.
    pub position: Signal<Out, Bits<8>>,
    a: BitSynchronizer,
    b: BitSynchronizer,
    /// The contacts: `a` in bit 0 and `b` in bit 1, with a one for closed. `previous` and `first` are alike.
    closed: Signal<Local, Bits<2>>,
    previous: DFF<Bits<2>>,
    /// The first that closed; or of a half-step encoder, its last rest.
    first: DFF<Bits<2>>,
    counts: Signal<Local, Bit>,
    step: Signal<Local, Bits<8>>,
    position_reg: DFF<Bits<8>>,
    is_half_step: Constant<Bit>,
}

impl RotaryEncoder {
    pub fn new(is_half_step: bool) -> Self {
        assemble! {
            is_half_step: Constant::new(is_half_step),
            .. clock, a_n, b_n, position, a, b, closed, previous, first, counts, step, position_reg
        }
    }
}

impl Logic for RotaryEncoder {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, previous, first, position_reg);
        clock!(self, clock, a, b);
        self.a.sig_in.next = !self.a_n.val();
        self.b.sig_in.next = !self.b_n.val();
        self.closed.next = bit_cast::<2, 1>(self.a.sig_out.val().into()).replace_bit(1, self.b.sig_out.val());
        self.previous.d.next = self.closed.val();
        self.position.next = self.position_reg.q.val();
        self.step.next = 1.into();
        if self.is_half_step.val() {
            if self.closed.val().get_bit(0) == self.previous.q.val().get_bit(1) {
                self.step.next = 255.into();
            }
            if !self.closed.val().xor() {
                self.first.d.next = self.closed.val();
            }
            self.counts.next =
                !self.closed.val().xor() & self.previous.q.val().xor() & (self.closed.val() != self.first.q.val());
        } else {
            if self.first.q.val().get_bit(1) {
                self.step.next = 255.into();
            }
            if !self.previous.q.val().any() {
                self.first.d.next = self.closed.val();
            }
            self.counts.next = !self.closed.val().any()
                & self.previous.q.val().any()
                & ((self.first.q.val() ^ self.previous.q.val()) == 3);
        }
        if self.counts.val() {
            self.position_reg.d.next = self.position_reg.q.val() + self.step.val();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tests::support::*;

    /// The position after each run of contacts, in which a digit is the closed ones for one cycle.
    fn positions<const N: usize>(is_half_step: bool, runs: [&str; N]) -> [u64; N] {
        let mut bench = on_bench!(RotaryEncoder::new(is_half_step));
        runs.map(|contacts| {
            let resting = std::iter::repeat_n(contacts.bytes().next_back().unwrap(), 4);
            for closed in contacts.bytes().chain(resting).map(|digit| digit - b'0') {
                (bench.design().a_n.next, bench.design().b_n.next) = (closed & 1 == 0, closed & 2 == 0);
                bench.cycle().unwrap();
            }
            bench.design().position.val().to_u64()
        })
    }

    #[test]
    fn only_whole_detents_count_however_they_bounce_and_however_fast() {
        let (bouncing, taken_back) = ("10101313132323202020", "13231010203103030");
        assert_eq!(positions(false, ["1320", bouncing, taken_back, &"2310".repeat(5)]), [1, 2, 2, 253]);
    }

    #[test]
    fn a_half_step_encoder_counts_at_both_rests_and_may_begin_at_either() {
        let (bouncing, taken_back) = ("101013131323", "2313");
        assert_eq!(positions(true, ["3", "20", bouncing, taken_back, "10", &"2310".repeat(2)]), [0, 1, 2, 2, 1, 253]);
    }
}
