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
enum State {
    Idle,
    /// Waits for the next byte.
    Load,
    ClockLow,
    ClockHigh,
    /// The select stays low for half a period after the last clock edge.
    SelectHold,
    /// The select then stays high for half a period.
    Deselected,
}

/// The longest half of a clock period, in cycles.
const MAX_HALF_PERIOD: u64 = 1 << 16;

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
    /// The byte from `miso`, valid with `done`.
    pub received: Signal<Out, Bits<8>>,
    /// To the chip.
    pub wires: SpiWires,
    in_last_byte: DFF<Bit>,
    state: DFF<State>,
    shift: DFF<Bits<8>>,
    sck_reg: DFF<Bit>,
    selected: DFF<Bit>,
    half_period: Counter<16>,
    bit_count: Counter<3>,
}

impl SpiMaster {
    /// The clock is the fastest that is not over `max_hz`, and half the system's at most.
    pub fn new(rate: ClockRate, max_hz: u32) -> Result<Self> {
        let half_period = rate.cycles_at_least(0.5e9 / f64::from(max_hz));
        Error::unless(half_period <= MAX_HALF_PERIOD, || format!("an SPI clock of {max_hz} Hz is too slow"))?;
        Ok(assemble! {
            half_period: Counter::new(half_period),
            bit_count: Counter::new(8),
            .. clock, send, idle, done, received, wires, in_last_byte, state, shift, sck_reg, selected
        })
    }
}

impl Logic for SpiMaster {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, in_last_byte, state, shift, sck_reg, selected);
        clock!(self, clock, half_period, bit_count);
        self.wires.sck.next = self.sck_reg.q.val();
        self.wires.mosi.next = self.shift.q.val().get_bit(7);
        self.wires.cs_n.next = !self.selected.q.val();
        self.idle.next = self.state.q.val() == State::Idle;
        self.send.ready.next = self.state.q.val() == State::Load;
        self.received.next = bits_of::<8>(self.shift.q.val().index() << 1).replace_bit(0, self.wires.miso.val());
        self.half_period.step.next = true;
        self.half_period.clear.next = self.idle.val() | (self.state.q.val() == State::Load);
        self.bit_count.step.next = (self.state.q.val() == State::ClockHigh) & self.half_period.wraps.val();
        self.bit_count.clear.next = false;
        self.done.next = self.bit_count.wraps.val();

        if self.idle.val() {
            if self.send.valid.val() {
                self.state.d.next = State::Load;
            }
        } else if self.state.q.val() == State::Load {
            if self.send.valid.val() {
                self.selected.d.next = true;
                self.shift.d.next = self.send.data.val().value;
                self.in_last_byte.d.next = self.send.data.val().last;
                self.state.d.next = State::ClockLow;
            }
        } else if self.half_period.wraps.val() {
            match self.state.q.val() {
                State::ClockLow => {
                    self.sck_reg.d.next = true;
                    self.state.d.next = State::ClockHigh;
                }
                State::ClockHigh => {
                    self.sck_reg.d.next = false;
                    self.shift.d.next = self.received.val();
                    self.state.d.next = State::ClockLow;
                    if self.done.val() & self.in_last_byte.q.val() {
                        self.state.d.next = State::SelectHold;
                    } else if self.done.val() {
                        self.state.d.next = State::Load;
                    }
                }
                State::SelectHold => {
                    self.selected.d.next = false;
                    self.state.d.next = State::Deselected;
                }
                _ => self.state.d.next = State::Idle,
            }
        }
    }
}
