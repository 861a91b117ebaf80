//! The outermost block of `panel`.

use super::FrameUser;
use super::frame::Frame;
use super::row_receiver::RowReceiver;
use super::sand_mode::SandMode;
use crate::blocks::button::Button;
use crate::blocks::fast::FastSlice;
use crate::blocks::flash::catalog::{Access, Catalog};
use crate::blocks::hub75::ScanReader;
use crate::blocks::hub75::driver::Hub75Driver;
use crate::blocks::reset::Reset;
use crate::blocks::sensor::axis::{Axis, AxisSelector};
use crate::blocks::sensor::lis3dh::{Lis3dh, SensorRange};
use crate::blocks::spi::SpiWires;
use crate::blocks::stream::Source;
use crate::blocks::time_base::TimeBase;
use crate::blocks::{assemble, only_if};
use crate::board::clock::ClockRate;
use crate::designs::panel::scene::{HEIGHT, PIXEL_BYTES};
use crate::designs::panel::settings::Panel;
use crate::sim::core::{Core, core_pins};
use rust_hdl::prelude::*;

#[derive(LogicBlock)]
pub struct PanelCore {
    pub clock: Signal<In, Clock>,
    /// The PLL is locked.
    pub clock_ready: Signal<In, Bit>,
    // To the panel, as `Hub75Driver` has them.
    pub rgb_top: Signal<Out, Bits<3>>,
    pub rgb_bottom: Signal<Out, Bits<3>>,
    pub row: Signal<Out, Bits<4>>,
    pub panel_clock: Signal<Out, Bit>,
    pub latch: Signal<Out, Bit>,
    pub blank: Signal<Out, Bit>,
    pub button_pattern_n: Signal<In, Bit>,
    pub sensor: SpiWires,
    pub flash: SpiWires,
    // From a host, as `RowReceiver` has them.
    pub spi_sck: Signal<In, Bit>,
    pub spi_mosi: Signal<In, Bit>,
    pub ready: Signal<In, Bit>,
    pub write: Signal<In, Bit>,
    time_base: TimeBase,
    power_on: Reset,
    frame: Frame,
    driver: Hub75Driver,
    // Host mode has only the receiver, and sand mode only the rest.
    receiver: Vec<RowReceiver>,
    sand: Vec<SandMode>,
    button: Vec<Button>,
    catalog: Vec<Catalog>,
    accelerometer: Vec<Lis3dh>,
    leftward: Vec<AxisSelector>,
    upward: Vec<AxisSelector>,
    frame_free: Signal<Local, Bit>,
}

impl PanelCore {
    pub fn new(design: &Panel, rate: ClockRate) -> Self {
        const CHECKED: &str = "the settings have been checked";
        let (width, has_sand) = (design.width, !design.hosted);
        let left = Axis { flipped: !design.right_axis.flipped, ..design.right_axis };
        let driver = Hub75Driver::new(width, HEIGHT, rate)
            .and_then(|driver| driver.with_shortest_pulse(design.shortest_pulse_ns))
            .expect(CHECKED);
        assemble! {
            time_base: TimeBase::new(rate),
            driver: if design.fm6126a { driver.with_fm6126a() } else { driver },
            receiver: only_if(design.hosted, || RowReceiver::new(design.level())),
            sand: only_if(has_sand, || SandMode::new(width, design.level(), design.refreshes_per_step(rate))),
            button: only_if(has_sand, Button::default),
            catalog: only_if(has_sand, || Catalog::new(design.flash.content_start, design.signature(), Access::Load(PIXEL_BYTES * width * HEIGHT), rate)),
            accelerometer: only_if(has_sand, || Lis3dh::new(rate, SensorRange::TwoG, design.sensor_clock_hz).expect(CHECKED)),
            leftward: only_if(has_sand, || AxisSelector::new(left)),
            upward: only_if(has_sand, || AxisSelector::new(design.up_axis)),
            .. clock, clock_ready, rgb_top, rgb_bottom, row, panel_clock, latch, blank, button_pattern_n, sensor,
            flash, spi_sck, spi_mosi, ready, write, power_on, frame, frame_free
        }
    }
}

impl Logic for PanelCore {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, time_base, power_on, frame, driver);
        self.time_base.hurry.next = false;
        self.power_on.tick.next = self.time_base.tick.val();
        self.power_on.request.next = !self.clock_ready.val();
        self.driver.reset.next = self.power_on.reset.val();
        ScanReader::join(&mut self.driver.picture, &mut self.frame.scan);
        self.frame.scanning.next = self.driver.scanning.val();
        self.rgb_top.next = self.driver.rgb_top.val();
        self.rgb_bottom.next = self.driver.rgb_bottom.val();
        self.row.next = self.driver.row.val().get_bits::<4>(0);
        self.panel_clock.next = self.driver.panel_clock.val();
        self.latch.next = self.driver.latch.val();
        self.blank.next = self.driver.blank.val();

        for i in 0..self.receiver.len() {
            self.receiver[i].clock.next = self.clock.val();
            self.receiver[i].slow_tick.next = self.time_base.slow_tick.val();
            self.receiver[i].sck.next = self.spi_sck.val();
            self.receiver[i].mosi.next = self.spi_mosi.val();
            self.receiver[i].ready.next = self.ready.val();
            self.receiver[i].write.next = self.write.val();
            self.frame_free.next = self.driver.idle.val() & !self.receiver[i].busy.val();
            self.receiver[i].start.next = self.frame_free.val() & self.receiver[i].pending.val();
            self.driver.start.next = self.frame_free.val() & !self.receiver[i].pending.val();
            FrameUser::join(&mut self.receiver[i].frame, &mut self.frame.port);
            self.sensor.sck.next = false;
            self.sensor.mosi.next = false;
            self.sensor.cs_n.next = true;
            self.flash.sck.next = false;
            self.flash.mosi.next = false;
            self.flash.cs_n.next = true;
        }

        for i in 0..self.sand.len() {
            self.button[i].clock.next = self.clock.val();
            self.button[i].slow_tick.next = self.time_base.slow_tick.val();
            self.button[i].pin_n.next = self.button_pattern_n.val();
            self.catalog[i].clock.next = self.clock.val();
            self.catalog[i].reset.next = self.power_on.reset.val();
            self.catalog[i].tick.next = self.time_base.tick.val();
            self.catalog[i].slow_tick.next = self.time_base.slow_tick.val();
            self.catalog[i].pressed.next = self.button[i].pressed.val();
            SpiWires::link(&mut self.flash, &mut self.catalog[i].wires);
            self.accelerometer[i].clock.next = self.clock.val();
            self.accelerometer[i].tick.next = self.time_base.tick.val();
            SpiWires::link(&mut self.sensor, &mut self.accelerometer[i].wires);
            self.leftward[i].acceleration.next = self.accelerometer[i].acceleration.val();
            self.upward[i].acceleration.next = self.accelerometer[i].acceleration.val();

            self.frame_free.next = self.driver.idle.val() & !self.sand[i].busy.val();
            self.driver.start.next = self.frame_free.val() & !self.sand[i].pending.val();
            self.sand[i].clock.next = self.clock.val();
            self.sand[i].refreshing.next = self.frame_free.val() & !self.sand[i].pending.val();
            self.sand[i].start.next = self.frame_free.val() & self.sand[i].pending.val();
            self.sand[i].settled.next = self.catalog[i].settled.val();
            self.sand[i].found.next = self.catalog[i].found.val();
            self.sand[i].first_line.next = self.catalog[i].first_line.val();
            Source::<Bits<24>>::join(&mut self.sand[i].reads, &mut self.catalog[i].reads);
            Source::<Bits<8>>::join(&mut self.catalog[i].bytes, &mut self.sand[i].bytes);
            self.sand[i].present.next = self.accelerometer[i].present.val();
            self.sand[i].leftward.next = self.leftward[i].reading.val();
            self.sand[i].upward.next = self.upward[i].reading.val();
            FrameUser::join(&mut self.sand[i].frame, &mut self.frame.port);
        }
    }
}

impl Core for PanelCore {
    core_pins! {
        inputs: button_pattern_n, sensor.miso, flash.miso, spi_sck, spi_mosi, ready, write;
        outputs: rgb_top, rgb_bottom, row, panel_clock, latch, blank, sensor.sck, sensor.mosi, sensor.cs_n, flash.sck,
            flash.mosi, flash.cs_n;
    }
}
