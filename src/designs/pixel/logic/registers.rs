//! One read port of the register file, with its bypasses.

use crate::blocks::ram::WritePort;
use rust_hdl::prelude::*;

/// Gives one operand of the instruction that is executing. Each port has its own copy of the registers.
///
/// A result is written as its instruction ends. The next instruction gets it from `latest` in its first
/// cycle, and the one after that as it leaves the operand stage; any later one reads it from the RAM.
#[derive(LogicBlock, Default)]
pub struct OperandPort {
    pub clock: Signal<In, Clock>,
    /// The pipeline moves on at the end of this cycle.
    pub advance: Signal<In, Bit>,
    /// The register that the instruction in the decode stage names.
    pub decoding: Signal<In, Bits<9>>,
    /// The same, in the operand stage.
    pub reading: Signal<In, Bits<9>>,
    pub write: WritePort<Bits<9>, Bits<32>>,
    /// What `write` held a cycle ago.
    pub latest: Signal<In, Bits<32>>,
    /// Valid in every cycle of the instruction.
    pub value: Signal<Out, Bits<32>>,
    ram: RAM<Bits<32>, 9>,
    operand: DFF<Bits<32>>,
    /// The instruction before this one made the operand.
    forwarded: DFF<Bit>,
    /// The RAM was written as it was being read.
    collided: DFF<Bit>,
    address: Signal<Local, Bits<9>>,
}

impl Logic for OperandPort {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, operand, forwarded, collided);
        self.address.next = self.reading.val();
        if self.advance.val() {
            self.address.next = self.decoding.val();
        }
        self.ram.read_clock.next = self.clock.val();
        self.ram.write_clock.next = self.clock.val();
        self.ram.read_address.next = self.address.val();
        self.ram.write_address.next = self.write.address.val();
        self.ram.write_data.next = self.write.data.val();
        self.ram.write_enable.next = self.write.enable.val();
        self.collided.d.next = self.write.enable.val() & (self.write.address.val() == self.decoding.val());
        self.forwarded.d.next = self.write.enable.val() & (self.write.address.val() == self.reading.val());

        self.value.next = self.operand.q.val();
        if self.forwarded.q.val() {
            self.value.next = self.latest.val();
        }
        if self.advance.val() | self.forwarded.q.val() {
            self.operand.d.next = self.latest.val();
            if self.advance.val() & !self.collided.q.val() {
                self.operand.d.next = self.ram.read_data.val();
            }
        }
    }
}
