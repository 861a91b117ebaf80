//! The processor: its pipeline and its memory.
//!
//! Each signal's prefix is its stage: `f_` fetch, `d_` decode, `o_` operand, `x_` execute and `w_` write-back.

mod divider;
mod execute;
mod fields;
mod multiplier;
mod registers;
mod root;
mod wave;

use super::{IoUser, PaintUser};
use crate::blocks::fast::{FastSlice, bits_of};
use crate::blocks::ice40::spram::Spram;
use crate::blocks::ram::WritePort;
use crate::blocks::{assemble, constant};
use crate::designs::pixel::isa::{HaltReason, Opcode};
use execute::Execute;
use fields::{Decoded, Decoder};
use registers::OperandPort;
use rust_hdl::prelude::*;

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Needs {
    halt: Bit,
    second_cycle: Bit,
    memory: Bit,
    port: Bit,
    /// The instruction is a `Color` or a `Next`.
    painter: Bit,
    next_led: Bit,
    /// The instruction is a `CallAt`.
    jump: Bit,
}

/// A five-stage, in-order pipeline that issues one instruction in each cycle unless it stalls.
///
/// Here M multiplies, A does not need its product, B does, and C is a branch that is taken to T:
///
/// ```text
/// cycle        0   1   2   3   4   5   6   7   8   9
/// decode       M   A   B   C   .   .   .   T
/// operand          M   A   B   C   .   .       T
/// execute              M   A   B   C               T
/// write-back               M   A   B   C
/// ```
///
/// With no A between them, B would wait in the operand stage for one cycle. `Call` and `Next` jump from the decode
/// stage, and lose no cycle.
#[derive(LogicBlock)]
pub struct Processor {
    pub clock: Signal<In, Clock>,
    /// Holds the program counter at `start`, gives the memory to `load`, and clears the register at `load.address`
    /// unless that is a kept or a resident one.
    pub reset: Signal<In, Bit>,
    pub start: Signal<In, Bits<14>>,
    pub load: WritePort<Bits<14>, Bits<32>>,
    /// Below this address nothing can be stored, and from it on nothing can run but the resident words.
    pub code_words: Signal<In, Bits<15>>,
    /// A one for each page of the memory whose words are resident.
    pub resident_pages: Signal<In, Bits<8>>,
    /// The program counter is in the resident words.
    pub in_resident: Signal<Out, Bit>,
    pub paint: PaintUser,
    pub io: IoUser,
    /// Ends the wait of a `Next` at the last LED.
    pub resume: Signal<In, Bit>,
    /// The cycles since the frame began.
    pub elapsed: Signal<In, Bits<26>>,
    /// The processor is executing a `Halt`.
    pub halted: Signal<Out, Bit>,
    /// With `halted`: the show has found the flash damaged.
    pub damaged: Signal<Out, Bit>,
    /// A pulse as `result` goes to a register.
    pub writes: Signal<Out, Bit>,
    pub result: Signal<Out, Bits<32>>,
    /// The low and the high half of each word.
    memory: [Spram; 2],
    decoder: Decoder,
    a: OperandPort,
    b: OperandPort,
    execute: Execute,

    /// The address of the word that the decode stage has in the next cycle, unless `f_moves_on`.
    f_pc: Signal<Local, Bits<14>>,
    /// The decode stage advances, so `f_successor` is fetched.
    f_moves_on: Signal<Local, Bit>,
    f_successor: Signal<Local, Bits<14>>,

    d_pc: DFF<Bits<14>>,
    d_valid: DFF<Bit>,
    /// A load or a store has displaced the word from the memory's output.
    d_is_displaced: DFF<Bit>,
    d_following_pc: Signal<Local, Bits<14>>,

    o_valid: DFF<Bit>,
    o_instruction: DFF<Decoded>,
    o_following_pc: DFF<Bits<14>>,
    /// A branch's distance, with its sign extended; 0 for any other instruction.
    o_distance: Signal<Local, Bits<14>>,
    o_target: Signal<Local, Bits<14>>,
    o_immediate: Signal<Local, Bits<18>>,
    /// A data hazard: an operand is the execute stage's result, which is not an early one.
    o_must_wait: Signal<Local, Bit>,
    /// The decode and operand stages pass their instructions on.
    advance: Signal<Local, Bit>,

    x_valid: DFF<Bit>,
    /// The stage has an instruction, and not one that followed a taken branch.
    x_runs: Signal<Local, Bit>,
    x_d: DFF<Bits<9>>,
    /// The instruction's stall conditions and resources, decoded a cycle early, as every other stage depends on them.
    x_needs: DFF<Needs>,
    x_has_result: DFF<Bit>,
    x_has_early_result: DFF<Bit>,
    /// The immediate's 16 bits; or where a branch leads; or for a call or a `Next`, the address after it.
    x_constant: DFF<Bits<16>>,
    /// This is not the instruction's first cycle in the stage.
    x_is_late: DFF<Bit>,
    /// A `Next` has finished the frame's last LED.
    x_awaits_frame: DFF<Bit>,
    /// The stage is empty, or its instruction is in its last cycle.
    x_is_done: Signal<Local, Bit>,
    x_waits: Signal<Local, Bit>,
    x_writes: Signal<Local, Bit>,
    x_jumps: Signal<Local, Bit>,
    x_uses_memory: Signal<Local, Bit>,
    /// `a` is an address that this code may write.
    x_may_store: Signal<Local, Bit>,

    w_writes: DFF<Bit>,
    /// A branch was taken. Comparing takes most of a cycle, so the jump is made from the write-back stage.
    w_branches: DFF<Bit>,
    /// The decode and operand stages hold instructions that are not to run.
    flushes: Signal<Local, Bit>,
    w_d: DFF<Bits<9>>,
    /// What was written a cycle ago, which the register file cannot give yet.
    previous_result: DFF<Bits<32>>,

    memory_word: Signal<Local, Bits<32>>,
    memory_address: Signal<Local, Bits<14>>,
    stored_word: Signal<Local, Bits<32>>,
    stores: Signal<Local, Bit>,
    first_kept_register: Constant<Bits<9>>,
    damaged_reason: Constant<Bits<9>>,
    /// The bits that extend the sign of a branch's distance.
    backward: Constant<Bits<14>>,
}

impl Processor {
    /// `reset` clears the first `show_registers` registers.
    pub fn new(show_registers: usize) -> Self {
        assemble! {
            first_kept_register: constant(show_registers),
            damaged_reason: constant(HaltReason::Damaged as u16),
            backward: constant(0b11111 << 9),
            .. clock, reset, load, code_words, paint, io, resume, elapsed, halted, damaged, writes, result, memory,
            decoder, a, b, execute, f_pc, f_moves_on, f_successor, d_pc, d_valid, d_is_displaced, d_following_pc, o_valid, o_instruction,
            o_following_pc, o_distance, o_target, o_immediate, o_must_wait, advance, x_valid, x_runs, x_d, x_needs,
            x_has_result, x_has_early_result, x_constant, x_is_late, x_awaits_frame, x_is_done, x_waits, x_writes,
            x_jumps, x_uses_memory, w_writes, w_branches, flushes, w_d, previous_result, memory_word, memory_address,
            stored_word, stores, start, resident_pages, in_resident, x_may_store
        }
    }
}

impl Logic for Processor {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, d_pc, d_valid, d_is_displaced, o_valid, o_instruction, o_following_pc);
        dff_setup!(self, clock, x_valid, x_d, x_needs, x_has_result, x_has_early_result, x_constant, x_is_late);
        dff_setup!(self, clock, x_awaits_frame, w_writes, w_branches, w_d, previous_result);
        clock!(self, clock, a, b, execute);
        self.memory_word.next =
            bits_of::<32>((self.memory[1].read_data.val().index() << 16) | self.memory[0].read_data.val().index());

        // The stages are written from the last to the first, as each must know whether the one after it has room.

        // ---- Write-back: the result is finished, and goes to both copies of the registers.
        self.writes.next = self.w_writes.q.val();
        self.result.next = self.execute.w_result.val();
        self.previous_result.d.next = self.execute.w_result.val();
        self.a.write.enable.next = self.w_writes.q.val();
        self.a.write.address.next = self.w_d.q.val();
        self.a.write.data.next = self.execute.w_result.val();
        self.b.write.enable.next = self.w_writes.q.val();
        self.b.write.address.next = self.w_d.q.val();
        self.b.write.data.next = self.execute.w_result.val();

        // ---- Execute.
        self.x_runs.next = self.x_valid.q.val() & !self.w_branches.q.val();
        self.execute.reset.next = self.reset.val();
        self.execute.o_a.next = self.a.o_value.val();
        self.execute.o_b.next = self.b.o_value.val();
        self.execute.valid.next = self.x_runs.val();
        self.execute.is_late.next = self.x_is_late.q.val();
        self.execute.a.next = self.a.x_value.val();
        self.execute.b.next = self.b.x_value.val();
        self.execute.constant.next = self.x_constant.q.val();
        self.execute.memory_word.next = self.memory_word.val();
        self.execute.port_value.next = self.io.read_data.val();
        self.execute.elapsed.next = self.elapsed.val();

        self.halted.next = self.x_runs.val() & self.x_needs.q.val().halt;
        self.damaged.next = (self.x_d.q.val() & self.damaged_reason.val()).any();
        self.io.requests.next = self.x_runs.val() & self.x_needs.q.val().port;
        self.io.is_read.next = self.x_has_result.q.val();
        self.io.port.next = self.x_constant.q.val().get_bits::<5>(0);
        self.io.write_data.next = self.a.x_value.val();
        self.paint.part.next = self.x_d.q.val().get_bits::<2>(0);
        self.paint.first.next = self.a.x_value.val();
        self.paint.second.next = self.b.x_value.val();
        self.paint.sets.next = false;
        self.paint.finishes.next = false;
        if self.x_runs.val() & self.x_needs.q.val().painter & self.paint.ready.val() {
            self.paint.sets.next = !self.x_needs.q.val().next_led;
            self.paint.finishes.next = self.x_needs.q.val().next_led & !self.x_awaits_frame.q.val();
        }

        self.x_waits.next = self.x_needs.q.val().halt
            | (self.x_needs.q.val().second_cycle & !self.x_is_late.q.val())
            | self.execute.awaits_unit.val()
            | (self.x_needs.q.val().port & !self.io.done.val())
            | (self.x_needs.q.val().painter & !self.paint.ready.val())
            | (self.x_needs.q.val().next_led & self.paint.is_last.val());
        self.x_is_done.next = !(self.x_runs.val() & self.x_waits.val());
        self.x_writes.next = self.x_runs.val() & self.x_has_result.q.val();
        self.x_jumps.next = self.x_runs.val() & self.x_needs.q.val().jump;
        self.x_uses_memory.next = self.x_runs.val() & self.x_needs.q.val().memory & !self.x_is_late.q.val();
        // The decode stage predicted that a `Next` loops. After the last LED, that jump is undone.
        if self.x_awaits_frame.q.val() {
            self.x_is_done.next = self.resume.val();
            self.x_writes.next = true;
            self.x_jumps.next = self.resume.val();
        }
        self.execute.is_done.next = self.x_is_done.val();
        self.x_is_late.d.next = !self.x_is_done.val();
        self.x_awaits_frame.d.next = (self.x_awaits_frame.q.val() | self.paint.finishes.val()) & !self.x_is_done.val();
        self.w_writes.d.next = self.x_writes.val() & self.x_is_done.val();
        self.w_d.d.next = self.x_d.q.val();
        self.w_branches.d.next = self.x_runs.val() & self.execute.branches.val();
        self.flushes.next = self.x_jumps.val() | self.w_branches.q.val();

        // ---- Operand: each of `a` and `b` comes from its register, or from the newest result that is on its way there.
        self.a.o_register.next = self.o_instruction.q.val().a;
        self.b.o_register.next = self.o_instruction.q.val().b;
        self.a.o_writes.next = self.o_valid.q.val() & self.o_instruction.q.val().writes_register;
        self.b.o_writes.next = self.o_valid.q.val() & self.o_instruction.q.val().writes_register;
        self.a.o_destination.next = self.o_instruction.q.val().d;
        self.b.o_destination.next = self.o_instruction.q.val().d;
        self.a.x_writes.next = self.x_writes.val();
        self.b.x_writes.next = self.x_writes.val();
        self.a.x_destination.next = self.x_d.q.val();
        self.b.x_destination.next = self.x_d.q.val();
        self.a.x_result.next = self.execute.early_result.val();
        self.b.x_result.next = self.execute.early_result.val();
        self.a.previous_result.next = self.previous_result.q.val();
        self.b.previous_result.next = self.previous_result.q.val();
        self.a.x_is_done.next = self.x_is_done.val();
        self.b.x_is_done.next = self.x_is_done.val();
        self.o_must_wait.next = self.o_valid.q.val()
            & self.o_instruction.q.val().reads_registers
            & (self.a.o_depends_on_x.val() | self.b.o_depends_on_x.val())
            & !self.x_has_early_result.q.val();
        self.advance.next = self.x_is_done.val() & !self.o_must_wait.val();

        self.o_distance.next = 0.into();
        if self.o_instruction.q.val().is_branch {
            self.o_distance.next = bit_cast::<14, 9>(self.o_instruction.q.val().d);
            if self.o_distance.val().get_bit(8) {
                self.o_distance.next = self.o_distance.val() | self.backward.val();
            }
        }
        self.o_target.next = self.o_following_pc.q.val() + self.o_distance.val();
        self.o_immediate.next = bits_of::<18>((self.a.o_register.val().index() << 9) | self.b.o_register.val().index());
        self.execute.o_opcode.next = self.o_instruction.q.val().opcode;
        self.execute.o_is_branch.next = self.o_instruction.q.val().is_branch;
        self.execute.o_is_upper_half.next = self.o_immediate.val().get_bit(16);
        self.execute.o_names_root.next = self.o_immediate.val().get_bit(0);
        if self.x_is_done.val() {
            self.x_d.d.next = self.o_instruction.q.val().d;
            self.x_needs.d.next.halt = self.o_instruction.q.val().opcode == Opcode::Halt;
            self.x_needs.d.next.second_cycle = self.o_instruction.q.val().is_slow;
            self.x_needs.d.next.memory = (self.o_instruction.q.val().opcode == Opcode::Load)
                | (self.o_instruction.q.val().opcode == Opcode::Store);
            self.x_needs.d.next.port = (self.o_instruction.q.val().opcode == Opcode::Input)
                | (self.o_instruction.q.val().opcode == Opcode::Output);
            self.x_needs.d.next.painter = (self.o_instruction.q.val().opcode == Opcode::Color)
                | (self.o_instruction.q.val().opcode == Opcode::Next);
            self.x_needs.d.next.next_led = self.o_instruction.q.val().opcode == Opcode::Next;
            self.x_needs.d.next.jump = self.o_instruction.q.val().opcode == Opcode::CallAt;
            self.x_has_result.d.next = self.o_instruction.q.val().writes_register;
            self.x_has_early_result.d.next = self.o_instruction.q.val().has_early_result;
            self.x_constant.d.next = bit_cast::<16, 14>(self.o_target.val());
            if self.o_instruction.q.val().has_constant {
                self.x_constant.d.next = self.o_immediate.val().get_bits::<16>(0);
            }
        }
        self.x_valid.d.next =
            (!self.x_is_done.val() | (self.o_valid.q.val() & !self.o_must_wait.val())) & !self.flushes.val();

        // ---- Decode: the word is taken apart, and its registers are looked up.
        self.decoder.word.next = self.memory_word.val();
        if self.d_is_displaced.q.val() {
            self.decoder.word.next = self.execute.displaced_word.val();
        }
        self.in_resident.next = self.resident_pages.val().get_bit(self.d_pc.q.val().get_bits::<3>(11).index());
        self.decoder.is_code.next =
            (bit_cast::<15, 14>(self.d_pc.q.val()) < self.code_words.val()) | self.in_resident.val();
        self.d_is_displaced.d.next = self.x_uses_memory.val();
        self.d_following_pc.next = self.d_pc.q.val() + 1;
        self.a.advance.next = self.advance.val();
        self.b.advance.next = self.advance.val();
        self.a.d_register.next = self.decoder.decoded.val().a;
        self.b.d_register.next = self.decoder.decoded.val().b;
        if self.advance.val() {
            self.o_instruction.d.next = self.decoder.decoded.val();
            self.o_following_pc.d.next = self.d_following_pc.val();
        }
        self.o_valid.d.next = ((self.advance.val() & self.d_valid.q.val())
            | (!self.advance.val() & self.o_valid.q.val()))
            & !self.flushes.val();

        // ---- Fetch. While the decode stage waits, its word is fetched again.
        self.f_pc.next = self.d_pc.q.val();
        if self.x_jumps.val() {
            self.f_pc.next = self.x_constant.q.val().get_bits::<14>(0);
            if self.x_needs.q.val().jump {
                self.f_pc.next = self.a.x_value.val().get_bits::<14>(16);
            }
        }
        if self.w_branches.q.val() {
            self.f_pc.next = self.execute.w_branch_target.val();
        }
        self.f_successor.next = self.d_following_pc.val();
        if self.decoder.jumps.val() {
            self.f_successor.next = self.decoder.jump_target.val();
        }
        self.f_moves_on.next = self.advance.val() & self.d_valid.q.val() & !self.flushes.val() & !self.reset.val();
        self.d_pc.d.next = self.f_pc.val();
        self.d_valid.d.next = true;

        // ---- The memory has one port, which a load or a store takes from the fetch stage for a cycle.
        self.memory_address.next = self.f_pc.val();
        self.stored_word.next = self.b.x_value.val();
        self.stores.next = false;
        // Only a `CallAt` leads into the resident words or out of them, so the decode stage's address holds for a store.
        self.x_may_store.next = bit_cast::<15, 14>(self.a.x_value.val().get_bits::<14>(0)) >= self.code_words.val();
        if self.resident_pages.val().get_bit(self.a.x_value.val().get_bits::<3>(11).index()) {
            self.x_may_store.next = self.in_resident.val();
        }
        if self.x_uses_memory.val() {
            self.memory_address.next = self.execute.element_address.val();
            if !self.x_has_result.q.val() {
                self.memory_address.next = self.a.x_value.val().get_bits::<14>(0);
                self.stores.next = self.x_may_store.val();
            }
        }
        if self.reset.val() {
            self.memory_address.next = self.load.address.val();
            self.stored_word.next = self.load.data.val();
            self.stores.next = self.load.enable.val();
            self.d_pc.d.next = self.start.val();
            self.d_valid.d.next = false;
            self.o_valid.d.next = false;
            self.x_valid.d.next = false;
            self.x_awaits_frame.d.next = false;
            self.w_branches.d.next = false;
            self.w_d.d.next = self.load.address.val().get_bits::<9>(0);
            self.w_writes.d.next = self.load.address.val().get_bits::<9>(0) < self.first_kept_register.val();
        }
        // `f_moves_on` is the latest signal to settle in a cycle, so it selects in the last multiplexer.
        if self.f_moves_on.val() {
            self.d_pc.d.next = self.f_successor.val();
            self.memory_address.next = self.f_successor.val();
        }
        for i in 0..2 {
            self.memory[i].clock.next = self.clock.val();
            self.memory[i].address.next = self.memory_address.val();
            self.memory[i].write.next = self.stores.val();
            self.memory[i].nibbles.next = 0b1111.into();
        }
        self.memory[0].write_data.next = self.stored_word.val().get_bits::<16>(0);
        self.memory[1].write_data.next = self.stored_word.val().get_bits::<16>(16);
    }
}
