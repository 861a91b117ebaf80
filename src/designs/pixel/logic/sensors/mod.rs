//! The microphone, the accelerometer, the knob, the `gpio` pins, the event log and the real-time clock's bus, as ports of the processor.

mod event_log;
mod filter_bank;
mod recorder;
mod switch;

use crate::blocks::fast::{FastSlice, bits_of};
use crate::blocks::i2s::I2sWires;
use crate::blocks::rotary_encoder::RotaryEncoder;
use crate::blocks::sensor::lis3dh::{Acceleration, Lis3dh};
use crate::blocks::spi::SpiWires;
use crate::blocks::{assemble, constant, only_if};
use crate::board::clock::ClockRate;
use crate::designs::pixel::isa::Port;
use crate::designs::pixel::layout::inputs::{Accelerometer, Inputs, MAX_GPIO_PINS, SENSOR_RANGE};
use event_log::EventLog;
use recorder::Recorder;
use rust_hdl::prelude::*;
use switch::Switch;

/// Holds only the sensors that the project asks for. None of them stalls the processor.
#[derive(LogicBlock)]
pub struct Sensors {
    pub clock: Signal<In, Clock>,
    /// From a `TimeBase`.
    pub tick: Signal<In, Bit>,
    pub slow_tick: Signal<In, Bit>,
    pub mic: I2sWires,
    pub sensor: SpiWires,
    pub knob_a: Signal<In, Bit>,
    pub knob_b: Signal<In, Bit>,
    pub gpio: Signal<In, Bits<MAX_GPIO_PINS>>,
    // To the event log's ports of the same names.
    pub ticks: Signal<In, Bits<9>>,
    pub buttons_n: Signal<In, Bits<2>>,
    pub ir_n: Signal<In, Bit>,
    /// The code works these two as an I2C bus.
    pub rtc_scl: OpenDrainDriver,
    pub rtc_sda: OpenDrainDriver,
    /// The processor is reading or writing `port`.
    pub requests: Signal<In, Bit>,
    pub is_read: Signal<In, Bit>,
    pub port: Signal<In, Bits<5>>,
    /// The whole part of a table's index, or of what is written.
    pub index: Signal<In, Bits<10>>,
    /// The port's value, from the request's second cycle; or 0 if the port is not a sensor's.
    pub value: Signal<Out, Bits<24>>,
    recorder: Vec<Recorder>,
    accelerometer: Vec<Lis3dh>,
    knob: Vec<RotaryEncoder>,
    switches: Vec<Switch>,
    event_log: Vec<EventLog>,
    /// A one for each of SCL and SDA that is pulled low.
    i2c_pulls: DFF<Bits<2>>,
    sda_is_high: DFF<Bit>,
    low_pins: Signal<Local, Bits<MAX_GPIO_PINS>>,
    has_rtc: Constant<Bit>,
    // Local copies, as `#[hdl_gen]` cannot cast a signal that is indexed by a loop variable.
    sample: Signal<Local, Bits<16>>,
    history_word: Signal<Local, Bits<16>>,
    word: Signal<Local, Bits<17>>,
    position: Signal<Local, Bits<8>>,
    event_word: Signal<Local, Bits<16>>,
    event_count: Signal<Local, Bits<8>>,
    acceleration: Signal<Local, Acceleration>,
    knob_port: Constant<Bits<5>>,
    gpio_port: Constant<Bits<5>>,
    x_port: Constant<Bits<5>>,
    y_port: Constant<Bits<5>>,
    z_port: Constant<Bits<5>>,
    presence_port: Constant<Bits<5>>,
    clock_port: Constant<Bits<5>>,
    samples_port: Constant<Bits<5>>,
    history_port: Constant<Bits<5>>,
    event_count_port: Constant<Bits<5>>,
    events_port: Constant<Bits<5>>,
    i2c_port: Constant<Bits<5>>,
}

impl Sensors {
    pub fn new(inputs: &Inputs, rate: ClockRate) -> Self {
        let number = |port: Port| constant(port as u8);
        let lis3dh =
            |sensor: &Accelerometer| Lis3dh::new(rate, SENSOR_RANGE, sensor.clock_hz).expect("the clock is checked");
        assemble! {
            recorder: only_if(inputs.microphone.is_some(), || Recorder::new(rate)),
            accelerometer: inputs.accelerometer.iter().map(lis3dh).collect(),
            knob: only_if(inputs.knob.is_some(), || RotaryEncoder::new(inputs.is_knob_half_step)),
            switches: inputs.gpio.iter().map(|_| Switch::default()).collect(),
            event_log: only_if(inputs.has_event_log(), || EventLog::new(inputs)),
            has_rtc: Constant::new(inputs.has_rtc),
            event_count_port: number(Port::EventCount),
            events_port: number(Port::Events),
            i2c_port: number(Port::I2c),
            knob_port: number(Port::Knob),
            gpio_port: number(Port::Gpio),
            x_port: number(Port::AccelerationX),
            y_port: number(Port::AccelerationY),
            z_port: number(Port::AccelerationZ),
            presence_port: number(Port::HasAccelerometer),
            clock_port: number(Port::SoundClock),
            samples_port: number(Port::Samples),
            history_port: number(Port::SoundHistory),
            .. clock, tick, slow_tick, mic, sensor, knob_a, knob_b, gpio, requests, port, index, value, sample, history_word, word,
            position, acceleration, ticks, buttons_n, ir_n, rtc_scl, rtc_sda, is_read, i2c_pulls, sda_is_high, low_pins,
            event_word, event_count
        }
    }
}

impl Logic for Sensors {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, i2c_pulls, sda_is_high);
        self.value.next = 0.into();
        self.event_word.next = 0.into();
        self.event_count.next = 0.into();
        self.word.next = 0.into();
        self.sample.next = 0.into();
        self.history_word.next = 0.into();
        self.position.next = 0.into();
        self.acceleration.next.x = 0.into();
        self.acceleration.next.y = 0.into();
        self.acceleration.next.z = 0.into();

        self.mic.sck.next = false;
        self.mic.ws.next = true;
        for i in 0..self.recorder.len() {
            self.recorder[i].clock.next = self.clock.val();
            self.recorder[i].index.next = self.index.val();
            self.recorder[i].wires.sd.next = self.mic.sd.val();
            self.mic.sck.next = self.recorder[i].wires.sck.val();
            self.mic.ws.next = self.recorder[i].wires.ws.val();
            self.sample.next = self.recorder[i].sample.val();
            self.history_word.next = self.recorder[i].history_word.val();
            if self.requests.val() & (self.port.val() == self.clock_port.val()) {
                self.word.next = self.recorder[i].position.val();
            }
            if self.requests.val() & (self.port.val() == self.samples_port.val()) {
                self.word.next = self.word.val() | bit_cast::<17, 16>(self.sample.val());
            }
            if self.requests.val() & (self.port.val() == self.history_port.val()) {
                self.word.next = self.word.val() | bit_cast::<17, 16>(self.history_word.val());
            }
            self.value.next = bits_of::<24>(self.word.val().index() << 6);
        }

        self.sensor.sck.next = false;
        self.sensor.mosi.next = false;
        self.sensor.cs_n.next = true;
        for i in 0..self.accelerometer.len() {
            self.accelerometer[i].clock.next = self.clock.val();
            self.accelerometer[i].tick.next = self.tick.val();
            self.accelerometer[i].wires.miso.next = self.sensor.miso.val();
            self.sensor.sck.next = self.accelerometer[i].wires.sck.val();
            self.sensor.mosi.next = self.accelerometer[i].wires.mosi.val();
            self.sensor.cs_n.next = self.accelerometer[i].wires.cs_n.val();
            self.acceleration.next = self.accelerometer[i].acceleration.val();
            if self.requests.val() & (self.port.val() == self.x_port.val()) {
                self.value.next = self.value.val() | bits_of::<24>(self.acceleration.val().x.index() << 4);
            }
            if self.requests.val() & (self.port.val() == self.y_port.val()) {
                self.value.next = self.value.val() | bits_of::<24>(self.acceleration.val().y.index() << 4);
            }
            if self.requests.val() & (self.port.val() == self.z_port.val()) {
                self.value.next = self.value.val() | bits_of::<24>(self.acceleration.val().z.index() << 4);
            }
            if self.requests.val() & (self.port.val() == self.presence_port.val()) & self.accelerometer[i].present.val()
            {
                self.value.next = self.value.val().replace_bit(16, true);
            }
        }

        for i in 0..self.knob.len() {
            self.knob[i].clock.next = self.clock.val();
            self.knob[i].a_n.next = self.knob_a.val();
            self.knob[i].b_n.next = self.knob_b.val();
            self.position.next = self.knob[i].position.val();
            if self.requests.val() & (self.port.val() == self.knob_port.val()) {
                self.value.next = self.value.val() | bits_of::<24>(self.position.val().index() << 16);
            }
        }

        self.low_pins.next = 0.into();
        for i in 0..self.switches.len() {
            self.switches[i].clock.next = self.clock.val();
            self.switches[i].slow_tick.next = self.slow_tick.val();
            self.switches[i].pin.next = self.gpio.val().get_bit(i);
            self.low_pins.next = self.low_pins.val().replace_bit(i, self.switches[i].is_low.val());
        }
        if self.requests.val() & (self.port.val() == self.gpio_port.val()) {
            self.value.next = self.value.val() | bits_of::<24>(self.low_pins.val().index() << 16);
        }

        for i in 0..self.event_log.len() {
            self.event_log[i].clock.next = self.clock.val();
            self.event_log[i].tick.next = self.tick.val();
            self.event_log[i].slow_tick.next = self.slow_tick.val();
            self.event_log[i].ticks.next = self.ticks.val();
            self.event_log[i].low_pins.next = self.low_pins.val();
            self.event_log[i].buttons_n.next = self.buttons_n.val();
            self.event_log[i].ir_n.next = self.ir_n.val();
            self.event_log[i].index.next = self.index.val().get_bits::<8>(0);
            self.event_word.next = self.event_log[i].word.val();
            self.event_count.next = self.event_log[i].count.val();
            if self.requests.val() & (self.port.val() == self.events_port.val()) {
                self.value.next = self.value.val() | bit_cast::<24, 16>(self.event_word.val());
            }
            if self.requests.val() & (self.port.val() == self.event_count_port.val()) {
                self.value.next = self.value.val() | bits_of::<24>(self.event_count.val().index() << 16);
            }
        }

        self.rtc_scl.drive_low.next = self.i2c_pulls.q.val().get_bit(0);
        self.rtc_sda.drive_low.next = self.i2c_pulls.q.val().get_bit(1);
        self.sda_is_high.d.next = self.rtc_sda.line_state.val();
        if self.has_rtc.val() & self.requests.val() & (self.port.val() == self.i2c_port.val()) {
            if !self.is_read.val() {
                self.i2c_pulls.d.next = self.index.val().get_bits::<2>(0);
            }
            if self.sda_is_high.q.val() {
                self.value.next = self.value.val().replace_bit(16, true);
            }
        }
    }
}
