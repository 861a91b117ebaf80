//! Module `top`: a core, its clock generator, and just the ports that have pins.

use super::clock::ClockSource;
use super::clock_generator::ClockGenerator;
use super::open_drain::OpenDrainPad;
use super::ports::{CLOCK, Platform, Port};
use super::spec::When;
use anyhow::{Result, anyhow};
use rust_hdl::core::ast::{VerilogExpression, VerilogLink, VerilogLinkDetails, VerilogStatement};
use rust_hdl::prelude::*;

/// Emits a core as module `top`.
///
/// The core's `clock` input gets the system clock and its `clock_ready` input, if it has one, the
/// PLL's lock. Its other signals meet the ports of the same names; an input with no port is tied
/// to its resting level. The pads that the board wants held get outputs of their own.
pub fn verilog(core: &mut dyn Block, platform: &Platform, offered: &[Port]) -> Result<String> {
    let pinout = &platform.pinout;
    check_wiring(core)?;
    let mut wires: Vec<(String, VerilogExpression)> = Vec::new();
    let signal = |name: String| VerilogExpression::Signal(name);
    let level = |high: bool| VerilogExpression::Literal(high.into());
    wires.push((
        "clock_source$reference".into(),
        if pinout.has(CLOCK.name) { signal("clock".into()) } else { level(false) },
    ));
    for (path, kind, _) in signals_of(core) {
        let (inner, name) = (format!("core${path}"), port_name(&path));
        let on_pad =
            path.split_once('$').filter(|(port, _)| pinout.ports().any(|own| own.is_open_drain && own.name == *port));
        if let Some((port, wire)) = on_pad {
            let outer = format!("{}$control${wire}", pad_name(port));
            wires.push(if kind == AtomKind::InputParameter { (inner, signal(outer)) } else { (outer, signal(inner)) });
            continue;
        }
        match (kind == AtomKind::InputParameter, name.as_str()) {
            (true, "clock") => wires.push((inner, signal("clock_source$system".into()))),
            (true, "clock_ready") => wires.push((inner, signal("clock_source$locked".into()))),
            (true, _) if pinout.has(&name) => wires.push((inner, signal(name))),
            (true, _) => wires.push((inner, level(offered.iter().any(|port| port.name == name && port.pull_up)))),
            (false, _) if pinout.has(&name) => wires.push((name, signal(inner))),
            (false, _) => {}
        }
    }
    let mut ports: Vec<Port> = pinout.ports().copied().collect();
    for held in pinout.held(platform.board) {
        ports.push(Port::output(held.port));
        wires.push((held.port.to_owned(), level(held.is_high)));
    }
    let is_on_pll_pad = pinout.meets(When::PortOn(CLOCK.name, platform.board.pll_pad));
    let top = Top { core, clock_source: ClockGenerator::new(platform.clock, is_on_pll_pad), ports, wires };
    Ok(generate_verilog_unchecked(&top))
}

/// The name in `top` of an open-drain port's [`OpenDrainPad`].
fn pad_name(port: &str) -> String {
    format!("{port}_pad")
}

/// Fails if a signal is not driven, an input is, or a local is read before it is written.
pub fn check_wiring(block: &mut dyn Block) -> Result<()> {
    block.connect_all();
    check_all(block).map_err(|fault| anyhow!("the design's wiring is faulty: {fault:?}"))
}

/// The comment that `top.v` begins with. None of it may be text that a user wrote.
pub fn heading(design: &str, settings: &[(&str, String)], platform: &Platform) -> String {
    let Platform { board, clock, pinout } = platform;
    let source = if *clock == ClockSource::Internal { "the internal oscillator" } else { "the PLL" };
    let mut lines = vec![
        format!("Glowgate {}: {design}, on the {} ({})", env!("CARGO_PKG_VERSION"), board.name, board.device),
        format!("Generated from rust-hdl. The system clock is {:.3} MHz, from {source}.", clock.rate().hz() / 1e6),
    ];
    if !settings.is_empty() {
        lines.extend([String::new(), "Settings".to_owned()]);
        lines.extend(settings.iter().map(|(key, value)| format!("  {key} = {value}")));
    }
    lines.extend([String::new(), "Ports of top, and their pins".to_owned()]);
    for (port, name, pad) in pinout.bits() {
        let direction = port.direction();
        let note = if port.pull_up { ", pulled up" } else { "" };
        lines.push(format!("  {direction:6} {name:20} {}{note}", board.pin_name(pad)));
    }
    for held in pinout.held(board) {
        let level = if held.is_high { "high" } else { "low" };
        lines.push(format!("  output {:20} {}, held {level}", held.port, board.pin_name(held.pad)));
    }
    lines.iter().map(|line| format!("// {line}").trim_end().to_owned() + "\n").collect()
}

/// The port of `top` for one of a core's signals: `sck` of the interface `flash` is `flash_sck`.
pub fn port_name(path: &str) -> String {
    path.replace('$', "_")
}

/// The Verilog name, direction and width of each of a block's own inputs and outputs.
pub fn signals_of(block: &dyn Block) -> Vec<(String, AtomKind, usize)> {
    #[derive(Default)]
    struct Collector {
        depth: usize,
        interfaces: Vec<String>,
        signals: Vec<(String, AtomKind, usize)>,
    }
    impl Probe for Collector {
        fn visit_start_scope(&mut self, _: &str, _: &dyn Block) {
            self.depth += 1;
        }
        fn visit_end_scope(&mut self, _: &str, _: &dyn Block) {
            self.depth -= 1;
        }
        fn visit_start_namespace(&mut self, name: &str, _: &dyn Block) {
            self.interfaces.push(format!("{name}$"));
        }
        fn visit_end_namespace(&mut self, _: &str, _: &dyn Block) {
            self.interfaces.pop();
        }
        fn visit_atom(&mut self, name: &str, atom: &dyn Atom) {
            if self.depth == 1 && atom.kind().is_parameter() {
                self.signals.push((self.interfaces.concat() + name, atom.kind(), atom.bits()));
            }
        }
    }
    let mut collector = Collector::default();
    block.accept("core", &mut collector);
    collector.signals
}

/// Its ports are known only at run time, so it implements `Block` by hand. It is never
/// simulated in Rust.
struct Top<'a> {
    core: &'a dyn Block,
    clock_source: ClockGenerator,
    ports: Vec<Port>,
    wires: Vec<(String, VerilogExpression)>,
}

impl Logic for Top<'_> {
    fn update(&mut self) {}

    fn hdl(&self) -> Verilog {
        let assign = |(to, from): &(String, VerilogExpression)| {
            VerilogStatement::Assignment(VerilogExpression::Signal(to.clone()), from.clone())
        };
        let link = |port: &Port| {
            let (owner_name, other_name) = (port.name.to_owned(), format!("{}$pad", pad_name(port.name)));
            let details = VerilogLinkDetails { my_name: String::new(), owner_name, other_name };
            VerilogStatement::Link(vec![VerilogLink::Bidirectional(details)])
        };
        let links = self.ports.iter().filter(|port| port.is_open_drain).map(link);
        Verilog::Combinatorial(self.wires.iter().map(assign).chain(links).collect())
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
        for port in &self.ports {
            probe.visit_atom(port.name, port);
        }
        self.clock_source.accept("clock_source", probe);
        for port in self.ports.iter().filter(|port| port.is_open_drain) {
            OpenDrainPad::default().accept(&pad_name(port.name), probe);
        }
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
        match (self.is_open_drain, self.is_input) {
            (true, _) => AtomKind::InOutParameter,
            (false, true) => AtomKind::InputParameter,
            (false, false) => AtomKind::OutputParameter,
        }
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
