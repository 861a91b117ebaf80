// A design of one's own, from Glowgate's parts: eight WS2812Bs that change colour at each press.

use glowgate::parts::{Button, Counter, LedOutput, Reset, TimeBase};
use glowgate::rust_hdl::prelude::*;
use glowgate::{Board, ClockRate};

const LEDS: usize = 8;

#[derive(LogicBlock)]
struct Blinker {
    pub clock: Signal<In, Clock>,
    pub clock_ready: Signal<In, Bit>,
    pub button_n: Signal<In, Bit>,
    pub led: Signal<Out, Bit>,
    time_base: TimeBase,
    power_on: Reset,
    button: Button,
    leds: LedOutput,
    /// Which of an LED's three bytes is lit.
    color: Counter<2>,
    bit_count: Counter<3>,
    byte_count: Counter<2>,
    led_count: Counter<8>,
}

impl Blinker {
    fn new(rate: ClockRate) -> glowgate::Result<Self> {
        Ok(Self {
            clock: Signal::default(),
            clock_ready: Signal::default(),
            button_n: Signal::default(),
            led: Signal::default(),
            time_base: TimeBase::new(rate),
            power_on: Reset::default(),
            button: Button::default(),
            leds: LedOutput::for_chip("ws2812b", LEDS, rate)?,
            color: Counter::new(3),
            bit_count: Counter::new(8),
            byte_count: Counter::new(3),
            led_count: Counter::new(LEDS as u64),
        })
    }
}

impl Logic for Blinker {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, time_base, power_on, button, leds, color, bit_count, byte_count, led_count);
        self.time_base.hurry.next = false;
        self.power_on.tick.next = self.time_base.tick.val();
        self.power_on.request.next = !self.clock_ready.val();
        self.button.slow_tick.next = self.time_base.slow_tick.val();
        self.button.pin_n.next = self.button_n.val();
        self.color.step.next = self.button.pressed.val();
        self.color.clear.next = false;

        // Frames go out without end, a bit for each transfer.
        self.bit_count.step.next = self.leds.ready.val();
        self.byte_count.step.next = self.bit_count.wraps.val();
        self.led_count.step.next = self.byte_count.wraps.val();
        self.bit_count.clear.next = self.power_on.reset.val();
        self.byte_count.clear.next = self.power_on.reset.val();
        self.led_count.clear.next = self.power_on.reset.val();
        self.leds.reset.next = self.power_on.reset.val();
        self.leds.tick.next = self.time_base.tick.val();
        self.leds.lanes.next = 1.into();
        self.leds.valid.next = true;
        self.leds.last.next =
            self.bit_count.at_last.val() & self.byte_count.at_last.val() & self.led_count.at_last.val();
        self.leds.slice.next = 0.into();
        // The lit byte is 0F.
        if (self.byte_count.value.val() == self.color.value.val()) & self.bit_count.value.val().get_bit(2) {
            self.leds.slice.next = 1.into();
        }
        self.led.next = self.leds.data.val().get_bit(0);
    }
}

fn main() -> glowgate::Result<()> {
    let board = Board::Upduino;
    let mut design = Blinker::new(board.clock_rate())?;
    let report = board.build(&mut design, &[("led", "18"), ("button_n", "11")], "hdl_out/blinker".as_ref())?;
    println!("hdl_out/blinker/top.bin: {} logic cells", report.logic_cells);
    Ok(())
}
