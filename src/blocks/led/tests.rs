//! The LED outputs, judged by the decoders.

use super::pixel_buffer::PixelBuffer;
use super::pixel_output::PixelOutput;
use super::serializer::Serializer;
use super::{Pixel, Slice};
use crate::bench::LedDecoder;
use crate::blocks::assemble;
use crate::blocks::fast::FastSlice;
use crate::board::clock::ClockRate;
use crate::board::ports::Port;
use crate::led::chip::{CHIPS, Chip};
use crate::sim::core::{Core, core_pins};
use crate::sim::decode::strings::StringsDecoder;
use crate::tests::support::*;
use rand::Rng;
use rust_hdl::prelude::*;
use std::time::Duration;

fn output(chip: Chip, leds: usize, rate: ClockRate) -> PixelOutput {
    if chip.is_clocked() {
        PixelOutput::dotstar(chip.name, leds, 6_000_000, rate).unwrap()
    } else {
        PixelOutput::one_wire(chip.name, leds, rate).unwrap()
    }
}

/// Gives two frames of noise, each pixel up to `longest_pause` after it is wanted, and checks that both are shown.
fn shows_noise(output: PixelOutput, mut decoder: LedDecoder, leds: usize, rate: ClockRate, longest_pause: Duration) {
    let (mut bench, mut random) = (on_bench!(output, rate), random(leds as u64));
    let colors: Vec<[u8; 3]> = (0..2 * leds).map(|_| random.r#gen()).collect();
    let (mut sent, mut pause, cycle) = (0, Duration::ZERO, Duration::from_secs_f64(1.0 / rate.hz()));
    while decoder.frames().len() < 2 {
        let (now, output) = (bench.now(), bench.design());
        assert!(now < (longest_pause + us(45)) * 2 * leds as u32 + us(1500), "it has stopped");
        decoder.observe(now, output.data.val(), output.led_clock.val()).unwrap();
        output.pixels.valid.next = sent < colors.len() && pause.is_zero();
        if output.pixels.valid.next {
            let [red, green, blue] = colors[sent].map(|level| level.to_bits());
            output.pixels.data.next = Pixel { red, green, blue };
            assert_eq!(output.index.val().index(), sent % leds);
        }
        if output.pixels.ready.val() && output.pixels.valid.next {
            (sent, pause) = (sent + 1, longest_pause.mul_f64(random.gen_range(0.0..2.0_f64).min(1.0)));
        } else if output.pixels.ready.val() {
            pause = pause.saturating_sub(cycle);
        }
        bench.cycle().unwrap();
    }
    assert_eq!(decoder.frames().concat(), colors);
}

#[test]
fn every_chip_shows_pixels_that_come_at_any_pace() {
    for (chip, pause_us) in CHIPS.into_iter().filter(Chip::takes_bytes).flat_map(|chip| [(chip, 0), (chip, 400)]) {
        let decoder = LedDecoder::new(chip.name, 3).unwrap();
        shows_noise(output(chip, 3, mhz(12.0)), decoder, 3, mhz(12.0), us(pause_us));
    }
}

#[test]
fn a_string_may_have_any_length_and_order() {
    for (chip, leds) in [("ws2812b", 1), ("ws2812b", 513), ("sk9822", 1100)] {
        let output = output(Chip::named(chip).unwrap(), leds, mhz(12.0)).with_order("brg").unwrap();
        shows_noise(output, LedDecoder::new(chip, leds).unwrap().with_order("brg").unwrap(), leds, mhz(12.0), us(0));
    }
}

#[test]
fn with_no_buffer_a_pixel_may_be_25_us_late_on_any_clock_that_is_accepted() {
    for rate in [12.0, 23.958, 25.0, 48.0, 100.0].map(mhz) {
        let output = PixelOutput::one_wire_unbuffered("ws2812b", 5, rate).unwrap();
        shows_noise(output, LedDecoder::new("ws2812b", 5).unwrap(), 5, rate, us(25));
    }
}

#[test]
fn the_buffer_gives_each_pixel_once_to_a_sink_that_is_always_ready() {
    let (mut bench, mut sent, mut taken) = (on_bench!(PixelBuffer::new(4)), 0_u64, Vec::new());
    for _ in 0..30 {
        let buffer = bench.design();
        (buffer.incoming.valid.next, buffer.outgoing.ready.next) = (sent < 8, true);
        buffer.incoming.data.next = Pixel { red: sent.into(), ..Pixel::default() };
        sent += u64::from(sent < 8 && buffer.incoming.ready.val());
        if buffer.outgoing.valid.val() {
            taken.push(buffer.outgoing.data.val().red.index());
        }
        bench.cycle().unwrap();
    }
    assert_eq!(taken, [0, 1, 2, 3, 4, 5, 6, 7]);
}

#[test]
fn what_cannot_work_is_refused_with_the_way_out() {
    let rate = mhz(24.0);
    for (output, cause) in [
        (PixelOutput::one_wire("apa102", 1, rate), "use `dotstar`"),
        (PixelOutput::dotstar("ws2812", 1, 1000, rate), "use `one_wire`"),
        (PixelOutput::dotstar("apa102", 1, 0, rate), "too slow"),
        (PixelOutput::one_wire("ws2816", 1, rate), "16 bits a colour"),
        (PixelOutput::one_wire("ws2812b", 0, rate), "1 to 65536"),
        (PixelOutput::one_wire("ws2812b", 5121, rate), "one_wire_unbuffered"),
        (PixelOutput::one_wire("ws2812b", 1, mhz(2.0)), "multiple of 12 MHz"),
        (PixelOutput::one_wire("ws2812b", 1, mhz(900.0)), "cannot make"),
        (PixelOutput::one_wire("ws2812b", 1, rate).and_then(|output| output.with_order("rgbw")), "colour order"),
    ] {
        assert!(output.err().unwrap().to_string().contains(cause), "{cause}");
    }
}

#[test]
fn each_lane_gets_its_own_bits_and_a_lane_that_is_off_holds() {
    for chip in ["ws2812b", "apa102"].map(|name| Chip::named(name).unwrap()) {
        let mut bench = on_bench!(Serializer::for_chip(chip, 1, mhz(24.0)).unwrap());
        let mut decoder = StringsDecoder::new(chip.wire, chip.order("rgb").unwrap(), 3, 1, true);
        let (colors, mut sent) = ([0x12_3456_u64, 0xFF_FFFF, 0xA5_0F81], 0);
        let frames = collect(|sink| {
            (1..20_000).try_for_each(|cycle| {
                let (now, block) = (bench.now(), bench.design());
                let bits: u64 = (0..3).map(|lane| (colors[lane] << sent >> 23 & 1) << lane).sum();
                (block.tick.next, block.lanes.next) = (cycle % 240 == 0, 0b101.into());
                (block.slices.valid.next, block.slices.data.next) =
                    (sent < 24, Slice { bits: bits.into(), last: sent == 23 });
                sent += usize::from(block.slices.ready.val() && sent < 24);
                decoder.observe(now.as_nanos() as u64, block.data.val().to_u64(), block.led_clock.val(), sink)?;
                Ok(bench.cycle()?)
            })
        });
        assert_eq!(frames.len(), 1);
        assert_eq!(frames[0].1.iter().map(|led| led.to_string()).collect::<Vec<_>>(), ["123456", "000000", "a50f81"]);
    }
}

/// Gives each LED a colour made of its index, whenever `valid` is high.
#[derive(LogicBlock)]
struct Numbered {
    pub clock: Signal<In, Clock>,
    pub clock_ready: Signal<In, Bit>,
    pub valid: Signal<In, Bit>,
    pub led: Signal<Out, Bit>,
    pub led_clock: Signal<Out, Bit>,
    strip: PixelOutput,
}

impl Numbered {
    fn new(chip: Chip) -> Self {
        assemble! { strip: output(chip, 520, mhz(12.0)), .. clock, clock_ready, valid, led, led_clock }
    }
}

impl Logic for Numbered {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, strip);
        self.strip.reset.next = !self.clock_ready.val();
        self.strip.pixels.valid.next = self.valid.val();
        self.strip.pixels.data.next.red = self.strip.index.val().get_bits::<8>(0);
        self.strip.pixels.data.next.green = self.strip.index.val().get_bits::<8>(2);
        self.strip.pixels.data.next.blue = 100.into();
        self.led.next = self.strip.data.val();
        self.led_clock.next = self.strip.led_clock.val();
    }
}

impl Core for Numbered {
    core_pins! { inputs: valid; outputs: led, led_clock; }
}

#[test]
#[ignore = "needs Verilator"]
fn the_pixel_outputs_rust_and_verilog_agree() {
    let ports = [Port::pulled_up("valid"), Port::output("led"), Port::output("led_clock")];
    for chip in ["sk6812-rgbw", "apa102"].map(|name| Chip::named(name).unwrap()) {
        let mut bench = bench_of(|| Numbered::new(chip), &ports, mhz(12.0), On::Lockstep);
        let [valid, led, clock] = ["valid", "led", "led_clock"].map(|name| bench.pins.pin(name));
        (0..300).for_each(|change| bench.schedule(1700 * change, valid, change % 2 == 1));
        let mut decoder = LedDecoder::new(chip.name, 520).unwrap();
        while bench.next_change(23_000_000).unwrap() {
            decoder.observe(Duration::from_nanos(bench.now_ns()), bench.is_high(led), bench.is_high(clock)).unwrap();
        }
        let wanted: Vec<[u8; 3]> = (0..520_u16).map(|index| [index as u8, (index >> 2) as u8, 100]).collect();
        assert_eq!(decoder.frames()[0], wanted);
    }
}
