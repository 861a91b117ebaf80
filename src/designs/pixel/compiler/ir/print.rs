//! The IR as text, for `disasm --pass`.

use super::{Op, Operand, Program, Routine};
use crate::designs::pixel::isa::Decimal;
use std::fmt;

impl Program {
    pub fn routine_name(&self, routine: &Routine) -> &str {
        routine.function.map_or("start", |id| &self.functions[id])
    }

    pub fn name(&self, operand: Operand) -> String {
        match operand {
            Operand::Number(number) => Decimal(number).to_string(),
            Operand::Function(id) => format!("<{}>", self.functions[id]),
            Operand::Array(array) => format!("array{array}"),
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
            writeln!(f, "{}:", self.routine_name(routine))?;
            for inst in &routine.insts {
                let destination =
                    inst.destination.map_or(String::new(), |operand| format!("{} = ", self.name(operand)));
                let [a, b] = inst.sources.map(|operand| self.name(operand));
                match inst.op {
                    Op::Label(label) => writeln!(f, "  L{label}:"),
                    Op::Move => writeln!(f, "    {destination}{a}"),
                    Op::Compute(opcode) => writeln!(f, "    {destination}{opcode:?} {a}, {b}"),
                    Op::Coordinate(axis) => writeln!(f, "    {destination}{axis:?} {a}"),
                    Op::Start(opcode) => writeln!(f, "    Start {opcode:?} {a}, {b}"),
                    Op::Collect(unit) => writeln!(f, "    {destination}Collect {unit:?}"),
                    Op::Input(port) => writeln!(f, "    {destination}Input {port:?}, {a}"),
                    Op::Output(port) => writeln!(f, "    Output {port:?}, {a}"),
                    Op::Color(part) => writeln!(f, "    {part:?} {a}, {b}"),
                    Op::Branch(opcode, label) => writeln!(f, "    {opcode:?} {a}, {b}, L{label}"),
                    Op::Jump(label) => writeln!(f, "    Jump L{label}"),
                    Op::Next(label) => writeln!(f, "    {destination}Next L{label}"),
                    Op::Call | Op::Return => writeln!(f, "    {:?} {a}", inst.op),
                    Op::Halt(reason) => writeln!(f, "    Halt {reason:?}"),
                }?;
            }
        }
        Ok(())
    }
}
