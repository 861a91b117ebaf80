//! `panel`: a HUB75 matrix, with tilt-driven sand or a host's pictures.

use super::core::{Core, core_pins};
use super::ports::{FLASH, Port, SENSOR};
use crate::axis::Axis;
use crate::blocks::panel::{
    Access, fm6126a::Fm6126aSetup, frame::Frame, host::Host, sandbox::Sandbox, scanner::Scanner,
};
use crate::blocks::serial::lis3dh::{Lis3dh, Range};
use crate::blocks::{assemble, button::Button, catalog::Catalog, reset::Reset, time_base::TimeBase};
use crate::board::clock::ClockRate;
use crate::picture::catalog::{self, Signature};
use crate::picture::scene::{FULL, HEIGHT, Kind, Scene};
use rust_hdl::prelude::*;

/// The sand takes a step at least this often, with a little to spare over 60.
const STEPS_PER_SECOND: f64 = 62.0;

#[derive(Clone, Debug)]
pub struct Panel {
    pub width: usize,
    pub brightness: u8,
    pub fm6126a: bool,
    /// Rows come from a host, and there is no sand.
    pub hosted: bool,
    /// The sensor's axes that point to the panel's right and to its top.
    pub right_axis: Axis,
    pub up_axis: Axis,
    pub scenes: Vec<Scene>,
}

impl Panel {
    pub fn ports(&self) -> Vec<Port> {
        let buses = [("rgb_top", 3), ("rgb_bottom", 3), ("row", 4), ("panel_clock", 1), ("latch", 1), ("blank", 1)];
        let mut ports = buses.map(|(name, width)| Port::output(name).wide(width)).to_vec();
        ports.push(Port::pulled_up("button_pattern_n").optional());
        if self.hosted {
            ports.extend([
                Port::input("spi_sck"),
                Port::input("spi_mosi"),
                Port::pulled_up("ready").optional(),
                Port::input("write"),
            ]);
        } else {
            ports.extend(SENSOR.map(Port::optional).into_iter().chain(FLASH));
        }
        ports
    }

    /// The level of a channel that is fully on.
    pub fn level(&self) -> u16 {
        (u32::from(FULL) * u32::from(self.brightness) / 255) as u16
    }

    pub fn refreshes_per_step(&self, rate: ClockRate) -> u64 {
        ((rate.hz() / Scanner::refresh_cycles(self.width) as f64 / STEPS_PER_SECOND) as u64).max(1)
    }

    fn signature(&self) -> Signature {
        [b'G', b'L', b'P', 1, 0, self.width as u8, 0, HEIGHT as u8]
    }

    /// What goes in the flash: a word for each pixel, as the loader takes them.
    pub fn flash_content(&self, flash_bytes: usize) -> anyhow::Result<Vec<u8>> {
        let word = |&(kind, levels): &(Kind, [u16; 3])| {
            let flags: u32 = match kind {
                Kind::Empty => 0,
                Kind::Fixed => 1,
                Kind::Grain => 3,
            };
            levels.into_iter().fold(flags, |word, level| word << 10 | u32::from(level)).to_be_bytes()
        };
        let pictures: Vec<Vec<u8>> =
            self.scenes.iter().map(|scene| scene.pixels.iter().flat_map(word).collect()).collect();
        catalog::pack(self.signature(), &pictures, 4 * self.width, flash_bytes)
    }
}

#[derive(LogicBlock)]
pub struct PanelCore {
    pub clock: Signal<In, Clock>,
    pub clock_ready: Signal<In, Bit>,
    pub rgb_top: Signal<Out, Bits<3>>,
    pub rgb_bottom: Signal<Out, Bits<3>>,
    pub row: Signal<Out, Bits<4>>,
    pub panel_clock: Signal<Out, Bit>,
    pub latch: Signal<Out, Bit>,
    pub blank: Signal<Out, Bit>,
    pub button_pattern_n: Signal<In, Bit>,
    pub sensor_sck: Signal<Out, Bit>,
    pub sensor_mosi: Signal<Out, Bit>,
    pub sensor_miso: Signal<In, Bit>,
    pub sensor_cs_n: Signal<Out, Bit>,
    pub flash_sck: Signal<Out, Bit>,
    pub flash_mosi: Signal<Out, Bit>,
    pub flash_miso: Signal<In, Bit>,
    pub flash_cs_n: Signal<Out, Bit>,
    pub spi_sck: Signal<In, Bit>,
    pub spi_mosi: Signal<In, Bit>,
    pub ready: Signal<In, Bit>,
    pub write: Signal<In, Bit>,
    time_base: TimeBase,
    power_on: Reset,
    frame: Frame,
    scanner: Scanner,
    // Each of these is empty unless the settings need it.
    setup: Vec<Fm6126aSetup>,
    host: Vec<Host>,
    sandbox: Vec<Sandbox>,
    button: Vec<Button>,
    catalog: Vec<Catalog>,
    sensor: Vec<Lis3dh>,
    /// Nothing is using the frame.
    between: Signal<Local, Bit>,
    scanned: Signal<Local, Access>,
}

impl PanelCore {
    pub fn new(design: &Panel, rate: ClockRate) -> Self {
        fn only_if<T>(needed: bool, make: impl FnOnce() -> T) -> Vec<T> {
            needed.then(make).into_iter().collect()
        }
        let (width, has_sand) = (design.width, !design.hosted);
        let left = Axis { flipped: !design.right_axis.flipped, ..design.right_axis };
        assemble! {
            time_base: TimeBase::new(rate),
            scanner: Scanner::new(width),
            setup: only_if(design.fm6126a, || Fm6126aSetup::new(width)),
            host: only_if(design.hosted, || Host::new(design.level())),
            sandbox: only_if(has_sand, || Sandbox::new(width, design.level(), design.refreshes_per_step(rate))),
            button: only_if(has_sand, Button::default),
            catalog: only_if(has_sand, || Catalog::new(design.signature(), 4 * width * HEIGHT, false)),
            sensor: only_if(has_sand, || Lis3dh::new(rate, Range::TwoG, [left, design.up_axis])),
            .. clock, clock_ready, rgb_top, rgb_bottom, row, panel_clock, latch, blank, button_pattern_n, sensor_sck,
            sensor_mosi, sensor_miso, sensor_cs_n, flash_sck, flash_mosi, flash_miso, flash_cs_n, spi_sck, spi_mosi,
            ready, write, power_on, frame, between, scanned
        }
    }
}

impl Logic for PanelCore {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, time_base, power_on, frame, scanner);
        self.time_base.hurry.next = false;
        self.power_on.tick.next = self.time_base.tick.val();
        self.power_on.request.next = !self.clock_ready.val();
        self.scanner.top.next = self.frame.top.val();
        self.scanner.bottom.next = self.frame.bottom.val();
        self.rgb_top.next = self.scanner.rgb_top.val();
        self.rgb_bottom.next = self.scanner.rgb_bottom.val();
        self.row.next = self.scanner.row.val();
        self.panel_clock.next = self.scanner.panel_clock.val();
        self.latch.next = self.scanner.latch.val();
        self.blank.next = self.scanner.blank.val();
        self.between.next = self.scanner.idle.val() & !self.power_on.reset.val();
        for i in 0..self.setup.len() {
            self.setup[i].clock.next = self.clock.val();
            self.setup[i].free.next = self.between.val();
            self.between.next = self.between.val() & self.setup[i].done.val();
            self.panel_clock.next = self.panel_clock.val() | self.setup[i].panel_clock.val();
            self.latch.next = self.latch.val() | self.setup[i].latch.val();
            if self.setup[i].data.val() {
                self.rgb_top.next = 7.into();
                self.rgb_bottom.next = 7.into();
            }
        }

        for i in 0..self.host.len() {
            self.host[i].clock.next = self.clock.val();
            self.host[i].slow_tick.next = self.time_base.slow_tick.val();
            self.host[i].sck.next = self.spi_sck.val();
            self.host[i].mosi.next = self.spi_mosi.val();
            self.host[i].ready.next = self.ready.val();
            self.host[i].write.next = self.write.val();
            self.between.next = self.between.val() & !self.host[i].busy.val();
            self.host[i].start.next = self.between.val() & self.host[i].pending.val();
            self.scanner.start.next = self.between.val() & !self.host[i].pending.val();
            self.frame.access.next = self.host[i].access.val();
            self.frame.write_data.next = self.host[i].pixel.val();
        }

        self.sensor_sck.next = false;
        self.sensor_mosi.next = false;
        self.sensor_cs_n.next = true;
        self.flash_sck.next = false;
        self.flash_mosi.next = false;
        self.flash_cs_n.next = true;
        for i in 0..self.sandbox.len() {
            self.button[i].clock.next = self.clock.val();
            self.button[i].slow_tick.next = self.time_base.slow_tick.val();
            self.button[i].pin_n.next = self.button_pattern_n.val();
            self.catalog[i].clock.next = self.clock.val();
            self.catalog[i].reset.next = self.power_on.reset.val();
            self.catalog[i].tick.next = self.time_base.tick.val();
            self.catalog[i].pressed.next = self.button[i].pressed.val();
            self.catalog[i].start.next = self.sandbox[i].flash_start.val();
            self.catalog[i].address.next = self.catalog[i].first_line.val();
            self.catalog[i].miso.next = self.flash_miso.val();
            self.flash_sck.next = self.catalog[i].sck.val();
            self.flash_mosi.next = self.catalog[i].mosi.val();
            self.flash_cs_n.next = self.catalog[i].cs_n.val();
            self.sensor[i].clock.next = self.clock.val();
            self.sensor[i].tick.next = self.time_base.tick.val();
            self.sensor[i].miso.next = self.sensor_miso.val();
            self.sensor_sck.next = self.sensor[i].sck.val();
            self.sensor_mosi.next = self.sensor[i].mosi.val();
            self.sensor_cs_n.next = self.sensor[i].cs_n.val();

            self.between.next = self.between.val() & !self.sandbox[i].busy.val();
            self.scanner.start.next = self.between.val() & !self.sandbox[i].pending.val();
            self.sandbox[i].clock.next = self.clock.val();
            self.sandbox[i].refreshing.next = self.between.val() & !self.sandbox[i].pending.val();
            self.sandbox[i].start.next = self.between.val() & self.sandbox[i].pending.val();
            self.sandbox[i].settled.next = self.catalog[i].settled.val();
            self.sandbox[i].found.next = self.catalog[i].found.val();
            self.sandbox[i].flash_idle.next = self.catalog[i].idle.val();
            self.sandbox[i].arrived.next = self.catalog[i].arrived.val();
            self.sandbox[i].data.next = self.catalog[i].data.val();
            self.sandbox[i].present.next = self.sensor[i].present.val();
            self.sandbox[i].leftward.next = self.sensor[i].first.val();
            self.sandbox[i].upward.next = self.sensor[i].second.val();
            self.sandbox[i].pixel.next = self.frame.pixel.val();
            self.frame.access.next = self.sandbox[i].access.val();
            self.frame.write_data.next = self.sandbox[i].write_data.val();
        }
        self.scanned.next.x = self.scanner.x.val();
        self.scanned.next.y = bit_cast::<5, 4>(self.scanner.y.val());
        self.scanned.next.write = 0.into();
        if !self.scanner.idle.val() {
            self.frame.access.next = self.scanned.val();
        }
    }
}

impl Core for PanelCore {
    core_pins! {
        inputs: button_pattern_n, sensor_miso, flash_miso, spi_sck, spi_mosi, ready, write;
        outputs: rgb_top, rgb_bottom, row, panel_clock, latch, blank, sensor_sck, sensor_mosi, sensor_cs_n, flash_sck,
            flash_mosi, flash_cs_n;
    }
}
