//! The outermost block of `ring` and `star`.

use super::engine::Engine;
use super::frame_buffer::FrameBuffer;
use super::selector::Selector;
use super::store::Store;
use super::timer::Timer;
use super::upload::UploadReceiver;
use crate::blocks::assemble;
use crate::blocks::button::Button;
use crate::blocks::glitch_filter::GlitchFilter;
use crate::blocks::led::serializer::Serializer;
use crate::blocks::led::{LANES, Slice};
use crate::blocks::ram::{RamReader, RamWriter};
use crate::blocks::reset::Reset;
use crate::blocks::stream::Source;
use crate::blocks::time_base::TimeBase;
use crate::board::clock::ClockRate;
use crate::designs::sequencer::settings::Sequencer;
use crate::sim::core::{Core, core_pins};

use rust_hdl::prelude::*;

#[derive(LogicBlock)]
pub struct SequencerCore {
    pub clock: Signal<In, Clock>,
    /// The PLL is locked.
    pub clock_ready: Signal<In, Bit>,
    pub reset_n: Signal<In, Bit>,
    /// High holds the design in reset.
    pub power_off: Signal<In, Bit>,
    pub button_pattern_n: Signal<In, Bit>,
    pub button_brightness_n: Signal<In, Bit>,
    pub uart_rx: Signal<In, Bit>,
    pub uart_tx: Signal<Out, Bit>,
    pub led: Signal<Out, Bits<LANES>>,
    pub led_clock: Signal<Out, Bit>,
    /// The level shifter's active-low enable: high in reset.
    pub buffer_off: Signal<Out, Bit>,
    /// Keeps the UPduino's flash off the wires that it shares with the USB serial port.
    pub flash_cs_n: Signal<Out, Bit>,
    // For `Core::skip_to_tick` and `Core::is_idle`; they have no pins.
    pub hurry: Signal<In, Bit>,
    pub idle: Signal<Out, Bit>,
    time_base: TimeBase,
    /// `reset_n` or `power_off`.
    held: GlitchFilter,
    power_on: Reset,
    pattern_button: Button,
    brightness_button: Button,
    selector: Selector,
    timer: Timer,
    store: Store,
    engine: Engine,
    frame_buffer: FrameBuffer,
    leds: Serializer,
    /// Empty where there is no `uart_rx`.
    upload: Vec<UploadReceiver>,
}

impl SequencerCore {
    pub fn new(design: &Sequencer, rate: ClockRate) -> Self {
        let strings = &design.strings;
        assemble! {
            time_base: TimeBase::new(rate),
            timer: Timer::new(TimeBase::slow_ticks(rate, design.hour_us)),
            store: Store::new(&design.sets),
            engine: Engine::new(strings),
            frame_buffer: FrameBuffer::new(strings),
            leds: Serializer::for_chip(strings.chip, strings.wired_leds(), rate).expect("the system clock is 24 MHz"),
            upload: design.baud.iter().map(|&baud| UploadReceiver::new(rate, baud)).collect(),
            .. clock, clock_ready, reset_n, power_off, button_pattern_n, button_brightness_n, uart_rx,
            uart_tx, led, led_clock, buffer_off, flash_cs_n, hurry, idle, held, power_on, pattern_button,
            brightness_button, selector
        }
    }
}

impl Logic for SequencerCore {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, time_base, held, power_on, pattern_button, brightness_button, selector);
        clock!(self, clock, timer, store, engine, frame_buffer, leds);
        self.time_base.hurry.next = self.hurry.val();
        self.idle.next = self.engine.idle.val() & !self.frame_buffer.reading.val() & !self.leds.sending.val();
        self.power_on.tick.next = self.time_base.tick.val();
        self.held.raw.next = !self.reset_n.val() | self.power_off.val();
        self.power_on.request.next = !self.clock_ready.val() | self.held.filtered.val();
        self.buffer_off.next = self.power_on.reset.val();
        self.flash_cs_n.next = true;

        self.pattern_button.slow_tick.next = self.time_base.slow_tick.val();
        self.pattern_button.pin_n.next = self.button_pattern_n.val();
        self.brightness_button.slow_tick.next = self.time_base.slow_tick.val();
        self.brightness_button.pin_n.next = self.button_brightness_n.val();
        self.selector.pattern_pressed.next = self.pattern_button.pressed.val();
        self.selector.brightness_pressed.next = self.brightness_button.pressed.val();
        self.selector.timer_changes.next = self.timer.changes.val();
        self.selector.timer_dark.next = self.timer.dark.val();
        self.timer.slow_tick.next = self.time_base.slow_tick.val();
        self.timer.word.next = self.store.read.data.val();
        self.timer.execute.next = self.engine.set_timer.val();

        self.uart_tx.next = true;
        self.selector.reset.next = self.power_on.reset.val();
        self.timer.reset.next = self.power_on.reset.val();
        self.selector.storing.next = false;
        for _no_uploads in self.upload.len()..1 {
            self.store.write.address.next = 0.into();
            self.store.write.data.next = 0.into();
            self.store.write.enable.next = false;
        }
        for i in 0..self.upload.len() {
            self.upload[i].clock.next = self.clock.val();
            self.upload[i].reset.next = self.power_on.reset.val();
            self.upload[i].tick.next = self.time_base.tick.val();
            self.upload[i].uart_rx.next = self.uart_rx.val();
            self.uart_tx.next = self.upload[i].uart_tx.val();
            self.selector.reset.next = self.power_on.reset.val() | self.upload[i].reboot.val();
            self.timer.reset.next = self.power_on.reset.val() | self.upload[i].reboot.val();
            self.selector.storing.next = self.upload[i].storing.val();
            RamWriter::<Bits<10>, Bits<8>>::join(&mut self.upload[i].store, &mut self.store.write);
            self.idle.next = self.idle.val() & !self.upload[i].busy.val();
        }

        self.store.set.next = self.selector.set.val();
        RamReader::<Bits<8>, Bits<32>>::join(&mut self.engine.set, &mut self.store.read);
        self.engine.tick.next = self.time_base.tick.val();
        self.engine.start.next = self.selector.start.val();
        self.engine.dark.next = self.selector.dark.val();
        self.engine.level.next = self.selector.level.val();
        self.engine.frame_pending.next = self.frame_buffer.pending.val();
        self.engine.frame_reading.next = self.frame_buffer.reading.val();

        self.frame_buffer.reset.next = self.power_on.reset.val();
        RamWriter::<Bits<10>, Bits<8>>::join(&mut self.engine.buffer, &mut self.frame_buffer.write);
        self.frame_buffer.lock.next = self.engine.lock.val();
        self.frame_buffer.refresh.next = self.engine.refresh.val();
        self.frame_buffer.clear.next = self.engine.clear.val();
        self.frame_buffer.word.next = self.store.read.data.val();
        self.frame_buffer.set_points.next = self.engine.set_points.val();
        self.frame_buffer.output_idle.next = self.leds.idle.val();

        self.leds.reset.next = self.power_on.reset.val();
        self.leds.tick.next = self.time_base.tick.val();
        self.leds.lanes.next = self.frame_buffer.lanes.val();
        Source::<Slice>::join(&mut self.frame_buffer.slices, &mut self.leds.slices);
        self.led.next = self.leds.data.val();
        self.led_clock.next = self.leds.led_clock.val();
    }
}

impl Core for SequencerCore {
    core_pins! {
        inputs: reset_n, power_off, button_pattern_n, button_brightness_n, uart_rx;
        outputs: uart_tx, led, led_clock, buffer_off, flash_cs_n;
    }

    fn is_idle(&self) -> bool {
        self.idle.val()
    }

    fn skip_to_tick(&mut self, skip: bool) {
        self.hurry.next = skip;
    }
}
