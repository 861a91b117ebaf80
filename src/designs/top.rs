//! Module `top`: a core, its clock generator, and just the ports that have pins.

use super::ports::{CLOCK, Pinout, Port};
use crate::blocks::ice40::clock::ClockGenerator;
use crate::board::clock::ClockSource;
use anyhow::{Result, anyhow};
use rust_hdl::core::ast::{VerilogExpression, VerilogStatement};
use rust_hdl::prelude::*;

/// Emits a core as module `top`.
///
/// The core's `clock` input gets the system clock and its `clock_ready` input, if it has one, the
/// PLL's lock. Its other signals meet the ports of the same names; an input with no port is tied
/// to its resting level.
pub fn verilog(core: &mut dyn Block, source: ClockSource, pinout: &Pinout, offered: &[Port]) -> Result<String> {
    core.connect_all();
    check_all(core).map_err(|fault| anyhow!("the design's wiring is faulty: {fault:?}"))?;
    let mut wires: Vec<(String, VerilogExpression)> = Vec::new();
    let signal = |name: String| VerilogExpression::Signal(name);
    let level = |high: bool| VerilogExpression::Literal(high.into());
    wires.push((
        "clock_source$reference".into(),
        if pinout.has(CLOCK.name) { signal("clock".into()) } else { level(false) },
    ));
    for (name, kind, _) in signals_of(core) {
        let inner = format!("core${name}");
        match (kind == AtomKind::InputParameter, name.as_str()) {
            (true, "clock") => wires.push((inner, signal("clock_source$system".into()))),
            (true, "clock_ready") => wires.push((inner, signal("clock_source$locked".into()))),
            (true, _) if pinout.has(&name) => wires.push((inner, signal(name))),
            (true, _) => wires.push((inner, level(offered.iter().any(|port| port.name == name && port.pull_up)))),
            (false, _) if pinout.has(&name) => wires.push((name, signal(inner))),
            (false, _) => {}
        }
    }
    let top = Top { core, clock_source: ClockGenerator::new(source), pinout, wires };
    Ok(generate_verilog_unchecked(&top))
}

/// The name, direction and width of each of a block's own inputs and outputs.
pub fn signals_of(block: &dyn Block) -> Vec<(String, AtomKind, usize)> {
    #[derive(Default)]
    struct Collector {
        depth: usize,
        signals: Vec<(String, AtomKind, usize)>,
    }
    impl Probe for Collector {
        fn visit_start_scope(&mut self, _: &str, _: &dyn Block) {
            self.depth += 1;
        }
        fn visit_end_scope(&mut self, _: &str, _: &dyn Block) {
            self.depth -= 1;
        }
        fn visit_atom(&mut self, name: &str, atom: &dyn Atom) {
            if self.depth == 1 && atom.kind().is_parameter() {
                self.signals.push((name.to_owned(), atom.kind(), atom.bits()));
            }
        }
    }
    let mut collector = Collector::default();
    block.accept("core", &mut collector);
    collector.signals
}

/// Its ports are known only at run time, so it is a block by hand and not by derive. It is never
/// simulated in Rust.
struct Top<'a> {
    core: &'a dyn Block,
    clock_source: ClockGenerator,
    pinout: &'a Pinout,
    wires: Vec<(String, VerilogExpression)>,
}

impl Logic for Top<'_> {
    fn update(&mut self) {}

    fn hdl(&self) -> Verilog {
        let assign = |(to, from): &(String, VerilogExpression)| {
            VerilogStatement::Assignment(VerilogExpression::Signal(to.clone()), from.clone())
        };
        Verilog::Combinatorial(self.wires.iter().map(assign).collect())
    }
}

impl Block for Top<'_> {
    fn connect_all(&mut self) {}

    fn update_all(&mut self) {}

    fn has_changed(&self) -> bool {
        false
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        probe.visit_start_scope(name, self);
        for port in self.pinout.ports() {
            probe.visit_atom(port.name, port);
        }
        self.clock_source.accept("clock_source", probe);
        self.core.accept("core", probe);
        probe.visit_end_scope(name, self);
    }
}

impl Atom for Port {
    fn bits(&self) -> usize {
        self.width
    }
    fn connected(&self) -> bool {
        true
    }
    fn changed(&self) -> bool {
        false
    }
    fn kind(&self) -> AtomKind {
        if self.is_input { AtomKind::InputParameter } else { AtomKind::OutputParameter }
    }
    fn descriptor(&self) -> TypeDescriptor {
        TypeDescriptor { name: self.name.to_owned(), kind: TypeKind::Bits(self.width) }
    }
    fn vcd(&self) -> VCDValue {
        false.vcd()
    }
    fn id(&self) -> usize {
        0
    }
    fn verilog(&self) -> VerilogLiteral {
        false.into()
    }
    fn constraints(&self) -> Vec<PinConstraint> {
        Vec::new()
    }
}
