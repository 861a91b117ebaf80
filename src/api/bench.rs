//! Testing a design of your own, in `cargo test`.
//!
//! A [`Bench`] runs a block's clock, and calls you between cycles. Give its pins to the decoders,
//! which act as the real parts would, and fail on anything that those would misread.
//!
//! ```
//! use glowgate::bench::{Bench, LedDecoder};
//! use glowgate::{Board, parts::PixelOutput};
//! use std::time::Duration;
//!
//! let rate = Board::Upduino.clock_rate();
//! let mut bench = Bench::new(PixelOutput::one_wire("ws2812b", 2, rate)?, rate, |output| &mut output.clock)?;
//! let mut strip = LedDecoder::new("ws2812b", 2)?;
//! bench.run(Duration::from_millis(1), |output, now| {
//!     output.pixels.valid.next = true;
//!     output.pixels.data.next.red = 200.into();
//!     strip.observe(now, output.data.val(), output.led_clock.val())
//! })?;
//! assert_eq!(strip.frames(), [[[200, 0, 0]; 2]]);
//! # Ok::<(), glowgate::Error>(())
//! ```
//!
//! This runs the Rust only, and rust-hdl's Verilog can differ from it: `docs/architecture.md` lists the ways.

use crate::blocks::led::pixel_output::check_length;
use crate::board::clock::ClockRate;
use crate::board::top::check_wiring;
use crate::led::chip::Chip;
use crate::sim::bench::serial_levels;
use crate::sim::decode::strings::StringsDecoder;
use crate::sim::decode::uart::UartListener;
use crate::sim::rtl::settle;
use crate::support::error::{Error, Result};
use rust_hdl::prelude::{Block, Clock, In, Signal};
use std::time::Duration;

/// Runs a block, one clock cycle after another.
pub struct Bench<T> {
    design: T,
    clock: fn(&mut T) -> &mut Signal<In, Clock>,
    rate: ClockRate,
    cycles: u64,
}

impl<T: Block> Bench<T> {
    /// A block at power-up, with every input low. `clock` picks its clock input. Fails if one of its
    /// signals is not driven.
    pub fn new(mut design: T, rate: ClockRate, clock: fn(&mut T) -> &mut Signal<In, Clock>) -> Result<Self> {
        check_wiring(&mut design).map_err(Error::from_internal)?;
        let mut bench = Self { design, clock, rate, cycles: 0 };
        bench.settle().map(|()| bench)
    }

    /// The block. Set an input's `next`, and read an output's `val()`.
    pub fn design(&mut self) -> &mut T {
        &mut self.design
    }

    /// The time since power-up.
    pub fn now(&self) -> Duration {
        Duration::from_nanos((self.cycles as f64 * 1e9 / self.rate.hz()).round() as u64)
    }

    /// Lets the outputs follow the inputs that have been set, with no clock edge.
    pub fn settle(&mut self) -> Result<()> {
        Error::unless(settle(&mut self.design), || "the design has a combinational loop".to_owned())
    }

    /// Runs one cycle, with the inputs as they have been set.
    pub fn cycle(&mut self) -> Result<()> {
        self.settle()?;
        (self.clock)(&mut self.design).next = true.into();
        self.design.update_all();
        (self.clock)(&mut self.design).next = false.into();
        self.cycles += 1;
        self.settle()
    }

    /// Runs on for `span`. Before each cycle, `each` gets the block and the time; an error of its own ends the run.
    pub fn run(&mut self, span: Duration, mut each: impl FnMut(&mut T, Duration) -> Result<()>) -> Result<()> {
        let end = self.now() + span;
        while self.now() < end {
            let now = self.now();
            each(&mut self.design, now)?;
            self.cycle()?;
        }
        Ok(())
    }
}

fn nanoseconds(time: Duration) -> u64 {
    time.as_nanos() as u64
}

/// A string of LEDs, which holds every pulse to its chip's datasheet.
pub struct LedDecoder {
    chip: Chip,
    leds: usize,
    string: StringsDecoder,
    frames: Vec<Vec<[u8; 3]>>,
}

impl LedDecoder {
    /// For `leds` of a chip named as in a project file, such as `ws2812b` or `apa102`.
    pub fn new(chip: &str, leds: usize) -> Result<Self> {
        let chip = Chip::known(chip)?;
        check_length(leds)?;
        let string = StringsDecoder::new(chip.wire, chip.default_order(), 1, leds, true);
        Ok(Self { chip, leds, string, frames: Vec::new() })
    }

    /// For chips that take their bytes in another order than the usual one, such as `rgb`.
    pub fn with_order(self, order: &str) -> Result<Self> {
        Ok(Self { string: StringsDecoder::new(self.chip.wire, self.chip.order(order)?, 1, self.leds, true), ..self })
    }

    /// Takes the levels from `now` on. One-wire chips ignore `clock`.
    pub fn observe(&mut self, now: Duration, data: bool, clock: bool) -> Result<()> {
        let observed = self.string.observe(nanoseconds(now), data.into(), clock, &mut |_, picture| {
            self.frames.push(picture.iter().map(|led| led.rgb().0).collect());
            Ok(())
        });
        observed.map_err(Error::from_internal)
    }

    /// Each frame that the string has shown, as every LED's red, green and blue. White adds to all three.
    pub fn frames(&self) -> &[Vec<[u8; 3]>] {
        &self.frames
    }
}

/// A computer's serial port, listening for 8N1 bytes.
pub struct UartDecoder(UartListener);

impl UartDecoder {
    /// For a line of this speed.
    pub fn new(baud: u32) -> Self {
        Self(UartListener::new(baud))
    }

    /// Takes the line's level from `now` on.
    pub fn observe(&mut self, now: Duration, level: bool) -> Result<()> {
        self.0.observe(nanoseconds(now), level).map_err(Error::from_internal)
    }

    /// All that has arrived.
    pub fn bytes(&self) -> &[u8] {
        &self.0.received
    }
}

/// A computer's serial port, sending 8N1 bytes back to back.
pub struct UartSender {
    baud: u32,
    start: Duration,
    levels: Vec<bool>,
}

impl UartSender {
    /// The first start bit begins at `start`.
    pub fn new(baud: u32, start: Duration, bytes: &[u8]) -> Self {
        Self { baud, start, levels: bytes.iter().flat_map(|&byte| serial_levels(byte)).collect() }
    }

    /// The line's level at a time. It is high before the bytes and after them.
    pub fn level(&self, now: Duration) -> bool {
        let bit = now.checked_sub(self.start).map(|since| (since.as_secs_f64() * f64::from(self.baud)) as usize);
        bit.and_then(|bit| self.levels.get(bit)).is_none_or(|&high| high)
    }
}
