//! The program between its tree and its instructions: steps on any number of registers.

use super::syntax::{FunctionId, GlobalId};
use crate::designs::pixel::isa::{ColorPart, Decimal, Fixed, HaltReason, Opcode};
use crate::support::diagnostic::Span;
use std::collections::HashMap;
use std::fmt;
use std::ops::RangeInclusive;

/// The registers that have one job everywhere.
pub mod machine {
    /// Nothing writes it.
    pub const ZERO: u16 = 0;
    /// For values that have no register of their own.
    pub const SCRATCH: [u16; 3] = [1, 2, 3];
    pub const LINK: u16 = 4;
    pub const RESULT: u16 = 5;
    pub const STACK: u16 = 6;
    pub const HEAP: u16 = 7;
    pub const FIRST_ARGUMENT: u16 = 8;

    /// Whether it is one of the two that say how much memory is in use.
    pub fn is_pointer(operand: super::Operand) -> bool {
        matches!(operand, super::Operand::Machine(STACK | HEAP))
    }
}

pub type Label = usize;

/// The first [`Block`]s of every program are the map's two tables, and then this.
pub const SCHEDULE: usize = 2;
/// The library's function that fills those two.
pub const MAP_READER: &str = "$readMap";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Operand {
    Number(Fixed),
    Function(FunctionId),
    /// One of the program's [`Block`]s.
    Array(usize),
    /// A routine's own variable, which may be written many times.
    Local(usize),
    /// A routine's own value, which does not change once it is made.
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
pub enum Action {
    /// Also `Load`, `Address`, `Store`, `Seek` and `Fetch`.
    Compute(Opcode),
    Move,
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
pub struct Step {
    pub action: Action,
    pub destination: Option<Operand>,
    pub sources: [Operand; 2],
    /// The part of the effect that it is for.
    pub span: Option<Span>,
}

impl Step {
    /// Where it may go.
    pub fn target(&self) -> Option<Label> {
        if let Action::Jump(label) | Action::Branch(_, label) | Action::Next(label) = self.action {
            Some(label)
        } else {
            None
        }
    }

    /// It does nothing but set its destination.
    pub fn is_pure(&self) -> bool {
        self.destination.is_some()
            && matches!(self.action, Action::Compute(_) | Action::Move)
            && self.action != Action::Compute(Opcode::Fetch)
    }

    pub fn operands(&self) -> impl Iterator<Item = Operand> {
        self.sources.into_iter().chain(self.destination)
    }
}

/// A function that was not inlined; or with no function, the start of the program.
#[derive(Clone, Debug, Default)]
pub struct Routine {
    pub function: Option<FunctionId>,
    pub name: String,
    pub steps: Vec<Step>,
    pub registers: usize,
    pub in_library: bool,
}

impl Routine {
    /// The steps that each backward jump repeats.
    pub fn loops(&self) -> Vec<RangeInclusive<usize>> {
        let (mut labels, mut loops): (HashMap<Label, usize>, Vec<RangeInclusive<usize>>) = Default::default();
        for (index, step) in self.steps.iter().enumerate() {
            if let Action::Label(label) = step.action {
                labels.insert(label, index);
            }
            loops.extend(step.target().and_then(|label| labels.get(&label)).map(|&top| top..=index));
        }
        loops
    }

    /// How many steps write each of its registers.
    pub fn assignments(&self) -> Vec<usize> {
        self.tally(self.steps.iter().filter_map(|step| step.destination))
    }

    /// How many read each.
    pub fn readers(&self) -> Vec<usize> {
        self.tally(self.steps.iter().flat_map(|step| step.sources))
    }

    fn tally(&self, operands: impl Iterator<Item = Operand>) -> Vec<usize> {
        let mut counts = vec![0; self.registers];
        operands.filter_map(Operand::register).for_each(|register| counts[register] += 1);
        counts
    }

    /// How many steps go to each label that any does.
    pub fn arrivals(&self) -> HashMap<Label, usize> {
        let mut arrivals = HashMap::new();
        self.steps.iter().filter_map(Step::target).for_each(|label| *arrivals.entry(label).or_default() += 1);
        arrivals
    }
}

/// An array whose place is fixed when the effect is compiled.
#[derive(Clone, Debug)]
pub struct Block {
    pub length: usize,
    /// Constants. It is empty if they are all 0.
    pub words: Vec<Operand>,
    pub span: Option<Span>,
}

#[derive(Clone, Debug, Default)]
pub struct Program {
    pub routines: Vec<Routine>,
    pub blocks: Vec<Block>,
    /// Each global's name.
    pub globals: Vec<String>,
}

impl Program {
    pub fn steps(&self) -> impl Iterator<Item = &Step> {
        self.routines.iter().flat_map(|routine| &routine.steps)
    }

    pub fn name(&self, operand: Operand) -> String {
        match operand {
            Operand::Number(number) => Decimal(number).to_string(),
            Operand::Function(id) => {
                let routine = self.routines.iter().find(|routine| routine.function == Some(id));
                format!("<{}>", routine.map_or("", |routine| &routine.name))
            }
            Operand::Array(block) => format!("array{block}"),
            Operand::Local(number) => format!("v{number}"),
            Operand::Temporary(number) => format!("t{number}"),
            Operand::Global(id) => self.globals[id].clone(),
            Operand::Machine(number) => format!("r{number}"),
        }
    }
}

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for routine in &self.routines {
            writeln!(f, "{}:", routine.name)?;
            for step in &routine.steps {
                let destination =
                    step.destination.map_or(String::new(), |operand| format!("{} = ", self.name(operand)));
                let [a, b] = step.sources.map(|operand| self.name(operand));
                match step.action {
                    Action::Label(label) => writeln!(f, "  L{label}:"),
                    Action::Move => writeln!(f, "    {destination}{a}"),
                    Action::Compute(opcode) => writeln!(f, "    {destination}{opcode:?} {a}, {b}"),
                    Action::Color(part) => writeln!(f, "    {part:?} {a}, {b}"),
                    Action::Branch(opcode, label) => writeln!(f, "    {opcode:?} {a}, {b}, L{label}"),
                    Action::Jump(label) => writeln!(f, "    Jump L{label}"),
                    Action::Next(label) => writeln!(f, "    {destination}Next L{label}"),
                    Action::Call | Action::Return => writeln!(f, "    {:?} {a}", step.action),
                    Action::Halt(reason) => writeln!(f, "    Halt {reason:?}"),
                }?;
            }
        }
        Ok(())
    }
}
