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
