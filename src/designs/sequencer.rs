//! `ring` and `star`: one core, told apart by [`Strings`].

use super::core::{Core, core_pins};
use super::ports::Port;
use crate::blocks::button::Button;
use crate::blocks::led::{LANES, output::LedOutput};
use crate::blocks::sequencer::{engine::Engine, scanner::Scanner, selector::Selector};
use crate::blocks::sequencer::{store::Store, timer::Timer, upload::Upload};
use crate::blocks::{assemble, reset::Reset, time_base::TimeBase};
use crate::board::clock::ClockRate;
use crate::isa::SETS;
use crate::strings::Strings;
use rust_hdl::prelude::*;

#[derive(Clone, Debug)]
pub struct Sequencer {
    pub strings: Strings,
    pub sets: [Vec<u32>; SETS],
    /// The baud rate of uploads, if there are any.
    pub baud: Option<u32>,
    /// The timer's hour. Tests shrink it.
    pub hour_us: u64,
}

impl Sequencer {
    pub fn ports(&self) -> Vec<Port> {
        let mut ports = vec![Port::output("led").wide(self.strings.count)];
        ports.extend(self.strings.chip.is_clocked().then_some(Port::output("led_clock")));
        ports.extend(
            [
                Port::output("buffer_off"),
                Port::pulled_up("button_pattern_n"),
                Port::pulled_up("button_brightness_n"),
                Port::pulled_up("uart_rx"),
                Port::output("uart_tx"),
                Port::pulled_up("reset_n"),
                Port::input("power_off"),
                Port::output("flash_cs_n"),
            ]
            .map(Port::optional),
        );
        ports
    }
}

#[derive(LogicBlock)]
pub struct SequencerCore {
    pub clock: Signal<In, Clock>,
    pub clock_ready: Signal<In, Bit>,
    pub reset_n: Signal<In, Bit>,
    pub power_off: Signal<In, Bit>,
    pub button_pattern_n: Signal<In, Bit>,
    pub button_brightness_n: Signal<In, Bit>,
    pub uart_rx: Signal<In, Bit>,
    pub uart_tx: Signal<Out, Bit>,
    pub led: Signal<Out, Bits<LANES>>,
    pub led_clock: Signal<Out, Bit>,
    pub buffer_off: Signal<Out, Bit>,
    /// Keeps the UPduino's flash off the wires that it shares with the USB serial port.
    pub flash_cs_n: Signal<Out, Bit>,
    // For `Core::hurry` and `Core::is_resting`; they have no pins.
    pub hurry: Signal<In, Bit>,
    pub resting: Signal<Out, Bit>,
    time_base: TimeBase,
    power_on: Reset,
    pattern_button: Button,
    brightness_button: Button,
    selector: Selector,
    timer: Timer,
    store: Store,
    engine: Engine,
    scanner: Scanner,
    leds: LedOutput,
    /// Empty where there is no `uart_rx`.
    upload: Vec<Upload>,
}

impl SequencerCore {
    pub fn new(design: &Sequencer, rate: ClockRate) -> Self {
        let strings = &design.strings;
        assemble! {
            time_base: TimeBase::new(rate),
            timer: Timer::new(TimeBase::slow_ticks(rate, design.hour_us)),
            store: Store::new(&design.sets),
            engine: Engine::new(strings),
            scanner: Scanner::new(strings),
            leds: LedOutput::new(strings.chip, strings.wired_leds(), rate),
            upload: design.baud.iter().map(|&baud| Upload::new(rate, baud)).collect(),
            .. clock, clock_ready, reset_n, power_off, button_pattern_n, button_brightness_n, uart_rx,
            uart_tx, led, led_clock, buffer_off, flash_cs_n, hurry, resting, power_on, pattern_button,
            brightness_button, selector
        }
    }
}

impl Logic for SequencerCore {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, time_base, power_on, pattern_button, brightness_button, selector);
        clock!(self, clock, timer, store, engine, scanner, leds);
        self.time_base.hurry.next = self.hurry.val();
        self.resting.next = self.engine.resting.val() & !self.scanner.reading.val() & !self.leds.sending.val();
        self.power_on.tick.next = self.time_base.tick.val();
        self.power_on.request.next = !self.clock_ready.val() | !self.reset_n.val() | self.power_off.val();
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
        self.timer.word.next = self.store.word.val();
        self.timer.execute.next = self.engine.set_timer.val();

        self.uart_tx.next = true;
        self.selector.reset.next = self.power_on.reset.val();
        self.timer.reset.next = self.power_on.reset.val();
        self.selector.storing.next = false;
        self.store.write_address.next = 0.into();
        self.store.write_data.next = 0.into();
        self.store.write.next = false;
        for i in 0..self.upload.len() {
            self.upload[i].clock.next = self.clock.val();
            self.upload[i].reset.next = self.power_on.reset.val();
            self.upload[i].tick.next = self.time_base.tick.val();
            self.upload[i].uart_rx.next = self.uart_rx.val();
            self.uart_tx.next = self.upload[i].uart_tx.val();
            self.selector.reset.next = self.power_on.reset.val() | self.upload[i].reboot.val();
            self.timer.reset.next = self.power_on.reset.val() | self.upload[i].reboot.val();
            self.selector.storing.next = self.upload[i].storing.val();
            self.store.write_address.next = self.upload[i].write_address.val();
            self.store.write_data.next = self.upload[i].write_data.val();
            self.store.write.next = self.upload[i].write.val();
            self.resting.next = self.resting.val() & !self.upload[i].busy.val();
        }

        self.store.set.next = self.selector.set.val();
        self.store.address.next = self.engine.address.val();
        self.engine.word.next = self.store.word.val();
        self.engine.tick.next = self.time_base.tick.val();
        self.engine.start.next = self.selector.start.val();
        self.engine.dark.next = self.selector.dark.val();
        self.engine.level.next = self.selector.level.val();
        self.engine.frame_pending.next = self.scanner.pending.val();
        self.engine.frame_reading.next = self.scanner.reading.val();

        self.scanner.reset.next = self.power_on.reset.val();
        self.scanner.write_address.next = self.engine.buffer_address.val();
        self.scanner.write_data.next = self.engine.buffer_data.val();
        self.scanner.write.next = self.engine.buffer_write.val();
        self.scanner.lock.next = self.engine.lock.val();
        self.scanner.refresh.next = self.engine.refresh.val();
        self.scanner.clear.next = self.engine.clear.val();
        self.scanner.word.next = self.store.word.val();
        self.scanner.set_points.next = self.engine.set_points.val();
        self.scanner.output_idle.next = self.leds.idle.val();
        self.scanner.ready.next = self.leds.ready.val();

        self.leds.reset.next = self.power_on.reset.val();
        self.leds.tick.next = self.time_base.tick.val();
        self.leds.lanes.next = self.scanner.lanes.val();
        self.leds.slice.next = self.scanner.slice.val();
        self.leds.last.next = self.scanner.last.val();
        self.leds.valid.next = self.scanner.valid.val();
        self.led.next = self.leds.data.val();
        self.led_clock.next = self.leds.led_clock.val();
    }
}

impl Core for SequencerCore {
    core_pins! {
        inputs: reset_n, power_off, button_pattern_n, button_brightness_n, uart_rx;
        outputs: uart_tx, led, led_clock, buffer_off, flash_cs_n;
    }

    fn is_resting(&self) -> bool {
        self.resting.val()
    }

    fn hurry(&mut self, hurry: bool) {
        self.hurry.next = hurry;
    }
}
