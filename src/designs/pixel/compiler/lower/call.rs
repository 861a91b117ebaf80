//! Lowers calls: inline where that is cheap, and else to a routine.

use super::{Frame, Lowerer, ZERO};
use crate::designs::pixel::compiler::ir::{Action, MAP_READER, Operand, machine};
use crate::designs::pixel::compiler::syntax::{Expression, FunctionId, GlobalId, Intrinsic};
use crate::designs::pixel::isa::{Fixed, HaltReason, MEMORY_WORDS, ONE, Opcode};

/// A function of up to this many expressions is inlined wherever it is called.
const SMALL: usize = 40;
/// One that is named only once may have this many, unless it is a `render`.
const LARGE: usize = 400;
const MAX_DEPTH: usize = 12;
/// Past this much work, only the very smallest functions are inlined.
const THRIFT_FROM: usize = MEMORY_WORDS / 4;
const TINY: usize = 8;
/// The library's functions that make up the frame loop.
const ALWAYS_INLINED: [&str; 5] = ["$play", "$atPlace", "$render", "$beforeRender", "anonymous"];

/// As routines, the first can be dropped if the map is not used, and the others moved out of a loop as a whole.
const NEVER_INLINED: [&str; 3] = [MAP_READER, "$afterWeeks", "$power"];

/// Whether a built-in of this name calls a function that it is given.
fn calls_back(name: &str) -> bool {
    (name.starts_with("array") && name != "array") || name == "mapPixels" || ALWAYS_INLINED.contains(&name)
}

impl Lowerer<'_> {
    /// Whether it is a built-in that runs none of the effect's own code.
    pub(super) fn is_plain_built_in(&self, id: GlobalId) -> bool {
        self.tree.globals[id].in_library && !calls_back(&self.tree.globals[id].name)
    }

    pub(super) fn call(&mut self, callee: &Expression, arguments: &[Expression]) -> Operand {
        let named = callee.global().map(|id| self.tree.resolve(id, true));
        let (function, arguments) = match named.map(|id| self.global(id)).filter(|function| function.is_constant()) {
            Some(function) => (function, self.values(arguments)),
            None => {
                let mut values = self.values([callee].into_iter().chain(arguments));
                (values.remove(0), values)
            }
        };
        let built_in = named.map(|id| &self.tree.globals[id]).filter(|global| global.in_library);
        match (built_in.map_or("", |global| global.name.as_str()), &arguments[..]) {
            ("array", &[Operand::Number(count)]) if self.runs_once() => {
                self.block((count.max(0) as usize).div_ceil(ONE as usize), Vec::new())
            }
            ("arrayReplace", &[array, ref values @ ..]) => self.replace(array, ZERO, values),
            ("arrayReplaceAt", &[array, first, ref values @ ..]) => self.replace(array, first, values),
            ("min" | "max", &[first, ref rest @ ..]) if rest.len() > 1 => {
                rest.iter().fold(first, |so_far, &next| self.invoke(function, vec![so_far, next], false))
            }
            _ => self.invoke(function, arguments, named.is_some_and(|id| self.usage.mentions[id] == 1)),
        }
    }

    fn replace(&mut self, array: Operand, first: Operand, values: &[Operand]) -> Operand {
        for (offset, &value) in (0..MEMORY_WORDS as Fixed).zip(values) {
            let index = self.compute(Opcode::Add, first, Operand::Number(offset * ONE));
            self.store(array, index, value);
        }
        ZERO
    }

    pub(super) fn call_library(&mut self, name: &str, arguments: Vec<Operand>) -> Operand {
        let function = self.global(self.tree.find(true, name).expect("the library has it"));
        self.invoke(function, arguments, false)
    }

    fn is_worth_inlining(&self, id: FunctionId, arguments: &[Operand], is_only_call: bool) -> bool {
        let (function, size) = (&self.tree.functions[id], self.usage.sizes[id]);
        if (function.in_library && NEVER_INLINED.contains(&function.name.as_str()))
            || self.frames.len() > MAX_DEPTH
            || self.frames.iter().any(|frame| frame.function == Some(id))
        {
            return false;
        }
        // With constants to work on, most of a built-in folds away.
        let folds = function.in_library && arguments.iter().any(|argument| matches!(argument, Operand::Function(_)));
        let folds = folds
            || (["mod", "smoothstep", "hypot3", "pow"].contains(&function.name.as_str())
                && arguments.iter().any(|argument| argument.is_constant()));
        let is_frame_loop = (function.in_library && ALWAYS_INLINED.contains(&function.name.as_str()))
            || (is_only_call && function.name.starts_with("render"));
        let is_affordable = size <= SMALL || folds || (is_only_call && size <= LARGE);
        is_frame_loop || size <= TINY || (is_affordable && self.work < THRIFT_FROM)
    }

    fn invoke(&mut self, function: Operand, mut arguments: Vec<Operand>, is_only_call: bool) -> Operand {
        if let Operand::Function(id) = function {
            let callee = &self.tree.functions[id];
            arguments.truncate(callee.defaults.len());
            arguments.extend(callee.defaults[arguments.len()..].iter().copied().map(Operand::Number));
            if self.is_worth_inlining(id, &arguments, is_only_call) && self.work <= super::MAX_STEPS {
                return self.inline(id, arguments);
            }
            self.has_called |= !callee.in_library || calls_back(&callee.name);
        } else {
            // It could be any function, so each parameter that one might have is given.
            let own = self.tree.functions.iter().filter(|function| !function.in_library);
            let most = own.map(|function| function.defaults.len()).fold(arguments.len(), usize::max);
            arguments.resize(most.min(crate::designs::pixel::compiler::parse::MAX_PARAMETERS), ZERO);
            let is_sound = self.label();
            self.push(Action::Branch(Opcode::BranchLess, is_sound), None, [Operand::Number(ONE), function]);
            self.mark(Action::Halt(HaltReason::NotAFunction));
            self.mark(Action::Label(is_sound));
            self.has_called = true;
        }
        for (register, argument) in (machine::FIRST_ARGUMENT..).zip(arguments) {
            self.copy(Operand::Machine(register), argument);
        }
        self.push(Action::Call, None, [function, ZERO]);
        self.kept(Operand::Machine(machine::RESULT))
    }

    /// Lowers a function's body here, with one argument for each of its parameters.
    pub(super) fn inline(&mut self, id: FunctionId, arguments: Vec<Operand>) -> Operand {
        let function = &self.tree.functions[id];
        self.work += 1;
        let leaves_globals = function.in_library && !calls_back(&function.name);
        let mut locals = vec![None; function.locals.len()];
        for (place, argument) in arguments.into_iter().enumerate() {
            let is_steady = match argument {
                Operand::Global(id) => leaves_globals && !self.tree.globals[id].in_library,
                other => !matches!(other, Operand::Machine(_)),
            };
            locals[place] = Some(if function.assignments[place] > 0 {
                let local = self.fresh(Operand::Local);
                self.copy(local, argument);
                local
            } else if is_steady {
                argument
            } else {
                self.kept(argument)
            });
        }
        self.frames.push(Frame { function: Some(id), locals, entry: self.routine.steps.len(), ..Frame::default() });
        self.statements(&function.body);
        let frame = self.frames.pop().unwrap_or_default();
        let value = frame.returned.unwrap_or(ZERO);
        let Some((result, end)) = frame.exit else { return value };
        self.copy(result, value);
        self.mark(Action::Label(end));
        result
    }

    pub(super) fn intrinsic(&mut self, intrinsic: Intrinsic, arguments: &[Expression]) -> Operand {
        let values = self.values(arguments);
        let [a, b] = [0, 1].map(|place| values.get(place).copied().unwrap_or(ZERO));
        match intrinsic {
            Intrinsic::Compute(opcode) => return self.compute(opcode, a, b),
            Intrinsic::Table => {
                let Operand::Number(table) = a else { unreachable!("the library names a table by its number") };
                return Operand::Array((table / ONE) as usize);
            }
            Intrinsic::Color(part) => self.push(Action::Color(part), None, [a, b]),
            Intrinsic::IsConstant => return Operand::Number(Fixed::from(a.is_constant()) * ONE),
            Intrinsic::Seek => self.push(Action::Compute(Opcode::Seek), None, [a, ZERO]),
            Intrinsic::Halt(reason) => self.mark(Action::Halt(reason)),
            Intrinsic::EachLed => {
                let (index, cycles, top) = (self.fresh(Operand::Local), self.fresh(Operand::Temporary), self.label());
                self.copy(index, ZERO);
                self.mark(Action::Label(top));
                self.invoke(a, vec![index], true);
                self.push(Action::Compute(Opcode::Add), Some(index), [index, Operand::Number(ONE)]);
                self.push(Action::Next(top), Some(cycles), [ZERO; 2]);
                return cycles;
            }
        }
        ZERO
    }
}
