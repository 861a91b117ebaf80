//! A design with a test: a lamp of eight WS2812Bs that takes `r`, `g` or `b` over a serial port, and echoes it.
//!
//!     cargo test --example serial_lamp
//!     cargo run --example serial_lamp
//!     iceprog -d i:0x0403:0x6014 hdl_out/serial_lamp/top.bin

use glowgate::parts::{PixelOutput, UartRx, UartTx};
use glowgate::rust_hdl::prelude::*;
use glowgate::{Board, ClockRate};

const LEDS: usize = 8;
const BAUD: u32 = 115_200;

#[derive(LogicBlock)]
struct Lamp {
    pub clock: Signal<In, Clock>,
    pub clock_ready: Signal<In, Bit>,
    pub uart_rx: Signal<In, Bit>,
    pub uart_tx: Signal<Out, Bit>,
    pub led: Signal<Out, Bit>,
    receiver: UartRx,
    transmitter: UartTx,
    strip: PixelOutput,
    letter: DFF<Bits<8>>,
    /// The letter has yet to be sent back.
    echoing: DFF<Bit>,
    /// The letter as it was when the frame began, so that no frame has two colours.
    shown: DFF<Bits<8>>,
}

impl Lamp {
    fn new(rate: ClockRate) -> glowgate::Result<Self> {
        let (clock, clock_ready, uart_rx, uart_tx, led, letter, echoing, shown) = Default::default();
        let (receiver, transmitter) = (UartRx::new(rate, BAUD), UartTx::new(rate, BAUD));
        let strip = PixelOutput::one_wire("ws2812b", LEDS, rate)?;
        Ok(Self { clock, clock_ready, uart_rx, uart_tx, led, receiver, transmitter, strip, letter, echoing, shown })
    }
}

impl Logic for Lamp {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, letter, echoing, shown);
        clock!(self, clock, receiver, transmitter, strip);
        self.receiver.pin.next = self.uart_rx.val();
        self.receiver.bytes.ready.next = !self.echoing.q.val();
        if self.receiver.bytes.valid.val() & !self.echoing.q.val() {
            self.letter.d.next = self.receiver.bytes.data.val();
            self.echoing.d.next = true;
        } else if self.transmitter.bytes.ready.val() {
            self.echoing.d.next = false;
        }
        self.transmitter.bytes.valid.next = self.echoing.q.val();
        self.transmitter.bytes.data.next = self.letter.q.val();
        self.uart_tx.next = self.transmitter.pin.val();

        self.strip.reset.next = !self.clock_ready.val();
        self.strip.pixels.valid.next = true;
        self.strip.pixels.data.next.red = 0.into();
        self.strip.pixels.data.next.green = 0.into();
        self.strip.pixels.data.next.blue = 0.into();
        // rust-hdl matches only decimal numbers: these are `r`, `g` and `b`.
        match self.shown.q.val().index() {
            114 => self.strip.pixels.data.next.red = 40.into(),
            103 => self.strip.pixels.data.next.green = 40.into(),
            98 => self.strip.pixels.data.next.blue = 40.into(),
            _ => {}
        }
        if self.strip.frame_taken.val() {
            self.shown.d.next = self.letter.q.val();
        }
        self.led.next = self.strip.data.val();
    }
}

fn main() -> glowgate::Result<()> {
    let (board, pins) = (Board::Upduino, [("led", "18"), ("uart_rx", "12"), ("uart_tx", "21")]);
    let report = board.build(&mut Lamp::new(board.clock_rate())?, &pins, "hdl_out/serial_lamp".as_ref())?;
    println!("hdl_out/serial_lamp/top.bin: {} logic cells", report.logic_cells);
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use glowgate::bench::{Bench, LedDecoder, UartDecoder, UartSender};
    use std::time::Duration;

    #[test]
    fn a_letter_is_echoed_and_colours_every_led() -> glowgate::Result<()> {
        let rate = Board::Upduino.clock_rate();
        let mut bench = Bench::new(Lamp::new(rate)?, rate, |lamp| &mut lamp.clock)?;
        let (mut strip, mut terminal) = (LedDecoder::new("ws2812b", LEDS)?, UartDecoder::new(BAUD));
        let typed = UartSender::new(BAUD, Duration::from_micros(100), b"g");

        bench.design().clock_ready.next = true;
        bench.run(Duration::from_millis(3), |lamp, now| {
            lamp.uart_rx.next = typed.level(now);
            terminal.observe(now, lamp.uart_tx.val())?;
            strip.observe(now, lamp.led.val(), false)
        })?;

        assert_eq!(terminal.bytes(), b"g");
        assert_eq!(strip.frames().first(), Some(&vec![[0, 0, 0]; LEDS]));
        assert_eq!(strip.frames().last(), Some(&vec![[0, 40, 0]; LEDS]));
        Ok(())
    }
}
