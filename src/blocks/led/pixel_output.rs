//! One string of LEDs, fed with pixels.

use super::one_wire::BitShape;
use super::pixel_buffer::{MAX_BUFFERED, PixelBuffer};
use super::pixel_shifter::PixelShifter;
use super::serializer::Serializer;
use super::{Pixel, Slice};
use crate::blocks::assemble;
use crate::blocks::counter::Counter;
use crate::blocks::reset::Reset;
use crate::blocks::stream::{Sink, Source};
use crate::blocks::time_base::TimeBase;
use crate::board::clock::ClockRate;
use crate::led::chip::{Chip, Wire};
use crate::support::error::{Error, Result};
use rust_hdl::prelude::*;

/// The most that `index` can count.
pub const MAX_LEDS: usize = 1 << 16;
/// The longest half period of a DotStar clock, in cycles.
const MAX_HALF_PERIOD: u64 = 1 << 16;

/// Drives one string of WS2812-family or DotStar LEDs from a stream of pixels.
///
/// Every `leds` pixels make a frame, and the source may take as long as it likes over each. It needs
/// no other block. It keeps the latch gap between frames, and before the first.
///
/// ```text
/// index          <    0    ><  1  ><     2     ><    0 ..
/// pixels.valid   ______/-----------\________/------------
/// pixels.ready   ------------------------------\_________   low while the frame goes out
/// data           _______________________________/\/\/\ ..
/// ```
#[derive(LogicBlock)]
pub struct PixelOutput {
    /// The system clock.
    pub clock: Signal<In, Clock>,
    /// Drops the frame, and takes the lines low. It is synchronised here; connect it to `!clock_ready`.
    pub reset: Signal<In, Bit>,
    /// The colours, from the first LED on.
    pub pixels: Sink<Pixel>,
    /// The LED that the next pixel is for, from 0.
    pub index: Signal<Out, Bits<16>>,
    /// A pulse as a frame's last pixel is taken.
    pub frame_taken: Signal<Out, Bit>,
    /// To the string's data input.
    pub data: Signal<Out, Bit>,
    /// To a DotStar string's clock input.
    pub led_clock: Signal<Out, Bit>,
    time_base: TimeBase,
    power_on: Reset,
    taken: Counter<16>,
    /// Only one-wire LEDs need a frame buffer, as they take a pause for the end of a frame.
    buffer: Vec<PixelBuffer>,
    shifter: PixelShifter,
    serializer: Serializer,
    _chip: Chip,
    _leds: usize,
}

impl PixelOutput {
    /// For `leds` one-wire chips, named as in a project file, such as `ws2812b` or `sk6812-rgbw`.
    ///
    /// These chips take a pause for the end of a frame, so each frame is gathered first, in three block
    /// RAMs for every 512 LEDs. That makes 5,120 the most; [`PixelOutput::one_wire_unbuffered`] takes more.
    ///
    /// Fails if whole cycles of this clock cannot make the pulses of the chip's datasheet.
    pub fn one_wire(chip: &str, leds: usize, rate: ClockRate) -> Result<Self> {
        let output = Self::one_wire_unbuffered(chip, leds, rate)?;
        Error::unless(leds <= MAX_BUFFERED, || {
            format!("the block RAM holds {MAX_BUFFERED} pixels, not {leds}; use `one_wire_unbuffered`")
        })?;
        Ok(Self { buffer: vec![PixelBuffer::new(leds)], ..output })
    }

    /// Like [`PixelOutput::one_wire`], with no RAM, for up to 65,536 LEDs. Within a frame, each pixel
    /// must be valid no later than 25 µs after `pixels.ready` rises.
    pub fn one_wire_unbuffered(chip: &str, leds: usize, rate: ClockRate) -> Result<Self> {
        let chip = Chip::known(chip)?;
        let Wire::OneWire(profile, limits) = chip.wire else {
            return Err(Error::new(format!("the {} has a clock line; use `dotstar`", chip.name)));
        };
        let shape = BitShape::within(limits, profile, rate).ok_or_else(|| {
            let megahertz = rate.hz() / 1e6;
            Error::new(format!(
                "a {megahertz} MHz clock cannot make the {}'s pulses; try a multiple of 12 MHz",
                chip.name
            ))
        })?;
        Self::new(chip, leds, rate, || Serializer::one_wire(shape, rate))
    }

    /// For up to 65,536 `apa102` or `sk9822` chips. The LED clock is the fastest that is not over
    /// `led_clock_hz`, and waits whenever the source does.
    pub fn dotstar(chip: &str, leds: usize, led_clock_hz: u32, rate: ClockRate) -> Result<Self> {
        let (chip, half_period) = (Chip::known(chip)?, rate.half_period(led_clock_hz));
        let Wire::Clocked(kind) = chip.wire else {
            return Err(Error::new(format!("the {} has no clock line; use `one_wire`", chip.name)));
        };
        Error::unless(half_period <= MAX_HALF_PERIOD, || format!("an LED clock of {led_clock_hz} Hz is too slow"))?;
        Self::new(chip, leds, rate, || Serializer::dotstar(kind, leds, half_period))
    }

    /// Sends the bytes in another order than the chip's usual one, such as `rgb`.
    pub fn with_order(self, order: &str) -> Result<Self> {
        Ok(Self { shifter: PixelShifter::new(self._leds, self._chip.order(order)?), ..self })
    }

    pub(crate) fn new(
        chip: Chip,
        leds: usize,
        rate: ClockRate,
        serializer: impl FnOnce() -> Serializer,
    ) -> Result<Self> {
        check_length(leds)?;
        Ok(assemble! {
            time_base: TimeBase::new(rate),
            taken: Counter::new(leds as u64),
            shifter: PixelShifter::new(leds, chip.default_order()),
            serializer: serializer(),
            _chip: chip,
            _leds: leds,
            .. clock, reset, pixels, index, frame_taken, data, led_clock, power_on, buffer
        })
    }
}

pub fn check_length(leds: usize) -> Result<()> {
    Error::unless((1..=MAX_LEDS).contains(&leds), || format!("a string has 1 to {MAX_LEDS} LEDs, not {leds}"))
}

impl Logic for PixelOutput {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, time_base, power_on, taken, shifter, serializer);
        self.time_base.hurry.next = false;
        self.power_on.tick.next = self.time_base.tick.val();
        self.power_on.request.next = self.reset.val();
        for i in 0..self.buffer.len() {
            self.buffer[i].clock.next = self.clock.val();
            self.buffer[i].reset.next = self.power_on.reset.val();
            Sink::<Pixel>::link(&mut self.pixels, &mut self.buffer[i].incoming);
            Source::<Pixel>::join(&mut self.buffer[i].outgoing, &mut self.shifter.pixels);
        }
        for _unbuffered in self.buffer.len()..1 {
            Sink::<Pixel>::link(&mut self.pixels, &mut self.shifter.pixels);
        }
        self.taken.step.next = self.pixels.valid.val() & self.pixels.ready.val();
        self.taken.clear.next = self.power_on.reset.val();
        self.index.next = self.taken.value.val();
        self.frame_taken.next = self.taken.wraps.val();

        self.shifter.reset.next = self.power_on.reset.val();
        Source::<Slice>::join(&mut self.shifter.slices, &mut self.serializer.slices);
        self.serializer.reset.next = self.power_on.reset.val();
        self.serializer.tick.next = self.time_base.tick.val();
        self.serializer.lanes.next = 1.into();
        self.data.next = self.serializer.data.val().get_bit(0);
        self.led_clock.next = self.serializer.led_clock.val();
    }
}
