//! Random instructions, on the model and on the blocks.

use super::support::*;
use crate::designs::pixel::compiler::Executable;
use crate::designs::pixel::isa::{ARRAY_MARK, Fixed, Instruction, Opcode, UPPER_HALF};
use crate::designs::pixel::logic::processor::Processor;
use crate::designs::pixel::model::machine::{Machine, Observer, Stop};
use rand::Rng;
use rand::seq::SliceRandom;
use rust_hdl::prelude::*;

const WORDS: usize = 250;
/// Few, so that instructions often depend on their neighbours.
const USED_REGISTERS: u16 = 6;

/// Any instruction but a halt and the flash's, mostly going forward. The last goes back to the start.
pub fn stream(seed: u64) -> Executable {
    let (mut random, mut words) = (random(seed), Vec::new());
    while words.len() < WORDS - 10 {
        let [d, a, b] = [(); 3].map(|()| random.gen_range(0..USED_REGISTERS) * 97);
        let (opcode, ahead) =
            (Opcode::ALL[random.gen_range(0..Opcode::Halt as usize)], words.len() as u32 + random.gen_range(2..4));
        let half = *[0, 1, 0x7FFF, 0x8000, 0xFFFF, random.gen_range(0..300), random.gen_range(0..0x10000)]
            .choose(&mut random)
            .unwrap();
        let constant = Instruction::with_immediate(Opcode::Constant, a, half | (UPPER_HALF * random.gen_range(0..2)));
        words.extend(random.gen_bool(0.4).then_some(constant));
        match opcode {
            Opcode::Constant => words.push(constant),
            // A short array that lies across the end of the code.
            Opcode::Load | Opcode::Address if random.gen_bool(0.7) => words.extend([
                Instruction::with_immediate(Opcode::Constant, 8, ARRAY_MARK | (WORDS as u32 - 1)),
                Instruction::with_immediate(Opcode::Constant, 7, UPPER_HALF | random.gen_range(0..6)),
                Instruction { opcode: Opcode::Or, d: 8, a: 8, b: 7 },
                Instruction::with_immediate(Opcode::Constant, 7, UPPER_HALF | random.gen_range(0..4)),
                Instruction { opcode, d, a: 8, b: 7 },
                Instruction { opcode: Opcode::Store, d, a: d, b },
            ]),
            Opcode::Call | Opcode::Next => words.push(Instruction::with_immediate(opcode, d, ahead)),
            // Its register is one that nothing else writes, so a jump that lands on it still goes to code.
            Opcode::CallAt => words.extend([
                Instruction::with_immediate(Opcode::Constant, 9, UPPER_HALF | (ahead + 1)),
                Instruction { opcode, d, a: 9, b },
            ]),
            _ if opcode.is_branch() => {
                words.push(Instruction { opcode, d: if random.gen_ratio(1, 40) { 0x1FB } else { d % 3 }, a, b })
            }
            _ => words.push(Instruction { opcode, d, a, b }),
        }
    }
    words.resize(WORDS, Instruction::with_immediate(Opcode::Next, 0, 0));
    words.push(Instruction::with_immediate(Opcode::Call, 0, 0));
    Executable {
        spans: vec![None; words.len()],
        words: words.into_iter().map(Instruction::encode).collect(),
        ..Executable::default()
    }
}

impl Observer for Vec<(u64, Fixed)> {
    fn wrote(&mut self, cycle: u64, value: Fixed) {
        self.push((cycle, value));
    }
}

/// Each result with its cycle, and the cycle of a halt.
type Outcome = (Vec<(u64, Fixed)>, Option<u64>);

fn on_blocks(words: &[u32], code_words: usize, cycles: u64) -> Outcome {
    let mut bench = on_bench!(Processor::default());
    (bench.design().reset.next, bench.design().code_words.next) = (true, code_words.to_bits());
    for address in 0..1 << 14 {
        let load = &mut bench.design().load;
        (load.enable.next, load.address.next) = (true, address.to_bits());
        load.data.next = words.get(address).copied().unwrap_or(0).to_bits();
        bench.cycle().unwrap();
    }
    bench.design().reset.next = false;
    let mut results = Vec::new();
    for cycle in 1..cycles {
        bench.cycle().unwrap();
        let processor = bench.design();
        if processor.halted.val() {
            return (results, Some(cycle));
        }
        results.extend(processor.writes.val().then(|| (cycle, processor.result.val().to_u32() as Fixed)));
    }
    (results, None)
}

fn on_model(words: &[u32], code_words: usize, cycles: u64) -> Outcome {
    // No frame ends.
    let (mut machine, mut results) = (Machine::new(words, code_words, 1 << 20), Vec::new());
    let stop = machine.run(cycles - 1, &mut results);
    results.retain(|&(cycle, _)| cycle < cycles);
    (results, (stop != Stop::OutOfTime).then_some(machine.cycle))
}

#[test]
fn random_instructions_give_the_same_results_in_the_same_cycles() {
    for seed in 0..24 {
        let words = stream(seed).words;
        let (model, blocks) = (on_model(&words, words.len(), 8000), on_blocks(&words, words.len(), 8000));
        assert_eq!(model.0.iter().zip(&blocks.0).find(|(model, blocks)| model != blocks), None, "seed {seed}");
        assert!(model == blocks && model.0.len() > 100, "seed {seed}");
    }
}

#[test]
fn code_cannot_be_written_and_data_cannot_be_run() {
    let constant = |d: u16, immediate: u32| Instruction::with_immediate(Opcode::Constant, d, immediate);
    let plain = |opcode: Opcode, d: u16, a: u16, b: u16| Instruction { opcode, d, a, b };
    // It writes zeros over its last word of code and its first of data, reads both, and runs on into the data.
    let mut program = vec![constant(1, UPPER_HALF | 1)];
    for address in [8, 9] {
        program.extend([
            constant(2, ARRAY_MARK | address),
            plain(Opcode::Or, 2, 2, 1),
            plain(Opcode::Store, 0, 2, 0),
            plain(Opcode::Load, 3, 2, 0),
        ]);
    }
    program.extend([constant(4, 5), constant(4, 6)]);
    let words: Vec<u32> = program.into_iter().map(Instruction::encode).collect();
    let (results, halted) = on_blocks(&words, 9, 99);
    assert_eq!((results.len(), results[3].1, results[6].1), (7, words[8] as Fixed, 0));
    assert!(halted.is_some() && (results, halted) == on_model(&words, 9, 99));
}
