//! Random instructions, on the model and on the blocks.

use super::streams::stream;
use super::support::*;
use crate::designs::pixel::isa::runtime_registers;
use crate::designs::pixel::isa::{ARRAY_MARK, Fixed, Instruction, Opcode, UPPER_HALF};
use crate::designs::pixel::logic::cpu::Processor;
use crate::designs::pixel::model::machine::{Machine, Observer, Stop};
use rand::Rng;
use rust_hdl::prelude::*;

impl Observer for Vec<(u64, Fixed)> {
    fn wrote(&mut self, cycle: u64, value: Fixed) {
        self.push((cycle, value));
    }
}

/// Each result with its cycle, and the cycle of a halt.
type Outcome = (Vec<(u64, Fixed)>, Option<u64>);

fn on_blocks(words: &[u32], code_words: usize, cycles: u64) -> Outcome {
    let mut bench = on_bench!(Processor::new(runtime_registers(false).start));
    (bench.design().reset.next, bench.design().code_words.next) = (true, code_words.to_bits());
    for address in 0..1 << 14 {
        let load = &mut bench.design().load;
        (load.enable.next, load.address.next) = (true, address.to_bits());
        load.data.next = words.get(address).copied().unwrap_or(0).to_bits();
        bench.cycle().unwrap();
    }
    bench.design().reset.next = false;
    let (mut results, mut painter_free) = (Vec::new(), 0);
    for cycle in 1..cycles {
        bench.cycle().unwrap();
        bench.design().paint.ready.next = cycle >= painter_free;
        bench.settle().unwrap();
        let processor = bench.design();
        if processor.paint.finishes.val() {
            painter_free = cycle + 6;
        }
        if processor.writes.val() {
            results.push((cycle, processor.result.val().to_u32() as Fixed));
        }
        if processor.halted.val() {
            return (results, Some(cycle));
        }
    }
    (results, None)
}

fn on_model(words: &[u32], code_words: usize, cycles: u64) -> Outcome {
    // No frame ends.
    let (mut machine, mut results) = (Machine::new(1 << 16), Vec::new());
    machine.load(words, code_words, 0);
    let stop = machine.run(cycles - 1, &mut results);
    results.retain(|&(cycle, _)| cycle < cycles);
    (results, (stop != Stop::OutOfTime).then_some(machine.cycle))
}

#[test]
fn random_instructions_give_the_same_results_in_the_same_cycles() {
    for seed in 0..24 {
        let words = stream(seed, None).words;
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

#[test]
fn the_divider_and_the_root_are_exact_at_the_edges() {
    let mut random = random(1);
    let mut numbers = vec![0, 1, -1, 3, 0x10000, 0x30000, 0x2FFFF, -0x30000, Fixed::MAX, Fixed::MIN, Fixed::MIN + 1];
    // Either side of the root's short cut.
    numbers.extend([0x3FFFF, 0x40000]);
    numbers.extend((0..7).map(|_| random.r#gen::<Fixed>() >> random.gen_range(0..28)));
    let mut program = Vec::new();
    for (register, &number) in (10..).zip(&numbers) {
        program.extend([
            Instruction::with_immediate(Opcode::Constant, 1, number as u32 & 0xFFFF),
            Instruction::with_immediate(Opcode::Constant, 2, UPPER_HALF | number as u32 >> 16),
            Instruction { opcode: Opcode::Or, d: register, a: 1, b: 2 },
        ]);
    }
    let registers = 10..10 + numbers.len() as u16;
    for (a, b) in registers.clone().flat_map(|a| registers.clone().map(move |b| (a, b))) {
        for opcode in [Opcode::Divide, Opcode::Remainder, Opcode::Root] {
            let collect = Instruction::with_immediate(Opcode::Collect, 3, opcode.unit().unwrap() as u32);
            program.extend([Instruction { opcode, d: 0, a, b }, collect]);
        }
        program.extend([Opcode::Multiply, Opcode::Reciprocal].map(|opcode| Instruction { opcode, d: 3, a, b }));
    }
    let words: Vec<u32> = program.into_iter().map(Instruction::encode).collect();
    let (model, blocks) = (on_model(&words, words.len(), 30_000), on_blocks(&words, words.len(), 30_000));
    assert_eq!(model.0.iter().zip(&blocks.0).position(|(model, blocks)| model != blocks), None);
    assert!(model == blocks && model.1.is_some());
}
