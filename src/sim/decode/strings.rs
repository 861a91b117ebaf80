//! Several LED strings on a bench's pins, seen as one picture.

use super::dotstar::DotStarString;
use super::one_wire::OneWireString;
use crate::led::chip::Wire;
use crate::led::color::Order;
use crate::led::shown::{Coding, Shown};
use crate::sim::bench::PinBench;
use crate::sim::trace::FrameSink;
use anyhow::{Context, Result, ensure};

enum Decoders {
    OneWire(Vec<OneWireString>),
    Clocked { strings: Vec<DotStarString>, last_clock: bool, last_data: u64 },
}

pub struct StringsDecoder {
    decoders: Decoders,
    /// Each string's length and order.
    wires: Vec<(usize, Order)>,
    /// A frame may be longer than its string.
    allows_surplus: bool,
    /// The length of the longest string, and so of each in the picture.
    leds: usize,
    coding: Coding,
    picture: Vec<Shown>,
    /// When the frame ended, once some string has taken it.
    ended_ns: Option<u64>,
}

impl StringsDecoder {
    /// `strict` holds one-wire pulses to the datasheet's windows.
    pub fn new(wire: Wire, order: Order, strings: usize, leds: usize, strict: bool) -> Self {
        Self::of_wires(wire, Coding::Bytes, &vec![(leds, order); strings], strict)
    }

    /// Takes each string's length and order. In the picture, the shorter strings are filled up with black.
    pub fn of_wires(wire: Wire, coding: Coding, wires: &[(usize, Order)], strict: bool) -> Self {
        let (strings, leds) = (wires.len(), wires.iter().map(|&(leds, _)| leds).fold(0, usize::max));
        let decoders = match wire {
            Wire::OneWire(_, limits) => Decoders::OneWire(vec![OneWireString::new(limits, strict); strings]),
            Wire::Clocked(chip) => {
                let strings = wires.iter().map(|&(leds, _)| DotStarString::new(chip, leds)).collect();
                Decoders::Clocked { strings, last_clock: false, last_data: 0 }
            }
        };
        Self {
            decoders,
            wires: wires.to_vec(),
            allows_surplus: false,
            leds,
            coding,
            picture: vec![coding.black(); strings * leds],
            ended_ns: None,
        }
    }

    /// Ignores the part of a frame that is for LEDs beyond the last, as a real string does.
    #[cfg(test)]
    pub fn passing_on_the_rest(self) -> Self {
        Self { allows_surplus: true, ..self }
    }

    /// Runs a bench on to `until_us`, with these strings on `led` and `led_clock`. `also` sees each change.
    pub fn watch(
        &mut self,
        bench: &mut PinBench,
        until_us: u64,
        sink: FrameSink,
        also: &mut dyn FnMut(&mut PinBench) -> Result<()>,
    ) -> Result<()> {
        let [led, led_clock] = ["led", "led_clock"].map(|name| bench.pins.pin(name));
        loop {
            let changed = bench.next_change(until_us * 1000)?;
            self.observe(bench.now_ns(), bench.output(led), bench.is_high(led_clock), sink)?;
            also(bench)?;
            if !changed {
                return Ok(());
            }
        }
    }

    /// The levels from `now_ns` on. A frame goes to `sink` once every string in it has shown it.
    pub fn observe(&mut self, now_ns: u64, data: u64, clock: bool, sink: FrameSink) -> Result<()> {
        let mut frames: Vec<(usize, u64, Vec<u8>)> = Vec::new();
        let mut receiving = false;
        let fault = |index: usize| move || format!("string {index} would not show this frame");
        match &mut self.decoders {
            Decoders::OneWire(strings) => {
                for (index, string) in strings.iter_mut().enumerate() {
                    let ended_ns = string.waiting_since().unwrap_or(now_ns);
                    if let Some(bytes) = string.latch(now_ns).with_context(fault(index))? {
                        frames.push((index, ended_ns, bytes));
                    }
                    receiving |= string.is_receiving();
                    string.level(now_ns, data >> index & 1 == 1).with_context(fault(index))?;
                }
            }
            Decoders::Clocked { strings, last_clock, last_data } => {
                let rises = clock && !*last_clock;
                ensure!(!rises || data == *last_data, "at {now_ns} ns the data changed as the clock rose");
                (*last_clock, *last_data) = (clock, data);
                for (index, string) in strings.iter_mut().enumerate() {
                    if rises && let Some(bytes) = string.clock(data >> index & 1 == 1).with_context(fault(index))? {
                        frames.push((index, now_ns, bytes));
                    }
                    receiving |= string.is_receiving();
                }
            }
        }
        for (index, ended_ns, bytes) in frames {
            let (leds, order) = self.wires[index];
            let size = order.channels().len() * self.coding.bytes_per_channel();
            let whole = size * leds;
            let is_whole = bytes.len() == whole || (self.allows_surplus && bytes.len() > whole);
            ensure!(is_whole, "string {index} got {} bytes, not {whole}, at {ended_ns} ns", bytes.len());
            for (led, bytes) in self.picture[index * self.leds..][..leds].iter_mut().zip(bytes.chunks_exact(size)) {
                *led = self.coding.decode(order, bytes);
            }
            self.ended_ns = self.ended_ns.max(Some(ended_ns));
        }
        match self.ended_ns.take_if(|_| !receiving) {
            Some(ended_ns) => sink(ended_ns.div_ceil(1000), &self.picture),
            None => Ok(()),
        }
    }
}
