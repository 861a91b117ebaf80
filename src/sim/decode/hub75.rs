//! A HUB75 panel: shift registers, latches and blanking, adding up each LED's light.

use anyhow::{Result, ensure};
use std::collections::VecDeque;

/// The ports of a panel, in the order that [`Hub75Panel::observe`] takes their values.
pub const PORTS: [&str; 6] = ["rgb_top", "rgb_bottom", "row", "panel_clock", "latch", "blank"];
/// The panel's clock may be 15 MHz at most.
const MIN_PERIOD_NS: u64 = 66;
/// The least blanking on each side of a latch or a row change: two clocks at 12 MHz, less rounding.
const GUARD_NS: u64 = 165;

/// Below this, the latch and the light of a usual panel are not to be relied on.
const MIN_PULSE_NS: u64 = 125;
/// What the times of two edges may lose by rounding.
const ROUNDING_NS: u64 = 2;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Levels {
    /// The top half's in bits 2:0, and the bottom's in 5:3.
    colors: u8,
    row: usize,
    clock: bool,
    latch: bool,
    lit: bool,
}

/// The light of one refresh.
#[derive(Clone, Debug)]
pub struct Refresh {
    pub end_ns: u64,
    /// Row by row: how long each LED's red, green and blue were lit.
    pub light_ns: Vec<[u64; 3]>,
    /// How long the panel was unblanked.
    pub lit_ns: u64,
}

impl Refresh {
    /// Each LED's light, as a multiple of the lowest plane's.
    pub fn levels(&self, unit_ns: f64) -> Vec<[u16; 3]> {
        self.light_ns
            .iter()
            .map(|light| light.map(|nanoseconds| (nanoseconds as f64 / unit_ns).round() as u16))
            .collect()
    }
}

pub struct Hub75Panel {
    width: usize,
    /// Pairs of rows.
    rows: usize,
    shortest_pulse_ns: u64,
    was: Levels,
    /// Column 0, which was shifted first, is at the front.
    shifted: VecDeque<u8>,
    latched: Vec<u8>,
    clocks_in_latch: usize,
    /// An FM6126A's two registers, which keep it dark until both are set; `None` for a plain panel.
    registers: Option<[bool; 2]>,
    refresh: Refresh,
    // When each last happened.
    rose_ns: u64,
    blank_changed_ns: u64,
    switched_ns: u64,
    latch_rose_ns: u64,
}

impl Hub75Panel {
    pub fn new(width: usize, height: usize, fm6126a: bool) -> Self {
        Self {
            width,
            rows: height / 2,
            shortest_pulse_ns: MIN_PULSE_NS,
            was: Levels::default(),
            // A panel powers up with anything in its registers.
            shifted: vec![0b10_1010; width].into(),
            latched: vec![0b01_0101; width],
            clocks_in_latch: 0,
            registers: fm6126a.then_some([false; 2]),
            refresh: Refresh { end_ns: 0, light_ns: vec![[0; 3]; width * height], lit_ns: 0 },
            rose_ns: 0,
            blank_changed_ns: 0,
            switched_ns: 0,
            latch_rose_ns: 0,
        }
    }

    /// For a project whose `shortest_pulse_ns` says what its panel needs.
    pub fn with_shortest_pulse(self, nanoseconds: u32) -> Self {
        Self { shortest_pulse_ns: nanoseconds.into(), ..self }
    }

    fn check_pulse(&self, what: &str, now_ns: u64, lasted_ns: u64) -> Result<()> {
        let min_ns = self.shortest_pulse_ns;
        ensure!(
            lasted_ns + ROUNDING_NS >= min_ns,
            "at {now_ns} ns {what} lasted {lasted_ns} ns, and the panel needs {min_ns}"
        );
        Ok(())
    }

    /// An FM6126A forgets its set-up.
    #[cfg(test)]
    pub fn lose_power(&mut self) {
        self.registers = self.registers.map(|_| [false; 2]);
    }

    /// To be called whenever one of the [`PORTS`] changes. A refresh ends as the row returns to 0.
    pub fn observe(&mut self, now_ns: u64, levels: [u64; 6]) -> Result<Option<Refresh>> {
        let [top, bottom, row, clock, latch, blank] = levels;
        let now = Levels {
            colors: (bottom << 3 | top) as u8,
            row: row as usize,
            clock: clock != 0,
            latch: latch != 0,
            lit: blank == 0,
        };
        let was = std::mem::replace(&mut self.was, now);
        if now.clock && !was.clock {
            ensure!(
                now.colors == was.colors && now.latch == was.latch,
                "at {now_ns} ns a line changed as the panel's clock rose"
            );
            ensure!(
                now_ns - std::mem::replace(&mut self.rose_ns, now_ns) >= MIN_PERIOD_NS,
                "at {now_ns} ns the panel's clock is over 15 MHz"
            );
            self.shifted.pop_front();
            self.shifted.push_back(now.colors);
            self.clocks_in_latch += usize::from(now.latch);
        }
        if now.lit != was.lit {
            let lasted_ns = now_ns - std::mem::replace(&mut self.blank_changed_ns, now_ns);
            ensure!(
                !now.latch && now_ns - self.switched_ns >= GUARD_NS,
                "at {now_ns} ns the panel is lit too soon after a latch or a new row"
            );
            if was.lit {
                self.check_pulse("the light", now_ns, lasted_ns)?;
                self.add_light(was.row, lasted_ns);
            }
        }
        if now.row != was.row || now.latch != was.latch {
            ensure!(
                !now.lit && now_ns - self.blank_changed_ns >= GUARD_NS,
                "at {now_ns} ns the row or the latch changed without blanking: that ghosts"
            );
            self.switched_ns = now_ns;
        }
        if now.latch && !was.latch {
            self.latch_rose_ns = now_ns;
        } else if was.latch && !now.latch {
            self.check_pulse("the latch", now_ns, now_ns - self.latch_rose_ns)?;
            self.latch()?;
        }
        if was.row != self.rows - 1 || now.row != 0 {
            return Ok(None);
        }
        let dark = Refresh { end_ns: 0, light_ns: vec![[0; 3]; 2 * self.rows * self.width], lit_ns: 0 };
        Ok(Some(Refresh { end_ns: now_ns, ..std::mem::replace(&mut self.refresh, dark) }))
    }

    /// An FM6126A tells what a latch means by the clocks in it.
    fn latch(&mut self) -> Result<()> {
        let clocks = std::mem::take(&mut self.clocks_in_latch);
        match (&mut self.registers, clocks) {
            (Some(registers), 11 | 12) => {
                let value: u16 = [0x7FFF, 0x0040][clocks - 11];
                let wanted =
                    (0..self.width).map(|column| if value << (column % 16) & 0x8000 != 0 { 0b11_1111 } else { 0 });
                ensure!(
                    self.shifted.iter().copied().eq(wanted),
                    "the FM6126A's register for {clocks} clocks is not given {value:04X}"
                );
                registers[clocks - 11] = true;
            }
            _ => self.latched = self.shifted.iter().copied().collect(),
        }
        Ok(())
    }

    fn add_light(&mut self, row: usize, lasted_ns: u64) {
        self.refresh.lit_ns += lasted_ns;
        if self.registers.is_some_and(|registers| registers != [true; 2]) {
            return;
        }
        for (column, &colors) in self.latched.iter().enumerate() {
            for line in (0..6).filter(|line| colors >> line & 1 == 1) {
                self.refresh.light_ns[(row + line / 3 * self.rows) * self.width + column][2 - line % 3] += lasted_ns;
            }
        }
    }
}
