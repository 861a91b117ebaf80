//! Sets up and reads a LIS3DH accelerometer.

#![allow(missing_docs, reason = "rust-hdl's derives make public methods that have none")]

use crate::blocks::counter::Counter;
use crate::blocks::fast::{FastSlice, bits_of};
use crate::blocks::spi::SpiWires;
use crate::blocks::spi::master::SpiMaster;
use crate::blocks::{assemble, constant};
use crate::board::clock::ClockRate;
use crate::support::error::{Error, Result};
use rust_hdl::prelude::*;

// The datasheet's registers.
const WHO_AM_I: u8 = 0x0F;
const CTRL_REG1: u8 = 0x20;
const CTRL_REG4: u8 = 0x23;
const OUT_X_L: u8 = 0x28;
// Flags in a transaction's first byte.
const READ: u8 = 0x80;
const INCREMENT: u8 = 0x40;
/// What `WHO_AM_I` holds.
const IDENTITY: u8 = 0x33;
/// For `CTRL_REG1`: x, y and z enabled, at 400 Hz.
const ALL_AXES_AT_400_HZ: u8 = 0x77;
/// For `CTRL_REG4`: a sample's two bytes change together, and hold 12 bits.
const WHOLE_12_BIT_SAMPLES: u8 = 0x88;
/// The lowest bit of the range in `CTRL_REG4`.
const RANGE_SHIFT: u8 = 4;

pub const MAX_HZ: u32 = 10_000_000;
/// The clock that suits short jumper wires.
pub const DEFAULT_HZ: u32 = 2_000_000;
/// Ticks from one transaction to the next: 320 µs.
const INTERVAL_TICKS: u64 = 32;
/// The sensor boots in 5 ms, and is given twice that.
const BOOT_INTERVALS: u64 = 32;

/// The full-scale range of a [`Lis3dh`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SensorRange {
    /// ±2 g, at 1 mg a digit.
    TwoG = 0,
    /// ±16 g, at 12 mg a digit.
    SixteenG = 3,
}

/// A reading, in two's complement. At rest, the axis that points up reads 1 g.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Acceleration {
    /// Along the sensor's x axis.
    pub x: Bits<12>,
    /// Along its y axis.
    pub y: Bits<12>,
    /// Along its z axis.
    pub z: Bits<12>,
}

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Transaction {
    Identify,
    SetRate,
    SetRange,
    Measure,
}

/// Gives a LIS3DH's three axes, sampled at 400 Hz and fetched every 640 µs if its clock allows.
///
/// The sensor's identity is read before every fetch, so one that is plugged in late, or again, is set up anew. The
/// first transaction waits 10 ms for the sensor to boot.
///
/// ```text
///           identify   rate      range     identify   measure                 identify ..
/// cs_n    -\_______/-\_______/-\_______/-\_______/-\____________________/-\______
/// mosi      8F         20 77     23 88     8F         E8                      8F
/// miso         33                             33         xl xh yl yh zl zh       33
/// ```
#[derive(LogicBlock)]
pub struct Lis3dh {
    /// The system clock.
    pub clock: Signal<In, Clock>,
    /// From a [`TimeBase`](crate::parts::TimeBase).
    pub tick: Signal<In, Bit>,
    /// A sensor is connected, and `acceleration` is valid.
    pub present: Signal<Out, Bit>,
    /// The latest readings. Each axis changes as its bytes arrive.
    pub acceleration: Signal<Out, Acceleration>,
    /// To the sensor. Give `miso` a pull-up, so that a missing one is noticed.
    pub wires: SpiWires,
    spi: SpiMaster,
    interval: Counter<5>,
    /// Intervals since power-up.
    boot_timer: Counter<5>,
    transaction: DFF<Transaction>,
    /// The transaction has more bytes to give to the SPI master.
    sending: DFF<Bit>,
    /// The byte that is being exchanged.
    byte_index: Counter<3>,
    configured: DFF<Bit>,
    present_reg: DFF<Bit>,
    low_bits: DFF<Bits<4>>,
    acceleration_reg: DFF<Acceleration>,
    start: Signal<Local, Bit>,
    sample: Signal<Local, Bits<12>>,
    read_identity: Constant<Bits<8>>,
    read_samples: Constant<Bits<8>>,
    identity: Constant<Bits<8>>,
    /// Register writes: an address, then its value.
    set_rate: [Constant<Bits<8>>; 2],
    set_range: [Constant<Bits<8>>; 2],
}

impl Lis3dh {
    /// The SPI clock is the fastest that is not over `spi_hz`, which is 10 MHz at most. Long wires want less.
    pub fn new(rate: ClockRate, range: SensorRange, spi_hz: u32) -> Result<Self> {
        Error::unless(spi_hz <= MAX_HZ, || format!("a LIS3DH takes up to {MAX_HZ} Hz, not {spi_hz}"))?;
        Ok(assemble! {
            spi: SpiMaster::new(rate, spi_hz)?,
            interval: Counter::new(INTERVAL_TICKS),
            boot_timer: Counter::new(BOOT_INTERVALS),
            byte_index: Counter::new(8),
            read_identity: constant(READ | WHO_AM_I),
            read_samples: constant(READ | INCREMENT | OUT_X_L),
            identity: constant(IDENTITY),
            set_rate: [CTRL_REG1, ALL_AXES_AT_400_HZ].map(constant),
            set_range: [CTRL_REG4, WHOLE_12_BIT_SAMPLES | (range as u8) << RANGE_SHIFT].map(constant),
            .. clock, tick, present, acceleration, wires, transaction, sending, configured, present_reg, low_bits,
            acceleration_reg, start, sample
        })
    }
}

impl Logic for Lis3dh {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, transaction, sending, configured, present_reg, low_bits, acceleration_reg);
        clock!(self, clock, spi, interval, boot_timer, byte_index);
        SpiWires::link(&mut self.wires, &mut self.spi.wires);
        self.present.next = self.present_reg.q.val();
        self.acceleration.next = self.acceleration_reg.q.val();
        self.interval.step.next = self.tick.val();
        self.interval.clear.next = false;
        self.boot_timer.step.next = self.interval.wraps.val() & !self.boot_timer.at_last.val();
        self.boot_timer.clear.next = false;
        self.byte_index.step.next = self.spi.done.val();
        self.byte_index.clear.next = self.spi.idle.val();

        self.start.next = self.interval.wraps.val() & self.boot_timer.at_last.val() & self.spi.idle.val();
        self.spi.send.valid.next = self.start.val() | self.sending.q.val();
        self.spi.send.data.next.last = self.byte_index.value.val() == 1;
        match self.transaction.q.val() {
            Transaction::Identify => self.spi.send.data.next.value = self.read_identity.val(),
            Transaction::SetRate => {
                self.spi.send.data.next.value = self.set_rate[0].val();
                if self.byte_index.value.val().any() {
                    self.spi.send.data.next.value = self.set_rate[1].val();
                }
            }
            Transaction::SetRange => {
                self.spi.send.data.next.value = self.set_range[0].val();
                if self.byte_index.value.val().any() {
                    self.spi.send.data.next.value = self.set_range[1].val();
                }
            }
            Transaction::Measure => {
                self.spi.send.data.next.value = self.read_samples.val();
                self.spi.send.data.next.last = self.byte_index.value.val() == 6;
            }
        }
        if self.start.val() {
            self.sending.d.next = true;
        } else if self.spi.send.ready.val() {
            self.sending.d.next = !self.spi.send.data.val().last;
        }

        // After the command come x, y and z, each low byte first, and left-justified.
        self.sample.next = bits_of::<12>((self.spi.received.val().index() << 4) | self.low_bits.q.val().index());
        if self.spi.done.val() {
            self.low_bits.d.next = self.spi.received.val().get_bits::<4>(4);
            match self.byte_index.value.val().index() {
                2 => self.acceleration_reg.d.next.x = self.sample.val(),
                4 => self.acceleration_reg.d.next.y = self.sample.val(),
                6 => self.acceleration_reg.d.next.z = self.sample.val(),
                _ => {}
            }
        }
        if self.spi.done.val() & !self.sending.q.val() {
            match self.transaction.q.val() {
                Transaction::Identify => {
                    if self.spi.received.val() != self.identity.val() {
                        self.configured.d.next = false;
                        self.present_reg.d.next = false;
                    } else if self.configured.q.val() {
                        self.transaction.d.next = Transaction::Measure;
                    } else {
                        self.transaction.d.next = Transaction::SetRate;
                    }
                }
                Transaction::SetRate => self.transaction.d.next = Transaction::SetRange,
                Transaction::SetRange => {
                    self.configured.d.next = true;
                    self.transaction.d.next = Transaction::Identify;
                }
                Transaction::Measure => {
                    self.present_reg.d.next = true;
                    self.transaction.d.next = Transaction::Identify;
                }
            }
        }
    }
}
