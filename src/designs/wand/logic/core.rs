//! The outermost block of `wand`.

use super::StrokeSource;
use super::columns::Columns;
use super::playhead::Playhead;
use super::sine::{SINE_COLUMNS, Sine};
use super::swing::Swing;
use super::trigger::Trigger;
use crate::blocks::button::Button;
use crate::blocks::flash::catalog::{Access, Catalog};
use crate::blocks::led::Slice;
use crate::blocks::led::dotstar::DotStar;
use crate::blocks::reset::Reset;
use crate::blocks::sensor::axis::AxisSelector;
use crate::blocks::sensor::lis3dh::{Lis3dh, SensorRange};
use crate::blocks::spi::SpiWires;
use crate::blocks::stream::Source;
use crate::blocks::time_base::TimeBase;
use crate::blocks::{assemble, constant, only_if};
use crate::board::clock::ClockRate;
use crate::designs::wand::settings::{Timing, Wand};
use crate::led::chip::DotStarChip;
use crate::sim::core::{Core, core_pins};
use rust_hdl::prelude::*;

#[derive(LogicBlock)]
pub struct WandCore {
    pub clock: Signal<In, Clock>,
    /// The PLL is locked.
    pub clock_ready: Signal<In, Bit>,
    pub led_clock: Signal<Out, Bit>,
    pub led_data: Signal<Out, Bit>,
    pub button_pattern_n: Signal<In, Bit>,
    /// Falls once in each turn.
    pub trigger_n: Signal<In, Bit>,
    pub sensor: SpiWires,
    pub flash: SpiWires,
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
    accelerometer: Vec<Lis3dh>,
    axis: Vec<AxisSelector>,
    swing: Vec<Swing>,
    drawing: DFF<Bit>,
    from_flash: Signal<Local, Bit>,
    start_column: Signal<Local, Bit>,
    sine_columns: Constant<Bits<16>>,
}

impl WandCore {
    pub fn new(design: &Wand, rate: ClockRate) -> Self {
        let swings = design.timing == Timing::Swing;
        assemble! {
            time_base: TimeBase::new(rate),
            catalog: Catalog::new(design.flash.content_start, design.signature(), Access::Stream(3 * design.leds), rate),
            playhead: Playhead::new(3 * design.leds, design.period_cycles(rate)),
            sine: Sine::new(design.leds, design.order, design.brightness),
            columns: Columns::new(design.leds),
            // An APA102 takes the same frame.
            strip: DotStar::new(DotStarChip::Sk9822, design.leds, design.half_period(rate)),
            trigger: only_if(design.timing == Timing::Trigger, Trigger::default),
            accelerometer: only_if(swings, || Lis3dh::new(rate, SensorRange::SixteenG, design.sensor_clock_hz).expect("the settings have been checked")),
            axis: only_if(swings, || AxisSelector::new(design.swing_axis)),
            swing: only_if(swings, || Swing::new(design.swing_lead_us)),
            sine_columns: constant(SINE_COLUMNS),
            .. clock, clock_ready, led_clock, led_data, button_pattern_n, trigger_n, sensor, flash,
            power_on, button, drawing, from_flash, start_column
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
        self.catalog.slow_tick.next = self.time_base.slow_tick.val();
        self.catalog.pressed.next = self.button.pressed.val();
        SpiWires::link(&mut self.flash, &mut self.catalog.wires);

        self.playhead.settled.next = self.catalog.settled.val();
        self.playhead.first_address.next = self.catalog.first_line.val();
        self.playhead.last_address.next = self.catalog.last_line.val();
        self.playhead.width.next = self.sine_columns.val();
        if self.catalog.found.val() {
            self.playhead.width.next = self.catalog.lines.val();
        }
        for i in 0..self.trigger.len() {
            self.trigger[i].clock.next = self.clock.val();
            self.trigger[i].tick.next = self.time_base.tick.val();
            self.trigger[i].pin_n.next = self.trigger_n.val();
            StrokeSource::join(&mut self.trigger[i].strokes, &mut self.playhead.strokes);
        }
        for i in 0..self.swing.len() {
            self.accelerometer[i].clock.next = self.clock.val();
            self.accelerometer[i].tick.next = self.time_base.tick.val();
            SpiWires::link(&mut self.sensor, &mut self.accelerometer[i].wires);
            self.axis[i].acceleration.next = self.accelerometer[i].acceleration.val();
            self.swing[i].clock.next = self.clock.val();
            self.swing[i].tick.next = self.time_base.tick.val();
            self.swing[i].slow_tick.next = self.time_base.slow_tick.val();
            self.swing[i].present.next = self.accelerometer[i].present.val();
            self.swing[i].reading.next = self.axis[i].reading.val();
            StrokeSource::join(&mut self.swing[i].strokes, &mut self.playhead.strokes);
        }
        for _no_sensor in self.swing.len()..1 {
            self.sensor.sck.next = false;
            self.sensor.mosi.next = false;
            self.sensor.cs_n.next = true;
        }
        for _runs_free in (self.trigger.len() + self.swing.len())..1 {
            self.playhead.strokes.guided.next = false;
            self.playhead.strokes.begins.next = false;
            self.playhead.strokes.backward.next = false;
            self.playhead.strokes.length.next = 0.into();
            self.playhead.strokes.advance.next = false;
        }

        self.from_flash.next = self.catalog.found.val() & !self.playhead.columns.data.val().dark;
        self.playhead.columns.ready.next =
            self.columns.free.val() & !self.drawing.q.val() & (self.catalog.reads.ready.val() | !self.from_flash.val());
        self.start_column.next = self.playhead.columns.valid.val() & self.playhead.columns.ready.val();
        self.drawing.d.next = self.start_column.val() | (self.drawing.q.val() & !self.columns.completes.val());
        self.catalog.reads.valid.next = self.start_column.val() & self.from_flash.val();
        self.catalog.reads.data.next = self.playhead.columns.data.val().address;
        self.catalog.bytes.ready.next = true;
        self.sine.start.next = self.start_column.val() & !self.from_flash.val();
        self.sine.column.next = self.playhead.columns.data.val().number;
        self.sine.dark.next = self.playhead.columns.data.val().dark;
        self.columns.write.next = self.sine.write.val() | self.catalog.bytes.valid.val();
        self.columns.data.next = self.sine.data.val();
        if self.catalog.bytes.valid.val() {
            self.columns.data.next = self.catalog.bytes.data.val();
        }

        Source::<Slice>::join(&mut self.columns.slices, &mut self.strip.slices);
        self.strip.reset.next = false;
        self.strip.lanes.next = 1.into();

        self.led_clock.next = self.strip.led_clock.val();
        self.led_data.next = self.strip.data.val().get_bit(0);
    }
}

impl Core for WandCore {
    core_pins! {
        inputs: button_pattern_n, trigger_n, sensor.miso, flash.miso;
        outputs: led_clock, led_data, sensor.sck, sensor.mosi, sensor.cs_n, flash.sck, flash.mosi, flash.cs_n;
    }
}
