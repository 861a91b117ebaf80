//! The outermost block of `selftest`.

use super::crystal::ClockDetector;
use super::flash_probe::FlashProbe;
use super::two_leds::TwoLeds;
use crate::blocks::counter::Counter;
use crate::blocks::glitch_filter::GlitchFilter;
use crate::blocks::ice40::rgb_driver::{BLUE, GREEN, RED, RgbDriver};
use crate::blocks::led::pixel_output::PixelOutput;
use crate::blocks::led::serializer::Serializer;
use crate::blocks::spi::SpiWires;
use crate::blocks::{assemble, constant, only_if};
use crate::board::clock::ClockRate;
use crate::board::spec::Leds;
use crate::designs::selftest::settings::{LEVEL, MARK_EVERY, SelfTest};
use crate::sim::core::{Core, core_pins};
use rust_hdl::prelude::*;

/// | Board's LED | RGB | Red and green | In a row |
/// | --- | --- | --- | --- |
/// | The crystal | green if it runs, red if not | the same | 0 |
/// | The flash cannot be read | that colour blinks | the same | 0 blinks |
/// | Pattern button | blue | both | 1 |
/// | Brightness button | yellow; white with the other | both | 2 |
#[derive(LogicBlock)]
pub struct SelfTestCore {
    pub clock: Signal<In, Clock>,
    /// The PLL is locked, or there is none.
    pub clock_ready: Signal<In, Bit>,
    /// The pin that the board's 12 MHz clock should reach.
    pub crystal: Signal<In, Bit>,
    pub button_pattern_n: Signal<In, Bit>,
    pub button_brightness_n: Signal<In, Bit>,
    pub uart_rx: Signal<In, Bit>,
    /// Follows `uart_rx` level by level, so it echoes at any speed and on any clock.
    pub uart_tx: Signal<Out, Bit>,
    pub led: Signal<Out, Bit>,
    pub led_clock: Signal<Out, Bit>,
    /// The level shifter's active-low enable.
    pub buffer_off: Signal<Out, Bit>,
    /// With no probe the flash stays deselected, which keeps the UPduino's off the USB serial port's wires.
    pub flash: SpiWires,
    pub led_red_n: Signal<Out, Bit>,
    pub led_green_n: Signal<Out, Bit>,
    pub led_blue_n: Signal<Out, Bit>,
    /// A row of plain LEDs.
    pub status: Signal<Out, Bits<3>>,
    detector: Vec<ClockDetector>,
    /// Empty unless the flash has all its pins.
    flash_probe: Vec<FlashProbe>,
    rgb_led: Vec<RgbDriver>,
    two_leds: Vec<TwoLeds>,
    pattern: GlitchFilter,
    brightness: GlitchFilter,
    /// Synchronises the inverse of `uart_rx`, so that the echo powers up idle.
    line_low: BitSynchronizer,
    strip: PixelOutput,
    /// LEDs since the last white one.
    decade: Counter<4>,
    has_crystal: Signal<Local, Bit>,
    /// The crystal's LED is in the dark half of a blink.
    blink: Signal<Local, Bit>,
    /// The RGB LED's red, green and blue.
    color: Signal<Local, Bits<3>>,
    level: Constant<Bits<8>>,
    // Values of `color`.
    red: Constant<Bits<3>>,
    green: Constant<Bits<3>>,
    blue: Constant<Bits<3>>,
    yellow: Constant<Bits<3>>,
    white: Constant<Bits<3>>,
}

impl SelfTestCore {
    pub fn new(design: &SelfTest, rate: ClockRate) -> Self {
        const CHECKED: &str = "the settings have been checked";
        let serializer = || Serializer::for_chip(design.chip, design.leds, rate).expect(CHECKED);
        let strip = PixelOutput::new(design.chip, design.leds, rate, serializer);
        assemble! {
            detector: only_if(design.watches_crystal, ClockDetector::default),
            flash_probe: only_if(design.probes_flash, || FlashProbe::new(rate)),
            rgb_led: if let Leds::Rgb(colors) = design.board_leds { vec![RgbDriver::new(colors)] } else { Vec::new() },
            two_leds: only_if(design.board_leds == Leds::RedAndGreen, TwoLeds::default),
            strip: strip.and_then(|strip| strip.with_order(&design.order.to_string())).expect(CHECKED),
            decade: Counter::new(MARK_EVERY as u64),
            level: constant(LEVEL),
            red: constant(RED),
            green: constant(GREEN),
            blue: constant(BLUE),
            yellow: constant(RED | GREEN),
            white: constant(RED | GREEN | BLUE),
            .. clock, clock_ready, crystal, button_pattern_n, button_brightness_n, uart_rx, uart_tx, led, led_clock,
            buffer_off, flash, led_red_n, led_green_n, led_blue_n, status, pattern, brightness, line_low,
            has_crystal, blink, color
        }
    }
}

impl Logic for SelfTestCore {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, pattern, brightness, line_low, strip, decade);
        self.buffer_off.next = !self.clock_ready.val();
        self.line_low.sig_in.next = !self.uart_rx.val();
        self.uart_tx.next = !self.line_low.sig_out.val();

        self.pattern.raw.next = !self.button_pattern_n.val();
        self.brightness.raw.next = !self.button_brightness_n.val();
        self.has_crystal.next = self.clock_ready.val();
        for i in 0..self.detector.len() {
            self.detector[i].clock.next = self.clock.val();
            self.detector[i].pin.next = self.crystal.val();
            self.has_crystal.next = self.detector[i].running.val();
        }
        self.blink.next = false;
        for i in 0..self.flash_probe.len() {
            self.flash_probe[i].clock.next = self.clock.val();
            self.flash_probe[i].clock_ready.next = self.clock_ready.val();
            SpiWires::link(&mut self.flash, &mut self.flash_probe[i].wires);
            self.blink.next = self.flash_probe[i].blink.val();
        }
        for _no_probe in self.flash_probe.len()..1 {
            self.flash.sck.next = false;
            self.flash.mosi.next = false;
            self.flash.cs_n.next = true;
        }

        self.status.next = bit_cast::<3, 1>(self.has_crystal.val().into())
            .replace_bit(1, self.pattern.filtered.val())
            .replace_bit(2, self.brightness.filtered.val());
        if self.pattern.filtered.val() & self.brightness.filtered.val() {
            self.color.next = self.white.val();
        } else if self.brightness.filtered.val() {
            self.color.next = self.yellow.val();
        } else if self.pattern.filtered.val() {
            self.color.next = self.blue.val();
        } else if self.blink.val() {
            self.color.next = 0.into();
        } else if self.has_crystal.val() {
            self.color.next = self.green.val();
        } else {
            self.color.next = self.red.val();
        }
        if self.blink.val() {
            self.status.next = self.status.val().replace_bit(0, false);
        }
        self.led_red_n.next = true;
        self.led_green_n.next = true;
        self.led_blue_n.next = true;
        for i in 0..self.rgb_led.len() {
            self.rgb_led[i].lit.next = self.color.val();
            self.led_red_n.next = self.rgb_led[i].red_n.val();
            self.led_green_n.next = self.rgb_led[i].green_n.val();
            self.led_blue_n.next = self.rgb_led[i].blue_n.val();
        }
        for i in 0..self.two_leds.len() {
            self.two_leds[i].color.next = self.color.val();
            self.two_leds[i].flash_cs_n.next = self.flash.cs_n.val();
            self.led_red_n.next = self.two_leds[i].red_n.val();
            self.led_green_n.next = self.two_leds[i].green_n.val();
        }

        self.strip.reset.next = !self.clock_ready.val();
        self.led.next = self.strip.data.val();
        self.led_clock.next = self.strip.led_clock.val();
        self.strip.pixels.valid.next = true;
        self.decade.step.next = self.strip.pixels.ready.val();
        self.decade.clear.next =
            self.strip.frame_taken.val() | (!self.strip.index.val().any() & !self.decade.step.val());
        self.strip.pixels.data.next.red = 0.into();
        self.strip.pixels.data.next.green = 0.into();
        self.strip.pixels.data.next.blue = 0.into();
        if self.decade.at_last.val() | (self.strip.index.val() == 0) {
            self.strip.pixels.data.next.red = self.level.val();
        }
        if self.decade.at_last.val() | (self.strip.index.val() == 1) {
            self.strip.pixels.data.next.green = self.level.val();
        }
        if self.decade.at_last.val() | (self.strip.index.val() == 2) {
            self.strip.pixels.data.next.blue = self.level.val();
        }
    }
}

impl Core for SelfTestCore {
    core_pins! {
        inputs: crystal, button_pattern_n, button_brightness_n, uart_rx, flash.miso;
        outputs: uart_tx, led, led_clock, buffer_off, led_red_n, led_green_n, led_blue_n, status,
            flash.sck, flash.mosi, flash.cs_n;
    }
}
