//! The processor, an instruction at a time.
//!
//! It does not model the pipeline's stages. It keeps the cycle in which each instruction enters the execute stage,
//! by the rules in docs/processor.md.

use super::ports::Ports;
use crate::designs::pixel::isa::{
    ARRAY_MARK, BRANCH_CYCLES, Fixed, Instruction, MEMORY_WORDS, ONE, Opcode, Port, REFILL_CYCLES, REGISTERS,
    SOUND_WORDS, Unit, division_cycles, root_cycles, runtime_registers, runtime_words,
};
use std::ops::Range;
use std::sync::Arc;

/// The first instruction executes in this cycle, once the pipeline has filled.
const FIRST_CYCLE: u64 = 3;

/// Why the machine has stopped running.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// At the `Next` of a frame's last LED.
    FrameDone,
    /// With the `d` of the `Halt`.
    Halted(u16),
    OutOfTime,
}

/// Is told what the machine does.
pub trait Observer {
    fn executed(&mut self, _address: usize, _cycles: u64) {}
    /// An index was outside its array.
    fn missed(&mut self, _address: usize) {}
    fn wrote(&mut self, _cycle: u64, _value: Fixed) {}
}

impl Observer for () {}

#[derive(Clone, Copy)]
struct Decoded {
    instruction: Instruction,
    /// The cycles that it executes for, if nothing holds it up.
    cycles: u8,
    /// 1 if the instruction that follows has to wait for its result.
    stall: u8,
    target: u16,
}

/// `code` begins at the address `origin`.
fn decode(code: &[u32], origin: usize, address: usize) -> Decoded {
    let instruction = Instruction::decode(code[address - origin]);
    let (opcode, target) = (instruction.opcode, instruction.target(address));
    let following = (if opcode == Opcode::Call { target } else { address + 1 }).wrapping_sub(origin);
    let following = code.get(following).copied().map(Instruction::decode);
    let is_needed =
        following.is_some_and(|next| next.opcode.reads_registers() && [next.a, next.b].contains(&instruction.d));
    // After a `CallAt`, the result is ready by the time that the pipeline has filled again.
    let is_late = opcode.writes_register() && !opcode.has_early_result() && opcode != Opcode::CallAt;
    Decoded { instruction, cycles: opcode.cycles() as u8, stall: (is_late && is_needed).into(), target: target as u16 }
}

#[derive(Clone)]
pub struct Machine {
    /// For every address. What is not code is halts.
    code: Arc<[Decoded]>,
    code_words: usize,
    /// The logic keeps words for the sound program.
    has_microphone: bool,
    /// The runtime is in its words.
    pub has_runtime: bool,
    memory: Box<[Fixed; MEMORY_WORDS]>,
    registers: [Fixed; REGISTERS],
    /// Of the next instruction.
    pub pc: usize,
    /// The cycle in which that executes.
    pub cycle: u64,
    /// For each [`Unit`]: its result, and the cycle from which that can be collected.
    units: [(Fixed, u64); 2],
    /// The cycle in which the frame began.
    pub frame_began: u64,
    pub ports: Ports,
}

impl Machine {
    /// At power-up, with no code.
    pub fn new(leds: usize) -> Machine {
        Machine {
            code: vec![decode(&[0], 0, 0); MEMORY_WORDS].into(),
            code_words: 0,
            has_microphone: false,
            has_runtime: false,
            memory: Box::new([0; MEMORY_WORDS]),
            registers: [0; REGISTERS],
            pc: 0,
            cycle: 0,
            units: [(0, 0); 2],
            frame_began: 0,
            ports: Ports::new(leds),
        }
    }

    /// The same, as logic with a microphone is.
    pub fn with_microphone(self) -> Machine {
        Machine { has_microphone: true, ..self }
    }

    /// The words that are not resident.
    pub fn show_words(&self) -> usize {
        let runtime = runtime_words(self.has_microphone);
        if self.has_runtime { runtime.start } else { runtime.end }
    }

    pub fn is_in_resident(&self) -> bool {
        (self.show_words()..MEMORY_WORDS).contains(&self.pc)
    }

    /// Begins a show in `cycle`.
    pub fn load(&mut self, words: &[u32], code_words: usize, cycle: u64) {
        self.begin(0..self.show_words(), words, code_words, cycle);
    }

    /// The same for the sound program.
    pub fn load_sound_program(&mut self, words: &[u32], code_words: usize, cycle: u64) {
        self.begin(SOUND_WORDS, words, code_words, cycle);
    }

    /// The runtime is only put in its place.
    pub fn load_runtime(&mut self, words: &[u32], code_words: usize) {
        self.fill(runtime_words(self.has_microphone), words, code_words);
        self.has_runtime = true;
    }

    fn begin(&mut self, space: Range<usize>, words: &[u32], code_words: usize, cycle: u64) {
        (self.code_words, self.pc, self.cycle, self.frame_began) =
            (code_words, space.start, cycle + FIRST_CYCLE, cycle);
        self.fill(space, words, code_words);
        self.registers[..runtime_registers(self.has_microphone).start].fill(0);
        self.ports.reset();
    }

    fn fill(&mut self, space: Range<usize>, words: &[u32], code_words: usize) {
        let (origin, memory) = (space.start, &mut self.memory[space.clone()]);
        memory.fill(0);
        memory.iter_mut().zip(words).for_each(|(kept, &word)| *kept = word as Fixed);
        let code = &mut Arc::make_mut(&mut self.code)[space];
        code.fill(decode(&[0], 0, 0));
        (origin..)
            .zip(&mut code[..code_words])
            .for_each(|(address, kept)| *kept = decode(&words[..code_words], origin, address));
    }

    pub fn register(&self, number: u16) -> Fixed {
        self.registers[usize::from(number)]
    }

    /// Runs until it stops, or until an instruction would begin after the cycle `limit`.
    pub fn run(&mut self, limit: u64, observer: &mut impl Observer) -> Stop {
        use Opcode::*;
        // A preview spends its time here, so what changes at every instruction is kept in local variables.
        let (code, mut pc, mut cycle) = (Arc::clone(&self.code), self.pc, self.cycle);
        let show_words = self.show_words();
        let stop = loop {
            let Some(&Decoded { instruction, cycles, stall, target }) = code.get(pc).filter(|_| cycle <= limit) else {
                break if cycle <= limit { Stop::Halted(0) } else { Stop::OutOfTime };
            };
            let register = |number: u16| usize::from(number) % REGISTERS;
            let (a, b) = (self.registers[register(instruction.a)], self.registers[register(instruction.b)]);
            // Its last cycle in the execute stage, and the cycles that are lost after that.
            let (mut last_cycle, mut lost) = (cycle + u64::from(cycles) - 1, u64::from(stall));
            let mut next = pc + 1;
            let mut branch = |opcode: Opcode| {
                if opcode.evaluate(a, b) != Some(0) {
                    (next, lost) = (target.into(), BRANCH_CYCLES.into());
                }
                None
            };
            let mut element = || {
                if a as u32 & ARRAY_MARK == ARRAY_MARK && (b as u32 >> 16) < (a as u32 >> 16) {
                    return Some(a.wrapping_add(b >> 16) as usize % MEMORY_WORDS);
                }
                observer.missed(pc);
                None
            };
            // The common ones are named, so that each is compiled for its own opcode.
            let result = match instruction.opcode {
                Add => Add.evaluate(a, b),
                Subtract => Subtract.evaluate(a, b),
                And => And.evaluate(a, b),
                Or => Or.evaluate(a, b),
                Min => Min.evaluate(a, b),
                Max => Max.evaluate(a, b),
                Multiply => Multiply.evaluate(a, b),
                Wave => Wave.evaluate(a, b),
                BranchLess => branch(BranchLess),
                BranchNotLess => branch(BranchNotLess),
                BranchEqual => branch(BranchEqual),
                BranchNotEqual => branch(BranchNotEqual),
                Halt => break Stop::Halted(instruction.d),
                Constant => Some(instruction.constant()),
                Load => Some(element().map_or(0, |address| self.memory[address])),
                Address => Some(element().unwrap_or(0) as Fixed),
                Store => {
                    let address = a as usize % MEMORY_WORDS;
                    let may_store = if address < show_words { address >= self.code_words } else { pc >= show_words };
                    if may_store {
                        self.memory[address] = b;
                    }
                    None
                }
                Call => {
                    next = target.into();
                    Some((pc + 1) as Fixed * ONE)
                }
                CallAt => {
                    (next, lost) = ((a >> 16) as usize % MEMORY_WORDS, REFILL_CYCLES.into());
                    Some((pc + 1) as Fixed * ONE)
                }
                Color => {
                    last_cycle = cycle.max(self.ports.painter.ready);
                    self.ports.painter.set_color(instruction.d, a, b);
                    None
                }
                Next => {
                    last_cycle = cycle.max(self.ports.painter.ready);
                    if !self.ports.painter.finish_led(last_cycle) {
                        next = target.into();
                        None
                    } else if self.ports.painter.is_composite() {
                        (last_cycle, lost) = (last_cycle + 1, REFILL_CYCLES.into());
                        Some((last_cycle - self.frame_began) as Fixed)
                    } else {
                        cycle = last_cycle;
                        break Stop::FrameDone;
                    }
                }
                Divide | Remainder | Root => {
                    self.start_unit(instruction.opcode, a, b, cycle);
                    None
                }
                Collect => {
                    let (value, ready) = self.units[instruction.immediate() as usize % self.units.len()];
                    last_cycle = cycle.max(ready);
                    Some(value)
                }
                Input => {
                    let (value, taken) = self.ports.read(Port::numbered(instruction.b), a, cycle);
                    last_cycle = taken + 1;
                    Some(value)
                }
                Output => {
                    last_cycle = self.ports.write(Port::numbered(instruction.b), a, cycle) + 1;
                    None
                }
                opcode => opcode.evaluate(a, b),
            };
            if let Some(result) = result {
                self.registers[register(instruction.d)] = result;
                observer.wrote(last_cycle + 1, result);
            }
            observer.executed(pc, last_cycle + 1 + lost - cycle);
            (pc, cycle) = (next, last_cycle + 1 + lost);
        };
        (self.pc, self.cycle) = (pc, cycle);
        stop
    }

    fn start_unit(&mut self, opcode: Opcode, a: Fixed, b: Fixed, cycle: u64) {
        let (unit, working) = match opcode {
            Opcode::Root => (Unit::SquareRoot, root_cycles(a)),
            _ => (Unit::Divider, division_cycles(opcode, a, b)),
        };
        self.units[unit as usize] = (opcode.evaluate(a, b).unwrap_or(0), cycle + 1 + u64::from(working));
    }

    /// Ends the wait of [`Stop::FrameDone`], as the next frame begins in `cycle`.
    pub fn resume(&mut self, cycle: u64, observer: &mut impl Observer) {
        let elapsed = (cycle - self.frame_began) as Fixed;
        self.registers[usize::from(self.code[self.pc].instruction.d)] = elapsed;
        observer.wrote(cycle + 1, elapsed);
        (self.pc, self.cycle, self.frame_began) = (self.pc + 1, cycle + 1 + u64::from(REFILL_CYCLES), cycle);
    }
}
