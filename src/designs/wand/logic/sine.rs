//! The sine-wave show.

use crate::blocks::counter::Counter;
use crate::blocks::fast::FastSlice;
use crate::blocks::{assemble, constant};
use crate::led::color::Order;
use rust_hdl::prelude::*;
use std::f64::consts::TAU;

/// The show's width, in columns: two waves.
pub const SINE_COLUMNS: usize = 256;

/// Draws a column: a white line at the wave's height, one colour above it and another below.
/// The two go round the colour wheel a third of a turn apart, a step every fourth column.
#[derive(LogicBlock)]
pub struct Sine {
    pub clock: Signal<In, Clock>,
    /// Begins a column, unless one is being drawn. `column` and `dark` are sampled with it.
    pub start: Signal<In, Bit>,
    pub column: Signal<In, Bits<8>>,
    /// Draws a black column instead.
    pub dark: Signal<In, Bit>,
    /// A pulse for each of the column's bytes, in wire order.
    pub write: Signal<Out, Bit>,
    pub data: Signal<Out, Bits<8>>,
    /// The line's lowest LED, by column.
    heights: SyncROM<Bits<9>, 8>,
    /// The level of a rising channel, by step.
    ramp: SyncROM<Bits<8>, 8>,
    column_reg: DFF<Bits<8>>,
    dark_reg: DFF<Bit>,
    drawing: DFF<Bit>,
    /// Each byte takes four cycles, which gives the tables and comparisons time.
    byte_cycle: Counter<2>,
    byte_count: Counter<2>,
    led: Counter<9>,
    /// Columns drawn, mod 1,024. Its top eight bits are the colours' step.
    step: Counter<10>,
    /// The channel that is falling, in the colour below the line.
    falling: Counter<2>,
    below: DFF<Bit>,
    on_line: DFF<Bit>,
    /// The LED's distance above the line's lowest, in two's complement.
    past_line: Signal<Local, Bits<10>>,
    channel: Signal<Local, Bits<2>>,
    falling_channel: Signal<Local, Bits<2>>,
    rising_channel: Signal<Local, Bits<2>>,
    off_channel: Signal<Local, Bits<2>>,
    channels: [Constant<Bits<2>>; 3],
    thickness: Constant<Bits<10>>,
    full: Constant<Bits<8>>,
}

impl Sine {
    pub fn new(leds: usize, order: Order, brightness: u8) -> Self {
        let thickness = leds.div_ceil(24);
        let height = |column: usize| {
            let wave = (2.0 * TAU * column as f64 / SINE_COLUMNS as f64).sin();
            Bits::from(((leds - thickness) as f64 * (0.5 + 0.4 * wave) + 0.499) as u64)
        };
        assemble! {
            heights: (0..SINE_COLUMNS).map(height).into(),
            ramp: (0..256).map(|step| Bits::from(step * u64::from(brightness) / 256)).into(),
            byte_cycle: Counter::new(4),
            byte_count: Counter::new(3),
            led: Counter::new(leds as u64),
            step: Counter::new(1024),
            falling: Counter::new(3),
            channels: std::array::from_fn(|place| constant(order.channels()[place])),
            thickness: constant(thickness),
            full: constant(brightness),
            .. clock, start, column, dark, write, data, column_reg, dark_reg, drawing, below, on_line, past_line,
            channel, falling_channel, rising_channel, off_channel
        }
    }
}

impl Logic for Sine {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, column_reg, dark_reg, drawing, below, on_line);
        clock!(self, clock, heights, ramp, byte_cycle, byte_count, led, step, falling);
        self.byte_cycle.step.next = self.drawing.q.val();
        self.byte_count.step.next = self.byte_cycle.wraps.val();
        self.led.step.next = self.byte_count.wraps.val();
        self.step.step.next = self.led.wraps.val();
        self.falling.step.next = self.step.wraps.val();
        self.byte_cycle.clear.next = false;
        self.byte_count.clear.next = false;
        self.led.clear.next = false;
        self.step.clear.next = false;
        self.falling.clear.next = false;
        self.write.next = self.byte_cycle.wraps.val();
        if !self.drawing.q.val() {
            self.drawing.d.next = self.start.val();
            self.column_reg.d.next = self.column.val();
            self.dark_reg.d.next = self.dark.val();
        } else if self.led.wraps.val() {
            self.drawing.d.next = false;
        }

        self.heights.address.next = self.column_reg.q.val();
        self.ramp.address.next = self.step.value.val().get_bits::<8>(2);
        self.past_line.next = bit_cast::<10, 9>(self.led.value.val()) - bit_cast::<10, 9>(self.heights.data.val());
        self.below.d.next = self.past_line.val().get_bit(9);
        self.on_line.d.next = self.past_line.val() < self.thickness.val();
        self.channel.next = 0.into();
        self.falling_channel.next = self.falling.value.val();
        self.rising_channel.next = 0.into();
        self.off_channel.next = 0.into();
        for i in 0..3 {
            if self.byte_count.value.val().index() == i {
                self.channel.next = self.channels[i].val();
            }
        }
        match self.falling.value.val().index() {
            0 => {
                self.rising_channel.next = 1.into();
                self.off_channel.next = 2.into();
            }
            1 => self.rising_channel.next = 2.into(),
            _ => self.off_channel.next = 1.into(),
        }
        if !self.below.q.val() {
            self.falling_channel.next = self.rising_channel.val();
            self.rising_channel.next = self.off_channel.val();
        }
        self.data.next = 0.into();
        if self.on_line.q.val() {
            self.data.next = self.full.val();
        } else if self.channel.val() == self.falling_channel.val() {
            self.data.next = self.full.val() - self.ramp.data.val();
        } else if self.channel.val() == self.rising_channel.val() {
            self.data.next = self.ramp.data.val();
        }
        if self.dark_reg.q.val() {
            self.data.next = 0.into();
        }
    }
}
