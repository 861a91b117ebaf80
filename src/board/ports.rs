//! The ports of `top`, and the pads that they are on.

use super::clock::ClockSource;
use super::pcf;
use super::spec::{BoardSpec, Held, When};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Port {
    pub name: &'static str,
    pub width: usize,
    pub is_input: bool,
    /// An input that rests high. Without a pin it is tied high, where any other is tied low.
    pub pull_up: bool,
    /// An input that the design can also pull low. In the core it is an `OpenDrainDriver`.
    pub is_open_drain: bool,
    /// The design works without it.
    pub optional: bool,
    /// A serial input of a fixed speed, which the internal oscillator is too loose for.
    pub needs_crystal: bool,
    /// A hard primitive drives it, so it works on one pad only.
    pub fixed: bool,
    /// If the port is a second clock, its highest frequency in MHz.
    pub frequency: Option<u32>,
}

impl Port {
    pub const fn output(name: &'static str) -> Port {
        Port {
            name,
            width: 1,
            is_input: false,
            pull_up: false,
            is_open_drain: false,
            optional: false,
            needs_crystal: false,
            fixed: false,
            frequency: None,
        }
    }

    pub const fn input(name: &'static str) -> Port {
        Port { is_input: true, ..Port::output(name) }
    }

    pub const fn pulled_up(name: &'static str) -> Port {
        Port { pull_up: true, ..Port::input(name) }
    }

    pub const fn open_drain(name: &'static str) -> Port {
        Port { is_open_drain: true, ..Port::pulled_up(name) }
    }

    /// As Verilog spells it.
    pub fn direction(&self) -> &'static str {
        match (self.is_open_drain, self.is_input) {
            (true, _) => "inout",
            (false, true) => "input",
            (false, false) => "output",
        }
    }

    /// The ports of a HUB75 panel whose address lines choose among `scan` rows.
    pub fn hub75(scan: usize) -> [Port; 6] {
        [
            ("rgb_top", 3),
            ("rgb_bottom", 3),
            ("row", scan.ilog2() as usize),
            ("panel_clock", 1),
            ("latch", 1),
            ("blank", 1),
        ]
        .map(|(name, width)| Port::output(name).wide(width))
    }

    pub const fn wide(self, width: usize) -> Port {
        Port { width, ..self }
    }

    pub const fn optional(self) -> Port {
        Port { optional: true, ..self }
    }

    /// The name of one bit, as Verilog and a PCF spell it.
    pub fn bit_name(&self, bit: usize) -> String {
        if self.width == 1 { self.name.to_owned() } else { format!("{}[{bit}]", self.name) }
    }
}

/// The crystal's port, which goes to the PLL and not to the core.
pub const CLOCK: Port = Port::input("clock");

pub const UART_RX: Port = Port { needs_crystal: true, ..Port::pulled_up("uart_rx") };

pub const SENSOR: [Port; 4] = [
    Port::output("sensor_sck"),
    Port::output("sensor_mosi"),
    Port::pulled_up("sensor_miso"),
    Port::output("sensor_cs_n"),
];
pub const FLASH: [Port; 4] =
    [Port::output("flash_sck"), Port::output("flash_mosi"), Port::pulled_up("flash_miso"), Port::output("flash_cs_n")];

/// The ports that a design has, each with a pad for every bit.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Pinout(pub Vec<(Port, Vec<String>)>);

impl Pinout {
    pub fn ports(&self) -> impl Iterator<Item = &Port> {
        self.0.iter().map(|(port, _)| port)
    }

    pub fn has(&self, name: &str) -> bool {
        self.ports().any(|port| port.name == name)
    }

    /// Each bit of each port: the port, the bit's name and its pad.
    pub fn bits(&self) -> impl Iterator<Item = (&Port, String, &str)> {
        self.0.iter().flat_map(|(port, pads)| {
            pads.iter().enumerate().map(move |(bit, pad)| (port, port.bit_name(bit), pad.as_str()))
        })
    }

    pub fn meets(&self, condition: When) -> bool {
        match condition {
            When::Always => true,
            When::AnyOf(pads) => self.bits().any(|(.., pad)| pads.split(' ').any(|listed| listed == pad)),
            When::PortOn(name, wanted) => self.bits().any(|(port, _, pad)| port.name == name && pad == wanted),
        }
    }

    /// The pads that `top` must keep at one level. They are no ports of the design's, so no simulation watches them.
    pub fn held(&self, board: &BoardSpec) -> impl Iterator<Item = &'static Held> {
        board.held.iter().filter(|held| self.meets(held.when) && !self.meets(When::AnyOf(held.pad)))
    }

    pub fn pcf(&self, board: &BoardSpec) -> String {
        let mut text: String =
            self.bits().map(|(port, name, pad)| pcf::line(board, &name, pad, port.pull_up)).collect();
        text.extend(self.held(board).map(|held| pcf::line(board, held.port, held.pad, false)));
        for port in self.ports() {
            if let Some(mhz) = port.frequency {
                text += &format!("set_frequency {} {mhz}\n", port.name);
            }
        }
        text
    }
}

/// Where a design runs: the board, its clock and its pins.
#[derive(Clone, Debug)]
pub struct Platform {
    pub board: &'static BoardSpec,
    pub clock: ClockSource,
    pub pinout: Pinout,
}
