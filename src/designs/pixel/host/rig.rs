//! `pixel` on a bench, with its strings or its panel, its flash, its serial port and its inputs.

use crate::blocks::i2s::I2sReceiver;
use crate::designs::pixel::layout::Output;
use crate::designs::pixel::layout::inputs::GPIO;
use crate::designs::pixel::layout::panel::{Panel, byte_of};
use crate::designs::pixel::settings::Pixel;
use crate::led::color::{Order, Rgb};
use crate::sim::Rig;
use crate::sim::bench::PinBench;
use crate::sim::decode::hub75::{Hub75Panel, PORTS, Refresh};
use crate::sim::decode::strings::StringsDecoder;
use crate::sim::decode::uart::UartListener;
use crate::sim::parts::flash::FlashModel;
use crate::sim::parts::knob::schedule_turns;
use crate::sim::parts::lis3dh::Lis3dhModel;
use crate::sim::parts::microphone::MicrophonePins;
use crate::sim::parts::spi::SpiTarget;
use crate::sim::pin_map::Pin;
use crate::sim::stimulus::{Action, Stimulus};
use crate::sim::tilt;
use crate::sim::trace::FrameSink;
use anyhow::Result;

enum Decoder {
    Strings(StringsDecoder),
    Panel(Box<Hub75Panel>, Panel),
}

pub struct PixelRig {
    pub bench: PinBench,
    decoder: Decoder,
    /// A panel's.
    order: Order,
    pub flash: SpiTarget<FlashModel>,
    pub listener: UartListener,
    microphone: Option<MicrophonePins>,
    sensor: Option<SpiTarget<Lis3dhModel>>,
    /// When the first refresh and the latest ended, in µs, and how many followed the first.
    refreshes: Option<(u64, u64, u64)>,
}

impl PixelRig {
    /// `strict` holds pulses to the chip's datasheet.
    pub fn new(design: &Pixel, mut bench: PinBench, flash: FlashModel, stimulus: &Stimulus, strict: bool) -> Self {
        let lights = &design.lights;
        let decoder = match lights.output {
            Output::Strings(chip) => {
                let wires: Vec<(usize, Order)> =
                    lights.strings.iter().map(|string| (string.wire_length(), string.order)).collect();
                Decoder::Strings(StringsDecoder::of_wires(chip.wire, &wires, strict))
            }
            Output::Panel(panel) => {
                let decoder = Hub75Panel::new(panel.columns(), 2 * panel.scan, panel.fm6126a);
                Decoder::Panel(Box::new(decoder.with_shortest_pulse(panel.shortest_pulse_ns)), panel)
            }
        };
        for event in &stimulus.events {
            if let Action::Upload(bytes) = &event.action {
                bench.send_serial(1000 * event.at_us, bench.pins.pin("uart_rx"), design.baud.into(), bytes);
            }
        }
        let (flash, listener) = (SpiTarget::new(flash, &bench.pins), UartListener::new(design.baud));
        let (inputs, surroundings) = (&lights.inputs, &stimulus.surroundings);
        let sample_hz = I2sReceiver::sample_hz(bench.rate);
        let microphone =
            inputs.microphone.map(|_| MicrophonePins::new(surroundings.listener(), &bench.pins, sample_hz));
        let sensor = inputs.accelerometer.zip(tilt::given(&stimulus.flags)).map(|(sensor, tilt)| {
            let reading = tilt::sensor_reading(tilt, sensor.right_axis, sensor.up_axis);
            SpiTarget::new(Lis3dhModel::new(Box::new(move |_| reading)), &bench.pins)
        });
        schedule_turns(&mut bench, &surroundings.turns, inputs.is_knob_half_step);
        for (bit, &pin) in inputs.gpio.iter().enumerate() {
            let place = Pin { offset: bench.pins.pin(GPIO).offset + bit, width: 1 };
            let own = surroundings.pins.iter().filter(|level| level.pin == pin);
            own.for_each(|level| bench.schedule(1000 * level.at_us, place, level.is_high));
        }
        Self { bench, decoder, order: lights.strings[0].order, flash, listener, microphone, sensor, refreshes: None }
    }
}

/// In reading order.
fn picture(panel: &Panel, order: Order, refresh: &Refresh, unit_ns: f64) -> Vec<Rgb> {
    let mut picture = vec![Rgb::BLACK; panel.width * panel.height];
    for (index, levels) in refresh.levels(unit_ns).into_iter().enumerate() {
        picture[panel.led_at(index % panel.columns(), index / panel.columns())] = order.decode(&levels.map(byte_of));
    }
    picture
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

    fn play(&mut self, until_us: u64, sink: FrameSink) -> Result<()> {
        let PixelRig { bench, decoder, order, flash, listener, microphone, sensor, refreshes } = self;
        let sink: FrameSink = &mut |end_us, picture| {
            *refreshes =
                Some(refreshes.map_or((end_us, end_us, 0), |(first_us, _, count)| (first_us, end_us, count + 1)));
            sink(end_us, picture)
        };
        let uart_tx = bench.pins.pin("uart_tx");
        let mut others = |bench: &mut PinBench| {
            listener.observe(bench.now_ns(), uart_tx.width == 0 || bench.is_high(uart_tx))?;
            microphone.iter_mut().try_for_each(|microphone| microphone.observe(bench))?;
            sensor.iter_mut().try_for_each(|sensor| sensor.observe(bench))?;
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
                        sink(refresh.end_ns / 1000, &picture(panel, *order, &refresh, unit_ns))?;
                    }
                }
                others(bench)
            }
        }
    }
}
