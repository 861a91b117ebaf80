//! The processor's pipeline and its memory.

use super::PaintUser;
use super::execute::Execute;
use super::registers::OperandPort;
use crate::blocks::assemble;
use crate::blocks::fast::{FastSlice, bits_of};
use crate::blocks::ice40::spram::Spram;
use crate::blocks::ram::WritePort;
use crate::blocks::stream::{Sink, Source};
use crate::designs::pixel::isa::Opcode;
use rust_hdl::prelude::*;

/// Four stages: fetch, decode, operand and execute. All four wait while an instruction takes more than
/// a cycle, so an instruction's time never depends on its neighbours. A load or a store borrows the
/// memory meanwhile.
///
/// ```text
/// cycle       0    1    2    3    4    5    6    7    8    9
/// fetch       A    B    C    D    D    D    D    E    F    T      B multiplies, and C jumps to T
/// decode           A    B    C    D    D    D    D    E    E
/// operand               A    B    C    C    C    C    D    D
/// execute                    A    B    B    B    B    C    C
/// ```
#[derive(LogicBlock)]
pub struct Processor {
    pub clock: Signal<In, Clock>,
    /// Holds it at address 0, gives the memory to `load`, and clears the register at `load.address`.
    /// It must last four cycles.
    pub reset: Signal<In, Bit>,
    pub load: WritePort<Bits<14>, Bits<32>>,
    /// Below this address nothing can be stored, and from it on nothing can run.
    pub code_words: Signal<In, Bits<15>>,
    pub paint: PaintUser,
    /// Addresses in the flash, and the bytes from there on.
    pub seeks: Source<Bits<24>>,
    pub bytes: Sink<Bits<8>>,
    /// A pulse that begins the next frame.
    pub resume: Signal<In, Bit>,
    /// The cycles since the frame began.
    pub elapsed: Signal<In, Bits<26>>,
    /// It is executing a `Halt`.
    pub halted: Signal<Out, Bit>,
    /// With `halted`: it has found the flash damaged.
    pub damaged: Signal<Out, Bit>,
    /// A pulse as `result` goes to a register.
    pub writes: Signal<Out, Bit>,
    pub result: Signal<Out, Bits<32>>,
    /// The low and the high half of each word.
    memory: [Spram; 2],
    a: OperandPort,
    b: OperandPort,
    execute: Execute,
    /// Of the word in the decode stage.
    counter: DFF<Bits<14>>,
    /// That word is to run.
    fetched: DFF<Bit>,
    next_opcode: DFF<Opcode>,
    next_fields: DFF<Bits<27>>,
    opcode: DFF<Opcode>,
    destination: DFF<Bits<9>>,
    has_result: DFF<Bit>,
    target: DFF<Bits<14>>,
    cycles: DFF<Bits<4>>,
    /// The instruction that is executing is in its last cycle.
    advance: DFF<Bit>,
    /// It is a `Next`, and goes on to another LED.
    loops: DFF<Bit>,
    latest: DFF<Bits<32>>,
    word: Signal<Local, Bits<32>>,
    address: Signal<Local, Bits<14>>,
    stored: Signal<Local, Bits<32>>,
    stores: Signal<Local, Bit>,
    is_first: Signal<Local, Bit>,
    will_loop: Signal<Local, Bit>,
    jumps: Signal<Local, Bit>,
    distance: Signal<Local, Bits<14>>,
    opcodes: [Constant<Opcode>; 32],
    /// For each opcode's number, whether it takes one cycle, and whether it writes `d`.
    is_quick: Constant<Bits<32>>,
    writes_d: Constant<Bits<32>>,
    next_is_quick: DFF<Bit>,
    next_has_result: DFF<Bit>,
}

impl Default for Processor {
    fn default() -> Self {
        use Opcode::*;
        let those_that = |holds: fn(Opcode) -> bool| {
            let bits = Opcode::ALL.into_iter().rev().fold(0, |bits, opcode| bits << 1 | u64::from(holds(opcode)));
            rust_hdl::prelude::Constant::new(bits.into())
        };
        assemble! {
            opcodes: Opcode::ALL.map(rust_hdl::prelude::Constant::new),
            is_quick: those_that(|opcode| opcode.cycles() == 1),
            writes_d: those_that(|opcode| !opcode.is_branch() && ![Nothing, Color, Store, Halt, Seek].contains(&opcode)),
            .. clock, reset, load, code_words, paint, seeks, bytes, resume, elapsed, halted, damaged, writes, result, memory, a, b, execute,
            counter, fetched, next_opcode, next_fields, opcode, destination, has_result, target, cycles, advance,
            jumps, latest, word, address, stored, stores, is_first, loops, will_loop, distance, next_is_quick, next_has_result
        }
    }
}

impl Logic for Processor {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, counter, fetched, next_opcode, next_fields, next_is_quick, next_has_result);
        dff_setup!(self, clock, opcode, destination, has_result, target, cycles, advance, loops, latest);
        clock!(self, clock, a, b, execute);
        self.word.next =
            bits_of::<32>((self.memory[1].read_data.val().index() << 16) | self.memory[0].read_data.val().index());
        self.is_first.next = !self.cycles.q.val().get_bit(1);
        self.halted.next = self.opcode.q.val() == Opcode::Halt;
        self.damaged.next = self.destination.q.val().get_bit(8);

        // A `Next` that jumps has no result.
        self.writes.next = self.advance.q.val() & self.has_result.q.val() & !self.loops.q.val();
        self.result.next = self.execute.result.val();
        self.latest.d.next = self.execute.result.val();
        self.a.advance.next = self.advance.q.val();
        self.a.decoding.next = self.word.val().get_bits::<9>(9);
        self.a.reading.next = self.next_fields.q.val().get_bits::<9>(9);
        self.a.latest.next = self.latest.q.val();
        self.a.write.address.next = self.destination.q.val();
        self.a.write.data.next = self.execute.result.val();
        self.a.write.enable.next = self.writes.val();
        self.b.advance.next = self.advance.q.val();
        self.b.decoding.next = self.word.val().get_bits::<9>(0);
        self.b.reading.next = self.next_fields.q.val().get_bits::<9>(0);
        self.b.latest.next = self.latest.q.val();
        self.b.write.address.next = self.destination.q.val();
        self.b.write.data.next = self.execute.result.val();
        self.b.write.enable.next = self.writes.val();

        self.execute.opcode.next = self.opcode.q.val();
        self.execute.cycles.next = self.cycles.q.val();
        self.execute.advance.next = self.advance.q.val();
        self.execute.next_opcode.next = self.next_opcode.q.val();
        self.execute.next_immediate.next = self.next_fields.q.val().get_bits::<18>(0);
        self.execute.a.next = self.a.value.val();
        self.execute.b.next = self.b.value.val();
        self.execute.link.next = self.counter.q.val() - 1;
        self.execute.word.next = self.word.val();
        self.execute.elapsed.next = self.elapsed.val();

        self.seeks.data.next = self.a.value.val().get_bits::<24>(0);
        self.seeks.valid.next = (self.opcode.q.val() == Opcode::Seek) & !self.advance.q.val();
        self.bytes.ready.next = (self.opcode.q.val() == Opcode::Fetch) & !self.advance.q.val();
        self.execute.has_sought.next = self.seeks.ready.val();
        self.execute.flash_byte.next = self.bytes.data.val();
        self.execute.has_byte.next = self.bytes.valid.val();

        self.paint.sets.next = self.opcode.q.val() == Opcode::Color;
        self.paint.part.next = self.destination.q.val().get_bits::<2>(0);
        self.paint.first.next = self.a.value.val();
        self.paint.second.next = self.b.value.val();
        self.paint.finishes.next = self.is_first.val() & (self.opcode.q.val() == Opcode::Next);

        // The execute stage goes on, or ends.
        self.cycles.d.next = bits_of::<4>((self.cycles.q.val().index() << 1) | 1);
        self.advance.d.next = self.execute.finishing.val() & !self.halted.val();
        self.jumps.next = (self.advance.q.val() & self.execute.taken.val()) | self.loops.q.val();
        self.will_loop.next = !self.is_first.val() & !self.cycles.q.val().get_bit(2) & !self.paint.is_last.val();
        self.loops.d.next = false;
        if self.opcode.q.val() == Opcode::Next {
            self.loops.d.next = self.will_loop.val();
            self.advance.d.next = self.will_loop.val() | self.resume.val();
        }
        self.distance.next = bit_cast::<14, 9>(self.destination.q.val());
        if self.destination.q.val().get_bit(8) {
            self.distance.next = self.distance.val() | 0x3E00;
        }
        if self.opcode.q.val() == Opcode::CallAt {
            self.target.d.next = self.a.value.val().get_bits::<14>(16);
        } else if !self.has_result.q.val() {
            self.target.d.next = self.counter.q.val() + self.distance.val();
        }

        // Each stage takes the one before.
        self.address.next = self.counter.q.val();
        if self.advance.q.val() {
            self.opcode.d.next = self.next_opcode.q.val();
            self.destination.d.next = self.next_fields.q.val().get_bits::<9>(18);
            self.has_result.d.next = self.next_has_result.q.val();
            self.target.d.next = self.next_fields.q.val().get_bits::<14>(0);
            self.cycles.d.next = 1.into();
            self.advance.d.next = self.next_is_quick.q.val();
            self.next_fields.d.next = self.word.val().get_bits::<27>(0);
            for i in 0..32 {
                if self.word.val().get_bits::<5>(27).index() == i {
                    self.next_opcode.d.next = self.opcodes[i].val();
                    self.next_is_quick.d.next = self.is_quick.val().get_bit(i);
                    self.next_has_result.d.next = self.writes_d.val().get_bit(i);
                }
            }
            if bit_cast::<15, 14>(self.counter.q.val()) >= self.code_words.val() {
                self.next_opcode.d.next = Opcode::Halt;
                // Such a halt says nothing of the flash.
                self.next_fields.d.next = bit_cast::<27, 26>(self.word.val().get_bits::<26>(0));
                self.next_is_quick.d.next = false;
            }
            self.address.next = self.counter.q.val() + 1;
            self.fetched.d.next = true;
        }
        if self.jumps.val() {
            self.address.next = self.target.q.val();
            self.opcode.d.next = Opcode::Nothing;
            self.has_result.d.next = false;
            self.advance.d.next = true;
        }
        if self.jumps.val() | !self.fetched.q.val() {
            self.next_opcode.d.next = Opcode::Nothing;
            self.next_is_quick.d.next = true;
            self.next_has_result.d.next = false;
        }

        self.counter.d.next = self.address.val();
        self.stored.next = self.b.value.val();
        self.stores.next = false;
        if self.is_first.val() & (self.opcode.q.val() == Opcode::Load) {
            self.address.next = self.execute.element.val();
        }
        if self.is_first.val() & (self.opcode.q.val() == Opcode::Store) {
            self.address.next = self.a.value.val().get_bits::<14>(0);
            self.stores.next = bit_cast::<15, 14>(self.a.value.val().get_bits::<14>(0)) >= self.code_words.val();
        }
        if self.reset.val() {
            self.address.next = self.load.address.val();
            self.stored.next = self.load.data.val();
            self.stores.next = self.load.enable.val();
            self.counter.d.next = 0x3FFF.into();
            self.fetched.d.next = false;
            self.loops.d.next = false;
            self.advance.d.next = true;
            self.next_fields.d.next = 0.into();
            self.next_opcode.d.next = Opcode::Nothing;
            self.opcode.d.next = Opcode::Nothing;
            self.has_result.d.next = true;
            self.destination.d.next = self.load.address.val().get_bits::<9>(0);
        }
        for i in 0..2 {
            self.memory[i].clock.next = self.clock.val();
            self.memory[i].address.next = self.address.val();
            self.memory[i].write.next = self.stores.val();
            self.memory[i].nibbles.next = 0b1111.into();
        }
        self.memory[0].write_data.next = self.stored.val().get_bits::<16>(0);
        self.memory[1].write_data.next = self.stored.val().get_bits::<16>(16);
    }
}
