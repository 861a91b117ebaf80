//! The SPI master.

use crate::blocks::fast::bits_of;
use crate::blocks::{assemble, counter::Counter};
use rust_hdl::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Phase {
    Idle,
    Load,
    Low,
    High,
    Hold,
    Rest,
}

/// Runs transactions in mode 0, most significant bit first. A byte takes 16 half periods and one
/// cycle; the select then stays high for a half period and two cycles, or more.
///
/// `miso` is read at the end of each high half, which gives the device a whole period to answer.
#[derive(LogicBlock)]
pub struct SpiMaster {
    pub clock: Signal<In, Clock>,
    /// Begins a transaction, while `idle`.
    pub start: Signal<In, Bit>,
    pub idle: Signal<Out, Bit>,
    /// The number of the byte that is being exchanged, from 0.
    pub index: Signal<Out, Bits<14>>,
    /// Byte `index`, to send.
    pub data: Signal<In, Bits<8>>,
    /// Byte `index` is the last.
    pub last: Signal<In, Bit>,
    /// A pulse as byte `index` ends.
    pub done: Signal<Out, Bit>,
    /// What came in, with `done`.
    pub received: Signal<Out, Bits<8>>,
    pub sck: Signal<Out, Bit>,
    pub mosi: Signal<Out, Bit>,
    pub miso: Signal<In, Bit>,
    pub cs_n: Signal<Out, Bit>,
    phase: DFF<Phase>,
    shift: DFF<Bits<8>>,
    clock_line: DFF<Bit>,
    selected: DFF<Bit>,
    half_period: Counter<8>,
    bit_count: Counter<3>,
    byte_count: Counter<14>,
}

impl SpiMaster {
    /// For transactions of up to `longest` bytes.
    pub fn new(half_period: u64, longest: u64) -> Self {
        assemble! {
            half_period: Counter::new(half_period),
            bit_count: Counter::new(8),
            byte_count: Counter::new(longest.next_power_of_two()),
            .. clock, start, idle, index, data, last, done, received, sck, mosi, miso, cs_n, phase, shift, clock_line, selected
        }
    }
}

impl Logic for SpiMaster {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, phase, shift, clock_line, selected);
        clock!(self, clock, half_period, bit_count, byte_count);
        self.sck.next = self.clock_line.q.val();
        self.mosi.next = self.shift.q.val().get_bit(7);
        self.cs_n.next = !self.selected.q.val();
        self.idle.next = self.phase.q.val() == Phase::Idle;
        self.index.next = self.byte_count.value.val();
        self.received.next = bits_of::<8>(self.shift.q.val().index() << 1).replace_bit(0, self.miso.val());
        self.half_period.step.next = true;
        self.half_period.clear.next = self.idle.val() | (self.phase.q.val() == Phase::Load);
        self.bit_count.step.next = (self.phase.q.val() == Phase::High) & self.half_period.wraps.val();
        self.bit_count.clear.next = false;
        self.done.next = self.bit_count.wraps.val();
        self.byte_count.step.next = self.done.val();
        self.byte_count.clear.next = self.idle.val();
        if self.idle.val() {
            if self.start.val() {
                self.phase.d.next = Phase::Load;
            }
        } else if self.phase.q.val() == Phase::Load {
            self.selected.d.next = true;
            self.shift.d.next = self.data.val();
            self.phase.d.next = Phase::Low;
        } else if self.half_period.wraps.val() {
            match self.phase.q.val() {
                Phase::Low => {
                    self.clock_line.d.next = true;
                    self.phase.d.next = Phase::High;
                }
                Phase::High => {
                    self.clock_line.d.next = false;
                    self.shift.d.next = self.received.val();
                    self.phase.d.next = Phase::Low;
                    if self.done.val() & self.last.val() {
                        self.phase.d.next = Phase::Hold;
                    } else if self.done.val() {
                        self.phase.d.next = Phase::Load;
                    }
                }
                Phase::Hold => {
                    self.selected.d.next = false;
                    self.phase.d.next = Phase::Rest;
                }
                _ => self.phase.d.next = Phase::Idle,
            }
        }
    }
}
