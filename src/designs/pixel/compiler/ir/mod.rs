//! The intermediate representation: three-address instructions on any number of virtual registers.
//!
//! It is not in SSA form. `verify` has the rules that every pass keeps.

pub mod liveness;
mod print;
#[cfg(test)]
pub mod verify;

pub use super::syntax::Axis;

use super::syntax::{FunctionId, GlobalId};
use crate::designs::pixel::isa::{ColorPart, Fixed, HaltReason, Opcode, Port, ROOT_CYCLES, Unit};
use crate::support::diagnostic::Span;
use std::collections::{HashMap, HashSet};
use std::ops::RangeInclusive;

/// The registers that have one job everywhere.
pub mod machine {
    use crate::designs::pixel::isa::KEPT_REGISTERS;

    /// Nothing writes it.
    pub const ZERO: u16 = 0;
    /// For values that have no register of their own.
    pub const SCRATCH: [u16; 3] = [1, 2, 3];
    pub const LINK: u16 = 4;
    pub const RESULT: u16 = 5;
    pub const STACK: u16 = 6;
    pub const HEAP: u16 = 7;
    /// The whole memory as one array, through which spilled values are loaded.
    pub const MEMORY: u16 = 8;
    /// How many arguments an indirect call has, for a built-in that has defaults or takes any number.
    pub const ARGUMENT_COUNT: u16 = 9;
    /// 1/65536, which takes the stack to its next word.
    pub const WORD_STEP: u16 = 10;
    pub const FIRST_ARGUMENT: u16 = 11;

    /// Whether it is a register whose value outlasts calls: one of the two that say how much memory is in use, or one
    /// that is kept from show to show.
    pub fn is_state(operand: super::Operand) -> bool {
        let super::Operand::Machine(register) = operand else { return false };
        [STACK, HEAP].contains(&register) || KEPT_REGISTERS.contains(&register.into())
    }
}

const CALL_CYCLES: u32 = 30;
const DIVISION_CYCLES: u32 = 20;

pub type Label = usize;

/// A function, as a value, is its address in the whole part, with these bits beside it. No number that an effect is
/// likely to compute has them, so a call can tell a function from a number.
pub const FUNCTION_TAG: Fixed = 0x4000_0001;
/// The bits that are not the address.
pub const FUNCTION_TAG_MASK: Fixed = 0xC000_FFFF_u32 as Fixed;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Operand {
    Number(Fixed),
    Function(FunctionId),
    /// One of the program's [`StaticArray`]s.
    Array(usize),
    /// A routine's own variable, which may be written many times.
    Local(usize),
    /// A routine's own value. It does not change once it is made, though each arm of a condition may make it.
    Temporary(usize),
    Global(GlobalId),
    Machine(u16),
}

impl Operand {
    pub fn is_constant(self) -> bool {
        matches!(self, Operand::Number(_) | Operand::Function(_) | Operand::Array(_))
    }

    /// Its number among its routine's registers.
    pub fn register(self) -> Option<usize> {
        if let Operand::Local(number) | Operand::Temporary(number) = self { Some(number) } else { None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    /// Also `Load`, `Address` and `Store`.
    Compute(Opcode),
    /// The two halves into which scheduling splits a division or a root.
    Start(Opcode),
    Collect(Unit),
    Input(Port),
    Output(Port),
    Move,
    /// A move that marks its value as one of the LED's coordinates, on a matrix.
    Coordinate(Axis),
    Color(ColorPart),
    Label(Label),
    Jump(Label),
    Branch(Opcode, Label),
    Next(Label),
    /// The first source is the function. The arguments and the result are in [`machine`] registers.
    Call,
    /// To the first source.
    Return,
    Halt(HaltReason),
}

#[derive(Clone, Debug)]
pub struct Inst {
    pub op: Op,
    pub destination: Option<Operand>,
    pub sources: [Operand; 2],
    /// The part of the effect that it is for.
    pub span: Option<Span>,
}

impl Inst {
    /// One that is for no part of the effect.
    pub fn new(op: Op, destination: Option<Operand>, sources: [Operand; 2]) -> Inst {
        Inst { op, destination, sources, span: None }
    }

    /// A guess at what it takes.
    pub fn cycles(&self) -> u32 {
        match self.op {
            Op::Label(_) | Op::Move | Op::Coordinate(_) => 0,
            Op::Call => CALL_CYCLES,
            Op::Compute(Opcode::Divide | Opcode::Remainder) => DIVISION_CYCLES,
            Op::Compute(Opcode::Root) => ROOT_CYCLES,
            Op::Compute(opcode) => opcode.cycles(),
            _ => 1,
        }
    }

    /// Where it may go.
    pub fn target(&self) -> Option<Label> {
        if let Op::Jump(label) | Op::Branch(_, label) | Op::Next(label) = self.op { Some(label) } else { None }
    }

    /// It does nothing but set its destination.
    pub fn is_pure(&self) -> bool {
        self.destination.is_some() && matches!(self.op, Op::Compute(_) | Op::Move | Op::Coordinate(_))
    }

    /// The next instruction never follows it.
    pub fn is_terminator(&self) -> bool {
        matches!(self.op, Op::Jump(_) | Op::Return | Op::Halt(_))
    }

    /// For a direct call.
    pub fn callee(&self) -> Option<FunctionId> {
        if let (Op::Call, Operand::Function(id)) = (self.op, self.sources[0]) { Some(id) } else { None }
    }

    pub fn operands(&self) -> impl Iterator<Item = Operand> {
        self.sources.into_iter().chain(self.destination)
    }
}

/// A function that was not inlined; or with no function, the start of the program.
#[derive(Clone, Debug, Default)]
pub struct Routine {
    pub function: Option<FunctionId>,
    pub insts: Vec<Inst>,
    /// How many virtual registers it has.
    pub registers: usize,
    pub in_library: bool,
    /// It only fills static arrays, so it is needed only if something else uses those.
    pub fills_tables: bool,
    /// It has one layer's loop over the LEDs, and only the start calls it.
    pub paints_layer: bool,
    /// The static array that has every value of its loop's coordinate of [`Axis::Fast`], in order, if that should be
    /// tabulated.
    pub columns: Option<usize>,
    /// The register that counts an effect's LEDs in its loop, and how many there are.
    pub leds: Option<(Operand, usize)>,
}

impl Routine {
    /// The instructions that each backward jump repeats.
    pub fn loops(&self) -> Vec<RangeInclusive<usize>> {
        let (mut labels, mut loops): (HashMap<Label, usize>, Vec<RangeInclusive<usize>>) = Default::default();
        for (index, inst) in self.insts.iter().enumerate() {
            if let Op::Label(label) = inst.op {
                labels.insert(label, index);
            }
            loops.extend(inst.target().and_then(|label| labels.get(&label)).map(|&top| top..=index));
        }
        loops
    }

    pub fn new_register(&mut self) -> Operand {
        self.registers += 1;
        Operand::Local(self.registers - 1)
    }

    /// How many instructions write each of its registers.
    pub fn assignments(&self) -> Vec<usize> {
        self.tally(self.insts.iter().filter_map(|inst| inst.destination))
    }

    /// How many read each.
    pub fn readers(&self) -> Vec<usize> {
        self.tally(self.insts.iter().flat_map(|inst| inst.sources))
    }

    fn tally(&self, operands: impl Iterator<Item = Operand>) -> Vec<usize> {
        let mut counts = vec![0; self.registers];
        operands.filter_map(Operand::register).for_each(|register| counts[register] += 1);
        counts
    }

    /// How many instructions go to each label that any does.
    pub fn label_uses(&self) -> HashMap<Label, usize> {
        let mut label_uses = HashMap::new();
        self.insts.iter().filter_map(Inst::target).for_each(|label| *label_uses.entry(label).or_default() += 1);
        label_uses
    }
}

/// An array whose place is fixed when the effect is compiled.
#[derive(Clone, Debug)]
pub struct StaticArray {
    pub length: usize,
    /// Constants. It is empty if they are all 0.
    pub words: Vec<Operand>,
    pub span: Option<Span>,
}

#[derive(Clone, Debug, Default)]
pub struct Program {
    /// The first is the start.
    pub routines: Vec<Routine>,
    pub arrays: Vec<StaticArray>,
    /// Labels count from 1 up to this.
    pub label_count: usize,
    /// The labels of branches that skip code which seldom runs.
    pub rare_skips: HashSet<Label>,
    /// The static array that is filled in after compiling.
    pub parameters: Option<usize>,
    /// It may spend words on speed.
    pub is_eager: bool,
    /// The words that it may fill with tables, less those of its code and its arrays.
    pub spare_words: usize,
    /// The globals that change from frame to frame. The others change only as the show begins, or as a control is set.
    pub unsteady: HashSet<GlobalId>,
    /// Each global's name, and each function's, for listings.
    pub globals: Vec<String>,
    pub functions: Vec<String>,
}

impl Program {
    pub fn insts(&self) -> impl Iterator<Item = &Inst> {
        self.routines.iter().flat_map(|routine| &routine.insts)
    }

    pub fn new_label(&mut self) -> Label {
        self.label_count += 1;
        self.label_count
    }

    /// Adds a static array of zeros, and gives its number.
    pub fn add_array(&mut self, length: usize, span: Option<Span>) -> usize {
        self.arrays.push(StaticArray { length, words: Vec::new(), span });
        self.arrays.len() - 1
    }

    /// Every operand that is read, and every constant that a static array holds.
    pub fn values(&self) -> impl Iterator<Item = Operand> {
        self.insts()
            .flat_map(|inst| inst.sources)
            .chain(self.arrays.iter().flat_map(|array| array.words.iter().copied()))
    }
}
