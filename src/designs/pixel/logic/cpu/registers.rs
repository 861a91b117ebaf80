//! One read port of the register file, with its bypasses.

use crate::blocks::ram::WritePort;
use rust_hdl::prelude::*;

/// Where the newest value of the operand's register is. A result passes through these from the last to the first.
#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Bypass {
    None,
    /// The register was written as the RAM was being read.
    Previous,
    WriteBack,
    Execute,
}

/// Gives one operand. Each port has its own copy of the registers.
///
/// The three instructions before this one may have results that the RAM cannot give yet. The newest one for the
/// operand's register is forwarded in the RAM's place. The decode stage selects that bypass.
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
    /// The execute stage accepts a new instruction at the end of this cycle.
    pub x_is_done: Signal<In, Bit>,
    /// The register that the instruction in the decode stage reads.
    pub d_register: Signal<In, Bits<9>>,
    /// The register that the instruction in the operand stage reads.
    pub o_register: Signal<In, Bits<9>>,
    /// Whether the instruction in the operand stage writes a register, and which.
    pub o_writes: Signal<In, Bit>,
    pub o_destination: Signal<In, Bits<9>>,
    /// Whether the instruction in the execute stage writes a register, which, and its early result if it has one.
    pub x_writes: Signal<In, Bit>,
    pub x_destination: Signal<In, Bits<9>>,
    pub x_result: Signal<In, Bits<32>>,
    pub write: WritePort<Bits<9>, Bits<32>>,
    /// What `write` held a cycle ago.
    pub previous_result: Signal<In, Bits<32>>,
    /// `o_value` is forwarded from `x_result`, and so is valid only if that result is early.
    pub o_depends_on_x: Signal<Out, Bit>,
    pub o_value: Signal<Out, Bits<32>>,
    /// Valid in every cycle that the instruction spends in the execute stage.
    pub x_value: Signal<Out, Bits<32>>,
    ram: RAM<Bits<32>, 9>,
    o_bypass: DFF<Bypass>,
    operand: DFF<Bits<32>>,
}

impl Logic for OperandPort {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, o_bypass, operand);
        self.ram.read_clock.next = self.clock.val();
        self.ram.write_clock.next = self.clock.val();
        self.ram.write_address.next = self.write.address.val();
        self.ram.write_data.next = self.write.data.val();
        self.ram.write_enable.next = self.write.enable.val();

        // While the instruction waits in the operand stage, the result that it needs moves on.
        self.ram.read_address.next = self.o_register.val();
        self.o_bypass.d.next = Bypass::None;
        match self.o_bypass.q.val() {
            Bypass::None => self.o_value.next = self.ram.read_data.val(),
            Bypass::Previous => self.o_value.next = self.previous_result.val(),
            Bypass::WriteBack => {
                self.o_value.next = self.write.data.val();
                self.o_bypass.d.next = Bypass::Previous;
            }
            Bypass::Execute => {
                self.o_value.next = self.x_result.val();
                self.o_bypass.d.next = Bypass::Execute;
                if self.x_is_done.val() {
                    self.o_bypass.d.next = Bypass::WriteBack;
                }
            }
        }
        self.o_depends_on_x.next = self.o_bypass.q.val() == Bypass::Execute;

        // As a new instruction enters the operand stage, the older ones each move on by a stage too.
        if self.advance.val() {
            self.ram.read_address.next = self.d_register.val();
            if self.o_writes.val() & (self.o_destination.val() == self.d_register.val()) {
                self.o_bypass.d.next = Bypass::Execute;
            } else if self.x_writes.val() & (self.x_destination.val() == self.d_register.val()) {
                self.o_bypass.d.next = Bypass::WriteBack;
            } else if self.write.enable.val() & (self.write.address.val() == self.d_register.val()) {
                self.o_bypass.d.next = Bypass::Previous;
            } else {
                self.o_bypass.d.next = Bypass::None;
            }
        }

        if self.x_is_done.val() {
            self.operand.d.next = self.o_value.val();
        }
        self.x_value.next = self.operand.q.val();
    }
}
