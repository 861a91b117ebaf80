//! Tells whether the flash can be read.

use crate::blocks::counter::Counter;
use crate::blocks::flash::reader::FlashReader;
use crate::blocks::reset::Reset;
use crate::blocks::spi::SpiWires;
use crate::blocks::time_base::TimeBase;
use crate::blocks::{assemble, constant};
use crate::board::clock::ClockRate;
use crate::toolchain::bitstream::PREAMBLE;
use rust_hdl::prelude::*;

const PREAMBLE_BYTES: usize = PREAMBLE.len();
/// How much of the flash is searched. icepack puts only a short comment before the preamble.
const READ_BYTES: usize = 64;
/// From one try to the next, in slow ticks: 164 ms.
const PERIOD_TICKS: u64 = 32;

/// Wakes the flash, and looks for the preamble of the bitstream that the FPGA was configured from. It does so again
/// every 164 ms, for ever, so it follows a fault that comes or goes.
#[derive(LogicBlock)]
pub struct FlashProbe {
    pub clock: Signal<In, Clock>,
    /// The PLL is locked, or there is none.
    pub clock_ready: Signal<In, Bit>,
    /// Low while the flash can be read. Otherwise it toggles at each try.
    pub blink: Signal<Out, Bit>,
    pub wires: SpiWires,
    time_base: TimeBase,
    power_on: Reset,
    reader: FlashReader,
    period: Counter<5>,
    /// How many bytes of the preamble have just come.
    matched: Counter<2>,
    /// This period's read has begun.
    requested: DFF<Bit>,
    /// This period's read has found the preamble.
    passed: DFF<Bit>,
    blinking: DFF<Bit>,
    is_expected: Signal<Local, Bit>,
    preamble: [Constant<Bits<8>>; PREAMBLE_BYTES],
    last_byte: Constant<Bits<24>>,
}

impl FlashProbe {
    pub fn new(rate: ClockRate) -> Self {
        assemble! {
            time_base: TimeBase::new(rate),
            reader: FlashReader::for_reads_of(READ_BYTES, rate).waking_on_reset(),
            period: Counter::new(PERIOD_TICKS),
            matched: Counter::new(PREAMBLE_BYTES as u64),
            preamble: PREAMBLE.map(constant),
            last_byte: constant(READ_BYTES - 1),
            .. clock, clock_ready, blink, wires, power_on, requested, passed, blinking, is_expected
        }
    }
}

impl Logic for FlashProbe {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, requested, passed, blinking);
        clock!(self, clock, time_base, power_on, reader, period, matched);
        self.blink.next = self.blinking.q.val();
        self.time_base.hurry.next = false;
        self.power_on.tick.next = self.time_base.tick.val();
        self.power_on.request.next = !self.clock_ready.val();
        self.period.step.next = self.time_base.slow_tick.val();
        self.period.clear.next = self.power_on.reset.val();

        SpiWires::link(&mut self.wires, &mut self.reader.wires);
        self.reader.tick.next = self.time_base.tick.val();
        self.reader.reset.next = self.power_on.reset.val() | self.period.wraps.val();
        self.reader.reads.valid.next = !self.requested.q.val();
        self.reader.reads.data.next.address = 0.into();
        self.reader.reads.data.next.last_byte = self.last_byte.val();
        self.reader.bytes.ready.next = true;
        if self.reader.reads.ready.val() {
            self.requested.d.next = true;
        }

        self.is_expected.next = false;
        for i in 0..PREAMBLE_BYTES {
            if self.matched.value.val().index() == i {
                self.is_expected.next = self.reader.bytes.data.val() == self.preamble[i].val();
            }
        }
        self.matched.step.next = self.reader.bytes.valid.val() & self.is_expected.val();
        self.matched.clear.next = !self.requested.q.val() | (self.reader.bytes.valid.val() & !self.is_expected.val());
        if self.matched.wraps.val() {
            self.passed.d.next = true;
            self.blinking.d.next = false;
        }
        if self.period.wraps.val() {
            self.blinking.d.next = !self.passed.q.val() & !self.blinking.q.val();
            self.passed.d.next = false;
            self.requested.d.next = false;
        }
    }
}
