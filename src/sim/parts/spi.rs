//! The chip's end of an SPI bus, in mode 0.

use crate::sim::bench::PinBench;
use crate::sim::pin_map::{Pin, PinMap};
use anyhow::{Context, Result, ensure};

pub trait SpiChip {
    /// The prefix of its ports' names.
    const NAME: &str;
    const MIN_PERIOD_NS: u64;
    /// Gives the byte to send next, after those that have come since the select fell.
    fn answer(&mut self, now_ns: u64, received: &[u8]) -> Result<u8>;
    fn deselected(&mut self, now_ns: u64, received: &[u8]) -> Result<()>;
}

/// What the master drives.
#[derive(Clone, Copy, Default)]
struct Levels {
    sck: bool,
    mosi: bool,
    selected: bool,
}

pub struct SpiTarget<C> {
    pub chip: C,
    /// Clock, data in, data out and select.
    pins: [Pin; 4],
    last: Levels,
    rose_ns: u64,
    /// When the select last fell.
    selected_since_ns: u64,
    /// The length of all finished transactions.
    selected_total_ns: u64,
    received: Vec<u8>,
    bits: u32,
    incoming: u8,
    outgoing: u8,
    miso: bool,
}

impl<C: SpiChip> SpiTarget<C> {
    pub fn new(chip: C, pins: &PinMap) -> Self {
        let pins = ["sck", "mosi", "miso", "cs_n"].map(|line| pins.pin(&format!("{}_{line}", C::NAME)));
        Self {
            chip,
            pins,
            last: Levels::default(),
            rose_ns: 0,
            selected_since_ns: 0,
            selected_total_ns: 0,
            received: Vec::new(),
            bits: 0,
            incoming: 0,
            outgoing: 0xFF,
            miso: true,
        }
    }

    #[cfg(test)]
    pub fn is_selected(&self) -> bool {
        self.last.selected
    }

    /// How long the chip has been selected in all, up to `now_ns`.
    #[cfg(test)]
    pub fn selected_ns(&self, now_ns: u64) -> u64 {
        self.selected_total_ns + if self.is_selected() { now_ns - self.selected_since_ns } else { 0 }
    }

    /// To be called at every change of the bench's outputs.
    pub fn observe(&mut self, bench: &mut PinBench) -> Result<()> {
        let ([sck, mosi, miso, cs_n], before) = (self.pins, self.miso);
        let deselected = cs_n.width == 0 || bench.is_high(cs_n);
        if self.exchange(bench.now_ns(), bench.is_high(sck), bench.is_high(mosi), deselected)? != before {
            bench.schedule(bench.now_ns(), miso, self.miso);
        }
        Ok(())
    }

    /// Takes the master's levels from `now_ns` on, and gives that of `miso`.
    pub fn exchange(&mut self, now_ns: u64, sck: bool, mosi: bool, cs_n: bool) -> Result<bool> {
        self.change(now_ns, Levels { sck, mosi, selected: !cs_n })
            .with_context(|| format!("the {} would not accept this, at {now_ns} ns", C::NAME))?;
        Ok(self.miso)
    }

    fn change(&mut self, now_ns: u64, now: Levels) -> Result<()> {
        let last = std::mem::replace(&mut self.last, now);
        if now.selected != last.selected {
            ensure!(!now.sck && !last.sck, "the select changed while the clock was high");
            ensure!(self.bits == 0, "the select rose inside a byte");
            if now.selected {
                self.selected_since_ns = now_ns;
            } else {
                self.selected_total_ns += now_ns - self.selected_since_ns;
                self.chip.deselected(now_ns, &std::mem::take(&mut self.received))?;
            }
            self.outgoing = 0xFF;
            self.miso = true;
        } else if now.selected && now.sck && !last.sck {
            ensure!(now.mosi == last.mosi, "the data changed as the clock rose");
            ensure!(now_ns - std::mem::replace(&mut self.rose_ns, now_ns) >= C::MIN_PERIOD_NS, "the clock is too fast");
            (self.incoming, self.bits) = (self.incoming << 1 | u8::from(now.mosi), (self.bits + 1) % 8);
            if self.bits == 0 {
                self.received.push(self.incoming);
                self.outgoing = self.chip.answer(now_ns, &self.received)?;
            }
        } else if now.selected && last.sck && !now.sck {
            self.miso = self.outgoing << self.bits & 0x80 != 0;
        }
        Ok(())
    }
}
