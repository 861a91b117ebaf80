//! Sets up and reads a LIS3DH accelerometer.

use super::spi_master::SpiMaster;
use crate::axis::Axis;
use crate::blocks::fast::{FastSlice, bits_of};
use crate::blocks::{assemble, constant, counter::Counter};
use crate::board::clock::ClockRate;
use rust_hdl::prelude::*;

/// The value of register 23: whole samples only, 12 bits, and the range.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Range {
    /// 1 mg a digit.
    TwoG = 0x88,
    /// 12 mg a digit.
    SixteenG = 0xB8,
}

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Task {
    Identify,
    SetRate,
    SetRange,
    Measure,
}

/// Gives two of the sensor's axes, sampled at 400 Hz and fetched every 640 µs over SPI at 2 MHz.
///
/// It asks for the sensor's identity before every fetch, so one that is plugged in late, or again,
/// is set up anew. It first waits 10 ms for the sensor to boot.
#[derive(LogicBlock)]
pub struct Lis3dh {
    pub clock: Signal<In, Clock>,
    pub tick: Signal<In, Bit>,
    /// A sensor answers, and the readings are its own.
    pub present: Signal<Out, Bit>,
    /// In two's complement. A flipped axis is inverted, which is its negative less one.
    pub first: Signal<Out, Bits<12>>,
    pub second: Signal<Out, Bits<12>>,
    pub sck: Signal<Out, Bit>,
    pub mosi: Signal<Out, Bit>,
    pub miso: Signal<In, Bit>,
    pub cs_n: Signal<Out, Bit>,
    spi: SpiMaster,
    pace: Counter<5>,
    /// Rounds of `pace` since power-up.
    booting: Counter<5>,
    errand: DFF<Task>,
    configured: DFF<Bit>,
    answered: DFF<Bit>,
    low_bits: DFF<Bits<4>>,
    values: [DFF<Bits<12>>; 2],
    sample: Signal<Local, Bits<12>>,
    range: Constant<Bits<8>>,
    /// Where each axis's high byte comes in a fetch.
    places: [Constant<Bits<14>>; 2],
    flips: [Constant<Bits<12>>; 2],
}

impl Lis3dh {
    pub fn new(rate: ClockRate, range: Range, axes: [Axis; 2]) -> Self {
        assemble! {
            spi: SpiMaster::new(rate.cycles_at_least(250.0), 8),
            pace: Counter::new(32),
            booting: Counter::new(32),
            range: constant(range as u8),
            places: axes.map(|axis| constant(2 + 2 * axis.index)),
            flips: axes.map(|axis| constant(if axis.flipped { 0xFFF } else { 0 })),
            .. clock, tick, present, first, second, sck, mosi, miso, cs_n, errand, configured, answered, low_bits, values, sample
        }
    }
}

impl Logic for Lis3dh {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, errand, configured, answered, low_bits);
        clock!(self, clock, spi, pace, booting);
        self.sck.next = self.spi.sck.val();
        self.mosi.next = self.spi.mosi.val();
        self.cs_n.next = self.spi.cs_n.val();
        self.spi.miso.next = self.miso.val();
        self.present.next = self.answered.q.val();
        self.pace.step.next = self.tick.val();
        self.pace.clear.next = false;
        self.booting.step.next = self.pace.wraps.val() & !self.booting.at_last.val();
        self.booting.clear.next = false;
        self.spi.start.next = self.pace.wraps.val() & self.booting.at_last.val();

        self.spi.last.next = self.spi.index.val() == 1;
        self.spi.data.next = 0.into();
        match self.errand.q.val() {
            Task::Identify => self.spi.data.next = 0x8F.into(),
            Task::SetRate => {
                self.spi.data.next = 0x20.into();
                if self.spi.index.val().any() {
                    self.spi.data.next = 0x77.into();
                }
            }
            Task::SetRange => {
                self.spi.data.next = 0x23.into();
                if self.spi.index.val().any() {
                    self.spi.data.next = self.range.val();
                }
            }
            Task::Measure => {
                self.spi.data.next = 0xE8.into();
                self.spi.last.next = self.spi.index.val() == 6;
            }
        }

        self.sample.next = bits_of::<12>((self.spi.received.val().index() << 4) | self.low_bits.q.val().index());
        self.first.next = self.values[0].q.val();
        self.second.next = self.values[1].q.val();
        for i in 0..2 {
            self.values[i].clock.next = self.clock.val();
            self.values[i].d.next = self.values[i].q.val();
            if self.spi.done.val()
                & (self.errand.q.val() == Task::Measure)
                & (self.spi.index.val() == self.places[i].val())
            {
                self.values[i].d.next = self.sample.val() ^ self.flips[i].val();
            }
        }
        if self.spi.done.val() {
            self.low_bits.d.next = self.spi.received.val().get_bits::<4>(4);
        }
        if self.spi.done.val() & self.spi.last.val() {
            match self.errand.q.val() {
                Task::Identify => {
                    if self.spi.received.val() != 0x33 {
                        self.configured.d.next = false;
                        self.answered.d.next = false;
                    } else if self.configured.q.val() {
                        self.errand.d.next = Task::Measure;
                    } else {
                        self.errand.d.next = Task::SetRate;
                    }
                }
                Task::SetRate => self.errand.d.next = Task::SetRange,
                Task::SetRange => {
                    self.configured.d.next = true;
                    self.errand.d.next = Task::Identify;
                }
                Task::Measure => {
                    self.answered.d.next = true;
                    self.errand.d.next = Task::Identify;
                }
            }
        }
    }
}
