//! `pixel` on a bench, with its strings or its panel, its flash, its serial port and its inputs.

use crate::blocks::i2s::I2sReceiver;
use crate::designs::pixel::layout::inputs::GPIO;
use crate::designs::pixel::layout::panel::{Panel, byte_of};
use crate::designs::pixel::layout::{Lights, Output};
use crate::designs::pixel::settings::Pixel;
use crate::led::color::{Order, Rgb};
use crate::led::shown::Shown;
use crate::sim::Rig;
use crate::sim::bench::PinBench;
use crate::sim::decode::hub75::{Hub75Panel, PORTS, Refresh};
use crate::sim::decode::strings::StringsDecoder;
use crate::sim::decode::uart::UartListener;
use crate::sim::parts::ds3231::Ds3231;
use crate::sim::parts::flash::FlashModel;
use crate::sim::parts::knob::schedule_turns;
use crate::sim::parts::lis3dh::Lis3dhModel;
use crate::sim::parts::microphone::MicrophonePins;
use crate::sim::parts::spi::SpiTarget;
use crate::sim::pin_map::Pin;
use crate::sim::stimulus::{Action, Stimulus};
use crate::sim::tilt;
use crate::sim::trace::FrameSink;
use anyhow::{Result, ensure};

enum Decoder {
    Strings(StringsDecoder),
    Panel(Box<Hub75Panel>, Panel),
}

pub struct PixelRig {
    pub bench: PinBench,
    design: Pixel,
    stimulus: Stimulus,
    is_strict: bool,
    decoder: Decoder,
    pub flash: SpiTarget<FlashModel>,
    pub listener: UartListener,
    microphone: Option<MicrophonePins>,
    sensor: Option<SpiTarget<Lis3dhModel>>,
    pub rtc: Option<Ds3231>,
    /// Each change of `led_power`: when, in µs, and whether it rose.
    pub power_changes: Vec<(u64, bool)>,
    /// When the first refresh and the latest ended, in µs, and how many followed the first.
    refreshes: Option<(u64, u64, u64)>,
}

impl Decoder {
    fn new(lights: &Lights, is_strict: bool) -> Decoder {
        match lights.output {
            Output::Strings(chip) => {
                let wires: Vec<(usize, Order)> =
                    lights.strings.iter().map(|string| (string.wire_length(), string.order)).collect();
                Decoder::Strings(StringsDecoder::of_wires(chip.wire, lights.coding(), &wires, is_strict))
            }
            Output::Panel(panel) => {
                let decoder = Hub75Panel::new(panel.columns(), 2 * panel.scan, panel.fm6126a);
                Decoder::Panel(Box::new(decoder.with_shortest_pulse(panel.shortest_pulse_ns)), panel)
            }
        }
    }
}

/// Schedules all that is done to the design's inputs, but for its buttons.
fn schedule(design: &Pixel, bench: &mut PinBench, stimulus: &Stimulus) {
    let (inputs, surroundings) = (&design.lights.inputs, &stimulus.surroundings);
    for event in &stimulus.events {
        if let Action::Upload(bytes) = &event.action {
            bench.send_serial(1000 * event.at_us, bench.pins.pin("uart_rx"), design.baud.into(), bytes);
        }
    }
    schedule_turns(bench, &surroundings.turns, inputs.is_knob_half_step);
    surroundings.keys.iter().for_each(|key| key.schedule(bench));
    for (bit, &pin) in inputs.gpio.iter().enumerate() {
        let place = Pin { offset: bench.pins.pin(GPIO).offset + bit, width: 1 };
        let own = surroundings.pins.iter().filter(|level| level.pin == pin);
        own.for_each(|level| bench.schedule(1000 * level.at_us, place, level.is_high));
    }
}

impl PixelRig {
    /// `is_strict` holds pulses to the chip's datasheet.
    pub fn new(design: &Pixel, mut bench: PinBench, flash: FlashModel, stimulus: &Stimulus, is_strict: bool) -> Self {
        schedule(design, &mut bench, stimulus);
        let mut rig = PixelRig {
            design: design.clone(),
            stimulus: stimulus.clone(),
            is_strict,
            decoder: Decoder::new(&design.lights, is_strict),
            flash: SpiTarget::new(flash, &bench.pins),
            listener: UartListener::new(design.baud),
            microphone: None,
            sensor: None,
            rtc: design.rtc_at(stimulus.surroundings.date),
            power_changes: Vec::new(),
            refreshes: None,
            bench,
        };
        rig.power_up_sensors();
        rig
    }

    fn power_up_sensors(&mut self) {
        let (inputs, pins, sample_hz) =
            (&self.design.lights.inputs, &self.bench.pins, I2sReceiver::sample_hz(self.bench.rate));
        self.microphone =
            inputs.microphone.map(|_| MicrophonePins::new(self.stimulus.surroundings.listener(), pins, sample_hz));
        self.sensor = inputs.accelerometer.zip(tilt::given(&self.stimulus.flags)).map(|(sensor, tilt)| {
            let reading = tilt::sensor_reading(tilt, sensor.right_axis, sensor.up_axis);
            SpiTarget::new(Lis3dhModel::new(Box::new(move |_| reading)), pins)
        });
    }
}

/// Notes each change of `led_power`, and fails if the LEDs get data while they have none.
fn watch_supply(bench: &PinBench, [power, data, clock]: [Pin; 3], changes: &mut Vec<(u64, bool)>) -> Result<()> {
    let is_powered = bench.is_high(power);
    if is_powered != changes.last().is_some_and(|&(_, rose)| rose) {
        changes.push((bench.now_ns() / 1000, is_powered));
    }
    let is_fed = power.width > 0 && !is_powered && (bench.is_high(data) || bench.is_high(clock));
    ensure!(!is_fed, "at {} ns the LEDs get data while they have no power", bench.now_ns());
    Ok(())
}

/// In reading order.
fn picture(panel: &Panel, order: Order, refresh: &Refresh, unit_ns: f64) -> Vec<Shown> {
    let mut picture = vec![Rgb::BLACK; panel.width * panel.height];
    for (index, levels) in refresh.levels(unit_ns).into_iter().enumerate() {
        picture[panel.led_at(index % panel.columns(), index / panel.columns())] = order.decode(&levels.map(byte_of));
    }
    Shown::all(&picture)
}

impl Rig for PixelRig {
    fn bench(&mut self) -> &mut PinBench {
        &mut self.bench
    }

    fn notes(&self) -> Vec<String> {
        let rate = |(first_us, last_us, count): (u64, u64, u64)| count as f64 * 1e6 / (last_us - first_us) as f64;
        let counted = self.refreshes.filter(|&(.., count)| count > 0);
        counted.map(|counted| format!("{:.1} refreshes a second", rate(counted))).into_iter().collect()
    }

    fn cut_power(&mut self, sink: FrameSink) -> Result<()> {
        let (now_ns, lights) = (self.bench.now_ns(), &self.design.lights);
        // A byte that is being programmed gets done.
        self.flash = SpiTarget::new(self.flash.chip.after_power_cut(now_ns, |_| u8::MAX), &self.bench.pins);
        (self.decoder, self.listener) = (Decoder::new(lights, self.is_strict), UartListener::new(self.design.baud));
        sink(now_ns / 1000, &vec![lights.coding().black(); lights.strings.len() * lights.longest_wire()])?;
        self.rtc.iter_mut().for_each(Ds3231::cut_power);
        self.bench.schedule(now_ns, self.bench.pins.release("rtc_sda"), true);
        self.bench.schedule(now_ns, self.bench.pins.pin("flash_miso"), true);
        self.power_up_sensors();
        Ok(())
    }

    fn play(&mut self, until_us: u64, sink: FrameSink) -> Result<()> {
        let PixelRig {
            bench, design, decoder, flash, listener, microphone, sensor, rtc, power_changes, refreshes, ..
        } = self;
        let sink: FrameSink = &mut |end_us, picture| {
            *refreshes =
                Some(refreshes.map_or((end_us, end_us, 0), |(first_us, _, count)| (first_us, end_us, count + 1)));
            sink(end_us, picture)
        };
        let uart_tx = bench.pins.pin("uart_tx");
        let supply = ["led_power", "led", "led_clock"].map(|port| bench.pins.pin(port));
        let mut others = |bench: &mut PinBench| {
            listener.observe(bench.now_ns(), uart_tx.width == 0 || bench.is_high(uart_tx))?;
            microphone.iter_mut().try_for_each(|microphone| microphone.observe(bench))?;
            sensor.iter_mut().try_for_each(|sensor| sensor.observe(bench))?;
            rtc.iter_mut().try_for_each(|rtc| rtc.observe(bench))?;
            watch_supply(bench, supply, power_changes)?;
            flash.observe(bench)
        };
        match decoder {
            Decoder::Strings(strings) => strings.watch(bench, until_us, sink, &mut others),
            Decoder::Panel(decoder, panel) => {
                let pins = PORTS.map(|name| bench.pins.pin(name));
                let unit_ns = panel.timing(bench.rate).unit as f64 * 1e9 / bench.rate.hz();
                while bench.next_change(until_us * 1000)? {
                    others(bench)?;
                    if let Some(refresh) = decoder.observe(bench.now_ns(), pins.map(|pin| bench.output(pin)))? {
                        sink(
                            refresh.end_ns / 1000,
                            &picture(panel, design.lights.strings[0].order, &refresh, unit_ns),
                        )?;
                    }
                }
                others(bench)
            }
        }
    }
}
