//! One read port of the register file, with its bypasses.

use crate::blocks::ram::WritePort;
use rust_hdl::prelude::*;

/// Gives one operand. Each port has its own copy of the registers.
///
/// The three instructions before this one may have results that the RAM cannot give yet. The newest that is for the
/// operand's register takes the RAM's place:
///
/// ```text
///   x_result ---------+     the instruction in the execute stage
///   write.data -------+     the one in the write-back stage
///   previous_result --+     the one that was written as the RAM was being read
///   RAM --------------+--> o_value --[ flip-flops ]--> x_value
/// ```
#[derive(LogicBlock, Default)]
pub struct OperandPort {
    pub clock: Signal<In, Clock>,
    /// The decode stage passes its instruction on at the end of this cycle.
    pub advance: Signal<In, Bit>,
    /// The execute stage takes a new one.
    pub x_is_done: Signal<In, Bit>,
    /// The register that the instruction in the decode stage reads.
    pub d_register: Signal<In, Bits<9>>,
    /// The same, in the operand stage.
    pub o_register: Signal<In, Bits<9>>,
    /// Whether the instruction in the execute stage writes a register, which, and what, if its result is early.
    pub x_writes: Signal<In, Bit>,
    pub x_register: Signal<In, Bits<9>>,
    pub x_result: Signal<In, Bits<32>>,
    pub write: WritePort<Bits<9>, Bits<32>>,
    /// What `write` held a cycle ago.
    pub previous_result: Signal<In, Bits<32>>,
    /// `o_value` is `x_result`, and so is right only if that is early.
    pub o_depends_on_x: Signal<Out, Bit>,
    pub o_value: Signal<Out, Bits<32>>,
    /// Valid in every cycle that the instruction spends in the execute stage.
    pub x_value: Signal<Out, Bits<32>>,
    ram: RAM<Bits<32>, 9>,
    operand: DFF<Bits<32>>,
    previous_writes: DFF<Bit>,
    previous_register: DFF<Bits<9>>,
}

impl Logic for OperandPort {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, operand, previous_writes, previous_register);
        self.ram.read_clock.next = self.clock.val();
        self.ram.write_clock.next = self.clock.val();
        self.ram.read_address.next = self.o_register.val();
        if self.advance.val() {
            self.ram.read_address.next = self.d_register.val();
        }
        self.ram.write_address.next = self.write.address.val();
        self.ram.write_data.next = self.write.data.val();
        self.ram.write_enable.next = self.write.enable.val();
        self.previous_writes.d.next = self.write.enable.val();
        self.previous_register.d.next = self.write.address.val();

        self.o_depends_on_x.next = self.x_writes.val() & (self.x_register.val() == self.o_register.val());
        self.o_value.next = self.ram.read_data.val();
        if self.previous_writes.q.val() & (self.previous_register.q.val() == self.o_register.val()) {
            self.o_value.next = self.previous_result.val();
        }
        if self.write.enable.val() & (self.write.address.val() == self.o_register.val()) {
            self.o_value.next = self.write.data.val();
        }
        if self.o_depends_on_x.val() {
            self.o_value.next = self.x_result.val();
        }
        if self.x_is_done.val() {
            self.operand.d.next = self.o_value.val();
        }
        self.x_value.next = self.operand.q.val();
    }
}
