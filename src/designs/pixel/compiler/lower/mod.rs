//! From the tree to the IR: this file has variables and statements. Constants are folded on the way.
//!
//! Needs: a bound tree with no errors, and its usage. Gives: IR whose loops are entered only from just above.

mod arithmetic;
mod call;
mod expression;
mod inlining;
mod unrolling;

pub use inlining::Inlining;

use super::Environment;
use super::ir::{Inst, Label, Op, Operand, Program, Routine};
use super::reach::{Controls, Reach};
use super::syntax::{Expression, FunctionId, GlobalId, Intrinsic, Kind, Statement, Tree, Variable};
use super::usage::Usage;
use crate::designs::pixel::isa::MEMORY_WORDS;
use crate::support::diagnostic::{Diagnostic, Span};

const ZERO: Operand = Operand::Number(0);
/// Optimising cannot bring this many instructions down to what the memory holds.
const MAX_INSTS: usize = 4 * MEMORY_WORDS;

/// A function that is being lowered, as a routine or inline.
#[derive(Default)]
struct Frame {
    function: Option<FunctionId>,
    /// What each local is, once it has been met.
    locals: Vec<Option<Operand>>,
    /// The locals that may be read before they are written, and so begin at 0.
    zeroed: Vec<Operand>,
    /// How many conditions and loops the present instruction is inside.
    nesting: usize,
    /// Where `continue` and `break` go, for each open loop.
    loops: Vec<(Label, Label)>,
    /// Where a `return` that is under a condition leaves its value, and goes.
    exit: Option<(Operand, Label)>,
    /// The value of a `return` that is under none. Nothing after that runs.
    returned: Option<Operand>,
}

struct Lowerer<'a> {
    tree: &'a Tree,
    usage: &'a Usage,
    environment: &'a Environment,
    program: Program,
    routine: Routine,
    frames: Vec<Frame>,
    /// The globals that are known never to change again.
    constants: Vec<Option<Operand>>,
    is_initialized: Vec<bool>,
    /// What indirect calls must allow for: that the effect has functions as values, that one of those takes any
    /// number of arguments, that one goes by their count, and the most parameters that one has.
    has_function_values: bool,
    has_variadic_values: bool,
    passes_argument_counts: bool,
    max_indirect_parameters: usize,
    inlining: Inlining,
    /// Of each function, as inlining counts it.
    sizes: Vec<usize>,
    in_led_loop: bool,
    counters: Vec<unrolling::Counter>,
    /// What the effects give `setPalette`.
    palettes: Vec<&'a Expression>,
    /// How many of the open frames are copies of a function that is also called elsewhere, and the instructions
    /// that all such copies have added.
    open_copies: usize,
    copied_insts: usize,
    /// A routine that could read any global may have run by now.
    has_called: bool,
    /// All the instructions so far, and every call that was inlined.
    work: usize,
    span: Option<Span>,
}

pub fn lower(tree: &Tree, usage: &Usage, environment: &Environment, inlining: Inlining) -> Result<Program, Diagnostic> {
    let program = Program {
        globals: tree.globals.iter().map(|global| global.name.clone()).collect(),
        functions: tree.functions.iter().map(|function| function.name.clone()).collect(),
        is_eager: inlining == Inlining::Eager,
        unsteady: Reach::of_frames(tree, usage, Controls::LeftOut).assigned,
        ..Program::default()
    };
    let escaping: Vec<FunctionId> = (0..tree.functions.len()).filter(|&id| usage.escapes[id]).collect();
    let mut lowerer = Lowerer {
        tree,
        usage,
        environment,
        program,
        routine: Routine::default(),
        frames: vec![Frame::default()],
        constants: vec![None; tree.globals.len()],
        is_initialized: vec![false; tree.globals.len()],
        has_function_values: !escaping.is_empty(),
        has_variadic_values: escaping.iter().any(|&id| tree.functions[id].directive.is_variadic()),
        passes_argument_counts: false,
        max_indirect_parameters: escaping.iter().map(|&id| tree.functions[id].defaults.len()).fold(0, usize::max),
        inlining,
        sizes: inlining::sizes(tree, usage),
        in_led_loop: false,
        counters: Vec::new(),
        palettes: usage.palettes(tree),
        open_copies: 0,
        copied_insts: 0,
        has_called: false,
        work: 0,
        span: None,
    };
    lowerer.passes_argument_counts = escaping.iter().any(|&id| lowerer.counts_arguments(id));
    (0..tree.globals.len()).filter(|&id| usage.mentions[id] > 0).for_each(|id| lowerer.initialize(id));
    if let Some(Operand::Array(id)) = tree.parameters.map(|id| lowerer.global(id)) {
        lowerer.program.parameters = Some(id);
    }
    for (index, statement) in tree.main.iter().enumerate() {
        // No effect can reach another's globals, and each is lowered as it would be alone.
        if tree.effect_starts.contains(&index) {
            (lowerer.has_called, lowerer.copied_insts) = (false, 0);
        }
        lowerer.statements(std::slice::from_ref(statement));
    }

    // Only the start makes static arrays. Each function that one holds, or that any routine names, needs a routine.
    let mut pending: Vec<Operand> = lowerer.program.values().collect();
    let mut has_routine = vec![false; tree.functions.len()];
    while !lowerer.is_too_large() {
        let routine = std::mem::take(&mut lowerer.routine);
        pending.extend(routine.insts.iter().flat_map(|inst| inst.sources));
        lowerer.program.routines.push(routine);
        let next = std::iter::from_fn(|| pending.pop()).find_map(|operand| match operand {
            Operand::Function(id) if !has_routine[id] => Some(id),
            _ => None,
        });
        let Some(id) = next else { return Ok(lowerer.program) };
        has_routine[id] = true;
        lowerer.routine(id);
    }
    Err(Diagnostic::error("this effect is far too large for the memory")
        .help("use loops and functions for what repeats"))
}

impl Lowerer<'_> {
    fn is_too_large(&self) -> bool {
        self.work > MAX_INSTS
    }

    /// Gives a global its initial value, after the globals that this is made of.
    fn initialize(&mut self, id: GlobalId) {
        let Some(initial) = &self.tree.globals[id].initial else { return };
        if std::mem::replace(&mut self.is_initialized[id], true) {
            return;
        }
        initial.walk(&mut |part| {
            if let Some(other) = part.global() {
                self.initialize(other);
            }
        });
        let value = self.value(initial);
        if value.is_constant() && self.usage.assignments[id] == 0 {
            self.constants[id] = Some(value);
        } else if value != ZERO {
            self.copy(Operand::Global(id), value);
        }
    }

    fn frame(&mut self) -> &mut Frame {
        self.frames.last_mut().expect("the start has a frame")
    }

    /// Whether what is being lowered runs once at most.
    fn runs_once(&self) -> bool {
        self.routine.function.is_none() && self.frames.len() == 1 && self.frames[0].loops.is_empty()
    }

    fn push(&mut self, op: Op, destination: Option<Operand>, sources: [Operand; 2]) {
        self.work += 1;
        self.copied_insts += usize::from(self.open_copies > 0);
        self.routine.insts.push(Inst { op, destination, sources, span: self.span.clone() });
    }

    /// Pushes an instruction that has no operands.
    fn mark(&mut self, op: Op) {
        self.push(op, None, [ZERO; 2]);
    }

    /// Pushes an instruction, and gives the new register that has its result.
    fn result_of(&mut self, op: Op, sources: [Operand; 2]) -> Operand {
        let result = self.fresh(Operand::Temporary);
        self.push(op, Some(result), sources);
        result
    }

    fn copy(&mut self, to: Operand, from: Operand) {
        self.push(Op::Move, Some(to), [from, ZERO]);
    }

    fn fresh(&mut self, kind: fn(usize) -> Operand) -> Operand {
        self.routine.registers += 1;
        kind(self.routine.registers - 1)
    }

    fn label(&mut self) -> Label {
        self.program.new_label()
    }

    /// An operand's present value, safe from later assignments.
    fn snapshot(&mut self, operand: Operand) -> Operand {
        if operand.is_constant() || matches!(operand, Operand::Temporary(_)) {
            return operand;
        }
        let copy = self.fresh(Operand::Temporary);
        self.copy(copy, operand);
        copy
    }

    fn read(&mut self, variable: Variable) -> Operand {
        match variable {
            _ if let Some(value) = self.counted(variable) => value,
            Variable::Global(id) => self.global(id),
            Variable::Register(number) => Operand::Machine(number),
            Variable::Local(slot) => self.frame().locals[slot].unwrap_or_else(|| {
                let local = self.fresh(Operand::Local);
                self.frame().zeroed.push(local);
                *self.frame().locals[slot].insert(local)
            }),
        }
    }

    fn global(&self, id: GlobalId) -> Operand {
        self.constants[id].unwrap_or(Operand::Global(id))
    }

    /// A variable that is given one value, in one place that is sure to run, simply stands for that value.
    fn write(&mut self, variable: Variable, value: Operand) -> Operand {
        let is_certain = self.frame().nesting == 0;
        match variable {
            Variable::Global(id) => {
                if is_certain
                    && self.runs_once()
                    && !self.has_called
                    && value.is_constant()
                    && self.usage.assignments[id] == 1
                {
                    return *self.constants[id].insert(value);
                }
            }
            Variable::Local(slot) if is_certain && self.frame().locals[slot].is_none() => {
                let function = self.frame().function;
                if function.is_some_and(|id| self.tree.functions[id].assignments[slot] == 1) {
                    let value = self.snapshot(value);
                    return *self.frame().locals[slot].insert(value);
                }
                self.frame().locals[slot] = Some(self.fresh(Operand::Local));
            }
            Variable::Local(_) | Variable::Register(_) => {}
        }
        let place = self.read(variable);
        self.copy(place, value);
        if value.is_constant() { value } else { place }
    }

    /// Lowers something that may not run.
    fn nested<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        self.frame().nesting += 1;
        let made = lower(self);
        self.frame().nesting -= 1;
        made
    }

    fn statements(&mut self, statements: &[Statement]) {
        for statement in statements {
            if self.frame().returned.is_none() && !self.is_too_large() {
                self.statement(statement);
            }
        }
    }

    fn statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Expression(expression) => _ = self.value(expression),
            Statement::If(test, then, otherwise) => {
                let [skip, end] = [self.label(), self.label()];
                let test = match &test.kind {
                    Kind::Intrinsic(Intrinsic::Rarely, parts) => {
                        self.program.rare_skips.insert(skip);
                        &parts[0]
                    }
                    _ => test,
                };
                if let Some(holds) = self.branch(test, false, skip) {
                    return self.statements(if holds { then } else { otherwise });
                }
                self.nested(|lowerer| {
                    lowerer.statements(then);
                    lowerer.mark(Op::Jump(end));
                    lowerer.mark(Op::Label(skip));
                    lowerer.statements(otherwise);
                    lowerer.mark(Op::Label(end));
                });
            }
            Statement::Loop { test, tests_first: true, body, update: Some(update) }
                if self.unroll(test, body, update) => {}
            Statement::Loop { test, tests_first, body, update } => {
                let [top, next, bottom, end] = [(); 4].map(|()| self.label());
                self.frame().loops.push((next, end));
                let outer = self.span.clone();
                self.span = test.span.clone().or(outer.clone());
                self.nested(|lowerer| {
                    if *tests_first {
                        lowerer.mark(Op::Jump(bottom));
                    }
                    lowerer.mark(Op::Label(top));
                    lowerer.statements(body);
                    lowerer.mark(Op::Label(next));
                    update.iter().for_each(|update| _ = lowerer.value(update));
                    lowerer.mark(Op::Label(bottom));
                    if lowerer.branch(test, true, top) == Some(true) {
                        lowerer.mark(Op::Jump(top));
                    }
                    lowerer.mark(Op::Label(end));
                });
                self.frame().loops.pop();
                self.span = outer;
            }
            Statement::Return(value) => {
                let value = self.value(value);
                if self.frame().nesting == 0 {
                    self.frame().returned = Some(value);
                    return;
                }
                let (result, end) = self.frame().exit.unwrap_or_else(|| (self.fresh(Operand::Temporary), self.label()));
                self.frame().exit = Some((result, end));
                self.copy(result, value);
                self.mark(Op::Jump(end));
            }
            Statement::Break | Statement::Continue => {
                let &(next, end) = self.frame().loops.last().expect("the parser refuses one outside a loop");
                self.mark(Op::Jump(if matches!(statement, Statement::Break) { end } else { next }));
            }
        }
    }
}
