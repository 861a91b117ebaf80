//! `wand`: persistence of vision on a DotStar strip.

use super::core::{Core, core_pins};
use super::ports::{FLASH, Port, SENSOR};
use crate::axis::Axis;
use crate::blocks::led::dotstar::DotStar;
use crate::blocks::serial::lis3dh::{Lis3dh, Range};
use crate::blocks::wand::sine::{SINE_COLUMNS, Sine};
use crate::blocks::wand::{columns::Columns, playhead::Playhead, swing::Swing, trigger::Trigger};
use crate::blocks::{assemble, button::Button, catalog::Catalog, constant, reset::Reset, time_base::TimeBase};
use crate::board::clock::ClockRate;
use crate::chip::{Chip, dotstar_frame_bits};
use crate::color::{Order, Rgb};
use crate::picture::catalog::{self, Signature};
use rust_hdl::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Timing {
    Free,
    Trigger,
    Swing,
}

#[derive(Clone, Debug)]
pub struct Wand {
    pub leds: usize,
    pub chip: Chip,
    pub order: Order,
    /// The LED clock is the fastest that is not over this.
    pub led_clock_hz: u64,
    /// Columns a second, when running free.
    pub column_rate: u64,
    pub brightness: u8,
    pub timing: Timing,
    /// The sensor's axis that points the way that text is read.
    pub swing_axis: Axis,
    pub swing_lead_us: u64,
    /// LED 0 is the top of a picture, not the bottom.
    pub starts_at_tip: bool,
    /// The pictures are the user's, not the built-in ones.
    pub has_own_pictures: bool,
    /// Each picture's columns, one after another, as the LEDs get them.
    pub pictures: Vec<Vec<Rgb>>,
}

impl Wand {
    pub fn ports(&self) -> Vec<Port> {
        let own = [Port::output("led_clock"), Port::output("led_data"), Port::pulled_up("button_pattern_n").optional()];
        let trigger = Port { optional: self.timing != Timing::Trigger, ..Port::pulled_up("trigger_n") };
        let sensor = SENSOR.map(|port| Port { optional: self.timing != Timing::Swing, ..port });
        [&own[..], &[trigger], &sensor, &FLASH].concat()
    }

    fn half_period(&self, rate: ClockRate) -> u64 {
        ((rate.hz() / 2.0 / self.led_clock_hz as f64 - 1e-9).ceil() as u64).max(1)
    }

    /// Clock cycles that a column takes on the wire.
    pub fn column_cycles(&self, rate: ClockRate) -> u64 {
        2 * self.half_period(rate) * dotstar_frame_bits(self.leds)
    }

    /// Clock cycles from one column to the next, when running free.
    pub fn period_cycles(&self, rate: ClockRate) -> u64 {
        rate.cycles(1e9 / self.column_rate as f64).max(self.column_cycles(rate))
    }

    fn signature(&self) -> Signature {
        let ([high, low], channels) = ((self.leds as u16).to_be_bytes(), self.order.channels());
        [b'G', b'L', b'W', 1, high, low, channels[0], channels[1]]
    }

    pub fn flash_fits(&self, flash_bytes: usize) -> anyhow::Result<()> {
        catalog::check_room(self.pictures.iter().map(|picture| 3 * picture.len()), flash_bytes)
    }

    /// What goes in the flash: each LED's three bytes, in wire order.
    pub fn flash_content(&self, flash_bytes: usize) -> anyhow::Result<Vec<u8>> {
        let bytes = |picture: &Vec<Rgb>| picture.iter().flat_map(|&led| self.order.encode(led)).collect();
        catalog::pack(
            self.signature(),
            &self.pictures.iter().map(bytes).collect::<Vec<Vec<u8>>>(),
            3 * self.leds,
            flash_bytes,
        )
    }
}

#[derive(LogicBlock)]
pub struct WandCore {
    pub clock: Signal<In, Clock>,
    pub clock_ready: Signal<In, Bit>,
    pub led_clock: Signal<Out, Bit>,
    pub led_data: Signal<Out, Bit>,
    pub button_pattern_n: Signal<In, Bit>,
    pub trigger_n: Signal<In, Bit>,
    pub sensor_sck: Signal<Out, Bit>,
    pub sensor_mosi: Signal<Out, Bit>,
    pub sensor_miso: Signal<In, Bit>,
    pub sensor_cs_n: Signal<Out, Bit>,
    pub flash_sck: Signal<Out, Bit>,
    pub flash_mosi: Signal<Out, Bit>,
    pub flash_miso: Signal<In, Bit>,
    pub flash_cs_n: Signal<Out, Bit>,
    time_base: TimeBase,
    power_on: Reset,
    button: Button,
    catalog: Catalog,
    playhead: Playhead,
    sine: Sine,
    columns: Columns,
    strip: DotStar,
    // Each of these is empty unless the timing needs it.
    trigger: Vec<Trigger>,
    sensor: Vec<Lis3dh>,
    swing: Vec<Swing>,
    drawing: DFF<Bit>,
    from_flash: Signal<Local, Bit>,
    draws: Signal<Local, Bit>,
    sine_columns: Constant<Bits<16>>,
}

impl WandCore {
    pub fn new(design: &Wand, rate: ClockRate) -> Self {
        let swings = design.timing == Timing::Swing;
        assemble! {
            time_base: TimeBase::new(rate),
            catalog: Catalog::new(design.signature(), 3 * design.leds, true),
            playhead: Playhead::new(3 * design.leds, design.period_cycles(rate)),
            sine: Sine::new(design.leds, design.order, design.brightness),
            columns: Columns::new(design.leds),
            strip: DotStar::new(design.leds, design.half_period(rate)),
            trigger: (design.timing == Timing::Trigger).then(Trigger::default).into_iter().collect(),
            sensor: swings.then(|| Lis3dh::new(rate, Range::SixteenG, [design.swing_axis; 2])).into_iter().collect(),
            swing: swings.then(|| Swing::new(design.swing_lead_us)).into_iter().collect(),
            sine_columns: constant(SINE_COLUMNS),
            .. clock, clock_ready, led_clock, led_data, button_pattern_n, trigger_n, sensor_sck, sensor_mosi, sensor_miso,
            sensor_cs_n, flash_sck, flash_mosi, flash_miso, flash_cs_n, power_on, button, drawing, from_flash, draws
        }
    }
}

impl Logic for WandCore {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, drawing);
        clock!(self, clock, time_base, power_on, button, catalog, playhead, sine, columns, strip);
        self.time_base.hurry.next = false;
        self.power_on.tick.next = self.time_base.tick.val();
        self.power_on.request.next = !self.clock_ready.val();
        self.button.slow_tick.next = self.time_base.slow_tick.val();
        self.button.pin_n.next = self.button_pattern_n.val();
        self.catalog.reset.next = self.power_on.reset.val();
        self.catalog.tick.next = self.time_base.tick.val();
        self.catalog.pressed.next = self.button.pressed.val();
        self.catalog.miso.next = self.flash_miso.val();
        self.flash_sck.next = self.catalog.sck.val();
        self.flash_mosi.next = self.catalog.mosi.val();
        self.flash_cs_n.next = self.catalog.cs_n.val();

        self.playhead.settled.next = self.catalog.settled.val();
        self.playhead.first_address.next = self.catalog.first_line.val();
        self.playhead.last_address.next = self.catalog.last_line.val();
        self.playhead.width.next = self.sine_columns.val();
        if self.catalog.found.val() {
            self.playhead.width.next = self.catalog.lines.val();
        }
        self.playhead.guided.next = false;
        self.playhead.stroke.next = false;
        self.playhead.backward.next = false;
        self.playhead.length.next = 0.into();
        self.playhead.advance.next = false;
        for i in 0..self.trigger.len() {
            self.trigger[i].clock.next = self.clock.val();
            self.trigger[i].tick.next = self.time_base.tick.val();
            self.trigger[i].pin_n.next = self.trigger_n.val();
            self.trigger[i].advanced.next = self.playhead.advanced.val();
            self.playhead.guided.next = self.trigger[i].guided.val();
            self.playhead.stroke.next = self.trigger[i].stroke.val();
            self.playhead.length.next = self.trigger[i].length.val();
            self.playhead.advance.next = self.trigger[i].advance.val();
        }
        self.sensor_sck.next = false;
        self.sensor_mosi.next = false;
        self.sensor_cs_n.next = true;
        for i in 0..self.swing.len() {
            self.sensor[i].clock.next = self.clock.val();
            self.sensor[i].tick.next = self.time_base.tick.val();
            self.sensor[i].miso.next = self.sensor_miso.val();
            self.sensor_sck.next = self.sensor[i].sck.val();
            self.sensor_mosi.next = self.sensor[i].mosi.val();
            self.sensor_cs_n.next = self.sensor[i].cs_n.val();
            self.swing[i].clock.next = self.clock.val();
            self.swing[i].tick.next = self.time_base.tick.val();
            self.swing[i].slow_tick.next = self.time_base.slow_tick.val();
            self.swing[i].present.next = self.sensor[i].present.val();
            self.swing[i].reading.next = self.sensor[i].first.val();
            self.swing[i].advanced.next = self.playhead.advanced.val();
            self.playhead.guided.next = self.swing[i].guided.val();
            self.playhead.stroke.next = self.swing[i].stroke.val();
            self.playhead.backward.next = self.swing[i].backward.val();
            self.playhead.length.next = self.swing[i].length.val();
            self.playhead.advance.next = self.swing[i].advance.val();
        }

        self.playhead.ready.next = self.columns.free.val() & self.catalog.idle.val() & !self.drawing.q.val();
        self.draws.next = self.playhead.valid.val() & self.playhead.ready.val();
        self.drawing.d.next = self.draws.val() | (self.drawing.q.val() & !self.columns.completes.val());
        self.from_flash.next = self.catalog.found.val() & !self.playhead.dark.val();
        self.catalog.start.next = self.draws.val() & self.from_flash.val();
        self.catalog.address.next = self.playhead.address.val();
        self.sine.start.next = self.draws.val() & !self.from_flash.val();
        self.sine.column.next = self.playhead.column.val();
        self.sine.dark.next = self.playhead.dark.val();
        self.columns.write.next = self.sine.write.val() | self.catalog.arrived.val();
        self.columns.data.next = self.sine.data.val();
        if self.catalog.arrived.val() {
            self.columns.data.next = self.catalog.data.val();
        }

        self.columns.ready.next = self.strip.ready.val();
        self.strip.reset.next = false;
        self.strip.lanes.next = 1.into();
        self.strip.slice.next = bit_cast::<16, 1>(self.columns.color_bit.val().into());
        self.strip.last.next = self.columns.last.val();
        self.strip.valid.next = self.columns.valid.val();
        self.led_clock.next = self.strip.led_clock.val();
        self.led_data.next = self.strip.data.val().get_bit(0);
    }
}

impl Core for WandCore {
    core_pins! {
        inputs: button_pattern_n, trigger_n, sensor_miso, flash_miso;
        outputs: led_clock, led_data, sensor_sck, sensor_mosi, sensor_cs_n, flash_sck, flash_mosi, flash_cs_n;
    }
}
