//! Lowers calls, and the routines that they enter.
//!
//! A direct call fills in missing arguments itself. An indirect one cannot know its callee, so it passes zeros for
//! them, and also their count: a built-in that has defaults, or that takes any number of arguments, goes by that.

use super::{Frame, Inlining, Lowerer, ZERO};
use crate::designs::pixel::compiler::ir::{FUNCTION_TAG, FUNCTION_TAG_MASK, Inst, Op, Operand, Routine, machine};
use crate::designs::pixel::compiler::parse::MAX_PARAMETERS;
use crate::designs::pixel::compiler::syntax::{Directive, Expression, FunctionId, GlobalId, Intrinsic, Kind};
use crate::designs::pixel::isa::{Fixed, HaltReason, MEMORY_WORDS, ONE, Opcode};

/// The argument count that stands for "just its own parameters". The library's calls pass it, so that
/// `a.reduce(max, 0)` does not take the index and the array for further values.
const OWN_PARAMETERS: Operand = Operand::Number(Fixed::MAX & -ONE);

/// A call that keeps state has these words for each number that it can be given, and takes so many numbers.
const STATE_WORDS: usize = 2;
const STATE_NUMBERS: usize = 32;

fn count_of(arguments: usize) -> Operand {
    Operand::Number(arguments as Fixed)
}

impl Lowerer<'_> {
    pub(super) fn call(&mut self, callee: &Expression, arguments: &[Expression]) -> Operand {
        let (named, built_in) = match &callee.kind {
            // The effect's own function hides the built-in for good.
            Kind::Shadowing(parts) if parts[0].global().and_then(|id| self.tree.declared_function(id)).is_some() => {
                (&parts[0], None)
            }
            Kind::Shadowing(parts) => (&parts[0], parts[1].global().map(|id| self.global(id))),
            _ => (callee, None),
        };
        let mut arguments = self.values([named].into_iter().chain(arguments));
        let function = arguments.remove(0);
        let is_only_call = named.global().is_some_and(|id| self.usage.mentions[id] == 1);
        match (function, built_in) {
            (Operand::Function(_), _) | (_, None) => self.invoke(function, arguments, is_only_call),
            (_, Some(built_in)) if function.is_constant() || !self.has_function_values => {
                self.invoke(built_in, arguments, false)
            }
            (_, Some(built_in)) => self.call_either(function, built_in, arguments),
        }
    }

    /// Calls `variable` if it holds a function, and `built_in` if not.
    fn call_either(&mut self, variable: Operand, built_in: Operand, arguments: Vec<Operand>) -> Operand {
        let (result, [is_function, end]) = (self.fresh(Operand::Temporary), [self.label(), self.label()]);
        self.branch_if_function(variable, is_function);
        let value = self.invoke(built_in, arguments.clone(), false);
        self.copy(result, value);
        self.mark(Op::Jump(end));
        self.mark(Op::Label(is_function));
        let value = self.call_indirectly(variable, arguments);
        self.copy(result, value);
        self.mark(Op::Label(end));
        result
    }

    fn branch_if_function(&mut self, value: Operand, label: usize) {
        let tag = self.compute(Opcode::And, value, Operand::Number(FUNCTION_TAG_MASK));
        self.push(Op::Branch(Opcode::BranchEqual, label), None, [tag, Operand::Number(FUNCTION_TAG)]);
    }

    pub(super) fn call_helper(&mut self, helper: GlobalId, arguments: Vec<Operand>) -> Operand {
        self.invoke(self.global(helper), arguments, false)
    }

    fn is_in_library(&self) -> bool {
        self.frames.last().and_then(|frame| frame.function).is_some_and(|id| self.tree.functions[id].in_library)
    }

    fn invoke(&mut self, function: Operand, arguments: Vec<Operand>, is_only_call: bool) -> Operand {
        let Operand::Function(id) = function else {
            let is_function = self.label();
            self.branch_if_function(function, is_function);
            self.mark(Op::Halt(HaltReason::NotAFunction));
            self.mark(Op::Label(is_function));
            return self.call_indirectly(function, arguments);
        };
        match (self.tree.functions[id].directive, &arguments[..]) {
            (Directive::Allocates, &[Operand::Number(length), ..]) if self.runs_once() => {
                self.static_array((length.max(0) as usize).div_ceil(ONE as usize))
            }
            (Directive::KeepsState, _) => {
                let [value, number] = [0, 1].map(|place| arguments.get(place).copied().unwrap_or(ZERO));
                let state = self.static_array(STATE_WORDS * if number == ZERO { 1 } else { STATE_NUMBERS });
                self.call_directly(id, vec![value, number, state], false)
            }
            (directive, _) if directive.is_variadic() && !self.is_in_library() => self.call_variadic(id, arguments),
            _ => self.call_directly(id, arguments, is_only_call),
        }
    }

    fn call_variadic(&mut self, id: FunctionId, mut arguments: Vec<Operand>) -> Operand {
        let function = &self.tree.functions[id];
        let leading = function.defaults.len() - 1;
        let values = arguments.split_off(leading.min(arguments.len()));
        arguments.resize(leading, ZERO);
        if function.directive == Directive::FoldsArguments {
            let values = if values.is_empty() { vec![ZERO] } else { values };
            return values.into_iter().fold(arguments[0], |so_far, next| self.inline(id, vec![so_far, next]));
        }
        let (array, first) = (arguments[0], arguments.get(1).copied().unwrap_or(ZERO));
        for (offset, value) in (0..MEMORY_WORDS as Fixed).zip(values) {
            let index = self.compute(Opcode::Add, first, Operand::Number(offset * ONE));
            self.store(array, index, value);
        }
        ZERO
    }

    /// Whether a function's routine goes by the count of its arguments.
    pub(super) fn counts_arguments(&self, id: FunctionId) -> bool {
        let function = &self.tree.functions[id];
        self.usage.escapes[id]
            && (function.directive.is_variadic() || function.defaults.iter().any(|&value| value != 0))
    }

    fn call_directly(&mut self, id: FunctionId, mut arguments: Vec<Operand>, is_only_call: bool) -> Operand {
        let defaults = &self.tree.functions[id].defaults;
        arguments.truncate(defaults.len());
        arguments.extend(defaults[arguments.len()..].iter().copied().map(Operand::Number));
        if self.should_inline(id, &arguments, is_only_call) && !self.is_too_large() {
            // The only call of a function moves its code, and any other copies it.
            let is_copy = usize::from(!is_only_call && self.tree.functions[id].directive != Directive::Inline);
            self.open_copies += is_copy;
            let result = self.inline(id, arguments);
            self.open_copies -= is_copy;
            return result;
        }
        self.has_called |= self.usage.runs_effect_code[id];
        let count = if self.counts_arguments(id) { Some(OWN_PARAMETERS) } else { None };
        self.call_routine(Operand::Function(id), arguments, count)
    }

    fn call_indirectly(&mut self, function: Operand, mut arguments: Vec<Operand>) -> Operand {
        self.has_called = true;
        let count = if self.is_in_library() { OWN_PARAMETERS } else { count_of(arguments.len()) };
        if !self.has_variadic_values {
            arguments.truncate(MAX_PARAMETERS);
        }
        arguments.resize(arguments.len().max(self.max_indirect_parameters), ZERO);
        self.call_routine(function, arguments, Some(count).filter(|_| self.passes_argument_counts))
    }

    /// Where an argument is passed: in a register, or past those in a global.
    fn argument(&mut self, position: usize) -> Operand {
        let Some(extra) = position.checked_sub(MAX_PARAMETERS) else {
            return Operand::Machine(machine::FIRST_ARGUMENT + position as u16);
        };
        let id = self.tree.globals.len() + extra;
        let names = &mut self.program.globals;
        names.resize(names.len().max(id + 1), "argument".to_owned());
        Operand::Global(id)
    }

    fn call_routine(&mut self, function: Operand, arguments: Vec<Operand>, count: Option<Operand>) -> Operand {
        for (position, value) in arguments.into_iter().enumerate() {
            let argument = self.argument(position);
            self.copy(argument, value);
        }
        if let Some(count) = count {
            self.copy(Operand::Machine(machine::ARGUMENT_COUNT), count);
        }
        self.push(Op::Call, None, [function, ZERO]);
        self.snapshot(Operand::Machine(machine::RESULT))
    }

    /// Lowers a function as a routine of its own.
    pub(super) fn routine(&mut self, id: FunctionId) {
        let function = &self.tree.functions[id];
        self.routine = Routine {
            function: Some(id),
            in_library: function.in_library,
            fills_tables: function.directive == Directive::FillsTables,
            paints_layer: function.directive == Directive::PaintsLayer,
            ..Routine::default()
        };
        if self.routine.paints_layer {
            self.copied_insts = 0;
        }
        let link = self.snapshot(Operand::Machine(machine::LINK));
        let return_with = |lowerer: &mut Self, result: Operand| {
            lowerer.copy(Operand::Machine(machine::RESULT), result);
            lowerer.push(Op::Return, None, [link, ZERO]);
        };
        let count = Operand::Machine(machine::ARGUMENT_COUNT);
        if self.counts_arguments(id) && function.directive.is_variadic() {
            // Each count that any indirect call has gets the code that a direct call would.
            for &given in &self.usage.indirect_argument_counts {
                let other = self.label();
                self.push(Op::Branch(Opcode::BranchNotEqual, other), None, [count, count_of(given)]);
                let arguments = (0..given).map(|position| self.argument(position)).collect();
                let result = self.call_variadic(id, arguments);
                return_with(self, result);
                self.mark(Op::Label(other));
            }
        } else if self.counts_arguments(id) {
            for (position, &default) in function.defaults.iter().enumerate().filter(|(_, default)| **default != 0) {
                let (is_given, argument) = (self.label(), self.argument(position));
                self.push(Op::Branch(Opcode::BranchLess, is_given), None, [count_of(position), count]);
                self.copy(argument, Operand::Number(default));
                self.mark(Op::Label(is_given));
            }
        }
        let arguments = (0..function.defaults.len()).map(|position| self.argument(position)).collect();
        let result = self.inline(id, arguments);
        return_with(self, result);
    }

    /// Lowers a function's body here, with one argument for each of its parameters.
    fn inline(&mut self, id: FunctionId, arguments: Vec<Operand>) -> Operand {
        let function = &self.tree.functions[id];
        self.work += 1;
        let mut locals = vec![None; function.locals.len()];
        for (slot, argument) in arguments.into_iter().enumerate() {
            let cannot_change = match argument {
                Operand::Global(global) => {
                    !self.usage.runs_effect_code[id]
                        && self.tree.globals.get(global).is_none_or(|global| !global.in_library)
                }
                other => !matches!(other, Operand::Machine(_)),
            };
            locals[slot] = Some(if function.assignments[slot] > 0 {
                let local = self.fresh(Operand::Local);
                self.copy(local, argument);
                local
            } else if cannot_change {
                argument
            } else {
                self.snapshot(argument)
            });
        }
        let entry = self.routine.insts.len();
        self.frames.push(Frame { function: Some(id), locals, ..Frame::default() });
        self.statements(&function.body);
        let frame = self.frames.pop().unwrap_or_default();
        let zero = |local: Operand| Inst {
            op: Op::Move,
            destination: Some(local),
            sources: [ZERO; 2],
            span: self.span.clone(),
        };
        self.routine.insts.splice(entry..entry, frame.zeroed.into_iter().map(zero));
        let value = frame.returned.unwrap_or(ZERO);
        let Some((result, end)) = frame.exit else { return value };
        self.copy(result, value);
        self.mark(Op::Label(end));
        result
    }

    pub(super) fn intrinsic(&mut self, intrinsic: Intrinsic, arguments: &[Expression]) -> Operand {
        let values = self.values(arguments);
        let [a, b, c] = [0, 1, 2].map(|position| values.get(position).copied().unwrap_or(ZERO));
        match intrinsic {
            Intrinsic::Compute(opcode) => return self.compute(opcode, a, b),
            Intrinsic::Color(part) => self.push(Op::Color(part), None, [a, b]),
            Intrinsic::IsConstant => return Operand::Number(Fixed::from(a.is_constant()) * ONE),
            Intrinsic::IsEager => return Operand::Number(Fixed::from(self.inlining == Inlining::Eager) * ONE),
            Intrinsic::Rarely => return a,
            Intrinsic::Coordinate(axis) => return self.result_of(Op::Coordinate(axis), [a, ZERO]),
            Intrinsic::Input(port) => return self.result_of(Op::Input(port), [a, ZERO]),
            Intrinsic::Output(port) => self.push(Op::Output(port), None, [a, ZERO]),
            Intrinsic::Halt(reason) => self.mark(Op::Halt(reason)),
            Intrinsic::EachLed => return self.each_led(a, b, c),
            Intrinsic::PaintNow => {
                let following = self.label();
                self.result_of(Op::Next(following), [ZERO; 2]);
                self.mark(Op::Label(following));
            }
        }
        ZERO
    }

    fn each_led(&mut self, render: Operand, columns: Operand, count: Operand) -> Operand {
        if let (Operand::Array(id), Inlining::Eager | Inlining::ForSpeed) = (columns, self.inlining) {
            self.routine.columns = Some(id).filter(|&id| self.program.arrays[id].length > 0);
        }
        let (index, cycles, top) = (self.fresh(Operand::Local), self.fresh(Operand::Temporary), self.label());
        if let Operand::Number(count @ 1..) = count {
            self.routine.leds = Some((index, (count / ONE) as usize));
        }
        self.copy(index, ZERO);
        self.mark(Op::Label(top));
        // This loop is where the time goes, so it gets a budget of its own.
        let copied_before = std::mem::take(&mut self.copied_insts);
        self.in_led_loop = true;
        self.invoke(render, vec![index], true);
        self.in_led_loop = false;
        self.copied_insts += copied_before;
        self.push(Op::Compute(Opcode::Add), Some(index), [index, Operand::Number(ONE)]);
        self.push(Op::Next(top), Some(cycles), [ZERO; 2]);
        cycles
    }
}
