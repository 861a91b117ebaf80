//! Where each port's bits are, when a design's inputs and its outputs are each packed in a word.

use crate::board::ports::{CLOCK, Pinout, Port};

/// A port's place among the packed inputs or outputs. A port that is absent has no bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Pin {
    pub offset: usize,
    pub width: usize,
}

impl Pin {
    pub fn mask(self) -> u64 {
        ((1 << self.width) - 1) << self.offset
    }

    pub fn of(self, packed: u64) -> u64 {
        (packed & self.mask()) >> self.offset
    }
}

/// An input that is no port: while it is high, the PLL is out of lock. `analogue.v` reads it too.
pub const UNLOCKED: Pin = Pin { offset: 63, width: 1 };

#[derive(Clone, Debug, Default)]
pub struct PinMap {
    /// An open-drain port counts as an output, which is the level of its line.
    pub ports: Vec<(Port, Pin)>,
    /// For each of those, an input that is low while what is wired to it pulls the line low.
    pub releases: Vec<(&'static str, Pin)>,
    pub has_clock_port: bool,
}

impl PinMap {
    pub fn new(pinout: &Pinout) -> PinMap {
        let mut used = [0; 2];
        let mut place = |port: Port| {
            let used = &mut used[usize::from(port.is_input)];
            *used += port.width;
            (port, Pin { offset: *used - port.width, width: port.width })
        };
        let as_line =
            |&port: &Port| if port.is_open_drain { Port { is_input: false, pull_up: false, ..port } } else { port };
        let ports = pinout.ports().filter(|port| **port != CLOCK).map(as_line).map(&mut place).collect();
        let releases =
            pinout.ports().filter(|port| port.is_open_drain).map(|&port| (port.name, place(port).1)).collect();
        PinMap { ports, releases, has_clock_port: pinout.has(CLOCK.name) }
    }

    pub fn pin(&self, name: &str) -> Pin {
        self.ports.iter().find(|(port, _)| port.name == name).map_or(Pin::default(), |&(_, pin)| pin)
    }

    pub fn release(&self, name: &str) -> Pin {
        self.releases.iter().find(|(port, _)| *port == name).map_or(Pin::default(), |&(_, pin)| pin)
    }

    /// The inputs with nothing connected.
    pub fn unconnected_inputs(&self) -> u64 {
        let pulled_up = self.ports.iter().filter(|(port, _)| port.pull_up).map(|(_, pin)| pin);
        pulled_up.chain(self.releases.iter().map(|(_, pin)| pin)).map(|pin| pin.mask()).sum()
    }
}
