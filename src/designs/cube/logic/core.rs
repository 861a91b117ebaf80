//! The outermost block of `cube`.

use super::bit_timer::BitTimer;
use super::exchange::Exchange;
use super::memory::Memory;
use super::reader::Reader;
use super::spi_slave::SpiSlave;
use super::writer::Writer;
use super::{BankUser, Cell, HostByte, HostWires};
use crate::blocks::assemble;
use crate::blocks::glitch_filter::GlitchFilter;
use crate::blocks::led::one_wire::OneWire;
use crate::blocks::led::{LANES, Slice};
use crate::blocks::ram::RamWriter;
use crate::blocks::reset::Reset;
use crate::blocks::stream::Source;
use crate::blocks::time_base::TimeBase;
use crate::blocks::uart::adalight::{Adalight, AdalightSource};
use crate::board::clock::ClockRate;
use crate::designs::cube::settings::Cube;
use crate::sim::core::{Core, core_pins};
use rust_hdl::prelude::*;

/// The last cycle of the longest bit that a host can ask for.
const LONGEST_BIT: u64 = 127;

#[derive(LogicBlock)]
pub struct CubeCore {
    pub clock: Signal<In, Clock>,
    /// The PLL is locked.
    pub clock_ready: Signal<In, Bit>,
    pub reset_n: Signal<In, Bit>,
    pub spi: HostWires,
    pub uart_rx: Signal<In, Bit>,
    pub led: Signal<Out, Bits<LANES>>,
    /// Keeps the UPduino's flash off the wires that it shares with the USB serial port.
    pub flash_cs_n: Signal<Out, Bit>,
    time_base: TimeBase,
    power_on: Reset,
    spi_slave: SpiSlave,
    adalight: Adalight,
    writer: Writer,
    exchange: Exchange,
    memory: Memory,
    bit_timer: BitTimer,
    reader: Reader,
    serializer: OneWire,
    /// A host may speak as soon as it lets go of `reset_n`, so that does not wait as power-up does.
    held: GlitchFilter,
    resetting: DFF<Bit>,
    takes_frame: Signal<Local, Bit>,
}

impl CubeCore {
    pub fn new(design: &Cube, rate: ClockRate) -> Self {
        assemble! {
            time_base: TimeBase::new(rate),
            adalight: Adalight::new(rate, design.baud, design.idle_seconds),
            writer: Writer::new(design.host().config_bytes(), design.order),
            memory: Memory::new(design.strings, design.in_spram),
            bit_timer: BitTimer::new(rate),
            reader: Reader::new(design.strings, design.leds),
            serializer: OneWire::new(LONGEST_BIT, rate.cycles_at_least(design.latch_us as f64 * 1e3)),
            .. clock, clock_ready, reset_n, spi, uart_rx, led, flash_cs_n,
            power_on, spi_slave, exchange, held, resetting, takes_frame
        }
    }
}

impl Logic for CubeCore {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, resetting);
        clock!(
            self, clock, time_base, power_on, held, spi_slave, adalight, writer, exchange, memory, bit_timer, reader,
            serializer
        );
        self.time_base.hurry.next = false;
        self.power_on.tick.next = self.time_base.tick.val();
        self.power_on.request.next = !self.clock_ready.val();
        self.held.raw.next = !self.reset_n.val();
        self.resetting.d.next = self.power_on.reset.val() | self.held.filtered.val();
        self.flash_cs_n.next = true;

        HostWires::link(&mut self.spi, &mut self.spi_slave.wires);
        self.spi_slave.config_bytes.next = self.writer.config_bytes.val();
        self.adalight.slow_tick.next = self.time_base.slow_tick.val();
        self.adalight.pin.next = self.uart_rx.val();

        self.writer.reset.next = self.resetting.q.val();
        Source::<HostByte>::join(&mut self.spi_slave.bytes, &mut self.writer.spi);
        AdalightSource::join(&mut self.adalight.frames, &mut self.writer.serial);
        BankUser::join(&mut self.writer.banks, &mut self.exchange.banks);
        RamWriter::<Cell, Bits<8>>::join(&mut self.writer.memory, &mut self.memory.write);

        self.exchange.reset.next = self.resetting.q.val();
        self.exchange.config_bytes.next = self.writer.config_bytes.val();
        // A frame is chosen only when the latch is over, so that it is the newest.
        self.exchange.take.next = self.reader.idle.val() & self.serializer.idle.val();
        self.takes_frame.next = self.exchange.has_frame.val() & self.exchange.take.val();
        self.bit_timer.start.next = self.takes_frame.val();
        self.bit_timer.settings.next = self.exchange.settings.val();

        self.reader.reset.next = self.resetting.q.val();
        self.reader.start.next = self.takes_frame.val();
        self.reader.preparing.next = self.bit_timer.busy.val();
        self.reader.inverted.next = self.bit_timer.inverted.val();
        self.reader.color_bank.next = self.exchange.color_bank.val();
        self.reader.links.next = self.exchange.links.val();
        self.reader.settings.next = self.exchange.settings.val();
        self.memory.dark_from.next = self.exchange.dark_from.val();
        Source::<Cell>::join(&mut self.reader.reads, &mut self.memory.reads);
        Source::<Bits<8>>::join(&mut self.memory.answers, &mut self.reader.answers);

        Source::<Slice>::join(&mut self.reader.slices, &mut self.serializer.slices);
        self.serializer.reset.next = self.resetting.q.val();
        self.serializer.shape.next = self.bit_timer.shape.val();
        self.serializer.latch_step.next = true;
        self.serializer.lanes.next = self.reader.lanes.val();
        self.led.next = self.serializer.data.val();
    }
}

impl Core for CubeCore {
    core_pins! {
        inputs: reset_n, spi.sck, spi.mosi, spi.cs_n, spi.dc, uart_rx;
        outputs: led, spi.miso, flash_cs_n;
    }
}
