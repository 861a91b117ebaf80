//! The HUB75 driver.

use super::ScanReader;
use super::fm6126a::Fm6126aSetup;
use super::scanner::Scanner;
use super::timing::{DEFAULT_PULSE_NS, ScanTiming};
use crate::blocks::assemble;
use crate::blocks::fast::FastSlice;
use crate::board::clock::ClockRate;
use crate::support::error::{Error, Result};
use rust_hdl::prelude::*;

/// The panel's clock is half the system's, and some panels fail over 15 MHz.
const MAX_CLOCK_HZ: f64 = 30e6;
/// A driver chip has 16 columns.
const CHIP_COLUMNS: usize = 16;
const MAX_WIDTH: usize = 256;
pub const MAX_PULSE_NS: u32 = 1000;

/// Shows a picture on a HUB75 panel, in 10 bit planes for each colour.
///
/// Hold `start` high to show it without end. The picture is read only while `scanning`, so one that
/// is changed between refreshes never tears. The panel is dark between them.
///
/// Each plane is latched and lit while the next is shifted in. The row changes after a row's last.
///
/// ```text
/// latch         _/-\______________________/-\___________________________
/// blank         -------\_____/-------------------\___________/----------
/// panel_clock   ____/\/\/\/\/\/\/\/\_________/\/\/\/\/\/\/\/\___________
/// rgb_*         ___<  plane k + 1  >________<  plane k + 2  >___________
///                      |2^k  |                   |  2^(k+1)  |  units
/// ```
#[derive(LogicBlock)]
pub struct Hub75Driver {
    /// The system clock.
    pub clock: Signal<In, Clock>,
    /// Keeps a refresh from beginning. One that is under way ends as usual.
    pub reset: Signal<In, Bit>,
    /// Begins a refresh, while `idle`.
    pub start: Signal<In, Bit>,
    /// A refresh could begin.
    pub idle: Signal<Out, Bit>,
    /// A refresh is under way.
    pub scanning: Signal<Out, Bit>,
    /// What to show.
    pub picture: ScanReader,
    /// To R1 in bit 2, G1 in bit 1 and B1 in bit 0.
    pub rgb_top: Signal<Out, Bits<3>>,
    /// To R2, G2 and B2, in the order of `rgb_top`.
    pub rgb_bottom: Signal<Out, Bits<3>>,
    /// To A in bit 0, and on to E in bit 4.
    pub row: Signal<Out, Bits<5>>,
    /// To CLK.
    pub panel_clock: Signal<Out, Bit>,
    /// To LAT.
    pub latch: Signal<Out, Bit>,
    /// To OE. High is dark.
    pub blank: Signal<Out, Bit>,
    scanner: Scanner,
    /// Empty for a panel of plain shift registers.
    setup: Vec<Fm6126aSetup>,
    _timing: ScanTiming,
    _rate: ClockRate,
}

impl Hub75Driver {
    /// For a panel, or a chain, 16 to 256 LEDs wide in steps of 16 and 16, 32 or 64 high, that lights
    /// two rows at once. The clock is 30 MHz at most.
    pub fn new(width: usize, height: usize, rate: ClockRate) -> Result<Self> {
        Error::unless((1..=MAX_WIDTH).contains(&width) && width.is_multiple_of(CHIP_COLUMNS), || {
            format!("a panel is {CHIP_COLUMNS} to {MAX_WIDTH} LEDs wide, in steps of {CHIP_COLUMNS}, not {width}")
        })?;
        Error::unless([16, 32, 64].contains(&height), || format!("a panel is 16, 32 or 64 LEDs high, not {height}"))?;
        Error::unless(rate.hz() <= MAX_CLOCK_HZ, || {
            format!("the driver takes a clock of up to {} MHz", MAX_CLOCK_HZ / 1e6)
        })?;
        let timing = ScanTiming::new(width, height, DEFAULT_PULSE_NS, rate);
        Ok(assemble! {
            scanner: Scanner::new(timing),
            _timing: timing,
            _rate: rate,
            .. clock, reset, start, idle, scanning, picture, rgb_top, rgb_bottom, row, panel_clock, latch, blank, setup
        })
    }

    /// Sets the least time for the latch and for the lowest plane's light, up to 1,000 ns. It is 125 ns
    /// otherwise. Less gives more refreshes a second, and on many panels wrong dim colours.
    pub fn with_shortest_pulse(self, nanoseconds: u32) -> Result<Self> {
        Error::unless(nanoseconds <= MAX_PULSE_NS, || format!("the shortest pulse is {MAX_PULSE_NS} ns at most"))?;
        let timing = ScanTiming::new(self._timing.width, 2 * self._timing.rows, nanoseconds, self._rate);
        Ok(Self { scanner: Scanner::new(timing), _timing: timing, ..self })
    }

    /// Also sets up FM6126A driver chips, which stay dark otherwise.
    pub fn with_fm6126a(self) -> Self {
        Self { setup: vec![Fm6126aSetup::new(self._timing.width)], ..self }
    }

    /// Refreshes a second, with `start` held high.
    pub fn refresh_hz(&self) -> f64 {
        self._rate.hz() / (self._timing.refresh() + 1) as f64
    }
}

impl Logic for Hub75Driver {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, scanner);
        ScanReader::link(&mut self.picture, &mut self.scanner.picture);
        self.scanning.next = !self.scanner.idle.val();
        self.idle.next = self.scanner.idle.val() & !self.reset.val();
        self.rgb_top.next = self.scanner.colors.val().get_bits::<3>(3);
        self.rgb_bottom.next = self.scanner.colors.val().get_bits::<3>(0);
        self.row.next = self.scanner.row.val();
        self.panel_clock.next = self.scanner.panel_clock.val();
        self.latch.next = self.scanner.latch.val();
        self.blank.next = self.scanner.blank.val();
        // The scanner's lines are low during the set-up, and the set-up's during a refresh, so they are ORed.
        for i in 0..self.setup.len() {
            self.setup[i].clock.next = self.clock.val();
            self.setup[i].free.next = self.idle.val();
            self.idle.next = self.idle.val() & self.setup[i].done.val();
            self.panel_clock.next = self.panel_clock.val() | self.setup[i].panel_clock.val();
            self.latch.next = self.latch.val() | self.setup[i].latch.val();
            if self.setup[i].data.val() {
                self.rgb_top.next = 0b111.into();
                self.rgb_bottom.next = 0b111.into();
            }
        }
        self.scanner.start.next = self.start.val() & self.idle.val();
    }
}
