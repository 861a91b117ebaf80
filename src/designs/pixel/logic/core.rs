//! The outermost block of `pixel`.

use super::frames::Frames;
use super::limiter::Limiter;
use super::loader::Loader;
use super::pacer::Pacer;
use super::painter::Painter;
use super::processor::Processor;
use super::sender::Sender;
use super::{FrameAddress, PaintUser};
use crate::blocks::assemble;
use crate::blocks::button::Button;
use crate::blocks::led::serializer::Serializer;
use crate::blocks::led::{LANES, Slice};
use crate::blocks::ram::{RamReader, RamWriter};
use crate::blocks::reset::Reset;
use crate::blocks::spi::SpiWires;
use crate::blocks::stream::Source;
use crate::blocks::time_base::TimeBase;
use crate::board::clock::ClockRate;
use crate::designs::pixel::content::signature;
use crate::designs::pixel::lights::{Lights, MOST_LEDS};
use crate::sim::core::{Core, core_pins};
use rust_hdl::prelude::*;

#[derive(LogicBlock)]
pub struct PixelCore {
    pub clock: Signal<In, Clock>,
    /// The PLL is locked.
    pub clock_ready: Signal<In, Bit>,
    pub button_pattern_n: Signal<In, Bit>,
    pub button_brightness_n: Signal<In, Bit>,
    pub flash: SpiWires,
    pub led: Signal<Out, Bits<LANES>>,
    pub led_clock: Signal<Out, Bit>,
    /// The level shifter's active-low enable: high in reset.
    pub buffer_off: Signal<Out, Bit>,
    time_base: TimeBase,
    power_on: Reset,
    pattern_button: Button,
    brightness_button: Button,
    loader: Loader,
    processor: Processor,
    painter: Painter,
    frames: Frames,
    pacer: Pacer,
    limiter: Limiter,
    sender: Sender,
    leds: Serializer,
}

impl PixelCore {
    /// Only the chip and the number of strings shape it.
    pub fn new(lights: &Lights, rate: ClockRate) -> Self {
        assemble! {
            time_base: TimeBase::new(rate),
            loader: Loader::new(signature(lights), rate),
            painter: Painter::new(lights.chip.power()),
            sender: Sender::new(lights.lengths.len(), lights.order.channels().len()),
            leds: Serializer::for_chip(lights.chip, MOST_LEDS, rate).expect("the system clock is 24 MHz"),
            .. clock, clock_ready, button_pattern_n, button_brightness_n, flash, led, led_clock, buffer_off, power_on,
            pattern_button, brightness_button, processor, frames, pacer, limiter
        }
    }
}

impl Logic for PixelCore {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, time_base, power_on, pattern_button, brightness_button, loader, processor);
        clock!(self, clock, painter, frames, pacer, limiter, sender, leds);
        self.time_base.hurry.next = false;
        self.power_on.tick.next = self.time_base.tick.val();
        self.power_on.request.next = !self.clock_ready.val();
        self.buffer_off.next = self.power_on.reset.val();
        self.pattern_button.slow_tick.next = self.time_base.slow_tick.val();
        self.pattern_button.pin_n.next = self.button_pattern_n.val();
        self.brightness_button.slow_tick.next = self.time_base.slow_tick.val();
        self.brightness_button.pin_n.next = self.button_brightness_n.val();

        self.loader.reset.next = self.power_on.reset.val();
        self.loader.tick.next = self.time_base.tick.val();
        self.loader.pressed.next = self.pattern_button.pressed.val();
        self.loader.ended.next = self.processor.halted.val() | self.pacer.timed_out.val();
        self.loader.is_free.next = self.pacer.is_free.val();
        SpiWires::link(&mut self.flash, &mut self.loader.wires);
        RamWriter::<Bits<14>, Bits<32>>::join(&mut self.loader.memory, &mut self.processor.load);
        RamWriter::<Bits<4>, Bits<32>>::join(&mut self.loader.entries, &mut self.sender.entries);

        self.processor.reset.next = !self.loader.running.val();
        self.processor.code_words.next = self.loader.settings.val().code_words;
        self.processor.resume.next = self.pacer.resume.val();
        self.processor.elapsed.next = self.pacer.elapsed.val();
        PaintUser::join(&mut self.processor.paint, &mut self.painter.paint);
        self.painter.reset.next = !self.loader.running.val();
        self.painter.last_led.next = self.loader.settings.val().last_led;
        self.painter.handed_over.next = self.pacer.swap.val();
        RamWriter::<FrameAddress, Bits<16>>::join(&mut self.painter.frame, &mut self.frames.write);
        self.frames.swap.next = self.pacer.swap.val();

        self.pacer.running.next = self.loader.running.val();
        self.pacer.failed.next = self.loader.failed.val();
        self.pacer.settings.next = self.loader.settings.val();
        self.pacer.completes.next = self.painter.completes.val();
        self.pacer.sender_idle.next = self.sender.idle.val();
        self.limiter.settings.next = self.loader.settings.val();
        self.limiter.dims.next = self.brightness_button.pressed.val();
        self.limiter.swap.next = self.pacer.swap.val();
        self.limiter.drive.next = self.painter.drive.val();
        self.limiter.start.next = self.pacer.refresh.val();

        self.sender.reset.next = self.power_on.reset.val();
        self.sender.settings.next = self.loader.settings.val();
        self.sender.running.next = self.loader.running.val();
        self.sender.failed.next = self.loader.failed.val();
        self.sender.refresh.next = self.pacer.refresh.val();
        self.sender.limited.next = self.limiter.done.val();
        self.sender.scale.next = self.limiter.scale.val();
        self.sender.has_room.next = self.limiter.has_room.val();
        RamReader::<FrameAddress, Bits<16>>::join(&mut self.sender.frame, &mut self.frames.read);

        self.leds.reset.next = self.power_on.reset.val();
        self.leds.tick.next = self.time_base.tick.val();
        self.leds.lanes.next = self.sender.lanes.val();
        Source::<Slice>::join(&mut self.sender.slices, &mut self.leds.slices);
        self.led.next = self.leds.data.val();
        self.led_clock.next = self.leds.led_clock.val();
    }
}

impl Core for PixelCore {
    core_pins! {
        inputs: button_pattern_n, button_brightness_n, flash.miso;
        outputs: led, led_clock, buffer_off, flash.sck, flash.mosi, flash.cs_n;
    }
}
