//! A knob with two contacts.

use rust_hdl::prelude::*;

/// Counts the detents of a rotary encoder that rests with both contacts open.
///
/// A detent counts as the knob comes to rest, and only if the contact that opened last is not the one that closed
/// first. A bounce, or a turn that is taken back, ends with the contact that it began with. So no timer is needed, and
/// no turn is too fast.
///
/// ```text
/// a_n        --\_/\_____/-\/----------\____/-----
/// b_n        ------\_________/--\/---------------
/// position   <       0       ><          1
/// ```
#[derive(LogicBlock, Default)]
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
    first: DFF<Bits<2>>,
    step: Signal<Local, Bits<8>>,
    position_reg: DFF<Bits<8>>,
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
        if !self.previous.q.val().any() {
            self.first.d.next = self.closed.val();
        }
        self.step.next = 1.into();
        if self.first.q.val().get_bit(1) {
            self.step.next = 255.into();
        }
        if !self.closed.val().any() & self.previous.q.val().any() & ((self.first.q.val() ^ self.previous.q.val()) == 3)
        {
            self.position_reg.d.next = self.position_reg.q.val() + self.step.val();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tests::support::*;

    #[test]
    fn only_whole_detents_count_however_they_bounce_and_however_fast() {
        let mut bench = on_bench!(RotaryEncoder::default());
        // Each digit is the closed contacts for one cycle.
        let mut position_after = |contacts: &str| {
            for closed in contacts.bytes().chain(*b"0000").map(|digit| digit - b'0') {
                (bench.design().a_n.next, bench.design().b_n.next) = (closed & 1 == 0, closed & 2 == 0);
                bench.cycle().unwrap();
            }
            bench.design().position.val().to_u64()
        };
        assert_eq!(position_after("1320"), 1);
        assert_eq!(position_after("10101313132323202020"), 2, "every edge bounces");
        assert_eq!(position_after("1323101020310303"), 2, "turns that are taken back, and spikes");
        assert_eq!(position_after(&"2310".repeat(5)), 253);
    }
}
