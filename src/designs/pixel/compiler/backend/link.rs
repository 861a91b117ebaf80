//! Lays the code and the arrays out in memory: code, arrays that have values, arrays of zeros, and the heap.
//!
//! Needs: every symbol to be marked, or to be a static array. Leaves out the arrays that the code cannot reach.

use super::emit::{Assembly, Line, SKIP_ONE, Symbol};
use crate::designs::pixel::compiler::ir::machine::SCRATCH;
use crate::designs::pixel::compiler::ir::{FUNCTION_TAG, Operand, Program};
use crate::designs::pixel::isa::{
    ARRAY_MARK, BRANCH_REACH, FIELD_MASK, HaltReason, Instruction, MEMORY_WORDS, Opcode, PAGE_WORDS, SOUND_WORDS,
};
use crate::support::diagnostic::{Diagnostic, Span};
use std::collections::{BTreeSet, HashMap};
use std::ops::Range;

#[derive(Clone, Debug, Default)]
pub struct Executable {
    /// From the start of its space. The rest of that is zeros.
    pub words: Vec<u32>,
    /// For each word of code, the part of the effect that it is for.
    pub spans: Vec<Option<Span>>,
    /// Where the heap begins.
    pub fixed_words: usize,
    /// The address of the array that [`Executable::set_parameters`] fills in.
    pub parameters: Option<usize>,
    /// The routine that paints each layer, the lowest first, if the show needs a composite.
    pub layer_entries: Vec<usize>,
    /// By address.
    pub routine_names: HashMap<usize, String>,
    pub register_names: HashMap<u16, String>,
}

impl Executable {
    pub fn code_words(&self) -> usize {
        self.spans.len()
    }

    pub fn may_halt(&self, reason: HaltReason) -> bool {
        let mut code = self.words[..self.code_words()].iter().copied().map(Instruction::decode);
        code.any(|instruction| instruction.opcode == Opcode::Halt && instruction.d == reason as u16)
    }

    /// Fills in what is known only after compiling: a show's `$schedule`, or the chooser's `$PLAYLIST`. Code that
    /// never reads them has no such array.
    pub fn set_parameters(&mut self, values: &[u32]) {
        if let Some(address) = self.parameters {
            self.words[address..][..values.len()].copy_from_slice(values);
        }
    }
}

/// Each line's address, and the end's. A branch that cannot reach takes two words.
fn addresses(assembly: &Assembly) -> Vec<usize> {
    let mut addresses: Vec<usize> = (0..=assembly.lines.len()).collect();
    loop {
        let mut longer = vec![0];
        for (index, line) in assembly.lines.iter().enumerate() {
            let target = line
                .symbol
                .filter(|_| line.instruction.opcode.is_branch())
                .map(|symbol| addresses[assembly.marks[&symbol]]);
            let is_far = target.is_some_and(|target| {
                !(-BRANCH_REACH..BRANCH_REACH).contains(&(target as i32 - addresses[index] as i32 - 1))
            });
            longer.push(longer[index] + (1 + usize::from(is_far)).max(addresses[index + 1] - addresses[index]));
        }
        if longer == addresses || longer[longer.len() - 1] > MEMORY_WORDS {
            return longer;
        }
        addresses = longer;
    }
}

/// The arrays that the code names, and those that they hold.
fn used_arrays(assembly: &Assembly, program: &Program) -> BTreeSet<usize> {
    let named = assembly
        .lines
        .iter()
        .filter_map(|line| if let Some(Symbol::Array(array)) = line.symbol { Some(array) } else { None });
    let (mut used, mut pending): (BTreeSet<usize>, Vec<usize>) = (BTreeSet::new(), named.collect());
    while let Some(array) = pending.pop() {
        if used.insert(array) {
            pending.extend(
                program.arrays[array]
                    .words
                    .iter()
                    .filter_map(|&word| if let Operand::Array(inner) = word { Some(inner) } else { None }),
            );
        }
    }
    used
}

pub fn link(assembly: &Assembly, program: &Program, words: &Range<usize>) -> Result<Executable, Diagnostic> {
    let addresses: Vec<usize> = addresses(assembly).into_iter().map(|address| words.start + address).collect();
    let mut places: HashMap<Symbol, usize> =
        assembly.marks.iter().map(|(&symbol, &line)| (symbol, addresses[line])).collect();
    let (filled, blank): (Vec<usize>, Vec<usize>) =
        used_arrays(assembly, program).into_iter().partition(|&array| !program.arrays[array].words.is_empty());
    let mut end = addresses[assembly.lines.len()];
    for &array in filled.iter().chain(&blank) {
        places.insert(Symbol::Array(array), end);
        end += program.arrays[array].length;
    }
    if end >= words.end {
        let largest = filled.iter().chain(&blank).map(|&array| &program.arrays[array]).max_by_key(|array| array.length);
        let error = Diagnostic::error(format!(
            "this effect needs {end} words of memory with its code and the map, and there are {}{}",
            words.end,
            match MEMORY_WORDS - words.end {
                0 => "",
                PAGE_WORDS => " beside the rules'",
                taken if taken == SOUND_WORDS.len() => " beside the microphone's",
                _ => " beside the rules' and the microphone's",
            }
        ));
        let code_words = addresses[assembly.lines.len()];
        return Err(match largest.and_then(|array| array.span.clone()) {
            _ if 2 * code_words > end => {
                error.help(format!("make it shorter: its code alone takes {code_words} words"))
            }
            None => error.help("the map and the segments take the most: use fewer of those, or fewer LEDs"),
            span => error.at(span).help("use fewer or shorter arrays: each element takes a word"),
        });
    }
    places.insert(Symbol::Heap, end);

    let mut executable = Executable {
        fixed_words: end,
        parameters: program.parameters.and_then(|id| places.get(&Symbol::Array(id)).copied()),
        register_names: assembly.names.clone(),
        ..Executable::default()
    };
    for (&Line { instruction, symbol, ref span }, bounds) in assembly.lines.iter().zip(addresses.windows(2)) {
        let Instruction { opcode, d, .. } = instruction;
        let resolved = match symbol.map(|symbol| places[&symbol]) {
            None => vec![instruction],
            Some(target) if bounds[1] - bounds[0] == 2 => {
                vec![
                    Instruction { opcode: opcode.opposite(), d: SKIP_ONE, ..instruction },
                    Instruction::with_immediate(Opcode::Call, SCRATCH[0], target as u32),
                ]
            }
            Some(target) if opcode.is_branch() => {
                vec![Instruction { d: target.wrapping_sub(bounds[0] + 1) as u16 & FIELD_MASK, ..instruction }]
            }
            Some(target) => vec![Instruction::with_immediate(opcode, d, instruction.immediate() + target as u32)],
        };
        executable.words.extend(resolved.into_iter().map(Instruction::encode));
        executable.spans.resize(executable.words.len(), span.clone());
    }
    executable.words.extend(filled.iter().flat_map(|&array| &program.arrays[array].words).map(|&word| match word {
        Operand::Number(number) => number as u32,
        Operand::Function(id) => (places[&Symbol::Function(id)] as u32) << 16 | FUNCTION_TAG as u32,
        Operand::Array(array) => {
            (program.arrays[array].length << 16 | places[&Symbol::Array(array)]) as u32 | ARRAY_MARK
        }
        _ => unreachable!("an array holds constants"),
    }));
    let place = |function: Option<usize>| function.map_or(0, |id| places[&Symbol::Function(id)]);
    let layers = program.routines.iter().filter(|routine| routine.paints_layer).map(|routine| routine.function);
    executable.layer_entries = layers.collect::<BTreeSet<Option<usize>>>().into_iter().map(place).collect();
    executable.routine_names = program
        .routines
        .iter()
        .map(|routine| (place(routine.function), program.routine_name(routine).to_owned()))
        .collect();
    Ok(executable)
}
