//! The SPI master.

#![allow(missing_docs, reason = "rust-hdl's derives make public methods that have none")]

use super::SpiWires;
use crate::blocks::assemble;
use crate::blocks::counter::Counter;
use crate::blocks::fast::bits_of;
use crate::blocks::stream::Sink;
use crate::board::clock::ClockRate;
use crate::support::error::{Error, Result};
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

/// The longest half of a clock period, in cycles.
const LONGEST_HALF_PERIOD: u64 = 1 << 16;

/// A byte of a transaction.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct SpiByte {
    /// What to send.
    pub value: Bits<8>,
    /// The select rises after this byte.
    pub last: Bit,
}

/// Runs transactions in mode 0, most significant bit first.
///
/// A byte takes 16 half periods and one cycle, and the clock waits, low, if the next is late. After the
/// last, the select stays high for a half period and two cycles, or more. `miso` is read at the end of
/// each high half, which gives the chip a whole period to answer.
///
/// ```text
/// send.valid   _/---\__________________________
/// send.ready   ___/-\__________________________
/// cs_n         -----\____________________/-----
/// sck          _______/-\_/-\_ .. _/-\_________
/// mosi         -----< 7 >< 6 > .. < 0 >--------
/// done         _____________________/\_________
/// ```
#[derive(LogicBlock)]
pub struct SpiMaster {
    /// The system clock.
    pub clock: Signal<In, Clock>,
    /// The bytes to exchange. The first begins a transaction.
    pub send: Sink<SpiByte>,
    /// No transaction is under way.
    pub idle: Signal<Out, Bit>,
    /// A pulse as each byte ends.
    pub done: Signal<Out, Bit>,
    /// What came in, with `done`.
    pub received: Signal<Out, Bits<8>>,
    /// To the chip.
    pub wires: SpiWires,
    in_last_byte: DFF<Bit>,
    phase: DFF<Phase>,
    shift: DFF<Bits<8>>,
    clock_line: DFF<Bit>,
    selected: DFF<Bit>,
    half_period: Counter<16>,
    bit_count: Counter<3>,
}

impl SpiMaster {
    /// The clock is the fastest that is not over `most_hz`, and half the system's at most.
    pub fn new(rate: ClockRate, most_hz: u32) -> Result<Self> {
        let half_period = rate.cycles_at_least(0.5e9 / f64::from(most_hz));
        Error::unless(half_period <= LONGEST_HALF_PERIOD, || format!("an SPI clock of {most_hz} Hz is too slow"))?;
        Ok(assemble! {
            half_period: Counter::new(half_period),
            bit_count: Counter::new(8),
            .. clock, send, idle, done, received, wires, in_last_byte, phase, shift, clock_line, selected
        })
    }
}

impl Logic for SpiMaster {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, in_last_byte, phase, shift, clock_line, selected);
        clock!(self, clock, half_period, bit_count);
        self.wires.sck.next = self.clock_line.q.val();
        self.wires.mosi.next = self.shift.q.val().get_bit(7);
        self.wires.cs_n.next = !self.selected.q.val();
        self.idle.next = self.phase.q.val() == Phase::Idle;
        self.send.ready.next = self.phase.q.val() == Phase::Load;
        self.received.next = bits_of::<8>(self.shift.q.val().index() << 1).replace_bit(0, self.wires.miso.val());
        self.half_period.step.next = true;
        self.half_period.clear.next = self.idle.val() | (self.phase.q.val() == Phase::Load);
        self.bit_count.step.next = (self.phase.q.val() == Phase::High) & self.half_period.wraps.val();
        self.bit_count.clear.next = false;
        self.done.next = self.bit_count.wraps.val();

        if self.idle.val() {
            if self.send.valid.val() {
                self.phase.d.next = Phase::Load;
            }
        } else if self.phase.q.val() == Phase::Load {
            if self.send.valid.val() {
                self.selected.d.next = true;
                self.shift.d.next = self.send.data.val().value;
                self.in_last_byte.d.next = self.send.data.val().last;
                self.phase.d.next = Phase::Low;
            }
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
                    if self.done.val() & self.in_last_byte.q.val() {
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
