//! The outermost block of `pixel`.

use super::cpu::Processor;
use super::dimmer::Dimmer;
use super::input::serial::SerialPort;
use super::loader::Loader;
use super::output::frames::Frames;
use super::output::led_power::LedPower;
use super::output::limiter::Limiter;
use super::output::pacer::Pacer;
use super::output::painter::Painter;
use super::output::scanout::Scanout;
use super::output::sender::Sender;
use super::ports::Ports;
use super::sensors::Sensors;
use super::{FrameAddress, IoUser, PaintUser};
use crate::blocks::fast::FastSlice;
use crate::blocks::hub75::ScanReader;
use crate::blocks::hub75::driver::Hub75Driver;
use crate::blocks::i2s::I2sWires;
use crate::blocks::led::serializer::Serializer;
use crate::blocks::led::{LANES, Slice};
use crate::blocks::ram::{RamReader, RamUser, RamWriter};
use crate::blocks::reset::Reset;
use crate::blocks::spi::SpiWires;
use crate::blocks::stream::Source;
use crate::blocks::time_base::TimeBase;
use crate::blocks::{assemble, only_if};
use crate::board::clock::ClockRate;
use crate::board::spec::FlashLayout;
use crate::designs::pixel::isa::{MAX_LEDS, runtime_registers};
use crate::designs::pixel::layout::Lights;
use crate::designs::pixel::layout::inputs::MAX_GPIO_PINS;
use crate::designs::pixel::layout::pace::extraction_cycles;
use crate::designs::pixel::protocol::inbox_bytes;
use crate::designs::pixel::show::format::signature;
use crate::sim::core::{Core, core_pins};
use rust_hdl::prelude::*;

/// The top level of `pixel`. Its const parameters are the [`Loader`]'s.
#[derive(LogicBlock)]
pub struct PixelCore<const ADDRESS_BITS: usize, const LINK_BITS: usize> {
    pub clock: Signal<In, Clock>,
    /// The PLL is locked.
    pub clock_ready: Signal<In, Bit>,
    pub button_pattern_n: Signal<In, Bit>,
    pub button_brightness_n: Signal<In, Bit>,
    pub uart_rx: Signal<In, Bit>,
    pub uart_tx: Signal<Out, Bit>,
    pub flash: SpiWires,
    pub mic: I2sWires,
    pub sensor: SpiWires,
    pub knob_a: Signal<In, Bit>,
    pub knob_b: Signal<In, Bit>,
    pub gpio: Signal<In, Bits<MAX_GPIO_PINS>>,
    pub ir_n: Signal<In, Bit>,
    pub rtc_scl: OpenDrainDriver,
    pub rtc_sda: OpenDrainDriver,
    /// To a relay or a MOSFET in the LEDs' supply.
    pub led_power: Signal<Out, Bit>,
    pub led: Signal<Out, Bits<LANES>>,
    pub led_clock: Signal<Out, Bit>,
    // To a HUB75 panel, as `Hub75Driver` has them.
    pub rgb_top: Signal<Out, Bits<3>>,
    pub rgb_bottom: Signal<Out, Bits<3>>,
    pub row: Signal<Out, Bits<5>>,
    pub panel_clock: Signal<Out, Bit>,
    pub latch: Signal<Out, Bit>,
    pub blank: Signal<Out, Bit>,
    /// The level shifter's active-low enable: high in reset.
    pub buffer_off: Signal<Out, Bit>,
    time_base: TimeBase,
    power_on: Reset,
    dimmer: Dimmer,
    serial: SerialPort,
    loader: Loader<ADDRESS_BITS, LINK_BITS>,
    processor: Processor,
    ports: Ports<ADDRESS_BITS>,
    sensors: Sensors,
    painter: Painter,
    frames: Frames,
    pacer: Pacer,
    limiter: Limiter,
    // Strings have a `sender` and `leds`; a panel has a `scanout` and a `driver`. The other pair is empty.
    sender: Vec<Sender>,
    leds: Vec<Serializer>,
    scanout: Vec<Scanout>,
    driver: Vec<Hub75Driver>,
    supply: Vec<LedPower>,
    is_showing: Signal<Local, Bit>,
}

impl<const ADDRESS_BITS: usize, const LINK_BITS: usize> PixelCore<ADDRESS_BITS, LINK_BITS> {
    /// Only the chip and its white die, the number of strings or the panel, the baud rate, the inputs and the flash shape the logic.
    pub fn new(lights: &Lights, baud: u32, flash: FlashLayout, has_log: bool, rate: ClockRate) -> Self {
        let (chip, panel) = (lights.chip(), lights.panel());
        let serializer = |chip| Serializer::for_chip(chip, MAX_LEDS, rate).expect("the system clock is 24 MHz");
        assemble! {
            time_base: TimeBase::new(rate),
            serial: SerialPort::new(rate, baud, inbox_bytes(lights), extraction_cycles(lights.power())),
            loader: Loader::new(signature(lights), flash, has_log, &lights.inputs, rate),
            processor: Processor::new(runtime_registers(lights.inputs.microphone.is_some()).start),
            dimmer: Dimmer::new(lights.inputs.button_has_rule),
            supply: only_if(lights.has_power_switch, LedPower::default),
            sensors: Sensors::new(&lights.inputs, rate),
            painter: Painter::new(lights.power()),
            pacer: Pacer::new(panel.map(|panel| panel.refresh_cycles(rate))),
            sender: chip.iter().map(|_| Sender::new(lights)).collect(),
            leds: chip.into_iter().map(serializer).collect(),
            scanout: panel.into_iter().map(Scanout::new).collect(),
            driver: panel.iter().map(|panel| panel.driver(rate)).collect(),
            .. clock, clock_ready, button_pattern_n, button_brightness_n, uart_rx, uart_tx, flash, led, led_clock,
            rgb_top, rgb_bottom, row, panel_clock, latch, blank, buffer_off, power_on,
            ir_n, rtc_scl, rtc_sda, led_power, ports, frames, limiter, is_showing, mic, sensor, knob_a, knob_b, gpio
        }
    }
}

impl<const ADDRESS_BITS: usize, const LINK_BITS: usize> Logic for PixelCore<ADDRESS_BITS, LINK_BITS> {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, time_base, power_on, dimmer, serial, loader, processor);
        clock!(self, clock, ports, sensors, painter, frames, pacer, limiter);

        // ---- Time base and reset.
        self.time_base.hurry.next = false;
        self.power_on.tick.next = self.time_base.tick.val();
        self.power_on.request.next = !self.clock_ready.val();
        self.buffer_off.next = self.power_on.reset.val();

        // ---- The buttons and the dimmer.
        self.dimmer.slow_tick.next = self.time_base.slow_tick.val();
        self.dimmer.button_pattern_n.next = self.button_pattern_n.val();
        self.dimmer.button_brightness_n.next = self.button_brightness_n.val();
        self.dimmer.is_unattended.next = self.loader.is_live.val() | self.loader.failed.val();
        self.dimmer.sets_halvings.next = self.ports.sets_halvings.val();
        self.dimmer.sets_off.next = self.ports.sets_off.val();
        self.dimmer.value.next = self.processor.io.write_data.val().get_bits::<2>(16);

        // ---- The serial port.
        self.serial.slow_tick.next = self.time_base.slow_tick.val();
        self.serial.uart_rx.next = self.uart_rx.val();
        self.uart_tx.next = self.serial.uart_tx.val();
        self.serial.settings.next = self.loader.settings.val();
        self.serial.took_upload.next = self.loader.took_upload.val();
        self.serial.running.next = self.loader.running.val();
        self.serial.is_live.next = self.loader.is_live.val();
        self.serial.is_waiting.next = self.pacer.is_waiting.val();
        self.serial.is_last.next = self.painter.paint.is_last.val();
        self.serial.answers.next = self.ports.answers.val();
        self.serial.accepts.next = self.processor.io.write_data.val().get_bit(16);
        Source::<Bits<8>>::join(&mut self.serial.message, &mut self.ports.message);
        Source::<Bits<8>>::join(&mut self.ports.sent, &mut self.serial.sent);

        // ---- The loader and the flash.
        self.loader.reset.next = self.power_on.reset.val();
        self.loader.tick.next = self.time_base.tick.val();
        self.loader.slow_tick.next = self.time_base.slow_tick.val();
        self.loader.pressed.next = self.dimmer.wants_next.val();
        self.loader.ended.next = self.processor.halted.val() | self.pacer.timed_out.val();
        self.loader.damaged.next = self.processor.halted.val() & self.processor.damaged.val();
        self.loader.in_resident.next = self.processor.in_resident.val();
        self.loader.is_free.next = self.pacer.is_free.val();
        self.loader.is_refreshing.next = self.pacer.is_refreshing.val();
        self.loader.has_frame.next = self.serial.has_frame.val();
        self.loader.is_idle.next = self.serial.is_idle.val();
        self.loader.has_upload.next = self.serial.has_upload.val();
        Source::<Bits<8>>::join(&mut self.serial.upload, &mut self.loader.upload);
        SpiWires::link(&mut self.flash, &mut self.loader.wires);
        Source::<Bits<ADDRESS_BITS>>::join(&mut self.ports.seeks, &mut self.loader.seeks);
        Source::<Bits<8>>::join(&mut self.loader.bytes, &mut self.ports.bytes);
        Source::<Bits<24>>::join(&mut self.ports.log, &mut self.loader.log);
        self.loader.releases.next = self.ports.releases.val();
        self.loader.chooses_show.next = self.ports.chooses_show.val();
        RamWriter::<Bits<14>, Bits<32>>::join(&mut self.loader.memory, &mut self.processor.load);

        // ---- The processor and its ports.
        self.is_showing.next = self.loader.running.val() | self.loader.is_live.val();

        self.processor.reset.next = !self.loader.running.val();
        self.processor.start.next = self.loader.origin.val();
        self.processor.resident_pages.next = self.loader.resident_pages.val();
        self.processor.code_words.next = self.loader.settings.val().code_words;
        self.processor.resume.next = self.pacer.resume.val() | self.painter.is_composite.val();
        self.processor.elapsed.next = self.pacer.elapsed.val();
        IoUser::join(&mut self.processor.io, &mut self.ports.io);
        self.ports.reset.next = !self.loader.running.val();
        self.ports.slow_tick.next = self.time_base.slow_tick.val();
        self.ports.ended_by_button.next = self.loader.ended_by_button.val();
        self.ports.gain.next = self.limiter.gain.val();
        self.ports.halvings.next = self.dimmer.halvings.val();
        self.ports.is_off.next = self.dimmer.is_off.val();
        self.ports.painter_is_ready.next = self.painter.paint.ready.val();
        self.ports.drive.next = self.painter.drive.val();
        self.ports.painter_is_idle.next = self.painter.is_idle.val();
        self.ports.peeked.next = self.frames.peeked.val();
        self.ports.sensed.next = self.sensors.value.val();

        // ---- The sensors.
        I2sWires::link(&mut self.mic, &mut self.sensors.mic);
        SpiWires::link(&mut self.sensor, &mut self.sensors.sensor);
        self.sensors.knob_a.next = self.knob_a.val();
        self.sensors.knob_b.next = self.knob_b.val();
        self.sensors.gpio.next = self.gpio.val();
        self.sensors.buttons_n.next =
            bit_cast::<2, 1>(self.button_pattern_n.val().into()).replace_bit(1, self.button_brightness_n.val());
        self.sensors.ir_n.next = self.ir_n.val();
        OpenDrainDriver::link(&mut self.rtc_scl, &mut self.sensors.rtc_scl);
        OpenDrainDriver::link(&mut self.rtc_sda, &mut self.sensors.rtc_sda);
        self.sensors.ticks.next = self.ports.ticks.val();
        self.sensors.is_read.next = self.processor.io.is_read.val();
        self.sensors.tick.next = self.time_base.tick.val();
        self.sensors.slow_tick.next = self.time_base.slow_tick.val();
        self.sensors.requests.next = self.processor.io.requests.val();
        self.sensors.port.next = self.processor.io.port.val();
        self.sensors.index.next = self.processor.io.write_data.val().get_bits::<10>(16);

        // ---- The painter and the two frames.
        self.painter.command.next = self.ports.paint_command.val();
        PaintUser::join(&mut self.processor.paint, &mut self.painter.paint);
        self.painter.reset.next = !self.is_showing.val() | self.serial.starts.val();
        self.painter.is_live.next = self.loader.is_live.val();
        self.painter.live.next = self.serial.color.val();
        self.painter.settings.next = self.loader.settings.val();
        self.painter.swapped.next = self.pacer.swap.val();
        RamUser::<FrameAddress, Bits<16>>::join(&mut self.painter.frame, &mut self.frames.back);
        self.frames.swap.next = self.pacer.swap.val();

        // ---- Frame pacing and the current limit.
        self.pacer.running.next = self.is_showing.val();
        self.pacer.failed.next = self.loader.failed.val();
        self.pacer.settings.next = self.loader.settings.val();
        self.pacer.completes.next = self.painter.completes.val();
        self.pacer.limited.next = self.limiter.done.val();
        self.pacer.discards.next = self.serial.starts.val();
        self.limiter.settings.next = self.loader.settings.val();
        self.limiter.halvings.next = self.dimmer.halvings.val();
        self.limiter.is_off.next = self.dimmer.is_off.val();
        self.limiter.defers_dimmer.next = self.ports.sets_halvings.val() | self.ports.sets_off.val();
        self.limiter.live_brightness.next = self.serial.brightness.val();
        self.limiter.swap.next = self.pacer.swap.val();
        self.limiter.drive.next = self.painter.drive.val();
        self.limiter.fade.next = self.ports.fade.val();
        self.limiter.ceiling.next = self.ports.ceiling.val();
        self.limiter.start.next = self.pacer.refresh.val();

        // ---- Output to LED strings.
        self.led.next = 0.into();
        self.led_clock.next = false;
        for i in 0..self.sender.len() {
            self.sender[i].clock.next = self.clock.val();
            self.sender[i].reset.next = self.power_on.reset.val();
            self.sender[i].settings.next = self.loader.settings.val();
            self.sender[i].running.next = self.is_showing.val();
            self.sender[i].failed.next = self.loader.failed.val();
            self.sender[i].refresh.next = self.pacer.refresh.val();
            self.sender[i].limited.next = self.limiter.done.val();
            self.sender[i].scale.next = self.limiter.scale.val();
            self.sender[i].has_room.next = self.limiter.has_room.val();
            self.pacer.sender_idle.next = self.sender[i].idle.val();
            self.frames.reads.next = self.sender[i].reads.val();
            RamWriter::<Bits<6>, Bits<16>>::join(&mut self.loader.entries, &mut self.sender[i].entries);
            RamReader::<FrameAddress, Bits<16>>::join(&mut self.sender[i].frame, &mut self.frames.read);

            self.leds[i].clock.next = self.clock.val();
            self.leds[i].reset.next = self.power_on.reset.val();
            self.leds[i].tick.next = self.time_base.tick.val();
            self.leds[i].lanes.next = self.sender[i].lanes.val();
            Source::<Slice>::join(&mut self.sender[i].slices, &mut self.leds[i].slices);
            self.led.next = self.leds[i].data.val();
            self.led_clock.next = self.leds[i].led_clock.val();
        }

        // ---- The strings' supply.
        self.led_power.next = false;
        for i in 0..self.supply.len() {
            self.supply[i].clock.next = self.clock.val();
            self.supply[i].slow_tick.next = self.time_base.slow_tick.val();
            self.supply[i].refresh.next = self.limiter.done.val();
            self.supply[i].is_dark.next = self.limiter.shown_off.val();
            self.supply[i].failed.next = self.loader.failed.val();
            self.led_power.next = self.supply[i].is_powered.val();
            self.pacer.failed.next = self.loader.failed.val() & self.supply[i].is_ready.val();
            if !self.supply[i].is_connected.val() {
                self.led.next = 0.into();
                self.led_clock.next = false;
            }
        }

        // ---- Output to a HUB75 panel.
        self.rgb_top.next = 0.into();
        self.rgb_bottom.next = 0.into();
        self.row.next = 0.into();
        self.panel_clock.next = false;
        self.latch.next = false;
        self.blank.next = true;
        for i in 0..self.scanout.len() {
            self.scanout[i].clock.next = self.clock.val();
            self.scanout[i].settings.next = self.loader.settings.val();
            self.scanout[i].failed.next = self.loader.failed.val();
            self.scanout[i].refresh.next = self.pacer.refresh.val();
            self.scanout[i].limited.next = self.limiter.done.val();
            self.scanout[i].scale.next = self.limiter.scale.val();
            self.scanout[i].driver_idle.next = self.driver[i].idle.val();
            self.pacer.sender_idle.next = self.scanout[i].idle.val();
            self.frames.reads.next = self.scanout[i].reads.val();
            RamReader::<FrameAddress, Bits<16>>::join(&mut self.scanout[i].frame, &mut self.frames.read);

            self.driver[i].clock.next = self.clock.val();
            self.driver[i].reset.next = self.power_on.reset.val();
            self.driver[i].start.next = self.scanout[i].start.val();
            ScanReader::join(&mut self.driver[i].picture, &mut self.scanout[i].picture);
            self.rgb_top.next = self.driver[i].rgb_top.val();
            self.rgb_bottom.next = self.driver[i].rgb_bottom.val();
            self.row.next = self.driver[i].row.val();
            self.panel_clock.next = self.driver[i].panel_clock.val();
            self.latch.next = self.driver[i].latch.val();
            self.blank.next = self.driver[i].blank.val();
        }
    }
}

impl<const ADDRESS_BITS: usize, const LINK_BITS: usize> Core for PixelCore<ADDRESS_BITS, LINK_BITS> {
    core_pins! {
        inputs: button_pattern_n, button_brightness_n, uart_rx, flash.miso, mic.sd, sensor.miso, knob_a, knob_b,
            gpio, ir_n, rtc_scl.line_state, rtc_sda.line_state;
        outputs: led, led_clock, rgb_top, rgb_bottom, row, panel_clock, latch, blank, buffer_off, uart_tx, flash.sck,
            flash.mosi, flash.cs_n, mic.sck, mic.ws, sensor.sck, sensor.mosi, sensor.cs_n, led_power, rtc_scl.drive_low,
            rtc_sda.drive_low;
    }
}
