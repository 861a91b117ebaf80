//! `cube`: up to 16 strings, driven by a host over SPI or Adalight.

use super::core::{Core, core_pins};
use super::ports::Port;
use crate::blocks::cube::{adalight::Adalight, exchange::Exchange, memory::Memory, reader::Reader};
use crate::blocks::cube::{spi_slave::SpiSlave, waveform::Waveform, writer::Writer};
use crate::blocks::led::{LANES, one_wire::OneWire};
use crate::blocks::{assemble, reset::Reset, time_base::TimeBase};
use crate::board::clock::ClockRate;
use crate::chip::{Chip, DEFAULT_PROFILE, Wire};
use crate::color::{Order, Rgb};
use crate::cube::Host;
use crate::layout::Grid;
use rust_hdl::prelude::*;

#[derive(Clone, Debug)]
pub struct Cube {
    pub strings: usize,
    pub leds: usize,
    /// Gives the timing of power-up.
    pub chip: Chip,
    /// For Adalight. Over SPI the host orders the bytes itself.
    pub order: Order,
    pub latch_us: u64,
    pub baud: u32,
    pub in_spram: bool,
    // The rest is the host's side: what `stream`, `sim` and `preview` play.
    pub grid: Grid,
    /// How long each frame stays, and its LEDs in wire order.
    pub animation: Vec<(u64, Vec<Rgb>)>,
}

impl Cube {
    pub fn ports(&self) -> Vec<Port> {
        let optional = [
            Port { frequency: Some(20), ..Port::input("spi_sck") },
            Port::input("spi_mosi"),
            Port::output("spi_miso"),
            Port::pulled_up("spi_cs_n"),
            Port::input("spi_dc"),
            Port::pulled_up("reset_n"),
            Port::pulled_up("uart_rx"),
            Port::output("flash_cs_n"),
        ];
        [&[Port::output("led").wide(self.strings)], &optional.map(Port::optional)[..]].concat()
    }

    /// A host that is set up as the design is at power-up.
    pub fn host(&self) -> Host {
        let profile = if let Wire::OneWire(profile, _) = self.chip.wire { profile } else { DEFAULT_PROFILE };
        Host::new(self.strings, self.leds)
            .and_then(|host| host.with_profile(profile))
            .expect("the settings have been checked")
    }
}

#[derive(LogicBlock)]
pub struct CubeCore {
    pub clock: Signal<In, Clock>,
    pub clock_ready: Signal<In, Bit>,
    pub reset_n: Signal<In, Bit>,
    pub spi_sck: Signal<In, Clock>,
    pub spi_mosi: Signal<In, Bit>,
    pub spi_miso: Signal<Out, Bit>,
    pub spi_cs_n: Signal<In, Bit>,
    pub spi_dc: Signal<In, Bit>,
    pub uart_rx: Signal<In, Bit>,
    pub led: Signal<Out, Bits<LANES>>,
    /// Keeps the UPduino's flash off the wires that it shares with the USB serial port.
    pub flash_cs_n: Signal<Out, Bit>,
    time_base: TimeBase,
    power_on: Reset,
    spi: SpiSlave,
    adalight: Adalight,
    writer: Writer,
    exchange: Exchange,
    memory: Memory,
    waveform: Waveform,
    reader: Reader,
    serializer: OneWire,
    /// A host may speak as soon as it lets go of `reset_n`, so that does not wait as power-up does.
    held: BitSynchronizer,
    resetting: DFF<Bit>,
    takes_frame: Signal<Local, Bit>,
}

impl CubeCore {
    pub fn new(design: &Cube, rate: ClockRate) -> Self {
        assemble! {
            time_base: TimeBase::new(rate),
            adalight: Adalight::new(rate, design.baud, design.strings * design.leds),
            writer: Writer::new(design.host().config_bytes(), design.order),
            memory: Memory::new(design.strings, design.in_spram),
            waveform: Waveform::new(rate),
            reader: Reader::new(design.strings, design.leds),
            serializer: OneWire::new(127, rate.cycles_at_least(design.latch_us as f64 * 1e3)),
            .. clock, clock_ready, reset_n, spi_sck, spi_mosi, spi_miso, spi_cs_n, spi_dc, uart_rx, led, flash_cs_n,
            power_on, spi, exchange, held, resetting, takes_frame
        }
    }
}

impl Logic for CubeCore {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, resetting);
        clock!(
            self, clock, time_base, power_on, held, spi, adalight, writer, exchange, memory, waveform, reader,
            serializer
        );
        self.time_base.hurry.next = false;
        self.power_on.tick.next = self.time_base.tick.val();
        self.power_on.request.next = !self.clock_ready.val();
        self.held.sig_in.next = !self.reset_n.val();
        self.resetting.d.next = self.power_on.reset.val() | self.held.sig_out.val();
        self.flash_cs_n.next = true;

        self.spi.sck.next = self.spi_sck.val();
        self.spi.mosi.next = self.spi_mosi.val();
        self.spi.cs_n.next = self.spi_cs_n.val();
        self.spi.dc.next = self.spi_dc.val();
        self.spi.config_bytes.next = self.writer.config_bytes.val();
        self.spi_miso.next = self.spi.miso.val();
        self.adalight.slow_tick.next = self.time_base.slow_tick.val();
        self.adalight.pin.next = self.uart_rx.val();

        self.writer.reset.next = self.resetting.q.val();
        self.writer.spi_arrived.next = self.spi.arrived.val();
        self.writer.spi_data.next = self.spi.data.val();
        self.writer.spi_is_command.next = self.spi.is_command.val();
        self.writer.serial_begins.next = self.adalight.begins.val();
        self.writer.serial_arrived.next = self.adalight.arrived.val();
        self.writer.serial_data.next = self.adalight.data.val();
        self.writer.serial_certain.next = self.adalight.certain.val();
        self.writer.serial_lost.next = self.adalight.lost.val();
        self.writer.color_bank.next = self.exchange.write_color_bank.val();
        self.writer.link_bank.next = self.exchange.write_link_bank.val();
        self.memory.write.next = self.writer.write.val();
        self.memory.write_cell.next = self.writer.place.val();
        self.memory.write_data.next = self.writer.data.val();

        self.exchange.reset.next = self.resetting.q.val();
        self.exchange.config_bytes.next = self.writer.config_bytes.val();
        self.exchange.frame_ends.next = self.writer.frame_ends.val();
        self.exchange.links_begin.next = self.writer.links_begin.val();
        self.exchange.links_end.next = self.writer.links_end.val();
        self.exchange.links_void.next = self.writer.links_void.val();
        // A frame is chosen only when the latch is over, so that it is the newest.
        self.exchange.ready.next = self.reader.idle.val() & self.serializer.idle.val();
        self.takes_frame.next = self.exchange.valid.val() & self.exchange.ready.val();
        self.waveform.start.next = self.takes_frame.val();
        self.waveform.settings.next = self.exchange.settings.val();

        self.reader.reset.next = self.resetting.q.val();
        self.reader.start.next = self.takes_frame.val();
        self.reader.preparing.next = self.waveform.busy.val();
        self.reader.inverted.next = self.waveform.inverted.val();
        self.reader.color_bank.next = self.exchange.color_bank.val();
        self.reader.links.next = self.exchange.links.val();
        self.reader.settings.next = self.exchange.settings.val();
        self.reader.read_taken.next = self.memory.read_taken.val();
        self.reader.answered.next = self.memory.answered.val();
        self.reader.read_data.next = self.memory.read_data.val();
        self.reader.ready.next = self.serializer.ready.val();
        self.memory.read.next = self.reader.read.val();
        self.memory.read_cell.next = self.reader.place.val();

        self.serializer.reset.next = self.resetting.q.val();
        self.serializer.zero_ends.next = self.waveform.zero_ends.val();
        self.serializer.one_ends.next = self.waveform.one_ends.val();
        self.serializer.bit_ends.next = self.waveform.bit_ends.val();
        self.serializer.latch_step.next = true;
        self.serializer.lanes.next = self.reader.lanes.val();
        self.serializer.slice.next = self.reader.slice.val();
        self.serializer.last.next = self.reader.last.val();
        self.serializer.valid.next = self.reader.valid.val();
        self.led.next = self.serializer.data.val();
    }
}

impl Core for CubeCore {
    core_pins! {
        inputs: reset_n, spi_sck, spi_mosi, spi_cs_n, spi_dc, uart_rx;
        outputs: led, spi_miso, flash_cs_n;
    }
}
