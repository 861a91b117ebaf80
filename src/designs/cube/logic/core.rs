//! The outermost block of `cube`.

use super::bit_timer::BitTimer;
use super::memory::Memory;
use super::reader::Reader;
use super::spi_slave::SpiSlave;
use super::triple_buffer::TripleBuffer;
use super::writer::Writer;
use super::{BankUser, ByteAddress, HostByte, HostWires};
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
const MAX_BIT_ENDS: u64 = 127;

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
    triple_buffer: TripleBuffer,
    memory: Memory,
    bit_timer: BitTimer,
    reader: Reader,
    serializer: OneWire,
    /// `reset_n` bypasses the power-on delay, as a host may send as soon as it releases the pin.
    reset_pin: GlitchFilter,
    resetting: DFF<Bit>,
    take_frame: Signal<Local, Bit>,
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
            serializer: OneWire::new(MAX_BIT_ENDS, rate.cycles_at_least(design.latch_us as f64 * 1e3)),
            .. clock, clock_ready, reset_n, spi, uart_rx, led, flash_cs_n,
            power_on, spi_slave, triple_buffer, reset_pin, resetting, take_frame
        }
    }
}

impl Logic for CubeCore {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, resetting);
        clock!(
            self,
            clock,
            time_base,
            power_on,
            reset_pin,
            spi_slave,
            adalight,
            writer,
            triple_buffer,
            memory,
            bit_timer,
            reader,
            serializer
        );
        self.time_base.hurry.next = false;
        self.power_on.tick.next = self.time_base.tick.val();
        self.power_on.request.next = !self.clock_ready.val();
        self.reset_pin.raw.next = !self.reset_n.val();
        self.resetting.d.next = self.power_on.reset.val() | self.reset_pin.filtered.val();
        self.flash_cs_n.next = true;

        HostWires::link(&mut self.spi, &mut self.spi_slave.wires);
        self.spi_slave.config_bytes.next = self.writer.config_bytes.val();
        self.adalight.slow_tick.next = self.time_base.slow_tick.val();
        self.adalight.pin.next = self.uart_rx.val();

        self.writer.reset.next = self.resetting.q.val();
        Source::<HostByte>::join(&mut self.spi_slave.bytes, &mut self.writer.spi);
        AdalightSource::join(&mut self.adalight.frames, &mut self.writer.serial);
        BankUser::join(&mut self.writer.banks, &mut self.triple_buffer.banks);
        RamWriter::<ByteAddress, Bits<8>>::join(&mut self.writer.memory, &mut self.memory.write);

        self.triple_buffer.reset.next = self.resetting.q.val();
        self.triple_buffer.config_bytes.next = self.writer.config_bytes.val();
        // A frame is chosen only when the latch is over, so that it is the newest.
        self.triple_buffer.take.next = self.reader.idle.val() & self.serializer.idle.val();
        self.take_frame.next = self.triple_buffer.has_frame.val() & self.triple_buffer.take.val();
        self.bit_timer.start.next = self.take_frame.val();
        self.bit_timer.frame_config.next = self.triple_buffer.frame_config.val();

        self.reader.reset.next = self.resetting.q.val();
        self.reader.start.next = self.take_frame.val();
        self.reader.timer_busy.next = self.bit_timer.busy.val();
        self.reader.inverted.next = self.bit_timer.inverted.val();
        self.reader.color_bank.next = self.triple_buffer.color_bank.val();
        self.reader.links.next = self.triple_buffer.links.val();
        self.reader.frame_config.next = self.triple_buffer.frame_config.val();
        self.memory.dark_from.next = self.triple_buffer.dark_from.val();
        Source::<ByteAddress>::join(&mut self.reader.reads, &mut self.memory.reads);
        Source::<Bits<8>>::join(&mut self.memory.responses, &mut self.reader.responses);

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
