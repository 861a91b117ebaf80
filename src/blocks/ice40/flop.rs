//! A flip-flop with an asynchronous reset, on either clock edge. rust-hdl's own has neither.

use rust_hdl::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edge {
    Rising,
    Falling,
}

/// `SB_DFFR` or `SB_DFFNR`.
#[derive(LogicBlock)]
pub struct Flop {
    pub clock: Signal<In, Clock>,
    /// Takes `q` low at once, with no clock.
    pub reset: Signal<In, Bit>,
    pub d: Signal<In, Bit>,
    pub q: Signal<Out, Bit>,
    _edge: Edge,
}

impl Flop {
    pub fn new(edge: Edge) -> Self {
        crate::blocks::assemble! { _edge: edge, .. clock, reset, d, q }
    }
}

impl Logic for Flop {
    fn update(&mut self) {
        let is_clocked = if self._edge == Edge::Rising { self.clock.pos_edge() } else { self.clock.neg_edge() };
        if self.reset.val() {
            self.q.next = false;
        } else if is_clocked {
            self.q.next = self.d.val();
        }
    }

    fn connect(&mut self) {
        self.q.connect();
    }

    fn hdl(&self) -> Verilog {
        let primitive = if self._edge == Edge::Rising { "SB_DFFR" } else { "SB_DFFNR" };
        Verilog::Wrapper(Wrapper {
            code: format!("{primitive} flop(.C(clock), .R(reset), .D(d), .Q(q));"),
            cores: String::new(),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_takes_its_own_edge_and_resets_with_none() {
        for (edge, after_rise) in [(Edge::Rising, true), (Edge::Falling, false)] {
            let mut flop = Flop::new(edge);
            let levels = [(true, false), (false, false), (false, true)].map(|(clock, reset)| {
                (flop.d.next, flop.clock.next, flop.reset.next) = (true, clock.into(), reset);
                assert!(crate::sim::rtl::settle(&mut flop));
                flop.q.val()
            });
            assert_eq!(levels, [after_rise, true, false]);
        }
    }
}
