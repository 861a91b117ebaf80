//! A first design: a band of red fading to blue, that slides along 300 WS2812Bs on pin 18.
//!
//!     cargo run --example gradient
//!     iceprog -d i:0x0403:0x6014 hdl_out/gradient/top.bin

use glowgate::Board;
use glowgate::parts::PixelOutput;
use glowgate::rust_hdl::prelude::*;

#[derive(LogicBlock)]
struct Gradient {
    pub clock: Signal<In, Clock>,
    pub clock_ready: Signal<In, Bit>,
    pub led: Signal<Out, Bit>,
    strip: PixelOutput,
    frames: DFF<Bits<8>>,
    place: Signal<Local, Bits<8>>,
}

impl Logic for Gradient {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, frames);
        clock!(self, clock, strip);
        self.strip.reset.next = !self.clock_ready.val();
        self.led.next = self.strip.data.val();
        // The strip says which LED it wants. The colours are dim, so that USB can power them.
        self.place.next = self.strip.index.val().get_bits::<8>(0) + self.frames.q.val();
        self.strip.pixels.valid.next = true;
        self.strip.pixels.data.next.red = self.place.val() >> 5;
        self.strip.pixels.data.next.green = 0.into();
        self.strip.pixels.data.next.blue = 7 - (self.place.val() >> 5);
        if self.strip.frame_taken.val() {
            self.frames.d.next = self.frames.q.val() + 1;
        }
    }
}

fn main() -> glowgate::Result<()> {
    let (clock, clock_ready, led, frames, place) = Default::default();
    let strip = PixelOutput::one_wire("ws2812b", 300, Board::Upduino.clock_rate())?;
    let mut design = Gradient { clock, clock_ready, led, strip, frames, place };
    let report = Board::Upduino.build(&mut design, &[("led", "18")], "hdl_out/gradient".as_ref())?;
    println!("hdl_out/gradient/top.bin: {} logic cells", report.logic_cells);
    Ok(())
}
